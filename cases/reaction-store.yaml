# A bed of limestone that hot gas decomposes, sealed for three months, then opened to give its heat back.
# Shows that the bed goes cold while its charge stays. The reaction is that of Kots et al. (2023); the rest is made up.
version: 1
time: {duration: 125 d, step: auto}
mesh: {geometry: axisymmetric}
room: {temperature: 20}

regions:
  bed:
    cylinder: {radius: 0.8, depth: [0, 2]}
    material: calcium-carbonate
    insulation: {material: mineral-wool, thickness: 0.4}
    sealed: [[20 d, 110 d]]

exchangers:
  tubes:
    type: coil
    region: bed
    circuits: 100
    length: 2
    pipe: {outer_radius: 15 mm, wall: 2 mm, conductivity: 20, heat_capacity: 3.9e6}
    fluid: {density: 3, specific_heat: 1150, conductivity: 0.07, viscosity: 4.5e-5}   # hot air under pressure
    flow: {file: reaction-store.csv, column: flow, step: 5 d}
    drive: {inlet_temperature: {file: reaction-store.csv, column: inlet, step: 5 d}}

output: {series: 6 h, fields: 5 d}
