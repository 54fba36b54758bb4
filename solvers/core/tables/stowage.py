"""Holds a choice of places against the table of places and its limits, whatever the order."""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, Ints, fill
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.limits import KG_PER_FAULT
from railcrane.solvers.core.tables.yard import (
    MUST_HAVE_LOAD,
    NEEDS_LOAD,
    NOWHERE,
    Limits,
    Spacing,
    Yard,
)


class Loading(NamedTuple):
    """The loads of each wagon, as linked lists."""

    place_of: Ints
    first_load: Ints
    """By wagon."""
    next_load: Ints
    train_weight: Ints


def new_loading(yard: Yard, place_of: Ints) -> Loading:
    """Empty wagons. Putting a load on writes to `place_of`."""
    return Loading(
        place_of,
        np.full(len(yard.wagons), NONE),
        np.full(len(yard.lifts), NONE),
        np.zeros(yard.wagons.train.max() + 1, np.int64),
    )


@inline
def put_on(yard: Yard, loading: Loading, load: int, place: int) -> None:
    """Give a load a place, or NOWHERE, and count its weight there."""
    loading.place_of[load] = place
    if place != NOWHERE:
        wagon = yard.places[place].wagon
        loading.next_load[load] = loading.first_load[wagon]
        loading.first_load[wagon] = load
        loading.train_weight[yard.wagons[wagon].train] += yard.lifts[load].weight


@inline
def take_off(yard: Yard, loading: Loading, load: int) -> None:
    """Undo `put_on`."""
    if loading.place_of[load] == NOWHERE:
        return
    wagon = yard.places[loading.place_of[load]].wagon
    loading.place_of[load] = NOWHERE
    loading.train_weight[yard.wagons[wagon].train] -= yard.lifts[load].weight
    before = loading.first_load[wagon]
    if before == load:
        loading.first_load[wagon] = loading.next_load[load]
        return
    while loading.next_load[before] != load:
        before = loading.next_load[before]
    loading.next_load[before] = loading.next_load[load]


@inline
def stow_all(yard: Yard, loading: Loading, place_of: Ints) -> None:
    """Start afresh, and put every load in its place."""
    fill(loading.first_load, NONE)
    fill(loading.train_weight, 0)
    for load in yard.loads:
        put_on(yard, loading, load, place_of[load])


@inline
def cells_and_weight(yard: Yard, loading: Loading, wagon: int) -> tuple[int, int]:
    """The cells that a wagon's loads take, and their kilograms."""
    cells = weight = 0
    load = loading.first_load[wagon]
    while load != NONE:
        cells |= yard.places[loading.place_of[load]].cells
        weight += yard.lifts[load].weight
        load = loading.next_load[load]
    return cells, weight


@inline
def faults_for(excess: int, scale: int) -> int:
    """Count a broken limit as one fault, and as more the further it is broken."""
    return 1 + excess // scale if excess > 0 else 0


@inline
def wagon_faults(yard: Yard, limits: Limits | None, loading: Loading, wagon: int) -> int:
    """Axle loads, balance and stacking. A wagon that is left unmended counts as one fault."""
    if limits is None:
        return 0
    if loading.first_load[wagon] == NONE and limits.if_bare[wagon] != MUST_HAVE_LOAD:
        return int(limits.if_bare[wagon] == NEEDS_LOAD)
    faults = 0
    for limit in range(limits.headroom.shape[1]):
        excess = -limits.headroom[wagon, limit]
        load = loading.first_load[wagon]
        while load != NONE:
            place = loading.place_of[load]
            per_kg = limits.per_kg[place, limit]
            lift = yard.lifts[load]
            excess += max(per_kg * lift.weight, per_kg * lift.least_weight)
            excess += limits.per_unit[place, limit]
            load = loading.next_load[load]
        faults += faults_for(excess, limits.scale[wagon, limit])
    return faults


@inline
def hazard_faults(yard: Yard, spacing: Spacing, loading: Loading, load: int) -> int:
    """How many other loads are too close to this one."""
    if not spacing.hazard_of[load] or loading.place_of[load] == NOWHERE:
        return 0
    here = yard.places[loading.place_of[load]].wagon
    faults = 0
    for other in spacing.hazardous:
        distance = spacing.distance[spacing.hazard_of[load], spacing.hazard_of[other]]
        if not distance or other == load or loading.place_of[other] == NOWHERE:
            continue
        there = yard.places[loading.place_of[other]].wagon
        front, rear = (here, there) if spacing.rank[here] < spacing.rank[there] else (there, here)
        same_train = yard.wagons[here].train == yard.wagons[there].train
        faults += same_train and spacing.rank[rear] < spacing.first_clear[distance, front]
    return faults


@inline
def _gets_long_top(yard: Yard, spacing: Spacing, loading: Loading, wagon: int) -> bool:
    load = loading.first_load[wagon]
    while load != NONE and yard.lifts[load].feet <= spacing.well_ft[wagon]:
        load = loading.next_load[load]
    return load != NONE


@inline
def long_top_faults(yard: Yard, spacing: Spacing, loading: Loading, wagon: int) -> int:
    """Count the wells beside a wagon that get a long top, if it gets one too."""
    if not len(spacing.wells_beside) or not _gets_long_top(yard, spacing, loading, wagon):
        return 0
    faults = 0
    for side in range(2):
        well = spacing.wells_beside[wagon, side]
        faults += well != NONE and _gets_long_top(yard, spacing, loading, well)
    return faults


@inline
def train_faults(limits: Limits, loading: Loading, train: int) -> int:
    """The faults for a train's weight above its limit."""
    return faults_for(loading.train_weight[train] - limits.train_headroom[train], KG_PER_FAULT)


@inline
def load_faults(yard: Yard, limits: Limits | None, loading: Loading, load: int) -> int:
    """The faults that a load which has a place is part of."""
    if limits is None:
        return 0
    wagon = yard.places[loading.place_of[load]].wagon
    faults = wagon_faults(yard, limits, loading, wagon)
    faults += hazard_faults(yard, limits.spacing, loading, load)
    faults += long_top_faults(yard, limits.spacing, loading, wagon)
    return faults + train_faults(limits, loading, yard.wagons[wagon].train)


@inline
def departure_faults(yard: Yard, limits: Limits, loading: Loading) -> int:
    """Count all faults of the trains as they would leave: of wagons, spacing and weight."""
    faults = 0
    for wagon in range(len(yard.wagons)):
        faults += wagon_faults(yard, limits, loading, wagon)
    for wagon in range(len(limits.spacing.wells_beside)):
        faults += long_top_faults(yard, limits.spacing, loading, wagon)
    for load in limits.spacing.hazardous:
        faults += hazard_faults(yard, limits.spacing, loading, load)
    for train in range(len(limits.train_headroom)):
        faults += train_faults(limits, loading, train)
    return faults


@inline
def unmended_wagons(limits: Limits, loading: Loading) -> int:
    """How many of the departure's faults are unsafe wagons that get no load to mend them."""
    count = 0
    for wagon in range(len(limits.if_bare)):
        count += limits.if_bare[wagon] == NEEDS_LOAD and loading.first_load[wagon] == NONE
    return count
