"""Makes a day of its bookings and of a record of how it really went."""

from dataclasses import replace

from railcrane.solvers.model.cargo.cancelling import with_dependents, without_moves
from railcrane.solvers.model.equipment import Container, Move, WagonKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import EventError
from railcrane.solvers.model.revision.revise import with_arrivals, without_idle_waits
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.simulation.days import Day

FACTS = ("tenant", "size", "weight_t", "hazard", "destination", "stack")
"""A record may leave these blank, but must not contradict the bookings in them."""


def recorded_day(booked: Problem, record: Problem) -> Day:
    """Make the day that a record describes. Only its rows and its times are taken.

    Raises:
        EventError: One of its rows contradicts the bookings.
    """
    recorded = {unit.key: unit for unit in record.containers}
    rows, missing = [], []
    for unit in booked.containers:
        if true := recorded.get(unit.key):
            _require_same_unit(unit, true)
            handling_s = unit.handling_s if true.handling_s is None else true.handling_s
            ready_s = true.ready_s if unit.has_truck else unit.ready_s
            unit = replace(unit, ready_s=ready_s, handling_s=handling_s)
        elif unit.is_lifted:
            missing.append(unit)
        rows.append(unit)
    for unit, cause in with_dependents(rows, missing).items():
        if unit.key in recorded and unit.name == cause.name and unit.move is Move.COLLECT:
            text = phrase(
                "{name} is collected, but the row that brings it is missing", name=unit.name
            )
            raise EventError(text, "never_arrives", unit.name, "container")
    absent = {unit.name for unit in missing if unit.move is Move.UNLOAD}
    rows = [unit for unit in without_moves(rows, missing) if unit.name not in absent]
    added = _unbooked(booked, record)
    names = {unit.name for unit in added}
    rows = [unit for unit in rows if unit.is_lifted or unit.name not in names] + added
    wagons, rows = with_arrivals(booked.wagons, rows, _arrivals_s(booked, record))
    return Day(booked, replace(booked, wagons=wagons, containers=without_idle_waits(rows)))


def _require_same_unit(booked: Container, true: Container) -> None:
    pairs = {name: (getattr(booked, name), getattr(true, name)) for name in FACTS}
    if booked.move is not Move.LOAD and booked.wagon and true.wagon:
        pairs["wagon"] = booked.wagon.position, true.wagon.position
    for column, (was, now) in pairs.items():
        if was and now and was != now:
            text = phrase(
                "{name} has {column} {now} here and {was} in the manifest; only times may differ",
                name=booked.name,
                column=column,
                now=now,
                was=was,
            )
            raise EventError(text, "differs_from_booking", booked.name, column)


def _unbooked(booked: Problem, record: Problem) -> list[Container]:
    """List the rows that only the record has, with the wagons as they were booked."""
    keys = {unit.key for unit in booked.containers}
    names = {unit.name for unit in booked.containers}
    wagons = {wagon.key: wagon for wagon in booked.wagons}
    rows = []
    for unit in record.containers:
        if unit.key in keys or (unit.name in names and not unit.is_lifted):
            continue
        if unit.wagon and unit.wagon.key not in wagons:
            text = phrase("the manifest has no wagon {name}", name=unit.wagon.position)
            raise EventError(text, "unlisted_wagon", unit.name, "wagon")
        rows.append(replace(unit, wagon=unit.wagon and wagons[unit.wagon.key]))
    return rows


def _arrivals_s(booked: Problem, record: Problem) -> dict[WagonKey, float]:
    """Find when each wagon came. One that the record lacks came with its train."""
    of_train = {wagon.train: wagon.arrives_s for wagon in record.wagons}
    for train in of_train.keys() - {wagon.train for wagon in booked.wagons}:
        raise InputError(phrase("the manifest has no train '{train}'", train=train or ""))
    arrivals_s = {w.key: of_train.get(w.train, w.arrives_s) for w in booked.wagons}
    return arrivals_s | {wagon.key: wagon.arrives_s for wagon in record.wagons}
