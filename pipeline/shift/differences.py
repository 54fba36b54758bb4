"""How a newer list differs from the one before it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from railcrane.solvers.model.equipment import Container, LiftKey, Move, Wagon, WagonKey
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import LiftMade
from railcrane.solvers.model.revision.newer_lists import news_in, shown_after, site_in


@dataclass(frozen=True)
class Difference:
    """One unit or one wagon that differs.

    Attributes:
        what: Whether it is new, gone or changed.
        fields: By each field that has changed: its old and its new value.
        name: The unit's, unless it is a wagon.
        wagon: The wagon's train and position.
    """

    what: Literal["new", "gone", "changed"]
    fields: dict[str, list[Any]] = field(default_factory=dict)
    name: str | None = None
    wagon: WagonKey | None = None


def differences(
    old: Problem, new: Problem, made: Mapping[LiftKey, LiftMade]
) -> Iterator[Difference]:
    """List how a newer list differs. That it lacks a lift which is `made` is no difference."""
    old_wagons = {wagon.key: wagon for wagon in old.wagons}
    new_wagons = {wagon.key: wagon for wagon in new.wagons}
    for key in old_wagons | new_wagons:
        if found := _difference(old_wagons.get(key), new_wagons.get(key)):
            yield replace(found, wagon=key)

    report_of = {report.container: report for report in made.values()}
    was, now = _by_name(old), _by_name(new)
    for name, row in was | now:
        earlier, later = was.get((name, row)), now.get((name, row))
        if name in report_of and earlier and not later:
            continue
        if name in report_of and earlier and later and later.move is not earlier.move:
            found = _difference_once_lifted(earlier, later, report_of[name], old_wagons)
        else:
            found = _difference(earlier, later)
        if found:
            yield replace(found, name=name)


def _difference_once_lifted(
    old: Container, new: Container, report: LiftMade, wagons: Mapping[WagonKey, Wagon]
) -> Difference | None:
    """Compare only what the lift does not explain: the unit's facts, and where it now stands."""
    news = news_in(new, old)
    if old.move is Move.LOAD and new.move in shown_after(old) and report.wagon is not None:
        if wagon := wagons.get((report.train, report.wagon)):
            old = replace(old, wagon=wagon, offset_ft=report.offset_ft, tier=report.tier)
        news |= {name: value for name, value in site_in(new)._asdict().items() if value is not None}
    return _difference(old, replace(old, **news))


def _difference(old: Container | Wagon | None, new: Container | Wagon | None) -> Difference | None:
    if old is None or new is None:
        return Difference("gone" if old else "new")
    changed = {}
    for own in fields(old):
        values = [_plain(getattr(each, own.name)) for each in (old, new)]
        if own.compare and values[0] != values[1]:
            changed[own.name] = values
    return Difference("changed", changed) if changed else None


def _plain(value: object) -> object:
    return value.position if isinstance(value, Wagon) else value


def _by_name(problem: Problem) -> dict[tuple[str, bool], Container]:
    """Key each row by its unit's name, and by whether it is that unit's second row."""
    return {(unit.name, unit in problem.piles.first_row): unit for unit in problem.containers}
