"""Turns the planner's pins into rules of the problem, so that every solver keeps them.

A pin holds what the plan on the board has. A pinned load keeps its place. A pinned lift keeps its
crane and its turn: that crane's lifts before it stay before it, and those after it stay after.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from railcrane.pipeline.replan.edits import still_to_make
from railcrane.pipeline.shift.changes import key_of
from railcrane.pipeline.shift.state import Shift
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Hoist, Schedule, by_crane, hoists_of


def with_pins(problem: Problem, shift: Shift, plan: Schedule) -> Problem:
    """The problem, in which what is pinned stays as this plan has it."""
    to_make = (lift for lift in plan if key_of(lift.container) not in shift.ticks)
    lifts = still_to_make(problem, tuple(to_make))
    pinned: dict[Container, dict[str, Any]] = {lift.container: {} for lift in lifts}
    for lift in (lift for lift in lifts if key_of(lift.container) in shift.pins["place"]):
        pinned[lift.container] |= lift.site._asdict() | {"must_go": True}
    for crane, hoists in by_crane(hoists_of(lifts)).items():
        for unit, turn in _turns(hoists, shift.pins["lift"]).items():
            if unit.pinned_turn is None:
                pinned[unit] |= {"pinned_turn": turn, "turn_group": f"crane {crane}"}
            if turn % 2 and problem.crane.count > 1:
                pinned[unit]["pinned_crane"] = min(crane, problem.crane.count)
    units = (replace(unit, **pinned.get(unit, {})) for unit in problem.containers)
    return replace(problem, containers=tuple(units))


def _turns(hoists: list[Hoist], pins: Collection[str]) -> Mapping[Container, int]:
    """A pinned lift has an odd turn, and all lifts between two such share an even one.

    One whose truck now comes later than it was planned gets none, or it would hold up the pin.
    """
    turns = {}
    passed = 0
    for hoist in hoists:
        is_pinned = any(key_of(lift.container) in pins for lift in hoist)
        for lift in hoist:
            if is_pinned or lift.container.ready_s <= lift.start_s:
                turns[lift.container] = 2 * passed + is_pinned
        passed += is_pinned
    return turns if passed else {}
