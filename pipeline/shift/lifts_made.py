"""Squares the lifts that are ticked with newer exports, whose facts count."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from railcrane.pipeline.shift.changes import key_of, name_in
from railcrane.solvers.model.cargo.facts import stated_facts
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Site
from railcrane.solvers.model.wording import phrase

Ticks = Mapping[str, list[Any]]
"""By each lift that is made: its place."""


def rows_with_lifts_made(ticks: Ticks, exports: Sequence[Problem]) -> list[Container]:
    """Return the newest export's rows, with one for each lift that is made.

    An export may lack a unit that has been lifted, or show a load as riding on its wagon.
    """
    newest = exports[-1]
    if len(exports) == 1:
        return list(newest.containers)
    wagons = {label_of(wagon): wagon for wagon in newest.wagons}
    units = {key_of(unit): unit for unit in newest.containers}
    seen = sites_seen(ticks, exports)
    for key, place in ticks.items():
        if place:
            _require_same_wagon(key, tuple(place[:2]), exports)
        if key in seen and (aboard := seen[key].wagon):
            _require_same_wagon(key, label_of(aboard), exports)
        if not (unit := _row_as_lifted(key, place, exports)):
            continue
        if units.get(key) != unit:
            for other in {f"{move} {unit.name}" for move in shown_after(unit)} - set(ticks):
                units.pop(other, None)
        if key in seen:
            unit = replace(unit, **seen[key]._asdict(), train=None)
        units[key] = replace(unit, wagon=unit.wagon and wagons[label_of(unit.wagon)])
    return list(units.values())


def _row_as_lifted(key: str, place: list[Any], exports: Sequence[Problem]) -> Container | None:
    """Find the newest row of a lift that is made, and add what later exports say of its unit."""
    lifted = None
    for rows in ([u for u in each.containers if u.name == name_in(key)] for each in exports):
        if own := next((row for row in rows if key_of(row) == key and _is_at(row, place)), None):
            lifted = own
            continue
        for row in rows:
            lifted = lifted and replace(lifted, **news_in(row, lifted))
    return lifted


def news_in(row: Container, lifted: Container) -> dict[str, Any]:
    """Collect what a later row says of a lifted unit: its facts, and its place in a stack."""
    is_in_stack = lifted.enters_stack and row.stack_place and not row.enters_stack
    return stated_facts(row) | ({"stack": row.stack} if is_in_stack else {})


def sites_seen(ticks: Ticks, exports: Sequence[Problem]) -> dict[str, Site]:
    """Find the ticked loads that an export shows aboard, but not where their ticks say.

    Returns:
        By each such lift, where the newest of those exports has the unit.
    """
    seen = {}
    for unit in (unit for export in exports[1:] for unit in export.containers):
        key = f"{Move.LOAD} {unit.name}"
        is_loaded = unit.move in (Move.STAY, Move.UNLOAD) and key_of(unit) not in ticks
        if is_loaded and unit.wagon and (tick := ticks.get(key)):
            seen[key] = site_in(unit)
            if _is_at(unit, tick) and seen[key].agrees_with(Site(unit.wagon, *tick[2:])):
                del seen[key]
    return seen


def site_in(unit: Container) -> Site:
    """Return where on the train a row has its unit."""
    return Site(unit.wagon, unit.offset_ft, unit.tier)


def _is_at(unit: Container, place: list[Any]) -> bool:
    return unit.wagon is None or list(label_of(unit.wagon)) == place[:2]


def shown_after(unit: Container) -> tuple[Move, ...]:
    """The rows by which an export may show where a unit is, once it has been lifted."""
    return (Move.STAY, Move.UNLOAD) if unit.move is Move.LOAD else (Move.STORED,)


def _require_same_wagon(key: str, place: tuple[Any, ...], exports: Sequence[Problem]) -> None:
    there = [next((w for w in each.wagons if label_of(w) == place), None) for each in exports]
    if there[-1] is None or len({wagon.number for wagon in there if wagon and wagon.number}) > 1:
        raise InputError(
            phrase(
                "{name} has been lifted at wagon {position}, which the newer list lacks or "
                "numbers otherwise",
                name=name_in(key),
                position=place[1],
            )
        )


def label_of(wagon: Wagon) -> tuple[str | None, int]:
    """Return what names a wagon from one export to the next."""
    return wagon.train, wagon.position
