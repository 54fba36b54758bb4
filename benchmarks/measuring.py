"""How the suites run a solver or the command, and what they hand back."""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railcrane.pipeline.report.screen import console
from railcrane.pipeline.storage.files import read_json
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem, Schedule
from railcrane.solvers.solve import solve

SEEDS = range(3)
MAIN = "from railcrane.pipeline.main import main; main()"
# A child inherits its parent's peak memory, so a small process stands between the two.
METER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Finding:
    work: str
    target: str
    measured: str
    met: bool | None
    """None where there is no target."""


@dataclass(frozen=True)
class CommandRun:
    wall_s: float
    peak_mb: float
    result: Mapping[str, Any]


def run(
    name: object,
    problem: Problem,
    solver: str,
    time_limit: float,
    seed: int = 0,
    start: Schedule | None = None,
    start_from: str | None = None,
    **options: object,
) -> Result:
    """`start_from` is the option `start` of `cpsat`."""
    options |= {"start": start_from} if start_from else {}
    result = solve(problem, solver, Budget(time_limit), seed=seed, options=options, start=start)
    if result.interrupted:
        raise KeyboardInterrupt
    if name:
        console.say(
            f"  {name}: {solver} {result.status} {result.objective} in {result.solve_s:.2f} s",
            "dim",
        )
    return result


def run_command(*overrides: str, cold: bool = False) -> CommandRun:
    """The whole command in a process of its own. A cold one has nothing compiled yet."""
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-c",
            MAIN,
            "tracking=none",
            f"hydra.run.dir={folder}",
            *overrides,
        ]
        environment = os.environ | ({"NUMBA_CACHE_DIR": folder} if cold else {})
        figures = subprocess.check_output([sys.executable, "-c", METER, *command], env=environment)
        wall_s, peak = map(float, figures.split())
        peak_mb = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
        return CommandRun(wall_s, peak_mb, read_json(Path(folder, "result.json")))


def percent_above(objective: float | None, best: float | None) -> float:
    return math.inf if objective is None or best is None else round(100 * (objective / best - 1), 6)


def gap_of(result: Result) -> float:
    """In percent of the bound."""
    return percent_above(result.objective, result.lower_bound)


def signed(percents: Iterable[float]) -> str:
    return ", ".join(f"{value:+.2f}%" for value in percents)
