"""Builds the `Timing` table: cranes, breaks, promises, twin lifts and `after`."""

from collections.abc import Callable

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, integers, ragged
from railcrane.solvers.core.tables.places import kilograms
from railcrane.solvers.core.tables.ticks import Ticks
from railcrane.solvers.core.tables.twins import twin_groups
from railcrane.solvers.core.tables.yard import Day, Links, OldPlan, Rail, Timing
from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.past import Station
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.visits import Visit


def timing_of(
    problem: Problem,
    stops: list[Point],
    lifts: list[Container],
    visits: list[Visit | Truck | None],
    ticks: Ticks,
    always: bool,
) -> Timing | None:
    """Build the table for timing a plan.

    Returns None where one crane can simply walk from lift to lift, unless it is `always` wanted.
    """
    past = problem.past
    promised = [0] * len(visits)
    for index, visit in enumerate(visits):
        if isinstance(visit, Visit) and visit not in past.windows:
            promised[index] = ticks.wait_for(problem.promise_s(visit))
    breaks = [(ticks.wait_for(start), ticks.wait_for(end)) for start, end in problem.limits.breaks]
    breaks = [(start, end) for start, end in breaks if end]
    predecessors, successors = _links(problem, lifts)
    twins = any(twin_groups(problem, lifts))
    cranes = problem.crane.count > 1 or (past.stations and not lone_station(problem, ticks))
    needs = cranes, breaks, any(promised), any(predecessors), twins, problem.allow.late, always
    if not any(needs):
        return None
    lingering = _lingering(problem, visits, ticks)
    pauses = integers(breaks).reshape(-1, 2)
    return Timing(
        _rail(problem, stops, ticks),
        Day(ticks.wait_for(past.end_s), lingering, pauses, integers(promised)),
        Links(ragged(predecessors), ragged(successors)),
        OldPlan(integers([]), integers([])),
        twin_weight=kilograms(problem.crane.max_lift_t) if twins else NONE,
    )


def lone_station(problem: Problem, ticks: Ticks) -> Station | None:
    """Find a lone crane's station.

    Where a lone crane stands at tick 0. None if that is not known: it may be on its way.
    """
    station = problem.past.stations.get(1) if problem.crane.count == 1 else None
    return station if station and ticks.until(station.free_s) == 0 else None


def _lingering(problem: Problem, visits: list[Visit | Truck | None], ticks: Ticks) -> Ints:
    windows = problem.past.windows
    closes = (
        ticks.until(closes_s) for visit, (_, closes_s) in windows.items() if visit not in visits
    )
    return integers(sorted(tick for tick in closes if tick > 0))


def _links(problem: Problem, lifts: list[Container]) -> tuple[list[list[int]], list[list[int]]]:
    index_of = {container: index for index, container in enumerate(lifts)}
    awaited = (problem.awaited.get(container, ()) for container in lifts)
    predecessors = [[index_of[unit] for unit in own if unit in index_of] for own in awaited]
    successors: list[list[int]] = [[] for _ in lifts]
    for lift, earlier in enumerate(predecessors):
        for other in earlier:
            successors[other].append(lift)
    return predecessors, successors


def _rail(problem: Problem, stops: list[Point], ticks: Ticks) -> Rail:
    layout = problem.layout
    cranes = range(1, problem.crane.count + 1)

    def by_crane_and_stop(moment_s: Callable[[int, Point], float]) -> Ints:
        def tick(crane: int, stop: Point) -> int:
            in_reach = layout.can_work_at(crane, stop)
            return ticks.wait_for(moment_s(crane, stop)) if in_reach else UNLIMITED

        return integers([[tick(crane, stop) for stop in stops] for crane in cranes])

    coordinates = integers([stop.along for stop in stops])
    return Rail(
        shifted=layout.beside(coordinates, np.arange(len(cranes))[:, None], 0),
        pace=ticks.length(layout.pace_s),
        start_stop=ticks.length(problem.crane.start_stop_s),
        spacing=layout.spacing,
        earliest=by_crane_and_stop(problem.past.earliest_s),
        clear=by_crane_and_stop(problem.past.clear_s),
    )
