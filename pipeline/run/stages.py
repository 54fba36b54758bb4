"""One run, from its request: solve, compare, save. `job` deals with failure."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

from railcrane.pipeline.disk.record import OWN_PLAN
from railcrane.pipeline.inputs import Inputs, PlanRequest
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.comparison import compare
from railcrane.pipeline.run.folder import RunFolder
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.check.result import Method, Progress, Result, Status, status_of_plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.wording import series
from railcrane.solvers.pareto.frontier import Curve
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
    with watcher.solving(request.settings.budget) as on_progress:
        result, curve = _solve(request, on_progress=on_progress, stop=watcher.stop)
    outcome = compare(request, result, curve, watcher.stop)
    if outcome:
        watcher.on_outcome(outcome)
    folder.write_result(request, result, outcome)
    if outcome and folder.has_documents:
        folder.write_documents(outcome)
    return result


def _solve(request: PlanRequest, **hooks: Any) -> tuple[Result, Curve | None]:
    settings, inputs = request.settings, request.inputs
    if settings.keep_plan:
        return _own_plan_as_result(inputs), None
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
