"""Slices of a run's field."""
from collections.abc import Iterator
from typing import Any

import h5py
import numpy as np
from matplotlib.figure import Figure

from results import DAY, YEAR, Array, Run, read_json
from style import Plate


def within(faces: Array, span: list[float]) -> slice:
    return slice(max(0, int(np.searchsorted(faces, span[0], "right")) - 1), int(np.searchsorted(faces[:-1], span[1])))


def read_slice(path: Any, about: dict[str, Any]) -> dict[str, Array]:
    """Through the middle of the store: upright, or level in a plan. Only that slice is read."""
    with h5py.File(path, "r") as file:
        x, y, z = (file[name][:] for name in "xyz")
        columns = within(x, about["focus"][0])
        plan = about["geometry"] == "plan"
        up = y if plan else z
        rows = within(up, about["focus"][1 if plan else 2])
        middle = min(len(y) - 2, max(0, int(np.searchsorted(y, np.mean(about["focus"][1]))) - 1))
        index = (0, rows, columns) if plan else (rows, middle, columns)
        cut = {name: file[name][index] for name in ("temperature", "frozen_fraction")}
        if "darcy_velocity" in file:
            cut["velocity"] = file["darcy_velocity"][index][..., [0, 1 if plan else 2]]
    return cut | {"x": x[columns.start : columns.stop + 1], "up": up[rows.start : rows.stop + 1]}


def chosen_frames(times: list[float]) -> list[int]:
    """Four, spread over the last year or over all of a shorter run."""
    wanted = times[-1] - min(YEAR, times[-1]) * np.array([0.75, 0.5, 0.25, 0])
    return sorted({int(np.argmin(np.abs(np.array(times) - time))) for time in wanted})


def draw_flow(axes: Any, cut: dict[str, Array]) -> None:
    """Arrows of one length on an even lattice, where the water moves."""
    places = [np.linspace(cut[axis][0], cut[axis][-1], 2 * count + 1)[1::2] for axis, count in (("x", 16), ("up", 10))]
    columns, rows = (np.searchsorted(cut[axis], place) - 1 for axis, place in zip(("x", "up"), places))
    velocity = cut["velocity"][np.ix_(rows, columns)]
    speed = np.hypot(velocity[..., 0], velocity[..., 1])
    if speed.max() > 0:
        length = np.ma.masked_less_equal(speed, 1e-3 * speed.max())
        axes.quiver(
            *places,
            velocity[..., 0] / length,
            velocity[..., 1] / length,
            color="0.6",
            pivot="middle",
            scale=28,
            width=0.004,
        )


def field_plates(run: Run) -> Iterator[Plate]:
    if not (run.directory / "fields.xdmf").exists():
        return
    about = read_json(run.directory / "fields.json")
    frames = chosen_frames(about["times"])
    cuts = [read_slice(run.directory / "fields" / f"{frame:05}.h5", about) for frame in frames]
    low = min(cut["temperature"].min() for cut in cuts)
    high = max(cut["temperature"].max() for cut in cuts)
    aspect = float(np.ptp(cuts[0]["up"]) / np.ptp(cuts[0]["x"]))
    columns = len(cuts) if aspect > 0.9 or len(cuts) < 4 else 2
    rows = len(cuts) // columns
    figure = Figure(figsize=(7.2, rows * (0.7 + 5.8 / columns * min(max(aspect, 0.35), 2.6))), constrained_layout=True)
    grid = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    fronts = False
    for axes, frame, cut in zip(grid.ravel(), frames, cuts):
        axes.grid(False)
        image = axes.pcolormesh(
            cut["x"],
            cut["up"],
            cut["temperature"],
            vmin=low,
            vmax=high,
            rasterized=True,
            cmap="RdYlBu_r" if low < 0 else "inferno",
        )
        if "velocity" in cut:
            draw_flow(axes, cut)
        frozen = cut["frozen_fraction"]
        if min(frozen.shape) > 1 and frozen.min() < 0.5 < frozen.max():
            centres = [(cut[axis][1:] + cut[axis][:-1]) / 2 for axis in ("x", "up")]
            axes.contour(*centres, frozen, [0.5], colors="black", linewidths=1)
            fronts = True
        axes.set(
            title=f"Day {about['times'][frame] / DAY:.4g}",
            xlim=about["focus"][0],
            ylim=about["focus"][1 if about["geometry"] == "plan" else 2],
            aspect="equal" if 0.35 <= aspect <= 2.6 else "auto",
        )
    for axes in grid[-1]:
        axes.set_xlabel("r, m" if about["geometry"] == "axisymmetric" else "x, m")
    for axes in grid[:, 0]:
        axes.set_ylabel("y, m" if about["geometry"] == "plan" else "z, m")
    figure.colorbar(image, ax=grid, label="Temperature, °C", shrink=0.8)
    caption = "The cells through the middle of the store." + " The line is where half is frozen." * fronts
    yield Plate("field", caption + " Arrows show which way groundwater flows." * about["flows"], figure)
