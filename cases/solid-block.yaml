# A buried block of concrete in insulation, charged through a coil for a week and then left for three.
# Shows a series read from a table, a stopped pump, and the block cooling through its insulation.
version: 1
time: {duration: 28 d, step: 30 min}

ground:
  layers: [{material: clay}]
  temperature: 10

regions:
  block:
    box: {x: [-1.5, 1.5], y: [-1, 1], depth: [1, 3]}
    material: concrete
    insulation: {material: foam-glass, thickness: 0.2}

exchangers:
  coil:
    type: coil
    region: block
    circuits: 4
    length: 50
    pipe: {outer_radius: 10 mm, wall: 2 mm, conductivity: 0.4}
    flow: {file: solid-block-flow.csv, step: 7 d}
    drive: {inlet_temperature: 75}

probes:
  centre: {x: 0, y: 0, depth: 2}
  outside: {x: 2, y: 0, depth: 2}

output: {series: 2 h, fields: 2 d}
