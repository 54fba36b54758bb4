"""The things that can happen once a plan is made. `revise` takes a list of them.

Times are in seconds from the start of work. Each event's `kind` names it in JSON. Those names are
stored, so they never change.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, NamedTuple

from railcrane.solvers.model.equipment import LONGEST_S, Container, LiftKey, Move, Wagon, key_of
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift, Site
from railcrane.solvers.model.visits import Visit

CLOCK_TIMES = ("ready_s", "until_s", "at_s", "arrives_s", "due_s")
"""The fields that people give as a time of day."""


def _kind(name: str) -> Any:
    return field(default=name, kw_only=True, repr=False)


@dataclass(frozen=True)
class _Event:
    # Pydantic's setting, as plain data, so that a mistyped key in JSON is refused.
    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    def __post_init__(self) -> None:
        for name in ("start_s", "end_s", *CLOCK_TIMES):
            require_range(name, getattr(self, name, None), 0, LONGEST_S)


@dataclass(frozen=True)
class LiftEvent(_Event):
    """An event about one lift.

    Attributes:
        container: The unit's name.
        move: Which of its lifts is meant. By default the first that is not made.
        shift_number: Which of its shifts is meant. By default the first that is not made.
    """

    container: str
    _: KW_ONLY
    move: Move | None = None
    shift_number: int | None = None

    @property
    def key(self) -> LiftKey:
        """The key of its lift, once its move is known."""
        assert self.move is not None
        return key_of(self.container, Move(self.move), self.shift_number)


@dataclass(frozen=True)
class PlaceEvent(LiftEvent):
    """An event about a lift at a place on a train. What it leaves out is as the plan has it.

    Attributes:
        wagon: The wagon's position.
        train: The wagon's train.
        offset_ft: Feet from the front of the wagon to the front of the place.
        tier: 1 for below, or 2 for on top.
    """

    _: KW_ONLY
    wagon: int | None = None
    train: str | None = None
    offset_ft: int | None = None
    tier: int | None = None

    def is_at(self, site: Site) -> bool:
        """Say whether this is a site, as far as both give their places."""
        if site.wagon is None or self.wagon is None:
            return site.wagon is None and self.wagon is None
        own = Site(site.wagon, self.offset_ft, self.tier)
        return site.wagon.key == (self.train, self.wagon) and own.agrees_with(site)


@dataclass(frozen=True)
class LiftMade(PlaceEvent):
    """A lift has been made, and with it the other half of a twin lift.

    Attributes:
        start_s: When it started. With one time alone, it took as long as planned.
        end_s: When it ended. With neither, a lift that was made in its turn has its planned times,
            and any other follows its crane's lift before it.
        crane: The number of the crane that made it.
        set_down_at: The place in the stacks at which it has set its unit down. By default the
            plan's. A shift that the plan lacks needs one.
        is_live: Whether the crane worked by live dispatch. The plan's digs, its twin lifts and its
            places in the stacks then say nothing of this lift.
    """

    start_s: float | None = None
    end_s: float | None = None
    _: KW_ONLY
    crane: int | None = None
    set_down_at: str | None = None
    is_live: bool = False
    kind: Literal["lift_made"] = _kind("lift_made")

    @classmethod
    def of(cls, lift: Lift, with_times: bool = False) -> "LiftMade":
        """Report a plan's lift as made, at its place and by its crane."""
        times = (lift.start_s, lift.end_s) if with_times else (None, None)
        unit = lift.container
        return cls(
            unit.name,
            *times,
            move=unit.move,
            shift_number=unit.shift_number,
            crane=lift.crane,
            set_down_at=lift.stack if unit.enters_stack else unit.to_stack,
            **place_fields(lift.site),
        )


@dataclass(frozen=True)
class LiftUnmade(LiftEvent):
    """A lift that was reported as made was not made after all."""

    kind: Literal["lift_unmade"] = _kind("lift_unmade")


@dataclass(frozen=True)
class LiftCancelled(LiftEvent):
    """A lift will not be made, nor any that depends on it. Its unit stays where it is."""

    kind: Literal["lift_cancelled"] = _kind("lift_cancelled")


@dataclass(frozen=True)
class LiftRestored(LiftEvent):
    """A lift that was cancelled is to be made after all."""

    kind: Literal["lift_restored"] = _kind("lift_restored")


@dataclass(frozen=True)
class LiftAdded(_Event):
    """There is a lift that the list lacks. A newer list that has that lift takes over.

    Attributes:
        unit: What is to be lifted. It may be a unit that the list has as stored.
    """

    unit: Container
    kind: Literal["lift_added"] = _kind("lift_added")


@dataclass(frozen=True)
class TruckExpected(LiftEvent):
    """A lift's truck comes at another time, for all its lifts.

    Attributes:
        ready_s: When it comes. None restores the list's time.
    """

    ready_s: float | None
    kind: Literal["truck_expected"] = _kind("truck_expected")


@dataclass(frozen=True)
class TruckArrived(LiftEvent):
    """A lift's truck has come through the gate.

    Attributes:
        at_s: When.
    """

    at_s: float
    kind: Literal["truck_arrived"] = _kind("truck_arrived")


@dataclass(frozen=True)
class TrainArrived(_Event):
    """A train has come in, and can be worked.

    Attributes:
        train: Its name. None stands for a train without one.
        at_s: When.
        wagons: The positions of the wagons that have come, if not all have.
    """

    train: str | None
    at_s: float
    wagons: tuple[int, ...] = ()
    kind: Literal["train_arrived"] = _kind("train_arrived")

    def brings(self, wagon: Wagon) -> bool:
        """Say whether a wagon is among those that have come."""
        return wagon.train == self.train and (not self.wagons or wagon.position in self.wagons)


@dataclass(frozen=True)
class TrainExpected(_Event):
    """A train comes or leaves at another time. A time that is not given stays as it is.

    Attributes:
        train: Its name. None stands for a train without one.
        arrives_s: When it is expected.
        due_s: When its last lift must have ended.
    """

    train: str | None
    arrives_s: float | None = None
    due_s: float | None = None
    kind: Literal["train_expected"] = _kind("train_expected")

    def brings(self, wagon: Wagon) -> bool:
        """Say whether a wagon is one of this train's."""
        return wagon.train == self.train


@dataclass(frozen=True)
class UnitMissing(LiftEvent):
    """A unit has not come with its train, so its place on the wagon is free."""

    kind: Literal["unit_missing"] = _kind("unit_missing")


@dataclass(frozen=True)
class TenantDelayed(_Event):
    """None of a firm's trucks comes before a time. This replaces its last delay.

    Attributes:
        tenant: The firm.
        ready_s: That time.
    """

    tenant: str
    ready_s: float
    kind: Literal["tenant_delayed"] = _kind("tenant_delayed")


@dataclass(frozen=True)
class CraneDown(_Event):
    """A crane has broken down.

    Attributes:
        crane: Its number.
        at: The position at which it stands.
        until_s: When it will work again, if that is known.
    """

    crane: int
    at: int
    until_s: float | None = None
    kind: Literal["crane_down"] = _kind("crane_down")


@dataclass(frozen=True)
class CraneRepaired(_Event):
    """A crane works again, and goes on from where it broke down.

    Attributes:
        crane: Its number.
        at_s: Since when. By default now, or else since the lifts made have ended.
    """

    crane: int
    at_s: float | None = None
    kind: Literal["crane_repaired"] = _kind("crane_repaired")


@dataclass(frozen=True)
class CranesSeen(_Event):
    """This is where the cranes stand, until the next lift is made.

    Attributes:
        positions: One for each crane. With none, they are where the plan has them.
    """

    positions: tuple[int, ...]
    kind: Literal["cranes_seen"] = _kind("cranes_seen")


@dataclass(frozen=True)
class PlacePinned(PlaceEvent):
    """A load must go, and must go in this place."""

    kind: Literal["place_pinned"] = _kind("place_pinned")

    @classmethod
    def of(cls, lift: Lift) -> "PlacePinned":
        """Pin a load where a plan has it."""
        return cls(lift.container.name, move=lift.container.move, **place_fields(lift.site))


class Step(NamedTuple):
    """A lift in a crane's order, with its planned start."""

    container: str
    move: Move
    start_s: float


@dataclass(frozen=True)
class TurnPinned(LiftEvent):
    """A lift keeps its crane, and its turn among that crane's lifts.

    Attributes:
        crane: That crane. By default the plan's.
        order: That crane's lifts, with this one among them. By default the plan's.
    """

    crane: int | None = None
    order: tuple[Step, ...] = ()
    kind: Literal["turn_pinned"] = _kind("turn_pinned")

    @classmethod
    def of(cls, lift: Lift, plan: Iterable[Lift]) -> "TurnPinned":
        """Pin a lift as a plan has it."""
        order = tuple(Step(*x.container.key, x.start_s) for x in plan if x.crane == lift.crane)
        return cls(lift.container.name, lift.crane, order, move=lift.container.move)


@dataclass(frozen=True)
class PlaceUnpinned(LiftEvent):
    """A load may go anywhere again."""

    kind: Literal["place_unpinned"] = _kind("place_unpinned")


@dataclass(frozen=True)
class TurnUnpinned(LiftEvent):
    """A lift may have any crane and turn again."""

    kind: Literal["turn_unpinned"] = _kind("turn_unpinned")


@dataclass(frozen=True)
class ListUpdated(_Event):
    """There is a newer list. It may lack a unit that has been lifted, or show it where it now is.

    Attributes:
        wagons: All its wagons.
        containers: All its containers.
        priorities: Its tenants' priorities.
    """

    wagons: tuple[Wagon, ...]
    containers: tuple[Container, ...]
    priorities: Mapping[str, float] = field(default_factory=dict)
    kind: Literal["list_updated"] = _kind("list_updated")

    @classmethod
    def of(cls, problem: ProblemData) -> "ListUpdated":
        """Take the list of a problem, without its settings."""
        return cls(problem.wagons, problem.containers, problem.priorities)


@dataclass(frozen=True)
class TenantsTold(_Event):
    """The tenants were told other times than those of the plan.

    Attributes:
        openings_s: Each window's `visit`, with the time before which it must not open.
    """

    openings_s: tuple[tuple[Visit, float], ...]
    kind: Literal["tenants_told"] = _kind("tenants_told")


Event = (
    LiftMade
    | LiftUnmade
    | LiftCancelled
    | LiftRestored
    | LiftAdded
    | TruckExpected
    | TruckArrived
    | TrainArrived
    | TrainExpected
    | UnitMissing
    | TenantDelayed
    | CraneDown
    | CraneRepaired
    | CranesSeen
    | PlacePinned
    | TurnPinned
    | PlaceUnpinned
    | TurnUnpinned
    | ListUpdated
    | TenantsTold
)


class EventError(InputError):
    """An event contradicts the list, or another event.

    Attributes:
        container: The unit that it is about.
        field: The event's field that is wrong.
    """

    def __init__(self, text: object, code: str = "", container: str = "", field: str = "") -> None:
        super().__init__(text, code)
        self.container = container
        self.field = field


def unit_named_by(event: Event) -> str | None:
    """Name the unit that an event is about, if it is about one."""
    if isinstance(event, LiftAdded):
        return event.unit.name
    return event.container if isinstance(event, LiftEvent) else None


def place_fields(site: Site) -> dict[str, Any]:
    """Give a site as the fields of a `PlaceEvent`."""
    train, position = site.wagon.key if site.wagon else (None, None)
    return {"wagon": position, "train": train, "offset_ft": site.offset_ft, "tier": site.tier}


def with_start_moved(event: Event, later_s: float) -> Event:
    """Return an event whose times of day are the same, after the start has moved `later_s` on."""
    if not later_s:
        return event
    if isinstance(event, LiftAdded) and event.unit.ready_s:
        return LiftAdded(replace(event.unit, ready_s=max(event.unit.ready_s - later_s, 0)))
    moved: dict[str, Any] = {}
    for name in CLOCK_TIMES:
        if (seconds := getattr(event, name, None)) is not None:
            moved[name] = max(seconds - later_s, 0)
    return replace(event, **moved)
