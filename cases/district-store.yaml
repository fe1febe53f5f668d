# A round store of 144 boreholes in strings of six under an insulated lid, which heats a district without a heat pump.
# Shows a hot core and a cool rim: it is charged from the centre, and discharged from the rim. All figures are examples.
version: 1
time: {start: 2025-04-01, duration: 3 yr, step: 1 h}

materials:
  till: {conductivity: 1.4, heat_capacity: 2.8e6}

ground:
  layers: [{material: till}]
  temperature: 10

boundaries:
  covers:
    lid: {cylinder: {radius: 17}, resistance: 6}

exchangers:
  field:
    type: boreholes
    layout: {hexagonal: 144, spacing: 2.25}
    in_series: 6
    length: 35
    buried_depth: 0.5
    radius: 75 mm
    pipe: {type: single-u, outer_radius: 12.5 mm, wall: 2.3 mm, conductivity: 0.4, shank_spacing: 80 mm}
    grout: enhanced-grout
    flow: 4
    reverse_discharge: true

weather:                                # Dnipro, as in dnipro-cottage.yaml
  latitude: 48.5
  monthly:
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [50.4, 82.9, 124.2, 168.8, 231.3, 232.1, 237.5, 211.7, 152.5, 94.6, 50.0, 40.0]   # mean W/m²

plant:
  building:
    heating: {peak: 220 kW, design_temperature: -24, balance_temperature: 15}
    supply_temperature: 33
  source: field
  direct_heating: true
  collector: {area: 1200, tilt: 45, eta0: 0.78, a1: 3.2, a2: 0.012, b0: 0.1, highest_temperature: 85}

probes:
  core: {x: 1.1, y: 0.65, depth: 18}
  rim: {x: 13.5, y: 0.65, depth: 18}

output: {series: 1 h, fields: 60 d}
