"""The checker's rules for what a plan puts on wagons: at every moment, and as the train departs.

A rule holds only if it does whatever each unit without a weight turns out to weigh.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from railcrane.solvers.check.departure import axle_faults, must_leave_sound, trains_by_name
from railcrane.solvers.check.spacing_checks import check_long_tops, spacing_faults
from railcrane.solvers.check.violation import Violation
from railcrane.solvers.model.cargo.geometry import (
    Cargo,
    Place,
    beneath,
    deck_of,
    is_full_bottom,
    places_for,
    weight_of,
)
from railcrane.solvers.model.cargo.standing import Consist, is_free, places_meant
from railcrane.solvers.model.cargo.weights import heaviest_wagon_t
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.wording import listed, phrase

MOST_REPLAYS = 5000
Replay = tuple[list[Violation], dict[Container, Place]]
"""What went wrong at a wagon, and what it then carries."""


def check_stowage(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Check what goes on the wagons. The planned lifts must be in the order of time."""
    consist = problem.past.consist.copy()
    lifts_at: defaultdict[Wagon, list[Lift]] = defaultdict(list)
    for lift in planned:
        if lift.wagon and lift.container.goes_by_train:
            lifts_at[lift.wagon].append(lift)
    for wagon, lifts in lifts_at.items():
        violations, consist[wagon] = _best_replay(problem, wagon, lifts)
        yield from violations
    yield from check_trains(problem, consist, {lift.container for lift in planned})
    yield from check_long_tops(problem, planned)


def check_trains(
    problem: Problem, consist: Consist, loads: Collection[Container]
) -> Iterator[Violation]:
    """The rules that span a departing train, as far as these loads have a part in them."""
    most_t = problem.limits.max_train_t
    for name, wagons in trains_by_name(problem).items():
        units = [unit for wagon in wagons for unit in consist[wagon]]
        gross_t = round(sum(map(heaviest_wagon_t, wagons)) + problem.heaviest_t(*units), 3)
        added_t = problem.heaviest_t(*(unit for unit in units if unit in loads))
        if most_t is not None and gross_t > most_t and added_t:
            over = phrase(
                "{gross_t:g} t, over its {most_t:g} t{assumption}",
                gross_t=gross_t,
                most_t=most_t,
                assumption=problem.assumption(units),
            )
            yield Violation(
                "train weight", phrase("{name} leaves with {over}", name=name, over=over)
            )
    for units_apart, violation in spacing_faults(problem, consist):
        if any(unit in loads for unit in units_apart):
            yield violation


def check_load(
    problem: Problem, wagon: Wagon, cargo: Cargo, load: Container, place: Place
) -> Iterator[Violation]:
    """Putting a load in a place beside this cargo."""
    put = phrase("{name} is put on {wagon}", name=load.name, wagon=wagon)
    # An unload whose place is not known could stand anywhere.
    anywhere = [unit for unit in cargo if unit.is_unplaced and unit.move is Move.UNLOAD]
    in_the_way = [unit for unit, at in cargo.items() if at.overlaps(place) or unit in anywhere]
    pinned = load.offset_ft in (None, place.offset_ft) and load.tier in (None, place.tier)
    total_t = problem.heaviest_t(*cargo, load)
    if load.kind == "trailer" and not wagon.pockets:
        yield Violation("pocket", phrase("{put}, which has no pocket for a trailer", put=put))
    elif load.kind == "swap_body" and wagon.tiers == 2:
        yield Violation(
            "double stack", phrase("{put}, which is a well and takes no swap body", put=put)
        )
    elif not places_for(wagon, load):
        yield Violation("wagon length", phrase("{put}, which has no place of its length", put=put))
    elif place not in places_for(wagon, load):
        where = phrase("at {offset_ft} ft", offset_ft=place.offset_ft)
        where = phrase("{where} on top", where=where) if place.tier == 2 else where
        yield Violation(
            "place",
            phrase(
                "{put} {where}, where no place of {length_ft} ft starts",
                put=put,
                where=where,
                length_ft=place.length_ft,
            ),
        )
    elif not pinned:
        yield Violation(
            "pinned place", phrase("{put}, but not in the place that it is pinned to", put=put)
        )
    elif in_the_way:
        waiting = any(unit.move is Move.UNLOAD for unit in in_the_way)
        rule = "unload before load" if waiting else "wagon length"
        yield Violation(
            rule,
            phrase(
                "{put}, which still carries {names}",
                put=put,
                names=listed(u.name for u in in_the_way),
            ),
        )
    elif wagon.payload_t is not None and total_t > wagon.payload_t:
        over = phrase(
            "{total_t:g} t, over its {payload_t:g} t{assumption}",
            total_t=total_t,
            payload_t=wagon.payload_t,
            assumption=problem.assumption([*cargo, load]),
        )
        yield Violation(
            "payload",
            phrase("{name} brings {wagon} to {over}", name=load.name, wagon=wagon, over=over),
        )
    elif fault := _stacking_fault(problem, wagon, cargo, load, place):
        yield Violation("double stack", phrase("{put} {fault}", put=put, fault=fault))


def _stacking_fault(
    problem: Problem, wagon: Wagon, cargo: Cargo, load: Container, place: Place
) -> str | None:
    if place.tier == 1:
        deck = deck_of(wagon, place)
        tops = [u.name for u, at in cargo.items() if at.tier == 2 and deck_of(wagon, at) == deck]
        return phrase("under {names}", names=listed(tops)) if tops else None
    bottom = beneath(wagon, place, cargo)
    if not is_full_bottom(bottom):
        return phrase("on top, without a full bottom under it")
    if weight_of(bottom) < problem.heaviest_t(load):
        if problem.assumption([*bottom, load]):
            return phrase("on top of a bottom that may be lighter")
        return phrase("on top of a bottom that is lighter")
    return None


def _best_replay(problem: Problem, wagon: Wagon, lifts: list[Lift]) -> Replay:
    """Replay a wagon's lifts, and return the way with the fewest faults.

    Where lifts leave their places open, any choice that keeps the rules will do.
    """
    gets_load = any(lift.container.move is Move.LOAD for lift in lifts)
    is_judged = gets_load or must_leave_sound(problem, wagon)
    replays = _replays(problem, wagon, dict(problem.past.consist[wagon]), lifts)
    judged = []
    for violations, final in islice(replays, MOST_REPLAYS):
        if is_judged:
            violations += axle_faults(problem, wagon, final, certain=not gets_load)
        if not violations:
            return violations, final
        judged.append((violations, final))
    return min(judged, key=lambda replay: len(replay[0]))


def _replays(
    problem: Problem, wagon: Wagon, cargo: dict[Container, Place], lifts: list[Lift]
) -> Iterator[Replay]:
    if not lifts:
        yield [], cargo
        return
    lift = lifts[0]
    unit = lifts[0].container
    if unit.move is Move.LOAD:
        places = places_meant(lift, wagon)
        places = [place for place in places if is_free(place, cargo)] or places[:1]
        steps = [
            (list(check_load(problem, wagon, cargo, unit, place)), cargo | {unit: place})
            for place in places
        ]
    else:
        rest = {other: at for other, at in cargo.items() if other != unit}
        steps = [(list(_check_unload(wagon, cargo, unit)), rest)]
    for found, changed in steps:
        for later, final in _replays(problem, wagon, changed, lifts[1:]):
            yield found + later, final


def _check_unload(wagon: Wagon, cargo: Cargo, unit: Container) -> Iterator[Violation]:
    for top, place in cargo.items():
        if place.tier == 2 and unit in beneath(wagon, place, cargo):
            yield Violation(
                "double stack",
                phrase("{name} is lifted from under {top}", name=unit.name, top=top.name),
            )
