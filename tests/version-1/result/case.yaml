# The case as teplo ran it, with every default filled in.
version: 1
time:
  start: 2025-01-10
  duration: 2 d
  step: 1 h
  ground_step: auto
  tolerance: 0.005
mesh:
  x:
    from: -3
    to: 3
    cells: 5
    grading: 1
  y:
    from: -3
    to: 3
    cells: 5
    grading: 1
  depth:
    to: 12
    cells: 6
    grading: 4
    from: 0
  geometry: 3d
  refine: 1
ground:
  layers:
    - material: saturated-sand
      darcy_velocity: [1.0e-7, 0]
  temperature: 4
  gradient: 0
boundaries:
  top: weather
  all: undisturbed
exchangers:
  well:
    type: boreholes
    layout:
      positions:
        - [0, 0]
    length: 8
    radius: 75 mm
    pipe:
      outer_radius: 16 mm
      wall: 2.9 mm
      conductivity: 0.4
      shank_spacing: 80 mm
      type: single-u
      heat_capacity: 1800000
      film: gnielinski
      enhancement: 1
      roughness: 1.5e-06
    grout: cement-grout
    fluid:
      name: ethylene-glycol
      fraction: 0.3
      temperature: 4
    flow: 0.2
    reverse_discharge: false
    pump_efficiency: 0.5
    in_series: 1
    buried_depth: 0
    tilt: 0
    per_borehole: false
weather:
  latitude: 48
  monthly:
    air_temperature: [-4, -3, 1, 9, 16, 19, 21, 20, 15, 8, 2, -2]
    irradiation: [50, 80, 120, 170, 230, 230, 235, 210, 150, 95, 50, 40]
    daily_swing: 7
    spells: 3
plant:
  building:
    heating: 400
    indoor_temperature: 20
    supply_temperature: 35
    cold_water_temperature: 10
    hot_water_temperature: 35
    cooling: 0
    hot_water: 0
  heat_pump:
    carnot_fraction: 0.5
    heat_output: 1 kW
  direct_heating: false
  source: well
  backup: unlimited
output:
  series: 6 h
  fields: 2 d
  format: hdf5
checkpoint:
  clock: 15 min
