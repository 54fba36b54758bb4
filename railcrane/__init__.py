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
from typing import TYPE_CHECKING

# A wheel holds conf, pipeline and solvers inside this package. A checkout has them beside it.
_CHECKOUT = Path(__file__).parents[1]
if (_CHECKOUT / "solvers" / "portfolio.py").is_file():
    __path__.insert(0, str(_CHECKOUT))

from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Result, Status
from railcrane.solvers.check.violation import Violation
from railcrane.solvers.check.waits import Turn, Window
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import Replan
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    CranesSeen,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    LiftUnmade,
    ListUpdated,
    PlacePinned,
    PlaceUnpinned,
    TenantDelayed,
    TenantsTold,
    TrainArrived,
    TrainExpected,
    TruckArrived,
    TruckExpected,
    TurnPinned,
    TurnUnpinned,
    UnitMissing,
)
from railcrane.solvers.model.revision.revise import revise
from railcrane.solvers.model.schedule import Lift, Option, Schedule
from railcrane.solvers.model.terminal import (
    Allow,
    Crane,
    Limits,
    Outage,
    Stacks,
    Track,
    Windows,
    Zone,
)
from railcrane.solvers.simulation.noise import Noise

if TYPE_CHECKING:
    from railcrane.solvers.live.own_policy import Chooser
    from railcrane.solvers.own_code import OwnSolver
    from railcrane.solvers.simulation.study import Simulation

__version__ = "2.0.0"
__all__ = [
    "Allow",
    "Budget",
    "Container",
    "Crane",
    "CraneDown",
    "CraneRepaired",
    "CranesSeen",
    "Evaluation",
    "InputError",
    "Lift",
    "LiftAdded",
    "LiftCancelled",
    "LiftMade",
    "LiftRestored",
    "LiftUnmade",
    "Limits",
    "ListUpdated",
    "Move",
    "Noise",
    "Option",
    "Outage",
    "PlacePinned",
    "PlaceUnpinned",
    "Problem",
    "Replan",
    "Result",
    "Stacks",
    "Status",
    "TenantDelayed",
    "TenantsTold",
    "Track",
    "TrainArrived",
    "TrainExpected",
    "TruckArrived",
    "TruckExpected",
    "Turn",
    "TurnPinned",
    "TurnUnpinned",
    "UnitMissing",
    "Violation",
    "Wagon",
    "Window",
    "Windows",
    "Zone",
    "evaluate",
    "generate_day",
    "generate_train",
    "read_manifest",
    "revise",
    "simulate",
    "solve",
    "time_order",
]


def read_manifest(
    path: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    alpha: float | None = None,
    deadline_s: float | None = None,
    max_tenants: int | None = None,
    start_time: str | None = None,
    encoding: str | None = None,
    synonyms: Mapping[str, Sequence[str]] | None = None,
    terminal: str | os.PathLike[str] | None = None,
    **settings: object,
) -> Problem:
    """Read a CSV file or a workbook. What it skips, infers or finds unlikely comes as warnings.

    Args:
        path: The manifest, or several files to be read as one; see docs/manifest.md.
        alpha: The weight of tenant time against the makespan, from 0 to 1. By default 0.5.
        deadline_s: The latest end of the last lift, in seconds from the start.
        max_tenants: The most tenants in the yard at once, from 1.
        start_time: The clock time of second 0, such as "14:00". Clock times in cells need it.
        encoding: A text file's encoding, where it cannot be guessed.
        synonyms: For each column or move, the file's own words for it.
        terminal: A terminal's YAML file of settings. The other arguments win over it.
        settings: Any other setting of docs/settings.md that describes the file or the yard,
            such as `units={"weight": "kg"}`, `crane={"count": 2}` or `departure="18:30"`; and
            `stock`, a list of what lies in the stacks.

    Raises:
        InputError: The file or a setting is wrong.
    """
    from railcrane.pipeline.manifest.reader import inspect_manifest
    from railcrane.pipeline.settings.catalogue import NOT_OF_THE_YARD, unused_settings
    from railcrane.pipeline.settings.parsing import read_settings
    from railcrane.pipeline.settings.terminal_file import flattened, nested, with_terminal
    from railcrane.pipeline.sheets.source import Source
    from railcrane.pipeline.text.messages import error_text

    named = {
        "alpha": alpha,
        "deadline_s": deadline_s,
        "max_tenants": max_tenants,
        "start_time": start_time,
        "encoding": encoding,
        "synonyms": synonyms,
        "terminal": terminal and os.fspath(terminal),
    }
    if isinstance(stock := settings.get("stock"), os.PathLike):
        settings["stock"] = os.fspath(stock)
    given = nested(settings | {name: value for name, value in named.items() if value is not None})
    config = with_terminal(given, {name for name, _ in flattened(given)})
    paths = [path] if isinstance(path, str | os.PathLike) else path
    sources = [Source.read(Path(os.path.expanduser(each))) for each in paths]
    chosen = read_settings(config, for_solving=False)
    reading = inspect_manifest(sources, chosen)
    if reading.refusal:
        raise InputError(error_text(reading.refusal, chosen.language))
    assert reading.problem is not None
    found = (diagnostic.text(chosen.language) for diagnostic in reading.diagnostics)
    unused = set(NOT_OF_THE_YARD) - {"stock"}
    for note in (*unused_settings(settings, unused, "by read_manifest"), *found):
        warnings.warn(note, stacklevel=2)
    return reading.problem


def solve(
    problem: Problem,
    solver: "str | OwnSolver" = "exact",
    *,
    time_limit: float = Budget.time_limit,
    work_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    memory_mb: int = Budget.memory_mb,
    options: Mapping[str, object] | None = None,
    start: Sequence[Lift] | None = None,
) -> Result:
    """Find a plan. It has passed the checker. Ctrl-C returns the best plan so far.

    Args:
        problem: The trains and the rules.
        solver: One of those in docs/solvers.md, or an object of your own that has
            `solve(problem, budget, start)`.
        time_limit: Seconds for solving, from 0.001, with compiling apart.
        work_limit: Replaces the time limit with counted work on one core, about a second a
            unit. One seed then gives one plan.
        seed: For the random numbers, from 0 to 2³¹ − 1.
        workers: Threads, from 1. By default one for each core.
        memory_mb: The most memory to use, in megabytes, with about 280 for the libraries.
        options: The solver's own settings, such as `{"start": "rule"}`.
        start: A schedule for `exact`, `anneal` or `cpsat` to begin from, and to stay close to
            when re-planning.

    Raises:
        InputError: A value is wrong, a limit cannot be kept, or the solver does not model a
            rule that the problem uses.
    """
    from railcrane.solvers.own_code import solve_by
    from railcrane.solvers.solve import solve as run_solver

    budget = Budget(time_limit, work_limit, workers, memory_mb)
    first = None if start is None else tuple(start)
    if not isinstance(solver, str):
        return solve_by(solver, type(solver).__name__, problem, budget, first)
    return run_solver(problem, solver, budget, seed=seed, options=options, start=first)


def simulate(
    problem: Problem,
    policy: "str | Chooser" = "live",
    *,
    noise: Noise | None = None,
    days: int = 10,
    seed: int = 0,
    actual: Problem | None = None,
    time_limit: float = Budget.time_limit,
    work_limit: float | None = None,
) -> "Simulation":
    """Work days as they happen, under a policy. Each has passed the checker.

    Args:
        problem: The bookings.
        policy: One of those in docs/simulation.md, or an object of your own that has
            `choose(crane, options, now_s)`.
        noise: What is drawn. By default that of `noise=typical`.
        days: How many days are drawn.
        seed: Picks the days.
        actual: One day as it really happened, in place of the draws.
        time_limit: Seconds for each plan that the optimiser makes.
        work_limit: Replaces that with counted work. One seed then gives one result.

    Raises:
        InputError: A value is wrong, the bookings have no plan, or `actual` contradicts them.
    """
    from railcrane.solvers.simulation.recorded import recorded_day
    from railcrane.solvers.simulation.study import Study, gather

    def planner(booked: Problem, start: Sequence[Lift] | None) -> Result:
        return solve(booked, time_limit=time_limit, work_limit=work_limit, seed=seed, start=start)

    name, chooser = (policy, None) if isinstance(policy, str) else (type(policy).__name__, policy)
    study = Study(problem, name, planner, chooser)
    if actual is None:
        return gather(name, study.drawn(noise or Noise(), days, seed), lambda: False)
    return gather(name, iter([study.replayed(recorded_day(problem, actual))]), lambda: False)


def time_order(problem: Problem, order: Sequence[Lift]) -> Schedule:
    """Put times to an order of lifts. `evaluate` then says whether it keeps the rules.

    Args:
        problem: The trains and the rules.
        order: The lifts that are still to be made, each with its wagon and its crane. Their own
            times are ignored. Any waiting is placed where it costs least.
    """
    from railcrane.solvers.ordering import timed

    return timed(problem, [replace(lift, start_s=0, end_s=0) for lift in order])


def generate_day(seed: int = 0, **settings: object) -> Problem:
    """Make a synthetic day of a terminal, as `instance=terminal-day` does.

    Args:
        seed: Picks the day.
        settings: Those of its recipe, such as `trucks=100`, and of the yard, such as
            `crane={"count": 3}`.
    """
    from railcrane.pipeline.run.load import generated

    return generated("terminal-day", {"seed": seed, **settings})


def generate_train(seed: int = 0, **settings: object) -> Problem:
    """Make a synthetic train of the paper's kind, as `instance=random` does.

    Args:
        seed: Picks the train.
        settings: Those of its recipe, such as `tenants=4`, and of the yard, such as `alpha=0.3`.
    """
    from railcrane.pipeline.run.load import generated

    return generated("random", {"seed": seed, **settings})
