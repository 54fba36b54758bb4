"""The stages for uncertain days: working them under a policy, and making a plan that holds."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.week import days_in_turn
from railcrane.solvers.check.result import Result, status_of_plan
from railcrane.solvers.simulation.margins import holding_of, with_margin
from railcrane.solvers.simulation.noise import Holding
from railcrane.solvers.simulation.study import NoPlanError, Planner, Study, gather


def simulate(
    request: PlanRequest, planner: Planner, stop: Callable[[], bool]
) -> tuple[Result, Outcome | None]:
    """Work a request's days under its policy. There is no outcome if the bookings have no plan."""
    settings, inputs = request.settings, request.inputs
    assert settings.policy is not None
    started = time.perf_counter()
    study = Study(inputs.problem, settings.policy, planner, request.own.policy)
    days = study.drawn(settings.noise, settings.days, settings.seed)
    if inputs.next_days:
        days = days_in_turn(request, planner)
    try:
        if inputs.recorded:
            days = iter([study.replayed(inputs.recorded)])
        simulation = gather(settings.policy, days, stop, request.own.metrics)
    except NoPlanError as error:
        return error.result, None
    first = simulation.first
    worst = simulation.unsafe[1] if simulation.unsafe else first
    result = Result(
        settings.method,
        status_of_plan(worst.evaluation, is_best=False),
        first.evaluation,
        solve_s=time.perf_counter() - started,
        interrupted=stop(),
    )
    inputs = replace(inputs, problem=first.problem, own_plan=None)
    outcome = Outcome(settings, inputs, result, first.evaluation, (), None, None)
    return result, replace(outcome, simulation=simulation)


def held(request: PlanRequest, result: Result, planner: Planner) -> tuple[Result, Holding]:
    """Measure how a plan holds under the noise, and give it the margin that is asked for."""
    settings, problem = request.settings, request.inputs.problem
    noise, seed = settings.noise, settings.seed
    measure = partial(holding_of, problem, noise=noise, seed=seed, reliability=settings.reliability)
    return with_margin(problem, result, measure, planner)
