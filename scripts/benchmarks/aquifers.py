"""Aquifer stores in teplo and in MODFLOW 6: the time and error of a doublet, and the recovery of a hot well."""
import csv
import json
import math
import statistics
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import modflow
from modflow import DAY, Array, Cell, Drawn, Grid, Material, Model, Period, Scheme, centres, run_modflow
from timing import run_teplo

UNDISTURBED = 11.0  # °C
FLOW = 3.0  # kg/s
COVER, THICKNESS = 25.0, 20.0  # m, of the upper aquitard and of the aquifer
AQUIFER = Material(2.4, 2.6e6, 25 / DAY, 25 / DAY, 0.5)
# What is tight in teplo has a millionth of the largest hydraulic conductivity.
AQUITARD = Material(1.5, 2.4e6, 25e-6 / DAY, 25e-6 / DAY, 0)


def year(warm_inlet: float) -> list[Period]:
    return [Period(120, FLOW, warm_inlet), Period(60, 0, warm_inlet), Period(120, -FLOW, 5), Period(65, 0, 5)]


DOUBLET_PERIODS = year(17)
WELL_DISTANCE = 42.0  # m. The heat of each well reaches 28 m, so they meet
REACH = 200.0  # m from the wells to where the head is held, about as in teplo's default mesh
# The drawn water is compared in means over the longest step of any run that pumps, so that none needs interpolating.
COMPARED_DAYS = 2

HOT_INLET = 60.0  # °C
HOT_PERIODS = 2 * year(HOT_INLET)
HOT_AQUIFER = replace(AQUIFER, vertical_hydraulic_conductivity=AQUIFER.hydraulic_conductivity / 5)
# 1/K: the chord of water's density, which is 999.61 kg/m³ at 11 °C and 983.20 at 60 °C.
HOT_EXPANSION = (1 - 983.20 / 999.61) / (HOT_INLET - UNDISTURBED)


def teplo_case(aquifer: Material, periods: Sequence[Period]) -> dict[str, Any]:
    """A lone well at the origin, on the default mesh and with the default tolerance."""
    permeable = {
        "hydraulic_conductivity": aquifer.hydraulic_conductivity,
        "vertical_hydraulic_conductivity": aquifer.vertical_hydraulic_conductivity,
        "dispersivity": aquifer.dispersivity,
    }
    return {
        "time": {"duration": f"{sum(period.days for period in periods)} d", "step": "1 d"},
        "materials": {
            name: {"conductivity": material.conductivity, "heat_capacity": material.heat_capacity}
            for name, material in [("aquifer", aquifer), ("aquitard", AQUITARD)]
        },
        "ground": {
            "temperature": UNDISTURBED,
            "layers": [
                {"material": "aquitard", "thickness": COVER},
                {"material": "aquifer", "thickness": THICKNESS, **permeable},
                {"material": "aquitard"},
            ],
        },
        "exchangers": {
            "wells": {
                "type": "aquifer",
                "warm": [0, 0],
                "screen": [COVER, COVER + THICKNESS],
                "flow": {"file": "days.csv", "column": "flow", "step": "1 d"},
                "drive": {"inlet_temperature": {"file": "days.csv", "column": "inlet", "step": "1 d"}},
            }
        },
        "output": {"series": "1 d", "fields": "none"},
    }


def drawn_temperature(row: dict[str, str]) -> float:
    """From the power, which is a mean over the row's day, as the outlet temperature is not."""
    capacity_rate = abs(float(row["wells.flow"])) * modflow.WATER_SPECIFIC_HEAT
    return float(row["wells.inlet_temperature"]) - float(row["wells.power"]) / capacity_rate


def run_case(case: dict[str, Any], periods: Sequence[Period], scratch: Path) -> Drawn:
    rows = (f"{period.flow},{period.inlet_temperature}\n" * period.days for period in periods)
    (scratch / "days.csv").write_text("flow,inlet\n" + "".join(rows))
    path = scratch / "aquifer.yaml"
    path.write_text(json.dumps(case))  # JSON is YAML
    outcome = run_teplo(path, scratch)
    with (scratch / "results/series.csv").open() as file:
        drawn = [drawn_temperature(row) for row in csv.DictReader(file) if float(row["wells.flow"])]
    return Drawn(outcome.seconds, outcome.summary["cells"], np.array(drawn))


def graded(length: float, first: float, growth: float) -> Array:
    """Faces from 0 to `length`, of cells that begin at most `first` wide and grow by the factor `growth`."""
    count = math.ceil(math.log(1 + length * (growth - 1) / first, growth))
    faces: Array = growth ** np.arange(count + 1.0) - 1
    return faces * (length / float(faces[-1]))


def even_then_graded(start: float, width: float, count: int, end: float, growth: float) -> Array:
    even = start + width * np.arange(count + 1.0)
    return np.append(even, even[-1] + graded(end - even[-1], width * growth, growth)[1:])


def mirrored(faces: Array) -> Array:
    return np.union1d(-faces, faces)


def refined(faces: Array, parts: int) -> Array:
    return np.interp(np.arange((len(faces) - 1) * parts + 1) / parts, np.arange(len(faces)), faces)


def lower_depths(first: float, growth: float) -> Array:
    """Faces down from the aquifer's middle, finest at its floor. Heat does not cross the aquitard in two years."""
    inside = THICKNESS / 2 - graded(THICKNESS / 2, first, growth)[::-1]
    inside[0] = 0
    return np.append(inside, THICKNESS / 2 + graded(COVER, first, growth)[1:])


def materials(grid: Grid, aquifer: Material) -> list[Material]:
    """Depths in MODFLOW's grids count from the aquifer's middle."""
    return [aquifer if abs(depth) < THICKNESS / 2 else AQUITARD for depth in centres(grid.depth)]


def aquifer_layers(grid: Grid) -> list[int]:
    return [layer for layer, depth in enumerate(centres(grid.depth)) if abs(depth) < THICKNESS / 2]


def screen(grid: Grid, x: float, y: float) -> dict[Cell, float]:
    """Shares the flow evenly along the screen, and among the cells that touch it."""

    def touching(faces: Array, position: float) -> list[int]:
        rounding = 1e-6  # m
        return [
            cell for cell in range(len(faces) - 1) if faces[cell] - rounding < position < faces[cell + 1] + rounding
        ]

    heights = {
        (layer, row, column): float(grid.depth[layer + 1] - grid.depth[layer])
        for layer in aquifer_layers(grid)
        for row in touching(grid.y, y)
        for column in touching(grid.x, x)
    }
    return {cell: height / sum(heights.values()) for cell, height in heights.items()}


def quartered(periods: Sequence[Period]) -> list[Period]:
    return [replace(period, flow=period.flow / 4) for period in periods]


def doublet_axes() -> tuple[Array, Array, Array]:
    """Faces from the middle outward. Cells are about as in teplo's default mesh, and each well is central in one."""
    width, growth = 3.0, 1.25
    # The head is held at the outer cells' centres, which lie about a tenth short of the end.
    end = 1.1 * REACH
    x = even_then_graded(width / 2, width, 17, end + WELL_DISTANCE / 2, growth)
    y = even_then_graded(width / 2, width, 10, end, growth)
    return x, y, lower_depths(1.4, 1.35)


def modflow_doublet(grid: Grid, periods: Sequence[Period], scheme: Scheme, step: float) -> Model:
    _, rows, columns = grid.shape
    outer_rows = [row for row in (0, rows - 1) if abs(centres(grid.y)[row]) > REACH / 2]
    sides = [
        (layer, row, column)
        for layer in aquifer_layers(grid)
        for row in range(rows)
        for column in range(columns)
        if row in outer_rows or column in (0, columns - 1)
    ]
    warm, cold = screen(grid, -WELL_DISTANCE / 2, 0), screen(grid, WELL_DISTANCE / 2, 0)
    # At rest there is only conduction, which bears longer steps.
    return Model(grid, materials(grid, AQUIFER), UNDISTURBED, warm, cold, sides, periods, scheme, step, 4 * step)


def modflow_whole_doublet(scheme: Scheme, step: float, scratch: Path) -> Drawn:
    grid = modflow.box(*(mirrored(faces) for faces in doublet_axes()))
    return run_modflow(modflow_doublet(grid, DOUBLET_PERIODS, scheme, step), scratch)


def modflow_quarter_doublet(refine: int, step: float, scratch: Path) -> Drawn:
    """Central differences are of second order, where the TVD scheme converges at about the first in this flow."""
    x, y, depth = doublet_axes()
    grid = modflow.box(*(refined(faces, refine) for faces in (mirrored(x), np.append(0, y), depth)))
    return run_modflow(modflow_doublet(grid, quartered(DOUBLET_PERIODS), "CENTRAL", step), scratch)


def teplo_doublet() -> dict[str, Any]:
    case = teplo_case(AQUIFER, DOUBLET_PERIODS)
    case["exchangers"]["wells"] |= {"warm": [-WELL_DISTANCE / 2, 0], "cold": [WELL_DISTANCE / 2, 0]}
    return case


def teplo_quarter_doublet(refine: int, scratch: Path) -> Drawn:
    """Cut by the upright plane through both wells, and by the level one through the aquifer's middle."""
    case = teplo_doublet()
    _, aquifer, below = case["ground"]["layers"]
    case["ground"]["layers"] = [aquifer | {"thickness": THICKNESS / 2}, below]
    case["exchangers"]["wells"]["screen"] = [0, THICKNESS / 2]
    case["mesh"] = {"y": {"from": 0}, "refine": refine}
    case["boundaries"] = {"top": "adiabatic", "y_min": "adiabatic"}
    return run_case(case, quartered(DOUBLET_PERIODS), scratch)


def remaining_error(coarse: Drawn, fine: Drawn, ratio: float) -> Array:
    """Richardson's estimate for the finer run, if the coarser one's error is `ratio` times as large."""
    return (coarse.temperatures - fine.temperatures) / (ratio - 1)


def teplo_reference(scratch: Path) -> Array:
    """Of second order in the cells' size, with which the field's steps shorten."""
    coarse, fine = (teplo_quarter_doublet(refine, scratch) for refine in (1, 2))
    return fine.temperatures - remaining_error(coarse, fine, 4)


def modflow_reference(scratch: Path) -> Array:
    """Of second order in the cells' size and of first in the step. The step's error is found on the coarser grid."""
    coarse = modflow_quarter_doublet(1, 2, scratch)
    fine = modflow_quarter_doublet(2, 2, scratch)
    short_steps = modflow_quarter_doublet(1, 1, scratch)
    error_of_long_steps = 2 * remaining_error(coarse, short_steps, 2)
    return fine.temperatures - remaining_error(coarse, fine, 4) - error_of_long_steps


def rms_difference(first: Array, second: Array) -> float:
    return float(np.sqrt(np.mean((first - second).reshape(-1, COMPARED_DAYS).mean(axis=1) ** 2)))


def compare_doublets(scratch: Path, rounds: int) -> None:
    jobs = {
        "teplo": lambda: run_case(teplo_doublet(), DOUBLET_PERIODS, scratch),
        "MODFLOW, TVD, 1 d": lambda: modflow_whole_doublet("TVD", 1, scratch),
        "MODFLOW, central, 1 d": lambda: modflow_whole_doublet("CENTRAL", 1, scratch),
    }
    runs = [{name: job() for name, job in jobs.items()} for _ in range(rounds)]
    references = teplo_reference(scratch), modflow_reference(scratch)
    print("A doublet for a year. Errors are the drawn water's, rms, from each code's extrapolated result")
    print(f"{'':<24}{'cells':>8}{'seconds':>9}{'/ teplo':>9}{'from teplo':>14}{'from MODFLOW':>14}")
    for name, drawn in runs[0].items():
        seconds = statistics.median(run[name].seconds for run in runs)
        ratio = statistics.median(run[name].seconds / run["teplo"].seconds for run in runs)
        errors = "".join(f"{rms_difference(drawn.temperatures, reference):12.3f} K" for reference in references)
        print(f"{name:<24}{drawn.cells:8}{seconds:9.1f}{ratio:9.1f}{errors}")
    print(f"The two extrapolated results differ by {rms_difference(*references):.3f} K", flush=True)


def teplo_hot_well(buoyancy: bool | dict[str, float], scratch: Path) -> Drawn:
    case = teplo_case(HOT_AQUIFER, HOT_PERIODS)
    case["mesh"] = {"geometry": "axisymmetric"}
    case["ground"]["buoyancy"] = buoyancy
    return run_case(case, HOT_PERIODS, scratch)


def modflow_hot_well(expansion: float | None, scratch: Path) -> Drawn:
    """Halving the cells lowers the buoyant recovery by about 0.003, and changes the other by under 0.001."""
    step = 0.5  # days, at rest too, since buoyant water keeps moving
    grid = modflow.rings(even_then_graded(0, 1.5, 50, REACH, 1.4), mirrored(lower_depths(0.7, 1.25)))
    rim = [(layer, 0, grid.shape[2] - 1) for layer in aquifer_layers(grid)]
    layers, well = materials(grid, HOT_AQUIFER), screen(grid, 0, 0)
    model = Model(grid, layers, UNDISTURBED, well, {}, rim, HOT_PERIODS, "TVD", step, step, expansion)
    return run_modflow(model, scratch)


def recoveries(temperatures: Array) -> Array:
    """For each year. As much water is drawn as was injected, so this is a ratio of temperatures."""
    by_year_and_season = temperatures.reshape(2, 2, -1)
    drawn: Array = by_year_and_season[:, 1].mean(axis=1)
    return (drawn - UNDISTURBED) / (HOT_INLET - UNDISTURBED)


def compare_hot_wells(scratch: Path) -> None:
    runs = {
        "teplo, no buoyancy": teplo_hot_well(False, scratch),
        "MODFLOW, no buoyancy": modflow_hot_well(None, scratch),
        "teplo, straight density": teplo_hot_well({"expansion": HOT_EXPANSION}, scratch),
        "MODFLOW, straight density": modflow_hot_well(HOT_EXPANSION, scratch),
        "teplo, water's density": teplo_hot_well(True, scratch),
    }
    print(f"One well at {HOT_INLET:.0f} °C: the share of its heat that comes back. With density, viscosity varies too")
    print(f"{'':<26}{'cells':>6}{'year 1':>9}{'year 2':>9}")
    for name, drawn in runs.items():
        print(f"{name:<26}{drawn.cells:6}" + "".join(f"{share:9.3f}" for share in recoveries(drawn.temperatures)))


def compare_with_modflow(scratch: Path, rounds: int) -> None:
    modflow.find_program()  # so that its absence shows before anything has run
    compare_doublets(scratch, rounds)
    print()
    compare_hot_wells(scratch)
