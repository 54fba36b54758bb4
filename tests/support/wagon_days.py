"""Small days on the less usual wagons. Times are on brute force's grid."""

import random
from dataclasses import replace

from railcrane.solvers.model.equipment import Container, Move, Wagon
from tests.support.any_day import maybe, with_past
from tests.support.brute_places import clash, spots
from tests.support.short_names import problem_of

FRAMES = (
    {"wagon_ft": 40, "axles": 2, "tare_t": 12, "bogie_span_m": 8, "payload_t": 30},
    {"wagon_ft": 90, "axles": 8, "tare_t": 24, "bogie_span_m": 9, "payload_t": 80},
    {"wagon_ft": 60, "axles": 4, "tare_t": 20, "bogie_span_m": 14.2, "axle_limit_t": 14},
    {"wagon_ft": 104, "axles": 6, "pockets": True, "swap_places": True},
    {"wagon_ft": 60, "axles": 4, "tare_t": 20, "bogie_span_m": 14.2, "pockets": True},
    {"wagon_ft": 52, "swap_places": True},
    {"wagon_ft": 40, "tiers": 2, "top_ft": 53},
    {"wagon_ft": 40, "tiers": 2, "top_ft": 45},
)
UNITS = (
    *((size, "container") for size in (20, 30, 40, 40, 45, 53)),
    *((26, "tank"), (26, "swap_body"), (45, "swap_body"), (45, "trailer")),
)


def wagon_day(seed):
    draw = random.Random(f"wagon day {seed}")
    wagons = [Wagon(position, **draw.choice(FRAMES)) for position in (1, draw.choice([2, 3]))]
    wagons[0] = replace(wagons[0], defective=draw.random() < 0.15, default_payload=seed % 9 == 0)
    units = [unit for wagon in wagons for unit in _arrivals(draw, wagon)]
    while sum(unit.is_lifted for unit in units) < 4:
        units.append(_load(draw, f"L{len(units)}"))
    problem = problem_of(
        tuple(wagons),
        tuple(units),
        alpha=draw.choice([0, 0.5, 1]),
        handling_s=20,
        travel_s=10,
        max_bogie_ratio=draw.choice([3, 3, 1.5]),
        clock_s=3600,
        clock_change=(60, 3600) if seed % 7 == 0 else None,
        allow_left_behind=draw.random() < 0.8,
    )
    return with_past(draw, problem, most_left=4) if maybe(draw, 0.3, True) else problem


def _load(draw, name):
    size, kind = draw.choice(UNITS)
    return Container(
        name, Move.LOAD, draw.choice("PQ"), size=size, kind=kind, weight_t=draw.choice([6, 15, 28])
    )


def _arrivals(draw, wagon):
    placed = {}
    for move in draw.choice([[], [Move.UNLOAD], [Move.STAY], [Move.STAY, Move.UNLOAD]]):
        unit = _load(draw, f"U{wagon.position}{len(placed)}")
        is_borne = any(len(spot.feet) >= 40 for spot in placed.values())
        free = (s for s in spots(wagon, unit) if not any(clash(s, t) for t in placed.values()))
        if free := [spot for spot in free if spot.tier == 1 or is_borne]:
            spot = draw.choice(free)
            where = {"wagon": wagon, "offset_ft": min(spot.feet), "tier": spot.tier}
            placed[replace(unit, move=move, **where)] = spot
    return list(placed)
