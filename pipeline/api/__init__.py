"""Railcrane from Python, without Hydra or MLflow. It is installed as `railcrane`.

    problem = railcrane.read_manifest("train.xlsx", alpha=0.3)
    result = railcrane.solve(problem)
    print(result.status, result.objective)

The names in `__all__` are public and stable. Nothing under `pipeline` or `solvers` is.
"""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import solvers.solve
from pipeline.manifest.reader import Reader
from pipeline.manifest.source import Source
from pipeline.manifest.vocabulary import Vocabulary
from pipeline.settings import timetable_from
from solvers.core.checker import Violation
from solvers.core.clock import Budget
from solvers.core.errors import InputError
from solvers.core.evaluation import Evaluation, Window, evaluate
from solvers.core.problem import Container, Lift, Move, Problem, Wagon
from solvers.core.result import Result, Status

__all__ = [
    "Container",
    "Evaluation",
    "InputError",
    "Lift",
    "Move",
    "Problem",
    "Result",
    "Status",
    "Violation",
    "Wagon",
    "Window",
    "evaluate",
    "read_manifest",
    "solve",
]


def read_manifest(
    path: str | os.PathLike[str],
    *,
    alpha: float = Problem.alpha,
    handling_s: float = Problem.handling_s,
    travel_s: float = Problem.travel_s,
    deadline_s: float | None = None,
    max_tenants: int | None = None,
    start_time: str | None = None,
    encoding: str | None = None,
    synonyms: Mapping[str, Sequence[str]] | None = None,
) -> Problem:
    """Raises InputError for a wrong file, and warns of whatever was skipped or inferred."""
    reader = Reader(Vocabulary(synonyms), encoding, timetable_from(start_time))
    problem, notes = reader.manifest(Source.read(Path(os.path.expanduser(path))))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return replace(
        problem,
        alpha=alpha,
        handling_s=handling_s,
        travel_s=travel_s,
        deadline_s=deadline_s,
        max_tenants=max_tenants,
    )


def solve(
    problem: Problem,
    solver: str = "exact",
    *,
    time_limit: float = Budget.time_limit,
    work_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    memory_mb: int = Budget.memory_mb,
    options: Mapping[str, object] | None = None,
    start: Sequence[Lift] | None = None,
) -> Result:
    """Any plan in the result has passed the checker. Ctrl-C returns the best plan so far."""
    budget = Budget(time_limit, work_limit, workers, memory_mb)
    first = None if start is None else tuple(start)
    return solvers.solve.solve(problem, solver, budget, seed=seed, options=options, start=first)
