# With result/, what format version 1 stored. Later releases must open and resume it, so neither is ever rewritten.
version: 1
time: {start: 2025-01-10, duration: 2 d, step: 1 h}
mesh:
  x: {from: -3, to: 3, cells: 5}
  y: {from: -3, to: 3, cells: 5}
  depth: {to: 12, cells: 6, grading: 4}
ground: {layers: [{material: saturated-sand, darcy_velocity: [1.0e-7, 0]}], temperature: 4}
boundaries: {top: weather}
exchangers:
  well:
    type: boreholes
    layout: {positions: [[0, 0]]}
    length: 8
    radius: 75 mm
    pipe: {outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4, shank_spacing: 80 mm}
    grout: cement-grout
    fluid: {name: ethylene-glycol, fraction: 0.3}
    flow: 0.2
weather:
  latitude: 48
  monthly:
    air_temperature: [-4, -3, 1, 9, 16, 19, 21, 20, 15, 8, 2, -2]
    irradiation: [50, 80, 120, 170, 230, 230, 235, 210, 150, 95, 50, 40]
plant: {building: {heating: 400}, heat_pump: {carnot_fraction: 0.5, heat_output: 1 kW}}
output: {series: 6 h, fields: 2 d}
