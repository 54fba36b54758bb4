"""Builds the `Carrying` table: each lift's route at each wagon."""

import numpy as np

from railcrane.solvers.core.arrays import Ints, Records, integers, records, records_from
from railcrane.solvers.core.tables.places import TRUCK_LANE
from railcrane.solvers.core.tables.ticks import Ticks
from railcrane.solvers.core.tables.yard import POINT, ROUTE, Carrying
from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.visits import Visit

LIFTS_AT_ONCE = 100
"""So that working out a table takes little memory beside the table itself."""


def points_of(problem: Problem, wagons: list[Wagon], lifts: list[Container]) -> list[Point]:
    """List every point at which one of these lifts can begin or end, along the rail."""
    layout = problem.layout
    points = [layout.point_of(wagon) for wagon in wagons if wagon is not TRUCK_LANE]
    points += [layout.stack_point(unit) for unit in lifts if unit.stack]
    points += [layout.ends(unit, None)[1] for unit in lifts if unit.to_stack]
    return sorted(dict.fromkeys(points), key=lambda point: (point.along, point.across_s))


def carrying_of(
    problem: Problem,
    wagons: list[Wagon],
    lifts: list[Container],
    visits: list[Visit | Truck | None],
    tenants: Ints,
    ticks: Ticks,
) -> Carrying:
    """Build the table of routes. `tenants` has the index in `visits`, by lift and wagon."""
    layout = problem.layout
    stops = points_of(problem, wagons, lifts)
    rows = ((ticks.length(at.along * layout.pace_s), ticks.length(at.across_s)) for at in stops)
    points = records_from(rows, POINT)
    start_stop = ticks.length(problem.crane.start_stop_s)
    routes = records(len(lifts) * len(wagons), ROUTE).reshape(len(lifts), len(wagons))
    routes.tenant = tenants
    _set_ends(problem, wagons, lifts, stops, routes)

    for lift, unit in enumerate(lifts):
        routes.duration[lift] = ticks.length(problem.lift_time_s(unit))
    for first in range(0, len(lifts), LIFTS_AT_ONCE):
        some = routes[first : first + LIFTS_AT_ONCE]
        some.duration += travel_table(points, start_stop, some.pickup, some.setdown)
    if problem.windows.from_ready:
        routes.since = _since(problem, lifts, visits, tenants, ticks)
    return Carrying(points, start_stop, routes)


def travel_table(points: Records, start_stop: int, sources: Ints, targets: Ints) -> Ints:
    """Work out `travel.travel_between` for whole arrays of points."""
    along = abs(points.along[sources] - points.along[targets])
    across = abs(points.across[sources] - points.across[targets])
    return np.maximum(along + start_stop * (along > 0), across)


def _set_ends(
    problem: Problem,
    wagons: list[Wagon],
    lifts: list[Container],
    stops: list[Point],
    routes: Records,
) -> None:
    layout = problem.layout
    index_of = {point: index for index, point in enumerate(stops)}
    at_wagons = integers([index_of.get(layout.point_of(wagon), 0) for wagon in wagons])
    routes.pickup = routes.setdown = at_wagons
    for lift, unit in enumerate(lifts):
        if unit.to_stack:
            routes.pickup[lift], routes.setdown[lift] = map(index_of.get, layout.ends(unit, None))
        elif unit.stack:
            on_land = index_of[layout.stack_point(unit)]
            on_train = at_wagons if unit.goes_by_train else on_land
            routes.pickup[lift] = on_land if unit.leaves_stack else on_train
            routes.setdown[lift] = on_train if unit.leaves_stack else on_land


def _since(
    problem: Problem,
    lifts: list[Container],
    visits: list[Visit | Truck | None],
    tenants: Ints,
    ticks: Ticks,
) -> Ints:
    openings_s = problem.past.openings_s
    windows = [visit if isinstance(visit, Visit) else None for visit in visits]
    ready = integers([ticks.until(unit.ready_s) for unit in lifts])[:, None]
    is_open = np.array([visit in openings_s for visit in windows])[tenants]
    opened = integers([ticks.until(openings_s.get(visit, 0) if visit else 0) for visit in windows])
    since = np.where(is_open, np.minimum(ready - opened[tenants], 0), ready)
    return since * np.array([visit is not None for visit in windows])[tenants]
