"""Ordinary cases that mix every feature, each made from a seed."""
import math
import random
from dataclasses import dataclass, field
from typing import Any

Tree = dict[str, Any]
HOUR, DAY = 3600, 86400
ROWS = 12
AXES = {"3d": ["x", "y", "depth"], "axisymmetric": ["r", "depth"], "section": ["x", "depth"], "plan": ["x", "y"]}
DRY = ["clay", "sand", "dry-sand", "limestone", "granite", "sandstone"]
WET = ["moist-sand", "saturated-sand", "saturated-clay"]
TUBE = {"outer_radius": 0.016, "wall": 0.0029, "conductivity": 0.4}
BRINE = {"name": "ethylene-glycol", "fraction": 0.33}
CLIMATE = {
    "air_temperature": [-4, -3, 1, 9, 16, 19, 21, 20, 15, 8, 2, -2],
    "irradiation": [50, 83, 124, 169, 231, 232, 238, 212, 153, 95, 50, 40],
}


@dataclass
class Sample:
    """A case with its tables, and what the generator knows of it without running it."""

    case: Tree
    tables: dict[str, list[float]] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)
    temperatures: list[float] = field(default_factory=list)  # initial, boundary and inlet ones
    bounded: bool = True  # by those, as it is with no given power, flux, plant or weather


class Generator:
    def __init__(self, seed: int) -> None:
        self.draw = draw = random.Random(seed)
        self.geometry = draw.choices(list(AXES), [1.5, 4, 3, 3])[0]
        stores = {
            "3d": ["boreholes", "boreholes", "horizontal", "tank", "wells"],
            "axisymmetric": ["tank", "tank", "tank", "boreholes", "wells"],
            "section": ["tank", "horizontal"],
            "plan": ["boreholes", "boreholes", "boreholes", "wells", "tank"],
        }
        self.store = draw.choice(stores[self.geometry])
        self.step = draw.choice([6 * HOUR, DAY] if self.store == "wells" else [600, HOUR, HOUR, 6 * HOUR, DAY])
        brief = self.geometry == "3d" or self.store == "wells"
        self.duration = ROWS * self.step * draw.choice([1, 2] if brief else [1, 2, 6])
        self.icy = self.store != "wells" and draw.random() < 0.35
        self.sample = Sample({"version": 1}, features={self.geometry, self.store} | ({"ice"} if self.icy else set()))
        self.case = self.sample.case

    def between(self, low: float, high: float) -> float:
        return round(self.draw.uniform(low, high), 3)

    def scattered(self, low: float, high: float) -> float:
        """Even in the logarithm."""
        return float(f"{math.exp(self.draw.uniform(math.log(low), math.log(high))):.3g}")

    def chance(self, share: float, feature: str) -> bool:
        if self.draw.random() >= share:
            return False
        self.sample.features.add(feature)
        return True

    def temperature(self, low: float, high: float) -> float:
        self.sample.temperatures.append(self.between(low, high))
        return self.sample.temperatures[-1]

    def series(self, values: list[float]) -> Any:
        """The first value, or a table of them all with rows shorter or longer than the step."""
        if not self.chance(0.55, "series"):
            return values[0]
        name = f"table-{len(self.sample.tables)}.csv"
        self.sample.tables[name] = values
        row = self.draw.choice([self.step / 3, self.step, 2.5 * self.step, self.duration / 4])
        return {"file": name, "step": row, "repeat": True}

    def add_time(self) -> None:
        time: Tree = {"duration": self.duration, "step": self.step}
        if self.chance(0.15, "automatic step"):
            time["step"] = "auto"
        if self.chance(0.2, "fixed ground step"):
            time["ground_step"] = self.step * self.draw.choice([1, 4])
        self.case.update(time=time, mesh={"geometry": self.geometry})

    def add_grain(self, layer: Tree) -> None:
        """Drawn apart from the rest, which then is the same with or without it."""
        draw = random.Random(str(layer))
        flows = "hydraulic_conductivity" in layer or "darcy_velocity" in layer
        if flows and draw.random() < 0.5:
            along = layer.setdefault("dispersivity", draw.uniform(0.1, 1))
            layer["transverse_dispersivity"] = along / 10
        if self.geometry == "plan":
            return
        if draw.random() < 0.2:
            layer["vertical_conductivity"] = draw.uniform(0.5, 2)
        if flows and draw.random() < 0.5:
            layer["vertical_hydraulic_conductivity"] = layer.setdefault("hydraulic_conductivity", 1e-4) / 5
            self.case["ground"]["buoyancy"] = True

    def add_ground(self) -> None:
        layers: list[Tree] = [{"material": self.draw.choice(WET if self.icy else DRY + WET)}]
        flowing = layers[0]
        if self.geometry != "plan" and self.store != "wells":
            if self.chance(0.25, "insulating layer"):
                layers.insert(0, {"material": "xps", "thickness": self.between(0.1, 0.3)})
            if self.chance(0.5, "layers"):
                layers.insert(0, {"material": self.draw.choice(DRY), "thickness": self.between(0.3, 0.7)})
        if self.store == "wells":
            flowing.update(hydraulic_conductivity=self.scattered(1e-5, 3e-4), dispersivity=self.between(0, 1))
            if self.geometry != "plan":
                flowing["thickness"] = 15
                layers = [{"material": "clay", "thickness": 10}, flowing, {"material": "clay"}]
        if self.geometry != "axisymmetric" and self.chance(0.3, "groundwater"):
            speed = self.scattered(2e-8, 1e-6)
            angle = 0 if self.geometry == "section" else self.between(0, 2 * math.pi)
            flowing["darcy_velocity"] = [speed * math.cos(angle), speed * math.sin(angle)]
        self.case["ground"] = {"layers": layers, "temperature": self.temperature(2, 6 if self.icy else 14)}
        self.add_grain(flowing)
        if self.geometry == "plan":
            return
        top = self.draw.choice(["undisturbed", "undisturbed", "adiabatic", "air", "weather"])
        if top == "air":
            air = self.series([self.temperature(-8 if self.icy else 1, 25) for _ in range(3)])
            self.case["boundaries"] = {"top": {"convection": 15, "temperature": air}}
        else:
            self.case["boundaries"] = {"top": top}
        if top == "weather":
            self.add_weather()

    def add_weather(self) -> None:
        self.sample.features.add("weather")
        self.sample.bounded = False
        self.case["weather"] = {"latitude": 48.5, "monthly": CLIMATE}
        self.case["time"].setdefault("start", f"2025-{self.draw.randint(1, 12):02}-01")

    def drive(self, exchanger: Tree, watts: float) -> None:
        """`watts` is about what the exchanger can carry."""
        if "pipe" in exchanger or "plate" in exchanger:
            exchanger["fluid"] = BRINE
        exchanger["flow"] = flow = self.scattered(watts / 8 / 3800, watts / 2 / 3800)
        kind = self.draw.choice(["inlet", "inlet", "power", "plant"])
        self.sample.features.add(kind)
        self.sample.bounded &= kind == "inlet"
        self.case.setdefault("exchangers", {})["loop"] = exchanger
        if kind == "inlet":
            low, high = (-10.0, 3.0) if self.icy else (4, 25) if self.store == "wells" else (2, 70)
            exchanger["drive"] = {"inlet_temperature": self.series([self.temperature(low, high) for _ in range(4)])}
            exchanger["flow"] = self.series([flow, flow, self.draw.choice([0, -flow, flow / 3])])
        elif kind == "power":
            low, high = (-1.0, 0.2) if self.icy else (-0.3, 1.0)
            exchanger["drive"] = {"power": self.series([watts * self.between(low, high) for _ in range(5)])}
        else:
            self.add_plant(watts)

    def add_plant(self, watts: float) -> None:
        plant: Tree = {
            "building": {"heating": self.series([watts * self.between(0.1, 0.7) for _ in range(5)])},
            "heat_pump": {"carnot_fraction": 0.45, "heat_output": watts, "lowest_source": -10},
        }
        if self.store != "wells" and self.duration <= 50 * DAY and self.chance(0.5, "collector"):
            self.add_weather()
            plant["collector"] = {"area": watts / 400, "tilt": 40, "eta0": 0.75, "a1": 4, "highest_temperature": 60}
        self.case["plant"] = plant

    def move_indoors(self) -> None:
        self.sample.features -= {"groundwater", "layers", "insulating layer"}
        del self.case["ground"]
        self.case.pop("boundaries", None)
        air = self.series([self.temperature(10, 25) for _ in range(2)])
        self.case["room"] = {"temperature": air, "convection": self.between(5, 20)}

    def add_tank(self) -> Tree:
        size, height, top = self.between(0.8, 4), self.between(1.5, 5), self.between(1.5, 2.5)
        tank: Tree = {"material": self.draw.choice(["water"] * 4 + ["saturated-gravel", "concrete"])}
        if self.geometry == "section" or (self.geometry != "axisymmetric" and self.draw.random() < 0.5):
            tank["box"] = {axis: [-size, size] for axis in AXES[self.geometry] if axis != "depth"}
        else:
            tank["cylinder"] = {"radius": size}
        if self.geometry != "plan":
            tank.get("box", tank.get("cylinder"))["depth"] = [top, top + height]
            if tank["material"] == "water" and self.chance(0.75, "open liquid"):
                tank["convection"] = "natural"
        tank["temperature"] = self.temperature(0.5, 6) if self.icy else self.temperature(25, 90)
        tank["wall"] = {"material": self.draw.choice(["concrete", "steel"]), "thickness": self.scattered(0.01, 0.2)}
        if self.chance(0.3 if self.icy else 0.7, "insulation"):
            tank["insulation"] = {"material": "xps", "thickness": self.between(0.05, 0.3)}
            if self.geometry != "plan" and self.chance(0.3, "bare lid"):
                tank["insulation"]["faces"] = ["wall", "floor"]
        self.case["regions"] = {"tank": tank}
        if "weather" not in self.case and self.chance(0.25, "room"):
            self.move_indoors()
        if not self.icy and self.geometry != "3d" and self.chance(0.25, "left alone for years"):
            self.duration = self.draw.randint(1, 3) * 365 * DAY
            self.case["time"] = {"duration": self.duration, "step": self.draw.choice(["auto", self.duration / 120])}
            # Rows that were drawn for a short run would repeat a hundred thousand times.
            for holder in (self.case.get("room", {}), self.case.get("boundaries", {}).get("top")):
                if isinstance(holder, dict) and isinstance(holder.get("temperature"), dict):
                    holder["temperature"]["step"] = self.duration / 7
        elif self.icy or self.chance(0.7, "coil"):
            self.case["time"]["duration"] = self.duration = ROWS * self.step
            self.sample.features.add("coil")
            volume = {"section": 2 * size * height, "plan": 3 * size**2}.get(self.geometry, 3 * size**2 * height)
            length = volume * self.between(3, 20)
            coil = {"type": "coil", "region": "tank", "circuits": 4, "length": length / 4, "pipe": TUBE}
            if "open liquid" in self.sample.features:
                coil = self.vary_open_tank(tank, coil, size, (top, top + height))
            # A tank must not boil, nor run out of ice, under a given power.
            self.drive(coil, min(20 * length, volume * (1.5e8 if self.icy else 3e7) / self.duration))
        return {"x": size / 2, "r": size / 2, "y": 0, "depth": top + 0.3 * height}

    def vary_open_tank(self, tank: Tree, coil: Tree, size: float, depths: tuple[float, float]) -> Tree:
        """Returns the exchanger, which may be of another type."""
        top, height = depths[0], depths[1] - depths[0]
        if self.chance(0.25, "slope"):
            tank.get("box", tank.get("cylinder"))["slope"] = round(self.between(0.1, 0.4) * size / height, 3)
        if self.icy and self.chance(0.4, "ice at the start"):
            tank["ice_fraction"] = self.between(0.05, 0.5)
            self.sample.temperatures.append(0)
        if not self.icy and self.chance(0.4, "ports"):
            ports = {"type": "ports", "region": "tank", "inflow": self.draw.choice(["level", "mixed"])}
            inlet, outlet = top + self.between(0, 0.2) * height, top + self.between(0.7, 1) * height
            return {**ports, "inlet_depth": inlet, "outlet_depth": outlet}
        if self.chance(0.25, "plates"):
            plate = {"width": 0.5, "length": coil["length"] / 10, "gap": 0.004, "wall": 0.0006, "conductivity": 15}
            coil = {"type": "plates", "region": "tank", "count": 4, "plate": plate}
        elif self.chance(0.25, "helix"):
            coil.update(helix=0.1, length=min(coil["length"], 4 * height))
        if self.chance(0.3, "part of the depth"):
            coil["depth"] = [top + self.between(0, 0.3) * height, top + self.between(0.7, 1) * height]
        if self.chance(0.4, "direction"):
            coil["direction"] = self.draw.choice(["up", "down"])
        return coil

    def add_boreholes(self) -> Tree:
        shape = [1, 1] if self.geometry == "axisymmetric" else self.draw.choice([[1, 1], [2, 1], [2, 2], [3, 2]])
        length, spacing, count = self.between(8, 120), self.between(2, 7), shape[0] * shape[1]
        bores: Tree = {"type": "boreholes", "layout": {"rectangle": shape, "spacing": spacing}, "length": length}
        bores.update(radius=0.075, grout="enhanced-grout", buried_depth=self.draw.choice([0, 1.5]))
        bores["pipe"] = {**TUBE, "type": self.draw.choice(["single-u", "double-u"]), "shank_spacing": 0.08}
        if self.chance(0.15, "coaxial"):
            inner = {"outer_radius": 0.02, "wall": 0.003, "conductivity": 0.3}
            bores["pipe"] = {**TUBE, "type": "coaxial", "outer_radius": 0.045, "inner": inner}
        elif self.chance(0.15, "pile"):
            bores.update(radius=0.3, grout="concrete")
            bores["pipe"]["shank_spacing"] = self.between(0.1, 0.5)
        if count % 2 == 0 and self.chance(0.3, "strings"):
            bores["in_series"] = 2
        if self.geometry == "3d" and self.chance(0.2, "tilt"):
            # One row, leaning away from its own line, so that no two meet.
            count, bores["layout"]["rectangle"] = shape[0], [shape[0], 1]
            bores.update(tilt=self.between(5, 90), azimuth=self.between(-45, 45), length=min(length, 15))
            bores.update(buried_depth=1.5, in_series=1)
        self.drive(bores, 35 * bores["length"] * count)
        return {"x": spacing * (shape[0] - 1) / 2 + 1, "r": 1, "y": 0.3, "depth": 5}

    def add_horizontal(self) -> Tree:
        count, length = self.draw.randint(1, 4), 1 if self.geometry == "section" else self.between(5, 30)
        depth, spacing = self.between(1.2, 2), self.between(0.5, 1.2)
        pipes = {"type": "horizontal", "layout": {"pipes": count, "spacing": spacing}, "pipe": TUBE}
        self.drive({**pipes, "length": length, "buried_depth": depth}, 15 * length * count)
        return {"x": 0.1, "y": 0, "depth": depth + 0.6}

    def add_wells(self) -> Tree:
        wells: Tree = {"type": "aquifer", "warm": [0, 0], "screen": [10, 25]}
        if self.geometry != "axisymmetric":
            wells["cold"] = [self.between(15, 30), 0]
            # Explicit advection makes the automatic mesh slow, so these cases bring their own.
            self.case["mesh"].update(x={"from": -48, "to": 48, "cells": 48}, y={"from": -25, "to": 25, "cells": 25})
        self.drive(wells, self.scattered(2e4, 5e4))
        return {"x": 3, "r": 3, "y": 0, "depth": 17}


def sample(seed: int) -> Sample:
    generator = Generator(seed)
    generator.add_time()
    generator.add_ground()
    probe = getattr(generator, f"add_{generator.store}")()
    generator.case["probes"] = {"near": {axis: probe[axis] for axis in AXES[generator.geometry]}}
    generator.case["output"] = {"series": generator.duration / ROWS, "fields": generator.duration / 2}
    return generator.sample
