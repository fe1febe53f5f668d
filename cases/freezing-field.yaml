# Nine close boreholes draw 4 kW from wet sand for half a year.
# Shows ice sheaths growing until they meet, while their latent heat holds the brine near -9 °C.
version: 1
time: {duration: 180 d, step: 2 h}

materials:
  wet_sand: {solid: quartz, dry_density: 1650, water_content: 0.33}   # frozen properties follow from the water

ground:
  layers: [{material: wet_sand}]
  temperature: 5

exchangers:
  field:
    type: boreholes
    layout: {rectangle: [3, 3], spacing: 2}
    length: 15
    buried_depth: 1
    radius: 70 mm
    pipe: {type: single-u, outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4, shank_spacing: 80 mm}
    grout: enhanced-grout
    fluid: {name: ethanol, fraction: 0.28}
    flow: 2.5
    drive: {power: -4 kW}

probes:
  between: {x: 1, y: 1, depth: 8}

output: {series: 1 d, fields: 30 d}
