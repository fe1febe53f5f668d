"""Open this run in ParaView: a cut through the store, the pipes and the ice.

    paraview --script=view.py        to look at it
    pvbatch view.py [FRAME ...]      to render frames/NNNNN.png; all by default, and -1 is the last
"""
import json
import os
import sys
from pathlib import Path
from typing import Any

import paraview
from paraview import simple

SIZE = [1400, 900]
DAY = 86400


def open_series(directory: Path, name: str) -> Any:
    if (directory / f"{name}.pvd").exists():
        return simple.PVDReader(FileName=str(directory / f"{name}.pvd"), registrationName=name)
    if (directory / f"{name}.xdmf").exists():
        return simple.XDMFReader(FileNames=[str(directory / f"{name}.xdmf")], registrationName=name)
    return None


def clipped(source: Any, bounds: list[list[float]], name: str) -> Any:
    clip = simple.Clip(Input=source, ClipType="Box", Invert=1, registrationName=name)
    clip.ClipType.Position = [low for low, _ in bounds]
    clip.ClipType.Length = [high - low for low, high in bounds]
    clip.Exact = 1
    return clip


def show_temperature(source: Any, view: Any, array: tuple[str, str], scale: Any) -> Any:
    display = simple.Show(source, view)
    display.Representation = "Surface"
    display.ColorArrayName = list(array)
    display.LookupTable = scale
    display.Ambient, display.Diffuse = 0.45, 0.55
    return display


def colour_scale(view: Any, low: float, high: float) -> Any:
    scale = simple.GetColorTransferFunction("temperature")
    scale.ApplyPreset("Cool to Warm" if low < 0 else "Inferno (matplotlib)", True)
    scale.AutomaticRescaleRangeMode = "Never"
    scale.RescaleTransferFunction(low, max(high, low + 0.01))
    bar = simple.GetScalarBar(scale, view)
    bar.Title, bar.ComponentTitle, bar.RangeLabelFormat = "Temperature, °C", "", "%.1f"
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.Visibility = 1
    return scale


def show_ice(source: Any, view: Any, name: str) -> Any:
    """Where half is frozen: a surface in a solid, and a line on a surface."""
    ice = simple.Contour(
        Input=source, ContourBy=["POINTS", "frozen_fraction"], Isosurfaces=[0.5], registrationName=name
    )
    display = simple.Show(ice, view)
    display.ColorArrayName = ["POINTS", ""]
    display.AmbientColor = display.DiffuseColor = [0.85, 0.97, 1.0]
    display.LineWidth, display.Ambient = 3, 0.35
    return display


def show_flow(source: Any, view: Any, bounds: list[list[float]]) -> None:
    """Arrows of one length, since the speed at a well is many times that elsewhere."""
    arrows = simple.Glyph(Input=source, GlyphType="Arrow", registrationName="groundwater")
    arrows.OrientationArray, arrows.ScaleArray = ["POINTS", "direction"], ["POINTS", "direction"]
    arrows.ScaleFactor = max(high - low for low, high in bounds) / 30
    arrows.GlyphMode, arrows.MaximumNumberOfSamplePoints = "Uniform Spatial Distribution (Surface Sampling)", 500
    display = simple.Show(arrows, view)
    display.ColorArrayName = ["POINTS", ""]
    display.AmbientColor = display.DiffuseColor = [0.4, 0.75, 1.0]


def aim(view: Any, bounds: list[list[float]], geometry: str) -> None:
    centre = [(low + high) / 2 for low, high in bounds]
    toward = {"3d": [0.5, -1.0, 0.45], "plan": [0.0, 0.0, 1.0]}.get(geometry, [0.0, -1.0, 0.0])
    view.CameraParallelProjection = int(geometry != "3d")
    view.CameraFocalPoint = centre
    view.CameraPosition = [c + t for c, t in zip(centre, toward)]
    view.CameraViewUp = [0, 1, 0] if geometry == "plan" else [0, 0, 1]
    view.ResetCamera(*[end for span in bounds for end in span])
    simple.GetActiveCamera().Zoom(1.25 if geometry == "3d" else 1)


def build_scene(directory: Path) -> tuple[Any, list[float]]:
    about = json.loads((directory / "fields.json").read_text(encoding="utf-8"))
    fields = open_series(directory, "fields")
    simple._DisableFirstRenderCameraReset()
    view = simple.GetActiveViewOrCreate("RenderView")
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    view.OrientationAxesVisibility = 0
    scale = colour_scale(view, *about["temperature_range"])

    bounds = about["focus"]
    flat = about["geometry"] != "3d"
    behind = bounds if flat else [bounds[0], [sum(bounds[1]) / 2, bounds[1][1]], bounds[2]]
    points = simple.CellDatatoPointData(Input=fields, registrationName="at points")
    cut = clipped(points, behind, "cut")
    show_temperature(cut, view, ("POINTS", "temperature"), scale)
    if about["flows"]:
        direction = "darcy_velocity / (mag(darcy_velocity) + 1e-9)"
        show_flow(simple.Calculator(Input=cut, ResultArrayName="direction", Function=direction), view, behind)
    if about["freezes"]:
        show_ice(simple.ExtractSurface(Input=cut), view, "ice front")
    if about["freezes"] and not flat:
        # Only around the store, since the frost under the surface would hide all else.
        inner = [[low + (high - low) / 5, high - (high - low) / 5] for low, high in bounds[:2]] + [bounds[2]]
        show_ice(clipped(points, inner, "around the store"), view, "ice surface").Opacity = 0.35
    pipes = open_series(directory, "pipes")
    if pipes is not None:
        lines = show_temperature(pipes, view, ("CELLS", "fluid_temperature"), scale)
        lines.LineWidth, lines.RenderLinesAsTubes = 5, 1
        lines.Visibility = int(about["has_bores"])

    clock = simple.AnnotateTimeFilter(Input=fields, Format="Day {time:.1f}", Scale=1 / DAY, registrationName="day")
    label = simple.Show(clock, view)
    label.Color, label.FontSize = [0, 0, 0], 24
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    simple.Render(view)
    aim(view, bounds, about["geometry"])
    return view, about["times"]


def command_line() -> list[str]:
    path = Path("/proc/self/cmdline")
    return os.fsdecode(path.read_bytes()).split("\0") if path.exists() else []


def find_results() -> Path:
    """ParaView's window does not tell a script where it lies, so its command line and directory are tried too."""
    scripts = [globals()["__file__"]] if "__file__" in globals() else []
    scripts += [word.removeprefix("--script=") for word in command_line() if word.endswith(".py")] + ["view.py"]
    for script in scripts:
        directory = Path(script).resolve().parent
        if (directory / "fields.json").exists():
            return directory
    raise FileNotFoundError("No results were found. Start ParaView in the result directory, with --script=view.py.")


def main() -> None:
    directory = find_results()
    view, times = build_scene(directory)
    if paraview.fromGUI or "__file__" not in globals() or any(word.startswith("--script") for word in command_line()):
        simple.GetAnimationScene().GoToLast()
        simple.Render(view)
        return
    (directory / "frames").mkdir(exist_ok=True)
    view.ViewSize = SIZE
    for number in [int(word) % len(times) for word in sys.argv[1:]] or range(len(times)):
        simple.GetAnimationScene().AnimationTime = times[number]
        simple.SaveScreenshot(str(directory / "frames" / f"{number:05}.png"), view, ImageResolution=SIZE)


main()
