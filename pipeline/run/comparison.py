"""The evaluate stage: a checked result, beside the plans that it is measured against."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from railcrane.pipeline.inputs import EarlierPlan, PlanRequest
from railcrane.pipeline.report.outcome import Changes, Outcome, Saving, Standing, WindowChange
from railcrane.pipeline.settings.groups import Settings
from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Result, status_of_plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.features import CARRYING, features_of
from railcrane.solvers.model.problem import (
    Problem,
    must_ring,
    running_late,
    without_promises,
)
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.visits import by_visit
from railcrane.solvers.needs import LimitError
from railcrane.solvers.pareto.frontier import Curve
from railcrane.solvers.registry import BASELINES, GENERAL_SOLVERS, solver_class
from railcrane.solvers.solve import solve
from railcrane.solvers.stock.stacker import NoPlaceError

RULES_OF_THUMB = ("sweep", "by_tenant")
# What a second solve, without the promises, may take: a share of the limit, up to so many seconds.
FREE_SHARE = 0.15
FREE_MOST = 1.5
BASELINE_WORK = 1.0


def compare(
    request: PlanRequest,
    result: Result,
    curve: Curve | None,
    stop: Callable[[], bool],
) -> Outcome | None:
    """Set a result beside the rules of thumb and the earlier plan. None if it has no plan."""
    if (plan := result.evaluation) is None:
        return None
    settings, inputs = request.settings, request.inputs
    problem = inputs.problem
    used = features_of(problem)
    rules = (rule for rule in RULES_OF_THUMB if used <= solver_class(rule).VALID_FOR)
    # A rule takes the time that it needs, but is left out if it needs more memory than there is.
    budget = Budget(work_limit=BASELINE_WORK, memory_mb=settings.budget.memory_mb)
    others = {}
    for rule in rules:
        with suppress(LimitError):
            others[rule] = solve(problem, rule, budget).evaluation
    if used & {*CARRYING, "arrives_s"}:
        for baseline in BASELINES:
            with suppress(LimitError, NoPlaceError):
                others[baseline] = _without_a_planner(baseline, problem, plan, budget)
    if inputs.own_plan is not None and not settings.keep_plan:
        others["own_plan"] = evaluate(problem, inputs.own_plan)
    savings = tuple(Saving(name, other, plan) for name, other in others.items())
    changes = None
    if earlier := inputs.earlier:
        free = None if result.interrupted else _without_promises(settings, problem, plan, stop)
        cost = max(round(plan.objective - free.objective, 6), 0.0) if free else None
        changes = changes_since(earlier, problem, plan, cost)
    standing = Standing.DRAFT if request.is_draft else Standing.IN_FORCE
    return Outcome(settings, inputs, result, plan, savings, changes, curve, standing=standing)


def outcomes_along(outcome: Outcome, curve: Curve) -> list[Outcome]:
    """Make the outcome of each point of a curve, under a name that says which it is."""
    inputs = outcome.inputs
    outcomes = []
    for number, point in enumerate(curve.points, 1):
        plan = evaluate(inputs.problem, point.plan.schedule)
        result = Result(outcome.result.solver, status_of_plan(plan, is_best=False), plan)
        named = replace(inputs, name=f"{inputs.name} · {outcome.words('point')} {number}")
        changes = None
        if inputs.earlier:
            changes = changes_since(inputs.earlier, inputs.problem, plan, None)
        outcomes.append(Outcome(outcome.settings, named, result, plan, (), changes, None))
    return outcomes


def _without_a_planner(
    baseline: str, problem: Problem, plan: Evaluation, budget: Budget
) -> Evaluation | None:
    """Plan by a baseline, with the same places. It runs late rather than not at all."""
    return solve(running_late(problem), baseline, budget, start=plan.schedule).evaluation


def changes_since(
    earlier: EarlierPlan, problem: Problem, plan: Evaluation, promise_cost: float | None
) -> Changes:
    """Find the windows and the places in which a plan differs from the earlier one."""
    places = _new_places(problem, plan)
    return Changes(
        _moved_windows(earlier, problem, plan),
        places,
        promise_cost,
        bool(earlier.windows),
        earlier.dropped,
    )


def _moved_windows(
    earlier: EarlierPlan, problem: Problem, plan: Evaluation
) -> tuple[WindowChange, ...]:
    before = earlier.windows
    after = {window.visit: (window.first_lift_s, window.end_s) for window in plan.windows}
    changes = (WindowChange(key, before.get(key), after.get(key)) for key in after | before)
    # Lifts that were quicker or slower than planned are no news to a tenant who has left.
    to_come = by_visit(
        problem, (*(problem.replan.resumed or ()), *problem.past.ahead(plan.schedule))
    )
    gone = problem.past.windows.keys() - to_come.keys()
    return tuple(
        c for c in changes if c.visit not in gone and must_ring(problem, c.visit, c.before, c.after)
    )


def _new_places(problem: Problem, plan: Evaluation) -> tuple[tuple[Lift | None, Lift], ...]:
    """Pair each load that has a new place with its lift in the resumed plan, if it had one."""
    if not problem.replan.resumed:
        return ()
    pairs = []
    for lift in problem.past.ahead(plan.schedule):
        old = problem.old_places.get(lift.container.key)
        if lift.container.move is Move.LOAD and not (old and lift.site.agrees_with(old.site)):
            pairs.append((old, lift))
    return tuple(pairs)


def _without_promises(
    settings: Settings, problem: Problem, plan: Evaluation, stop: Callable[[], bool]
) -> Evaluation | None:
    """Search briefly for the best plan if tenants may be called early."""
    awaited = problem.replan.promises.keys() - problem.past.windows.keys()
    if settings.method not in GENERAL_SOLVERS or not awaited:
        return None
    budget = settings.budget
    limit = max(min(FREE_SHARE * (budget.work_limit or budget.time_limit), FREE_MOST), 0.001)
    budget = replace(budget, time_limit=limit, work_limit=budget.work_limit and limit)
    free = without_promises(problem)
    try:
        result = solve(free, "exact", budget, seed=settings.seed, start=plan.schedule, stop=stop)
    except LimitError:
        return None
    return result.evaluation
