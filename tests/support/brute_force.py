"""Tries every order and every place for one crane. It shares no logic with the solvers.

Unlike `brute_days` it takes times of any kind, but only the rules of an ordinary day.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from tests.support.brute_places import arrivals, clash, may_carry, spots, tonnes

Step = tuple[Container, Wagon, float]
"""A container, its wagon, and the earliest start of its lift."""

EPSILON = 1e-7


def outcomes(problem: Problem) -> set[tuple[float, float]]:
    """The makespan and the weighted tenant time of every valid plan."""
    done = [(lift.container, lift.wagon, lift.start_s) for lift in problem.replan.done]
    made = {container for container, *_ in done}
    left = [container for container in problem.to_lift if container not in made]
    clock = problem.replan.done[-1].end_s if done else 0.0
    return {_measure(problem, steps) for steps in _orders(problem, done, left, clock)}


def optimum(problem: Problem) -> float | None:
    alpha = problem.alpha
    values = (alpha * tenants + (1 - alpha) * makespan for makespan, tenants in outcomes(problem))
    return min(values, default=None)


def _orders(
    problem: Problem, steps: list[Step], left: list[Container], clock: float
) -> Iterator[list[Step]]:
    if not left:
        yield steps
    waiting = {container.tenant for container in left}
    present = {container.tenant for container, *_ in steps} & waiting
    for container in left:
        if len(present | {container.tenant}) > (problem.limits.max_tenants or math.inf):
            continue
        for wagon in [container.wagon] if container.wagon else problem.wagons:
            travel = (
                abs(wagon.position - steps[-1][1].position) * problem.crane.travel_s if steps else 0
            )
            start = max(clock + travel, container.ready_s)
            end = start + problem.lift_time_s(container)
            if end > _due(problem, container, wagon) + EPSILON:
                continue
            others = [other for other in left if other is not container]
            if container.move is Move.UNLOAD or _takes(problem, steps, wagon, container):
                yield from _orders(problem, [*steps, (container, wagon, start)], others, end)


def _due(problem: Problem, container: Container, wagon: Wagon) -> float:
    limits = (problem.limits.deadline_s, container.due_s, wagon.due_s)
    return min((limit for limit in limits if limit is not None), default=math.inf)


def _takes(problem: Problem, steps: list[Step], wagon: Wagon, load: Container) -> bool:
    if not may_carry(wagon, load):
        return False
    arrived = tuple(c for c in problem.containers if c.move is not Move.LOAD and c.wagon == wagon)
    return _can_stow(wagon, arrived, (*(c for c, at, _ in steps if at == wagon), load))


@lru_cache(10_000)
def _can_stow(wagon: Wagon, arrived: tuple[Container, ...], lifted: tuple[Container, ...]) -> bool:
    """Whether any choice of spots lets these lifts be made in this order."""
    cargoes = [arrivals(Problem((wagon,), arrived))]
    for unit in lifted:
        if unit.move is Move.UNLOAD:
            cargoes = [{c: at for c, at in cargo.items() if c != unit} for cargo in cargoes]
            continue
        if wagon.teu > 2:  # no unload's place is given, and on so long a wagon it could be anywhere
            cargoes = [c for c in cargoes if not any(other.move is Move.UNLOAD for other in c)]
        cargoes = [
            cargo | {unit: spot}
            for cargo in cargoes
            for spot in spots(wagon, unit)
            if not any(clash(spot, taken) for taken in cargo.values())
            and tonnes([*cargo, unit]) <= (wagon.payload_t or math.inf)
        ]
    return bool(cargoes)


def _measure(problem: Problem, steps: list[Step]) -> tuple[float, float]:
    """Try every useful amount of waiting before each lift, by dynamic programming."""
    past = len(problem.replan.done)
    lengths = [lift.end_s - lift.start_s for lift in problem.replan.done]
    lengths += [problem.lift_time_s(container) for container, *_ in steps[past:]]
    tenants = [container.tenant for container, *_ in steps]
    unhurried = [start for *_, start in steps[:past]]
    for index in range(past, len(steps)):
        travel = (
            abs(steps[index][1].position - steps[index - 1][1].position) * problem.crane.travel_s
        )
        unhurried.append(unhurried[-1] + lengths[index - 1] + travel if index else 0.0)
    least = [step[2] - start for step, start in zip(steps, unhurried, strict=True)]
    most = [0.0] * past + [
        min(_due(problem, container, wagon) - lengths[index] - unhurried[index], least[-1])
        for index, (container, wagon, *_) in enumerate(steps)
        if index >= past
    ]
    totals = dict.fromkeys(sorted({0.0, *least, *most}), 0.0)
    for index, tenant in enumerate(tenants):
        opens, closes = tenant not in tenants[:index], tenant not in tenants[index + 1 :]
        best = math.inf
        for wait, total in totals.items():
            best, start = min(best, total), unhurried[index] + wait
            share = problem.priority(tenant) * (closes * (start + lengths[index]) - opens * start)
            possible = least[index] - EPSILON <= wait <= most[index] + EPSILON
            totals[wait] = best + share if possible else math.inf
    makespan = steps[-1][2] + lengths[-1] if steps else 0.0
    return round(makespan, 6), round(min(totals.values()), 6)
