"""A seeded synthetic shift: trains that are worked from the stacks, and trucks at the stacks.

Its figures are from one week of a Rotterdam terminal, in 2021. There, 828 of 843 train lifts went
to or from a stack, the stacks had 54 bays, 17 rows and 4 tiers, and about half of the piles that a
train drew on held two or three of its units. A unit waits about a day between truck and train.
Trucks came nearly at random, and those of each firm all day long.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, product

from railcrane.solvers.generate.flat_wagons import DECK_LOADS, FLAT_SHARES, FLATS
from railcrane.solvers.generate.generator import (
    DESTINATIONS,
    MOST_LIFTS,
    TENANTS,
    container_number,
    names_from,
)
from railcrane.solvers.model.cargo.geometry import place_length
from railcrane.solvers.model.equipment import ANY_PLACE, Container, Move, Wagon
from railcrane.solvers.model.errors import require_range
from railcrane.solvers.model.problem import Problem

BAYS = 54
ROWS = 17
DIRECT_SHARE = 15 / 843
PILE_SHARES = {1: 42, 2: 40, 3: 18}
"""By a pile's height. The last pile of each length is cut short, so about half hold one unit."""
# The rest is assumed.
UNDER_STORED_SHARE = 0.1
SAME_DAY_SHARE = 0.15
"""Of the trucks, those whose unit comes or leaves on one of the day's trains."""
HOUR_S = 3600
GATE_CLOSES_S = 15 * 60
"""The last truck comes so long before the end of the shift."""
STAY_SHARE = 1.25
"""A train stays for this many times the interval between two trains."""
WEIGHTS_T = 4, 26


@dataclass(frozen=True)
class DayRecipe:
    """What to generate. Wagons are counted for each train, and shares are from 0 to 1."""

    seed: int = 0
    hours: float = 12
    trains: int = 3
    wagons: int = 24
    inbound: float = 0.7
    """The share of decks that arrive loaded."""
    outbound: float = 0.7
    trucks: int = 300
    """Those that collect or deliver at the stacks."""
    tenants: int = 40

    def __post_init__(self) -> None:
        require_range("instance.hours", self.hours, 1, 48)
        require_range("instance.trains", self.trains, 1, 6)
        require_range("instance.wagons", self.wagons, 1, 30)
        require_range("instance.inbound", self.inbound, 0, 1)
        require_range("instance.outbound", self.outbound, 0, 1)
        require_range("instance.trucks", self.trucks, 0, MOST_LIFTS // 4)
        require_range("instance.tenants", self.tenants, 1, 200)


def generate_day(recipe: DayRecipe) -> Problem:
    """A synthetic shift. The same recipe gives the same shift."""
    return DayDraw(recipe).problem()


class DayDraw:
    """Draws a day, or the trains, units and trucks of one."""

    def __init__(self, recipe: DayRecipe) -> None:
        self._recipe = recipe
        self._random = draw = random.Random(recipe.seed)
        self._serials = count(draw.randrange(100_000, 900_000), 7)
        # A long unit covers the next bay too.
        bays = BAYS * (2 if recipe.trucks + 3 * recipe.trains * recipe.wagons > 700 else 1)
        piles = list(product(range(1, bays, 2), range(1, ROWS + 1)))
        self._free_piles = draw.sample(piles, len(piles))
        self._stored: list[Container] = []
        self._firms = names_from(TENANTS, recipe.tenants, "Tenant")

    def problem(self) -> Problem:
        """Draw the whole day."""
        wagons: list[Wagon] = []
        units: list[Container] = []
        for number in range(self._recipe.trains):
            train = self.train(number)
            wagons += train
            unloads = self.cargo(train, Move.UNLOAD, self._recipe.inbound)
            loads = self.cargo(train, Move.LOAD, self._recipe.outbound)
            own = [*(replace(unit, stack=ANY_PLACE) for unit in unloads), *self._piled(loads)]
            units += [self._perhaps_direct(unit, train[0]) for unit in own]
        trucks = self._trucks(units, {wagon.train: wagon for wagon in wagons})
        return Problem(tuple(wagons), (*units, *trucks, *self._stored))

    def train(self, number: int) -> list[Wagon]:
        """Draw a train. They take the tracks A, C, E and so on, and may be split onto the next."""
        recipe = self._recipe
        interval_s = recipe.hours * HOUR_S / (recipe.trains - 1 + STAY_SHARE)
        arrives_s, due_s = (
            60 * round(turn * interval_s / 60) for turn in (number, number + STAY_SHARE)
        )
        return [
            replace(
                kind,
                position=position,
                train=str(3001 + 2 * number),
                destination=DESTINATIONS[number],
                track=chr(ord("A") + 2 * number),
                arrives_s=arrives_s,
                due_s=due_s,
            )
            for position, kind in enumerate(
                self._random.choices(FLATS, FLAT_SHARES, k=recipe.wagons), 1
            )
        ]

    def cargo(self, train: list[Wagon], move: Move, share: float) -> list[Container]:
        """Draw a train's unloads or loads. Loads come from a finished train, so they all fit."""
        units = []
        for wagon, deck in ((each, deck) for each in train for deck in range(each.decks)):
            deck_ft = wagon.deck_ft
            offset_ft = deck * deck_ft
            sizes = (
                self._random.choice(DECK_LOADS[deck_ft]) if self._random.random() < share else ()
            )
            for size in sizes:
                heaviest_t = (wagon.payload_t or 0) / wagon.decks / len(sizes)
                unit = self.unit(Move.LOAD, size, min(heaviest_t, WEIGHTS_T[1]))
                if move is Move.UNLOAD:
                    units.append(replace(unit, move=move, wagon=wagon, offset_ft=offset_ft))
                else:
                    units.append(replace(unit, destination=wagon.destination, train=wagon.train))
                offset_ft += place_length(unit)
        return units

    def unit(self, move: Move, size: int, heaviest_t: float = WEIGHTS_T[1]) -> Container:
        """Draw a unit, with a number of its own."""
        weight_t = round(self._random.uniform(WEIGHTS_T[0], heaviest_t - 0.1), 1)
        name = container_number(next(self._serials))
        return Container(name, move, size=size, weight_t=weight_t)

    def _piled(self, units: list[Container]) -> Iterator[Container]:
        """Units of one length share a pile, and some piles have a stored unit on top."""
        draw = self._random
        waiting = sorted(draw.sample(units, len(units)), key=place_length)
        while waiting:
            (height,) = draw.choices(list(PILE_SHARES), list(PILE_SHARES.values()))
            pile = [u for u in waiting[:height] if place_length(u) == place_length(waiting[0])]
            del waiting[: len(pile)]
            bay, row = self._free_piles.pop()
            places = [f"{bay:02}.{row:02}.{tier}" for tier in range(1, len(pile) + 2)]
            yield from (replace(unit, stack=at) for unit, at in zip(pile, places, strict=False))
            if draw.random() < UNDER_STORED_SHARE:
                self._stored.append(replace(self.unit(Move.STORED, pile[0].feet), stack=places[-1]))

    def _perhaps_direct(self, unit: Container, wagon: Wagon) -> Container:
        """A few units go straight to or from a truck, in the first half of their train's stay."""
        if self._random.random() >= DIRECT_SHARE:
            return unit
        middle_s = (wagon.arrives_s + (wagon.due_s or 0)) / 2
        return self.with_truck(replace(unit, stack=None), self.arrival(wagon.arrives_s, middle_s))

    def arrival(self, first_s: float, last_s: float) -> int:
        """A whole minute between two times."""
        return 60 * self._random.randint(round(first_s / 60), round(last_s / 60))

    def with_truck(self, unit: Container, ready_s: float) -> Container:
        """Give a row a firm, and its truck's time."""
        return replace(unit, tenant=self._random.choice(self._firms), ready_s=ready_s)

    def _trucks(self, units: list[Container], trains: dict[str | None, Wagon]) -> list[Container]:
        """Draw the trucks at the stacks.

        Some of them bring or take a train's unit. Railcrane chooses where a delivery goes.
        """
        draw = self._random
        trucks = []
        waiting = []
        piles = [unit.stack_place and unit.stack_place[:2] for unit in units]
        unmet = [
            index
            for index, pile in enumerate(piles)
            if units[index].stack and (pile is None or piles.count(pile) == 1)
        ]
        draw.shuffle(unmet)
        for _ in range(self._recipe.trucks):
            ready_s = self.arrival(60, self._recipe.hours * HOUR_S - GATE_CLOSES_S)
            index = next((i for i in unmet if _is_in_time(units[i], trains, ready_s)), None)
            if index is not None and draw.random() < SAME_DAY_SHARE:
                unmet.remove(index)
                unit = units[index] = replace(units[index], stack=ANY_PLACE)
                move = Move.COLLECT if unit.move is Move.UNLOAD else Move.DELIVER
                row = Container(unit.name, move, size=unit.size, stack=unit.stack)
                trucks.append(self.with_truck(replace(row, weight_t=unit.weight_t), ready_s))
                continue
            move = draw.choice((Move.COLLECT, Move.DELIVER))
            unit = self.with_truck(self.unit(move, draw.choice((20, 30, 40, 45))), ready_s)
            if move is Move.COLLECT:
                waiting.append(unit)
            else:
                trucks.append(replace(unit, stack=ANY_PLACE))
        return sorted([*trucks, *self._piled(waiting)], key=lambda unit: unit.ready_s)


def _is_in_time(unit: Container, trains: dict[str | None, Wagon], ready_s: float) -> bool:
    """Whether a truck comes well after an unload's train, or before a load's."""
    if unit.wagon:
        return ready_s >= unit.wagon.arrives_s + 2 * HOUR_S
    return ready_s <= trains[unit.train].arrives_s
