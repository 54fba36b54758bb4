"""Turns axle loads, balance, stacking, train weight and hazard rules into the `Limits` table.

Lengths are whole tenths of a millimetre here, so the lever rule needs no rounding.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import gcd
from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import UNLIMITED, Ints, integers
from railcrane.solvers.core.tables.places import (
    TRUCK_LANE,
    PlaceTable,
    Span,
    kilograms,
    weight_range,
)
from railcrane.solvers.core.tables.spacing import FOOT, METRE, spacing_of
from railcrane.solvers.core.tables.yard import MAY_STAY_BARE, MUST_HAVE_LOAD, NEEDS_LOAD, Limits
from railcrane.solvers.model.cargo.weights import heaviest_wagon_t
from railcrane.solvers.model.equipment import TWO_AXLE_RATIO, Container, Move, Wagon
from railcrane.solvers.model.problem import Problem

KG_PER_FAULT = 5000
BALANCED = {2: [(0, 1)], 3: [], 4: [(0, 1), (2, 3)]}
"""By the number of bogies: each two that bear a deck by themselves."""


class Row(NamedTuple):
    """A linear limit of one wagon, before the units that ride on are taken off it."""

    per_kg: Callable[[Span], int]
    per_unit: Callable[[Span], int]
    most: int
    scale: int

    def use(self, problem: Problem, cargo: Mapping[Container, Span]) -> tuple[int, int]:
        """The least and the most of the limit that this cargo can take."""
        least = most = 0
        for unit, span in cargo.items():
            weights = weight_range(problem, unit)
            uses = [self.per_kg(span) * kg + self.per_unit(span) for kg in weights]
            least += min(uses)
            most += max(uses)
        return least, most


def limits_of(
    problem: Problem, wagons: list[Wagon], lifts: list[Container], table: PlaceTable, always: bool
) -> Limits | None:
    """Build the table of limits. None where there are none, unless it is `always` wanted.

    Also strikes from the table the places that are too near a unit that rides on.
    """
    spacing = spacing_of(problem, wagons, lifts, table)
    rows = [list(_rows(problem, w, riders)) for w, riders in zip(wagons, table.riders, strict=True)]
    is_spaced = len(spacing.hazardous) or len(spacing.wells_beside)
    if not (
        any(rows) or is_spaced or problem.limits.max_train_t or problem.allow.left_behind or always
    ):
        return None
    per_kg, per_unit, headroom, scale = _pack(problem, rows, table)
    loadable = table.allowed[:, [unit.move is Move.LOAD for unit in lifts]].any(axis=1)
    if_bare = [
        _if_bare(problem, wagon, riders, per_kg[loadable & (table.places.wagon == index)])
        for index, (wagon, riders) in enumerate(zip(wagons, table.riders, strict=True))
    ]
    return Limits(
        per_kg=per_kg,
        per_unit=per_unit,
        headroom=headroom,
        scale=scale,
        if_bare=integers(if_bare),
        train_headroom=_train_headroom(problem, wagons, table),
        spacing=spacing,
    )


def _if_bare(problem: Problem, wagon: Wagon, riders: dict[Container, Span], per_kg: Ints) -> int:
    """Work out what follows if a wagon gets no load.

    `per_kg` has the places of this wagon that loads may use.
    """

    def certainly_broken(cargo: dict[Container, Span]) -> list[int]:
        rows = enumerate(_bogie_rows(problem, wagon))
        return [number for number, row in rows if row.use(problem, cargo)[0] > row.most]

    if not (wagon.has_axle_loads and (broken := certainly_broken(riders))):
        return MAY_STAY_BARE
    arrived = {unit: Span(*at) for unit, at in problem.past.arrived[wagon].items()}
    if not (certainly_broken(arrived) or any(lift.wagon == wagon for lift in problem.replan.done)):
        return MUST_HAVE_LOAD
    can_be_relieved = (per_kg[:, broken] < 0).any(axis=0).all()
    return NEEDS_LOAD if can_be_relieved else MAY_STAY_BARE


def _rows(problem: Problem, wagon: Wagon, riders: dict[Container, Span]) -> Iterator[Row]:
    if wagon.has_axle_loads:
        yield from _bogie_rows(problem, wagon)
    topped = {_deck_of(wagon, span) for span in riders.values() if span.tier == 2}
    for deck in range(wagon.decks if wagon.tiers == 2 else 0):
        if deck not in topped:
            yield from _stacking_rows(wagon, deck)


def _deck_of(wagon: Wagon, span: Span) -> int:
    return min(span.offset // wagon.deck_ft, wagon.decks - 1)


def _stacking_rows(wagon: Wagon, deck: int) -> Iterator[Row]:
    def sign(span: Span) -> int:
        on_deck = bool(span.length) and _deck_of(wagon, span) == deck
        return on_deck * (1 if span.tier == 2 else -1)

    def corner_pairs(span: Span) -> int:
        """Of the two ends on which a top rests. A 30 ft unit bears neither."""
        return sign(span) * (2 if span.length >= 40 else 1 if span.length == 20 else 0)

    # The top weighs no more than the bottom, and is borne at both ends.
    yield Row(sign, lambda _: 0, 0, KG_PER_FAULT)
    yield Row(lambda _: 0, corner_pairs, 0, 1)


def _bogie_rows(problem: Problem, wagon: Wagon) -> Iterator[Row]:
    """A bogie bears (tare + bogies × Σ weight × lever / whole) / bogies."""
    bogies = wagon.bogies
    whole = 4 * round((wagon.bogie_span_m or 0) * METRE)
    tare = kilograms(wagon.tare_t)

    def lever(bogie: int, span: Span) -> int:
        return bogies * _levers(wagon, span)[bogie]

    axle = min(map(kilograms, filter(None, (problem.limits.max_axle_t, wagon.axle_limit_t))))
    most = (axle * (wagon.axles or 0) - tare) * whole
    for bogie in range(bogies):
        yield Row(partial(lever, bogie), lambda _: 0, most, KG_PER_FAULT * bogies * whole)
    ratio = round(1000 * problem.limits.max_bogie_ratio)
    if wagon.axles == 2:
        ratio = min(ratio, round(1000 * TWO_AXLE_RATIO))

    def imbalance(heavy: int, light: int, span: Span) -> int:
        return 1000 * lever(heavy, span) - ratio * lever(light, span)

    slack = (ratio - 1000) * tare * whole
    scale = 1000 * KG_PER_FAULT * bogies * whole
    for front, rear in BALANCED[bogies]:
        yield Row(partial(imbalance, front, rear), lambda _: 0, slack, scale)
        yield Row(partial(imbalance, rear, front), lambda _: 0, slack, scale)


def _levers(wagon: Wagon, span: Span) -> list[int]:
    """Work out each bogie's share of a unit in a place.

    Each bogie's share of a unit in this place. They add up to four times the bogie span.
    """
    bogie_span = round((wagon.bogie_span_m or 0) * METRE)
    total = wagon.loading_ft * FOOT
    if wagon.bogie_inset_m is not None:
        inset = round(wagon.bogie_inset_m * METRE)
    else:
        overhang = total // wagon.decks - bogie_span
        inset = overhang if wagon.bogies == 3 else overhang // 2
    centres = [span.offset * FOOT + span.length * FOOT // 2]
    if not span.length:
        centres = [total // 2] if wagon.decks == 1 else [total // 4, total - total // 4]
    shares = [0] * wagon.bogies
    for centre in centres:
        on_rear_deck = wagon.decks == 2 and 2 * centre > total
        inward = (total - centre if on_rear_deck else centre) - inset
        shares[-2 if on_rear_deck else 1] += 4 // len(centres) * inward
        shares[-1 if on_rear_deck else 0] += 4 // len(centres) * (bogie_span - inward)
    return shares


def _pack(
    problem: Problem, rows: list[list[Row]], table: PlaceTable
) -> tuple[Ints, Ints, Ints, Ints]:
    width = max(map(len, rows), default=0)
    per_kg = np.zeros((len(table.places), width), np.int64)
    per_unit = np.zeros_like(per_kg)
    headroom = np.zeros((len(rows), width), np.int64)
    scale = np.ones_like(headroom)
    spans = [Span(*row) for row in table.places[["offset", "length", "tier"]].tolist()]
    for wagon, own in enumerate(rows):
        places = np.flatnonzero(table.places.wagon == wagon)
        for number, row in enumerate(own):
            _, riding = row.use(problem, table.riders[wagon])
            by_kg = [row.per_kg(spans[place]) for place in places]
            by_unit = [row.per_unit(spans[place]) for place in places]
            common = gcd(*by_kg, *by_unit) or 1
            per_kg[places, number] = integers(by_kg) // common
            per_unit[places, number] = integers(by_unit) // common
            headroom[wagon, number] = max(min((row.most - riding) // common, UNLIMITED), -UNLIMITED)
            scale[wagon, number] = max(row.scale // common, 1)
    return per_kg, per_unit, headroom, scale


def _train_headroom(problem: Problem, wagons: list[Wagon], table: PlaceTable) -> Ints:
    most_t = problem.limits.max_train_t
    most = UNLIMITED if most_t is None else kilograms(most_t)
    headroom = dict.fromkeys((wagon.train for wagon in wagons), most)
    for wagon, riders in zip(wagons, table.riders, strict=True):
        if wagon is not TRUCK_LANE:
            headroom[wagon.train] -= kilograms(heaviest_wagon_t(wagon))
        headroom[wagon.train] -= sum(weight_range(problem, unit)[1] for unit in riders)
    # A train that is too heavy already takes nothing more.
    return integers([max(spare, 0) for spare in headroom.values()])
