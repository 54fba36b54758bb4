"""Small days that draw every rule and setting together, with a past that need not keep any.

All times are on brute force's grid. Some days have no plan, on purpose.
"""

import random
from dataclasses import replace

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.schedule import Lift
from tests.support.brute_places import spots
from tests.support.short_names import problem_of, with_values
from tests.support.small_days import KINDS, small_day

PLAIN_EVERY = 12
"""So that the solvers which refuse real yards are held to brute force too."""


def any_day(seed):
    draw = random.Random(f"any day {seed}")
    if seed % PLAIN_EVERY == 0:
        return _plain_day(draw)
    problem = without_past(draw, seed)
    return with_past(draw, problem, most_left=5 if problem.crane.count == 1 else 4)


def without_past(draw, seed):
    kinds = [kind for kind in KINDS if draw.random() < 0.5]
    problem = with_values(small_day(seed, *kinds), done=())
    for vary in (_wagons, _units, _settings):
        problem = vary(draw, problem)
    return problem


def with_past(draw, problem, most_left):
    """Brute force takes minutes if more lifts are left."""
    return _cranes_at_now(draw, _past(draw, problem, most_left))


def maybe(draw, chance, value, otherwise=None):
    return value if draw.random() < chance else otherwise


def moment(draw, most_s):
    return draw.randrange(0, most_s + 1, 10)


def _plain_day(draw):
    wagons = [Wagon(position, "X") for position in draw.sample(range(1, 6), 3)]
    units = [Container(f"U{w.position}", Move.UNLOAD, draw.choice("PQR"), w) for w in wagons[:2]]
    units += [Container(name, Move.LOAD, draw.choice("PQR"), destination="X") for name in "AB"]
    return problem_of(
        tuple(wagons),
        tuple(units),
        alpha=draw.choice([0, 0.3, 0.8, 1]),
        handling_s=20,
        travel_s=10,
        deadline_s=maybe(draw, 0.4, 80 + moment(draw, 60)),
    )


def _wagons(draw, problem):
    """Trains, destinations, departures, pins and lengths."""
    trains = maybe(draw, 0.25, ["S", "T"], [None])
    destinations = maybe(draw, 0.25, ["X", "X", "Y"], [None])
    due_s = {train: maybe(draw, 0.2, 100 + moment(draw, 150)) for train in trains}
    # With these, every centre and the mean length lie on the grid.
    lengths = [[20, 60], [20, 40, 60]][len(problem.wagons) - 2]
    lengths = maybe(draw, 0.3, draw.sample(lengths, len(lengths)), [None] * len(lengths))
    changed = {}
    for wagon, length_m in zip(problem.wagons, lengths, strict=True):
        train = draw.choice(trains)
        pins = ((20, (0, 20, 40)), (40, (0, 10)), (45, (0,))) if wagon.wagon_ft else ()
        changed[wagon] = replace(
            wagon,
            train=train,
            destination=draw.choice(destinations),
            due_s=due_s[train],
            length_m=length_m,
            pins=maybe(draw, 0.15, pins, ()) if wagon.tiers == 1 else (),
            bogie_inset_m=maybe(draw, 0.3, 1.7) if wagon.bogie_span_m else None,
            number=maybe(draw, 0.1, f"31 80 {wagon.position}"),
            wagon_type=maybe(draw, 0.1, "flat"),
        )
    units = (replace(unit, wagon=changed.get(unit.wagon)) for unit in problem.containers)
    return replace(problem, wagons=tuple(changed.values()), containers=tuple(units))


def _units(draw, problem):
    """A third tenant, missing weights and sizes, pinned loads, and a load or two more."""
    units = list(problem.containers)
    for number in range(draw.choice([0, 0, 1])):
        units.append(replace(draw.choice(units), name=f"D{number}", move=Move.LOAD, wagon=None,
                             offset_ft=None, tier=None, after=()))  # fmt: skip
    unweighed = draw.choice([0, 0, 0, 0.3, 0.3, 1])
    units = [
        replace(
            unit,
            tenant=maybe(draw, 0.2, "R", unit.tenant),
            weight_t=None if draw.random() < unweighed else unit.weight_t,
        )
        for unit in units
    ]
    units = [_load(draw, problem, unit) if unit.move is Move.LOAD else unit for unit in units]
    lifted = [index for index, unit in enumerate(units) if unit.move is not Move.STAY]
    if len(lifted) > 1 and draw.random() < 0.15 and not any(unit.after for unit in units):
        first, second = draw.sample(lifted, 2)
        units[second] = replace(units[second], after=(units[first].name,))
    return replace(problem, containers=tuple(units))


def _load(draw, problem, load):
    wagon = draw.choice(problem.wagons)
    load = replace(
        load,
        destination=wagon.destination,
        train=maybe(draw, 0.3, wagon.train),
        size=maybe(draw, 0.95, load.size),
    )
    if draw.random() < 0.1 and load.size and (own := spots(wagon, load)):
        spot = draw.choice(own)
        offset_ft, tier = maybe(draw, 0.5, min(spot.feet)), maybe(draw, 0.5, spot.tier)
        return replace(load, wagon=wagon, offset_ft=offset_ft, tier=tier)
    return load


def _settings(draw, problem):
    measured = any(wagon.length_m for wagon in problem.wagons)
    pause = moment(draw, 200)
    problem = with_values(
        problem,
        travel_s=draw.choice([10, 10, 10, 20, 0]),
        max_tenants=draw.choice([None, None, 1, 2, 5]),
        max_bogie_ratio=draw.choice([3, 3, 2, 1.5]),
        max_lift_t=draw.choice([40, 40, 30]),
        allow_left_behind=draw.random() < 0.65,
        breaks=(
            *problem.limits.breaks,
            *maybe(draw, 0.25, [(pause, pause + 10 + moment(draw, 90))], []),
        ),
        priorities=problem.priorities | {"R": draw.choice([1, 0, 3])},
        clock_s=maybe(draw, 0.2, 50_400),
    )
    metres = {
        "speed_m_min": maybe(draw, 0.6, 60) if measured else None,
        "crane_gap_m": maybe(draw, 0.5, draw.choice([20, 50])) if measured else None,
    }
    start = _positions(draw, problem) if draw.random() < 0.3 else problem.crane.start
    try:
        return with_values(problem, **metres, crane_start=start)
    except InputError:  # the cranes would start too close together
        return with_values(problem, **metres, crane_start=())


def _positions(draw, problem):
    first = draw.randint(-1, 4)
    return tuple(first + 3 * crane for crane in range(problem.crane.count))


def _past(draw, problem, most_left):
    """Lifts that were quick or slow, out of turn, in the wrong place, or by a crane that is out."""
    waiting = list(problem.to_lift)
    draw.shuffle(waiting)
    if draw.random() < 0.7:
        waiting.sort(key=lambda unit: unit.move is Move.LOAD)
    free_s, done = {}, []
    count = max(draw.choice([0, 1, 1, 2, 2, 3]), len(waiting) - most_left)
    for unit in waiting[: min(count, len(waiting) - 1)]:
        crane = draw.randint(1, problem.crane.count + (draw.random() < 0.1))
        start_s = free_s.get(crane, 0) + moment(draw, 30)
        free_s[crane] = start_s + draw.choice([10, 20, 20, 30, 90])
        wagon, place = unit.wagon, ()
        if unit.move is Move.LOAD:
            fitting = [wagon for wagon in problem.wagons if wagon.destination == unit.destination]
            wagon = maybe(draw, 0.9, wagon or draw.choice(fitting), draw.choice(problem.wagons))
            spot = draw.choice(spots(wagon, unit) or [None])
            place = (min(spot.feet), spot.tier or None) if spot else (0, 1)
        done.append(Lift(unit, wagon, start_s, free_s[crane], *place, crane=crane))
    draw.shuffle(done)
    return with_values(problem, done=tuple(done))


def _cranes_at_now(draw, problem):
    problem = with_values(problem, now_s=maybe(draw, 0.45, moment(draw, 120), 0))
    if draw.random() < 0.2:
        try:
            return with_values(problem, crane_at=_positions(draw, problem))
        except InputError:  # they would stand too close together
            return problem
    if draw.random() < 0.5:
        return problem
    starts_s = [moment(draw, 200) for _ in problem.to_lift]
    resumed = (
        Lift(unit, _any_wagon(draw, problem, unit), start_s, start_s + 20, crane=crane)
        for unit, start_s in zip(problem.to_lift, starts_s, strict=True)
        for crane in [draw.randint(1, problem.crane.count)]
    )
    return with_values(problem, resumed=tuple(resumed))


def _any_wagon(draw, problem, unit):
    return unit.wagon or (draw.choice(problem.wagons) if unit.move is Move.LOAD else None)
