"""How the suites run a solver or the command, and what they hand back."""

import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from railcrane.pipeline.disk.files import read_json
from railcrane.pipeline.report.screen import console
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.solve import solve

SEEDS = range(3)
IDLE_PERCENT = 5
MAIN = "from railcrane.pipeline.main import main; main()"
METER_S = 0.01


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
    **options: object,
) -> Result:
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
    """The whole command and its children. A cold one has nothing compiled yet."""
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
        started = time.perf_counter()
        peak = 0
        with psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):  # one of them has just ended
                    together = (each.memory_info().rss for each in (process, *process.children()))
                    peak = max(peak, sum(together))
                time.sleep(METER_S)
        wall_s = time.perf_counter() - started
        return CommandRun(wall_s, peak / 1e6, read_json(Path(folder, "result.json")))


@contextmanager
def served(folder: Path, *settings: str) -> Iterator[tuple[str, subprocess.Popen[str]]]:
    """The address and the process of a new server, once it has loaded all that it needs."""
    command = [sys.executable, "-c", MAIN, "serve", "--port", "0", *settings]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            found = (re.search(r"http://[\d.:]+", line) for line in server.stdout or ())
            address = next(filter(None, found))[0]
            wait_until_idle(server.pid)
            yield address, server
        finally:
            server.terminate()


def wait_until_idle(process_id: int) -> None:
    while psutil.Process(process_id).cpu_percent(interval=1) > IDLE_PERCENT:
        pass


def percent_above(objective: float | None, best: float | None) -> float:
    return math.inf if objective is None or best is None else round(100 * (objective / best - 1), 6)


def gap_of(result: Result) -> float:
    """In percent of the bound."""
    return percent_above(result.objective, result.lower_bound)


def signed(percents: Iterable[float]) -> str:
    return ", ".join(f"{value:+.2f}%" for value in percents)
