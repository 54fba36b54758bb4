"""Where a shift stands: what follows from its changes, apart from those that are undone."""

import hashlib
import json
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from railcrane.pipeline.settings.terminal_file import Config, set_setting
from railcrane.pipeline.shift.changes import Change, Kind, undone

PLANNING = (Kind.OPEN, Kind.SETTINGS, Kind.DRAFT, Kind.DISCARD, Kind.ISSUE, Kind.UNDO)
PINS = ("place", "lift")
"""A load can be pinned to its place, and a lift to its crane and its turn."""


@dataclass
class Shift:
    """Lifts are named by `changes.key_of`, and times are as the clock shows them."""

    id: str
    changes: tuple[Change, ...]
    config: Config = field(default_factory=dict)
    lists: list[str] = field(default_factory=list)
    """The ids of the uploads, with the newest last."""
    ticks: dict[str, list[Any]] = field(default_factory=dict)
    """By each lift that is made: its place."""
    trucks: dict[str, str] = field(default_factory=dict)
    cancelled: set[str] = field(default_factory=set)
    added: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By name: the fields of each load that the planner has added."""
    outages: dict[int, dict[str, Any]] = field(default_factory=dict)
    """By crane: its entry for `crane.out`."""
    now: Change | None = None
    cranes_at: list[int] | None = None
    pins: dict[str, set[str]] = field(default_factory=lambda: {name: set() for name in PINS})
    issues: list[Change] = field(default_factory=list)
    draft: Change | None = None

    @classmethod
    def of(cls, shift_id: str, changes: Sequence[Change]) -> "Shift":
        """The shift after these changes."""
        shift = cls(shift_id, tuple(changes))
        void = undone(changes)
        for change in (change for change in changes if change.number not in void):
            shift._apply(change)
        return shift

    @property
    def version(self) -> int:
        """The number of its last change."""
        return len(self.changes)

    @property
    def in_force(self) -> str | None:
        """The id of the plan that the drivers hold."""
        return self.issues[-1].values["plan"] if self.issues else None

    @property
    def draft_id(self) -> str | None:
        """The id of the plan that is not issued yet. It may still be being made, or have failed."""
        return self.draft.values["plan"] if self.draft else None

    @property
    def next_revision(self) -> int:
        """A number that has been on paper is never used again, even if its issue is undone."""
        issued = (change.values["revision"] for change in self.changes if change.kind is Kind.ISSUE)
        return 1 + max(issued, default=0)

    @property
    def has_begun(self) -> bool:
        """Whether anything has happened but first plans."""
        return any(c.kind not in PLANNING or c.values.get("revision") for c in self.changes)

    @property
    def facts(self) -> str:
        """A checksum of all that a draft rests on, apart from the ticks."""
        units = self.lists, self.trucks, sorted(self.cancelled), self.added
        cranes = self.outages, self.now and self.now.number
        text = json.dumps([self.config, units, cranes, self.in_force], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def is_unissued(self, plan_id: str) -> bool:
        """Whether a plan was made as a draft of this shift, and is not among those issued."""
        drafted = (change.values["plan"] for change in self.changes if change.kind is Kind.DRAFT)
        return plan_id in drafted and all(issue.values["plan"] != plan_id for issue in self.issues)

    def at(self, version: int) -> "Shift":
        """As it stood when a form was drawn."""
        return Shift.of(self.id, self.changes[: max(version, 1)])

    def after(self, *changes: Change) -> "Shift":
        """With more changes, numbered and with their values as the store will give them back."""
        added = (
            replace(change, number=number, values=json.loads(json.dumps(change.values)))
            for number, change in enumerate(changes, self.version + 1)
        )
        return Shift.of(self.id, [*self.changes, *added])

    def undoable(self) -> set[int]:
        """The numbers of the changes that can be undone. What led to an issue goes with it."""
        issued_at = self.issues[-1].number if self.issues else 0
        numbers = {issued_at} if len(self.issues) > 1 else set()
        void = undone(self.changes)
        for change in (change for change in self.changes if change.number not in void):
            subject = change
            while subject.kind is Kind.UNDO:
                subject = self.changes[subject.values["change"] - 1]
            is_of_plans = subject.kind in (Kind.OPEN, Kind.DRAFT, Kind.DISCARD, Kind.ISSUE)
            if not is_of_plans or (issued_at and subject.number > issued_at):
                numbers.add(change.number)
        return numbers

    def _apply(self, change: Change) -> None:
        for part in (self._apply_to_day, self._apply_to_lifts, self._apply_to_plans):
            part(change, change.values)

    def _apply_to_day(self, change: Change, values: dict[str, Any]) -> None:
        match change.kind:
            case Kind.OPEN:
                self.config = deepcopy(values["config"])
                self.lists = [values["upload"]]
            case Kind.SETTINGS:
                for name, value in values["settings"].items():
                    set_setting(self.config, name, value)
                self.cranes_at = None  # there may be more or fewer now
            case Kind.LIST:
                self.lists.append(values["upload"])
            case Kind.OUTAGE:
                self.outages[values["crane"]] = values
                self.cranes_at = None  # the outage is the newer word on where that crane stands
            case Kind.REPAIR:
                self.outages.pop(values["crane"], None)
            case Kind.NOW:
                self.now = change if values["time"] else None
            case Kind.CRANES_AT:
                self.cranes_at = values["positions"]

    def _apply_to_lifts(self, change: Change, values: dict[str, Any]) -> None:
        keys = values.get("lifts", ())
        match change.kind:
            case Kind.TICK:
                self.ticks |= keys
                self.cranes_at = None  # they have moved on
            case Kind.UNTICK:
                self.ticks = {key: place for key, place in self.ticks.items() if key not in keys}
            case Kind.TRUCK:
                trucks = self.trucks | dict.fromkeys(keys, values["time"])
                self.trucks = {key: time for key, time in trucks.items() if time}
            case Kind.CANCEL:
                self.cancelled.update(keys)
            case Kind.RESTORE:
                self.cancelled.difference_update(keys)
            case Kind.ADD:
                self.added[values["name"]] = values

    def _apply_to_plans(self, change: Change, values: dict[str, Any]) -> None:
        match change.kind:
            case Kind.PIN:
                self.pins[values["pin"]].update(values["lifts"])
            case Kind.UNPIN:
                self.pins[values["pin"]].difference_update(values["lifts"])
            case Kind.DRAFT:
                self.draft = change
                if move := values.get("move"):
                    self.pins[move["pin"]].add(move["lift"])
            case Kind.DISCARD:
                self.draft = None
                for name, keys in values["pins"].items():
                    self.pins[name].difference_update(keys)
            case Kind.ISSUE:
                self.issues.append(change)
                self.draft = None
