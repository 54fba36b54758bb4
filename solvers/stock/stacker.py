"""Turns a wanted lift into the next one that can be made: a dig, or itself with its place."""

from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import replace
from itertools import islice

from railcrane.solvers.check.pile_checks import fault_of_place
from railcrane.solvers.model.cargo.stock import Pile, Stock
from railcrane.solvers.model.equipment import Container, StackPlace
from railcrane.solvers.model.errors import UnitError
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift, shift_of, taken_from
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.stock.forecast import Leaving
from railcrane.solvers.stock.ground import Choice, Ground, Weights

Reach = Callable[[Point, Point], bool]
"""Says whether a lift between two points can be made."""

FOR_A_DIG = Weights(there=2)
"""The crane has to come back."""

WHEN_IDLE = Weights(there=0.3, onward=2)


class NoPlaceError(UnitError):
    """A unit has no lawful place to go to."""


class Stacker:
    """Keeps the stock through a day's lifts. Plans and policies both go by it.

    Attributes:
        ground: Ranks the places.
        cost_s: What the places that it has chosen are expected to cost, in seconds of a crane.
        choices: How many it has chosen.
        price_s: The sum of those places' prices.
        offered: The best places at the last choice, up to `most_offered` of them.
        rank: Which of those it takes, from 0.
        closed: The piles that are not to be touched for now.
        keeps_places: Whether a lift that has a lawful place already keeps that.
    """

    def __init__(self, problem: ProblemData, stock: Stock, leavings: Mapping[str, Leaving]) -> None:
        """Begin with a copy of a stock."""
        self._problem = problem
        self.ground = Ground(problem, stock.copy(), leavings)
        self._lowest = _lowest_tiers(problem, stock)
        self.cost_s = 0.0
        self.choices = 0
        self.price_s = 0.0
        self.offered: list[Choice] = []
        self.most_offered = 1
        self.rank = 0
        self.closed: set[Pile] = set()
        self.keeps_places = True

    @property
    def stock(self) -> Stock:
        """The units in the stacks now."""
        return self.ground.stock

    def copy(self) -> "Stacker":
        """Make a copy on which to try lifts out."""
        other = copy(self)
        other.ground = self.ground.copy()
        return other

    def apply(self, lift: Lift) -> list[Pile]:
        """Note a lift as made. Returns the piles that have changed."""
        changed = self.stock.apply(lift)
        self.ground.refresh(changed)
        return changed

    def is_closed_to(self, unit: Container) -> bool:
        """Say whether a row's lift, or a dig for it, would touch one of the `closed` piles."""
        if not (self.closed and unit.stack):
            return False
        stock = self.stock
        piles = set(stock.piles_of.get(unit.name, ()))
        if unit.enters_stack and unit.stack_place:
            piles = set(stock.covered(unit.name, unit.stack_place))
        for name in [name for pile in piles for name in stock.piles.get(pile, {}).values()]:
            for higher in (name, *stock.above(name)):
                piles.update(stock.piles_of[higher])
        return not self.closed.isdisjoint(piles)

    def next_for(
        self,
        lift: Lift,
        now_s: float,
        crane_at: Point | None,
        reach: Reach,
        kept_clear: Collection[str] = (),
    ) -> Lift:
        """Return a lift with its places, or else the dig that must come before it.

        Args:
            lift: What is wanted. A unit that it picks up must lie in the stacks.
            now_s: The time now.
            crane_at: Where its crane stands, if that is known.
            reach: What that crane can do.
            kept_clear: Units in the stacks on which a dug unit may not be put.

        Raises:
            NoPlaceError: Its unit, or one in the way, has nowhere to go.
        """
        unit, stock = lift.container, self.stock
        if not unit.stack or lift.unload:
            return lift
        if unit.enters_stack:
            if unit.stack_place:
                return self._to_given_place(lift, unit.stack_place, now_s, reach)
            origin = self._problem.layout.point_of(lift.wagon) if lift.wagon else crane_at
            carry = reach if lift.wagon else lambda _, place: reach(place, place)
            place = self._place_for(lift, origin, now_s, (), Weights(), carry)
            return replace(lift, stack=str(place))
        lift = taken_from(lift, stock.place_of[unit.name])
        if higher := stock.above(unit.name):
            names = unit.name, *higher, *kept_clear
            spared = {pile for name in names for pile in stock.piles_of.get(name, ())}
            return self._shifted(lift, higher[0], now_s, spared, FOR_A_DIG, reach)
        if lift.is_shift:
            own = stock.piles_of.get(unit.name, ())
            return self._shifted(lift, unit.name, now_s, own, WHEN_IDLE, reach)
        return lift

    def best_place(
        self, name: str, now_s: float, spared: Collection[Pile], weights: Weights, reach: Reach
    ) -> Choice | None:
        """Find where a unit in the stacks would best be shifted to. That counts as no choice."""
        origin = self._problem.layout.point_at(self.stock.place_of[name])
        return next(iter(self._within_reach(name, origin, now_s, spared, weights, reach, 1)), None)

    def _to_given_place(self, lift: Lift, given: StackPlace, now_s: float, reach: Reach) -> Lift:
        """Set a unit on top of the pile that its row names, once that can take it."""
        stock, name = self.stock, lift.container.name
        place = self._on_top_at(name, given)
        fault = fault_of_place(self._problem.stacks, stock, name, place, given)
        if fault is None:
            return replace(lift, stack=str(place))
        piles = stock.covered(name, given)
        lying = [other for pile in piles for other in stock.piles.get(pile, {}).values()]
        in_zone = not fault_of_place(self._problem.stacks, stock, name, given._replace(tier=None))
        if not (lying and in_zone and given.tier):
            text = phrase(
                "{name} cannot be set down at {stack}, {fault}",
                name=name,
                stack=str(place),
                fault=fault,
            )
            raise NoPlaceError(text, name)
        highest = max(lying, key=lambda other: stock.place_of[other].tier or 0)
        top = next(iter(stock.above(highest)), highest)
        spared = {*piles, *stock.piles_of[highest], *stock.piles_of[top]}
        return self._shifted(lift, top, now_s, spared, FOR_A_DIG, reach)

    def _on_top_at(self, name: str, place: StackPlace) -> StackPlace:
        """Give a place the tier that is next in its piles. One that has none is in no pile."""
        if place.tier is None:
            return place
        heights = self.stock.heights
        piles = self.stock.covered(name, place)
        known = [heights[pile] for pile in piles if pile in heights]
        unlisted = min(self._lowest.get(pile, 1) for pile in piles) - 1
        return place._replace(tier=1 + max(known, default=unlisted))

    def _shifted(
        self,
        wanted: Lift,
        name: str,
        now_s: float,
        spared: Collection[Pile],
        weights: Weights,
        reach: Reach,
    ) -> Lift:
        """Make the lift that shifts a unit, by the crane of the lift that is `wanted`."""
        stock = self.stock
        origin = stock.place_of[name]
        wish = wanted.container.to_stack if wanted.container.name == name else None
        row = shift_of(stock.units[name], stock.shifts[name] + 1, str(origin), wish)
        lift = Lift(row, None, 0, 0, crane=wanted.crane)
        point = self._problem.layout.point_at(origin)
        place = self._place_for(lift, point, now_s, spared, weights, reach)
        self.cost_s += self.ground.dig_s / 2
        if wanted.container.key == row.key:
            lift = replace(lift, start_s=wanted.start_s, end_s=wanted.end_s)
        return replace(lift, container=replace(row, to_stack=str(place)))

    def _place_for(
        self,
        lift: Lift,
        origin: Point | None,
        now_s: float,
        spared: Collection[Pile],
        weights: Weights,
        reach: Reach,
    ) -> StackPlace:
        """Keep the place that a lift has, if that is wanted and lawful, or else choose one."""
        name = lift.container.name
        if self.keeps_places and isinstance(wish := lift.destination, StackPlace) and wish.row:
            place = self._on_top_at(name, wish._replace(tier=1))
            point = self._problem.layout.point_at(place)
            is_clear = set(spared).isdisjoint(self.stock.covered(name, place))
            is_lawful = not fault_of_place(self._problem.stacks, self.stock, name, place)
            if is_clear and is_lawful and reach(origin or point, point):
                return place
        found = self._within_reach(name, origin, now_s, spared, weights, reach, self.most_offered)
        if not found:
            raise NoPlaceError(self._why_no_place(name, lift.is_shift), name)
        self.choices += 1
        self.offered, taken = found, found[self.rank]
        self.price_s += taken.price_s
        self.cost_s += taken.travel_s + self.ground.dig_s * taken.risk / 2
        return taken.place

    def _within_reach(
        self,
        name: str,
        origin: Point | None,
        now_s: float,
        spared: Collection[Pile],
        weights: Weights,
        reach: Reach,
        count: int,
    ) -> list[Choice]:
        """List the best few places that a crane can get a unit to, and later on to its wagon."""
        layout = self._problem.layout
        wagons = self.ground.leavings[name].wagons

        def is_in_reach(choice: Choice) -> bool:
            point = layout.point_at(choice.place)
            onward = (layout.is_in_reach(point, layout.point_of(wagon)) for wagon in wagons)
            return reach(origin or point, point) and (not wagons or any(onward))

        choices = self.ground.choices(name, origin, now_s, {*spared, *self.closed}, weights)
        return list(islice(filter(is_in_reach, choices), count))

    def _why_no_place(self, name: str, is_dug: bool) -> str:
        stacks = self._problem.stacks
        if not self.ground.has_ground_for(name):
            return phrase(
                "{name} has no lawful place, even in empty stacks; see stacks.zones, stacks.rows "
                "and stacks.bays",
                name=name,
            )
        full = phrase(
            "the stacks are full: no pile within reach, of {bays} bays and {rows} rows, can take "
            "{name} up to tier {tiers}",
            bays=stacks.last_bay,
            rows=stacks.rows,
            name=name,
            tiers=stacks.tiers,
        )
        return phrase("{full}, and it has to be dug away", full=full) if is_dug else full


def _lowest_tiers(problem: ProblemData, stock: Stock) -> dict[Pile, int]:
    """Find the lowest tier at which any row sets a unit down in each pile."""
    lowest: dict[Pile, int] = {}
    for unit in problem.containers:
        if unit.enters_stack and (place := unit.stack_place) and place.tier:
            for pile in stock.covered(unit.name, place):
                lowest[pile] = min(lowest.get(pile, place.tier), place.tier)
    return lowest
