"""Lumped against spatial, with residuals."""
from collections.abc import Iterator
from typing import Any

from results import Columns
from style import COLOURS, Plate, draw, finish, panels, time_unit


def comparison_plates(comparison: dict[str, Any], aligned: Columns) -> Iterator[Plate]:
    time = aligned["time"]
    quantities = [name.removeprefix("0:") for name in aligned if name.startswith("0:")]
    for number, quantity in enumerate(quantities, 1):
        reference = aligned[f"0:{quantity}"]
        figure, (values, residuals) = panels(2, 2.1)
        for index, candidate in enumerate(comparison["candidates"], 1):
            if (column := aligned.get(f"{index}:{quantity}")) is not None:
                colour = COLOURS[(index - 1) % len(COLOURS)]
                draw(values, time, column, candidate["label"], color=colour, linewidth=0.8)
                draw(residuals, time, column - reference, "", color=colour, linewidth=0.8)
        draw(values, time, reference, comparison["reference"], color="black")
        if bar := comparison["error_bars"].get(f"rms {quantity}"):
            residuals.axhspan(-bar["error"], bar["error"], color="black", alpha=0.25, label="error of the reference")
        unit = "°C" if "temperature" in quantity or quantity.startswith("probe.") else ""
        finish(values, unit or "Value")
        finish(residuals, "Less the reference" + (", K" if unit else ""))
        residuals.set_xlabel(time_unit(time[-1])[1])
        yield Plate(f"comparison-{number}", f"{quantity}: each model, and below its residual.", figure)
