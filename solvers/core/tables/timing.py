"""Builds the `Timing` table: cranes, breaks, promises, twin lifts and `after`."""

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, integers, ragged
from railcrane.solvers.core.tables.places import kilograms
from railcrane.solvers.core.tables.ticks import Ticks
from railcrane.solvers.core.tables.twins import twin_groups
from railcrane.solvers.core.tables.yard import Day, Links, OldPlan, Rail, Timing
from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.past import Station
from railcrane.solvers.model.problem import Problem


def timing_of(
    problem: Problem,
    wagons: list[Wagon],
    lifts: list[Container],
    tenants: list[str],
    ticks: Ticks,
    always: bool,
) -> Timing | None:
    """None where one crane can simply walk from lift to lift, unless it is `always` wanted."""
    past = problem.past
    promised = [
        0 if tenant in past.windows else ticks.wait_for(problem.replan.promises.get(tenant, 0))
        for tenant in tenants
    ]
    breaks = [(ticks.wait_for(start), ticks.wait_for(end)) for start, end in problem.limits.breaks]
    breaks = [(start, end) for start, end in breaks if end]
    predecessors, successors = _links(lifts)
    twins = any(twin_groups(problem, lifts))
    cranes = problem.crane.count > 1 or (past.stations and not lone_station(problem, ticks))
    needs = cranes, breaks, any(promised), any(predecessors), twins, problem.allow.late, always
    if not any(needs):
        return None
    layout = problem.layout
    coordinates = integers([layout.at(wagon) for wagon in wagons])
    shifted = layout.beside(coordinates, np.arange(problem.crane.count)[:, None], 0)
    earliest = _earliest(problem, wagons, ticks)
    lingering = _lingering(problem, tenants, ticks)
    pauses = integers(breaks).reshape(-1, 2)
    return Timing(
        Rail(shifted, ticks.length(layout.pace_s), layout.spacing, earliest),
        Day(ticks.wait_for(past.end_s), lingering, pauses, integers(promised)),
        Links(ragged(predecessors), ragged(successors)),
        OldPlan(integers([]), integers([])),
        twin_weight=kilograms(problem.crane.max_lift_t) if twins else NONE,
    )


def lone_station(problem: Problem, ticks: Ticks) -> Station | None:
    """Where a lone crane stands at tick 0. None if that is not known: it may be on its way."""
    station = problem.past.stations.get(1) if problem.crane.count == 1 else None
    return station if station and ticks.until(station.free_s) == 0 else None


def _lingering(problem: Problem, tenants: list[str], ticks: Ticks) -> Ints:
    windows = problem.past.windows
    closes = (ticks.until(windows[tenant][1]) for tenant in windows.keys() - tenants)
    return integers(sorted(tick for tick in closes if tick > 0))


def _links(lifts: list[Container]) -> tuple[list[list[int]], list[list[int]]]:
    index_of = {container.name: index for index, container in enumerate(lifts)}
    predecessors = [[index_of[name] for name in c.after if name in index_of] for c in lifts]
    successors: list[list[int]] = [[] for _ in lifts]
    for lift, earlier in enumerate(predecessors):
        for other in earlier:
            successors[other].append(lift)
    return predecessors, successors


def _earliest(problem: Problem, wagons: list[Wagon], ticks: Ticks) -> Ints:
    """What the cranes' stations, and each one's reach, allow."""

    def earliest(crane: int, wagon: Wagon) -> int:
        in_reach = problem.reaches(wagon, crane)
        return ticks.wait_for(problem.past.earliest_s(crane, wagon)) if in_reach else UNLIMITED

    cranes = range(1, problem.crane.count + 1)
    return integers([[earliest(crane, wagon) for wagon in wagons] for crane in cranes])
