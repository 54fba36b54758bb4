"""The dynamic program, declared once: its state, its transition and its cost.

Some optimal plan makes its lifts in one direction for as long as no window opens or closes. So
after a lift the crane is heading LEFT or RIGHT, or may still choose EITHER, or has just closed a
window and is FREE to start its next sweep anywhere. With `transition(s, a)` for the state
that the assignment a leads to from the state s,

    V(s) = min over a of  rate_in(s) × travel_to(s, a) + reduced_cost(s, a) + V(transition(s, a))

and V = 0 once all tenants have closed. `relaxation` and `pruning` work out that minimum for all
slots at once. docs/proof.md has the argument.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import NONE, Ints, Record, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.travel import travel
from railcrane.solvers.proof.graph import STAYS, Graph
from railcrane.solvers.proof.instance import EITHER, FREE, LEFT, LOAD, RIGHT, UNLOAD, Instance

FORBIDDEN = -1
INFINITE = 1 << 61

Table = NDArray[np.int64]
"""A cost for each `State`, by its four fields. EITHER is the better of LEFT and RIGHT."""


class State(NamedTuple):
    stage: int
    """Which tenants have started and closed, and which key lifts are made; see `graph`."""
    slot: int
    """Where the last lift was made, or NONE before the first."""
    kind: int
    """Whether that was an UNLOAD or a LOAD."""
    heading: int


class Multipliers(NamedTuple):
    """What time costs, and the Lagrange multipliers of the rules that the relaxation drops."""

    tenant_weight: int
    crane_weight: int
    """Includes `deadline`."""
    deadline: int
    """The price of a tick towards the deadline."""
    coverage: Ints
    """By batch: paid for each of its lifts."""
    charges: Ints
    """By kind of lift, set of closed tenants and slot, summed over the slots before that one:
    the multipliers of precedence, and for a load those of capacity."""


@inline
def rate_in(stage: Record, multipliers: Multipliers) -> int:
    """The cost of a tick."""
    return multipliers.crane_weight + multipliers.tenant_weight * stage.open_weight


@inline
def opens(stage: Record, assignment: Record) -> bool:
    """Whether an assignment is its tenant's first lift."""
    return (stage.started >> assignment.tenant) & 1 == 0


@inline
def lift_cost(
    instance: Instance, multipliers: Multipliers, stage: Record, assignment: Record
) -> int:
    """What making a lift adds to the cost at a stage, without the travel to it."""
    rate = rate_in(stage, multipliers)
    if opens(stage, assignment):
        rate += multipliers.tenant_weight * instance.tenants[unsigned(assignment.tenant)].priority
    return assignment.handling * rate


@inline
def charge(multipliers: Multipliers, kind: int, closed: int, first: int, end: int) -> int:
    """What a lift pays for a run of slots."""
    sums = multipliers.charges[unsigned(kind), unsigned(closed)]
    return sums[unsigned(end)] - sums[unsigned(first)]


@inline
def dual_value(multipliers: Multipliers, stage: Record, assignment: Record) -> int:
    """What the multipliers pay for a lift, net."""
    first = assignment.first_slot
    charged = charge(multipliers, assignment.kind, stage.closed, first, assignment.end_slot)
    return multipliers.coverage[unsigned(assignment.batch)] - charged


@inline
def reduced_cost(
    instance: Instance, multipliers: Multipliers, stage: Record, assignment: Record
) -> int:
    """A lift's cost, less what the multipliers pay for it."""
    cost = lift_cost(instance, multipliers, stage, assignment)
    return cost - dual_value(multipliers, stage, assignment)


@inline
def travel_to(instance: Instance, state: State, assignment: Record) -> int:
    """The ticks from the crane's slot, or from where it starts, to an assignment's."""
    source = instance.origin if state.slot == NONE else instance.slots[state.slot].position
    return travel(source, instance.slots[assignment.slot].position)


@inline
def suits(assignment: Record, heading: int) -> bool:
    """Whether a sweep to the LEFT or the RIGHT makes this assignment."""
    return assignment.heading != LEFT + RIGHT - heading


@inline
def _heading_after(stage: Record, state: State, assignment: Record) -> int:
    stays_put = assignment.slot == state.slot
    if stays_put and (state.kind == LOAD or assignment.kind == UNLOAD):
        return FORBIDDEN
    if state.heading == FREE or opens(stage, assignment):
        return assignment.heading
    heading = state.heading if stays_put else RIGHT if assignment.slot > state.slot else LEFT
    if heading == EITHER:
        return assignment.heading
    goes_on = state.heading in (EITHER, heading) and suits(assignment, heading)
    return heading if goes_on else FORBIDDEN


@inline
def transition(graph: Graph, state: State, number: int, assignment: Record, closes: int) -> State:
    """The state after an assignment, which may close its tenant. Its heading may be FORBIDDEN."""
    heading = FORBIDDEN
    if graph.live[state.stage, number] & (STAYS << closes):
        heading = _heading_after(graph.stages[state.stage], state, assignment)
    if closes and heading != FORBIDDEN:
        heading = FREE
    stage = np.int64(graph.successors[state.stage, graph.effect_of[number], closes])
    return State(stage, assignment.slot, assignment.kind, heading)  # type: ignore[arg-type]


@inline
def look_up(table: Table, state: State) -> int:
    """A table's cost for a state, in the better heading if it may take either."""
    costs = table[state.stage, state.slot, state.kind]
    return min(costs[LEFT], costs[RIGHT]) if state.heading == EITHER else costs[state.heading]
