# The cottage of dnipro-cottage.yaml, with groundwater flowing through the lower part of its store.
# Shows the plume that carries the summer's heat away. The water table and its speed are assumed.
version: 1
time: {start: 2025-04-01, duration: 3 yr, step: 1 h}

materials:
  loam: {conductivity: 1.5, density: 1700, specific_heat: 1230}

ground:
  layers:
    - {material: loam, thickness: 5}
    - {material: loam, darcy_velocity: [1.0e-7, 0]}   # 3.2 m a year
  temperature: 12

boundaries:
  covers:
    house:                              # assumed: the house is square and stands on an insulated floor
      box: {x: [-7, 7], y: [-7, 7]}
      resistance: 3
      temperature: 20

exchangers:
  field:
    type: boreholes
    layout: {rectangle: [5, 5], spacing: 1.6}
    length: 25
    pipe: {type: plain, outer_radius: 25 mm, wall: 4.6 mm, conductivity: 0.23}
    fluid: {name: propylene-glycol, fraction: 0.25}   # assumed
    flow: 2.5                           # assumed constant: the paper's 4 K at 40 kW

weather:
  latitude: 48.5
  monthly:                              # air after DSTU-N B V.1.1-27:2010; sun from Ukrainian solar tables
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [1.21 kWh/m2/d, 1.99 kWh/m2/d, 2.98 kWh/m2/d, 4.05 kWh/m2/d, 5.55 kWh/m2/d, 5.57 kWh/m2/d,
                  5.70 kWh/m2/d, 5.08 kWh/m2/d, 3.66 kWh/m2/d, 2.27 kWh/m2/d, 1.20 kWh/m2/d, 0.96 kWh/m2/d]

plant:
  building:
    heating:
      peak: 8 kW
      design_temperature: -24           # assumed
      schedule: {months: [10, 4]}       # assumed
    indoor_temperature: 20              # assumed
    hot_water: 2 kWh/d
    supply_temperature: 35
  heat_pump:
    electric_power: 0.7 kW
    cop: {at_zero: 4.57, slope: 0.095}
  direct_heating: true
  collector:
    area: 160
    tilt: 40
    absorptance: 0.9
    transmittance: 0.85
    loss_coefficient: 8
    efficiency_factor: 1                # assumed
    highest_temperature: 60

probes:
  centre: {x: 0.8, y: 0.8, depth: 12.5}
  upstream: {x: -8, y: 0, depth: 12.5}
  downstream: {x: 8, y: 0, depth: 12.5}

output: {series: 1 h, fields: 30 d}
