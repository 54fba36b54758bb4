"""Settles where the units stand whose place is not a choice: arrivals, and loads already made."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from railcrane.solvers.model.cargo.geometry import (
    Cargo,
    Place,
    beneath,
    is_full_bottom,
    place_at,
    places_for,
)
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift, Schedule, in_halves
from railcrane.solvers.model.wording import listed, phrase, series

Consist = defaultdict[Wagon, dict[Container, Place]]
"""The cargo of each wagon."""

MOST_TRIES = 20_000


def arriving(problem: ProblemData) -> Consist:
    """Work out what each wagon arrives with.

    Raises InputError for a cargo that cannot exist, or cannot be taken off.
    """
    units: defaultdict[Wagon, list[Container]] = defaultdict(list)
    for container in problem.containers:
        if container.move is not Move.LOAD and container.wagon:
            units[container.wagon].append(container)
    return defaultdict(dict, {wagon: arrange(wagon, own) for wagon, own in units.items()})


def after_lifts(consist: Consist, lifts: Iterable[Lift]) -> Consist:
    """A load whose place is not given takes the first that is free."""
    changed: Consist = defaultdict(dict, {wagon: dict(own) for wagon, own in consist.items()})
    for lift in in_halves(lifts):
        if lift.wagon is None:
            continue
        cargo = changed[lift.wagon]
        if lift.container.move is Move.LOAD:
            places = places_meant(lift, lift.wagon)
            cargo[lift.container] = next((p for p in places if is_free(p, cargo)), places[0])
        else:
            cargo.pop(lift.container, None)
    return changed


def departing(problem: ProblemData, schedule: Schedule) -> Consist:
    """What lies on each wagon after a schedule."""
    return after_lifts(arriving(problem), schedule)


def places_meant(lift: Lift, wagon: Wagon) -> list[Place]:
    """The places that agree with what a load's lift says. If none do, just what it says."""
    container = lift.container
    offset_ft = container.offset_ft if lift.offset_ft is None else lift.offset_ft
    tier = lift.tier or container.tier
    said = place_at(wagon, container, offset_ft or 0, tier or 1)
    return places_agreeing(wagon, container, offset_ft, tier) or [said]


def is_free(place: Place, cargo: Cargo) -> bool:
    """Whether no unit of a wagon's cargo is in a place's way."""
    return not any(map(place.overlaps, cargo.values()))


def arrange(wagon: Wagon, units: list[Container]) -> dict[Container, Place]:
    """Units whose places are not given stand in their order, from the front."""
    given_first = sorted(units, key=lambda unit: unit.offset_ft is None)
    budget = iter(range(MOST_TRIES))
    first = None
    for cargo in _arrangements(wagon, given_first, {}, budget):
        first = first or cargo
        if not _stacking_fault(wagon, cargo):
            return cargo
    if first and (fault := _stacking_fault(wagon, first)):
        raise fault
    names = series((unit.name for unit in units[:4]), phrase(" and "))
    raise InputError(
        phrase(
            "{wagon} has no room for {names}; check the wagon, or give their size and "
            "offset_ft, and its wagon_ft or wagon_teu",
            wagon=wagon,
            names=names,
        ),
        "no_room_aboard",
    )


def places_agreeing(
    wagon: Wagon, unit: Container, offset_ft: int | None, tier: int | None
) -> list[Place]:
    """A wagon's places for a unit, at this offset and on this tier where they are given."""
    places = places_for(wagon, unit)
    return [p for p in places if offset_ft in (None, p.offset_ft) and tier in (None, p.tier)]


def _arrangements(
    wagon: Wagon, units: list[Container], cargo: dict[Container, Place], budget: Iterator[int]
) -> Iterator[dict[Container, Place]]:
    if len(cargo) == len(units):
        yield cargo
        return
    unit = units[len(cargo)]
    in_turn = [at for other, at in cargo.items() if other.offset_ft is None and at.tier == 1]
    cursor = in_turn[-1].end_ft if in_turn and wagon.tiers == 1 else 0
    places = places_agreeing(wagon, unit, unit.offset_ft, unit.tier) or _off_the_pins(wagon, unit)
    for place in sorted(places, key=lambda place: place.offset_ft < cursor):
        if is_free(place, cargo) and next(budget, None) is not None:
            yield from _arrangements(wagon, units, cargo | {unit: place}, budget)


def _off_the_pins(wagon: Wagon, unit: Container) -> list[Place]:
    """A unit that has arrived stands where it is said to, whatever pins are known."""
    if unit.offset_ft is None or (unit.tier or 1) > wagon.tiers or unit.tier == 2:
        return []
    place = place_at(wagon, unit, unit.offset_ft, 1)
    on_one_deck = place.offset_ft % wagon.deck_ft + place.length_ft <= wagon.deck_ft
    return [place] if on_one_deck and place.end_ft <= wagon.loading_ft else []


def _stacking_fault(wagon: Wagon, cargo: Cargo) -> InputError | None:
    for top, place in cargo.items():
        if place.tier == 1:
            continue
        bottom = beneath(wagon, place, cargo)
        if not bottom:
            return InputError(
                phrase(
                    "{name} is on top on {wagon}, with nothing under it", name=top.name, wagon=wagon
                ),
                "not_borne",
            )
        if not is_full_bottom(bottom):
            names = listed(unit.name for unit in bottom)
            return InputError(
                phrase(
                    "{name} is on top on {wagon}, with only {names} under it",
                    name=top.name,
                    wagon=wagon,
                    names=names,
                ),
                "half_borne",
            )
        trapped = listed(unit.name for unit in bottom if unit.move is Move.UNLOAD)
        if trapped and top.move is Move.STAY:
            return InputError(
                phrase(
                    "{trapped} cannot come off {wagon} from under {name}, which stays",
                    trapped=trapped,
                    wagon=wagon,
                    name=top.name,
                ),
                "trapped",
            )
    return None
