"""Small days with stacks, tracks and trucks at the stacks, among all the rules of `any_day`.

A metre takes a second, and all lengths are multiples of 20 m, so times are on brute force's grid.
"""

import random
from contextlib import suppress
from dataclasses import replace

from railcrane import Container, InputError, Move, Stacks, Track, Windows, Zone
from railcrane.solvers.stock.stowing import has_choices
from tests.support.any_day import maybe, moment, with_past, without_past
from tests.support.short_names import with_values

PLACES = [f"{bay}.{row}.{tier}" for bay, row in ((1, 1), (4, 2)) for tier in (1, 2, 3)]
PLACES += ["2", "3.2", "6.1.1"]


def stack_day(seed):
    """A day on which each lift's ends are given, and nothing is in the way."""
    return _drawn(random.Random(f"stack day {seed}"), False)


def stock_day(seed):
    """A day with places to choose, or units to dig for."""
    return _drawn(random.Random(f"stock day {seed}"), True)


def _drawn(draw, with_choices):
    while True:
        problem = without_past(draw, draw.randrange(10**6))
        # Such as two units in one place, or a unit that left a stack before it came.
        with suppress(InputError):
            for vary in (_yard, _stacked, _trucks, _shared_truck, *[_ground] * with_choices):
                problem = vary(draw, problem)
            if _is_in_reach(problem) and has_choices(problem) == with_choices:
                problem = _past(draw, problem) if with_choices else with_past(draw, problem, 4)
                if has_choices(problem) == with_choices:
                    return problem


def _past(draw, problem):
    """A report of a lift names its place, so the tests make such pasts from plans."""
    return with_values(problem, now_s=0, crane_at=())


def _ground(draw, problem):
    zones = maybe(draw, 0.3, (Zone("nothing", (5, 5)), Zone("dangerous", rows=(3, 3))), ())
    stacks = replace(problem.stacks, rows=3, tiers=draw.choice([3, 4]), zones=zones)
    stacks = replace(stacks, places=maybe(draw, 0.2, "nearest", "best"))
    units = (replace(u, leaves_s=maybe(draw, 0.3, 90_000)) for u in problem.containers)
    stacks = replace(stacks, work_ahead=draw.random() < 0.7)
    return replace(problem, stacks=stacks, containers=tuple(units))


def _is_in_reach(problem):
    layout = problem.layout
    fixed = (unit for unit in problem.to_lift if unit.wagon or unit.move is not Move.LOAD)
    return all(layout.is_in_reach(*layout.ends(unit, unit.wagon)) for unit in fixed)


def _yard(draw, problem):
    lengths = [[20, 60], [20, 40, 60]][len(problem.wagons) - 2]
    tracks = {
        name: Track(draw.choice([0, 0, 20, 240]), draw.choice([0, -20]), draw.random() < 0.3)
        for name in maybe(draw, 0.5, "AB", "")
    }
    arrives_s = {train: maybe(draw, 0.3, moment(draw, 100), 0) for train in (None, "S", "T")}
    changed = {
        wagon: replace(
            wagon,
            length_m=length_m,
            track=maybe(draw, 0.3, draw.choice("AB")),
            arrives_s=arrives_s[wagon.train],
            due_s=wagon.due_s and wagon.due_s + 150,
        )
        for wagon, length_m in zip(problem.wagons, draw.sample(lengths, len(lengths)), strict=True)
    }
    speed = maybe(draw, 0.8, {"speed_m_min": 60}, {"speed_m_min": None, "travel_s": 40})
    crane = replace(
        problem.crane,
        **speed,
        trolley_m_min=maybe(draw, 0.4, 30),
        start_stop_s=maybe(draw, 0.35, 10, 0),
    )
    return with_values(
        problem,
        wagons=tuple(changed.values()),
        containers=tuple(replace(u, wagon=changed.get(u.wagon)) for u in problem.containers),
        crane=crane,
        deadline_s=problem.limits.deadline_s and problem.limits.deadline_s + 200,
        stacks=Stacks(20, draw.choice([0, 20]), 20, draw.choice([0, 10]), maybe(draw, 0.2, 9)),
        tracks=tracks,
        split_after=maybe(draw, 0.3, draw.randint(1, 3)),
        windows=Windows(draw.choice(["first_lift", "ready"]), draw.random() < 0.4),
    )


def _stacked(draw, problem):
    share = draw.choice([0, 0.5, 0.8, 1])
    units = []
    for unit in problem.containers:
        places = [*PLACES, "any", "any"] if unit.move is Move.UNLOAD else PLACES
        stack = None if unit.move is Move.STAY else maybe(draw, share, draw.choice(places))
        units.append(replace(unit, stack=stack))
    return replace(problem, containers=tuple(units))


def _trucks(draw, problem):
    """Trucks at the stacks, second rows, and a stored unit."""
    units = list(problem.containers)
    for number in range(draw.choice([0, 1, 1, 2])):
        move = draw.choice([Move.COLLECT, Move.DELIVER, Move.STORED])
        name, stack = f"T{number}", draw.choice(PLACES)
        if (other := draw.choice(units)).stack and other.is_lifted and draw.random() < 0.6:
            name, stack = other.name, other.stack
            move = Move.COLLECT if other.enters_stack else Move.DELIVER
        ready_s = maybe(draw, 0.5, moment(draw, 150), 0)
        due_s = maybe(draw, 0.15, ready_s + 100 + moment(draw, 200))
        units.append(
            Container(name, move, draw.choice("PQR"), ready_s=ready_s, due_s=due_s, stack=stack)
        )
    return replace(problem, containers=tuple(units))


def _shared_truck(draw, problem):
    """One truck with two lifts, of which either, both or neither is at the stacks."""
    lifts = [unit for unit in problem.containers if unit.has_truck]
    if len(lifts) < 2 or draw.random() < 0.5:
        return problem
    pair = draw.sample(lifts, 2)
    shared = {unit: replace(unit, truck="T", tenant=pair[0].tenant) for unit in pair}
    return replace(problem, containers=tuple(shared.get(u, u) for u in problem.containers))
