"""Squares the lifts that are made with newer lists, whose facts count.

A newer list may lack a unit that has been lifted, or show a load as riding on its wagon.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from railcrane.solvers.model.cargo.facts import stated_facts
from railcrane.solvers.model.equipment import Container, LiftKey, Move, WagonKey
from railcrane.solvers.model.revision.events import EventError, LiftMade, ListUpdated
from railcrane.solvers.model.schedule import Site
from railcrane.solvers.model.wording import phrase

Made = Mapping[LiftKey, LiftMade]


def rows_with_lifts_made(made: Made, lists: Sequence[ListUpdated]) -> list[Container]:
    """Return the newest list's rows, with a row for each lift that is made."""
    newest = lists[-1]
    if len(lists) == 1:
        return list(newest.containers)
    wagons = {wagon.key: wagon for wagon in newest.wagons}
    units = {unit.key: unit for unit in newest.containers}
    seen = sites_seen(made, lists)
    rows_by_name = [_by_name(each.containers) for each in lists]
    for key, event in made.items():
        if event.wagon is not None:
            _require_same_wagon(event.container, (event.train, event.wagon), lists)
        if key in seen and (aboard := seen[key].wagon):
            _require_same_wagon(event.container, aboard.key, lists)
        unit = _row_as_lifted(event, [rows.get(event.container, []) for rows in rows_by_name])
        if unit is None:
            continue
        if units.get(key) != unit:
            for move in shown_after(unit):
                if (unit.name, move) not in made:
                    units.pop((unit.name, move), None)
        if key in seen:
            unit = replace(unit, **seen[key]._asdict(), train=None)
        units[key] = replace(unit, wagon=unit.wagon and wagons[unit.wagon.key])
    return list(units.values())


def sites_seen(made: Made, lists: Sequence[ListUpdated]) -> dict[LiftKey, Site]:
    """Find the loads made that a newer list shows aboard, but not where they were reported.

    Returns:
        By each such lift, where the newest of those lists has the unit.
    """
    seen = {}
    for newer in lists[1:]:
        for unit in newer.containers:
            event = made.get((unit.name, Move.LOAD))
            is_aboard = unit.move in (Move.STAY, Move.UNLOAD) and unit.key not in made
            if event and is_aboard:
                seen[event.key] = site_in(unit)
                if event.is_at(site_in(unit)):
                    del seen[event.key]
    return seen


def news_in(row: Container, lifted: Container) -> dict[str, Any]:
    """Collect what a later row says of a lifted unit: its facts, and its place in a stack."""
    news = stated_facts(row)
    if lifted.enters_stack and row.stack_place and not row.enters_stack:
        news["stack"] = row.stack
    return news


def site_in(unit: Container) -> Site:
    """Return where on the train a row has its unit."""
    return Site(unit.wagon, unit.offset_ft, unit.tier)


def shown_after(unit: Container) -> tuple[Move, ...]:
    """List the moves by which a list may show where a unit is, once it has been lifted."""
    return (Move.STAY, Move.UNLOAD) if unit.move is Move.LOAD else (Move.STORED,)


def _by_name(units: Iterable[Container]) -> dict[str, list[Container]]:
    rows: dict[str, list[Container]] = {}
    for unit in units:
        rows.setdefault(unit.name, []).append(unit)
    return rows


def _row_as_lifted(event: LiftMade, rows_by_list: list[list[Container]]) -> Container | None:
    """Find the newest row of a lift that is made, and add what later lists say of its unit."""
    lifted = None
    for rows in rows_by_list:
        own = [row for row in rows if row.key == event.key and _allows(row, event)]
        if own:
            lifted = own[0]
        elif lifted:
            for row in rows:
                lifted = replace(lifted, **news_in(row, lifted))
    return lifted


def _allows(row: Container, event: LiftMade) -> bool:
    """Say whether a row names no other wagon than that at which its lift was made."""
    return row.wagon is None or row.wagon.key == (event.train, event.wagon)


def _require_same_wagon(name: str, key: WagonKey, lists: Sequence[ListUpdated]) -> None:
    numbers = {w.number for each in lists for w in each.wagons if w.key == key and w.number}
    if len(numbers) > 1 or all(wagon.key != key for wagon in lists[-1].wagons):
        position = key[1]
        text = phrase(
            "{name} has been lifted at wagon {position}, which the newer list lacks or "
            "numbers otherwise",
            name=name,
            position=position,
        )
        raise EventError(text, "unlisted_wagon", name, "wagon")
