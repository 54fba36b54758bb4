"""How the rows of a list that concern the stacks belong together, and what can be wrong there.

A unit that is set down and picked up again has two rows. `stock.py` follows the units themselves.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from railcrane.solvers.model.equipment import ANY_PLACE, Container, Move, StackPlace
from railcrane.solvers.model.terminal import Stacks
from railcrane.solvers.model.wording import phrase, template

FAULTS = {
    "repeated_container": template("container {name} is listed more than once"),
    "rival_places": template("{name} is set down at {other_stack}, but picked up at {stack}"),
    "never_arrives": template("{name} is collected, but never arrives at a place in a stack"),
    "no_stack_place": template("{name} needs a stack place, such as 21.06.1"),
    "beyond_rail": template("{name} is at {stack}, which is beyond the rail; see stacks.bays"),
    "listed_shift": template("{name} is to be shifted, which only a plan can say"),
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
    """The rows of a list that concern the stacks.

    Attributes:
        are_used: Whether there are any.
        first_row: By each pick-up of a unit that is set down first: that set-down.
        changing_trains: The unloads of the units that may go straight on to another train.
    """

    def __init__(self, containers: Sequence[Container]) -> None:
        self._containers = containers
        self.are_used = any(unit.stack for unit in containers)
        entering = {unit.name: unit for unit in containers if unit.enters_stack}
        leaving = (unit for unit in containers if unit.leaves_stack)
        self.first_row = {unit: entering[unit.name] for unit in leaving if unit.name in entering}
        self.changing_trains = set(filter(None, map(self.unload_of, self.first_row)))

    def lying(self) -> list[Container]:
        """List the row of each unit that lies in the stacks at the start."""
        rows = (unit for unit in self._containers if not unit.enters_stack)
        return [unit for unit in rows if unit.stack_place and unit not in self.first_row]

    def unload_of(self, load: Container) -> Container | None:
        """Return the unload of a load that changes trains, and may do so in one lift."""
        first = self.first_row.get(load) if load.move is Move.LOAD else None
        return first if first and first.move is Move.UNLOAD and first.stack == ANY_PLACE else None

    def faults(self, stacks: Stacks, moved: Collection[str] = ()) -> Iterator[Fault]:
        """Yield all that is wrong between the rows. `moved` units may have left their places."""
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
        holders: dict[StackPlace, Container] = {}
        for unit in (unit for unit in self.lying() if unit.name not in moved):
            place = unit.stack_place
            if place and place.tier and holders.setdefault(place, unit).name != unit.name:
                yield Fault("shared_place", unit, holders[place])

    def _are_both_rows(self, unit: Container, earlier: list[Container]) -> bool:
        paired = self.first_row.get(unit) is earlier[0] or self.first_row.get(earlier[0]) is unit
        return paired and len(earlier) == 1

    def _fault_of_place(self, unit: Container, stacks: Stacks) -> str | None:
        place = unit.stack_place
        if first := self.first_row.get(unit):
            return None if unit.stack and place == first.stack_place else "rival_places"
        if unit.move is Move.SHIFT and not (place and unit.to_stack and place.tier is None):
            return "listed_shift"
        if place:
            return "beyond_rail" if place.bay > stacks.last_bay else None
        if unit.move is Move.COLLECT:
            return "never_arrives"
        is_sound = unit.enters_stack if unit.stack else unit.goes_by_train
        return None if is_sound else "no_stack_place"
