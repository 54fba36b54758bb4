"""Runs a user's own solver or metric, and turns whatever goes wrong in it into one message."""

import math
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Method, Progress, Result, Status, status_of_plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.wording import MOST_NAMED, phrase, series

POLL_S = 0.05


class OwnSolver(Protocol):
    """What a user's own solver has."""

    def solve(
        self, problem: Problem, budget: Budget, start: Schedule | None
    ) -> Sequence[Lift] | None:
        """Return a schedule, or None if there is none to give."""


class Metric(Protocol):
    """What a user's own metric has."""

    def measure(self, problem: Problem, plan: Evaluation) -> float | None:
        """Return a figure of a checked plan, or None if it has none."""


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Raise InputError for whatever a user's code raises, with its file and its line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        cause = error.__cause__ or error
        frame = traceback.extract_tb(cause.__traceback__ or error.__traceback__)[-1]
        what = f"{type(cause).__name__}: {cause}"
        raise InputError(
            phrase(
                "{name} failed at line {line} of {file}: {error}",
                name=name,
                line=frame.lineno,
                file=Path(frame.filename).name,
                error=what,
            )
        ) from error


def solve_by(
    solver: OwnSolver,
    name: str,
    problem: Problem,
    budget: Budget,
    start: Schedule | None = None,
    stop: Callable[[], bool] = lambda: False,
) -> Result:
    """Time a user's solver, and have the checker pass its plan. It proves nothing.

    Args:
        solver: The user's object.
        name: What the result calls it.
        problem: What it is to solve.
        budget: Its limits, which it must keep by itself.
        start: A schedule that it may begin from.
        stop: Once this gives True, the solver is left to itself, and there is no plan.

    Raises:
        InputError: It has failed, or its plan breaks a rule.
    """
    answer: Future[Sequence[Lift] | None] = Future()

    def work() -> None:
        try:
            with blaming(f"solver={name}"):
                lifts = solver.solve(problem, budget, start)
                answer.set_result(None if lifts is None else list(lifts))
        except BaseException as error:
            answer.set_exception(error)

    started = time.perf_counter()
    threading.Thread(target=work, daemon=True).start()
    while not wait([answer], POLL_S).done and not stop():
        pass
    solve_s = time.perf_counter() - started
    if not answer.done() or (lifts := answer.result()) is None:
        reason = phrase("solver={name} gave no plan. There may be one", name=name)
        return Result(name, Status.UNKNOWN, solve_s=solve_s, reason=reason, interrupted=stop())
    plan = _checked(name, problem, lifts)
    trace = (Progress(solve_s, plan.objective, None),)
    result = Result(name, status_of_plan(plan, is_best=False), plan, solve_s=solve_s, trace=trace)
    return replace(result, plan_method=Method.OWN.value)


def _checked(name: str, problem: Problem, lifts: Sequence[Lift]) -> Evaluation:
    if not all(map(_is_timed_lift, lifts)):
        raise InputError(
            phrase("solver={name} must return a list of Lift, each with its times", name=name)
        )
    schedule = [replace(x, start_s=float(x.start_s), end_s=float(x.end_s)) for x in lifts]
    plan = evaluate(problem, schedule)
    if plan.violations:
        opening = phrase("The plan of solver={name} breaks these rules:", name=name)
        faults = (fault.described for fault in plan.violations[:MOST_NAMED])
        raise InputError(series([opening, *faults], "\n"))
    return plan


def _is_timed_lift(lift: object) -> bool:
    try:
        return isinstance(lift, Lift) and math.isfinite(lift.start_s + lift.end_s)
    except TypeError:
        return False


def measured(
    metrics: Mapping[str, Metric], problem: Problem, plan: Evaluation
) -> dict[str, float | None]:
    """Measure a plan by each of a user's metrics. What is not a finite number counts as None."""
    figures = {}
    for name, metric in metrics.items():
        with blaming(f"metrics.{name}"):
            value = metric.measure(problem, plan)
            figures[name] = float(value) if value is not None and math.isfinite(value) else None
    return figures
