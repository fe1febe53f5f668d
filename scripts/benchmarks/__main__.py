"""Time teplo, whole process. Every figure is a ratio of runs made side by side, and a median over the rounds."""
import argparse
import os
import statistics
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

import problems
from aquifers import compare_with_modflow
from timing import Outcome, run_teplo, timed

OTHER_SOLVERS = {"cg": "-ksp_type cg", "icc": "-pc_type icc", "hypre": "-pc_type hypre"}


class Bench:
    def __init__(self, scratch: Path, rounds: int) -> None:
        self.scratch, self.rounds = scratch, rounds
        self.block = scratch / "block.yaml"
        self.block.write_text(problems.block())
        self.school = problems.write_school(scratch)

    def run(self, case: Path, settings: list[str] | None = None, ranks: int = 1, petsc: str = "") -> Outcome:
        return run_teplo(case, self.scratch, settings or [], ranks, petsc.split())

    def job(
        self, case: Path, settings: list[str] | None = None, ranks: int = 1, petsc: str = ""
    ) -> Callable[[], float]:
        return lambda: self.run(case, settings, ranks, petsc).seconds

    def ratios(self, jobs: dict[str, Callable[[], float]], rows: list[tuple[str, str, str]]) -> None:
        """Runs all jobs in each round, and prints each row's first job over its second, with its target."""
        rounds = [{name: job() for name, job in jobs.items()} for _ in range(self.rounds)]
        for first, second, target in rows:
            seconds = [statistics.median(times[name] for times in rounds) for name in (first, second)]
            ratio = statistics.median(times[first] / times[second] for times in rounds)
            print(f"{first + ' / ' + second:<48}{seconds[0]:7.1f} s /{seconds[1]:6.1f} s = {ratio:6.2f}   {target}")

    def against(self, program: str) -> None:
        def other(case: Path) -> Callable[[], float]:
            return lambda: run_teplo(case, self.scratch, program=program).seconds

        cases = {"block": self.block, "school": self.school, "cottage": problems.CASES / "dnipro-cottage.yaml"}
        for name, case in cases.items():
            jobs = {name: self.job(case), "the other": other(case)}
            self.ratios(jobs, [(name, "the other", "at most 1.25")])

    def speed(self) -> None:
        foam = self.scratch / "foam"
        problems.write_foam_block(foam)
        timed(["blockMesh"], foam)
        cottage = problems.CASES / "dnipro-cottage.yaml"
        self.ratios(
            {
                "laplacianFoam": lambda: timed(["laplacianFoam"], foam)[0],
                "block": self.job(self.block),
                "block, 2 ranks": self.job(self.block, ranks=2),
                "school": self.job(self.school),
                "school, 2 ranks": self.job(self.school, ranks=2),
                "cottage": self.job(cottage),
                "cottage, no fields": self.job(cottage, ["output.fields=none"]),
                "Odesa, a year": self.job(problems.CASES / "odesa-ice-store.yaml", ["time.duration=1 yr"]),
                "Odesa in 3d": self.job(problems.CASES / "odesa-ice-store-3d.yaml"),
                "tank and boreholes": self.job(problems.write_tank_and_boreholes(self.scratch)),
                "gravel": self.job(problems.write_gravel(self.scratch)),
                "two doublets": self.job(problems.write_doublets(self.scratch)),
            },
            [
                ("laplacianFoam", "block", "at least 15"),
                ("laplacianFoam", "school", "at least 15"),
                ("laplacianFoam", "cottage", "at least 15"),
                ("laplacianFoam", "Odesa, a year", "at least 25"),
                ("laplacianFoam", "Odesa in 3d", "at least 4"),
                ("laplacianFoam", "tank and boreholes", "at least 2"),
                ("laplacianFoam", "gravel", "at least 2"),
                ("laplacianFoam", "two doublets", "at least 1"),
                ("block", "block, 2 ranks", "at least 1.6"),
                ("school", "school, 2 ranks", "at least 1.5"),
                ("cottage", "cottage, no fields", "under 1.1"),
            ],
        )

    def modflow(self) -> None:
        compare_with_modflow(self.scratch, self.rounds)

    def plant(self) -> None:
        """Its time includes the stores' answers to it."""
        for name, target in [("dnipro-cottage", "under 0.25"), ("solar-district", ""), ("ice-store-house", "")]:
            runs = [self.run(problems.CASES / f"{name}.yaml", petsc="-log_view") for _ in range(self.rounds)]
            share = statistics.median(run.event("PlantStep") / run.seconds for run in runs)
            print(f"{'the plant / all of ' + name:<48}{share:6.2f}   {target}")

    def variants(self) -> None:
        self.ratios(
            {
                "block": self.job(self.block),
                "inclusions": self.job(self.block, problems.INCLUSIONS),
                "30-day steps": self.job(self.block, problems.LONG_STEPS),
                "freezing front": self.job(self.block, problems.FREEZING),
            },
            [
                ("inclusions", "block", "at most 2"),
                ("30-day steps", "block", "at most 3"),
                ("freezing front", "block", "at most 4"),
            ],
        )

    def solvers(self) -> None:
        jobs, rows = {}, []
        for name, case in [("block", self.block), ("school, a year", self.school)]:
            settings = ["time.duration=1 yr"] * (case == self.school)
            jobs[name] = self.job(case, settings)
            for solver, options in OTHER_SOLVERS.items():
                jobs[f"{name}, {solver}"] = self.job(case, settings, petsc=options)
                rows.append((f"{name}, {solver}", name, ""))
        self.ratios(jobs, rows)

    def ghosts(self) -> None:
        program = Path(os.environ["TEPLO"]).parent / "tests/teplo_ghosts"
        rounds = [timed(["mpirun", "-n", "2", str(program)], self.scratch)[1].split() for _ in range(self.rounds)]
        ratio = statistics.median(float(theirs) / float(own) for own, theirs, _ in rounds)
        print(f"exchange by a DMDA / by Partition = {ratio:.2f}; the DMDA takes {float(rounds[0][2]):.0f} bytes a cell")

    def sized(self, cells: int, size: float = 50) -> Path:
        path = self.scratch / f"block-{cells}-{size}.yaml"
        path.write_text(problems.block(cells, size))
        return path

    def growth(self) -> None:
        year = ["time.duration=1 yr"]
        many = year + ["exchangers.field.layout.rectangle=[40, 30]", "exchangers.field.flow=290"]
        self.ratios(
            {
                "1e6 cells": self.job(self.block),
                "1e7 cells, as wide": self.job(self.sized(215, 107.5)),
                "1e7 cells, finer": self.job(self.sized(215)),
                "a year": self.job(self.school, year),
                "ten years": self.job(self.school),
                "1200 boreholes": self.job(self.school, many),
            },
            [
                ("1e7 cells, as wide", "1e6 cells", "at most 13"),
                ("1e7 cells, finer", "1e6 cells", "at most 13"),
                ("1200 boreholes", "a year", "at most 13"),
                ("ten years", "a year", "at most 13"),
            ],
        )
        start = self.run(self.sized(2)).summary["peak_bytes_on_a_rank"]
        for name, outcome in [
            ("block", self.run(self.block)),
            ("30e6 cells, 5 steps", self.run(self.sized(311), ["time.duration=5 d"])),
            ("school, a year", self.run(self.school, year)),
            ("school", self.run(self.school)),
            ("1200 boreholes", self.run(self.school, many)),
        ]:
            above = outcome.summary["peak_bytes_on_a_rank"] - start
            print(
                f"{name:<24}{above / 1e6:8.0f} MB above start-up, {above / outcome.summary['cells']:4.0f} bytes a cell"
            )

    def ranks(self) -> None:
        for name, case, settings, column in [
            ("block", self.block, ["time.duration=10 d", "output.fields=5 d"], "probe.point"),
            ("school", self.school, ["time.duration=20 d", "output.fields=10 d"], "field.outlet_temperature"),
        ]:
            print(
                f"{name}: ranks, result, iterations, most sleeves on a rank, peak MB, and a field step's "
                "messages a rank and reductions"
            )
            for ranks in (1, 2, 4, 8, 16):
                outcome = self.run(case, settings, ranks, "-log_view")
                summary, steps = outcome.summary, outcome.summary["ground_steps"]
                print(
                    f"{ranks:>4}{outcome.last_row[column]:14.7f}{summary['linear_iterations']:7}"
                    f"{summary['most_sleeves_on_a_rank']:7.0f}{summary['peak_bytes_on_a_rank'] / 1e6:7.0f}"
                    f"{outcome.logged('MPI Msg Count') / ranks / steps:7.0f}"
                    f"{outcome.logged('MPI Reductions') / steps:7.0f}"
                )

    def balance(self) -> None:
        cases = Path(__file__).resolve().parents[2] / "cases"
        print(
            "busiest rank over the mean; peak MB; cycles; and for each, ms of solving, messages a rank and reductions"
        )
        for name, refine, column in [
            ("dnipro-cottage", 3, "field.outlet_temperature"),
            ("odesa-ice-store-3d", 4, "extraction.outlet_temperature"),
        ]:
            settings = [f"mesh.refine={refine}", "time.start=2025-01-10", "time.ground_step=6 h", "output.fields=12 h"]
            for ranks, days in [(1, 0.5), (1, 1), (64, 0.5), (64, 1)]:
                words = [*settings, f"time.duration={days} d"]
                outcome = run_teplo(cases / f"{name}.yaml", self.scratch, words, ranks, ["-log_view"], resume=days == 1)
                summary = outcome.summary
                cycles = summary["linear_iterations"]
                print(
                    f"{name:<20}{summary['cells']:8} cells{ranks:3} ranks {'resumed' if days == 1 else 'begun  '}",
                    f"{outcome.last_row[column]:12.7f}",
                    *(f"{what} {load:.2f}" for what, load in summary["busiest_over_mean"].items()),
                    f"{summary['peak_bytes_on_a_rank'] / 1e6:5.0f}",
                    f"{cycles:6}{1e3 * outcome.event('FieldSolve') / cycles:7.1f}",
                    f"{outcome.logged('MPI Msg Count') / ranks / cycles:7.0f}",
                    f"{outcome.logged('MPI Reductions') / cycles:5.0f}",
                    f"{summary['multigrid_cells'] / cycles:.3g} cells smoothed",
                    flush=True,
                )

    def accuracy(self) -> None:
        print("cells along an axis, step, seconds, error at the probe in K")
        for cells, step in [(25, 5), (50, 2), (100, 1), (200, 0.5)]:
            outcome = self.run(self.sized(cells), [f"time.step={step} d", f"time.ground_step={step} d"])
            error = outcome.last_row["probe.point"] - problems.block_exact()
            print(f"{cells:>5}{step:>5} d{outcome.seconds:8.1f}{error:+10.4f}")

    def bandwidth(self) -> None:
        """For each cell, the operator reads five floats and writes one."""
        outcome = self.run(self.sized(215), ["time.duration=5 d"], petsc="-log_view")
        words = next(line for line in outcome.log.splitlines() if line.startswith("FieldOperator ")).split()
        stencil = 24 * outcome.summary["cells"] * float(words[1]) / float(words[3])
        first, second, third = (np.ones(40_000_000) for _ in range(3))
        plain = 3 * first.nbytes / min(timeit.repeat(lambda: np.add(first, second, out=third), number=1, repeat=5))
        print(f"operator {stencil / 1e9:.1f} GB/s / sum of two arrays {plain / 1e9:.1f} GB/s = {stencil / plain:.2f}")


def main() -> None:
    groups = "speed modflow plant variants solvers ghosts growth ranks balance accuracy bandwidth".split()
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("groups", nargs="*", choices=[*groups, "all"], default="speed", help="default: speed")
    parser.add_argument("--rounds", type=int, default=3, help="default: 3")
    parser.add_argument("--against", type=Path, help="instead of any group, pair runs with another build of teplo")
    arguments = parser.parse_args()
    chosen = [arguments.groups] if isinstance(arguments.groups, str) else arguments.groups
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), max(1, arguments.rounds))
        if arguments.against:
            return bench.against(str(arguments.against.resolve()))
        for group in groups if "all" in chosen else chosen:
            print(f"\n{group}", flush=True)
            getattr(bench, group)()


if __name__ == "__main__":
    main()
