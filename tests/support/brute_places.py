"""Brute force's own statement of what a wagon can carry. It shares no logic with the product."""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from railcrane.solvers.model.equipment import Move
from tests.support.brute_spacing import are_spaced

FOOT = Fraction("0.3048")
HEAVIEST_T = {"container": 36, "swap_body": 36, "tank": 39, "trailer": 40}


class Spot(NamedTuple):
    feet: frozenset
    """Each foot of the loading length that it covers."""
    tier: int
    deck: int


@cache
def exact(number):
    return Fraction(str(number))


@cache
def spots(wagon, unit):
    total = wagon.wagon_ft or 20 * wagon.teu
    if unit.kind == "swap_body" and wagon.tiers == 2:
        return []
    if unit.size is None:
        return [Spot(frozenset(range(total)), 0, 0)]
    length = _place_length(wagon, unit)
    decks = 2 if (wagon.axles or 0) >= 6 else 1
    deck_ft = 45 if (wagon.wagon_ft, total, length) == (None, 40, 45) else total // decks
    found = [
        spot_at(wagon, unit, deck * deck_ft + at, tier)
        for deck in range(decks)
        for tier in range(1, 1 + (wagon.tiers if length >= 40 else 1))
        for at in range(deck_ft - length + 1)
        if wagon.tiers == 1 or length not in (26, 30)
        if (
            deck * deck_ft + at in dict(wagon.pins).get(length, ())
            if wagon.pins and deck_ft <= total
            else at % 10 == 0 or at + length == deck_ft
        )
    ]
    if unit.kind == "trailer":
        middles = [deck * deck_ft + (deck_ft - length) // 2 for deck in range(decks)]
        found = [
            spot_at(wagon, unit, at, 1) for at in middles if wagon.pockets and length <= deck_ft
        ]
    elif wagon.tiers == 2 and deck_ft < length <= (wagon.top_ft or 53 * (decks == 1)):
        found = [spot_at(wagon, unit, deck * deck_ft, 2) for deck in range(decks)]
    return [
        s for s in found if unit.offset_ft in (None, min(s.feet)) and unit.tier in (None, s.tier)
    ]


def spot_at(wagon, unit, offset_ft, tier):
    """Whether or not the wagon has such a place."""
    if unit.size is None:
        return Spot(frozenset(range(wagon.wagon_ft or 20 * wagon.teu)), 0, 0)
    on_rear_deck = (wagon.axles or 0) >= 6 and offset_ft >= wagon.wagon_ft // 2
    feet = frozenset(range(offset_ft, offset_ft + _place_length(wagon, unit)))
    return Spot(feet, tier or 1, int(on_rear_deck))


def _place_length(wagon, unit):
    lengths = (20, 26 if wagon.swap_places else 30, 30, 40, 45, 48, 53)
    return min(n for n in lengths if n >= unit.size)


def clash(one, other):
    return bool(one.feet & other.feet) and (one.tier == other.tier or 0 in (one.tier, other.tier))


def is_under(bottom, top):
    return (bottom.tier, top.tier, bottom.deck) == (1, 2, top.deck)


def arrivals(problem):
    """By unit: its spot, each behind the one listed before it."""
    placed = {}
    for unit in (unit for unit in problem.containers if unit.move in (Move.UNLOAD, Move.STAY)):
        taken = [spot for other, spot in placed.items() if other.wagon == unit.wagon]
        free = (s for s in spots(unit.wagon, unit) if not any(clash(s, t) for t in taken))
        given = unit.offset_ft is not None
        placed[unit] = spot_at(unit.wagon, unit, unit.offset_ft, unit.tier) if given else next(free)
    return placed


def may_carry(wagon, load):
    on_train = load.train in (None, wagon.train)
    goes_along = wagon.destination == load.destination and on_train
    return goes_along and load.wagon in (None, wagon) and not wagon.defective


def unsafe_wagons(problem, riders, loads):
    """How many leave with unsound axle loads, or None if the loads break a rule.

    `riders` and `loads` give each departing unit's wagon and spot.
    """
    unsafe = 0
    for wagon in problem.wagons:
        old, new = (cargo_of(wagon, units) for units in (riders, loads))
        if new and not _may_join(problem, wagon, old, new):
            return None
        if not new and _surely_unsound(problem, wagon, old):
            came = {unit: spot for unit, spot in arrivals(problem).items() if unit.wagon == wagon}
            untouched = all(lift.wagon != wagon for lift in problem.replan.done)
            if untouched and not _surely_unsound(problem, wagon, came):
                return None
            unsafe += 1
    return unsafe if _trains_hold(problem, riders | loads, loads) else None


def cargo_of(wagon, placed):
    return {unit: spot for unit, (on, spot) in placed.items() if on == wagon}


def tonnes(units):
    return sum(exact(unit.weight_t or 0) - exact(unit.assumed_tare_t) for unit in units)


def most_tonnes(problem, units):
    carried = [u for u in problem.containers if u.move in (Move.UNLOAD, Move.LOAD, Move.STAY)]
    limits = [w.payload_t for w in problem.wagons if not w.default_payload] + [
        problem.limits.max_train_t
    ]
    if all(figure is None for figure in (*limits, *(unit.weight_t for unit in carried))):
        return 0

    def most(unit):
        alike = (other.weight_t or 0 for other in carried if other.kind == unit.kind)
        return max(HEAVIEST_T[unit.kind], 0, *alike) if unit.weight_t is None else unit.weight_t

    return sum(exact(most(unit)) for unit in units)


def _may_join(problem, wagon, old, new):
    cargo = old | new
    for unit, spot in new.items():
        if any(clash(spot, there) for other, there in cargo.items() if other != unit):
            return False
        if any(is_under(spot, there) for there in old.values()):
            return False
        bottom = [other for other, there in cargo.items() if is_under(there, spot)]
        lengths = [len(cargo[other].feet) for other in bottom]
        full = lengths.count(20) > 1 or max(lengths, default=0) >= 40
        if spot.tier == 2 and not (full and tonnes(bottom) >= most_tonnes(problem, [unit])):
            return False
    return not any(_broken_limits(problem, wagon, cargo))


def _trains_hold(problem, aboard, loads):
    for train in {wagon.train for wagon in problem.wagons}:
        wagons = [wagon for wagon in problem.wagons if wagon.train == train]
        units = {unit: on for unit, (on, _) in aboard.items() if on.train == train}
        tare = sum(
            Fraction(w.wagon_ft or 20 * w.teu, 2) if w.tare_t is None else exact(w.tare_t)
            for w in wagons
        )
        adds_weight = most_tonnes(problem, units.keys() & loads) > 0
        if adds_weight and tare + most_tonnes(problem, units) > (problem.limits.max_train_t or 1e9):
            return False
        if not are_spaced(problem, wagons, units, loads):
            return False
    return True


def _surely_unsound(problem, wagon, cargo):
    return bool(set.intersection(*_broken_limits(problem, wagon, cargo)))


def _broken_limits(problem, wagon, cargo):
    """For each way to take the unweighed units as empty or as full: the limits that are broken."""
    if None in (wagon.tare_t, wagon.bogie_span_m, wagon.axles):
        return [set()]
    cases = []
    for weights in product(*({tonnes([unit]), most_tonnes(problem, [unit])} for unit in cargo)):
        loads = _bogie_loads(wagon, tuple(zip(weights, cargo.values(), strict=True)))
        axle = min(problem.limits.max_axle_t, wagon.axle_limit_t or 1000)
        most = exact(axle) * wagon.axles / len(loads)
        broken = {("axle", bogie) for bogie, load in enumerate(loads) if load > most}
        if len(loads) != 3:
            ratio = exact(min(problem.limits.max_bogie_ratio, 2 if wagon.axles == 2 else 1000))
            broken |= {
                ("balance", b) for b, load in enumerate(loads) if load > ratio * loads[b ^ 1]
            }
        cases.append(broken)
    return cases


@lru_cache(10_000)
def _bogie_loads(wagon, weights_and_spots):
    span, length = exact(wagon.bogie_span_m), wagon.wagon_ft * FOOT
    decks = 2 if wagon.axles >= 6 else 1
    bogies = 4 if wagon.axles >= 8 else decks + 1
    front = (length / 2 - span) / 2 if bogies == 4 else (length - decks * span) / 2
    if wagon.bogie_inset_m is not None:
        front = exact(wagon.bogie_inset_m)
    loads = [exact(wagon.tare_t) / bogies] * bogies
    for weight, spot in weights_and_spots:
        centres = [Fraction(min(spot.feet) + max(spot.feet) + 1, 2) * FOOT]
        if spot.tier == 0 and decks == 2:
            centres = [length / 4, 3 * length / 4]
        for centre in centres:
            outer = bogies - 1 if decks == 2 and centre > length / 2 else 0
            inward = ((length - centre if outer else centre) - front) / span
            loads[outer] += weight / len(centres) * (1 - inward)
            loads[abs(outer - 1)] += weight / len(centres) * inward
    return loads
