"""What the planner reports in the board's fields, as changes to the shift."""

import re
from collections.abc import Mapping
from typing import Any

from railcrane.pipeline.report.words import Words
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.reporting import reported, ticks
from railcrane.pipeline.settings.terminal_file import get_setting
from railcrane.pipeline.shift.changes import Change, ClockSet, SettingsChanged
from railcrane.pipeline.tables.cells.hazards import read_hazards
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.cells.sizes import kind_in_size, read_size
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.pipeline.text.messages import CellError, label
from railcrane.pipeline.web.board.handles import unit_named, words_of
from railcrane.pipeline.web.forms import (
    Form,
    changed_settings,
    fields_of,
    number,
    shift_time,
    whole_number,
    with_form,
)
from railcrane.solvers.model.equipment import Container, LiftKey, Move, read_stack_place
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CranesSeen,
    Event,
    LiftAdded,
    LiftCancelled,
    LiftRestored,
    LiftUnmade,
    TenantDelayed,
    TruckExpected,
)
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.terminal import Outage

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


MOST_BEYOND = 20
"""A crane that is said to stand more wagons than this from the train is a typing error."""


def facts_typed(typed: Form, words: Words) -> dict[str, Any]:
    """Read the fields `size`, `weight` and `hazard` as a unit's facts."""
    size, weight, hazard = (typed.get(name, "").strip() for name in ("size", "weight", "hazard"))
    try:
        feet = read_size(size)[0] if size else None
        hazards = read_hazards(hazard) if hazard else []
    except CellError as error:
        raise InputError(error.message) from None
    weight_t = number(weight, words("weight_t"), words)
    require_range(words("weight_t"), weight_t, *COLUMNS["weight_t"].bounds)
    facts = {"size": feet, "weight_t": weight_t, "hazard": ";".join(hazards) or None}
    return facts | {"kind": kind_in_size(size) or "container"}


def require_whole_load(board: Board, form: Form) -> None:
    """Ask about a new load that lacks what the list's other loads all have."""
    loads = [unit for unit in board.listed.containers if unit.move is Move.LOAD]
    facts = {"new_tenant": "tenant", "new_size": "size", "new_weight": "weight_t"}
    for name, fact in facts.items():
        if loads and all(getattr(unit, fact) for unit in loads) and not form.get(name, "").strip():
            raise InputError(label("half_typed_load", field=label(fact)))


def fields_in(board: Board, units: Mapping[str, Container]) -> dict[str, str]:
    """Fill in the fields that are saved one by one, for these lifts by their handles."""
    settings = fields_of(board.settings)
    values = {name: str(settings[name]) for name in SETTING_FIELDS} | {"now": ""}
    if not board.shift.in_force:
        return values
    situation = board.situation
    values["crane_at"] = ", ".join(map(str, situation.positions))
    for handle, unit in units.items():
        values[f"done-{handle}"] = "on" if unit.key in situation.made else ""
        values[f"cancel-{handle}"] = "on" if unit.key in situation.cancelled else ""
        ready_s = _typed_ready_s(situation, unit.key)
        values[f"ready-{handle}"] = "" if ready_s is None else board.timetable.clock(ready_s, False)
    return values


def change_for(board: Board, name: str, text: str, shown: str | None) -> Change | None:
    """Make the change that one such field asks for, if it differs from the shift.

    Args:
        board: The shift.
        name: The field's.
        text: What it holds.
        shown: The id of the plan that the form was drawn from.
    """
    if name in SETTING_FIELDS:
        return settings_change(board, board, {name: text})
    if name == "now":
        now_s = shift_time(text, words_of(board)("now_field"), words_of(board))
        return None if now_s in (None, board.now_s) else ClockSet(now_s)
    if name == "crane_at":
        events = _cranes_at(board, text)
    else:
        kind, _, handle = name.partition("-")
        events = _events_of_lift(board, kind, unit_named(board, handle), text, shown)
    return reported(board, events) if events else None


def settings_change(
    board: Board, seen: Board, form: Form, needs_start: bool = False
) -> Change | None:
    """Make a change of what a form alters in the version that it was drawn from, and no more."""
    typed = changed_settings(
        seen.settings, with_form(seen.settings, form, words_of(board), needs_start)
    )
    current = board.shift.written
    news = {name: value for name, value in typed.items() if value != get_setting(current, name)}
    return SettingsChanged(news) if news else None


def group_change(board: Board, group: str, form: Form) -> Change | None:
    """Make the change that a group of fields asks for, if it differs from the shift."""
    texts = [form.get(name, "").strip() for name in GROUPS[group]]
    if group == "load" and form.get("do") != "save":
        require_whole_load(board, form)
    event = {"firm": _late_firm, "outage": _outage, "load": _new_load}[group](board, texts)
    return reported(board, [event]) if event else None


def is_filled(group: str, form: Form) -> bool:
    """Say whether anything has been typed in a group of fields."""
    return any(form.get(name, "").strip() for name in GROUPS[group] if name not in PRESET)


def _typed_ready_s(situation: Situation, key: LiftKey) -> float | None:
    """Return a truck's time, if it is the planner's word and not the list's."""
    listed = situation.units.get(key)
    if listed is None:
        return None
    ready_s = situation.ready_s(listed)
    return ready_s if key in situation.arrivals_s or ready_s != listed.ready_s else None


def _events_of_lift(
    board: Board, kind: str, unit: Container, text: str, shown: str | None
) -> list[Event]:
    situation = board.situation
    name, move = unit.name, unit.move
    if kind == "done" and text and board.shift.cabs.is_live and unit.key not in situation.made:
        raise InputError(label("is_live_hint"))
    if kind == "done" and text:
        return ticks(board, [unit.key], shown)
    if kind == "done" and unit.key in situation.made:
        return [LiftUnmade(name, move=move, shift_number=unit.shift_number)]
    if kind == "cancel" and bool(text) != (unit.key in situation.cancelled):
        return [LiftCancelled(name, move=move) if text else LiftRestored(name, move=move)]
    if kind == "ready":
        ready_s = shift_time(text, name, words_of(board))
        if ready_s != _typed_ready_s(situation, unit.key):
            return [TruckExpected(name, ready_s, move=move)]
    return []


def _cranes_at(board: Board, text: str) -> list[Event]:
    words = words_of(board)
    typed = re.findall(r"[^\s,;]+", text)
    positions = tuple(whole_number(each, words("crane_at"), words) or 0 for each in typed)
    if len(positions) not in (0, board.settings.crane.count):
        raise InputError(label("one_for_each_crane", count=board.settings.crane.count))
    return [] if positions == board.situation.positions else [CranesSeen(positions)]


def _late_firm(board: Board, texts: list[str]) -> Event | None:
    firm, text = texts
    words = words_of(board)
    ready_s = shift_time(text, words("truck_at"), words)
    tenant = next((each for each in board.listed.tenants if firm and each.strip() == firm), None)
    if ready_s is None or tenant is None:
        raise InputError(label("needs_both"))
    situation = board.situation
    own = (unit for unit in board.listed.to_lift if unit.has_truck and unit.tenant == tenant)
    is_any_sooner = any(u.ready_s < ready_s and u.key not in situation.made for u in own)
    is_news = is_any_sooner or situation.delays_s.get(tenant) != ready_s
    return TenantDelayed(tenant, ready_s) if is_news else None


def _outage(board: Board, texts: list[str]) -> Event | None:
    words = words_of(board)
    crane = whole_number(texts[0], words("crane"), words)
    at = whole_number(texts[1], words("out_at"), words)
    if crane is None or at is None:
        raise InputError(label("needs_position"))
    last = max((wagon.position for wagon in board.listed.wagons), default=at)
    if not -MOST_BEYOND <= at <= last + MOST_BEYOND:
        raise InputError(label("far_from_the_train", position=at, last=last))
    until_s = shift_time(texts[2], words("out_until"), words)
    situation = board.situation
    is_known = situation.outages.get(crane) == Outage(crane, at, until_s)
    return None if is_known and crane not in situation.repairs else CraneDown(crane, at, until_s)


def _new_load(board: Board, texts: list[str]) -> Event | None:
    words = words_of(board)
    typed = dict(zip(NEW_LOAD, texts, strict=True))
    if not (name := container_name(typed["name"])):
        raise InputError(label("needs_name"))
    if typed["stack"] and not read_stack_place(typed["stack"]):
        raise InputError(label("bad_stack", text=typed["stack"][:40]))
    load = Container(
        name,
        Move.LOAD,
        typed["tenant"],
        destination=typed["destination"] or None,
        ready_s=shift_time(typed["ready"], words("truck_at"), words) or 0,
        stack=typed["stack"] or None,
        **facts_typed(typed, words),
    )
    if load == board.situation.added.get(load.key):
        return None
    if any(unit.name == name for unit in board.listed.containers):
        raise InputError(label("already_listed", container=name))
    return LiftAdded(load)
