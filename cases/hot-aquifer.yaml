# One well stores water of 60 °C in sand each summer, and draws it back in winter. All figures are made up.
# Shows the front tilting as the warm water rises, so that cold water reaches the well's foot. With
# --set ground.buoyancy=false the well would seem to recover half as much again.
version: 1
time: {start: 2025-05-01, duration: 3 yr, step: 1 d}
mesh: {geometry: axisymmetric}

ground:
  temperature: 11
  buoyancy: true
  layers:
    - {material: clay, thickness: 25}
    - material: saturated-sand
      thickness: 20
      hydraulic_conductivity: 25 m/d
      vertical_hydraulic_conductivity: 5 m/d
      dispersivity: 0.5
      transverse_dispersivity: 0.05
    - {material: clay}

exchangers:
  wells:
    type: aquifer
    warm: [0, 0]
    screen: [25, 45]
    flow: [-3, -3, 0, 0, 3, 3, 3, 3, 0, 0, -3, -3]   # kg/s in each month, positive into the well
    drive:
      inlet_temperature: [11, 11, 11, 11, 60, 60, 60, 60, 11, 11, 11, 11]

probes:
  top: {r: 20, depth: 26}
  foot: {r: 20, depth: 44}

output: {series: 1 d, fields: 30 d}
