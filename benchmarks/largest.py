"""Limits on time and memory, above all at 2,000 lifts, 2,000 wagons and 200 tenants."""

import re
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import railcrane
from benchmarks.measuring import Finding, run_command
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sheets.limits import LIFTS, TENANTS, WAGONS
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.features import features_of
from railcrane.solvers.needs import LimitError, require_limits
from railcrane.solvers.registry import solver_class

SEARCHING = ("exact", "anneal", "cpsat", "ga")
SOLVERS_AT_THIS_SIZE = (*SEARCHING, "sweep", "by_tenant", "fcfs")
"""The paper's two models are refused."""
HEADINGS = (
    "move,container,tenant,wagon,destination,"
    "size,weight_t,wagon_ft,payload_t,length_m,stack,ready_s"
)


def _rows(unloads: int, sized: bool = False, stacks: bool = False) -> Iterator[str]:
    """The unloads are on every other wagon, and every wagon can take every load."""
    wagon_facts = f"60,60,{20 if stacks else ''}" if sized else ",,"
    for number in range(LIFTS):
        unit = f"{20 if number % 3 else 40},{5 + number % 20}" if sized else ","
        tenant = f"T{number % TENANTS}"
        pile = f"{1 + number % 100}.{1 + number // 100}.1" if stacks else ""
        if number < unloads:
            yield f"unload,A{number},{tenant},{2 * number + 1},X,{unit},{wagon_facts},{pile},"
        else:
            late_s = 100 * number if sized and not stacks and number % 10 == 0 else ""
            yield f"load,B{number},{tenant},,X,{unit},,,,{pile},{late_s}"
    for wagon in range(1, WAGONS + 1):
        if wagon % 2 == 0 or wagon > 2 * unloads:
            yield f"empty,,,{wagon},X,,,{wagon_facts},,"


LISTS = {
    "plain": partial(_rows, LIFTS // 2),
    "loads only": partial(_rows, 0),
    "weights": partial(_rows, LIFTS // 2, sized=True),
    "stacks": partial(_rows, LIFTS // 2, sized=True, stacks=True),
}


def write_list(name: str, folder: Path) -> Path:
    path = folder / f"{name.replace(' ', '-')}.csv"
    path.write_text("\n".join([HEADINGS, *LISTS[name]()]), "utf-8")
    return path


def largest() -> Iterator[Finding]:
    """Each solver on each list, at the least limits that it accepts, and with time to search."""
    with TemporaryDirectory() as folder:
        for name in LISTS:
            path = write_list(name, Path(folder))
            speed = {"speed_m_min": 120} if name == "stacks" else {}
            with warnings.catch_warnings(action="ignore"):
                problem = railcrane.read_manifest(path, crane=speed)
            settings = [f"manifest={path}", *(f"crane.{key}={speed[key]}" for key in speed)]
            runs = []
            for solver in SOLVERS_AT_THIS_SIZE:
                if features_of(problem) <= solver_class(solver).VALID_FOR:
                    least_s, least_mb = _least_limits(problem, solver)
                    for limit_s in (least_s, least_s + 5) if solver in SEARCHING else (least_s,):
                        runs.append(_limited(solver, limit_s, least_mb, *settings))
            yield from _judged(f"the largest list, {name}", runs)


def memory_of_cpsat() -> Iterator[Finding]:
    """The solvers whose memory grows as they search."""
    runs = [
        _limited("cpsat", 40, 350, "instance=real-train", "workers=8"),
        _limited("cpsat", 20, 500, "instance=real-train", "workers=8"),
        _limited("cpsat", 20, 400, "instance=full-train", "workers=8"),
        _limited("cpsat", 20, 600, "instance=three-trains", "workers=8"),
        _limited("exact", 20, 400, "instance=stacks", "crane.speed_m_min=100", "workers=8"),
        _limited("nmip", 20, 400, "instance=data03", "workers=8"),
        _limited("milp", 20, 550, "instance=data05"),
    ]
    yield from _judged("OR-Tools with little memory", runs)


class _Run(NamedTuple):
    name: str
    overrun_s: float
    memory_share: float


def _least_limits(problem: railcrane.Problem, solver: str) -> tuple[float, int]:
    """As the refusal states them."""
    try:
        require_limits(problem, solver, Budget(time_limit=0.001, memory_mb=1))
    except LimitError as error:
        least = dict(re.findall(r"(\w+)=([\d.]+)", str(error).partition("at least")[2]))
    return float(least.get("time_limit", 0.001)), int(least["memory_mb"])


def _limited(solver: str, limit_s: float, limit_mb: int, *settings: str) -> _Run:
    limits = f"solver={solver} time_limit={limit_s:g} memory_mb={limit_mb}"
    done = run_command(*settings, *limits.split())
    solve_s = done.result["solve_s"]
    console.say(
        f"  {limits}: {solve_s:.2f} s, {done.peak_mb:.0f} MB; {done.wall_s:.0f} s in all", "dim"
    )
    return _Run(limits, solve_s - limit_s, done.peak_mb / limit_mb)


def _judged(work: str, runs: list[_Run]) -> Iterator[Finding]:
    work += f", {len(runs)} runs"
    slowest = max(runs, key=lambda run: run.overrun_s)
    measured = f"at worst {slowest.overrun_s:+.2f} s ({slowest.name})"
    yield Finding(f"{work}: time", "within 1 s", measured, slowest.overrun_s <= 1)
    fullest = max(runs, key=lambda run: run.memory_share)
    measured = f"at most {fullest.memory_share:.0%} ({fullest.name})"
    yield Finding(f"{work}: memory", "within a tenth", measured, fullest.memory_share <= 1.1)
