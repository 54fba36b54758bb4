"""A shift's changes, in words."""

import datetime
from typing import Any, NamedTuple

from railcrane.pipeline.report.words import Words
from railcrane.pipeline.shift.changes import Change, Kind, name_in, undone
from railcrane.pipeline.shift.differences import Difference
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.web.forms import FIELD_OF
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.wording import listed

MOMENTS = ("ready_s", "due_s", "arrives_s")
COLUMN_OF = {column.field_name: name for name, column in COLUMNS.items()} | {
    "number": "wagon_number"
}


class Line(NamedTuple):
    change: Change
    text: str
    is_undone: bool
    can_be_undone: bool

    @property
    def time(self) -> str:
        """When it was made, by this computer's clock."""
        return f"{datetime.datetime.fromtimestamp(self.change.made_at):%H:%M}"


def history(shift: Shift, words: PageWords) -> list[Line]:
    """The newest first."""
    void = undone(shift.changes)
    undoable = shift.undoable()
    return [
        Line(change, told(shift, change, words), change.number in void, change.number in undoable)
        for change in reversed(shift.changes)
    ]


def told(shift: Shift, change: Change, words: PageWords) -> str:
    """One change, as a sentence."""
    values = dict(change.values)
    values["names"] = in_words(listed(map(name_in, values.get("lifts", ()))), words.language)
    key = f"did {change.kind}"
    match change.kind:
        case Kind.UNDO:
            values["what"] = told(shift, shift.changes[values["change"] - 1], words)
        case Kind.SETTINGS:
            values["what"] = _settings_in_words(values["settings"], words)
        case Kind.LIST:
            values["count"] = len(values["differences"])
        case Kind.CRANES_AT:
            values["what"] = ", ".join(map(str, values["positions"] or "—"))
        case Kind.DRAFT if move := values.get("move"):
            key = f"did move {move['pin']}"
            values = move | {
                "name": name_in(move["lift"]),
                "costs": costs_in_words(move["costs"], words),
            }
        case _:
            key += _variant(change)
    return words(key, **values)


def costs_in_words(costs: dict[str, float], words: Words) -> str:
    """What a move adds to the times, or takes off them."""
    minutes = {name: f"{seconds / 60:+z.1f}" for name, seconds in costs.items()}
    parts = [words("move_costs", **minutes)]
    parts += [words(f"move {name}", **minutes) for name in ("late_s", "early_s") if costs[name]]
    return ", ".join(parts)


def difference_in_words(difference: Difference, words: PageWords) -> str:
    """One way in which a newer export differs."""
    subject = difference.get("name") or words("wagon_named", position=difference["wagon"][1])
    fields = (
        f"{words('column ' + COLUMN_OF[name])} {' → '.join(_value(name, x, words) for x in values)}"
        for name, values in difference["fields"].items()
        if name in COLUMN_OF
    )
    return words(f"differs {difference['what']}", subject=subject, fields="; ".join(fields))


def _variant(change: Change) -> str:
    values = change.values
    if change.kind in (Kind.PIN, Kind.UNPIN):
        return f" {values['pin']}"
    is_blank = any(not values.get(name, True) for name in ("time", "until", "revision"))
    return " blank" if is_blank else ""


def _settings_in_words(settings: dict[str, Any], words: PageWords) -> str:
    named = ((FIELD_OF[name], value) for name, value in settings.items() if name in FIELD_OF)
    return "; ".join(f"{words(field)}: {_value(field, value, words)}" for field, value in named)


def _value(name: str, value: Any, words: PageWords) -> str:
    if isinstance(value, bool):
        return "✓" if value else "✕"
    if value in (None, "", []) or (name in MOMENTS and not value):
        return "—"
    if name in ("move", "windows_from"):
        return words(value if name == "move" else f"from {value}")
    return (
        words.minute(value)
        if name in MOMENTS
        else f"{value:g}"
        if isinstance(value, float)
        else str(value)
    )
