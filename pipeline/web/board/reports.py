"""What the planner reports in the board's fields, as changes to the shift."""

import re
from collections.abc import Iterator
from typing import Any

from railcrane.pipeline.settings.terminal_file import get_setting
from railcrane.pipeline.shift.changes import Change, Kind, key_of, place_in
from railcrane.pipeline.shift.lists import ready_s
from railcrane.pipeline.shift.revising import now_s
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.cells.sizes import kind_in_size, read_size
from railcrane.pipeline.text.messages import CellError
from railcrane.pipeline.web.board.board import Board
from railcrane.pipeline.web.forms import (
    Form,
    changed_settings,
    fields_of,
    number,
    shift_time,
    whole_number,
    with_form,
)
from railcrane.solvers.model.equipment import Container, read_stack_place
from railcrane.solvers.model.errors import InputError

SETTING_FIELDS = ("departure", "crane_count", "breaks_field", "handling_s", "change_s", "ring_s")
TICK_BOXES = ("done", "cancel")
NEW_LOAD = ("name", "tenant", "destination", "size", "weight", "stack", "hazard", "ready")
GROUPS = {
    "firm": ("firm", "firm_at"),
    "outage": ("out_crane", "out_at", "out_until"),
    "load": tuple(f"new_{name}" for name in NEW_LOAD),
}
"""Fields that mean something only together."""
PRESET = ("new_destination", "out_crane")
"""These always have a value, so they do not show that their group is filled in."""


def fields_in(board: Board, shift: Shift) -> dict[str, str]:
    """The fields that are saved one by one, as a version of the shift fills them."""
    settings = fields_of(shift.config)
    values = {name: str(settings[name]) for name in SETTING_FIELDS}
    values |= {"now": "", "crane_at": ", ".join(map(str, shift.cranes_at or ()))}
    for handle, unit in board.units.items():
        key = key_of(unit)
        values[f"done-{handle}"] = "on" if key in shift.ticks else ""
        values[f"cancel-{handle}"] = "on" if key in shift.cancelled else ""
        values[f"ready-{handle}"] = shift.trucks.get(key, "")
    return values


def changes_for(board: Board, name: str, text: str, shown: str | None) -> Iterator[Change]:
    """For one such field. `shown` is the id of the plan that the form was drawn from."""
    kind, _, handle = name.partition("-")
    if name in SETTING_FIELDS:
        yield from settings_changes(board, board.shift, {name: text})
    elif name == "now":
        yield from _now(board, text)
    elif name == "crane_at":
        yield from _cranes_at(board, text)
    elif (unit := board.units.get(handle)) is None:
        raise InputError(board.words("no_such_lift"))
    elif kind == "done":
        yield from ticks(board, [unit], shown) if text else _untick(board, unit)
    elif kind == "cancel" and bool(text) != (key_of(unit) in board.shift.cancelled):
        yield Change(Kind.CANCEL if text else Kind.RESTORE, {"lifts": [key_of(unit)]})
    elif kind == "ready":
        time = shift_time(text, unit.name, board.words)
        if time != board.shift.trucks.get(key_of(unit)):
            yield Change(Kind.TRUCK, {"lifts": [key_of(unit)], "time": time})


def settings_changes(board: Board, seen: Shift, form: Form) -> Iterator[Change]:
    """Only what the form changes in the version that it was drawn from, so it undoes nothing."""
    typed = changed_settings(seen.config, with_form(seen.config, form, board.words))
    current = board.shift.config
    if news := {
        name: value for name, value in typed.items() if value != get_setting(current, name)
    }:
        yield Change(Kind.SETTINGS, {"settings": news})


def ticks(board: Board, units: list[Container], shown: str | None) -> Iterator[Change]:
    """Tick lifts as the plan in force has them.

    A twin lift has one tick for both its halves. A unit that has left a stack was set down there.
    """
    set_down = {unit.key: first for unit, first in board.listed.piles.first_row.items()}
    units = [*units, *(set_down[unit.key] for unit in units if unit.key in set_down)]
    keys = {key_of(unit) for unit in units} - board.shift.ticks.keys()
    hoists = (h for h in board.in_force.plan.hoists if keys & {key_of(x.container) for x in h})
    places = {key_of(lift.container): place_in(lift) for hoist in hoists for lift in hoist}
    places = {k: at for k, at in places.items() if k in keys or k not in board.shift.cancelled}
    was_issued = shown and shown != board.shift.in_force and not board.shift.is_unissued(shown)
    earlier = board.state.plans.outcome(shown) if shown and was_issued else None
    seen = {key_of(x.container): place_in(x) for x in earlier.plan.schedule} if earlier else places
    for unit in (unit for unit in units if key_of(unit) in keys):
        if key_of(unit) not in places or seen.get(key_of(unit)) != places[key_of(unit)]:
            raise InputError(board.words("not_in_force", container=unit.name))
    if places:
        yield Change(Kind.TICK, {"lifts": places})


def group_changes(board: Board, group: str, form: Form) -> Iterator[Change]:
    """For a group of fields, if it is filled in."""
    if is_filled(group, form):
        texts = [form.get(name, "").strip() for name in GROUPS[group]]
        yield from {"firm": _late_firm, "outage": _outage, "load": _new_load}[group](board, texts)


def is_filled(group: str, form: Form) -> bool:
    """Whether anything has been typed in a group of fields."""
    return any(form.get(name, "").strip() for name in GROUPS[group] if name not in PRESET)


def _untick(board: Board, unit: Container) -> Iterator[Change]:
    hoists = ([key_of(lift.container) for lift in hoist] for hoist in board.in_force.plan.hoists)
    halves = next((keys for keys in hoists if key_of(unit) in keys), [])
    if keys := [key for key in halves if key in board.shift.ticks]:
        yield Change(Kind.UNTICK, {"lifts": keys})


def _now(board: Board, text: str) -> Iterator[Change]:
    time = shift_time(text, board.words("now_field"), board.words)
    running_s = now_s(board.shift, board.timetable)
    if time and (running_s is None or time != board.words.minute(running_s)):
        yield Change(Kind.NOW, {"time": time})


def _cranes_at(board: Board, text: str) -> Iterator[Change]:
    words = board.words
    positions = [whole_number(x, words("crane_at"), words) for x in re.findall(r"[^\s,;]+", text)]
    if len(positions) not in (0, board.settings.crane.count):
        raise InputError(words("one_for_each_crane", count=board.settings.crane.count))
    if (positions or None) != board.shift.cranes_at:
        yield Change(Kind.CRANES_AT, {"positions": positions or None})


def _late_firm(board: Board, texts: list[str]) -> Iterator[Change]:
    firm, text = texts
    time = shift_time(text, board.words("truck_at"), board.words)
    if not (time and firm in map(str.strip, board.listed.tenants)):
        raise InputError(board.words("needs_both"))
    own = (unit for unit in board.listed.to_lift if unit.has_truck and unit.tenant.strip() == firm)
    sooner = (key_of(unit) for unit in own if unit.ready_s < ready_s(time, board.timetable))
    if keys := [key for key in sooner if key not in board.shift.ticks]:
        yield Change(Kind.TRUCK, {"lifts": keys, "time": time})


def _outage(board: Board, texts: list[str]) -> Iterator[Change]:
    words = board.words
    crane = whole_number(texts[0], words("crane"), words)
    at = whole_number(texts[1], words("out_at"), words)
    if crane is None or at is None:
        raise InputError(words("needs_position"))
    values = {"crane": crane, "at": at, "until": shift_time(texts[2], words("out_until"), words)}
    if values != board.shift.outages.get(crane):
        yield Change(Kind.OUTAGE, values)


def _new_load(board: Board, texts: list[str]) -> Iterator[Change]:
    words = board.words
    typed = dict(zip(NEW_LOAD, texts, strict=True))
    if not (name := container_name(typed["name"])):
        raise InputError(words("needs_name"))
    if typed["stack"] and not read_stack_place(typed["stack"]):
        raise InputError(words("bad_stack", text=typed["stack"][:40]))
    try:
        size = read_size(typed["size"])[0] if typed["size"] else None
    except CellError as error:
        raise InputError(error.message.text(words.language)) from None
    values: dict[str, Any] = {key: typed[key] or None for key in ("destination", "stack", "hazard")}
    values |= {"name": name, "tenant": typed["tenant"], "size": size}
    values["kind"] = kind_in_size(typed["size"]) or "container"
    values["weight_t"] = number(typed["weight"], words("weight_t"), words)
    values["ready"] = shift_time(typed["ready"], words("truck_at"), words)
    if values == board.shift.added.get(name):
        return
    if any(unit.name == name for unit in board.listed.containers):
        raise InputError(words("already_listed", container=name))
    yield Change(Kind.ADD, values)
