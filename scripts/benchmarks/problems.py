"""The problems that are timed, as teplo cases and for OpenFOAM."""
import math
from pathlib import Path

CASES = Path(__file__).resolve().parents[2] / "cases"


def block(cells: int = 100, size: float = 50) -> str:
    """A cube of rock, graded toward three faces that are suddenly 20 K warmer."""
    axis = f"{{from: 0, to: {size}, cells: {cells}, grading: 20}}"
    warm = "{temperature: 30}"
    return f"""
time: {{duration: 100 d, step: 1 d, ground_step: 1 d}}
materials: {{rock: {{conductivity: 2, heat_capacity: 2.0e6}}}}
mesh: {{x: {axis}, y: {axis}, depth: {axis}}}
ground: {{layers: [{{material: rock}}], temperature: 10}}
boundaries: {{all: adiabatic, top: {warm}, x_min: {warm}, y_min: {warm}}}
probes: {{point: {{x: 2, y: 3, depth: 4}}}}
output: {{series: 10 d, fields: none}}
"""


def block_exact() -> float:
    """At the probe, at the end."""
    return 30 - 20 * math.prod(math.erf(x / math.sqrt(4e-6 * 100 * 86400)) for x in (2, 3, 4))


INCLUSIONS = [
    "regions={slab: {box: {x: [1, 6], y: [1, 6], depth: [1, 3]}, material: concrete},"
    " foam: {box: {x: [0.5, 8], y: [0.5, 8], depth: [4, 5]}, material: xps}}"
]
LONG_STEPS = ["time={duration: 3000 d, step: 30 d, ground_step: 30 d}", "output.series=300 d"]
FREEZING = ["materials.rock.freezing={latent_heat: 1.0e8, conductivity: 2.5, heat_capacity: 1.8e6}"] + [
    f"boundaries.{side}.temperature=-10" for side in ("top", "x_min", "y_min")
]


def write_school(directory: Path) -> Path:
    """120 boreholes for ten years, under a made-up hourly load of school days, with heating and cooling."""
    rows = []
    for hour in range(8760):
        season = math.cos(2 * math.pi * (hour / 24 - 15) / 365)
        weather = 0.25 * math.sin(hour / 31) + 0.15 * math.sin(hour / 77)
        is_open = hour // 24 % 7 < 5 and 7 <= hour % 24 < 17
        rows.append(f"{60 - 260 * (season + weather) if is_open else -70 * max(0, season + weather):.2f}")
    (directory / "load.csv").write_text("power [kW]\n" + "\n".join(rows) + "\n")
    path = directory / "school.yaml"
    path.write_text(
        """
time: {duration: 10 yr, step: 1 h}
materials: {rock: {conductivity: 2.25, heat_capacity: 2.9e6}}
ground: {layers: [{material: rock}], temperature: 12}
exchangers:
  field:
    type: boreholes
    layout: {rectangle: [12, 10], spacing: 6}
    length: 110
    buried_depth: 3
    radius: 54 mm
    pipe: {outer_radius: 16.7 mm, wall: 3 mm, conductivity: 0.45, shank_spacing: 47 mm}
    grout: enhanced-grout
    fluid: {density: 1026, specific_heat: 4020, conductivity: 0.47, viscosity: 1.5e-3}
    flow: 29
    drive: {power: {file: load.csv, step: 1 h, repeat: true}}
output: {series: 1 h, fields: none}
"""
    )
    return path


BORE = """length: 100
    radius: 75 mm
    grout: enhanced-grout
    pipe: {outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4, shank_spacing: 80 mm}"""


def gravel_between(velocity: str) -> str:
    return f"""
ground:
  temperature: 10
  layers:
    - {{material: clay, thickness: 10}}
    - {{material: saturated-sand, thickness: 20, hydraulic_conductivity: 1.0e-3, darcy_velocity: [{velocity}, 0]}}
    - {{material: granite}}
"""


def write_gravel(directory: Path) -> Path:
    """Nine boreholes for ten years, through a layer in which water flows a metre a day."""
    path = directory / "gravel.yaml"
    path.write_text(
        f"""
time: {{duration: 10 yr, step: 1 h}}
{gravel_between("1 m/d")}
exchangers:
  field:
    type: boreholes
    layout: {{rectangle: [3, 3], spacing: 6}}
    {BORE}
    flow: 3
    drive: {{power: 20 kW}}
output: {{series: 1 d, fields: none}}
"""
    )
    return path


def write_doublets(directory: Path) -> Path:
    """Two doublets for five years, under a made-up hourly load that stops each night and turns with the seasons."""
    rows = []
    for hour in range(8760):
        daytime = max(0, math.sin(2 * math.pi * (hour % 24 - 6) / 24))
        rows.append(f"{40 * daytime * math.sin(2 * math.pi * hour / 8760):.3f}")
    (directory / "wells.csv").write_text("power [kW]\n" + "\n".join(rows) + "\n")
    pairs = [
        f"  {name}: {{type: aquifer, warm: [-50, {y}], cold: [50, {y}], screen: [10, 30], flow: 10, "
        "temperature_change: 6, drive: {power: {file: wells.csv, step: 1 h, repeat: true}}}\n"
        for name, y in [("south", 0), ("north", 150)]
    ]
    path = directory / "doublets.yaml"
    path.write_text(
        f"time: {{duration: 5 yr, step: 1 h}}{gravel_between('0')}exchangers:\n{''.join(pairs)}"
        "output: {series: 1 d, fields: none}\n"
    )
    return path


def write_tank_and_boreholes(directory: Path) -> Path:
    """For a year, a tank that freezes solid beside two boreholes that heat a house, all under the weather."""
    path = directory / "tank-and-boreholes.yaml"
    path.write_text(
        f"""
time: {{duration: 1 yr}}
ground: {{layers: [{{material: saturated-clay}}]}}
boundaries: {{top: weather}}
weather:
  latitude: 48.5
  monthly:
    air_temperature: [-4.7, -3.8, 1.1, 9.6, 16.0, 19.6, 21.6, 20.7, 15.4, 8.6, 2.2, -2.5]
    irradiation: [50, 83, 124, 169, 231, 232, 238, 212, 153, 95, 50, 40]
regions:
  tank:
    cylinder: {{x: 0, radius: 1.5, depth: [1.2, 3.2]}}
    material: water
    convection: natural
    wall: {{material: concrete, thickness: 0.12}}
exchangers:
  field:
    type: boreholes
    layout: {{rectangle: [2, 1], spacing: 6, centre: [10, 0]}}
    {BORE}
    fluid: {{name: ethylene-glycol, fraction: 0.3}}
    flow: 1
  coil:
    type: coil
    region: tank
    circuits: 6
    length: 70
    pipe: {{outer_radius: 16 mm, wall: 2.9 mm, conductivity: 0.4}}
    fluid: {{name: ethylene-glycol, fraction: 0.3}}
    flow: 0.7
    drive: {{inlet_temperature: -4}}
plant:
  building: {{heating: {{peak: 10 kW, design_temperature: -20}}}}
  heat_pump: {{carnot_fraction: 0.5, heat_output: 10 kW}}
output: {{fields: none}}
"""
    )
    return path


def write_foam_block(directory: Path) -> None:
    """The block for laplacianFoam, on the same grid and steps, solved by GAMG to the same relative residual."""
    files = {
        "system/blockMeshDict": """
vertices ((0 0 0) (50 0 0) (50 50 0) (0 50 0) (0 0 50) (50 0 50) (50 50 50) (0 50 50));
blocks (hex (0 1 2 3 4 5 6 7) (100 100 100) simpleGrading (20 20 20));
boundary (warm {type wall; faces ((0 4 7 3) (0 1 5 4) (0 3 2 1));}
          closed {type wall; faces ((1 2 6 5) (3 7 6 2) (4 5 6 7));});""",
        "system/controlDict": """
application laplacianFoam; startFrom startTime; startTime 0; stopAt endTime; endTime 8640000; deltaT 86400;
writeControl timeStep; writeInterval 1000; writeFormat binary;""",
        "system/fvSchemes": """
ddtSchemes {default Euler;} gradSchemes {default Gauss linear;} divSchemes {default none;}
laplacianSchemes {default Gauss linear orthogonal;} interpolationSchemes {default linear;}
snGradSchemes {default orthogonal;}""",
        "system/fvSolution": """
solvers {T {solver GAMG; smoother GaussSeidel; tolerance 0; relTol 1e-4;}}
SIMPLE {nNonOrthogonalCorrectors 0;}""",
        "constant/transportProperties": "DT 1e-6;",
        "0/T": """
dimensions [0 0 0 1 0 0 0]; internalField uniform 10;
boundaryField {warm {type fixedValue; value uniform 30;} closed {type zeroGradient;}}""",
    }
    for name, body in files.items():
        path = directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        kind = "volScalarField" if name == "0/T" else "dictionary"
        path.write_text(f"FoamFile {{version 2.0; format ascii; class {kind}; object {path.name};}}\n{body}\n")
