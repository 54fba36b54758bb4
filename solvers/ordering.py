"""Puts times to a planner's own order of lifts, without changing the order."""

from contextlib import suppress
from dataclasses import replace

from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.core.retiming import retime
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import StackPlace
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.stock.fixing import as_stowed
from railcrane.solvers.stock.stowing import completed, has_choices


def timed(problem: Problem, order: list[Lift]) -> Schedule:
    """Put times to an order of lifts.

    A valid order has its waiting placed as well as a solver's, so that savings are fair.

    If it came with times that keep the rules, it is never made worse than those.
    """
    order = problem.past.ahead(order)
    if problem.crane.count > 1 and all(lift.end_s for lift in order):
        order.sort(key=lambda lift: lift.start_s)
    if has_choices(problem) or not {lift.container for lift in order if lift.is_shift} <= set(
        problem.containers
    ):
        return _with_places_and_digs(problem, order)
    prompt = evaluate(problem, at_once(problem, order))
    plans = [prompt]
    if order == sorted(order, key=lambda lift: lift.start_s):
        plans.append(evaluate(problem, [*problem.replan.done, *order]))
    # Under several cranes, a tenant may only have to wait for room in the yard.
    if order and all(fault.rule == "tenants in the yard" for fault in prompt.violations):
        plans.insert(0, evaluate(problem, _with_waiting(problem, prompt.schedule, order)))
    return min((plan for plan in plans if plan.valid), key=rank_of, default=prompt).schedule


def _with_places_and_digs(problem: Problem, order: list[Lift]) -> Schedule:
    """Time an order at the stacks. It gets the places and the digs that it leaves out."""
    lifts = completed(problem, order)
    stated = {lift.container.key: lift.destination for lift in order if lift.stack or lift.is_shift}
    for lift in lifts:  # a pile that the order names, and that cannot be used, is a fault of it
        wish, place = stated.get(lift.container.key), lift.destination
        if isinstance(wish, StackPlace) and isinstance(place, StackPlace) and wish[:2] != place[:2]:
            return at_once(problem, order)
    plans = [evaluate(problem, at_once(problem, lifts))]
    if not any(lift.unload for lift in lifts):
        with suppress(InputError):  # the order contradicts the column `after`
            fixed = as_stowed(problem, lifts)
            untimed = [replace(lift, start_s=0, end_s=0) for lift in fixed.inward(lifts)]
            waiting = fixed.outward(timed(fixed.problem, untimed))
            plans.insert(0, evaluate(problem, [*problem.replan.done, *waiting]))
    if order == sorted(order, key=lambda lift: lift.start_s):
        plans.append(evaluate(problem, [*problem.replan.done, *order]))
    return min((plan for plan in plans if plan.valid), key=rank_of, default=plans[0]).schedule


def _with_waiting(problem: Problem, prompt: Schedule, order: list[Lift]) -> Schedule:
    search = Search(Model(problem, prompt), Budget(), 0)
    plan = search.model.plan(prompt)
    search.offer(plan, Method.START)
    step_of = {lift.container: step for step, lift in enumerate(order)}
    containers = search.model.containers
    plan.order[:] = sorted(plan.order, key=lambda lift: step_of.get(containers[lift], len(order)))
    search.offer(plan, Method.START)
    retime(search, Clock(search.budget.time_limit))
    return search.schedule() if search.best else prompt
