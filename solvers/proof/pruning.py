"""Strikes out the lifts and stages through which every relaxed walk costs too much.

No better plan uses them, so they stay out whatever the multipliers become. This is the backward
pass of `relaxation` run forward: in the scratch tables, `onward` and `opening` are the cost of
being about to lift, and `first` is that of having lifted.
"""

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Ints, fill, unsigned
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.tables.travel import travel
from railcrane.solvers.proof.graph import STAYS, Graph
from railcrane.solvers.proof.instance import FREE, LEFT, LOAD, RIGHT, UNLOAD, Instance
from railcrane.solvers.proof.recurrence import (
    INFINITE,
    Multipliers,
    Table,
    opens,
    rate_in,
    reduced_cost,
    suits,
)
from railcrane.solvers.proof.relaxation import Scratch, clear, lower, spread


@inline
def _price_lifts_within(
    instance: Instance, graph: Graph, multipliers: Multipliers, index: int, scratch: Scratch
) -> None:
    clear(scratch)
    for number in range(len(instance.assignments)):
        stays = graph.live[index, number] & STAYS
        if stays and graph.successors[index, unsigned(graph.effect_of[number]), 0] == index:
            assignment = instance.assignments[number]
            cost = reduced_cost(instance, multipliers, graph.stages[index], assignment)
            within = scratch.within[unsigned(assignment.slot), unsigned(assignment.kind)]
            for heading in range(2):
                if suits(assignment, heading):
                    lower(within, heading, cost)


@inline
def _sweep(instance: Instance, rate: int, heading: int, so_far: Ints, scratch: Scratch) -> None:
    """The cost of being ready to lift at each slot in one heading, and of having lifted there."""
    count = len(instance.slots)
    within = scratch.within
    behind = INFINITE
    for offset in range(count):
        slot = unsigned(offset if heading == RIGHT else count - 1 - offset)
        along = rate * instance.slots[slot].position * (1 if heading == RIGHT else -1)
        to_unload = min(behind + along, scratch.reached[slot])
        unloaded = min(so_far[slot, UNLOAD, heading], to_unload + within[slot, UNLOAD, heading])
        to_load = min(to_unload, unloaded, so_far[slot, UNLOAD, FREE])
        loaded = min(so_far[slot, LOAD, heading], to_load + within[slot, LOAD, heading])
        scratch.onward[slot, UNLOAD, heading] = to_unload
        scratch.onward[slot, LOAD, heading] = to_load
        lower(scratch.first[slot], UNLOAD, min(unloaded, so_far[slot, UNLOAD, FREE]))
        lower(scratch.first[slot], LOAD, min(loaded, so_far[slot, LOAD, FREE]))
        behind = min(behind, min(unloaded, loaded) - along)


@inline
def _get_ready(instance: Instance, rate: int, first: bool, so_far: Ints, scratch: Scratch) -> None:
    """The cheapest way to be about to lift at each slot."""
    reached = scratch.reached
    opening = scratch.opening
    spread(instance, rate, so_far[:, :, FREE], reached)
    for slot in range(len(instance.slots) if first else 0):
        reached[slot] = rate * travel(instance.origin, instance.slots[slot].position)
        opening[slot, UNLOAD] = reached[slot]
    _sweep(instance, rate, LEFT, so_far, scratch)
    _sweep(instance, rate, RIGHT, so_far, scratch)
    spread(instance, rate, scratch.first, reached)
    for slot in range(len(instance.slots)):
        opening[slot, UNLOAD] = min(opening[slot, UNLOAD], reached[slot])
        opening[slot, LOAD] = min(opening[slot, UNLOAD], scratch.first[slot, UNLOAD])


@kernel
def prune_forward(
    instance: Instance,
    graph: Graph,
    multipliers: Multipliers,
    to_go: Table,
    so_far: Table,
    alive: NDArray[np.bool_],
    scratch: Scratch,
    cutoff: int,
    begin: int,
    end: int,
) -> None:
    """Keep the lifts of a range of stages that lie on a walk costing at most `cutoff`."""
    for index in range(begin, end):
        if not alive[index]:
            continue
        stage = graph.stages[index]
        _price_lifts_within(instance, graph, multipliers, index, scratch)
        _get_ready(instance, rate_in(stage, multipliers), index == 0, so_far[index], scratch)
        for number in range(len(instance.assignments)):
            live = graph.live[index, number]
            if not live:
                continue
            assignment = instance.assignments[number]
            slot = unsigned(assignment.slot)
            kind = unsigned(assignment.kind)
            cost = reduced_cost(instance, multipliers, stage, assignment)
            successors = graph.successors[index, unsigned(graph.effect_of[number])]
            kept = 0
            for way in range(4):
                closes = way >> 1
                heading = way & 1
                if not (live & (STAYS << closes) and suits(assignment, heading)):
                    continue
                target = unsigned(successors[closes])
                arrival = cost + scratch.onward[slot, kind, heading]
                if opens(stage, assignment):
                    arrival = cost + scratch.opening[slot, kind]
                then = FREE if closes else heading
                if arrival + to_go[target, slot, kind, then] > cutoff:
                    continue
                if not alive[target]:
                    alive[target] = True
                    fill(so_far[target], INFINITE)
                lower(so_far[target, slot, kind], then, arrival)
                kept |= STAYS << closes
            graph.live[index, number] = kept
