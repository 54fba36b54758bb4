"""The units in the stacks, as they lie at one moment.

A pile is one bay and row, and a long unit is in two piles. Exports list only some of a pile, so a
pile's height also counts the unlisted units under those that are listed.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy

from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.equipment import Container, LiftKey, StackPlace
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Stacks

Pile = tuple[int, int]
"""A bay and a row."""

LONG_FT_PER_BAY_M = 4.5
"""A unit of more feet than this for each metre of a bay covers the next bay too: over 27 ft."""

ON_THE_GROUND = ("trailer", "swap_body")
"""These kinds are not stacked: they stand on the ground, and bear nothing."""


def castings_ft(size: int) -> int:
    """Give the feet between a unit's corner castings. Tanks and 45 ft units jut out beyond them."""
    return 20 if size < 28 else 30 if size < 40 else 40


class Stock:
    """Follows the units through any lifts. Whether those keep the rules is for the checker.

    Attributes:
        units: By name: a row with each unit's facts, whether or not it lies here.
        place_of: By the name of each unit that lies here: its place. One without a tier is in no
            pile.
        piles_of: By the name of each unit in a pile: the piles that it covers.
        piles: By each pile that anything is known of: the listed units, by tier. A pile is
            replaced and never changed, so that copies can share it.
        heights: By each such pile: its highest tier that is taken.
        shifts: By name: how often each unit has been shifted.
    """

    def __init__(self, containers: Sequence[Container], stacks: Stacks) -> None:
        """Lay out the stock at the start of a list's day."""
        self._longest_in_a_bay_ft = LONG_FT_PER_BAY_M * stacks.bay_m
        self.units = {unit.name: unit for unit in containers if unit.stack}
        self.place_of: dict[str, StackPlace] = {}
        self.piles_of: dict[str, tuple[Pile, ...]] = {}
        self.piles: dict[Pile, dict[int, str]] = {}
        self.heights: dict[Pile, int] = {}
        self.shifts: Counter[str] = Counter()
        self.add(Piles(containers).lying())

    def add(self, lying: Sequence[Container]) -> None:
        """Add units at their listed places. A long one yields its next bay to one listed there."""
        listed = {unit.stack_place for unit in lying}
        for unit in lying:
            place = unit.stack_place
            assert place is not None
            self.units.setdefault(unit.name, unit)
            self._put(unit.name, place, is_short=place._replace(bay=place.bay + 1) in listed)

    def copy(self) -> "Stock":
        """Make a copy on which to try lifts out."""
        other = copy(self)
        for name in ("place_of", "piles_of", "piles", "heights", "shifts"):
            setattr(other, name, getattr(self, name).copy())
        return other

    def is_long(self, name: str) -> bool:
        """Say whether a unit covers two bays. One without a size does, unless it has a place."""
        unit = self.units[name]
        if unit.size is None and unit.stack_place:
            return False
        return unit.feet > self._longest_in_a_bay_ft

    def covered(self, name: str, place: StackPlace) -> tuple[Pile, ...]:
        """List the piles that a unit would cover at a place."""
        bays = range(place.bay, place.bay + 1 + self.is_long(name))
        return tuple((bay, place.row or 1) for bay in bays)

    def top_of(self, pile: Pile) -> str | None:
        """Name a pile's top unit, unless it is empty or that unit is not listed."""
        return self.piles[pile].get(self.heights[pile]) if pile in self.piles else None

    def above(self, name: str) -> list[str]:
        """List the units that must be dug away for one, from the top."""
        higher: dict[str, int] = {}
        waiting = [name]
        while waiting:
            lower = waiting.pop()
            for pile in self.piles_of.get(lower, ()):
                for tier, other in self.piles[pile].items():
                    if tier > (self.place_of[lower].tier or 0) and other not in higher:
                        higher[other] = tier
                        waiting.append(other)
        return sorted(higher, key=higher.__getitem__, reverse=True)

    def apply(self, lift: Lift) -> list[Pile]:
        """Move a lift's unit, wherever it lies. Returns the piles that have changed."""
        unit = lift.container
        if not unit.stack or lift.unload or unit.name not in self.units:
            return []
        changed = list(self._take(unit.name))
        if isinstance(place := lift.destination, StackPlace):
            self._put(unit.name, place)
            changed += self.piles_of.get(unit.name, ())
        self.shifts[unit.name] += lift.is_shift
        return changed

    def after(self, lifts: Iterable[Lift]) -> "Stock":
        """Return the stock after some lifts."""
        stock = self.copy()
        for lift in lifts:
            stock.apply(lift)
        return stock

    def _put(self, name: str, place: StackPlace, is_short: bool = False) -> None:
        """Put a unit at a place, or on top if that is taken."""
        if place.tier is not None:
            piles = self.covered(name, place)[: 1 if is_short else 2]
            tier = place.tier
            if any(tier in self.piles.get(pile, ()) for pile in piles):
                tier = 1 + max(self.heights.get(pile, 0) for pile in piles)
            for pile in piles:
                self.piles[pile] = self.piles.get(pile, {}) | {tier: name}
                self.heights[pile] = max(self.heights.get(pile, 0), tier)
            self.piles_of[name] = piles
            place = place._replace(tier=tier)
        self.place_of[name] = place

    def _take(self, name: str) -> Iterator[Pile]:
        """Take a unit out. If that was reported of a buried one, the others stay at their tiers."""
        place = self.place_of.pop(name, None)
        for pile in self.piles_of.pop(name, ()):
            assert place is not None
            assert place.tier is not None
            self.piles[pile] = {tier: x for tier, x in self.piles[pile].items() if x != name}
            self.heights[pile] = max([place.tier - 1, *self.piles[pile]])
            yield pile


def digs_by_lift(stock: Stock, schedule: Sequence[Lift]) -> dict[LiftKey, list[Lift]]:
    """Find, for each lift that any are made for, the shifts that uncover its unit or its place.

    Args:
        stock: As it is before the first lift.
        schedule: The lifts.
    """
    digs: dict[LiftKey, list[Lift]] = {}
    unclaimed: list[Lift] = []
    for lift in sorted(schedule, key=lambda lift: lift.start_s):
        unit, place = lift.container, lift.stack_place
        if not (place and place.tier and unit.name in stock.units):
            continue
        if lift.is_shift:
            unclaimed.append(lift)
        elif unclaimed and (unit.leaves_stack or unit.stack_place):
            piles, lowest = set(stock.covered(unit.name, place)), place.tier
            for shift in reversed(unclaimed):  # a unit on a long one may lie in its other pile
                origin = shift.stack_place or place
                own = stock.covered(shift.container.name, origin)
                is_other = shift.container.name != unit.name
                if is_other and (origin.tier or 0) >= lowest and piles.intersection(own):
                    digs.setdefault(unit.key, []).insert(0, shift)
                    piles.update(own)
            unclaimed = [shift for shift in unclaimed if shift not in digs.get(unit.key, ())]
    return digs
