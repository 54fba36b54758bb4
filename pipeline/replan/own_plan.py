"""Puts times to a planner's own order of lifts, without changing the order."""

from dataclasses import replace

from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import TIME_DECIMALS
from railcrane.solvers.model.past import Station
from railcrane.solvers.model.problem import Lift, Problem, Schedule


def timed(problem: Problem, order: list[Lift]) -> Schedule:
    """A valid order has its waiting placed as well as a solver's, so that savings are fair.

    If it came with times that keep the rules, it is never made worse than those.
    """
    order = [lift for lift in order if lift.container.name not in problem.past.ends_s]
    if problem.crane_count > 1 and all(lift.end_s for lift in order):
        order.sort(key=lambda lift: lift.start_s)
    prompt = evaluate(problem, _at_once(problem, order))
    plans = [prompt]
    if order == sorted(order, key=lambda lift: lift.start_s):
        plans.append(evaluate(problem, [*problem.done, *order]))
    # Under several cranes, a tenant may only have to wait for room in the yard.
    if order and all(fault.rule == "tenants in the yard" for fault in prompt.violations):
        plans.insert(0, evaluate(problem, _with_waiting(problem, prompt.schedule, order)))
    return min((plan for plan in plans if plan.valid), key=rank_of, default=prompt).schedule


def _with_waiting(problem: Problem, prompt: Schedule, order: list[Lift]) -> Schedule:
    from railcrane.solvers.core.clock import Clock
    from railcrane.solvers.core.retiming import retime
    from railcrane.solvers.core.search import Search
    from railcrane.solvers.core.tables.model import Model

    search = Search(Model(problem, prompt), Budget(), 0)
    plan = search.model.plan(prompt)
    search.offer(plan)
    step_of = {lift.container: step for step, lift in enumerate(order)}
    containers = search.model.containers
    plan.order[:] = sorted(plan.order, key=lambda lift: step_of.get(containers[lift], len(order)))
    search.offer(plan)
    retime(search, Clock(search.budget.time_limit))
    return search.schedule() if search.best else prompt


def _at_once(problem: Problem, order: list[Lift]) -> Schedule:
    """Each lift as early as the ones before it allow."""
    lifts = list(problem.done)
    for lift, given_before in zip(order, [None, *order], strict=False):
        length_s = problem.lift_time_s(lift.container)
        if problem.twin_lift and given_before and _as_one(given_before, lift):
            first = lifts.pop()
            pair = [first, lift]
            length_s = max(length_s, first.end_s - first.start_s)
        else:
            pair = [lift]
        start_s = max(_earliest(problem, lifts, half) for half in pair)
        for begin_s, end_s in problem.breaks:
            start_s = end_s if start_s < end_s and start_s + length_s > begin_s else start_s
        times = round(start_s, TIME_DECIMALS), round(start_s + length_s, TIME_DECIMALS)
        lifts += [replace(half, start_s=times[0], end_s=times[1]) for half in pair]
    planned = sorted(lifts[len(problem.done) :], key=lambda lift: lift.start_s)
    return (*problem.done, *planned)


def _as_one(one: Lift, other: Lift) -> bool:
    same = (one.wagon, one.crane, one.start_s) == (other.wagon, other.crane, other.start_s)
    return same and one.end_s > 0


def _earliest(problem: Problem, before: list[Lift], lift: Lift) -> float:
    past = problem.past
    track = problem.track
    here = track.at(lift.wagon)
    times = [lift.container.ready_s, problem.now_s, past.latest_s]
    times += [other.end_s for other in before if other.container.name in lift.container.after]
    planned = before[len(problem.done) :]
    planned = planned if problem.crane_count > 1 else planned[-1:]
    stations = [(other.crane, Station(track.at(other.wagon), other.end_s)) for other in planned]
    for crane, station in (*past.stations.items(), *stations):
        ahead = station.at - here + track.spacing * (lift.crane - crane)
        if crane == lift.crane or ahead * (lift.crane - crane) > 0:
            times.append(station.free_s + abs(ahead) * track.pace_s)
    return max(times)
