"""Converts the changes of version 1, which named lifts by text and gave times on the clock."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from railcrane.pipeline.run.stored_problem import adapter_of
from railcrane.pipeline.settings.clock_times import require_clock_time
from railcrane.pipeline.settings.time_settings import timetable_from
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.shift.changes import (
    Change,
    ClockSet,
    Discarded,
    Drafted,
    HandMove,
    Issued,
    ListTaken,
    Opened,
    Reported,
    SettingsChanged,
    ToldWindow,
    Undone,
)
from railcrane.pipeline.shift.differences import Difference
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.runs import RunStore
from railcrane.solvers.model.equipment import Container, LiftKey, Move
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    CranesSeen,
    Event,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    LiftUnmade,
    PlacePinned,
    PlaceUnpinned,
    Step,
    TruckExpected,
    TurnPinned,
    TurnUnpinned,
)
from railcrane.solvers.model.visits import Visit

Values = dict[str, Any]
PLAIN_EVENTS = {"untick": LiftUnmade, "cancel": LiftCancelled, "restore": LiftRestored}


def typed_changes(rows: list[tuple[Any, ...]], runs: RunStore) -> list[Change]:
    """Convert a shift's rows: number, kind, values, token and time. Each keeps its number."""
    changes: list[Change] = []
    timetable = Timetable(0)
    plan_id = ""
    for number, kind, text, token, made_at in rows:
        values = json.loads(text)
        plan_id = values.get("plan", plan_id)
        if kind in ("pin", "draft"):
            # A pin held whatever the plan on the board had.
            shift = Shift.of("", changes)
            shown = (
                (plan_id, shift.in_force) if kind == "draft" else (shift.draft_id, shift.in_force)
            )
            values["schedule"] = next(filter(None, (_schedule(runs, each) for each in shown)), [])
        change = _change_of(kind, values, timetable)
        if isinstance(change, Opened | SettingsChanged | Undone):
            written = Shift.of("", changes).after(change).written
            timetable = timetable_from(written["start_time"], written.get("timezone")) or timetable
        facts = {"number": number, "token": token, "made_at": made_at}
        changes.append(replace(change, **facts, clock_s=timetable.start_s))
    return changes


def _change_of(kind: str, values: Values, timetable: Timetable) -> Change:
    match kind:
        case "open":
            return Opened(values["upload"], values["config"])
        case "settings":
            return SettingsChanged(values["settings"])
        case "list":
            found = adapter_of(tuple[Difference, ...]).validate_python(values["differences"])
            return ListTaken(values["upload"], values["name"], found)
        case "now":
            return ClockSet(_seconds(values["time"], timetable))
        case "draft":
            issues = bool(values.get("issues"))
            return Drafted(values["plan"], values["revision"], issues, _hand_move(values))
        case "discard":
            return Discarded()
        case "issue":
            return Issued(values["plan"], values["revision"], _told(values, timetable.start_s))
        case "undo":
            return Undone(values["change"])
    events = _events_of_lifts(kind, values, timetable) or [_event_of_day(kind, values, timetable)]
    return Reported(tuple(events))


def _events_of_lifts(kind: str, values: Values, timetable: Timetable) -> list[Event]:
    events: list[Event] = []
    for key in values.get("lifts", ()):
        name, move = _lift(key)
        if kind == "tick":
            place = zip(("train", "wagon", "offset_ft", "tier"), values["lifts"][key], strict=False)
            events.append(LiftMade(name, move=move, **dict(place)))
        elif kind == "truck":
            events.append(TruckExpected(name, _seconds(values["time"], timetable), move=move))
        elif kind == "pin":
            events.append(_pin(values["pin"], key, values["schedule"]))
        elif kind == "unpin":
            unpinned = PlaceUnpinned if values["pin"] == "place" else TurnUnpinned
            events.append(unpinned(name, move=move))
        else:
            events.append(PLAIN_EVENTS[kind](name, move=move))
    return events


def _event_of_day(kind: str, values: Values, timetable: Timetable) -> Event:
    match kind:
        case "add":
            ready_s = _seconds(values.pop("ready", None), timetable) or 0
            return LiftAdded(Container(move=Move.LOAD, ready_s=ready_s, **values))
        case "outage":
            return CraneDown(values["crane"], values["at"], _seconds(values["until"], timetable))
        case "repair":
            return CraneRepaired(values["crane"], 0)
    return CranesSeen(tuple(values["positions"] or ()))


def _hand_move(values: Values) -> HandMove | None:
    if not (move := values.get("move")):
        return None
    pin = _pin(move["pin"], move["lift"], values["schedule"])
    return HandMove((pin,), move["costs"], move.get("step"))


def _pin(what: str, key: str, schedule: list[Values]) -> PlacePinned | TurnPinned:
    """Pin a lift as a schedule has it, or without one as the plan in force does."""
    name, move = _lift(key)
    row = next((x for x in schedule if (x["container"], x["move"]) == (name, move)), {})
    if what == "place":
        place: Values = {field: row.get(field) for field in ("train", "wagon", "offset_ft", "tier")}
        return PlacePinned(name, move=move, **place)
    own = (x for x in schedule if row and x.get("crane") == row.get("crane"))
    order = tuple(Step(x["container"], Move(x["move"]), x["start_s"]) for x in own)
    return TurnPinned(name, row.get("crane", 1), order, move=move)


def _told(values: Values, start_s: int) -> tuple[ToldWindow, ...]:
    """Convert the times of the firms that were not rung, which were seconds of the day."""
    told = []
    for tenant, train, *rest in values.get("unrung", ()):
        is_at_stacks = len(rest) == 3 and rest[0]
        if not is_at_stacks:
            told.append(ToldWindow(Visit(tenant, train), rest[-2] - start_s, rest[-1] - start_s))
    return tuple(told)


def _schedule(runs: RunStore, plan_id: str | None) -> list[Values]:
    with suppress(OSError, ValueError):
        if plan_id:
            return json.loads((runs.folder_of(plan_id) / "schedule.json").read_bytes())
    return []


def _lift(key: str) -> LiftKey:
    move, _, name = key.partition(" ")
    return name, Move(move)


def _seconds(text: str | None, timetable: Timetable) -> float | None:
    """Read a time as the board echoed it: never before the start, and with +1 after midnight."""
    return max(require_clock_time(text).seconds - timetable.start_s, 0) if text else None
