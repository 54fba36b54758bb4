"""One thing that has happened in a shift. docs/architecture.md lists each kind's values."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any

from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.schedule import Lift


class Kind(StrEnum):
    """These names are stored, so they never change."""

    OPEN = auto()
    SETTINGS = auto()
    LIST = auto()
    TICK = auto()
    UNTICK = auto()
    TRUCK = auto()
    CANCEL = auto()
    RESTORE = auto()
    ADD = auto()
    OUTAGE = auto()
    REPAIR = auto()
    NOW = auto()
    CRANES_AT = auto()
    PIN = auto()
    UNPIN = auto()
    DRAFT = auto()
    DISCARD = auto()
    ISSUE = auto()
    UNDO = auto()


@dataclass(frozen=True)
class Change:
    kind: Kind
    values: dict[str, Any]
    """What JSON can hold."""
    token: str | None = None
    """Names the request that made it, so that a repeat of that makes no second one."""
    number: int = 0
    """From 1, once it is stored."""
    made_at: float = field(default_factory=time.time)


def undone(changes: Sequence[Change]) -> set[int]:
    """The numbers of the changes that no longer count. An undo can itself be undone."""
    numbers: set[int] = set()
    for change in reversed(changes):
        if change.kind is Kind.UNDO and change.number not in numbers:
            numbers.add(change.values["change"])
    return numbers


def key_of(unit: Container) -> str:
    """How changes name a lift. It stays the same in a newer list."""
    return f"{unit.move} {unit.name}"


def name_in(key: str) -> str:
    """The container's name."""
    return key.partition(" ")[2]


def place_in(lift: Lift) -> list[Any]:
    """How changes say where a lift was made: its train, position, offset and tier."""
    wagon = lift.wagon
    return [wagon.train, wagon.position, lift.offset_ft, lift.tier] if wagon else []
