"""One run, from its request: solve, compare, save. `job` deals with failure."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from railcrane.pipeline.disk.record import OWN_PLAN
from railcrane.pipeline.inputs import Inputs, PlanRequest
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.comparison import compare
from railcrane.pipeline.run.folder import RunFolder
from railcrane.pipeline.run.load import naming_the_row
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.check.result import Method, Progress, Result, Status, status_of_plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule, carried_over
from railcrane.solvers.model.wording import series
from railcrane.solvers.own_code import measured, solve_by
from railcrane.solvers.pareto.frontier import Curve
from railcrane.solvers.simulation.noise import Holding, can_be_tried
from railcrane.solvers.solve import solve, trace_curve

OnProgress = Callable[[Progress], None]


@dataclass(frozen=True)
class Watcher:
    """How a front end follows a run, and stops it. By default nothing is shown."""

    stop: Callable[[], bool] = lambda: False
    on_request: Callable[[PlanRequest], None] = lambda _: None
    solving: Callable[[Budget], AbstractContextManager[OnProgress]] = lambda _: nullcontext(
        lambda _: None
    )
    on_outcome: Callable[[Outcome], None] = lambda _: None


def run_stages(request: PlanRequest, folder: RunFolder, watcher: Watcher) -> Result:
    """Solve, compare and write one run, and keep the watcher told."""
    folder.require_room(request)
    watcher.on_request(request)
    stage = _simulated if request.settings.policy else _planned
    with naming_the_row(request.inputs.rows, request.inputs.name):
        result, outcome = stage(request, watcher)
    if outcome:
        watcher.on_outcome(outcome)
        request = replace(request, inputs=outcome.inputs)
    folder.write_result(request, result, outcome)
    if outcome and folder.has_documents:
        folder.write_documents(outcome)
    return result


def _planned(request: PlanRequest, watcher: Watcher) -> tuple[Result, Outcome | None]:
    with watcher.solving(request.settings.budget) as on_progress:
        hooks = {"on_progress": on_progress, "stop": watcher.stop}
        result, curve = _solve(request, **hooks)
        budget = request.settings.budget
        is_open = result.status is Status.UNKNOWN and not (result.interrupted or budget.work_limit)
        if is_open and request.longer_s and request.longer_s > budget.time_limit:
            longer = replace(request.settings, budget=replace(budget, time_limit=request.longer_s))
            result, curve = _solve(replace(request, settings=longer), **hooks)
        result, holding = _held(request, result, hooks)
    if outcome := compare(request, result, curve, watcher.stop):
        metrics = measured(request.own.metrics, outcome.problem, outcome.plan)
        outcome = replace(outcome, holding=holding, metrics=metrics)
    return result, outcome


def _simulated(request: PlanRequest, watcher: Watcher) -> tuple[Result, Outcome | None]:
    from railcrane.pipeline.run.uncertain import simulate

    with watcher.solving(request.settings.budget) as on_progress:
        hooks = {"on_progress": on_progress, "stop": watcher.stop}
        return simulate(request, partial(_solve_instead, request, hooks), watcher.stop)


def _held(
    request: PlanRequest, result: Result, hooks: dict[str, Any]
) -> tuple[Result, Holding | None]:
    """Try a plan on uncertain days, if that is asked for and can be done."""
    is_asked = request.settings.asks_how_it_holds and can_be_tried(request.inputs.problem)
    if not (is_asked and result.evaluation) or result.interrupted:
        return result, None
    from railcrane.pipeline.run.uncertain import held

    return held(request, result, partial(_solve_instead, request, hooks))


def _solve_instead(
    request: PlanRequest, hooks: dict[str, Any], problem: Problem, start: Schedule | None
) -> Result:
    """Solve another problem by a request's settings, from a schedule or else its own order."""
    own = request.inputs.own_plan or ()
    if start is None or request.settings.keep_plan:
        start = tuple(carried_over(own, problem.to_lift, problem.wagons)) or None
    inputs = replace(request.inputs, problem=problem, own_plan=start)
    return _solve(replace(request, inputs=inputs), **hooks)[0]


def _solve(request: PlanRequest, **hooks: Any) -> tuple[Result, Curve | None]:
    settings, inputs = request.settings, request.inputs
    if settings.keep_plan:
        return _own_plan_as_result(inputs), None
    if own := request.own.solver:
        limits = settings.budget, inputs.start, hooks["stop"]
        return solve_by(own, settings.solver, inputs.problem, *limits), None
    task = inputs.problem, settings.solver, settings.budget
    hooks |= {"seed": settings.seed, "options": settings.options, "start": inputs.start}
    if settings.study == "pareto":
        return trace_curve(*task, **hooks)
    return solve(*task, **hooks), None


def _own_plan_as_result(inputs: Inputs) -> Result:
    plan = evaluate(inputs.problem, inputs.own_plan or ())
    if plan.valid:
        status = status_of_plan(plan, is_best=False)
        return Result(OWN_PLAN, status, plan, plan_method=Method.START.value)
    reason = series((fault.described for fault in plan.violations), "\n")
    return Result(OWN_PLAN, Status.UNKNOWN, reason=reason)
