"""The changes that make up a shift. Each `kind` is stored, so it never changes."""

import time
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar, NamedTuple

from railcrane.pipeline.replan.reports import TaggedEvent
from railcrane.pipeline.settings.timetable import start_moved_s
from railcrane.pipeline.shift.differences import Difference
from railcrane.solvers.model.revision.events import LiftMade, PlacePinned, TurnPinned
from railcrane.solvers.model.visits import Visit


@dataclass(frozen=True)
class Change:
    """One entry in a shift's log.

    Attributes:
        token: Names the request that made it, so that a repeat of that makes no second one.
        number: From 1, once it is stored.
        made_at: When it was made, in seconds since 1970.
        clock_s: The time of day from which its seconds count. The start may be corrected later.
    """

    kind: ClassVar[str]
    _: KW_ONLY
    token: str | None = None
    number: int = 0
    made_at: float = field(default_factory=time.time)
    clock_s: int | None = None

    def start_moved_s(self, clock_s: int | None) -> float:
        """Return how much later a start is than the one that this change counts from."""
        return start_moved_s(self.clock_s, clock_s)


@dataclass(frozen=True)
class Opened(Change):
    """The shift begins, with an upload's list and with settings as the user wrote them."""

    kind = "open"
    upload: str
    settings: dict[str, Any]


@dataclass(frozen=True)
class SettingsChanged(Change):
    """Some settings have new values, by their dotted names."""

    kind = "settings"
    values: dict[str, Any]


@dataclass(frozen=True)
class ListTaken(Change):
    """The shift goes on with a newer list."""

    kind = "list"
    upload: str
    name: str
    differences: tuple[Difference, ...]


@dataclass(frozen=True)
class Reported(Change):
    """Some events have been reported together, and are undone together.

    Attributes:
        events: In their order.
        at_s: When they happened, if that is known. Reports count in the order of these times.
    """

    kind = "events"
    events: tuple[TaggedEvent, ...]
    at_s: float | None = None


@dataclass(frozen=True)
class ClockSet(Change):
    """The planner has given the time, which runs on from then. None stops the clock."""

    kind = "now"
    now_s: float | None


@dataclass(frozen=True)
class HandMove:
    """A planner's own move.

    Attributes:
        pins: The pin on what was moved, and then any earlier turn pins in the new order.
        costs: The seconds that it adds to each measure.
        step: The step that a lift was moved to. None for a load that was moved to another place.
    """

    pins: tuple[PlacePinned | TurnPinned, ...]
    costs: dict[str, float]
    step: int | None = None


@dataclass(frozen=True)
class Drafted(Change):
    """A plan has been asked for.

    Attributes:
        plan: Its id.
        revision: Its number, or 0 for a first plan.
        issues: Whether it is issued as soon as it is made.
        move: The move by hand that it is, if it is one.
        came_with: The numbers of the changes that were made for it alone. They are taken back if
            it has no plan.
    """

    kind = "draft"
    plan: str
    revision: int
    issues: bool = False
    move: HandMove | None = None
    came_with: tuple[int, ...] = ()


@dataclass(frozen=True)
class Discarded(Change):
    """The draft is dropped, with the pins of the moves that led to it."""

    kind = "discard"


class ToldWindow(NamedTuple):
    """The times that a firm goes by."""

    visit: Visit
    start_s: float
    end_s: float


@dataclass(frozen=True)
class Issued(Change):
    """A plan has gone to the drivers. `told` is what the firms know from then on."""

    kind = "issue"
    plan: str
    revision: int
    told: tuple[ToldWindow, ...] = ()


@dataclass(frozen=True)
class Undone(Change):
    """The change with this number no longer counts. An undo can itself be undone."""

    kind = "undo"
    change: int


@dataclass(frozen=True)
class DispatchChosen(Change):
    """The cranes work by live dispatch from now on, or by the issued plan on paper."""

    kind = "dispatch"
    is_live: bool


@dataclass(frozen=True)
class Given(Change):
    """A crane has been given a hoist, by live dispatch.

    Attributes:
        crane: Its number.
        lifts: What is reported once it is made, with the times that are expected.
        stack: The place in the stacks that the driver is told.
        at_s: When it was given.
    """

    kind = "given"
    crane: int
    lifts: tuple[LiftMade, ...]
    stack: str | None
    at_s: float


@dataclass(frozen=True)
class Withdrawn(Change):
    """A crane's hoist is taken back. Unless its driver asked for that, the driver must be told."""

    kind = "withdrawn"
    crane: int
    is_by_driver: bool = False


@dataclass(frozen=True)
class Acknowledged(Change):
    """A crane's driver has seen that its hoist was taken back."""

    kind = "acknowledged"
    crane: int


@dataclass(frozen=True)
class Held(Change):
    """A driver cannot lift a unit, so nobody is sent to it; or the planner has released it."""

    kind = "held"
    container: str
    is_held: bool = True


@dataclass(frozen=True)
class CabCodeSet(Change):
    """A crane's screen has a new code, whose checksum is this change's `token`, or has none."""

    kind = "cab_code"
    crane: int


OF_DISPATCH = (DispatchChosen, Given, Withdrawn, Acknowledged, Held, CabCodeSet)
"""These cannot be undone, and no plan rests on them."""
KINDS = {each.kind: each for each in Change.__subclasses__()}


def undone(changes: Sequence[Change]) -> set[int]:
    """Find the numbers of the changes that no longer count."""
    numbers: set[int] = set()
    for change in reversed(changes):
        if isinstance(change, Undone) and change.number not in numbers:
            numbers.add(change.change)
    return numbers
