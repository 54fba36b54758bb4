"""How well a plan holds when it is followed on uncertain days, and a plan that holds better."""

import math
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean

from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Result, status_of_plan
from railcrane.solvers.check.waits import percentile
from railcrane.solvers.model.problem import Problem, has_due_times, with_deadline
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.simulation.noise import Holding, Noise
from railcrane.solvers.simulation.study import Planner, Study, WorkedDay

DRAWS = 200
"""Enough to tell nine days in ten to within about two in a hundred."""


def days_by_plan(
    problem: Problem, plan: Evaluation, noise: Noise, seed: int, days: int = DRAWS
) -> list[WorkedDay]:
    """Follow one plan on some drawn days. It knows all its trucks, so none is unbooked."""
    result = Result("plan", status_of_plan(plan, False), plan)
    study = Study(problem, "plan", lambda *_: result)
    return list(study.drawn(replace(noise, unbooked=0), days, seed))


def holding_of(
    problem: Problem, plan: Evaluation, noise: Noise, seed: int, reliability: float | None
) -> Holding:
    """Measure how a plan holds, and with a `reliability`, which times it can promise."""
    days = [day.evaluation for day in days_by_plan(problem, plan, noise, seed)]
    on_time = round(fmean(not day.late_s for day in days), 4) if has_due_times(problem) else None
    if reliability is None:
        return Holding(on_time)
    percent = math.ceil(round(100 * reliability, 6))
    ends_s: dict[Visit, list[float]] = {}
    for window in (window for day in days for window in day.windows):
        ends_s.setdefault(window.visit, []).append(window.end_s)
    promised = []
    for window in (window for window in plan.windows if window.visit in ends_s):
        promised.append(
            (window.visit, max(percentile(ends_s[window.visit], percent), window.end_s))
        )
    finish_s = max(percentile([day.makespan_s for day in days], percent), plan.makespan_s)
    return Holding(on_time, reliability, finish_s, tuple(promised))


def with_margin(
    problem: Problem, best: Result, measure: Callable[[Evaluation], Holding], planner: Planner
) -> tuple[Result, Holding]:
    """Give up as little of the objective as it takes to keep the departure often enough.

    The plan is first made for a departure that is earlier by its own margin, and then to be as
    quick as it can. If neither is enough, the one that holds most often is returned.

    Args:
        problem: The train.
        best: Its best plan without a margin.
        measure: Tells how a plan holds.
        planner: Solves the train again.
    """
    assert best.evaluation is not None
    first = best.evaluation
    chosen, holding = best, measure(first)
    if not holding.falls_short:
        return chosen, holding
    dues_s = (problem.limits.deadline_s, *(wagon.due_s for wagon in problem.wagons))
    due_s = min((due_s for due_s in dues_s if due_s is not None), default=first.makespan_s)
    margin_s = (holding.finish_s or 0) - first.makespan_s
    for tighter in with_deadline(problem, max(math.floor(due_s - margin_s), 0)), _quickest(problem):
        other = planner(tighter, first.schedule)
        plan = evaluate(problem, other.schedule or ())
        if not plan.valid or plan.left_worth > first.left_worth:
            continue
        its = measure(plan)
        if (its.on_time_share or 0) > (holding.on_time_share or 0):
            # The first bound still holds, but this plan is not the best by the objective.
            status = status_of_plan(plan, is_best=False)
            chosen = replace(best, status=status, evaluation=plan, is_best=False)
            chosen, holding = replace(chosen, plan_method=other.plan_method), its
        if not holding.falls_short:
            break
    return chosen, holding


def _quickest(problem: Problem) -> Problem:
    return replace(problem, alpha=0)
