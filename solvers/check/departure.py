"""Judges each wagon whole, as it will leave, whoever loaded it and whenever.

A fault that a planned lift has a part in breaks a rule; see `stowage_checks`. Any other fault
comes from the past, or from what stays aboard. The plan is then valid, but the wagon is *unsafe*.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from railcrane.solvers.check.spacing_checks import spacing_faults
from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.cargo.geometry import (
    Cargo,
    beneath,
    bogie_loads,
    is_full_bottom,
    most_axle_t,
    places_for,
    weight_of,
)
from railcrane.solvers.model.equipment import TWO_AXLE_RATIO, Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import phrase

AXLE_RULES = ("axle load", "bogie balance")
"""The only faults that one more load can mend."""
SAFETY_RULES = (
    *AXLE_RULES,
    *("payload", "train weight", "hazard separation", "long tops", "double stack"),
    *("wagon length", "pocket", "defective wagon"),
)
"""A train that is loaded against one of these must not leave."""


def unsafe_wagons(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """What is certainly wrong with the units that leave whatever the plan, and is not mended."""
    riders = problem.past.riders
    loaded = {lift.wagon for lift in planned if lift.container.move is Move.LOAD}
    for wagon in problem.wagons:
        for rule, message in _cargo_faults(problem, wagon, riders[wagon]):
            yield Violation(rule, message, (wagon,))
        if wagon not in loaded and not must_leave_sound(problem, wagon):
            yield from axle_faults(problem, wagon, riders[wagon], certain=True)
    for _, violation in spacing_faults(problem, riders):
        yield violation
    for name, wagons in trains_by_name(problem).items():
        gross_t = round(sum((w.tare_t or 0) + weight_of(riders[w]) for w in wagons), 3)
        if problem.limits.max_train_t is not None and gross_t > problem.limits.max_train_t:
            over = phrase(
                "{gross_t:g} t, over its {max_train_t:g} t",
                gross_t=gross_t,
                max_train_t=problem.limits.max_train_t,
            )
            yield Violation(
                "train weight", phrase("{name} leaves with {over}", name=name, over=over)
            )


def must_leave_sound(problem: Problem, wagon: Wagon) -> bool:
    """Whether it came with sound axle loads and is untouched, so that any fault is the plan's."""
    past = problem.past
    if wagon in past.wagons_worked:
        return False
    return not axle_faults(problem, wagon, past.arrived[wagon], certain=True)


def axle_faults(problem: Problem, wagon: Wagon, cargo: Cargo, certain: bool) -> list[Violation]:
    """The axle limit and the balance, if some weights of the unweighed units break them.

    With `certain`, only if all do. The limits are linear, so the extreme weights decide.
    """
    if not wagon.has_axle_loads:
        return []
    cases = [_bogie_faults(problem, wagon, weighed) for weighed in _weighings(problem, cargo)]
    faults = {
        rule: Violation(
            rule,
            phrase(
                "{wagon} leaves with {text}{assumption}",
                wagon=wagon,
                text=text,
                assumption=problem.assumption(cargo),
            ),
            (wagon,),
        )
        for case in cases
        for (rule, bogie), text in case.items()
        if not certain or all((rule, bogie) in other for other in cases)
    }
    return list(faults.values())


def trains_by_name(problem: Problem) -> dict[str, list[Wagon]]:
    """Group the wagons by what messages call their train."""
    trains: defaultdict[str, list[Wagon]] = defaultdict(list)
    for wagon in problem.wagons:
        name = phrase("train {train}", train=wagon.train) if wagon.train else phrase("the train")
        trains[name].append(wagon)
    return trains


def _weighings(problem: Problem, cargo: Cargo) -> Iterator[Cargo]:
    """Yield each way to take the units of unknown weight as light or as heavy."""
    choices = []
    for unit in cargo:
        extremes = unit.least_weight_t, problem.heaviest_t(unit)
        if extremes[0] == extremes[1]:
            choices.append([unit])
        else:
            choices.append([replace(unit, weight_t=each, assumed_tare_t=0) for each in extremes])
    return (dict(zip(units, cargo.values(), strict=True)) for units in product(*choices))


def _bogie_faults(problem: Problem, wagon: Wagon, cargo: Cargo) -> dict[tuple[str, int], str]:
    """By rule and bogie. The heaviest bogie comes last."""
    assert wagon.axles is not None
    loads = bogie_loads(wagon, cargo)
    most_t = most_axle_t(wagon, problem.limits.max_axle_t)
    ratio = problem.limits.max_bogie_ratio
    part = phrase("bogie")
    if wagon.axles == 2:
        ratio = min(ratio, TWO_AXLE_RATIO)
        part = phrase("axle")
    faults = {}
    for bogie in sorted(range(len(loads)), key=loads.__getitem__):
        axle_t = loads[bogie] * len(loads) / wagon.axles
        if axle_t > most_t + TOLERANCE:
            faults["axle load", bogie] = phrase(
                "{axle_t:.2f} t on an axle, over {most_t:g} t", axle_t=axle_t, most_t=most_t
            )
        if len(loads) == 3:
            continue  # no deck has two bogies of its own
        other_t = loads[bogie - 1 if bogie % 2 else bogie + 1]
        if loads[bogie] > ratio * other_t + TOLERANCE:
            uneven = phrase(
                "{loads:.1f} t on one {part} and {other_t:.1f} t on the other",
                loads=loads[bogie],
                part=part,
                other_t=other_t,
            )
            faults["bogie balance", bogie] = phrase(
                "{uneven}; the most is {ratio:g} to 1", uneven=uneven, ratio=ratio
            )
    return faults


def _cargo_faults(problem: Problem, wagon: Wagon, cargo: Cargo) -> Iterator[tuple[str, str]]:
    if wagon.payload_t is not None and weight_of(cargo) > wagon.payload_t:
        over = phrase(
            "{weight_t:g} t, over its payload of {payload_t:g} t",
            weight_t=weight_of(cargo),
            payload_t=wagon.payload_t,
        )
        yield "payload", phrase("{wagon} leaves with {over}", wagon=wagon, over=over)
    for one, other in combinations(cargo, 2):
        if cargo[one].overlaps(cargo[other]):
            yield (
                "wagon length",
                phrase(
                    "{wagon} has no room for both {one} and {other}",
                    wagon=wagon,
                    one=one.name,
                    other=other.name,
                ),
            )
    for unit in cargo:
        yield from _unit_faults(problem, wagon, cargo, unit)


def _unit_faults(
    problem: Problem, wagon: Wagon, cargo: Cargo, unit: Container
) -> Iterator[tuple[str, str]]:
    place = cargo[unit]
    on = phrase("{name} is on {wagon}", name=unit.name, wagon=wagon)
    if unit.move is Move.UNLOAD:
        yield "double stack", phrase("{on} under a load, and so cannot come off", on=on)
    if unit.move is Move.LOAD and place not in places_for(wagon, unit):
        yield (
            "place",
            phrase(
                "{on} at {offset_ft} ft, where it has no place", on=on, offset_ft=place.offset_ft
            ),
        )
    goes_along = unit.destination == wagon.destination and unit.train in (None, wagon.train)
    if unit.move is Move.LOAD and not goes_along:
        yield "destination", phrase("{on}, which does not go where it has to", on=on)
    if unit.move is Move.LOAD and wagon.defective:
        yield "defective wagon", phrase("{on}, which is defective", on=on)
    if place.tier == 2:
        bottom = beneath(wagon, place, cargo)
        if not is_full_bottom(bottom):
            yield "double stack", phrase("{on} on top, without a full bottom under it", on=on)
        elif weight_of([unit]) > problem.heaviest_t(*bottom):
            yield "double stack", phrase("{on} on top of a bottom that is lighter", on=on)
