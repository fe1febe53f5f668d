"""Write an aquifer store for MODFLOW 6, run it, and read the temperature of the drawn water.

Flow is its GWF model and heat its GWE model, in metres, seconds, kilograms and joules.
"""
import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from timing import timed

Array = NDArray[np.float64]
Cell = tuple[int, int, int]  # layer, row and column, from 0
Scheme = Literal["TVD", "CENTRAL"]  # of advection

DAY = 86400.0  # s
WATER_DENSITY = 1000.0  # kg/m³
WATER_SPECIFIC_HEAT = 4180.0  # J/(kg K)
# Only the sums over water and grains matter, so any porosity will do.
POROSITY = 0.25
# What the solvers may leave of a step's change. Ten times less moves the drawn water by under a millikelvin.
HEAD_CLOSURE = 1e-5  # m
TEMPERATURE_CLOSURE = 0.05  # K


@dataclass(frozen=True)
class Material:
    conductivity: float  # W/(m K)
    heat_capacity: float  # J/(m³ K)
    hydraulic_conductivity: float  # m/s
    vertical_hydraulic_conductivity: float  # m/s
    dispersivity: float  # m, in every direction


@dataclass(frozen=True)
class Grid:
    """Faces in m. `breadth` is the share of each column's cells that is ground, which lets a row stand for rings."""

    x: Array
    y: Array
    depth: Array
    breadth: Array

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.depth) - 1, len(self.y) - 1, len(self.x) - 1

    @property
    def cells(self) -> int:
        return int(np.prod(self.shape))


def centres(faces: Array) -> Array:
    return (faces[:-1] + faces[1:]) / 2


def box(x: Array, y: Array, depth: Array) -> Grid:
    return Grid(x, y, depth, np.ones(len(x) - 1))


def rings(radii: Array, depth: Array) -> Grid:
    """One row, as wide as the outer circumference, whose properties shrink toward the axis with the radius."""
    return Grid(radii, np.array([0, 2 * np.pi * radii[-1]]), depth, centres(radii) / radii[-1])


@dataclass(frozen=True)
class Period:
    days: int
    flow: float  # kg/s into the warm well; negative into the cold one
    inlet_temperature: float  # °C


@dataclass(frozen=True)
class Model:
    """Top and bottom are closed to water and heat, and so are the sides where no cell's head is held."""

    grid: Grid
    layers: Sequence[Material]  # one for each layer of cells
    temperature: float  # °C, undisturbed
    warm_well: dict[Cell, float]  # each cell's share of the flow
    cold_well: dict[Cell, float]  # empty for a lone well
    held_heads: Sequence[Cell]
    periods: Sequence[Period]
    scheme: Scheme
    pumping_step: float  # days
    resting_step: float  # days
    expansion: float | None = None  # 1/K. With it, density and viscosity follow the temperature

    def steps(self, period: Period) -> int:
        return round(period.days / (self.pumping_step if period.flow else self.resting_step))


@dataclass(frozen=True)
class Drawn:
    seconds: float  # of whole processes
    cells: int
    temperatures: Array  # °C, the mean of each day on which the pump runs


def find_program() -> str:
    return shutil.which("mf6") or sys.exit("mf6 is not on PATH: install conda-forge's modflow6.")


def block(name: str, *lines: str) -> str:
    return "\n".join([f"BEGIN {name}", *lines, f"END {name}", ""])


def array(name: str, values: Array) -> str:
    if np.all(values == values.flat[0]):
        return f"{name}\nCONSTANT {values.flat[0]:.10g}"
    return "\n".join([name, "INTERNAL", *(f"{value:.10g}" for value in values.flat)])


def field(name: str, grid: Grid, by_layer: Iterable[float | Array]) -> str:
    """Each layer has one value, or one for each column."""
    layers = (array("", np.broadcast_to(values, grid.shape[1:])) for values in by_layer)
    return f"{name} LAYERED" + "".join(layers)


def address(cell: Cell) -> str:
    return " ".join(str(index + 1) for index in cell)


def discretisation(grid: Grid) -> str:
    layers, rows, columns = grid.shape
    return block("DIMENSIONS", f"NLAY {layers}", f"NROW {rows}", f"NCOL {columns}") + block(
        "GRIDDATA",
        array("DELR", np.diff(grid.x)),
        array("DELC", np.diff(grid.y)),
        f"TOP\nCONSTANT {-grid.depth[0]}",
        field("BOTM", grid, -grid.depth[1:]),
    )


def wells(model: Model) -> str:
    shares = model.warm_well | {cell: -share for cell, share in model.cold_well.items()}
    text = block("OPTIONS", "AUXILIARY TEMPERATURE") + block("DIMENSIONS", f"MAXBOUND {len(shares)}")
    for number, period in enumerate(model.periods, 1):
        rows = (
            f"{address(cell)} {share * period.flow / WATER_DENSITY:.10g} {period.inlet_temperature}"
            for cell, share in shares.items()
        )
        text += block(f"PERIOD {number}", *rows)
    return text


def flow_packages(model: Model) -> dict[str, str]:
    """Without a storage package the aquifer answers at once."""
    grid = model.grid
    return {
        "dis": discretisation(grid),
        "ic": block("GRIDDATA", "STRT\nCONSTANT 0"),
        "npf": block("OPTIONS", "SAVE_SPECIFIC_DISCHARGE", "SAVE_SATURATION")
        + block(
            "GRIDDATA",
            "ICELLTYPE\nCONSTANT 0",
            field("K", grid, (layer.hydraulic_conductivity * grid.breadth for layer in model.layers)),
            field("K33", grid, (layer.vertical_hydraulic_conductivity * grid.breadth for layer in model.layers)),
        ),
        "wel": wells(model),
        "chd": block("OPTIONS", "AUXILIARY TEMPERATURE")
        + block("DIMENSIONS", f"MAXBOUND {len(model.held_heads)}")
        + block("PERIOD 1", *(f"{address(cell)} 0 {model.temperature}" for cell in model.held_heads)),
    }


def buoyancy_packages(expansion: float, temperature: float) -> dict[str, str]:
    """Density is straight in temperature. Viscosity follows water's curve, with the constants that MODFLOW suggests."""
    viscosity_curve = ["THERMAL_FORMULATION NONLINEAR", "THERMAL_A2 10", "THERMAL_A3 248.37", "THERMAL_A4 133.15"]
    return {
        "buy": block("OPTIONS", f"DENSEREF {WATER_DENSITY}")
        + block("DIMENSIONS", "NRHOSPECIES 1")
        + block("PACKAGEDATA", f"1 {-expansion * WATER_DENSITY} {temperature} heat TEMPERATURE"),
        "vsc": block("OPTIONS", "VISCREF 1", "TEMPERATURE_SPECIES_NAME TEMPERATURE", *viscosity_curve)
        + block("DIMENSIONS", "NVISCSPECIES 1")
        + block("PACKAGEDATA", f"1 0 {temperature} heat TEMPERATURE"),
    }


def heat_packages(model: Model) -> dict[str, str]:
    grid, layers = model.grid, model.layers
    porosity = POROSITY * grid.breadth
    # MODFLOW weighs the grains' properties by their share. They take what the water leaves of the heat capacity, and
    # all of the conductivity.
    per_grains = grid.breadth / (1 - porosity)
    water_capacity = POROSITY * WATER_DENSITY * WATER_SPECIFIC_HEAT
    dispersivities = [layer.dispersivity for layer in layers]
    screens = [*model.warm_well, *model.cold_well]
    return {
        "dis": discretisation(grid),
        "ic": block("GRIDDATA", f"STRT\nCONSTANT {model.temperature}"),
        "adv": block("OPTIONS", f"SCHEME {model.scheme}"),
        # Dispersion that is the same in every direction has no mixed terms, so the costly XT3D would add nothing.
        "cnd": block("OPTIONS", "XT3D_OFF")
        + block(
            "GRIDDATA",
            field("ALH", grid, dispersivities),
            field("ATH1", grid, dispersivities),
            "KTW\nCONSTANT 0",
            field("KTS", grid, (layer.conductivity * per_grains for layer in layers)),
        ),
        "est": block("OPTIONS", f"DENSITY_WATER {WATER_DENSITY}", f"HEAT_CAPACITY_WATER {WATER_SPECIFIC_HEAT}")
        + block(
            "GRIDDATA",
            field("POROSITY", grid, (porosity for _ in layers)),
            field("HEAT_CAPACITY_SOLID", grid, ((each.heat_capacity - water_capacity) * per_grains for each in layers)),
            "DENSITY_SOLID\nCONSTANT 1",
        ),
        "ssm": block("SOURCES", "wel AUX TEMPERATURE", "chd AUX TEMPERATURE"),
        "obs": block(
            "CONTINUOUS FILEOUT screens.csv",
            *(f"cell{number} TEMPERATURE {address(cell)}" for number, cell in enumerate(screens)),
        ),
    }


def solver(closure: float, acceleration: str) -> str:
    """Incomplete LU. The residual is left free, so that the change of head or temperature alone ends an iteration."""
    # Without damping, the TVD limiter flips back and forth in the cells of a well.
    damping = ["UNDER_RELAXATION DBD", "UNDER_RELAXATION_THETA 0.7", "UNDER_RELAXATION_KAPPA 0.1"]
    return block("NONLINEAR", f"OUTER_DVCLOSE {closure}", "OUTER_MAXIMUM 100", *damping) + block(
        "LINEAR",
        "INNER_MAXIMUM 500",
        f"INNER_DVCLOSE {closure / 10}",
        "INNER_RCLOSE 1e30",
        f"LINEAR_ACCELERATION {acceleration}",
        "RELAXATION_FACTOR 0.97",
    )


def write_model(directory: Path, name: str, packages: dict[str, str], solution: str, options: str = "") -> None:
    for kind, text in packages.items():
        (directory / f"{name}.{kind}").write_text(text)
    listed = block("PACKAGES", *(f"{kind.upper()}6 {name}.{kind} {kind}" for kind in packages))
    (directory / f"{name}.nam").write_text(block("OPTIONS", options) + listed)
    (directory / f"{name}.ims").write_text(solution)


def simulate(directory: Path, names: Sequence[str], periods: Sequence[Period], steps: Sequence[int]) -> float:
    """Runs the models `flow`, `heat` or both, and returns the seconds."""
    kinds = {"flow": "GWF6", "heat": "GWE6"}
    (directory / "time.tdis").write_text(
        block("OPTIONS", "TIME_UNITS SECONDS")
        + block("DIMENSIONS", f"NPER {len(periods)}")
        + block("PERIODDATA", *(f"{period.days * DAY} {count} 1" for period, count in zip(periods, steps)))
    )
    (directory / "flow-heat.exchange").write_text("")
    exchanges = ["GWF6-GWE6 flow-heat.exchange flow heat"] if len(names) > 1 else []
    (directory / "mfsim.nam").write_text(
        block("TIMING", "TDIS6 time.tdis")
        + block("MODELS", *(f"{kinds[name]} {name}.nam {name}" for name in names))
        + block("EXCHANGES", *exchanges)
        + block("SOLUTIONGROUP 1", *(f"IMS6 {name}.ims {name}" for name in names))
    )
    return timed([find_program()], directory)[0]


def run_flow_then_heat(model: Model, directory: Path) -> float:
    """Flow that does not depend on the temperature needs only one solve in each period."""
    saving = block("OPTIONS", "BUDGET FILEOUT flow.budget", "HEAD FILEOUT flow.head")
    saving += block("PERIOD 1", "SAVE BUDGET ALL", "SAVE HEAD ALL")
    reading = block("PACKAGEDATA", "GWFBUDGET FILEIN flow.budget", "GWFHEAD FILEIN flow.head")
    write_model(directory, "flow", flow_packages(model) | {"oc": saving}, solver(HEAD_CLOSURE, "CG"), "SAVE_FLOWS")
    write_model(directory, "heat", heat_packages(model) | {"fmi": reading}, solver(TEMPERATURE_CLOSURE, "BICGSTAB"))
    seconds = simulate(directory, ["flow"], model.periods, [1] * len(model.periods))
    return seconds + simulate(directory, ["heat"], model.periods, [model.steps(period) for period in model.periods])


def run_coupled(model: Model, expansion: float, directory: Path) -> float:
    """Each step's flow sees the temperatures of the step before. Buoyancy makes its matrix asymmetric."""
    packages = flow_packages(model) | buoyancy_packages(expansion, model.temperature)
    write_model(directory, "flow", packages, solver(HEAD_CLOSURE, "BICGSTAB"))
    write_model(directory, "heat", heat_packages(model), solver(TEMPERATURE_CLOSURE, "BICGSTAB"))
    return simulate(directory, ["flow", "heat"], model.periods, [model.steps(period) for period in model.periods])


def read_drawn_temperatures(model: Model, directory: Path) -> Array:
    """An implicit step draws water of its final temperature throughout. A lone well is fed by undisturbed water."""
    table = np.loadtxt(directory / "screens.csv", delimiter=",", skiprows=1)
    times, (in_warm, in_cold) = table[:, 0], np.hsplit(table[:, 1:], [len(model.warm_well)])

    def daily_means(screen: Array, well: dict[Cell, float]) -> Array:
        mixed = np.average(screen, axis=1, weights=list(well.values()))
        degree_days = np.cumsum(mixed * np.diff(times, prepend=0)) / DAY
        days = np.arange(round(times[-1] / DAY) + 1)
        return np.diff(np.interp(days * DAY, np.append(0, times), np.append(0, degree_days)))

    flows = np.repeat([period.flow for period in model.periods], [period.days for period in model.periods])
    warm = daily_means(in_warm, model.warm_well)
    cold = daily_means(in_cold, model.cold_well) if model.cold_well else np.full_like(warm, model.temperature)
    drawn: Array = np.where(flows < 0, warm, cold)[flows != 0]
    return drawn


def run_modflow(model: Model, scratch: Path) -> Drawn:
    directory = scratch / "modflow"
    directory.mkdir(exist_ok=True)
    if model.expansion is None:
        seconds = run_flow_then_heat(model, directory)
    else:
        seconds = run_coupled(model, model.expansion, directory)
    return Drawn(seconds, model.grid.cells, read_drawn_temperatures(model, directory))
