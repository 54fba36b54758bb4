"""The lifts that make up a plan, and the hoists in which the cranes make them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from railcrane.solvers.model.equipment import (
    MOST_CRANES,
    Container,
    LiftKey,
    Move,
    StackPlace,
    Wagon,
    read_stack_place,
    require_whole,
)
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase


@dataclass(frozen=True)
class Lift:
    """One container, moved once. A twin lift is two of these with the same crane and times.

    Attributes:
        container: What is lifted.
        wagon: The wagon that it comes off or goes on. None between a stack and a truck.
        start_s: When its pick-up starts, in seconds from the start of work.
        end_s: When its set-down ends.
        offset_ft: Feet from the front of the wagon's loading length to the front of its place.
            For a load without one, the checker accepts any place that keeps the rules.
        tier: 1 for below, or 2 for on top. None leaves it open in the same way.
        crane: The crane's number, from 1.
        stack: Its place in the stacks, if that is not the one that its container gives. It may
            have been chosen, or the unit may have been shifted.
        unload: For a load that comes straight off another train: the row of that unload.
    """

    container: Container
    wagon: Wagon | None
    start_s: float
    end_s: float
    offset_ft: int | None = None
    tier: int | None = None
    crane: int = 1
    stack: str | None = None
    unload: Container | None = None

    def __post_init__(self) -> None:
        owner = f"the lift of {self.container.name}"
        require_whole(self, owner, "offset_ft", 0, 400)
        require_whole(self, owner, "tier", 1, 2)
        require_whole(self, owner, "crane", 1, MOST_CRANES)
        place = read_stack_place(self.stack) if self.stack else None
        if self.stack and place is None:
            raise InputError(phrase("{owner} needs a stack place, such as 21.06.1", owner=owner))
        if place == self.container.stack_place or not self.container.stack or self.unload:
            object.__setattr__(self, "stack", None)

    @property
    def stack_name(self) -> str | None:
        """Its place in the stacks, as a driver reads it. That of a shift is its origin."""
        return None if self.unload else self.stack or self.container.stack

    @property
    def stack_place(self) -> StackPlace | None:
        """That place, unless it has none or is still to be chosen."""
        return read_stack_place(name) if (name := self.stack_name) else None

    @property
    def origin(self) -> Wagon | StackPlace | None:
        """Where it picks its unit up. None stands for a truck."""
        if self.unload or self.container.move is Move.UNLOAD:
            return self.unload.wagon if self.unload else self.wagon
        return None if self.container.move is Move.DELIVER else self.stack_place

    @property
    def destination(self) -> Wagon | StackPlace | None:
        """Where it sets its unit down. None stands for a truck."""
        unit = self.container
        if unit.move is Move.SHIFT:
            return read_stack_place(unit.to_stack or "")
        if unit.move is Move.LOAD:
            return self.wagon
        return self.stack_place if unit.enters_stack else None

    @property
    def is_shift(self) -> bool:
        """Whether it goes from one place in the stacks to another."""
        return self.container.move is Move.SHIFT

    @property
    def wagons_in_s(self) -> float:
        """When the wagons at its ends have arrived."""
        wagons = self.wagon, self.unload and self.unload.wagon
        return max((wagon.arrives_s for wagon in wagons if wagon), default=0.0)

    @property
    def hoist(self) -> tuple[int, Wagon | None, float, float]:
        """What the two halves of a twin lift share, and no other two lifts do."""
        return self.crane, self.wagon, self.start_s, self.end_s

    @property
    def site(self) -> "Site":
        """Where on the train it is made."""
        return Site(self.wagon, self.offset_ft, self.tier)


class Site(NamedTuple):
    """A wagon and a place on it, as far as a lift says."""

    wagon: Wagon | None
    offset_ft: int | None
    tier: int | None

    def agrees_with(self, other: "Site") -> bool:
        """Whether both can be the same. A wagon's figures may have been corrected meanwhile."""
        here = self.wagon and self.wagon.key
        there = other.wagon and other.wagon.key
        said = (self.offset_ft, other.offset_ft), (self.tier, other.tier)
        return here == there and all(None in pair or pair[0] == pair[1] for pair in said)


Schedule = tuple[Lift, ...]
Hoist = list[Lift]
"""What a crane lifts at once: one container, or the two of a twin lift."""


def in_halves(lifts: Iterable[Lift]) -> list[Lift]:
    """List some lifts as the wagons see them: one from train to train is an unload and a load."""
    halves = []
    for lift in lifts:
        if unload := lift.unload:
            halves.append(Lift(unload, unload.wagon, lift.start_s, lift.end_s, crane=lift.crane))
        halves.append(replace(lift, unload=None) if lift.unload else lift)
    return halves


def shift_of(
    unit: Container, number: int, origin: str | None, destination: str | None
) -> Container:
    """Make the row of a unit's shift with this number, from any row of that unit."""
    if origin and read_stack_place(origin) == unit.stack_place:
        origin = unit.stack  # in the terminal's own words
    facts = {name: getattr(unit, name) for name in ("size", "kind", "hazard", "weight_t")}
    return Container(
        unit.name, Move.SHIFT, stack=origin, to_stack=destination, shift_number=number, **facts
    )


def taken_from(lift: Lift, origin: StackPlace) -> Lift:
    """Return a pick-up or a shift that takes its unit from a place."""
    if not lift.is_shift:
        return replace(lift, stack=str(origin))
    if lift.stack_place == origin:
        return lift
    return replace(lift, container=replace(lift.container, stack=str(origin)), stack=None)


def hoists_of(lifts: Iterable[Lift], twin_lift: bool = True) -> list[Hoist]:
    """The hoists of a schedule, in its order. Without `twin_lift`, each lift is one."""
    hoists: list[Hoist] = []
    last: dict[int, Hoist] = {}
    for lift in lifts:
        before = last.get(lift.crane, [])
        if twin_lift and len(before) == 1 and before[0].hoist == lift.hoist:
            before.append(lift)
        else:
            last[lift.crane] = [lift]
            hoists.append(last[lift.crane])
    return hoists


def by_crane(hoists: Iterable[Hoist]) -> dict[int, list[Hoist]]:
    """Group hoists by their crane's number, from the lowest, and keep their order."""
    own: dict[int, list[Hoist]] = {}
    for hoist in hoists:
        own.setdefault(hoist[0].crane, []).append(hoist)
    return dict(sorted(own.items()))


def carried_over(
    plan: Iterable[Lift],
    units: Iterable[Container],
    wagons: Iterable[Wagon],
    made: Collection[LiftKey] = (),
) -> list[Lift]:
    """Put a plan's lifts in terms of a newer list. Those that it has no longer are left out.

    Args:
        plan: The lifts.
        units: The containers whose lifts are wanted, as the newer list has them.
        wagons: Its wagons.
        made: The keys of the shifts that are left out. The list has none, so all others stay.
    """
    unit_of = {unit.key: unit for unit in units}
    wagon_of = {wagon.key: wagon for wagon in wagons}
    lifts = []
    for lift in plan:
        if lift.is_shift and lift.container.key not in made:
            lifts.append(lift)
        if (unit := unit_of.get(lift.container.key)) is None or lift.is_shift:
            continue
        if lift.unload:
            lift = replace(lift, unload=unit_of.get(lift.unload.key))
        if unit.move is not Move.LOAD:
            lifts.append(replace(lift, container=unit, wagon=unit.wagon))
        elif lift.wagon and lift.wagon.key in wagon_of:
            lifts.append(replace(lift, container=unit, wagon=wagon_of[lift.wagon.key]))
    return lifts


@dataclass(frozen=True)
class Option:
    """A lift that an idle crane may make next. Whichever is chosen, the rules are kept.

    Attributes:
        lift: With the crane, and the times that are expected if it is chosen now.
        waiting_since_s: Since when a truck has been waiting for it, or for a lift that it holds
            up. None if no truck is.
        due_s: When it should have ended, or infinity.
    """

    lift: Lift
    waiting_since_s: float | None
    due_s: float
