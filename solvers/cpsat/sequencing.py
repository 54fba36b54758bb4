"""The constraints between pairs of lifts: travel, interference and twin lifts."""

from itertools import combinations, product
from typing import Any

from ortools.sat.python import cp_model

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.tables.twins import NO_TWIN, TWIN_FT
from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.cpsat.stowage import Literal
from railcrane.solvers.cpsat.variables import PICKUP, SETDOWN, Variables


def pair_twins(model: cp_model.CpModel, x: Variables) -> None:
    """Add the choice of twin lifts.

    This sets the lifts' durations, so it comes before every other rule.
    """
    short = [lift for lift in x.lifts if x.yard.lifts.twin_group[lift] != NO_TWIN]
    for one, other in (pair for pair in combinations(short, 2) if _may_pair(x.yard, *pair)):
        twin = x.twin[one, other] = model.new_bool_var(f"twin_{one}_{other}")
        model.add_bool_and([x.made[one], x.made[other]]).only_enforce_if(twin)
        model.add(x.start[one] == x.start[other]).only_enforce_if(twin)
        if x.by_crane[one]:
            model.add(x.crane(one) == x.crane(other)).only_enforce_if(twin)
        for place, here in x.at[one].items():
            beside = [at for there, at in x.at[other].items() if _end_to_end(x, place, there)]
            model.add_bool_or([~twin, ~here, *beside])
        for lift, partner in ((one, other), (other, one)):
            x.duration[lift] += max(x.handling[partner] - x.handling[lift], 0) * twin
    for lift in short:
        model.add_at_most_one(twin for pair, twin in x.twin.items() if lift in pair)


def separate_lifts(model: cp_model.CpModel, x: Variables, clock: Clock) -> None:
    """The largest part by far, so it stops when the clock does. The model is then unusable."""
    shifted = [x.shifted(lift) for lift in x.lifts]
    for other in x.lifts:
        if clock.expired:
            return
        for one in range(other):
            if x.yard.carrying is not None:
                _separate_routes(model, x, one, other, x.yard.carrying.start_stop)
                continue
            offset = (shifted[one] - shifted[other]) * x.pace
            travels = [abs(offset)] if isinstance(offset, int) else [offset, -offset]
            _choose_order(model, x, one, other)
            for first, second in ((one, other), (other, one)):
                for travel in travels:
                    cleared = model.add(x.start[second] >= x.end(first) + travel)
                    cleared.only_enforce_if(x.before[first, second])


def _separate_routes(
    model: cp_model.CpModel, x: Variables, one: int, other: int, start_stop: int
) -> None:
    """Keep two lifts with routes apart in time.

    From one lift's set-down to the other's pick-up. A neighbour waits only for one direction.
    """
    _choose_order(model, x, one, other)
    unless_lower = {(a, b): _unless_lower(model, x, a, b) for a, b in ((one, other), (other, one))}
    for first, second in unless_lower:
        before = x.before[first, second]
        pause = x.start[second] - x.end(first)
        ahead = x.shifted(first, SETDOWN) - x.shifted(second, PICKUP)
        backward = [before, *unless_lower[second, first]]
        forward = [before, *unless_lower[first, second]]
        model.add(pause >= 0).only_enforce_if(before)
        for distance, applies in ((ahead, backward), (-ahead, forward)):
            runs = model.new_bool_var(f"{first}_runs_to_{second}") if start_stop else None
            if runs is None:
                model.add(pause >= distance * x.pace).only_enforce_if(applies)
            else:
                model.add(pause >= distance * x.pace + start_stop).only_enforce_if([*applies, runs])
                model.add(distance <= 0).only_enforce_if([*applies, ~runs])
        across = x.across[first][SETDOWN] - x.across[second][PICKUP]
        if not isinstance(across, int) or across:
            model.add(pause >= across).only_enforce_if([*backward, *forward])
            model.add(pause >= -across).only_enforce_if([*backward, *forward])


def _unless_lower(model: cp_model.CpModel, x: Variables, lift: int, other: int) -> list[Any]:
    """The literals, if any are needed, that hold unless a lift is by an earlier crane."""
    if x.yard.crane_count == 1:
        return []
    lower = model.new_bool_var(f"{lift}_by_a_crane_before_{other}")
    model.add(x.crane(lift) < x.crane(other)).only_enforce_if(lower)
    return [~lower]


def _choose_order(model: cp_model.CpModel, x: Variables, one: int, other: int) -> None:
    first = x.before[one, other] = model.new_bool_var(f"{one}_before_{other}")
    excuses: list[Literal] = [~made for made in x.if_made(one, other)]  # type: ignore[misc]
    if (one, other) in x.twin:
        excuses.append(x.twin[one, other])
    if x.yard.crane_count > 1:
        excuses += [_clear_below(model, x, one, other), _clear_below(model, x, other, one)]
    if not excuses:
        x.before[other, one] = ~first  # type: ignore[assignment]
        return
    x.before[other, one] = model.new_bool_var(f"{other}_before_{one}")
    model.add_bool_or([first, x.before[other, one], *excuses])


def _clear_below(model: cp_model.CpModel, x: Variables, lower: int, upper: int) -> Literal:
    """Whether one lift is by an earlier crane than the other, and out of its way."""
    clear = model.new_bool_var(f"{lower}_clear_below_{upper}")
    model.add(x.crane(lower) < x.crane(upper)).only_enforce_if(clear)
    ends = (PICKUP,) if x.yard.carrying is None else (PICKUP, SETDOWN)
    for own, others in product(ends, ends):
        model.add(x.shifted(lower, own) <= x.shifted(upper, others)).only_enforce_if(clear)
    return clear


def _may_pair(yard: Yard, one: int, other: int) -> bool:
    assert yard.timing is not None
    first = yard.lifts[one]
    second = yard.lifts[other]
    light = first.weight + second.weight <= yard.timing.twin_weight
    return light and first.twin_group == second.twin_group


def _end_to_end(x: Variables, place: int, other: int) -> bool:
    here = x.stowage.places[place]
    there = x.stowage.places[other]
    same_deck = (here["wagon"], here["deck"]) == (there["wagon"], there["deck"])
    return same_deck and abs(here["offset"] - there["offset"]) == TWIN_FT
