"""problem.json and plan.json: what a run was asked and what it found, free of any reader.

A run opens from these two alone, so a later change to the reader or to the catalogue of wagon
types does not touch it.
"""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from railcrane.pipeline.disk.faults import DamagedError, NewerError
from railcrane.pipeline.disk.files import read_json
from railcrane.pipeline.disk.record import shareable
from railcrane.pipeline.inputs import EarlierPlan, Inputs, PlanRequest
from railcrane.pipeline.manifest.portbase.writer import Composition
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Severity
from railcrane.pipeline.text.messages import Message, as_data, from_data
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, shift_of
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.simulation.noise import Holding, Noise

PROBLEM_FILE = "problem.json"
PLAN_FILE = "plan.json"
VERSION = 1

adapter_of: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


class _StoredLift(NamedTuple):
    """A lift whose container and wagon are indices into the problem's."""

    container: int
    wagon: int | None
    start_s: float
    end_s: float
    offset_ft: int | None
    tier: int | None
    crane: int
    stack: str | None = None
    unload: int | None = None
    shift: tuple[int, str | None, str | None] | None = None
    """Its number and its two places. `container` is then any row of its unit."""


def request_as_data(request: PlanRequest) -> dict[str, Any]:
    """Turn a request into JSON's types. The user's files are left out, and so are passwords."""
    inputs = request.inputs
    problem = inputs.problem
    # JSON's keys are text, so what is keyed by a visit is stored as a list of pairs.
    apart = {"replan": {"promises"}}
    earlier = inputs.earlier
    return {
        "format_version": VERSION,
        "settings": shareable(request.settings.written),
        "is_draft": request.is_draft,
        "name": shareable(inputs.name),
        "revision": inputs.revision,
        "problem": _dumped(Problem, problem, exclude=apart),
        "promises": list(problem.replan.promises.items()),
        "earlier": earlier
        and {"windows": list(earlier.windows.items()), "dropped": earlier.dropped},
        "own_plan": _stored_lifts(problem, inputs.own_plan),
        "diagnostics": list(map(_stored_diagnostic, inputs.diagnostics)),
        "composition": inputs.composition and _dumped(Composition, inputs.composition),
    }


def request_from_data(data: dict[str, Any]) -> PlanRequest:
    """Turn what `request_as_data` has made into a request again."""
    given = data["problem"]
    promises = {Visit(*visit): opens_s for visit, opens_s in data["promises"]}
    given = given | {"replan": given["replan"] | {"promises": promises}}
    problem = adapter_of(Problem).validate_python(given)
    earlier = None
    if stored := data["earlier"]:
        windows = {Visit(*visit): (start_s, end_s) for visit, (start_s, end_s) in stored["windows"]}
        earlier = EarlierPlan(windows, tuple(stored["dropped"]))
    inputs = Inputs(
        data["name"],
        problem,
        list(map(_diagnostic_from, data["diagnostics"])),
        earlier=earlier,
        own_plan=_lifts_from(problem, data["own_plan"]),
        revision=data["revision"],
        composition=adapter_of(Composition | None).validate_python(data["composition"]),
    )
    return PlanRequest(read_settings(data["settings"], for_solving=False), inputs, data["is_draft"])


def problem_id(request: PlanRequest) -> str:
    """Make a checksum of all that a request's objective depends on, but for the method.

    Defaults are left out, so that a field which is added later changes no id.
    """
    settings, inputs = request.settings, request.inputs
    problems = [inputs.problem, *([inputs.recorded.actual] if inputs.recorded else [])]
    apart = {"replan": {"promises", "ring_s"}, "clock_s": True, "clock_change": True}
    parts = [_dumped(Problem, each, exclude=apart, exclude_defaults=True) for each in problems]
    parts.append(sorted(inputs.problem.replan.promises.items()))
    if (settings.policy and not inputs.recorded) or settings.reliability:
        noise = _dumped(Noise, settings.noise, exclude={"name"})
        parts += [noise, settings.seed, settings.days if settings.policy else settings.reliability]
    parts += [source.sha256 for source in inputs.next_days]
    # 70 and 70.0 are the same number.
    alike = json.loads(json.dumps(parts), parse_int=float)
    return hashlib.sha256(json.dumps(alike, sort_keys=True).encode()).hexdigest()[:12]


def read_request(path: Path) -> PlanRequest:
    """Read a run's problem.json. Raises InputError if it is damaged, or is from a later release."""
    with _understanding(path) as data:
        return request_from_data(data)


def outcome_as_data(outcome: Outcome) -> dict[str, Any]:
    """Turn a plan, and those that it was compared with, into JSON's types."""
    problem = outcome.problem
    others = {}
    for saving in outcome.savings:
        others[saving.against] = _stored_lifts(
            problem, saving.other.schedule if saving.other else None
        )
    return {
        "format_version": VERSION,
        "schedule": _stored_lifts(problem, outcome.plan.schedule),
        "others": others,
        "holding": outcome.holding and asdict(outcome.holding),
    }


def read_plans(path: Path, problem: Problem) -> tuple[Schedule, dict[str, Schedule | None]]:
    """Read a run's plan.json: its schedule, and by name those that it was compared with."""
    with _understanding(path) as data:
        others = {name: _lifts_from(problem, rows) for name, rows in data["others"].items()}
        return _lifts_from(problem, data["schedule"]) or (), others


def read_holding(path: Path) -> Holding | None:
    """Read from a run's plan.json how its plan holds on uncertain days, if that was tried."""
    with _understanding(path) as data:
        return adapter_of(Holding | None).validate_python(data.get("holding"))


@contextmanager
def _understanding(path: Path) -> Iterator[dict[str, Any]]:
    """Yield a file's content, and call the file damaged if that does not have its form."""
    data = read_json(path)
    if isinstance(version := data.get("format_version"), int) and version > VERSION:
        raise NewerError.at(path)
    try:
        yield data
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise DamagedError.at(path) from error


def _dumped(kind: type, value: object, **options: Any) -> Any:
    return adapter_of(kind).dump_python(value, mode="json", warnings=False, **options)


def _stored_lifts(problem: Problem, lifts: Schedule | None) -> list[_StoredLift] | None:
    if lifts is None:
        return None
    units = {unit.key: index for index, unit in enumerate(problem.containers)}
    wagons = {wagon.key: index for index, wagon in enumerate(problem.wagons)}
    in_stacks = {unit.name: index for index, unit in enumerate(problem.containers) if unit.stack}
    rows = []
    for lift in lifts:
        unit = lift.container
        index = in_stacks[unit.name] if lift.is_shift else units[unit.key]
        wagon = wagons[lift.wagon.key] if lift.wagon else None
        rest = lift.start_s, lift.end_s, lift.offset_ft, lift.tier, lift.crane, lift.stack
        unload = units[lift.unload.key] if lift.unload else None
        shift = (unit.shift_number, unit.stack, unit.to_stack) if unit.shift_number else None
        rows.append(_StoredLift(index, wagon, *rest, unload, shift))
    return rows


def _lifts_from(problem: Problem, rows: list[Any] | None) -> Schedule | None:
    if rows is None:
        return None
    lifts = []
    for row in adapter_of(list[_StoredLift]).validate_python(rows):
        wagon = None if row.wagon is None else problem.wagons[row.wagon]
        unit = problem.containers[row.container]
        unit = shift_of(unit, *row.shift) if row.shift else unit
        unload = None if row.unload is None else problem.containers[row.unload]
        rest = row.start_s, row.end_s, row.offset_ft, row.tier, row.crane, row.stack
        lifts.append(Lift(unit, wagon, *rest, unload))
    return tuple(lifts)


def _stored_diagnostic(found: Diagnostic) -> dict[str, Any]:
    """Keep a diagnostic as its whole message, which can still be put into any language."""
    return {
        "severity": found.severity.name,
        "code": found.message.code,
        "message": as_data(found),
        "for_drivers": found.for_drivers and _stored_diagnostic(found.for_drivers),
    }


def _diagnostic_from(data: dict[str, Any]) -> Diagnostic:
    message = Message.of(data["code"], None, "{text}", {"text": from_data(data["message"])})
    for_drivers = _diagnostic_from(data["for_drivers"]) if data["for_drivers"] else None
    return Diagnostic(Severity[data["severity"]], message, for_drivers=for_drivers)
