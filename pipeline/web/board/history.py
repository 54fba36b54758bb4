"""A shift's changes, in words."""

import datetime
from itertools import groupby, islice
from typing import Any, NamedTuple

from railcrane.pipeline.report.words import Words
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.shift.changes import (
    Acknowledged,
    CabCodeSet,
    Change,
    ClockSet,
    DispatchChosen,
    Drafted,
    Given,
    HandMove,
    Held,
    Issued,
    ListTaken,
    Reported,
    SettingsChanged,
    Undone,
    undone,
)
from railcrane.pipeline.shift.differences import Difference
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.pipeline.web.board.handles import words_of
from railcrane.pipeline.web.forms import FIELD_OF
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    CranesSeen,
    Event,
    LiftAdded,
    LiftEvent,
    PlacePinned,
    TenantDelayed,
    TrainArrived,
    TrainExpected,
    TruckExpected,
    with_start_moved,
)
from railcrane.solvers.model.wording import listed

LIFT_LABELS = {
    "lift_made": "did tick",
    "lift_unmade": "did untick",
    "lift_cancelled": "did cancel",
    "lift_restored": "did restore",
    "truck_arrived": "did arrive",
    "unit_missing": "did missing",
    "place_pinned": "did pin place",
    "place_unpinned": "did unpin place",
    "turn_pinned": "did pin lift",
    "turn_unpinned": "did unpin lift",
}
MOST_LINES = 200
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


def history(board: Board) -> list[Line]:
    """List a shift's newest changes, but for the lifts that are handed out."""
    shift = board.shift
    void = undone(shift.changes)
    undoable = shift.undoable()
    shown = (x for x in reversed(shift.changes) if not isinstance(x, Given | Acknowledged))
    return [
        Line(change, told(board, change), change.number in void, change.number in undoable)
        for change in islice(shown, MOST_LINES)
    ]


def told(board: Board, change: Change) -> str:
    """Put one change into a sentence."""
    words = words_of(board)
    later_s = change.start_moved_s(board.clock_s)
    match change:
        case Reported():
            return _events_in_words([with_start_moved(e, later_s) for e in change.events], words)
        case Undone():
            return words("did undo", what=told(board, board.shift.changes[change.change - 1]))
        case SettingsChanged():
            return words("did settings", what=_settings_in_words(change.values, words))
        case ListTaken():
            return words("did list", name=change.name, count=len(change.differences))
        case ClockSet():
            return _with_time("did now", change.now_s and change.now_s - later_s, words)
        case Drafted(move=HandMove() as move):
            return _move_in_words(move, words)
        case Drafted() | Issued():
            blank = "" if change.revision else " blank"
            return words(f"did {change.kind}{blank}", revision=change.revision)
    return _dispatch_in_words(change, words)


def _dispatch_in_words(change: Change, words: PageWords) -> str:
    if isinstance(change, DispatchChosen):
        return words("did go_live" if change.is_live else "did go_paper")
    if isinstance(change, Held):
        return words("did hold" if change.is_held else "did release", name=change.container)
    if isinstance(change, CabCodeSet):
        return words("did cab_code" if change.token else "did no_cab_code", crane=change.crane)
    if isinstance(change, Given | Acknowledged):
        return words("did other")
    return words(f"did {change.kind}", crane=getattr(change, "crane", None))


def _events_in_words(events: list[Event], words: PageWords) -> str:
    """Put events into sentences. Those of one kind share one, which names all their units."""
    sentences = []
    for _, run in groupby(events, key=lambda event: (event.kind, getattr(event, "ready_s", None))):
        alike = list(run)
        if isinstance(alike[0], LiftEvent):
            names = listed(each.container for each in alike if isinstance(each, LiftEvent))
            sentences.append(_lifts_in_words(alike[0], names, words))
        else:
            sentences += [_event_in_words(event, words) for event in alike]
    return " ".join(sentences)


def _lifts_in_words(event: Event, names: str, words: PageWords) -> str:
    if isinstance(event, TruckExpected):
        return _with_time("did truck", event.ready_s, words, names=names)
    return words(LIFT_LABELS[event.kind], names=names)


def _event_in_words(event: Event, words: PageWords) -> str:
    match event:
        case LiftAdded():
            return words("did add", name=event.unit.name)
        case TenantDelayed():
            return _with_time("did delay", event.ready_s, words, tenant=event.tenant)
        case CraneDown():
            return _with_time("did outage", event.until_s, words, crane=event.crane, at=event.at)
        case CraneRepaired():
            return words("did repair", crane=event.crane)
        case TrainArrived():
            return words(
                "did train_in", train=words.train(event.train), time=words.minute(event.at_s)
            )
        case TrainExpected():
            times = ("—" if x is None else words.minute(x) for x in (event.arrives_s, event.due_s))
            arrives, due = times
            return words(
                "did train_times", train=words.train(event.train), arrives=arrives, due=due
            )
        case CranesSeen():
            return words("did cranes_at", what=", ".join(map(str, event.positions)) or "—")
    return words("did other")


def _with_time(key: str, time_s: float | None, words: PageWords, **values: object) -> str:
    """Fill in a label that names a time, or its form for a blank one."""
    if time_s is None:
        return words(f"{key} blank", **values)
    return words(key, time=words.minute(time_s), until=words.minute(time_s), **values)


def _move_in_words(move: HandMove, words: PageWords) -> str:
    pin = move.pins[0]
    values = {"name": pin.container, "costs": costs_in_words(move.costs, words)}
    if isinstance(pin, PlacePinned):
        return words("did move place", wagon=pin.wagon, **values)
    return words("did move lift", step=move.step, crane=pin.crane, **values)


def costs_in_words(costs: dict[str, float], words: Words) -> str:
    """Say what a move adds to the times, or takes off them."""
    minutes = {name: f"{seconds / 60:+z.1f}" for name, seconds in costs.items()}
    parts = [words("move_costs", **minutes)]
    parts += [words(f"move {name}", **minutes) for name in ("late_s", "early_s") if costs[name]]
    return ", ".join(parts)


def difference_in_words(difference: Difference, words: PageWords) -> str:
    """Say one way in which a newer list differs."""
    subject = difference.name
    if difference.wagon:
        train, position = difference.wagon
        subject = words("wagon_named", position=position)
        subject = words("wagon_of_train", wagon=subject, train=train) if train else subject
    fields = []
    for name, (old, new) in difference.fields.items():
        if name in COLUMN_OF:
            heading = words(f"column {COLUMN_OF[name]}")
            fields.append(f"{heading} {_value(name, old, words)} → {_value(name, new, words)}")
    return words(f"differs {difference.what}", subject=subject, fields="; ".join(fields))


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
    if name in MOMENTS:
        return words.minute(value)
    return f"{value:g}" if isinstance(value, float) else str(value)
