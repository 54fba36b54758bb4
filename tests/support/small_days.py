"""Random yards of four or five lifts with chosen kinds of rule, on brute force's grid of times."""

import random
from dataclasses import replace

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.schedule import Lift
from tests.support.brute_places import clash, spots
from tests.support.short_names import problem_of, with_values

KINDS = ("wagons", "bad day", "cranes", "stack", "twin")
FLATS = (
    {"wagon_ft": 60, "axles": 4, "tare_t": 20, "bogie_span_m": 14.2, "payload_t": 60},
    {"wagon_ft": 80, "axles": 6, "tare_t": 28, "bogie_span_m": 10.4, "payload_t": 62},
    {"wagon_ft": 45, "payload_t": 40},
    {"wagon_ft": 60},
)


def small_day(seed, *kinds):
    """Some have no plan, on purpose."""
    draw = random.Random(f"{seed} {kinds}")
    positions = sorted(draw.sample(range(1, 6), 3 if "cranes" in kinds else 2))
    wagons = [Wagon(position, **_frame(draw, kinds)) for position in positions]
    lifts = 4 if {"wagons", "cranes", "bad day"} & set(kinds) else 5
    units = _arrivals(draw, wagons, kinds, draw.randint(0, lifts - 1))
    while sum(unit.move is not Move.STAY for unit in units) < lifts - (len(units) < 2):
        units.append(_unit(draw, len(units), Move.LOAD, kinds))
    problem = problem_of(
        tuple(wagons),
        tuple(units),
        alpha=draw.choice([0, 0.3, 0.5, 0.8, 1]),
        handling_s=20,
        travel_s=10,
        priorities={"P": draw.choice([1, 1, 2])},
        max_tenants=draw.choice([None, None, None, 1]),
        allow_left_behind=draw.random() < 0.5,
        twin_lift="twin" in kinds,
    )
    for kind, add in (("wagons", _limits), ("cranes", _cranes), ("bad day", _bad_day)):
        problem = add(draw, problem) if kind in kinds else problem
    return problem


def _frame(draw, kinds):
    if "stack" in kinds and draw.random() < 0.8:
        return {
            "wagon_ft": draw.choice([40, 40, 48]),
            "tiers": 2,
            "payload_t": draw.choice([None, 55]),
        }
    return (
        draw.choice(FLATS)
        if "wagons" in kinds
        else {"teu": draw.choice([2, 2, 3] if "twin" in kinds else [2])}
    )


def _unit(draw, number, move, kinds):
    sizes = [20, 20, 26, 30, 40, 45] if "wagons" in kinds else [20, 40, 40]
    return Container(
        f"C{number}",
        move,
        draw.choice("PPQ"),
        size=draw.choice([20, 20, 20, 40] if "twin" in kinds else sizes),
        weight_t=draw.choice([4, 12, 18, 24, 30]),
        handling_s=draw.choice([None, None, 30]),
        must_go=move is Move.LOAD and draw.random() < 0.15,
        hazard=draw.choice([None, None, "3", "5.1"]) if "wagons" in kinds else None,
    )


def _arrivals(draw, wagons, kinds, count):
    placed = {}
    for _ in range(count + 1):
        wagon = draw.choice(wagons)
        unit = _unit(draw, len(placed), Move.LOAD, kinds)
        cargo = {other: spot for other, spot in placed.items() if other.wagon == wagon}
        full = sum(len(spot.feet) for spot in cargo.values()) >= 40
        free = [s for s in spots(wagon, unit) if not any(clash(s, t) for t in cargo.values())]
        free = [spot for spot in free if spot.tier == 1 or full]
        if free and sum(other.move is Move.UNLOAD for other in placed) < count:
            spot = draw.choice(free)
            move = Move.STAY if spot.tier == 1 and draw.random() < 0.2 else Move.UNLOAD
            where = {
                "wagon": wagon,
                "offset_ft": min(spot.feet),
                "tier": spot.tier if wagon.tiers == 2 else None,
            }
            placed[replace(unit, move=move, must_go=False, **where)] = spot
    return list(placed)


def _limits(draw, problem):
    return with_values(
        problem,
        max_axle_t=draw.choice([22.5, 16, 18]),
        max_train_t=draw.choice([None, None, 110]),
        separation=draw.choice([(), (("3", "5.1", 1),), (("3", "3", 0),)]),
    )


def _cranes(draw, problem):
    count = draw.choice([2, 2, 3])
    units = list(problem.containers)
    lifted = [index for index, unit in enumerate(units) if unit.move is not Move.STAY]
    if draw.random() < 0.3:
        first, second = draw.sample(lifted, 2)
        units[second] = replace(units[second], after=(units[first].name,))
    return with_values(
        problem,
        containers=tuple(units),
        crane_count=count,
        crane_gap=draw.choice([0, 1]),
        crane_start=draw.choice([(), (1, 3, 6)[:count]]),
        crane_reach=draw.choice([(), (), ((1, 3), (3, 5), (2, 5))[:count]]),
    )


def _bad_day(draw, problem):
    def moment(most):
        return 10 * draw.randint(2, most)

    units = tuple(
        replace(
            unit,
            ready_s=draw.choice([0, 0, 0, moment(9)]),
            due_s=draw.choice([None] * 5 + [moment(14)]) if unit.move is Move.LOAD else None,
        )
        for unit in problem.containers
    )
    pause = moment(9)
    first = next(
        (u for u in units if u.move is Move.UNLOAD and u.wagon.tiers == 1 and not u.after), None
    )
    made = first and draw.random() < 0.4 and not (problem.crane.reach or problem.limits.max_tenants)
    return with_values(
        problem,
        containers=units,
        deadline_s=draw.choice([None, 50 + moment(14)]),
        allow_late=draw.random() < 0.5,
        breaks=draw.choice([(), ((pause, pause + 30),)]),
        promises={tenant: moment(10) for tenant in "PQ" if draw.random() < 0.5},
        now_s=draw.choice([0, 0, 40]),
        done=(Lift(first, first.wagon, 0, problem.lift_time_s(first)),) if made else (),
    )
