"""The checker's rules for what wagons carry: at every moment, and as the train departs."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice

from railcrane.solvers.problem.equipment import Container, Move, Wagon
from railcrane.solvers.problem.geometry import (
    Cargo,
    Place,
    beneath,
    bogie_loads,
    heaviest_axle_t,
    is_full_bottom,
    places_for,
    weight_of,
)
from railcrane.solvers.problem.problem import Lift, Problem, Schedule
from railcrane.solvers.problem.standing import Consist, is_free, places_meant
from railcrane.solvers.problem.violation import TOLERANCE, Violation
from railcrane.solvers.problem.wording import counted, listed

MOST_REPLAYS = 5000
Replay = tuple[list[Violation], dict[Container, Place]]
"""What went wrong at a wagon, and what it then carries."""


def check_stowage(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    consist = problem.past.consist.copy()
    lifts_at: dict[Wagon, list[Lift]] = {lift.wagon: [] for lift in (*problem.done, *planned)}
    for lift in planned:
        lifts_at[lift.wagon].append(lift)
    for wagon, lifts in lifts_at.items():
        violations, consist[wagon] = _best_replay(problem, wagon, consist[wagon], lifts)
        yield from violations
    yield from check_trains(problem, consist)


def check_trains(problem: Problem, consist: Consist) -> Iterator[Violation]:
    """The rules that span a departing train."""
    trains: defaultdict[str | None, list[Wagon]] = defaultdict(list)
    for wagon in problem.wagons:
        trains[wagon.train].append(wagon)
    for train, wagons in trains.items():
        units = [(unit, wagon) for wagon in wagons for unit in consist[wagon]]
        gross_t = sum(wagon.tare_t or 0 for wagon in wagons) + weight_of(u for u, _ in units)
        if problem.max_train_t is not None and gross_t > problem.max_train_t + TOLERANCE:
            name = f"train {train}" if train else "the train"
            limit = f"over its {problem.max_train_t:g} t"
            yield Violation("train weight", f"{name} leaves with {gross_t:g} t, {limit}")
        if problem.separation:
            yield from _separation(problem, [(u, wagon) for u, wagon in units if u.hazard])


def check_axles(problem: Problem, wagon: Wagon, cargo: Cargo) -> Iterator[Violation]:
    axle_t = heaviest_axle_t(wagon, cargo)
    if axle_t is not None and axle_t > problem.max_axle_t + TOLERANCE:
        over = f"{axle_t:.2f} t on an axle, over {problem.max_axle_t:g} t"
        yield Violation("axle load", f"{wagon} leaves with {over}")
    loads = bogie_loads(wagon, cargo)
    if len(loads) == 2 and max(loads) > problem.max_bogie_ratio * min(loads) + TOLERANCE:
        uneven = f"{max(loads):.1f} t on one bogie and {min(loads):.1f} t on the other"
        limit = f"the most is {problem.max_bogie_ratio:g} to 1"
        yield Violation("bogie balance", f"{wagon} leaves with {uneven}; {limit}")


def check_load(wagon: Wagon, cargo: Cargo, load: Container, place: Place) -> Iterator[Violation]:
    """Putting a load in a place beside this cargo."""
    put = f"{load.name} is put on {wagon}"
    in_the_way = [unit for unit, at in cargo.items() if at.overlaps(place)]
    pinned = load.offset_ft in (None, place.offset_ft) and load.tier in (None, place.tier)
    if not places_for(wagon, load):
        yield Violation("wagon length", f"{put}, which has no place of its length")
    elif place not in places_for(wagon, load):
        where = f"at {place.offset_ft} ft" + (" on top" if place.tier == 2 else "")
        yield Violation("place", f"{put} {where}, where no place of {place.length_ft} ft starts")
    elif not pinned:
        yield Violation("pinned place", f"{put}, but not in the place that it is pinned to")
    elif in_the_way:
        waiting = any(unit.move is Move.UNLOAD for unit in in_the_way)
        rule = "unload before load" if waiting else "wagon length"
        yield Violation(rule, f"{put}, which still carries {listed(u.name for u in in_the_way)}")
    elif wagon.payload_t is not None and weight_of([*cargo, load]) > wagon.payload_t + TOLERANCE:
        over = f"{weight_of([*cargo, load]):g} t, over its {wagon.payload_t:g} t"
        yield Violation("payload", f"{load.name} brings {wagon} to {over}")
    elif place.tier == 2:
        bottom = beneath(wagon, place, cargo)
        if not is_full_bottom(bottom):
            yield Violation("double stack", f"{put} on top, without a full bottom under it")
        elif weight_of(bottom) < weight_of([load]):
            yield Violation("double stack", f"{put} on top of a lighter bottom")


def _best_replay(problem: Problem, wagon: Wagon, cargo: Cargo, lifts: list[Lift]) -> Replay:
    """Where lifts leave their places open, any choice that keeps the rules will do."""
    first = None
    for violations, final in islice(_replays(wagon, dict(cargo), lifts), MOST_REPLAYS):
        violations = [*violations, *check_axles(problem, wagon, final)]
        if not violations:
            return violations, final
        if first is None or len(violations) < len(first[0]):
            first = violations, final
    assert first is not None
    return first


def _replays(wagon: Wagon, cargo: dict[Container, Place], lifts: list[Lift]) -> Iterator[Replay]:
    if not lifts:
        yield [], cargo
        return
    lift, unit = lifts[0], lifts[0].container
    if unit.move is Move.LOAD:
        places = places_meant(lift)
        places = [place for place in places if is_free(place, cargo)] or places[:1]
        steps = [(list(check_load(wagon, cargo, unit, p)), cargo | {unit: p}) for p in places]
    else:
        rest = {other: at for other, at in cargo.items() if other != unit}
        steps = [(list(_check_unload(wagon, cargo, unit)), rest)]
    for found, changed in steps:
        for later, final in _replays(wagon, changed, lifts[1:]):
            yield found + later, final


def _check_unload(wagon: Wagon, cargo: Cargo, unit: Container) -> Iterator[Violation]:
    for top, place in cargo.items():
        if place.tier == 2 and unit in beneath(wagon, place, cargo):
            yield Violation("double stack", f"{unit.name} is lifted from under {top.name}")


def _separation(problem: Problem, units: list[tuple[Container, Wagon]]) -> Iterator[Violation]:
    for (one, here), (other, there) in combinations(units, 2):
        between = abs(here.position - there.position) - 1
        for first, second, least in problem.separation:
            applies = (_is_of(one, first) and _is_of(other, second)) or (
                _is_of(one, second) and _is_of(other, first)
            )
            if applies and between < least:
                pair = f"{one.name} on {here} and {other.name} on {there}"
                need = f"classes {first} and {second} need {counted(least, 'wagon')} between them"
                yield Violation("hazard separation", f"{pair} are too close; {need}")


def _is_of(unit: Container, hazard: str) -> bool:
    """Class 5 takes in 5.1 and 5.2, and a unit marked only 5 may be either."""
    return any(
        own == hazard or own.startswith(f"{hazard}.") or hazard.startswith(f"{own}.")
        for own in unit.hazards
    )
