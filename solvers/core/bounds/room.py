"""Counts what the wagons can hold, for bounds and for proofs that the loads do not fit.

Give each load any worth, and each place the worth of the best load that may use it. The loads of a
plan are then worth no more than the best set of places that do not conflict, which is weighted
interval scheduling on each wagon.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import Yard, options_of
from railcrane.solvers.model.features import FULL_YARD

VALID_FOR = FULL_YARD


def room_for(yard: Yard, loads: Ints, worths: Sequence[int]) -> int:
    """The most that these loads' places can be worth together. `worths` has one for each load."""
    worth_of_place = np.zeros(len(yard.places), np.int64)
    for worth, load in sorted(zip(worths, loads.tolist(), strict=True)):
        worth_of_place[options_of(yard, load)] = worth
    usable = np.flatnonzero(worth_of_place)
    places = np.asarray(yard.places)[usable][["wagon", "cells"]].tolist()
    rows = zip(places, worth_of_place[usable].tolist(), strict=True)
    best: dict[int, dict[int, int]] = {}
    for (wagon, cells), worth in sorted(rows, key=lambda row: row[0][1].bit_length()):
        by_end = best.setdefault(wagon, {0: 0})
        first = (cells & -cells).bit_length() - 1
        before = max(value for end, value in by_end.items() if end <= first)
        end = cells.bit_length()
        by_end[end] = max(by_end.get(end, 0), before + worth)
    return sum(max(by_end.values()) for by_end in best.values())


def by_destination(model: Model, chosen: NDArray[np.bool_]) -> Iterator[tuple[str | None, Ints]]:
    """The chosen loads, in groups that share no wagon."""
    groups: dict[str | None, list[int]] = {}
    for load in model.yard.loads.tolist():
        if chosen[load]:
            groups.setdefault(model.containers[load].destination, []).append(load)
    return ((destination, np.array(loads)) for destination, loads in groups.items())


def least_left_behind(model: Model) -> int:
    """Feet that no plan can load."""
    yard = model.yard
    if not (model.features <= VALID_FOR and model.problem.allow.left_behind):
        return 0
    placeable = yard.lifts.option_count > 0
    left = int(yard.lifts.feet[~placeable].sum())
    for _, loads in by_destination(model, placeable):
        feet = yard.lifts.feet[loads].tolist()
        left += max(sum(feet) - room_for(yard, loads, feet), 0)
    return left


def by_options(yard: Yard, lifts: Ints) -> list[list[int]]:
    """Group some lifts by the places that they may use."""
    groups: dict[bytes, list[int]] = {}
    for lift in lifts.tolist():
        groups.setdefault(yard.allowed[:, lift].tobytes(), []).append(lift)
    return list(groups.values())
