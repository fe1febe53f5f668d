# An office cooled from a cold well in summer and heated from a warm one in winter. All figures are made up.
# Shows the two bubbles growing and shrinking in turn, and how much of each comes back.
version: 1
time: {start: 2025-05-01, duration: 3 yr, step: 1 h}

ground:
  temperature: 11
  layers:
    - {material: clay, thickness: 25}
    - {material: saturated-sand, thickness: 20, hydraulic_conductivity: 25 m/d, darcy_velocity: [0, 3 m/yr], dispersivity: 0.5}
    - {material: clay}

exchangers:
  wells:
    type: aquifer
    warm: [-40, 0]
    cold: [40, 0]
    screen: [25, 45]
    flow: 6                             # kg/s at most
    temperature_change: 6               # at part load the pump slows, to keep this

weather:
  latitude: 48.5
  monthly:                              # Dnipro's, as in dnipro-cottage.yaml
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [1.21 kWh/m2/d, 1.99 kWh/m2/d, 2.98 kWh/m2/d, 4.05 kWh/m2/d, 5.55 kWh/m2/d, 5.57 kWh/m2/d,
                  5.70 kWh/m2/d, 5.08 kWh/m2/d, 3.66 kWh/m2/d, 2.27 kWh/m2/d, 1.20 kWh/m2/d, 0.96 kWh/m2/d]

plant:
  building:
    heating: {peak: 160 kW, design_temperature: -24, balance_temperature: 12}
    cooling: {peak: 150 kW, design_temperature: 32, balance_temperature: 13}
  heat_pump: {carnot_fraction: 0.5, heat_output: 160 kW}
  cooling: {free_below: 14, efficiency_ratio: 6}

output: {series: 1 h, fields: 30 d}
