"""What all figures share."""
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from results import DAY, YEAR, Array

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#555555", "#B8A800"]
MOST_POINTS = 2500

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "grid.alpha": 0.25,
        "axes.axisbelow": True,
        "legend.frameon": False,
        "lines.linewidth": 1.1,
        "pdf.fonttype": 42,
        "axes.prop_cycle": matplotlib.cycler(color=COLOURS),
    }
)


@dataclass
class Plate:
    name: str
    caption: str
    figure: Figure


def plain(text: str) -> str:
    """A user's name as a label: not mathematics, and not hidden by a leading underscore."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def panels(rows: int, height: float = 2.4) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(7.2, 0.5 + height * rows), constrained_layout=True)
    return figure, list(figure.subplots(rows, 1, sharex=True, squeeze=False)[:, 0])


def time_unit(end: float) -> tuple[float, str]:
    if end > 2 * YEAR:
        return YEAR, "Time, years"
    return (DAY, "Time, days") if end > 4 * DAY else (3600, "Time, hours")


def draw(axes: Any, time: Array, values: Array, label: str, **style: Any) -> None:
    """A line, or for a long series its means over whole days with a band from least to greatest."""
    unit, _ = time_unit(time[-1])
    if len(time) <= MOST_POINTS:
        axes.plot(time / unit, values, label=plain(label), marker="." if len(time) < 30 else "", **style)
        return
    width = np.ceil(time[-1] / DAY / 700) * DAY if time[-1] > 60 * DAY else time[-1] / 700
    starts = np.flatnonzero(np.diff(np.floor(time / width), prepend=-1))
    known = np.add.reduceat(np.isfinite(values).astype(float), starts)
    mean = np.add.reduceat(np.nan_to_num(values), starts) / np.where(known > 0, known, np.nan)
    middle = np.add.reduceat(time, starts) / np.diff(starts, append=len(time)) / unit
    (line,) = axes.plot(middle, mean, label=plain(label), **style)
    axes.fill_between(
        middle,
        np.fmin.reduceat(values, starts),
        np.fmax.reduceat(values, starts),
        color=line.get_color(),
        alpha=0.16,
        linewidth=0,
    )


def finish(axes: Any, label: str) -> None:
    axes.set_ylabel(label)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
