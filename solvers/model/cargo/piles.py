"""What lies in the stacks, what has to be dug for, and which lifts there wait for which.

A pile is one bay and row. A unit that is set down and picked up again has two *rows* in the list.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from railcrane.solvers.model.equipment import ANY_PLACE, Container, Move, StackPlace
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Stacks
from railcrane.solvers.model.wording import phrase, template

Pile = tuple[int, int]

FAULTS = {
    "repeated_container": template("container {name} is listed more than once"),
    "rival_places": template("{name} is set down at {other_stack}, but picked up at {stack}"),
    "never_arrives": template("{name} is collected, but never arrives at a place in a stack"),
    "no_stack_place": template("{name} needs a stack place, such as 21.06.1"),
    "beyond_rail": template("{name} is at {stack}, which is beyond the rail; see stacks.bays"),
    "shared_place": template("{name} and {other} are both at {stack}"),
}


class Fault(NamedTuple):
    """What is wrong with a row, as a key of `FAULTS`, and the row that it clashes with, if any."""

    code: str
    unit: Container
    other: Container

    @property
    def described(self) -> str:
        """The fault in words."""
        names = {"name": self.unit.name, "other": self.other.name}
        return phrase(
            FAULTS[self.code], **names, stack=self.unit.stack, other_stack=self.other.stack
        )


class Piles:
    """The rows of a list that concern the stacks."""

    def __init__(self, containers: Sequence[Container]) -> None:
        self._containers = containers
        self.are_used = any(unit.stack for unit in containers)
        entering = {unit.name: unit for unit in containers if unit.enters_stack}
        leaving = (unit for unit in containers if unit.leaves_stack)
        self.first_row = {unit: entering[unit.name] for unit in leaving if unit.name in entering}
        """By each pick-up of a unit that is set down first: that set-down."""
        self.rows: defaultdict[Pile, list[Container]] = defaultdict(list)
        for unit in containers:
            if pile := pile_of(unit):
                self.rows[pile].append(unit)

    def lying(self, lifts: Iterable[Lift] = ()) -> dict[str, Container]:
        """By name: a row for each unit that lies in a stack after these lifts."""
        stacked = (unit for unit in self._containers if unit.stack and not unit.enters_stack)
        units = {unit.name: unit for unit in stacked if unit not in self.first_row}
        for lift in lifts:
            move_in(units, lift.container)
        return units

    def above(self, unit: Container, lying: dict[str, Container]) -> list[Container]:
        """Those of the `lying` units that a lift has to dig away, from the top."""
        if not unit.leaves_stack:
            return []
        higher = (other for other in self._beside(unit) if tier_of(other) > tier_of(unit))
        there = (other for other in higher if lying.get(other.name) == other)
        return sorted(there, key=tier_of, reverse=True)

    def digging(self, lifts: Iterable[Lift]) -> dict[Container, list[Container]]:
        """What is dug away for each of these lifts, which are all so far, in their order."""
        lying = self.lying()
        dug = {}
        for lift in lifts:
            dug[lift.container] = self.above(lift.container, lying)
            move_in(lying, lift.container)
        return dug

    def awaited(self, unit: Container) -> list[Container]:
        """List the lifts that a unit's lift waits for in its pile.

        A pick-up waits for its set-down, and a set-down for pick-ups at or under its place.
        """
        if not unit.enters_stack:
            return [self.first_row[unit]] if unit in self.first_row else []
        leaving = (other for other in self._beside(unit) if other.leaves_stack)
        return [other for other in leaving if tier_of(other) <= tier_of(unit)]

    def successors(self, unit: Container) -> list[Container]:
        """The set-downs that need the very place which a unit is in."""
        entering = (other for other in self._beside(unit) if other.enters_stack)
        return [other for other in entering if tier_of(other) == tier_of(unit)]

    def faults(self, stacks: Stacks) -> Iterator[Fault]:
        """Yield all that is wrong between the rows."""
        named: defaultdict[str, list[Container]] = defaultdict(list)
        for unit in self._containers:
            earlier = named[unit.name]
            if unit.move is Move.COLLECT and earlier and not earlier[0].stack:
                yield Fault("never_arrives", unit, earlier[0])  # it has gone on a truck
            elif earlier and not self._are_both_rows(unit, earlier):
                yield Fault("repeated_container", unit, earlier[0])
            elif code := self._fault_of_place(unit, stacks):
                yield Fault(code, unit, self.first_row.get(unit, unit))
            earlier.append(unit)
        yield from self._shared_places()

    def _beside(self, unit: Container) -> list[Container]:
        pile = pile_of(unit)
        return [other for other in self.rows[pile] if other.name != unit.name] if pile else []

    def _are_both_rows(self, unit: Container, earlier: list[Container]) -> bool:
        paired = self.first_row.get(unit) is earlier[0] or self.first_row.get(earlier[0]) is unit
        return paired and len(earlier) == 1

    def _fault_of_place(self, unit: Container, stacks: Stacks) -> str | None:
        place = unit.stack_place
        if first := self.first_row.get(unit):
            return None if unit.stack and place == first.stack_place else "rival_places"
        if place:
            return "beyond_rail" if place.bay > stacks.last_bay else None
        if unit.move is Move.COLLECT:
            return "never_arrives"
        is_sound = unit.move is Move.UNLOAD or (unit.goes_by_train and unit.stack != ANY_PLACE)
        return None if is_sound else "no_stack_place"

    def _shared_places(self) -> Iterator[Fault]:
        """A place holds in turn a unit that leaves, one that passes through, and one that stays."""
        passing = set(self.first_row.values())
        taken: dict[tuple[StackPlace | None, str], Container] = {}
        for unit in (u for rows in self.rows.values() for u in rows if u not in self.first_row):
            turns = ["first"] if unit.leaves_stack else ["between"] if unit in passing else ["last"]
            if unit.move is Move.STORED:
                turns = ["first", "between", "last"]
            holders = [taken.setdefault((unit.stack_place, turn), unit) for turn in turns]
            if rivals := [other for other in holders if other.name != unit.name]:
                yield Fault("shared_place", unit, rivals[0])


def pile_of(unit: Container) -> Pile | None:
    """A unit's bay and row, if its tier is known too."""
    place = unit.stack_place
    return (place.bay, place.row) if place and place.row and place.tier else None


def tier_of(unit: Container) -> int:
    """A unit's tier in its pile, or 0 if it is in none."""
    place = unit.stack_place
    return (place and place.tier) or 0


def move_in(lying: dict[str, Container], unit: Container) -> None:
    """Bring the units that are `lying` in the stacks up to date, after a unit's lift."""
    if unit.enters_stack:
        lying[unit.name] = unit
    elif unit.leaves_stack:
        lying.pop(unit.name, None)
