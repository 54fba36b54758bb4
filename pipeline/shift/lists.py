"""The list as it stands in mid-shift: the newest export, with all that the planner has said."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from railcrane.pipeline.settings.clock_times import require_clock_time
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.shift.changes import key_of
from railcrane.pipeline.shift.lifts_made import rows_with_lifts_made
from railcrane.pipeline.shift.state import Shift
from railcrane.solvers.model.cargo.cancelling import without_moves
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.problem import Problem


def with_reports(shift: Shift, exports: Sequence[Problem], timetable: Timetable) -> Problem:
    """The newest export, with the lifts made, the added loads and the trucks' times."""
    problem = _with_units(exports[-1], rows_with_lifts_made(shift.ticks, exports))
    listed = {unit.name for unit in problem.containers}
    added = (added_load(own, timetable) for name, own in shift.added.items() if name not in listed)
    units = [*problem.containers, *added]
    # A time that is given for one lift is that of its whole truck.
    truck_of = {key_of(unit): unit.truck for unit in units if unit.truck and unit.has_truck}
    of_truck = {truck_of[key]: time for key, time in shift.trucks.items() if key in truck_of}
    for index, unit in enumerate(units):
        key = key_of(unit)
        time = of_truck.get(truck_of[key]) if key in truck_of else shift.trucks.get(key)
        if time and key not in shift.ticks:
            units[index] = replace(unit, ready_s=ready_s(time, timetable))
    return replace(problem, containers=tuple(units))


def added_load(values: dict[str, Any], timetable: Timetable) -> Container:
    """A load, from what the change that added it holds."""
    own = {name: value for name, value in values.items() if name != "ready"}
    return Container(move=Move.LOAD, ready_s=ready_s(values.get("ready"), timetable), **own)


def ready_s(time: str | None, timetable: Timetable) -> float:
    """When a truck is ready, in seconds."""
    return max(timetable.until_nearest(require_clock_time(time)), 0) if time else 0


def without_cancelled(problem: Problem, cancelled: Collection[str]) -> Problem:
    """A unit whose lift is cancelled stays where it is, and nothing picks it up elsewhere."""
    unmade = [unit for unit in problem.containers if key_of(unit) in cancelled]
    return _with_units(problem, without_moves(problem.containers, unmade))


def _with_units(problem: Problem, units: list[Container]) -> Problem:
    """No lift waits for one that is no longer to be made."""
    lifted = {unit.name for unit in units if unit.is_lifted}
    kept = (replace(unit, after=tuple(filter(lifted.__contains__, unit.after))) for unit in units)
    return replace(problem, containers=tuple(kept))
