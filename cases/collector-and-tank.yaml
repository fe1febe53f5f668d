# A collector and a mixed tank that give hot water and warm air, with a heater that only tops up. There is no ground.
# Shows the daily collector efficiency, in daily.csv. The tank is a published example; the rest is assumed.
version: 1
time: {duration: 1 yr, step: 1 h}

weather:                                # Dnipro, as in dnipro-cottage.yaml
  latitude: 48.5
  monthly:
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [50.4, 82.9, 124.2, 168.8, 231.3, 232.1, 237.5, 211.7, 152.5, 94.6, 50.0, 40.0]   # mean W/m²

plant:
  building:
    heating: {peak: 5 kW, design_temperature: -24, balance_temperature: 15}
    hot_water: {mean: 9 kWh/d, schedule: {hours: [7, 22]}}
    hot_water_temperature: 45
  tank:
    mass: 1500
    loss: 40 kJ/(h K)
    room_temperature: 20
    temperature: 45
    air_heater: 250
    heater: {power: 6 kW, start: 30, stop: 33}
  collector:
    area: 24
    tilt: 50
    absorptance: 0.95
    transmittance: 0.88
    loss_coefficient: 4.5
    efficiency_factor: 0.92
    differential: {start: 8, stop: 3}
