# A first case, which runs in under a second: four boreholes take 6 kW for half a year.
# Shows the fluid warming with the logarithm of time, and faster once the boreholes feel each other.
version: 1
time: {duration: 180 d, step: 1 h}

ground:
  layers:
    - {material: clay, thickness: 10}   # `teplo materials` lists the built-in ones
    - {material: limestone}
  temperature: 11

exchangers:
  field:
    type: boreholes
    layout: {rectangle: [2, 2], spacing: 4}
    length: 40
    buried_depth: 2
    radius: 75 mm
    pipe: {type: single-u, outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4, shank_spacing: 80 mm}
    grout: enhanced-grout
    fluid: water
    flow: 0.8
    drive: {power: 6 kW}                # positive is into the ground

probes:
  middle: {x: 0, y: 0, depth: 20}

output: {series: 1 d, fields: 30 d}
