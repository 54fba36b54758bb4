"""Lists the events of a day, each at the moment at which the terminal would learn of it."""

from collections.abc import Iterator
from dataclasses import replace

from railcrane.solvers.model.cargo.cancelling import with_dependents
from railcrane.solvers.model.equipment import Container, Move, WagonKey
from railcrane.solvers.model.revision.events import (
    CraneRepaired,
    Event,
    LiftAdded,
    LiftCancelled,
    LiftRestored,
    TrainArrived,
    TruckArrived,
    UnitMissing,
)
from railcrane.solvers.simulation.days import Day

Happening = tuple[float, Event]

LONGEST_WAIT_S = 2 * 3600
"""After its booking, for a truck that holds up no train with a departure."""
SHORTEST_WAIT_S = 1800
CLOSING_S = 1200
"""A train waits for a truck until so long before its departure."""


def happenings(day: Day) -> list[Happening]:
    """List a day's events in their order, apart from the lifts and the breakdowns."""
    arrivals_s = {wagon.key: wagon.arrives_s for wagon in day.actual.wagons}
    found = [*_trains(day), *_unbooked(day, arrivals_s), *_overdue(day, arrivals_s)]
    for unit in (unit for unit in day.actual.to_lift if unit.has_truck or unit.ready_s):
        found.append((unit.ready_s, TruckArrived(unit.name, unit.ready_s, move=unit.move)))
    for outage in day.booked.crane.out:
        if outage.until_s is not None:
            found.append((outage.until_s, CraneRepaired(outage.crane, outage.until_s)))
    return sorted(found, key=lambda happening: happening[0])


def _trains(day: Day) -> Iterator[Happening]:
    parts: dict[tuple[str | None, float], list[int]] = {}
    for wagon in day.actual.wagons:
        parts.setdefault((wagon.train, wagon.arrives_s), []).append(wagon.position)
    for (train, at_s), positions in parts.items():
        yield at_s, TrainArrived(train, at_s, tuple(positions))


def _unbooked(day: Day, arrivals_s: dict[WagonKey, float]) -> Iterator[Happening]:
    """Add each row that was not booked, without its true handling time, once it can be seen."""
    booked = {unit.name for unit in day.booked.containers}
    keys = {unit.key for unit in day.booked.containers}
    wagons = {wagon.key: wagon for wagon in day.booked.wagons}
    holding_up = {x for unit, own in day.actual.awaited.items() if unit.key in keys for x in own}
    set_down_s: dict[str, float] = {}
    for unit in sorted(day.actual.containers, key=lambda unit: not unit.enters_stack):
        if unit.key in keys or (not unit.is_lifted and unit.name in booked):
            continue
        # That another lift cannot be made yet shows in the stock from the start.
        seen_s = 0 if unit in holding_up else unit.ready_s
        if unit.wagon and unit.move is not Move.LOAD:
            seen_s = arrivals_s[unit.wagon.key]
        elif unit.leaves_stack and unit.name not in booked and unit.name not in set_down_s:
            stored = Container(unit.name, Move.STORED, size=unit.size, stack=unit.stack)
            yield 0, LiftAdded(stored)  # the stock is known
        seen_s = set_down_s[unit.name] = max(seen_s, set_down_s.get(unit.name, 0))
        wagon = unit.wagon and wagons[unit.wagon.key]
        ready_s = seen_s if unit.has_truck else unit.ready_s
        yield seen_s, LiftAdded(replace(unit, wagon=wagon, handling_s=None, ready_s=ready_s))


def _overdue(day: Day, arrivals_s: dict[WagonKey, float]) -> Iterator[Happening]:
    """Give up each booked lift that has not come in time, and take it up again if it does come.

    The time depends only on the bookings and the past, so it tells nothing of what is to come.
    """
    actual = {unit.key: unit for unit in day.actual.containers}
    names = {unit.name for unit in day.actual.containers}
    first_row = day.booked.piles.first_row
    awaited = {unit for own in day.booked.awaited.values() for unit in own}
    for unit in day.booked.to_lift:
        true = actual.get(unit.key)
        if unit.move is Move.UNLOAD and unit.wagon and unit.name not in names:
            yield arrivals_s[unit.wagon.key], UnitMissing(unit.name, move=unit.move)
        elif not unit.has_truck:
            if true is None and (unit not in first_row or first_row[unit].key in actual):
                yield 0, LiftCancelled(unit.name, move=unit.move)
        elif unit.goes_by_train or unit in awaited:
            if true and true.ready_s <= unit.ready_s + SHORTEST_WAIT_S:
                continue
            until_s = _awaited_until_s(day, unit, arrivals_s)
            if true is None or true.ready_s > until_s:
                yield until_s, LiftCancelled(unit.name, move=unit.move)
            if true and true.ready_s > until_s:
                yield true.ready_s, LiftRestored(unit.name, move=unit.move)


def _awaited_until_s(day: Day, unit: Container, arrivals_s: dict[WagonKey, float]) -> float:
    """Find until when the terminal waits for a lift's truck."""
    booked = day.booked
    wagons = []
    for other in with_dependents(booked.containers, [unit]):
        if other.wagon:
            wagons.append(other.wagon)
        elif other.move is Move.LOAD:
            wagons += filter(other.is_bound_for, booked.wagons)
    told_s = max(unit.ready_s, day.called_s.get(unit.key, 0))
    expected_s = max([told_s, *(arrivals_s[wagon.key] for wagon in wagons)])
    dues_s = [wagon.due_s or booked.limits.deadline_s for wagon in wagons]
    if not any(dues_s):
        return expected_s + LONGEST_WAIT_S
    return max(expected_s + SHORTEST_WAIT_S, min(filter(None, dues_s)) - CLOSING_S)
