"""The checker's rules for how far apart units stand on a train: dangerous goods, and long tops."""

from collections.abc import Iterator
from itertools import combinations

from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.cargo.geometry import FOOT_M
from railcrane.solvers.model.cargo.separation import (
    CARGO,
    DANGEROUS,
    LOCOMOTIVE,
    RID_AXLES,
    RID_EXPLOSIVES,
    RID_KEPT_AWAY,
    RID_METRES,
    Separation,
)
from railcrane.solvers.model.cargo.standing import Consist
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import counted, phrase

Fault = tuple[tuple[Container, ...], Violation]
"""The units that have a part in a violation, and that violation."""
Stowed = tuple[Container, Wagon]
UNLISTED_WAGON = Wagon(0, teu=1, axles=2)
"""Stands for a position that no row names. It is as short as a wagon can be."""


def spacing_faults(problem: Problem, consist: Consist) -> Iterator[Fault]:
    """Find the units that stand too close to each other, or to the locomotive."""
    trains: dict[str | None, dict[int, Wagon]] = {}
    for wagon in problem.wagons:
        trains.setdefault(wagon.train, {})[wagon.position] = wagon
    for by_position in trains.values():
        units = [(unit, wagon) for wagon in by_position.values() for unit in consist[wagon]]
        yield from _hazard_faults(problem, by_position, units)
        yield from _locomotive_faults(problem, by_position, units)
        yield from _long_top_faults(units)


def check_long_tops(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Check that no long top is put on before a long top on the next well has come off."""
    long_tops = [x for x in planned if x.wagon and _juts_out(x.container, x.wagon)]
    loads = [lift for lift in long_tops if lift.container.move is Move.LOAD]
    for unload in (lift for lift in long_tops if lift.container.move is Move.UNLOAD):
        for load in loads:
            assert load.wagon is not None
            assert unload.wagon is not None
            if _tops_meet(load.wagon, unload.wagon) and load.start_s < unload.end_s - TOLERANCE:
                message = phrase(
                    "{name} is put on {wagon} while the long top {other} is on the next well",
                    name=load.container.name,
                    wagon=load.wagon,
                    other=unload.container.name,
                )
                yield Violation("long tops", message)


def _hazard_faults(
    problem: Problem, by_position: dict[int, Wagon], units: list[Stowed]
) -> Iterator[Fault]:
    dangerous = [stowed for stowed in units if stowed[0].hazards]
    pairs = list(combinations(dangerous, 2))
    if any(other == CARGO for _, other, _ in problem.limits.separation):
        pairs += [(one, other) for one in dangerous for other in units if not other[0].hazards]
    for (one, here), (other, there) in pairs:
        first, last = sorted((here.position, there.position))
        between = [by_position.get(at, UNLISTED_WAGON) for at in range(first + 1, last)]
        for need in _unmet_needs(problem, one, other, None if here == there else between):
            pair = phrase(
                "{one} on {here} and {other} on {there}",
                one=one.name,
                here=here,
                other=other.name,
                there=there,
            )
            message = phrase("{pair} are too close; {need}", pair=pair, need=need)
            wagons = (here,) if here == there else (here, there)
            yield (one, other), Violation("hazard separation", message, wagons)


def _unmet_needs(
    problem: Problem, one: Container, other: Container, between: list[Wagon] | None
) -> Iterator[str]:
    """Word each rule that two units break. `between` is None if they share a wagon."""
    orders = (one, other), (other, one)
    under_rid = any(_is_of(a, *RID_EXPLOSIVES) and _is_of(b, *RID_KEPT_AWAY) for a, b in orders)
    if under_rid and problem.limits.dangerous_goods == "rid":
        axles = sum(wagon.axles or 2 for wagon in between or ())
        if axles < RID_AXLES and _length_m(between or []) < RID_METRES - TOLERANCE:
            yield phrase("RID needs 18 m between them, or two wagons, or one wagon of four axles")
    for rule in (Separation(*entry) for entry in problem.limits.separation):
        applies = any(_is_about(rule, a, b) for a, b in orders)
        if applies and (between is None or not _is_enough(rule, between)):
            yield phrase(
                "classes {first} and {second} need {wagons} between them",
                first=rule.one,
                second=rule.other,
                wagons=_least_in_words(rule),
            )


def _locomotive_faults(
    problem: Problem, by_position: dict[int, Wagon], units: list[Stowed]
) -> Iterator[Fault]:
    """Find the units that stand too near the locomotive.

    Only listed wagons count here, since an unlisted position may be the locomotive's own.
    """
    rules = [Separation(*entry) for entry in problem.limits.separation if entry[1] == LOCOMOTIVE]
    for rule in rules:
        for unit, wagon in (stowed for stowed in units if _is_of(stowed[0], rule.one)):
            ahead = [other for at, other in by_position.items() if at < wagon.position]
            if not _is_enough(rule, ahead):
                message = phrase(
                    "{name} on {wagon} needs {wagons} between it and the locomotive",
                    name=unit.name,
                    wagon=wagon,
                    wagons=_least_in_words(rule),
                )
                yield (unit,), Violation("hazard separation", message, (wagon,))


def _long_top_faults(units: list[Stowed]) -> Iterator[Fault]:
    """Find the long tops that stand side by side.

    Two long tops that have arrived side by side show that there is room for them.
    """
    long_tops = [(unit, wagon) for unit, wagon in units if _juts_out(unit, wagon)]
    for (one, here), (other, there) in combinations(long_tops, 2):
        if _tops_meet(here, there) and Move.LOAD in (one.move, other.move):
            message = phrase(
                "{one} on {here} and {other} on {there} are long tops on neighbouring wells",
                one=one.name,
                here=here,
                other=other.name,
                there=there,
            )
            yield (one, other), Violation("long tops", message, (here, there))


def _juts_out(unit: Container, wagon: Wagon) -> bool:
    return wagon.tiers == 2 and (unit.size or 0) > wagon.deck_ft


def _tops_meet(here: Wagon, there: Wagon) -> bool:
    """Whether these are neighbours, and not both are said to have room for their long tops."""
    are_neighbours = here.train == there.train and abs(here.position - there.position) == 1
    return are_neighbours and not (here.top_ft and there.top_ft)


def _is_about(rule: Separation, one: Container, other: Container) -> bool:
    if rule.other == CARGO:
        return _is_of(one, rule.one) and set(one.hazards) != set(other.hazards)
    return _is_of(one, rule.one) and _is_of(other, rule.other)


def _is_of(unit: Container, *hazards: str) -> bool:
    """Class 5 takes in 5.1 and 5.2, and a unit marked only 5 may be either."""
    return any(
        hazard in (own, DANGEROUS) or own.startswith(f"{hazard}.") or hazard.startswith(f"{own}.")
        for own in unit.hazards
        for hazard in hazards
    )


def _is_enough(rule: Separation, between: list[Wagon]) -> bool:
    if rule.metres is None:
        return len(between) >= int(rule.least)
    return _length_m(between) >= rule.metres - TOLERANCE


def _length_m(wagons: list[Wagon]) -> float:
    """Add up some wagons' lengths. A wagon is at least as long as its deck."""
    return sum(wagon.length_m or wagon.loading_ft * FOOT_M for wagon in wagons)


def _least_in_words(rule: Separation) -> str:
    return counted(int(rule.least), "wagon") if rule.metres is None else f"{rule.metres:g} m"
