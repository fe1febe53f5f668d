# An office that is heated and cooled from twelve double U-tubes, with a heat pump from a datasheet.
# Shows free cooling giving way to active cooling as the ground warms in summer. All figures are examples.
version: 1
time: {duration: 3 yr, step: 1 h}

ground:
  layers:
    - {material: clay, thickness: 15}
    - {material: granite}
  temperature: 10
  heat_flux: 0.05

exchangers:
  field:
    type: boreholes
    layout: {rectangle: [4, 3], spacing: 7}
    length: 110
    buried_depth: 1.5
    radius: 76 mm
    pipe: {type: double-u, outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4, shank_spacing: 90 mm}
    grout: enhanced-grout
    fluid: {name: ethylene-glycol, fraction: 0.25}
    flow: 6

weather:                                # Dnipro, as in dnipro-cottage.yaml
  latitude: 48.5
  monthly:
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [50.4, 82.9, 124.2, 168.8, 231.3, 232.1, 237.5, 211.7, 152.5, 94.6, 50.0, 40.0]   # mean W/m²

plant:
  building:
    heating: {peak: 90 kW, design_temperature: -24, balance_temperature: 14, schedule: {hours: [5, 21]}}
    cooling: {peak: 70 kW, design_temperature: 32, balance_temperature: 18, schedule: {days: [1, 5], hours: [8, 19]}}
    supply_temperature: 40
  heat_pump:
    table:
      source: [-5, 0, 10, 20]
      supply: [35, 55]
      heat_output: [[52 kW, 47 kW], [60 kW, 55 kW], [78 kW, 71 kW], [96 kW, 88 kW]]
      cop: [[4.0, 2.6], [4.6, 2.9], [5.8, 3.6], [7.0, 4.3]]
    lowest_source: -5
  cooling: {free_below: 16, carnot_fraction: 0.3}

output: {series: 1 h, fields: 90 d}
