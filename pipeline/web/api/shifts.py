"""The API's operations on a shift that is being worked. Each docstring is its summary."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import abort
from pydantic import ValidationError

from railcrane.pipeline.replan.reports import TaggedEvent
from railcrane.pipeline.report.rows import lift_cells
from railcrane.pipeline.run.stored_problem import adapter_of
from railcrane.pipeline.service import yard_events
from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.service.floors import NoFloorError, new_code
from railcrane.pipeline.settings.time_settings import moment_from
from railcrane.pipeline.shift.changes import CabCodeSet, DispatchChosen
from railcrane.pipeline.store.database import DatabaseError
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.pipeline.text.messages import error_text
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.findings import error_at, pointer_to
from railcrane.pipeline.web.api.operations import PREFIX, operation
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.pipeline.web.api.routes import opened
from railcrane.pipeline.web.app_state import app_state
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.revision.events import CLOCK_TIMES, Event, EventError
from railcrane.solvers.model.schedule import Lift

FIRST_PLAN_S = 900
"""The most that a request waits for a shift's first plan, with the queue and any compiling."""
TIME_OF = {"truck_arrived": "at_s", "train_arrived": "at_s", "crane_repaired": "at_s"}
TIME_OF["lift_made"] = "end_s"
"""By an event's kind: its own field that `at` stands for."""


@operation("post", "/shifts", 201, faults=(429, 507))
def create_shift(header: bodies.Idempotency, body: bodies.ShiftRequest) -> bodies.Shift:
    """Open a shift. The answer comes once its first plan is issued."""
    state = app_state()
    row = opened(header, body, DispatchChosen(body.dispatch == "live"))
    job = state.jobs.solving(row.id)
    has_ended = job is None or job.finished.wait(FIRST_PLAN_S)
    if has_ended and not state.shifts.shift(row.shift).in_force:
        failure = state.plans.failure(row.id, "en")
        raise RefusalError(422, "no_plan", "\n".join(failure.reasons))
    return _summary(row.shift)


@operation("get", "/shifts/<shift_id>", faults=(404,))
def get_shift(path: bodies.ShiftPath) -> bodies.Shift:
    """How a shift stands."""
    return _summary(path.shift_id)


@operation("post", "/shifts/<shift_id>/events", faults=(404, 409, 507))
def report_event(
    path: bodies.ShiftPath, header: bodies.Idempotency, body: bodies.EventRequest
) -> bodies.EventReceipt:
    """Report one event. It is on disk before the answer, and counts once if it is sent again."""
    sent = body.model_dump(exclude_none=True)
    token = hashlib.sha256(json.dumps([header.key, sent], sort_keys=True).encode()).hexdigest()
    with _refusing(path.shift_id), app_state().floors.reporting(path.shift_id) as floor:
        is_new = False
        if not (floor.shift.made_by(token) and (header.key or "at" in sent or "end_s" in sent)):
            is_new = yard_events.take(floor, *_event_in(floor, sent), token)
    return bodies.EventReceipt(is_new=is_new)


@operation("get", "/shifts/<shift_id>/cranes/<int:crane>/next", faults=(404, 409, 507))
def get_next_lift(path: bodies.CranePath, query: bodies.Waiting) -> bodies.NextLift:
    """The lift that a crane is to make now, or null if it has nothing to do yet."""

    def look(floor: Floor) -> bodies.NextLift | None:
        hoist = floor.next_for(_crane(floor, path))
        back = floor.shift.cabs.taken_back.get(path.crane)
        lift, twin, *_ = *(_as_row(floor, each) for each in hoist), None, None
        withdrawn = back.lifts[0].container if back else None
        reply = bodies.NextLift(lift=lift, twin=twin, withdrawn=withdrawn)
        last[:] = [reply]
        return reply if hoist else None

    last: list[bodies.NextLift] = []
    with _refusing(path.shift_id):
        return app_state().floors.awaited(path.shift_id, look, query.wait) or last[0]


@operation("post", "/shifts/<shift_id>/cranes/<int:crane>/code", faults=(404, 409, 507))
def issue_cab_code(path: bodies.CranePath) -> bodies.CabCode:
    """Issue the code that opens a crane's screen, in place of any earlier one."""
    with _refusing(path.shift_id), app_state().floors.working(path.shift_id) as floor:
        return bodies.CabCode(code=new_code(floor, _crane(floor, path)))


@operation("delete", "/shifts/<shift_id>/cranes/<int:crane>/code", faults=(404, 409, 507))
def withdraw_cab_code(path: bodies.CranePath) -> bodies.CabCode:
    """Withdraw the code of a crane's screen."""
    with _refusing(path.shift_id), app_state().floors.working(path.shift_id) as floor:
        floor.save(CabCodeSet(_crane(floor, path)))
    return bodies.CabCode(code=None)


@contextmanager
def _refusing(shift_id: str) -> Iterator[None]:
    """Answer 404 for a shift that there is not, and 409 for what cannot be in one that there is."""
    if not app_state().shifts.version_of(shift_id):
        abort(404)
    try:
        yield
    except DatabaseError:
        raise
    except NoFloorError:
        raise RefusalError(409, "not_done", "The shift has no plan in force yet.") from None
    except InputError as error:
        text = error_text(error, "en")
        pointer = pointer_to(error.field) if isinstance(error, EventError) and error.field else ""
        finding = error_at(pointer, error.code or "contradiction", text)
        raise RefusalError(409, "contradiction", text, [finding]) from None


def _summary(shift_id: str) -> bodies.Shift:
    state = app_state()
    shift = state.shifts.shift(shift_id)
    summary = bodies.Shift(
        id=shift_id,
        url=f"{PREFIX}/shifts/{shift_id}",
        dispatch="live" if shift.cabs.is_live else "paper",
        plan=shift.in_force,
        now_s=0,
        lifts_made=0,
        waiting=[],
    )
    with _refusing(shift_id):
        if not shift.in_force:
            return summary
        with state.floors.reporting(shift_id) as floor:
            situation = floor.situation
            gone = {*situation.made, *situation.cancelled}
            waiting = [key[0] for key in situation.arrived_s if key not in gone]
            return summary | {
                "now_s": floor.now_s,
                "lifts_made": len(situation.made),
                "waiting": waiting,
            }


def _crane(floor: Floor, path: bodies.CranePath) -> int:
    return path.crane if path.crane in floor.cranes else abort(404)


def _as_row(floor: Floor, lift: Lift) -> Any:
    clock = floor.board.timetable.clock
    return lift_cells(lift) | {
        "step": 1 + sum(x.crane == lift.crane for x in floor.situation.made.values()),
        "tenant": lift.container.tenant or None,
        "start_s": lift.start_s,
        "end_s": lift.end_s,
        "start_time": clock(lift.start_s),
        "end_time": clock(lift.end_s),
        "offset_ft": lift.offset_ft,
        "tier": lift.tier,
        "crane": lift.crane,
    }


def _event_in(floor: Floor, sent: dict[str, Any]) -> tuple[Event, float | None]:
    """Read an event, and its time if it has one. Refuses one that does not have its kind's form."""
    fields = dict(sent)
    kind = fields["kind"]
    position = fields.pop("at") if kind == "crane_down" and _is_number(fields.get("at")) else None
    for name in fields.keys() & {"at", "start_s", "end_s", *CLOCK_TIMES}:
        fields[name] = _seconds(floor, name, fields[name])
    at_s = fields.pop("at", None)
    if own := TIME_OF.get(kind):
        at_s = fields.get(own, at_s)
        if kind != "lift_made":
            fields[own] = floor.now_s if at_s is None else at_s
    else:
        at_s = fields.pop("at_s", at_s)
    if kind == "crane_down":
        fields["at"] = fields.pop("wagon", position)
    if kind in ("train_arrived", "train_expected"):
        fields.setdefault("train", None)
    _name_the_container(floor, fields)
    try:
        return adapter_of(TaggedEvent).validate_python(fields), at_s
    except ValidationError as error:
        findings = [
            error_at(pointer_to(*x["loc"][1:]), "bad_event", f"{_field(x)}: {x['msg']}")
            for x in error.errors()
        ]
        raise RefusalError.of(findings) from None


def _field(fault: Any) -> str:
    return ".".join(map(str, fault["loc"][1:])) or "kind"


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _seconds(floor: Floor, name: str, value: Any) -> float:
    try:
        seconds = moment_from(name, value, floor.board.timetable)
        require_range(name, seconds, 0, LONGEST_S)
    except InputError as error:
        raise RefusalError.of([error_at(pointer_to(name), "bad_time", str(error))]) from None
    return seconds


def _name_the_container(floor: Floor, fields: dict[str, Any]) -> None:
    """Find the container of an event that names only its truck, or only its crane."""
    if "container" in fields:
        fields["container"] = name_in_manifest(fields["container"])
    if fields["kind"] == "truck_arrived" and (truck := fields.pop("truck", None)):
        units = yard_events.lifts_of_truck(floor, truck)
        if not (units or "container" in fields):
            raise EventError(
                f"the shift has no truck '{truck[:40]}'", "unlisted_truck", field="truck"
            )
        if "container" not in fields:
            fields |= {"container": units[0].name, "move": units[0].move}
    if fields["kind"] == "lift_made" and "container" not in fields and "crane" in fields:
        floor.take_up_hoists()
        if not (hoist := floor.current(fields["crane"])):
            raise EventError(f"crane {fields['crane']} has no lift", "no_lift", field="crane")
        fields |= {"container": hoist[0].container.name, "move": hoist[0].container.move}
