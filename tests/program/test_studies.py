"""Lumped models, comparisons, error estimates and reports."""
import json
import math
import os
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import DAY, sets

SMALL = ["mesh.geometry=plan", "ground.layers=[{material: clay}]", "probes=null", "output.fields=none"]


def read(path):
    return json.loads(path.read_text())


@pytest.mark.parametrize("model, kelvin", [("single-node", 0.01), ("monthly", 0.3)])
def test_one_node_warms_exponentially(teplo, model, kelvin):
    run = teplo.run(
        "first-borehole",
        "lumped={stores: {field: {capacity: 5e9, loss_conductance: 400}}}",
        "time.duration=181 d",
        extra=["--model", model],
    )
    assert run["field.mean_temperature"][-1] == pytest.approx(
        11 + 15 * (1 - math.exp(-400 * 181 * DAY / 5e9)), abs=kelvin
    )
    assert "probes" in run.summary["leaves_out"]


def test_one_node_of_water_freezes_by_its_latent_heat(teplo):
    run = teplo.run(
        "paraffin-store",
        "regions.drum.material=water",
        "regions.drum.temperature=0",
        "exchangers.coil.drive={power: -1 kW}",
        "lumped.stores.drum.loss_conductance=0",
        extra=["--model", "single-node"],
    )
    assert run["drum.ice_mass"][-1] == pytest.approx(1000 * 12 * 3600 / 333.5e3, rel=1e-3)


def test_compare_ranks_the_models_and_takes_a_table_of_ones_own(teplo):
    teplo("compare", teplo.case("first-borehole"), *sets(*SMALL), "-o", "all")
    rms = {
        each["label"]: each["series"]["field.outlet_temperature"]["rms"]
        for each in read(teplo.directory / "all/comparison.json")["candidates"]
    }
    assert rms["g-function"] < 0.2 < rms["single-node"]
    series = np.genfromtxt(teplo.directory / "all/spatial/series.csv", delimiter=",", names=True)
    hours = np.arange(240, 4000, 7)
    kelvin = np.interp(3600 * hours, series["time"], series["fieldoutlet_temperature"]) + 273.15 + 0.5
    (teplo.directory / "mine.csv").write_text(
        "TIME;Tout\n" + "".join(f"{h};{t:.4f}\n".replace(".", ",") for h, t in zip(hours, kelvin))
    )
    teplo(
        "compare",
        "all/spatial",
        "-o",
        "mine",
        "--csv",
        "mine.csv",
        "--time-unit",
        "h",
        "--column",
        "field.outlet_temperature=Tout:K",
    )
    error = read(teplo.directory / "mine/comparison.json")["candidates"][0]["series"]["field.outlet_temperature"]
    assert [error["bias"], error["rms"], error["worst"]] == pytest.approx([0.5] * 3, abs=0.01)


def test_under_the_same_load_a_lumped_model_gets_the_same_energy(teplo):
    teplo("compare", teplo.case("dnipro-cottage"), *sets(*SMALL, "boundaries=null", "time.duration=1 yr"), "-o", "out")
    candidates = read(teplo.directory / "out/comparison.json")["candidates"]
    assert len(candidates) == 6
    charged = {
        name: read(teplo.directory / "out" / name / "summary.json")["years"][0]["charged"]
        for name in ("spatial", "single-node", "single-node-load")
    }
    assert charged["single-node-load"] == pytest.approx(charged["spatial"], rel=1e-6)
    assert charged["single-node"] != pytest.approx(charged["spatial"], rel=1e-3)
    teplo("report", "out")
    assert "single-node, same load" in (teplo.directory / "out/report.html").read_text()


@pytest.mark.parametrize("cells, step", [(10, "1 d"), (40, "5 d")])
def test_the_estimate_of_converge_is_within_twice_the_true_error(teplo, cells, step):
    case = f"""
time: {{duration: 30 d, step: {step}, ground_step: {step}}}
materials: {{rock: {{conductivity: 2, heat_capacity: 2.0e6}}}}
mesh: {{geometry: section, x: [0, 1], depth: {{to: 10, cells: {cells}}}}}
ground: {{layers: [{{material: rock}}], temperature: 10}}
boundaries: {{all: adiabatic, top: {{temperature: 30}}}}
probes: {{p: {{x: 0.5, depth: 2}}}}
output: {{series: 30 d}}"""
    teplo("converge", teplo.case(case), "-o", "out")
    true = teplo.run(case)["probe.p"][-1] - 10 - 20 * math.erfc(2 / math.sqrt(4e-6 * 30 * DAY))
    estimate = read(teplo.directory / "out/convergence.json")["quantities"]["final probe.p"]["error"]
    print(estimate, true)
    assert 0.5 < estimate / true < 2


def test_a_fit_does_better_on_a_year_that_it_has_not_seen(teplo):
    spatial = teplo.run("dnipro-cottage", *SMALL, "boundaries=null", "time.duration=3 yr")
    teplo("fit", spatial.directory)
    errors = []
    for name in ("case.yaml", "fitted.yaml"):
        load = f"{{file: {spatial.directory / 'series.csv'}, column: field.power, time: time}}"
        run = teplo.run(
            spatial.directory / name,
            "plant=null",
            f"exchangers.field.drive={{power: {load}}}",
            extra=["--model", "single-node"],
        )
        unseen = (spatial["time"] > 730 * 86400) & (spatial["field.power"] != 0)
        errors.append(
            np.sqrt(np.mean((run["field.outlet_temperature"] - spatial["field.outlet_temperature"])[unseen] ** 2))
        )
    assert errors[1] < 0.8 * errors[0]


def test_names_stay_text_in_every_file(teplo):
    name = "Змійовик <b>\"1\", $x_$ & '2'"
    text = teplo.case("paraffin-store").read_text().replace("  coil:", f"  {json.dumps(name, ensure_ascii=False)}:")
    run = teplo.run(text, "time.duration=2 h", to="a <b> 'c'")
    assert f"{name}.power" in run.series
    ElementTree.parse(run.directory / "fields.xdmf")
    teplo("report", run.directory)
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    page = (run.directory / "report.html").read_text()
    parser.feed(page)
    assert "Змійовик &lt;b&gt;" in page and "b" not in [tag for tag, _ in tags]
    assert {attributes["src"][:5] for tag, attributes in tags if tag == "img"} == {"data:"}
    assert (run.directory / "figures/field.pdf").exists()
    assert "python3-matplotlib" in teplo("report", run.directory, status=1, env=os.environ | {"TEPLO_PYTHON": "false"})


def test_size_ranks_materials_by_the_papers_formulas(teplo):
    def volumes(low, high):
        rows = [line.split() for line in teplo("size", "--energy", "1GJ", "--from", low, "--to", high).splitlines()]
        return {row[0]: float(row[1]) for row in rows[3 : rows.index([], 3)]}

    warm = volumes(20, 60)
    assert list(warm.values()) == sorted(warm.values()) and "ice" not in warm
    assert warm["water"] == pytest.approx(1e9 / (4.19e6 * 40), rel=1e-4)
    assert warm["myristic-acid"] == pytest.approx(1e9 / (962.2 * (2200 * 40 + 203.6e3)), rel=1e-4)
    assert volumes(-1, 1)["water"] == pytest.approx(1e9 / (333.5e6 + 4.19e6 + 2e6), rel=1e-4)
    assert next(iter(volumes(850, 870).items())) == ("calcium-carbonate", pytest.approx(1 / 4.874, rel=1e-3))
    assert "--energy" in teplo("size", "--energy", "3 kW", "--from", 1, "--to", 2, status=2)
