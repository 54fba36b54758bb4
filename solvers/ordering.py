"""Puts times to a planner's own order of lifts, without changing the order."""

from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.core.retiming import retime
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule


def timed(problem: Problem, order: list[Lift]) -> Schedule:
    """Put times to an order of lifts.

    A valid order has its waiting placed as well as a solver's, so that savings are fair.

    If it came with times that keep the rules, it is never made worse than those.
    """
    order = problem.past.ahead(order)
    if problem.crane.count > 1 and all(lift.end_s for lift in order):
        order.sort(key=lambda lift: lift.start_s)
    prompt = evaluate(problem, at_once(problem, order))
    plans = [prompt]
    if order == sorted(order, key=lambda lift: lift.start_s):
        plans.append(evaluate(problem, [*problem.replan.done, *order]))
    # Under several cranes, a tenant may only have to wait for room in the yard.
    if order and all(fault.rule == "tenants in the yard" for fault in prompt.violations):
        plans.insert(0, evaluate(problem, _with_waiting(problem, prompt.schedule, order)))
    return min((plan for plan in plans if plan.valid), key=rank_of, default=prompt).schedule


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
