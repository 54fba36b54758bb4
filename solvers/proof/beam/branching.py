"""Extends true states by one lift, keeping those whose bound is within the cutoff."""

from typing import NamedTuple

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, Record, copy_into, fill
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.proof.beam.nodes import Layer, file_node, has_bit, move_node, set_bit
from railcrane.solvers.proof.graph import Graph
from railcrane.solvers.proof.instance import EITHER, FREE, LEFT, LOAD, RIGHT, UNLOAD, Instance
from railcrane.solvers.proof.recurrence import (
    FORBIDDEN,
    INFINITE,
    Multipliers,
    State,
    Table,
    charge,
    dual_value,
    lift_cost,
    look_up,
    opens,
    rate_in,
    transition,
    travel_to,
)


class CompletionBound(NamedTuple):
    """What the relaxation tells the search, and room to unpack one node."""

    multipliers: Multipliers
    to_go: Table
    forced_visits: Ints
    """See `Tables.forced_visits`. Empty when they would cost more than they save."""
    travel_to_go: Table
    batch_left: Ints
    tenant_left: Ints
    wanted: Ints
    """By slot: whether a load that is left could use it."""


@inline
def _unpack(instance: Instance, completion: CompletionBound, signature: Ints) -> None:
    fill(completion.tenant_left, 0)
    for index in range(len(instance.batches)):
        batch = instance.batches[index]
        left = 0
        for lift in range(batch.first_lift, batch.first_lift + batch.lift_count):
            left += not has_bit(signature, lift)
        completion.batch_left[index] = left
        completion.tenant_left[batch.tenant] += left


@inline
def _is_occupied(instance: Instance, completion: CompletionBound, slot: int) -> bool:
    unload = instance.slots[slot].unload
    return unload != NONE and completion.batch_left[unload] > 0


@inline
def _is_filled(instance: Instance, signature: Ints, slot: int) -> bool:
    return has_bit(signature, len(instance.lifts) + slot)


@inline
def _mark_filled(instance: Instance, signature: Ints, slot: int) -> None:
    set_bit(signature, len(instance.lifts) + slot)


@inline
def _has_room(
    instance: Instance, completion: CompletionBound, signature: Ints, assignment: Record
) -> bool:
    blocked = False
    for slot in range(assignment.first_slot, assignment.end_slot):
        blocked |= _is_filled(instance, signature, slot) or _is_occupied(instance, completion, slot)
    return not blocked


@inline
def _furthest(
    instance: Instance, completion: CompletionBound, stage: Record, slot: int, step: int
) -> int:
    """How far a sweep may go: a tenant alone in the yard never passes its own unload."""
    present = stage.started & ~stage.closed
    while 0 <= slot + step < len(instance.slots):
        slot += step
        if _is_occupied(instance, completion, slot):
            owner = instance.batches[instance.slots[slot].unload].tenant
            if present == 1 << owner:
                break
    return slot


@inline
def _forget_unwanted_slots(
    instance: Instance, completion: CompletionBound, signature: Ints
) -> None:
    """Mark as filled the slots that no load is left for, so that more states merge."""
    fill(completion.wanted, 0)
    for assignment in instance.assignments:
        if assignment.kind == UNLOAD or not completion.batch_left[assignment.batch]:
            continue
        usable = True
        for slot in range(assignment.first_slot, assignment.end_slot):
            usable &= not _is_filled(instance, signature, slot)
        for slot in range(assignment.first_slot, assignment.end_slot):
            completion.wanted[slot] |= usable
    for slot in range(len(instance.slots)):
        if not completion.wanted[slot]:
            _mark_filled(instance, signature, slot)


@inline
def _residual(instance: Instance, completion: CompletionBound, signature: Ints, closed: int) -> int:
    """The least that the multipliers pay for the lifts that are left."""
    multipliers = completion.multipliers
    everyone = (1 << len(instance.tenants)) - 1
    residual = 0
    for batch in range(len(instance.batches)):
        residual += multipliers.coverage[batch] * completion.batch_left[batch]
    for slot in range(len(instance.slots)):
        occupied = _is_occupied(instance, completion, slot)
        if not _is_filled(instance, signature, slot):
            residual -= charge(multipliers, LOAD, 0 if occupied else closed, slot, slot + 1)
        elif occupied:
            residual -= charge(multipliers, UNLOAD, everyone, slot, slot + 1)
    return residual


@inline
def _bound_by_forced_visits(
    instance: Instance, completion: CompletionBound, state: State, signature: Ints, allowed: int
) -> int:
    """The cost to go, knowing the unloads that are left.

    A slot that cannot be loaded for what is `allowed` is marked as filled. That merges states
    that differ only in wagons to which the crane will never return.
    """
    costs = completion.forced_visits[state.stage, state.slot, state.kind]
    one, other = (LEFT, RIGHT) if state.heading == EITHER else (state.heading, state.heading)
    dearest = -INFINITE
    for slot in range(len(instance.slots)):
        if _is_occupied(instance, completion, slot):
            dearest = max(dearest, min(costs[one, slot, UNLOAD], costs[other, slot, UNLOAD]))
        if min(costs[one, slot, LOAD], costs[other, slot, LOAD]) > allowed:
            _mark_filled(instance, signature, slot)
    return dearest


@inline
def _record_lift(
    instance: Instance,
    completion: CompletionBound,
    child: Record,
    state: State,
    closed: int,
    signature: Ints,
    cutoff: int,
) -> None:
    """Enter a child's lift in a copy of its parent's signature, and work out its bound."""
    assignment = instance.assignments[child.assignment]
    to_go = look_up(completion.to_go, state)
    signature[0] = 4 * state.slot + state.heading
    completion.batch_left[assignment.batch] -= 1
    first_lift = instance.batches[assignment.batch].first_lift
    set_bit(signature, first_lift + completion.batch_left[assignment.batch])
    if assignment.kind == LOAD:
        for slot in range(assignment.first_slot, assignment.end_slot):
            _mark_filled(instance, signature, slot)
        if not completion.batch_left[assignment.batch]:
            _forget_unwanted_slots(instance, completion, signature)
    if len(completion.forced_visits):
        allowed = cutoff - child.cost - child.residual
        to_go = max(to_go, _bound_by_forced_visits(instance, completion, state, signature, allowed))
    child.residual = _residual(instance, completion, signature, closed)
    child.bound = child.cost + child.residual + to_go
    completion.batch_left[assignment.batch] += 1


@inline
def _state_of(instance: Instance, node: Record) -> State:
    slot = NONE
    kind = UNLOAD
    if node.assignment != NONE:
        slot = instance.assignments[node.assignment].slot
        kind = instance.assignments[node.assignment].kind
    return State(node.stage + 0, slot, kind, node.heading + 0)


@inline
def _branch(
    instance: Instance,
    graph: Graph,
    completion: CompletionBound,
    node: Record,
    signature: Ints,
    onto: Layer,
    size: int,
    cutoff: int,
) -> int:
    """Add one node's children to the next layer. Returns that layer's size."""
    multipliers = completion.multipliers
    state = _state_of(instance, node)
    stage = graph.stages[state.stage]
    timed = instance.deadline < UNLIMITED
    leftmost = 0
    rightmost = len(instance.slots)
    if state.heading != FREE:
        leftmost = _furthest(instance, completion, stage, state.slot, -1)
        rightmost = _furthest(instance, completion, stage, state.slot, 1)
    for number in range(len(instance.assignments)):
        assignment = instance.assignments[number]
        if not graph.live[state.stage, number] or not completion.batch_left[assignment.batch]:
            continue
        closes = int(completion.tenant_left[assignment.tenant] == 1)
        after = transition(graph, state, number, assignment, closes)
        in_reach = leftmost <= assignment.slot <= rightmost or opens(stage, assignment)
        if after.heading == FORBIDDEN or not in_reach:
            continue
        if assignment.kind == LOAD and not _has_room(instance, completion, signature, assignment):
            continue
        travel = travel_to(instance, state, assignment)
        child = onto.nodes[size]
        child.cost = node.cost + travel * rate_in(stage, multipliers)
        child.cost += lift_cost(instance, multipliers, stage, assignment)
        child.spare = node.spare - travel
        child.residual = node.residual - dual_value(multipliers, stage, assignment)
        if child.cost + child.residual + look_up(completion.to_go, after) > cutoff:
            continue
        if timed and look_up(completion.travel_to_go, after) > child.spare:
            continue
        child.stage = after.stage
        child.heading = after.heading
        child.assignment = number
        child.parent = node.parent
        copy_into(onto.signatures[size], signature)
        closed = graph.stages[after.stage].closed
        _record_lift(instance, completion, child, after, closed, onto.signatures[size], cutoff)
        if child.bound <= cutoff:
            size += file_node(onto, size, multipliers.deadline, timed)
    return size


@kernel
def branch_layer(
    instance: Instance,
    graph: Graph,
    completion: CompletionBound,
    layer: Layer,
    begin: int,
    end: int,
    onto: Layer,
    size: int,
    cutoff: int,
) -> tuple[int, int]:
    """Branch on a range of nodes until the next layer is full. Returns where each has got to."""
    for index in range(begin, end):
        if size + len(instance.assignments) >= len(onto.nodes):
            return index, size
        node = layer.nodes[index]
        signature = layer.signatures[index]
        node.parent = index  # its own parent is on file by now, and its children copy this
        _unpack(instance, completion, signature)
        size = _branch(instance, graph, completion, node, signature, onto, size, cutoff)
    return end, size


@kernel
def narrow_layer(
    layer: Layer, size: int, limit: int, ties: int, deadline_price: int, timed: bool
) -> int:
    """Keep the nodes with bounds below a limit, and some at it. The buckets must be empty."""
    kept = 0
    for index in range(size):
        bound = layer.nodes[index].bound
        ties -= bound == limit
        if bound < limit or (bound == limit and ties >= 0):
            move_node(layer, index, kept)
            kept += file_node(layer, kept, deadline_price, timed)
    return kept
