"""Builds the `Spacing` table: how far apart dangerous goods stand, and where long tops meet."""

from bisect import bisect_left
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, integers
from railcrane.solvers.core.tables.places import TRUCK_LANE, Mask, Obstacle, PlaceTable
from railcrane.solvers.core.tables.yard import Spacing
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
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem

FOOT = 3048
METRE = 10_000
"""Lengths are whole tenths of a millimetre, so that they need no rounding."""
SHORTEST_WAGON = 20 * FOOT
Classes = tuple[str, ...]


class Gap(NamedTuple):
    """What must stand between two wagons. Reaching any one of these measures is enough."""

    wagons: int = UNLIMITED
    length: int = UNLIMITED
    axles: int = UNLIMITED


RID_GAP = Gap(length=RID_METRES * METRE, axles=RID_AXLES)


def spacing_of(
    problem: Problem, wagons: list[Wagon], lifts: list[Container], table: PlaceTable
) -> Spacing:
    """Build the table, and strike the places that are too near a rider or the locomotive."""
    kinds = sorted({(), *(unit.hazards for unit in problem.containers)})
    needs = {pair: _gaps_between(problem, *pair) for pair in product(kinds, kinds)}
    distances = list(dict.fromkeys([frozenset[Gap](), *needs.values()]))
    distance = np.zeros((len(kinds) + 1, len(kinds) + 1), np.int64)
    for (one, other), gaps in needs.items():
        distance[1 + kinds.index(one), 1 + kinds.index(other)] = distances.index(gaps)
    hazard_of = integers([(1 + kinds.index(u.hazards)) * (u.move is Move.LOAD) for u in lifts])
    hazard_of *= distance[hazard_of].any(axis=1)
    well_ft = integers([wagon.deck_ft if wagon.tiers == 2 else UNLIMITED for wagon in wagons])
    spacing = Spacing(
        rank=integers([wagon.position for wagon in wagons]),
        hazardous=np.flatnonzero(hazard_of),
        hazard_of=hazard_of,
        distance=distance,
        first_clear=integers([_first_clear(wagons, gaps) for gaps in distances]),
        well_ft=well_ft,
        wells_beside=_wells_beside(problem, wagons),
        inbound_top=_inbound_tops(wagons, lifts),
    )
    _strike_near_riders(spacing, kinds, wagons, table)
    _strike_near_locomotive(problem, wagons, lifts, table)
    _strike_beside_long_tops(spacing, lifts, table)
    return spacing


def too_close(spacing: Spacing, distance: int, wagon: int, is_same_train: Mask) -> Mask:
    """Mark the wagons that are nearer to one than a row of `first_clear` allows."""
    first_clear = spacing.first_clear[distance]
    is_near = (spacing.rank < first_clear[wagon]) & (spacing.rank[wagon] < first_clear)
    return is_near & is_same_train


def _covers(named: str, classes: Classes) -> bool:
    if named == DANGEROUS:
        return bool(classes)
    pairs = (zip(named.split("."), own.split("."), strict=False) for own in classes)
    return any(all(part == own for part, own in pair) for pair in pairs)


def _gap_of(rule: Separation) -> Gap:
    if rule.metres is None:
        return Gap(wagons=int(rule.least))
    return Gap(length=round(rule.metres * METRE))


def _gaps_between(problem: Problem, one: Classes, other: Classes) -> frozenset[Gap]:
    gaps = set()
    for first, second in ((one, other), (other, one)):
        is_explosive = any(_covers(named, first) for named in RID_EXPLOSIVES)
        is_kept_away = any(_covers(named, second) for named in RID_KEPT_AWAY)
        if is_explosive and is_kept_away and problem.limits.dangerous_goods == "rid":
            gaps.add(RID_GAP)
        for rule in (Separation(*entry) for entry in problem.limits.separation):
            is_other_cargo = rule.other == CARGO and set(first) != set(second)
            if _covers(rule.one, first) and (is_other_cargo or _covers(rule.other, second)):
                gaps.add(_gap_of(rule))
    return frozenset(gaps)


def _measures(wagon: Wagon | None) -> Gap:
    """What one wagon adds to a gap. None is a position that no row names."""
    if wagon is None:
        return Gap(1, SHORTEST_WAGON, 2)
    length = round(wagon.length_m * METRE) if wagon.length_m else wagon.loading_ft * FOOT
    return Gap(1, length, wagon.axles or 2)


def _by_train(wagons: list[Wagon]) -> dict[str | None, dict[int, Wagon]]:
    trains: dict[str | None, dict[int, Wagon]] = {}
    for wagon in wagons:
        if wagon is not TRUCK_LANE:
            trains.setdefault(wagon.train, {})[wagon.position] = wagon
    return trains


def _first_clear(wagons: list[Wagon], gaps: frozenset[Gap]) -> list[int]:
    """By wagon: the first position behind it that has all these gaps between the two."""
    clear_from: dict[Wagon, int] = {}
    for by_position in _by_train(wagons).values() if gaps else ():
        head = min(by_position)
        positions = range(head, max(by_position) + 1)
        measures = zip(*(_measures(by_position.get(at)) for at in positions), strict=True)
        running_sums = [list(accumulate(measure)) for measure in measures]
        for position, wagon in by_position.items():
            start = position - head
            last_buffer = max(_last_buffer(running_sums, start, gap) for gap in gaps)
            clear_from[wagon] = head + last_buffer + 1
    return [clear_from.get(wagon, -UNLIMITED) for wagon in wagons]


def _last_buffer(running_sums: list[list[int]], start: int, gap: Gap) -> int:
    """The index of the wagon that completes a gap behind the one at `start`."""
    reached = zip(running_sums, gap, strict=True)
    return min(bisect_left(sums, sums[start] + least, start) for sums, least in reached)


def _strike_near_riders(
    spacing: Spacing, kinds: list[Classes], wagons: list[Wagon], table: PlaceTable
) -> None:
    for index, riders in enumerate(table.riders):
        for classes in {rider.hazards for rider in riders}:
            by_lift = spacing.distance[1 + kinds.index(classes), spacing.hazard_of]
            for distance in set(by_lift.tolist()) - {0}:
                is_same_train = np.array([w.train == wagons[index].train for w in wagons])
                is_near = too_close(spacing, distance, index, is_same_train)
                table.strike(Obstacle.HAZARD, is_near, by_lift == distance)


def _strike_near_locomotive(
    problem: Problem, wagons: list[Wagon], lifts: list[Container], table: PlaceTable
) -> None:
    """Strike out the places that are too near the locomotive.

    Only listed wagons count here, since an unlisted position may be the locomotive's own.
    """
    for rule in (Separation(*entry) for entry in problem.limits.separation):
        if rule.other != LOCOMOTIVE:
            continue
        gap = _gap_of(rule)
        near = set()
        for by_position in _by_train(wagons).values():
            ahead = np.zeros(len(gap), np.int64)
            for _, wagon in sorted(by_position.items()):
                if (ahead < gap).all():
                    near.add(wagon)
                ahead += _measures(wagon)
        is_near = np.array([wagon in near for wagon in wagons], np.bool_)
        loads = [unit.move is Move.LOAD and _covers(rule.one, unit.hazards) for unit in lifts]
        table.strike(Obstacle.HAZARD, is_near, np.array(loads, np.bool_))


def _wells_beside(problem: Problem, wagons: list[Wagon]) -> Ints:
    """Find, for each well, the neighbours where a long top would meet its own.

    Two wells that each state their `top_ft` have room for both long tops.
    """
    longest_ft = max((unit.size or 0 for unit in problem.on_trains), default=0)
    wells = {
        (wagon.train, wagon.position): index
        for index, wagon in enumerate(wagons)
        if wagon.tiers == 2 and wagon.deck_ft < longest_ft
    }
    beside = np.full((len(wagons), 2), NONE)
    for (train, position), index in wells.items():
        for side, step in enumerate((-1, 1)):
            other = wells.get((train, position + step))
            if other is not None and not (wagons[index].top_ft and wagons[other].top_ft):
                beside[index, side] = other
    return beside if (beside != NONE).any() else beside[:0]


def _inbound_tops(wagons: list[Wagon], lifts: list[Container]) -> Ints:
    tops = {}
    for lift, unit in enumerate(lifts):
        if unit.move is Move.UNLOAD and unit.wagon and unit.feet > unit.wagon.deck_ft:
            tops[unit.wagon] = lift
    return integers([tops.get(wagon, NONE) for wagon in wagons])


def _strike_beside_long_tops(spacing: Spacing, lifts: list[Container], table: PlaceTable) -> None:
    feet = integers([unit.feet * (unit.move is Move.LOAD) for unit in lifts])
    for index, neighbours in enumerate(spacing.wells_beside):
        if any(rider.feet > spacing.well_ft[index] for rider in table.riders[index]):
            for well in neighbours[neighbours != NONE]:
                is_well = np.arange(len(spacing.rank)) == well
                table.strike(Obstacle.LONG_TOP, is_well, feet > spacing.well_ft[well])
