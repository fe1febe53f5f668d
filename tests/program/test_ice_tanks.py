"""Open liquid that freezes and melts, held to closed forms, resolved grids and invariances."""
import shutil

import numpy as np
import pytest
import yaml
from conftest import DAY, ROOT, SMOOTH, Result, assert_same
from scipy.optimize import brentq
from scipy.special import erf

LATENT, ICE, WATER = 333.5e6, (2.2, 2.0e6), (0.6, 4.19e6)
# A torrent behind a thin copper wall, so that the surface has the inlet's temperature.
TORRENT = {"density": 1000, "specific_heat": 4000, "conductivity": 500, "viscosity": 0.001}
BRINE = {"name": "ethylene-glycol", "fraction": 0.33}
TUBE = {"outer_radius": 0.0125, "wall": 0.0023, "conductivity": 0.4}

SEALED = """
version: 1
time: {duration: 24 h}
mesh: {geometry: axisymmetric, r: {to: 0.5, cells: 2}, depth: {to: 1, cells: 2}}
materials:
  syrup: {conductivity: 0.6, density: 1000, specific_heat: 4190, viscosity: 1e6, expansion: 1e-7,
          freezing: {temperature: 0, latent_heat: 333.5e6, conductivity: 2.2, heat_capacity: 2.0e6}}
ground: {layers: [{material: sand}], temperature: 0}
boundaries: {all: adiabatic}
regions: {tank: {cylinder: {radius: 0.5, depth: [0, 1]}, material: water, convection: natural}}
output: {series: 1 h, fields: none}
"""


def sealed(**exchangers):
    case = yaml.safe_load(SEALED)
    if exchangers:
        case["exchangers"] = {name: {"region": "tank", **each} for name, each in exchangers.items()}
    return case


def coil(inlet, **keys):
    keys = {"circuits": 2, "length": 20, "pipe": TUBE, "fluid": BRINE, "flow": 0.3, **keys}
    return {"type": "coil", "drive": {"inlet_temperature": inlet}, **keys}


def neumann(phase, kelvin, seconds):
    """How far a front has got from a wall, into a material at its melting point."""
    conductivity, capacity = phase
    stefan = capacity * kelvin / LATENT
    root = brentq(lambda x: x * np.exp(x * x) * erf(x) - stefan / np.sqrt(np.pi), 1e-6, 2)
    return 2 * root * np.sqrt(conductivity / capacity * seconds)


@pytest.mark.parametrize("step", ["auto", "1 h"])
@pytest.mark.parametrize("inlet, phase", [(-15, ICE), (20, WATER)])
def test_a_plate_follows_neumanns_solution(teplo, inlet, phase, step):
    plate = {"width": 0.5, "length": 1, "gap": 0.004, "wall": 0.0005, "conductivity": 400, "heat_capacity": 0}
    plates = {"type": "plates", "count": 1, "plate": plate, "fluid": TORRENT, "flow": 100}
    case = sealed(plates={**plates, "drive": {"inlet_temperature": inlet}})
    case["regions"]["tank"].update(material="syrup", ice_fraction=int(inlet > 0))
    run = teplo.run(case, f"time.step={step}")
    moved = np.abs(run["frozen_volume"] - run["frozen_volume"][0])
    assert moved[2:] == pytest.approx(neumann(phase, abs(inlet), run["time"][2:]), rel=0.02)


@pytest.mark.parametrize("side", ["top", "bottom", "x_min"])
def test_ice_on_a_wall_lid_or_floor_follows_neumanns_solution(teplo, side):
    run = teplo.run(
        sealed(),
        "mesh={geometry: section, x: {from: 0, to: 1, cells: 2}, depth: {to: 1, cells: 2}}",
        "regions.tank={box: {x: [0, 1], depth: [0, 1]}, material: water, convection: natural}",
        f"boundaries.{side}={{temperature: -10}}",
        "time.duration=20 d",
        "output.series=2 d",
    )
    assert run["frozen_volume"][1:] == pytest.approx(neumann(ICE, 10, run["time"][1:]), rel=0.02)


def test_melting_refreezing_and_melting_again_around_a_tube_follow_a_resolved_grid(teplo):
    (teplo.directory / "brine.csv").write_text("value\n12\n12\n-6\n12\n12\n-6\n")
    brine = {"file": "brine.csv", "step": "4 h"}
    pipe = {"outer_radius": 0.01, "wall": 0.001, "conductivity": 0.4, "heat_capacity": 0}
    thin = {**TORRENT, "density": 1}
    case = sealed(coil=coil(brine, circuits=10, length=2.5, pipe=pipe, resistance=0.05, fluid=thin, flow=200))
    tank = teplo.run(case, "regions.tank.material=syrup", "regions.tank.temperature=-0.01")
    case = sealed()
    del case["regions"]
    case["mesh"] = {"geometry": "axisymmetric", "r": {"from": 0.01, "to": 0.1, "cells": 200}, "depth": [0, 25]}
    case["ground"] = {"layers": [{"material": "syrup"}], "temperature": -0.01}
    case["boundaries"]["r_min"] = {"temperature": brine, "convection": 1 / (0.05 * 2 * np.pi * 0.01)}
    grid = teplo.run(case, "time.ground_step=1 min")
    melt, resolved = (run["frozen_volume"][0] - run["frozen_volume"] for run in (tank, grid))
    assert resolved[12] < 0.7 * resolved[8] < resolved[20]
    assert np.abs(melt - resolved).max() < 0.03 * resolved[8]


def test_melt_stays_enclosed_until_the_ice_around_it_is_gone(teplo):
    run = teplo.run(sealed(coil=coil(10)), "regions.tank.ice_fraction=0.4", "time.duration=5 d")
    iced = run["tank.ice_fraction"] > 0.02
    assert run["tank.ice_fraction"][0] == pytest.approx(0.4) and 5 < iced.sum() < 100
    assert np.abs(run["tank.mean_temperature"][iced]).max() < 0.01
    assert run["tank.mean_temperature"][-1] == pytest.approx(10, abs=0.05)
    volume = np.pi * (0.25 - 40 * 0.0125**2)
    assert run["coil.energy"][-1] == pytest.approx(volume * (0.4 * LATENT + 10 * WATER[1]), rel=0.01)


def test_the_steady_flow_between_two_coils_hangs_on_neither_output_nor_step_nor_layers(teplo):
    case = sealed(cold=coil(-8, from_wall=[0.15, 0.5]), warm=coil(4, from_wall=[0, 0.15]))
    flows = []
    for setting in ("output.series=1 d", "output.series=5 d", "time.step=20 min", "time.step=auto", "mesh.refine=2"):
        run = teplo.run(case, "time={duration: 30 d, step: 1 h}", "output.series=10 h", setting)
        assert run["warm.power"][-1] == pytest.approx(-run["cold.power"][-1], rel=0.005)
        flows.append(run["warm.power"][-1])
    assert flows == pytest.approx([flows[0]] * 5, rel=0.005) and flows[0] > 100


def test_tubes_close_together_pass_less_than_lone_ones(teplo):
    pipe = {"outer_radius": 0.01, "wall": 0.001, "conductivity": 400}
    films = []
    for pitch in ([0.14, 0.14], [0.022, 0.14]):
        case = sealed(coil=coil(21, pipe=pipe, fluid=TORRENT, flow=50, pitch=pitch, length=1))
        run = teplo.run(case, "regions.tank.temperature=20", "time.duration=120", "output.series=60")
        films.append(run["coil.power"][-1] / (2 * np.pi * 0.02) / (21 - run["tank.mean_temperature"][-1]))
    # Churchill and Chu's level cylinder, for water at 20.5 °C and 1 K.
    rayleigh, prandtl = 9.81 * 2.12e-4 * 0.02**3 / (0.99e-6 * 1.432e-7), 6.9
    lone = (0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2 * 0.6 / 0.02
    assert films[0] == pytest.approx(lone, rel=0.03)
    assert 0.3 * lone < films[1] < 0.7 * lone


def test_a_coil_heats_what_lies_above_it_and_its_direction_sets_the_layering(teplo):
    settings = "regions.tank.temperature=15", "regions.tank.per_layer=true", "time.duration=2 h"
    upper = teplo.run(sealed(coil=coil(60, depth=[0.3, 0.5])), *settings)
    assert upper["tank.1.temperature"][-1] == pytest.approx(upper["tank.10.temperature"][-1], abs=0.1)
    assert upper["tank.1.temperature"][-1] > 45 and upper["tank.15.temperature"][-1] < 15.2
    helices = (coil(60, helix=0.05, direction=way, flow=0.05) for way in ("down", "up"))
    down, up = (teplo.run(sealed(coil=helix), *settings) for helix in helices)
    assert down["tank.1.temperature"][-1] > down["tank.20.temperature"][-1] + 4
    assert up["tank.1.temperature"][-1] == pytest.approx(up["tank.20.temperature"][-1], abs=0.1)
    assert down["coil.energy"][-1] > up["coil.energy"][-1]
    assert_same(up, teplo.run(sealed(coil=coil(60, helix=0.05, flow=-0.05)), *settings), 1e-3, after=1)


def test_a_probe_reads_the_ice_that_it_lies_in_and_the_field_holds_all_the_ice(teplo):
    case = sealed(coil=coil(-10, from_wall=[0.25, 0.5]))
    probes = "probes={ice: {r: 0.1, depth: 0.5}, water: {r: 0.48, depth: 0.5}}"
    run = teplo.run(case, probes, "mesh.r.cells=10", "output.fields=24 h")
    assert run["coil.wall_temperature"][-1] < run["probe.ice"][-1] < -4 and abs(run["probe.water"][-1]) < 0.01
    frozen = run.frame("frozen_fraction")[0].ravel()
    assert frozen[0] == 1 and frozen[-1] < 0.3
    assert np.average(frozen, weights=np.arange(10) + 0.5) == pytest.approx(run["tank.ice_fraction"][-1], rel=1e-4)


def test_odesa_hangs_on_neither_output_nor_geometry(teplo):
    def year(name, *settings):
        settings = "time.duration=150 d", "plant.building.heating.peak=3570", "output.fields=none", *SMOOTH, *settings
        summary = teplo.run(name, *settings).summary["years"][0]
        return [summary["stores"]["tank"][key] for key in ("lost", "highest_ice_fraction")] + [summary["drawn"]]

    base = year("odesa-ice-store")
    assert 0.3 < base[1] < 0.95
    assert year("odesa-ice-store", "output.series=5 d") == pytest.approx(base, rel=0.005)
    assert year("odesa-ice-store-3d") == pytest.approx(base, rel=0.02)


def test_a_frozen_tank_resumes_exactly_and_on_other_ranks(teplo):
    settings = "time.start=2026-01-01", "regions.tank.ice_fraction=0.5", "output.fields=5 d", "regions.tank.layers=6"
    settings += SMOOTH
    whole = teplo.run("odesa-ice-store", *settings, "time.duration=20 d", "checkpoint.every=10 d")
    teplo.run("odesa-ice-store", *settings, "time.duration=10 d", to="parts")
    parts = teplo.run("odesa-ice-store", *settings, "time.duration=20 d", to="parts", extra=["--resume"], ranks=2)
    assert whole["tank.ice_fraction"].max() > 0.9 and whole["time"][-1] == 20 * DAY
    assert_same(whole, parts, 0.05)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_tank_that_was_saved_as_cells_keeps_its_ice_and_heat(teplo, ranks):
    shutil.copytree(ROOT / "tests/version-3", teplo.directory / "old")
    old, case = Result(teplo.directory / "old/result"), teplo.directory / "old/case.yaml"
    rest = teplo.run(case, f"start_from={old.directory}", "exchangers.coil.drive.power=0", "time.duration=6 h")
    assert rest["tank.ice_fraction"][0] == pytest.approx(old["tank.ice_fraction"][-1], rel=1e-6)
    whole = teplo.run(case, "time.duration=4 d")
    resumed = teplo.run(case, "time.duration=4 d", to="old/result", extra=["--resume"], ranks=ranks)
    assert all(np.array_equal(resumed[name][:9], old[name]) for name in old.series)
    assert resumed["tank.ice_fraction"][8:] == pytest.approx(whole["tank.ice_fraction"][8:], abs=0.01)
    assert resumed["tank.loss"][9:] == pytest.approx(whole["tank.loss"][9:], rel=0.1)
    assert_same(whole, resumed, 0.15, after=9)


def test_two_bodies_of_liquid_that_touch_are_warned_of_and_come_to_one_temperature(teplo):
    case = sealed()
    case["regions"]["core"] = {**case["regions"]["tank"], "cylinder": {"radius": 0.25, "depth": [0, 1]}}
    run = teplo.run(case, "regions.core.temperature=50", "regions.tank.temperature=10", "time.duration=10 d")
    assert [run[f"{name}.mean_temperature"][-1] for name in case["regions"]] == pytest.approx([20, 20], abs=0.01)
    assert any("do not mix" in warning for warning in run.summary["warnings"])


def test_warm_liquid_melts_what_lies_above_it_alike_in_any_layers(teplo):
    settings = "exchangers.coil.depth=[0.5, 1]", "time.duration=5 h", "output.fields=none"
    runs = [teplo.run("paraffin-store", *settings, f"regions.drum.layers={count}") for count in (20, 40, 80)]
    assert [run["coil.energy"][-1] for run in runs] == pytest.approx([runs[-1]["coil.energy"][-1]] * 3, rel=0.02)
    assert all(np.all(np.diff(run["drum.ice_fraction"][::12]) < -0.03) and not run.summary["warnings"] for run in runs)


def test_water_under_floating_ice_melts_it_through_mcadamss_film(teplo):
    ports = {"type": "ports", "inlet_depth": 0.8, "outlet_depth": 1, "flow": 3, "drive": {"inlet_temperature": 10}}
    run = teplo.run(sealed(loop=ports), "regions.tank.ice_fraction=0.6", "time.duration=6 h")
    # Water of 4 °C is 0.27 kg/m³ denser than that of 10 °C.
    film = 0.15 * 0.6 * np.cbrt(9.81 * 0.27 / (1.52e-3 * 1.432e-7))
    assert run["loop.power"][2:].mean() == pytest.approx(film * 10 * np.pi / 4, rel=0.2)


def test_a_frozen_steel_tank_thaws_alike_on_a_finer_mesh(teplo):
    case = sealed()
    del case["ground"], case["boundaries"]
    case.update(room={"temperature": 20}, mesh={"geometry": "axisymmetric"})
    case["regions"]["tank"].update(temperature=-5, wall={"material": "steel", "thickness": 0.003})
    coarse, fine = (teplo.run(case, f"mesh.refine={refine}") for refine in (1, 3))
    assert fine["tank.ice_fraction"] == pytest.approx(coarse["tank.ice_fraction"], abs=0.005)
    assert fine.summary["ground_steps"] < 300 and not fine.summary["warnings"]


@pytest.mark.parametrize("model", ["spatial", "stratified", "single-node"])
def test_ice_in_warm_water_at_the_start_has_the_heat_of_both(teplo, model):
    settings = "regions.tank.ice_fraction=0.3", "regions.tank.temperature=10"
    settings += ("lumped.stores.tank.loss_conductance=1e-9",)
    run = teplo.run(sealed(coil=coil(10)), *settings, "time.duration=10 d", extra=["--model", model])
    volume = np.pi * (0.25 - 40 * 0.0125**2)
    assert run["coil.energy"][-1] == pytest.approx(0.3 * volume * (LATENT + 10 * WATER[1]), rel=0.01)


FREEZING_SHUT = """
time: {duration: 90 d}
mesh: {geometry: axisymmetric, refine: 2}
weather:
  latitude: 48
  monthly:
    air_temperature: [-5, -4, 1, 9, 15, 19, 21, 20, 14, 8, 2, -3]
    irradiation: [40, 70, 120, 170, 230, 240, 240, 210, 150, 90, 45, 30]
boundaries: {top: weather}
ground: {layers: [{material: moist-sand, thickness: 1}, {material: saturated-gravel, thickness: 8}, {material: clay}]}
regions:
  tank:
    cylinder: {radius: 1.3, depth: [1.2, 3.2]}
    material: water
    convection: natural
    wall: {material: concrete, thickness: 0.12}
exchangers:
  loop: {type: coil, region: tank, length: 100, circuits: 3, flow: 1, drive: {power: -900},
         pipe: {outer_radius: 0.016, wall: 0.003, conductivity: 0.4}, fluid: {name: ethylene-glycol, fraction: 0.3}}
output: {series: 1 d}
"""


def test_the_last_liquid_of_a_layer_does_not_freeze_twice(teplo):
    """Once in the slush and once at the ice's edge, which would leave the slush far colder than anything."""
    run = teplo.run(FREEZING_SHUT)
    assert run["tank.ice_fraction"][-1] > 0.6
    assert run.summary["checks"]["bounds"] < 0.01
