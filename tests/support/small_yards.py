"""Random yards that mix every feature, and are small enough for brute force."""

import random
from dataclasses import replace

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from tests.support.short_names import problem_of, with_values


def small_yard(seed: int, most_lifts: int = 7) -> Problem:
    """Some have no plan, on purpose."""
    draw = random.Random(seed)
    tenants = "PQR"[: draw.randint(2, 3)]
    wagons = _wagons(draw)
    containers: list[Container] = []
    for wagon in draw.sample(wagons, len(wagons)):
        for move, size in _cargo(draw, wagon):
            if sum(container.move is not Move.STAY for container in containers) < most_lifts:
                container = Container(
                    f"C{len(containers)}", move, draw.choice(tenants), wagon, size=size
                )
                containers.append(_with_details(draw, container, wagon))
    problem = problem_of(
        tuple(wagons),
        tuple(containers),
        alpha=draw.choice([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1]),
        travel_s=draw.choice([25, 25, 60]),
        deadline_s=draw.choice([None] * 5 + [draw.randrange(600, 1200)]),
        priorities={tenant: draw.choice([1, 1, 2, 0.5]) for tenant in tenants},
        max_tenants=draw.choice([None, None, 1, 2]),
    )
    first = next((container for container in containers if container.move is Move.UNLOAD), None)
    if first and first.wagon and draw.random() < 0.25:
        return with_values(problem, done=(Lift(first, first.wagon, 0, problem.lift_time_s(first)),))
    return problem


def _wagons(draw: random.Random) -> list[Wagon]:
    yards: list[list[str | None]] = [[None], ["A", "B"]]
    trains = draw.choice(yards)
    due_s = {train: draw.choice([None, None, draw.randrange(400, 1200)]) for train in trains}
    return [
        Wagon(
            position,
            destination=draw.choice("XXY"),
            train=train,
            teu=draw.choice([2, 2, 2, 3]),
            payload_t=draw.choice([None, 36, 45]),
            due_s=due_s[train],
        )
        for train in trains
        for position in draw.sample(range(1, 7), draw.randint(3, 4) // len(trains))
    ]


def _cargo(draw: random.Random, wagon: Wagon) -> list[tuple[Move, int | None]]:
    fillings: list[list[int | None]] = [[], [20], [20, 20], [40], [45], [None]]
    if draw.random() < 0.15:
        return [(Move.STAY, 20), (Move.UNLOAD, 20), (Move.LOAD, 20)]
    return [(move, size) for move in (Move.UNLOAD, Move.LOAD) for size in draw.choice(fillings)]


def _with_details(draw: random.Random, container: Container, wagon: Wagon) -> Container:
    container = replace(container, weight_t=draw.randint(5, 18 if container.size == 20 else 30))
    if container.move is Move.STAY:
        return container
    container = replace(
        container,
        handling_s=draw.choice([None, None, None, 45]),
        ready_s=draw.choice([0, 0, 0, draw.randrange(500)]),
    )
    if container.move is Move.UNLOAD:
        return container
    return replace(
        container,
        wagon=wagon if draw.random() < 0.1 else None,
        destination=wagon.destination,
        train=draw.choice([None, None, wagon.train]),
        weight_t=(container.weight_t or 0) + draw.choice([0, 0, 6]),
        due_s=draw.choice([None] * 6 + [draw.randrange(300, 900)]),
    )
