"""Small days on which the cargo decides: dangerous goods, long tops, unknown weights and claims."""

import random
from dataclasses import replace

from railcrane import Container, Lift, Move, Wagon
from tests.support.any_day import maybe
from tests.support.short_names import problem_of, with_values

FLATS = (
    {"wagon_ft": 40, "axles": 2, "payload_t": 38},
    {"wagon_ft": 40, "axles": 4, "tare_t": 16, "bogie_span_m": 8, "payload_t": 62},
    {"wagon_ft": 60, "payload_t": 60},
    {"wagon_ft": 45, "axles": 2},
)
HAZARDS = (None, "1.1", "1.3", "1.4", "1", "3", "3", "2.1", "5", "8")
RULES = (
    ("1", "3", 2),
    ("1", "3", "13m"),
    ("dangerous", "cargo", 0),
    ("1", "cargo", 1),
    ("dangerous", "dangerous", 0),
    ("1", "locomotive", 2),
    ("dangerous", "locomotive", "12m"),
)


def cargo_day(seed):
    draw = random.Random(f"cargo day {seed}")
    wagons, units = (_wells if seed % 3 == 0 else _flats)(draw)
    problem = problem_of(
        tuple(wagons),
        tuple(_with_weight_and_firm(draw, unit) for unit in units),
        alpha=draw.choice([0, 0.5, 1]),
        handling_s=20,
        travel_s=10,
        crane_count=draw.choice([1, 1, 2]),
        crane_gap=0,
        allow_left_behind=draw.random() < 0.8,
        max_train_t=maybe(draw, 0.2, 130),
        separation=tuple(draw.sample(RULES, draw.choice([0, 0, 1, 2]))),
    )
    limits = replace(problem.limits, dangerous_goods=maybe(draw, 0.15, "none", "rid"))
    loads = (unit for unit in problem.containers if unit.move is Move.LOAD)
    promised = tuple(Lift(x, draw.choice(wagons), 0, 20) for x in loads if draw.random() < 0.4)
    return with_values(problem, limits=limits, resumed=maybe(draw, 0.4, promised))


def _flats(draw):
    wagons = [Wagon(at, **draw.choice(FLATS)) for at in sorted(draw.sample(range(1, 6), 4))]
    first = Container("U", draw.choice([Move.STAY, Move.UNLOAD]), wagon=draw.choice(wagons))
    units = [first, *(Container(f"L{number}", Move.LOAD) for number in range(3))]
    return wagons, [
        replace(
            unit,
            size=draw.choice([20, 40, 40]),
            kind=draw.choice(["container", "tank"]),
            hazard=draw.choice(HAZARDS),
        )
        for unit in units
    ]


def _wells(draw):
    wagons = [Wagon(at, wagon_ft=40, tiers=2, top_ft=maybe(draw, 0.3, 53)) for at in (1, 2, 3)]
    units = [Container(f"B{w.position}", Move.STAY, wagon=w, size=40, tier=1) for w in wagons]
    units = [replace(unit, weight_t=30, offset_ft=0) for unit in units]
    for wagon in draw.sample(wagons, draw.randint(0, 2)):
        move = draw.choice([Move.STAY, Move.UNLOAD, Move.UNLOAD])
        units.append(Container(f"T{wagon.position}", move, wagon=wagon, size=53, tier=2))
    units = [replace(unit, offset_ft=0) for unit in units]
    sizes = (draw.choice([40, 45, 53, 53]) for _ in range(2))
    return wagons, units + [Container(f"L{n}", Move.LOAD, size=x) for n, x in enumerate(sizes)]


def _with_weight_and_firm(draw, unit):
    weight_t = unit.weight_t or maybe(draw, 0.85, draw.choice([8, 20, 28]))
    tare_t = maybe(draw, 0.3, 5, 0) if weight_t else 0
    return replace(
        unit, weight_t=weight_t, assumed_tare_t=tare_t, tenant=draw.choice(["P", "Q", ""])
    )
