"""Fields of boreholes against line-source theory, which is worked out here apart from the product's own."""
import numpy as np
import pytest
from conftest import DAY
from scipy import integrate, special

K, CAPACITY, RADIUS = 2.0, 2.0e6, 0.075
ALPHA = K / CAPACITY
TIMES = [30 * DAY, 365 * DAY, 3650 * DAY]
PIPE = {"outer_radius": 0.016, "wall": 0.003, "conductivity": 0.4, "shank_spacing": 0.08}
FLUID = {"density": 1000, "specific_heat": 4000, "conductivity": 0.6, "viscosity": 0.001}


def field(**exchanger):
    return {
        "time": {"duration": TIMES[-1]},
        "materials": {"rock": {"conductivity": K, "heat_capacity": CAPACITY}},
        "ground": {"layers": [{"material": "rock"}], "temperature": 0},
        "output": {"series": TIMES, "fields": "none"},
        "exchangers": {"field": {"type": "boreholes", "radius": RADIUS, **exchanger}},
    }


def wall_rise(bores, time):
    """The mean at the walls for 1 W/m in straight lines from head to foot, under a surface held at 0."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    total = 0
    for head, foot in bores:
        points = head + np.outer((nodes + 1) / 2, foot - head)
        for source in bores:
            for sign, mirror in ((1, [1, 1, 1]), (-1, [1, 1, -1])):
                start, end = source[0] * mirror, source[1] * mirror
                length = np.linalg.norm(end - start)
                along = (points - start) @ (end - start) / length
                across = np.sqrt(np.maximum(((points - start) ** 2).sum(1) - along**2, RADIUS**2))
                u = np.linspace(np.arcsinh(-along / across), np.arcsinh((length - along) / across), 400)
                rise = integrate.simpson(special.erfc(across * np.cosh(u) / np.sqrt(4 * ALPHA * time)), x=u, axis=0)
                total += sign * (rise @ weights) / 2 * np.linalg.norm(foot - head) / (4 * np.pi * K)
    return total / sum(np.linalg.norm(foot - head) for head, foot in bores)


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 0, 60, 0, 0), (4.3, 1.1, 60, 0, 0), (1.7, 5.9, 60, 0, 0), (9.2, 7.3, 60, 0, 0), (-3.1, 3.3, 60, 0, 0)],
        [(0, 0, 40, 0, 0), (5, 0, 90, 0, 0), (0, 6, 65, 0, 0)],
        [(0, 0, 60, 15, 270), (3, 0, 60, 15, 90), (1.5, 3, 60, 20, 30)],
    ],
    ids=["irregular", "unequal", "inclined"],
)
def test_uniform_flux_follows_the_finite_line_source(teplo, rows):
    (teplo.directory / "field.csv").write_text("x,y,length,tilt,azimuth\n" + "\n".join(str(row)[1:-1] for row in rows))
    bores = []
    for x, y, length, tilt, azimuth in rows:
        tilt, azimuth, head = np.radians(tilt), np.radians(azimuth), np.array([x, y, 2.0])
        bores.append(
            (
                head,
                head
                + length * np.array([np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)]),
            )
        )
    case = field(layout={"file": "field.csv"}, buried_depth=2, drive={"wall_power": sum(row[2] for row in rows) * 20})
    expected = [20 * wall_rise(bores, time) for time in TIMES]
    for model in ("spatial", "g-function"):
        rise = teplo.run(case, extra=["--model", model])["field.wall_temperature"][1:]
        print(model, rise / expected - 1)
        assert rise == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("pipe, in_series", [("single-u", 3), ("double-u", 1)])
def test_fluid_in_a_field_follows_line_sources_with_its_connections(teplo, pipe, in_series):
    case = field(
        layout={"rectangle": [3, 2], "spacing": 5},
        length=60,
        buried_depth=2,
        in_series=in_series,
        flow=0.7,
        pipe={**PIPE, "type": pipe},
        grout="cement-grout",
        fluid=FLUID,
        drive={"power": 7000},
    )
    spatial, lines = (
        teplo.run(case, extra=["--model", model])["field.outlet_temperature"][1:] for model in ("spatial", "g-function")
    )
    print(spatial / lines - 1)
    assert spatial == pytest.approx(lines, rel=0.02)


@pytest.mark.parametrize(
    "mesh", ["geometry: plan", "geometry: axisymmetric", "geometry: axisymmetric, r: {to: 20, cells: 200}"]
)
def test_a_borehole_follows_the_cylinder_source_from_the_first_hour(teplo, mesh):
    def exact(time):
        def kernel(s):
            u = np.exp(s)
            return -np.expm1(-u * u * ALPHA * time / RADIUS**2) / (u * u * (special.j1(u) ** 2 + special.y1(u) ** 2))

        return 2 / np.pi**3 / K * integrate.quad(kernel, -15, 12, limit=200)[0]

    times = [3600, 6 * 3600, DAY, 10 * DAY, 365 * DAY]
    case = field(layout={"positions": [[0, 0]]}, length=2000, drive={"wall_power": 40 * 2000})
    run = teplo.run(case, f"mesh={{{mesh}}}", f"output.series={times}", "time.duration=1 yr")
    assert run["field.wall_temperature"][1:] == pytest.approx([40 * exact(time) for time in times], rel=0.02)


def test_a_horizontal_pipe_follows_the_buried_pipe_solution(teplo):
    case = field(
        type="horizontal", layout={"pipes": 1}, length=1, buried_depth=1.5, radius=0.02, drive={"wall_power": 20}
    )
    times = np.array(TIMES)
    expected = (
        20 / (4 * np.pi * K) * (special.exp1(0.02**2 / (4 * ALPHA * times)) - special.exp1(9 / (4 * ALPHA * times)))
    )
    rise = teplo.run(case, "mesh.geometry=section")["field.wall_temperature"][1:]
    print(rise / expected - 1)
    assert rise == pytest.approx(expected, rel=0.02)
    assert rise[-1] == pytest.approx(20 * np.arccosh(1.5 / 0.02) / (2 * np.pi * K), rel=0.02)


def test_the_g_function_is_the_finite_line_source(teplo):
    case = field(layout={"positions": [[0, 0], [6, 0]]}, length=80, buried_depth=3, drive={"wall_power": 1})
    (teplo.directory / "times.txt").write_text("-6\n-3\n0\n2\n")
    values = {}
    for boundary in ("flux", "temperature"):
        teplo("gfunction", teplo.case(case), "-o", boundary, "--times", "times.txt", "--boundary", boundary)
        logarithm, values[boundary], _ = np.loadtxt(
            teplo.directory / boundary / "gfunction.csv", delimiter=",", skiprows=1
        ).T
    bores = [(np.array([x, 0, 3.0]), np.array([x, 0, 83.0])) for x in (0, 6)]
    expected = [2 * np.pi * K * wall_rise(bores, 80**2 / 9 / ALPHA * np.exp(each)) for each in logarithm]
    assert values["flux"] == pytest.approx(expected, rel=0.015)
    assert values["temperature"][0] == pytest.approx(expected[0], rel=0.015)
    assert 0.95 < values["temperature"][-1] / values["flux"][-1] < 1
