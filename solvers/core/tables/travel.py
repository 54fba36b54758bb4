"""Where a lift begins and ends, how long a crane travels, and how far apart cranes keep.

Take from each crane's coordinate the spacing of the cranes before it. On that *shifted* rail the
rule of Bierwirth and Meisel (2009) is simple: cranes may meet, but never pass each other.
"""

from typing import NamedTuple

from railcrane.solvers.core.arrays import NONE, Record, Records, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.yard import ANYWHERE, Carrying, Rail, Yard

NO_CONFLICT = -1


class Route(NamedTuple):
    """A lift at one place. Its ends are positions; see `travel_between`."""

    pickup: int
    setdown: int
    duration: int
    tenant: int


@inline
def _route(carrying: Carrying | None, lift: int, record: Record, place: Record) -> Route:
    if carrying is None:
        return Route(place.position, place.position, record.handling, record.tenant)
    row = carrying.routes[unsigned(lift), unsigned(place.wagon)]
    return Route(row.pickup, row.setdown, row.duration, row.tenant)


@inline
def route_of(yard: Yard, lift: int, place: int) -> Route:
    """Look up a lift's route at a place.

    Without `carrying`, a truck stands beside the wagon, and the two ends are one.
    """
    return _route(yard.carrying, lift, yard.lifts[unsigned(lift)], yard.places[unsigned(place)])


@inline
def stops_of(carrying: Carrying | None, route: Route, wagon: int) -> tuple[int, int]:
    """A route's ends, as the `Rail` knows them."""
    if carrying is None:
        return wagon, wagon
    return route.pickup, route.setdown


@inline
def across_at(carrying: Carrying | None, stop: int) -> int:
    """Look up where the trolley is at a stop, in ticks."""
    return 0 if carrying is None else carrying.points[unsigned(stop)].across


@inline
def run_time(ticks: int, start_stop: int) -> int:
    """The gantry's time for a distance along the rail. It needs none for one below zero."""
    return ticks + start_stop if ticks > 0 else 0


@inline
def _longer_drive(along: int, across: int, start_stop: int) -> int:
    return max(run_time(abs(along), start_stop), abs(across))


@inline
def travel(source: int, target: int) -> int:
    """The ticks between two distances along the rail. A crane that may be anywhere needs none."""
    return 0 if source == ANYWHERE or target == ANYWHERE else abs(source - target)


@inline
def travel_between(carrying: Carrying | None, source: int, target: int) -> int:
    """Count the ticks between two positions, which with `carrying` are its points."""
    if carrying is None:
        return travel(source, target)
    if source == ANYWHERE or target == ANYWHERE:
        return 0
    here = carrying.points[unsigned(source)]
    there = carrying.points[unsigned(target)]
    return _longer_drive(here.along - there.along, here.across - there.across, carrying.start_stop)


@inline
def detour(source: int, stop: int, target: int) -> int:
    """The ticks that a stop adds to the way from one position to another."""
    return travel(source, stop) + travel(stop, target) - travel(source, target)


@inline
def clearance(rail: Rail, first: Record, second: Record) -> int:
    """The ticks between one task's end and another's start, or NO_CONFLICT if they may overlap.

    Their `pickup` and `setdown` are on the shifted rail.
    """
    ahead = first.setdown - second.pickup
    if first.crane == second.crane:
        across = first.setdown_across - second.pickup_across
        return _longer_drive(ahead * rail.pace, across, rail.start_stop)
    if first.crane < second.crane:
        conflict = max(first.pickup, first.setdown) > min(second.pickup, second.setdown)
    else:
        conflict = min(first.pickup, first.setdown) < max(second.pickup, second.setdown)
        ahead = -ahead
    return run_time(ahead * rail.pace, rail.start_stop) if conflict else NO_CONFLICT


@inline
def work_of(rail: Rail, tasks: Records, previous: int, task: Record) -> int:
    """The ticks of a task, and of the empty travel from its crane's `previous` one, or NONE."""
    if previous == NONE:
        return task.duration
    return task.duration + clearance(rail, tasks[unsigned(previous)], task)
