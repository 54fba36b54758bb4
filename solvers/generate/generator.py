"""Seeded synthetic trains. Loads are drawn from a finished train, so they always fit."""

import random
from dataclasses import dataclass, replace
from itertools import count

from stdnum import iso6346

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import phrase

TENANTS = (
    *("Aram", "Bada", "Chorok", "Dasom", "Eoul", "Garam", "Hanul", "Iseul"),
    *("Jandi", "Maru", "Narae", "Onnuri", "Pureum", "Saebom", "Taeyang"),
)
DESTINATIONS = ("Busan New Port", "Busanjin", "Gwangyang", "Sapgyo", "Ulsan", "Yangmok")
PAYLOADS_T = (38.0, 44.0, 50.0)
LIGHTEST_T = 4.0
HEAVIEST_T = 30.0
# Departures and late trucks are spread over the time that a crane of the default speed needs.
SECONDS_PER_LIFT = 70
SECONDS_PER_WAGON = 100
MOST_LIFTS = 2000


@dataclass(frozen=True)
class Recipe:
    """What to generate. Counts of containers and wagons are for each train."""

    seed: int = 0
    unloads: int = 25
    loads: int = 19
    stays: int = 0
    tenants: int = 6
    destinations: int = 3
    wagons: int | None = None
    trains: int = 1
    twenty_ft: float = 0.0
    late_trucks: float = 0.0
    weights: bool = False
    departures: bool = False
    priorities: bool = False

    def __post_init__(self) -> None:
        for name in ("unloads", "loads", "stays", "wagons"):
            require_range(f"instance.{name}", getattr(self, name), 0, 1000)
        for name in ("tenants", "destinations"):
            require_range(f"instance.{name}", getattr(self, name), 1, 100)
        for name in ("twenty_ft", "late_trucks"):
            require_range(f"instance.{name}", getattr(self, name), 0, 1)
        require_range("instance.trains", self.trains, 1, 10)
        lifts = self.trains * (self.unloads + self.loads)
        require_range("instance.trains × lifts", lifts, 0, MOST_LIFTS)


def generate(recipe: Recipe) -> Problem:
    """A synthetic train. The same recipe gives the same train."""
    return _Generator(recipe).problem()


class _Generator:
    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._random = random.Random(recipe.seed)
        self._serials = count(self._random.randrange(100_000, 900_000), 7)
        self._tenants = names_from(TENANTS, recipe.tenants, "Tenant")

    def problem(self) -> Problem:
        wagons: list[Wagon] = []
        containers: list[Container] = []
        for number in range(self._recipe.trains):
            train, cargo = self._train(number)
            wagons += train
            containers += cargo
        problem = Problem(tuple(wagons), self._with_tenants(containers))
        if not self._recipe.priorities:
            return problem
        priorities = {tenant: self._random.choice((1, 1, 2, 3)) for tenant in problem.tenants}
        return replace(problem, priorities=priorities)

    def _train(self, number: int) -> tuple[list[Wagon], list[Container]]:
        recipe = self._recipe
        counts = recipe.stays, recipe.unloads, recipe.loads
        stays, inbound, outbound = map(self._wagon_loads, counts)
        needed = len(stays) + max(len(inbound), len(outbound))
        if recipe.wagons is not None and recipe.wagons < needed:
            raise InputError(
                phrase(
                    "instance.wagons is {wagons}, but the containers need {needed}",
                    wagons=recipe.wagons,
                    needed=needed,
                )
            )
        length = recipe.wagons or needed
        turn_s = SECONDS_PER_LIFT * (recipe.unloads + recipe.loads) + SECONDS_PER_WAGON * length
        wagons = [
            Wagon(
                position,
                destination,
                train=str(3001 + 2 * number) if recipe.trains > 1 else None,
                payload_t=self._random.choice(PAYLOADS_T) if recipe.weights else None,
                due_s=(number + 1) * turn_s if recipe.departures else None,
            )
            for position, destination in enumerate(self._blocks(length), 1)
        ]
        shuffled = self._random.sample(wagons, length)
        free = shuffled[len(stays) :]
        cargo = self._fill(Move.STAY, stays, shuffled) + self._fill(Move.UNLOAD, inbound, free)
        for load in self._fill(Move.LOAD, outbound, self._random.sample(free, len(free))):
            late = self._random.random() < recipe.late_trucks
            ready_s = 60 * self._random.randint(1, 1 + turn_s // 120) if late else 0
            cargo.append(replace(load, ready_s=ready_s))
        return wagons, cargo

    def _blocks(self, length: int) -> list[str]:
        names = names_from(DESTINATIONS, min(self._recipe.destinations, length), "Station")
        cuts = self._random.sample(range(1, length), len(names) - 1) if length else []
        return [names[sum(cut <= index for cut in cuts)] for index in range(length)]

    def _wagon_loads(self, containers: int) -> list[list[int | None]]:
        """The sizes of so many containers, wagon by wagon."""
        short = round(self._recipe.twenty_ft * containers)
        pairs: list[list[int | None]] = [[20] * min(2, short - i) for i in range(0, short, 2)]
        return pairs + [[40 if self._recipe.twenty_ft else None]] * (containers - short)

    def _fill(
        self, move: Move, sizes: list[list[int | None]], wagons: list[Wagon]
    ) -> list[Container]:
        containers = []
        for together, wagon in zip(sizes, wagons, strict=False):
            left_t = wagon.payload_t
            for size in together:
                weight_t = None
                if left_t is not None:
                    heaviest_t = min(HEAVIEST_T, left_t - 0.1)
                    weight_t = round(self._random.uniform(LIGHTEST_T, heaviest_t), 1)
                    left_t -= weight_t
                container = Container(
                    container_number(next(self._serials)),
                    move,
                    wagon=None if move is Move.LOAD else wagon,
                    destination=wagon.destination if move is Move.LOAD else None,
                    size=size,
                    weight_t=weight_t,
                )
                containers.append(container)
        return containers

    def _with_tenants(self, containers: list[Container]) -> tuple[Container, ...]:
        """Give the containers their tenants. Each gets a lift, and a few get most of them."""
        shares = [self._random.gammavariate(1.5, 1) for _ in self._tenants]
        lifts = [container for container in containers if container.move is not Move.STAY]
        extra = self._random.choices(self._tenants, shares, k=len(lifts))
        owners = (self._tenants + extra)[: len(lifts)]
        self._random.shuffle(owners)
        stays = [container for container in containers if container.move is Move.STAY]
        return (*stays, *(replace(c, tenant=name) for c, name in zip(lifts, owners, strict=True)))


def container_number(serial: int) -> str:
    """A made-up ISO 6346 number, with its check digit."""
    name = f"DEMU{serial:06d}"
    return name + iso6346.calc_check_digit(name)


def names_from(known: tuple[str, ...], wanted: int, kind: str) -> list[str]:
    """Make so many names: the known ones, and then numbered ones of a kind."""
    return [*known[:wanted], *(f"{kind} {index + 1}" for index in range(len(known), wanted))]
