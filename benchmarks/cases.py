"""The benchmark's trains, and the values that results are held against."""

import csv
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem

FIRST_FRESH_SEED = 7000
ORDINARY = Recipe(unloads=38, loads=37, wagons=33, twenty_ft=0.5, weights=True)
TRAINS = Path(__file__).with_name("trains")


@dataclass(frozen=True)
class Case:
    train: str
    alpha: float
    best: float
    proved: bool = False
    cranes: int = 1

    def __str__(self) -> str:
        return f"{self.train} α={self.alpha:g}" + f" cranes={self.cranes}" * (self.cranes > 1)

    @property
    def problem(self) -> Problem:
        problem = train_named(self.train)
        return replace(problem, alpha=self.alpha, crane=replace(problem.crane, count=self.cranes))


@cache
def train_named(name: str) -> Problem:
    own = TRAINS / f"{name}.csv"
    return Reader().manifest(Source.read(own) if own.exists() else bundled_train(name))[0]


def known_cases(file: str = "best_known.csv") -> list[Case]:
    """best_known.csv comes from programs other than Railcrane; long_runs.csv from its own runs."""
    with Path(__file__).with_name(file).open(encoding="utf-8") as lines:
        return [
            Case(
                row["instance"],
                float(row["alpha"]),
                float(row["objective"]),
                row["proved"] == "yes",
            )
            for row in csv.DictReader(lines)
        ]


def ordinary_cases(kind: str, file: str = "best.csv") -> list[Case]:
    """Those whose names start with `kind`. See docs/benchmarks.md for the values' sources."""
    with (TRAINS / file).open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(lines) if row["manifest"].startswith(kind)]
    return [
        Case(
            Path(row["manifest"]).stem,
            float(row["alpha"]),
            float(row["objective"]),
            cranes=int(row.get("cranes", 1)),
        )
        for row in rows
    ]


def paper_cases() -> list[Case]:
    return [case for case in known_cases() if case.train.startswith("data")]


def large_cases() -> list[Case]:
    """Those of up to 115 lifts."""
    return [case for case in known_cases() if not case.train.startswith(("data", "tenfold"))]


def tenfold() -> Case:
    return next(case for case in known_cases() if case.train == "tenfold")


def fresh_twin(case: Case, number: int) -> Problem:
    """A generated train of the same size, which no solver was tuned on."""
    problem = case.problem
    moves = [container.move for container in problem.containers]
    recipe = Recipe(
        FIRST_FRESH_SEED + number,
        unloads=moves.count(Move.UNLOAD),
        loads=moves.count(Move.LOAD),
        tenants=len(problem.tenants),
        destinations=len({wagon.destination for wagon in problem.wagons}),
    )
    return replace(generate(recipe), alpha=case.alpha)
