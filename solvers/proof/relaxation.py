"""The relaxation's cost to go, and its cheapest walk.

A relaxed walk must make every tenant's key lifts. It makes any other lift as often or as seldom
as the multipliers make worthwhile.
"""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, Ints, Record, Records, fill, record_type, unsigned
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.proof.graph import CLOSES, STAYS, Graph
from railcrane.solvers.proof.instance import FREE, LEFT, LOAD, RIGHT, UNLOAD, Instance
from railcrane.solvers.proof.recurrence import (
    FORBIDDEN,
    INFINITE,
    Multipliers,
    State,
    Table,
    look_up,
    opens,
    rate_in,
    reduced_cost,
    suits,
    transition,
    travel_to,
)

STEP = record_type("assignment marks started closed closes ticks")


class Scratch(NamedTuple):
    """Costs in one stage, by slot and kind of lift, and by heading where they have a third axis."""

    within: Ints
    """Of the best lift that stays in the stage, on its own."""
    onward: Ints
    """Of the best lift that leaves the stage, with all that follows it."""
    opening: Ints
    """The same, for a lift that opens a window."""
    first: Ints
    """The same, for any lift that begins a sweep."""
    reached: Ints
    """By slot alone; see `spread`."""


class ForcedVisit(NamedTuple):
    """A slot at which the rest of the walk must make one kind of lift."""

    slot: int
    """NONE if there is none."""
    kind: int
    to_go: Table
    """The plain cost to go, which holds once the visit is made."""


def new_scratch(slots: int) -> Scratch:
    """Room for the costs of one stage."""
    shapes = (slots, 2, 2), (slots, 2, 2), (slots, 2), (slots, 2), slots
    return Scratch(*(np.empty(shape, np.int64) for shape in shapes))


@inline
def clear(scratch: Scratch) -> None:
    """Make every cost of the stage infinite."""
    fill(scratch.within, INFINITE)
    fill(scratch.onward, INFINITE)
    fill(scratch.opening, INFINITE)
    fill(scratch.first, INFINITE)


@inline
def lower(costs: Ints, index: int, cost: int) -> None:
    """Lower a cost, if the new one is less."""
    costs[unsigned(index)] = min(costs[unsigned(index)], cost)


@inline
def spread(instance: Instance, rate: int, costs: Ints, reached: Ints) -> None:
    """Work out, for each slot, the least of travel plus cost over all the other slots."""
    count = len(instance.slots)
    best = INFINITE
    for slot in range(count):
        travel = rate * instance.slots[slot].position
        reached[slot] = best + travel
        best = min(best, min(costs[slot, UNLOAD], costs[slot, LOAD]) - travel)
    best = INFINITE
    for offset in range(count):
        index = unsigned(count - 1 - offset)
        travel = rate * instance.slots[index].position
        reached[index] = min(reached[index], best - travel, INFINITE)
        best = min(best, min(costs[index, UNLOAD], costs[index, LOAD]) + travel)


@inline
def _makes_visit(visit: ForcedVisit, assignment: Record) -> bool:
    covers = assignment.first_slot <= visit.slot < assignment.end_slot
    return covers and assignment.kind == visit.kind


@inline
def _price_lifts(
    instance: Instance,
    graph: Graph,
    multipliers: Multipliers,
    visit: ForcedVisit,
    to_go: Table,
    index: int,
    scratch: Scratch,
) -> None:
    stage = graph.stages[index]
    lives = graph.live[index]
    successors = graph.successors[index]
    clear(scratch)
    for number in range(len(instance.assignments)):
        live = lives[number]
        if not live:
            continue
        assignment = instance.assignments[number]
        slot = unsigned(assignment.slot)
        kind = unsigned(assignment.kind)
        effect = unsigned(graph.effect_of[number])
        cost = reduced_cost(instance, multipliers, stage, assignment)
        visits = _makes_visit(visit, assignment)
        after = visit.to_go if visits else to_go
        closing = INFINITE
        if live & CLOSES:
            closing = after[unsigned(successors[effect, 1]), slot, kind, FREE]
        stays_in = successors[effect, 0] == index and not visits
        for heading in range(2):
            if not suits(assignment, heading):
                continue
            rest = closing
            if live & STAYS and stays_in:
                lower(scratch.within[slot, kind], heading, cost)
            elif live & STAYS:
                rest = min(rest, after[unsigned(successors[effect, 0]), slot, kind, heading])
            if opens(stage, assignment):
                lower(scratch.opening[slot], kind, cost + rest)
            else:
                lower(scratch.onward[slot, kind], heading, cost + rest)


@inline
def _sweep(instance: Instance, rate: int, heading: int, scratch: Scratch, to_go: Ints) -> None:
    """Fill in one heading, from the far end back: go on sweeping, or go and open a window."""
    count = len(instance.slots)
    within = scratch.within
    onward = scratch.onward
    opening = scratch.opening
    ahead = INFINITE
    for offset in range(count):
        slot = unsigned(offset if heading == LEFT else count - 1 - offset)
        travel = rate * instance.slots[slot].position * (1 if heading == LEFT else -1)
        after_load = min(ahead + travel, scratch.reached[slot])
        load = min(onward[slot, LOAD, heading], within[slot, LOAD, heading] + after_load)
        after_unload = min(after_load, load, opening[slot, LOAD])
        unload = min(onward[slot, UNLOAD, heading], within[slot, UNLOAD, heading] + after_unload)
        to_go[slot, UNLOAD, heading] = after_unload
        to_go[slot, LOAD, heading] = after_load
        lower(scratch.first[slot], UNLOAD, min(unload, opening[slot, UNLOAD]))
        lower(scratch.first[slot], LOAD, min(load, opening[slot, LOAD]))
        ahead = min(ahead, min(load, unload) - travel)


@inline
def is_final(instance: Instance, stage: Record) -> bool:
    """Whether every tenant's window is closed."""
    return stage.closed == (1 << len(instance.tenants)) - 1


@kernel
def work_backward(
    instance: Instance,
    graph: Graph,
    multipliers: Multipliers,
    visit: ForcedVisit,
    to_go: Table,
    scratch: Scratch,
    begin: int,
    end: int,
) -> None:
    """Fill in the cost to go for a range of stages, given that of all later ones."""
    for index in range(end - 1, begin - 1, -1):
        if is_final(instance, graph.stages[index]):
            fill(to_go[index], 0 if visit.slot == NONE else INFINITE)
            continue
        rate = rate_in(graph.stages[index], multipliers)
        _price_lifts(instance, graph, multipliers, visit, to_go, index, scratch)
        spread(instance, rate, scratch.opening, scratch.reached)
        _sweep(instance, rate, LEFT, scratch, to_go[index])
        _sweep(instance, rate, RIGHT, scratch, to_go[index])
        spread(instance, rate, scratch.first, scratch.reached)
        for slot in range(len(instance.slots)):
            to_go[index, slot, LOAD, FREE] = scratch.reached[slot]
            to_go[index, slot, UNLOAD, FREE] = min(scratch.reached[slot], scratch.first[slot, LOAD])


@kernel
def cheapest_walk(
    instance: Instance, graph: Graph, multipliers: Multipliers, to_go: Table, steps: Records
) -> tuple[int, int]:
    """Write out the cheapest relaxed walk. Returns its cost and its number of steps."""
    state = State(0, NONE, UNLOAD, FREE)
    count = total = 0
    while not is_final(instance, graph.stages[state.stage]):
        stage = graph.stages[state.stage]
        lives = graph.live[state.stage]
        least = INFINITE // 2
        chosen = NONE
        following = state
        chosen_cost = 0
        for number in range(len(instance.assignments)):
            if not lives[number]:
                continue
            assignment = instance.assignments[number]
            cost = rate_in(stage, multipliers) * travel_to(instance, state, assignment)
            cost += reduced_cost(instance, multipliers, stage, assignment)
            for closes in range(2):
                after = transition(graph, state, number, assignment, closes)
                if after.heading != FORBIDDEN and cost + look_up(to_go, after) < least:
                    least = cost + look_up(to_go, after)
                    chosen = number
                    following = after
                    chosen_cost = cost
        if chosen == NONE:
            return INFINITE, 0
        assignment = instance.assignments[chosen]
        steps[count].assignment = chosen
        steps[count].marks = stage.marks
        steps[count].started = stage.started
        steps[count].closed = stage.closed
        steps[count].closes = following.heading == FREE
        steps[count].ticks = travel_to(instance, state, assignment) + assignment.handling
        state = following
        count += 1
        total += chosen_cost
    return total, count
