"""Allots the loads their places before the passes are made, for the tenants in order of leaving.

A pass by itself gives a free place to whoever is there. A tenant who leaves soon may then find
no room, and stay on. Here it chooses first, and takes the places on the earliest train, as in the
rule of earliest due date. That fills the early trains whether they need it or not, so a second
round moves loads from crowded passes to the places that are left over.
"""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import (
    UNLIMITED,
    Ints,
    Records,
    fill,
    ragged,
    record_type,
    records,
    row_of,
    unsigned,
)
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.repair import overload, update_cargo
from railcrane.solvers.core.schedule.timeline import CARGO
from railcrane.solvers.core.tables.yard import FILLS, NOWHERE, Yard
from railcrane.solvers.rules.builder import Builder, Passes, hardest_first

# The last pass that a tenant joins, and the positions between which it has lifts so far.
STAY = record_type("leaves lowest highest")
# The first pass in which a place is free, and the inbound weight that is still on its wagon then.
VACANCY = record_type("turn weight")


class Allotment(NamedTuple):
    loads_of: Ints
    """By tenant, ragged: the hardest to place first."""
    stays: Records
    by_leaving: Ints
    """The tenants."""
    open_weight: Ints
    """By pass: the summed priority of the tenants who are there."""
    last_turn: Ints
    """By departure group: the pass after which it leaves."""
    emptied: Ints
    """By wagon: the pass of its last unload."""
    vacancies: Records
    cargo: Records
    """By wagon: its loads alone."""
    place_of: Ints
    turn_of: Ints


def new_allotment(yard: Yard, passes: Passes) -> Allotment:
    """Room to allot for any passes of this shape."""
    loads = hardest_first(yard)
    loads = loads[yard.lifts.effect[loads] == FILLS]
    tenants = np.arange(len(yard.tenants))
    owners = yard.lifts.tenant[loads]
    return Allotment(
        loads_of=ragged([loads[owners == tenant].tolist() for tenant in tenants]),
        stays=records(len(tenants), STAY),
        by_leaving=tenants,
        open_weight=np.zeros_like(passes.leftward),
        last_turn=np.zeros_like(passes.joins[0]),
        emptied=np.zeros(len(yard.wagons), np.int64),
        vacancies=records(len(yard.places), VACANCY),
        cargo=records(len(yard.wagons), CARGO),
        place_of=np.full(len(yard.lifts), NOWHERE),
        turn_of=np.zeros(len(yard.lifts), np.int64),
    )


@inline
def _precedence(yard: Yard, allotment: Allotment, tenant: int) -> tuple[int, int]:
    return allotment.stays[tenant].leaves, -yard.tenants[tenant].priority


@inline
def _note_stays(yard: Yard, passes: Passes, allotment: Allotment) -> None:
    by_leaving = allotment.by_leaving
    fill(allotment.open_weight, 0)
    for tenant in range(len(yard.tenants)):
        stay = allotment.stays[tenant]
        stay.lowest = comes = UNLIMITED
        stay.highest = stay.leaves = 0
        for turn in passes.joins[tenant]:
            comes = min(comes, turn)
            stay.leaves = max(stay.leaves, turn)
        for turn in range(comes, stay.leaves + 1):
            allotment.open_weight[turn] += yard.tenants[tenant].priority
        index = tenant
        own = _precedence(yard, allotment, tenant)
        while index and _precedence(yard, allotment, by_leaving[index - 1]) > own:
            by_leaving[index] = by_leaving[index - 1]
            index -= 1
        by_leaving[index] = tenant


@inline
def _note_lift(yard: Yard, allotment: Allotment, lift: int, place: int, turn: int) -> None:
    allotment.place_of[lift] = place
    allotment.turn_of[lift] = turn
    stay = allotment.stays[yard.lifts[lift].tenant]
    stay.lowest = min(stay.lowest, yard.places[place].position)
    stay.highest = max(stay.highest, yard.places[place].position)


@inline
def _note_unloads(yard: Yard, builder: Builder, passes: Passes, allotment: Allotment) -> None:
    fill(allotment.last_turn, 0)
    fill(allotment.emptied, 0)
    for unload in yard.unloads:
        lift = yard.lifts[unload]
        group = builder.group_of[lift.wagon]
        turn = passes.joins[lift.tenant, group]
        _note_lift(yard, allotment, unload, yard.options[lift.first_option], turn)
        allotment.last_turn[group] = max(allotment.last_turn[group], turn)
        allotment.emptied[lift.wagon] = max(allotment.emptied[lift.wagon], turn)
    allotment.last_turn[-1] = UNLIMITED


@inline
def _note_vacancy(yard: Yard, allotment: Allotment, place: int) -> None:
    wagon = yard.wagons[yard.places[place].wagon]
    vacancy = allotment.vacancies[place]
    vacancy.turn = vacancy.weight = 0
    for unload in range(wagon.first_unload, wagon.first_unload + wagon.unload_count):
        if yard.places[allotment.place_of[unload]].cells & yard.places[place].cells:
            vacancy.turn = max(vacancy.turn, allotment.turn_of[unload])
    for unload in range(wagon.first_unload, wagon.first_unload + wagon.unload_count):
        if allotment.turn_of[unload] > vacancy.turn:
            vacancy.weight += yard.lifts[unload].weight


@inline
def _allot_load(
    yard: Yard,
    builder: Builder,
    passes: Passes,
    allotment: Allotment,
    load: int,
    is_second_round: bool,
) -> None:
    """The best free place, if any: not on a train that has left, and not after the tenant has."""
    lift = yard.lifts[load]
    stay = allotment.stays[lift.tenant]
    chosen = NOWHERE
    chosen_turn = 0
    least = (True, UNLIMITED, UNLIMITED, UNLIMITED, True)
    for option in range(lift.first_option, lift.first_option + lift.option_count):
        place = yard.options[unsigned(option)]
        row = yard.places[unsigned(place)]
        wagon = unsigned(row.wagon)
        cargo = allotment.cargo[wagon]
        if cargo.loaded & row.cells:  # `overload` refuses it too, but ranking it first is slow
            continue
        group = builder.group_of[wagon]
        vacancy = allotment.vacancies[unsigned(place)]
        is_light = cargo.weight + vacancy.weight + lift.weight <= yard.wagons[wagon].payload
        turn = vacancy.turn if is_light else allotment.emptied[wagon]
        turn = max(turn, passes.joins[unsigned(lift.tenant), unsigned(group)])
        rank = (
            turn > allotment.last_turn[unsigned(group)],
            max(turn - stay.leaves, 0),
            allotment.open_weight[unsigned(turn)] if is_second_round else group,
            max(stay.lowest - row.position, row.position - stay.highest, 0),
            cargo.loaded == 0,  # a bare wagon is better kept for a long load
        )
        if rank < least and not overload(yard, lift, row, cargo):
            chosen = place
            chosen_turn = turn
            least = rank
    allotment.place_of[load] = chosen
    if chosen != NOWHERE:
        _note_lift(yard, allotment, load, chosen, chosen_turn)
        update_cargo(lift, yard.places[chosen], allotment.cargo[yard.places[chosen].wagon])


@inline
def _give_up_if_crowded(yard: Yard, allotment: Allotment, load: int) -> bool:
    """Take a load's place back if more tenants wait in its pass than in its tenant's last."""
    if allotment.place_of[load] == NOWHERE:
        return False
    leaves = allotment.stays[yard.lifts[load].tenant].leaves
    if allotment.open_weight[allotment.turn_of[load]] <= allotment.open_weight[leaves]:
        return False
    place = yard.places[allotment.place_of[load]]
    allotment.cargo[place.wagon].loaded &= ~place.cells
    allotment.cargo[place.wagon].weight -= yard.lifts[load].weight
    return True


@inline
def _owner_of(yard: Yard, load: int, place: int) -> int:
    """Find a load's index in the builder's `first_candidate`."""
    return yard.places[place].wagon * len(yard.tenants) + yard.lifts[load].tenant


@inline
def _narrow_candidates(yard: Yard, builder: Builder, allotment: Allotment) -> None:
    """A counting sort of the loads by wagon and tenant."""
    firsts = builder.first_candidate
    fill(firsts, 0)
    for load in yard.loads:
        if allotment.place_of[load] != NOWHERE:
            firsts[_owner_of(yard, load, allotment.place_of[load])] += 1
    for owner in range(1, len(firsts)):
        firsts[owner] += firsts[owner - 1]
    for index in range(len(yard.loads) - 1, -1, -1):
        load = yard.loads[index]
        place = allotment.place_of[load]
        if place != NOWHERE:
            owner = _owner_of(yard, load, place)
            firsts[owner] -= 1
            candidate = builder.candidates[firsts[owner]]
            candidate.load = candidate.rank = load
            candidate.place = place


@inline
def allot(yard: Yard, builder: Builder, passes: Passes, allotment: Allotment) -> None:
    """Leave each load one candidate in the builder, or none if there is no room for it.

    It does not know the yard's `limits`.
    """
    _note_stays(yard, passes, allotment)
    _note_unloads(yard, builder, passes, allotment)
    for place in range(len(yard.places)):
        _note_vacancy(yard, allotment, place)
    for cargo in allotment.cargo:
        cargo.loaded = cargo.weight = 0
    loads_of = allotment.loads_of
    for tenant in allotment.by_leaving:
        for index in row_of(loads_of, tenant):
            _allot_load(yard, builder, passes, allotment, loads_of[index], False)
    for tenant in allotment.by_leaving[::-1]:
        for index in row_of(loads_of, tenant):
            if _give_up_if_crowded(yard, allotment, loads_of[index]):
                _allot_load(yard, builder, passes, allotment, loads_of[index], True)
    _narrow_candidates(yard, builder, allotment)
