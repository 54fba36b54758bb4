"""Turns the planner's pins into rules of the problem, so that every solver keeps them.

A pinned load keeps its place. A pinned lift keeps its crane and its turn: that crane's lifts before
it stay before it, and those after it stay after.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby

from railcrane.solvers.model.equipment import Container, LiftKey
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.revision.events import Step
from railcrane.solvers.model.revision.situation import Situation


def with_pins(problem: ProblemData, situation: Situation) -> tuple[Container, ...]:
    """Return a problem's containers, with the pins on those that are still to be lifted."""
    pending = {unit.key: unit for unit in problem.to_lift if unit.key not in situation.made}
    wagons = {wagon.key: wagon for wagon in problem.wagons}
    for key, pin in situation.pinned_places.items():
        wagon = None if pin.wagon is None else wagons.get((pin.train, pin.wagon))
        if key in pending and wagon:
            pending[key] = replace(
                pending[key], wagon=wagon, offset_ft=pin.offset_ft, tier=pin.tier, must_go=True
            )
    pins = {key: pin for key, pin in situation.pinned_turns.items() if key in pending}
    # A crane's newest pin has the planner's last word on its whole order.
    for crane, newest in {pin.crane or 1: pin for pin in pins.values()}.items():
        pinned = {key for key, pin in pins.items() if pin.crane == newest.crane}
        order = [step for step in newest.order if step[:2] in pinned or step[:2] not in pins]
        for key, turn in _turns(order, pinned, pending).items():
            if pending[key].pinned_turn is None:
                pending[key] = replace(pending[key], pinned_turn=turn, turn_group=f"crane {crane}")
            if turn % 2 and problem.crane.count > 1:
                pending[key] = replace(pending[key], pinned_crane=min(crane, problem.crane.count))
    return tuple(pending.get(unit.key, unit) for unit in problem.containers)


def _turns(
    order: list[Step], pinned: set[LiftKey], pending: Mapping[LiftKey, Container]
) -> dict[LiftKey, int]:
    """Number the turns of a crane's lifts: odd for a pinned one, and even between two such.

    A lift whose truck now comes after its planned start gets none, or it would hold up the pin.
    """
    turns = {}
    passed = 0
    for start_s, hoist in groupby(order, key=lambda step: step.start_s):
        keys = [step[:2] for step in hoist if step[:2] in pending]
        is_pinned = not pinned.isdisjoint(keys)
        for key in keys:
            if is_pinned or pending[key].ready_s <= start_s:
                turns[key] = 2 * passed + is_pinned
        passed += is_pinned
    return turns
