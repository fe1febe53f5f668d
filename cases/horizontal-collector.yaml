# A heat pump on 480 m of pipe laid 1.2 m deep in wet clay, under the weather.
# Shows frost from the surface and around the pipes, and its thaw. All figures are examples.
version: 1
time: {start: 2025-09-01, duration: 1 yr, step: 1 h}

ground:
  layers: [{material: saturated-clay}]
boundaries: {top: weather}

exchangers:
  loops:
    type: horizontal
    layout: {pipes: 12, spacing: 0.9}
    in_series: 4
    length: 40
    buried_depth: 1.2
    pipe: {outer_radius: 20 mm, wall: 2.4 mm, conductivity: 0.4}
    fluid: {name: ethanol, fraction: 0.28}
    flow: 1.2

weather:                                # Dnipro, as in dnipro-cottage.yaml
  latitude: 48.5
  monthly:
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [50.4, 82.9, 124.2, 168.8, 231.3, 232.1, 237.5, 211.7, 152.5, 94.6, 50.0, 40.0]   # mean W/m²

plant:
  building:
    heating: {peak: 10 kW, design_temperature: -24, balance_temperature: 16}
    hot_water: {mean: 8 kWh/d, schedule: {hours: [6, 22]}}
    hot_water_temperature: 50
  heat_pump: {carnot_fraction: 0.48, heat_output: 8 kW, lowest_source: -8, restart: 2}

probes:
  between: {x: 0, y: 0, depth: 1.2}
  shallow: {x: 0, y: 0, depth: 0.3}

output: {series: 1 h, fields: 30 d}
