"""Brute force for every rule: all loadings, orders, cranes, twin lifts and window openings.

All times must be multiples of GRID_S. Only a lift that opens a window ever gains by waiting, so
that lift is tried at every time on the grid, and the others as early as they can be.
"""

import math
from itertools import product
from typing import NamedTuple

from railcrane.solvers.model.equipment import Move
from tests.support.brute_past import Rail, in_the_way, past_until, whereabouts
from tests.support.brute_places import (
    arrivals,
    clash,
    is_under,
    may_carry,
    most_tonnes,
    spot_at,
    spots,
    tonnes,
    unsafe_wagons,
)

GRID_S = 10


class Made(NamedTuple):
    unit: object
    wagon: object
    crane: int
    start: float
    end: float


class Best(NamedTuple):
    unsafe: float
    left_ft: float
    late_s: float
    early_s: float
    objective: float


def best_day(problem):
    """The best values in the order of the aims, or None if there is no plan."""
    search = _Search(problem)
    for aims, wagon_of, waits_for, twins in sorted(set(_loadings(problem)), key=lambda x: x[0]):
        search.run(aims, dict(wagon_of), waits_for, twins)
    return None if search.best.left_ft == math.inf else search.best


def _aboard(problem):
    """After the lifts already made: the wagon and the spot of each unit that is on a train."""
    aboard = {unit: (unit.wagon, spot) for unit, spot in arrivals(problem).items()}
    for lift in problem.done:
        unit, wagon = lift.container, lift.wagon
        if aboard.pop(unit, None) is None:
            aboard[unit] = wagon, spot_at(wagon, unit, lift.offset_ft, lift.tier)
    return aboard


def _loadings(problem):
    """All that timing needs to know about each valid choice of places."""
    aboard = _aboard(problem)
    tops = [at for unit, at in aboard.items() if unit.move is Move.LOAD]
    unloads = {
        unit: (wagon, spot)
        for unit, (wagon, spot) in aboard.items()
        if unit.move is Move.UNLOAD
        and not any(on == wagon and is_under(spot, top) for on, top in tops)
    }
    riders = {unit: at for unit, at in aboard.items() if unit not in unloads}
    loads = [unit for unit in problem.containers if unit.move is Move.LOAD and unit not in aboard]
    choices = [
        [(w, spot) for w in problem.wagons if may_carry(w, load) for spot in spots(w, load)]
        + [None] * (problem.allow_left_behind and not load.must_go)
        for load in loads
    ]
    for chosen in _without_clashes(choices):
        placed = {load: at for load, at in zip(loads, chosen, strict=True) if at}
        if (unsafe := unsafe_wagons(problem, riders, placed)) is None:
            continue
        lifted = unloads | placed
        pairs = [(a, b) for a in lifted for b in lifted if a != b and lifted[a][0] == lifted[b][0]]
        yield (
            (unsafe, sum(load.size or 40 for load in loads if load not in placed)),
            tuple((unit, wagon) for unit, (wagon, _) in lifted.items()),
            frozenset((a, b) for a, b in pairs if _waits(a, lifted[a][1], b, lifted[b][1])),
            frozenset(
                (a, b) for a, b in pairs if _twins(problem, a, lifted[a][1], b, lifted[b][1])
            ),
        )


def _without_clashes(choices, chosen=()):
    if len(chosen) == len(choices):
        yield chosen
        return
    for at in choices[len(chosen)]:
        if not any(
            at and other and at[0] is other[0] and clash(at[1], other[1]) for other in chosen
        ):
            yield from _without_clashes(choices, (*chosen, at))


def _waits(unit, spot, other, there):
    if unit.move is Move.UNLOAD:
        return other.move is Move.UNLOAD and is_under(spot, there)
    if other.move is Move.LOAD:
        return is_under(there, spot)
    return clash(spot, there) or is_under(spot, there) or is_under(there, spot)


def _twins(problem, unit, spot, other, there):
    alike = (unit.size, other.size, unit.tenant, unit.move) == (20, 20, other.tenant, other.move)
    in_line = spot.deck == there.deck and max(spot.feet) + 1 == min(there.feet)
    light = most_tonnes(problem, (unit, other)) == tonnes((unit, other)) <= problem.max_lift_t
    return problem.twin_lift and alike and in_line and light


class _Search:
    def __init__(self, problem):
        self.problem = problem
        self.best = Best(*[math.inf] * 5)
        self.done = [Made(x.container, x.wagon, x.crane, x.start_s, x.end_s) for x in problem.done]
        moments = [problem.now_s, *problem.promises.values(), *(end for _, end in problem.breaks)]
        moments += [unit.ready_s for unit in problem.containers] + [x.end for x in self.done]
        self.rail = rail = Rail(problem)
        self.whereabouts = whereabouts(problem)
        self.spots = {
            (crane, wagon): rail.spot(crane, rail.of_wagon(wagon))
            for crane, wagon in product(range(1, problem.crane_count + 1), problem.wagons)
        }
        reach = [*self.spots.values(), *(spot for spot, _ in self.whereabouts.values())]
        self.longest_travel = (max(reach) - min(reach)) * rail.pace
        self.last_moment = max(moments)

    def run(self, aims, wagon_of, waits_for, twins):
        self.aims = aims
        self.wagon_of = wagon_of
        self.waits_for = waits_for
        self.twins = twins
        self._extend(self.done, list(wagon_of))

    def _extend(self, made, waiting):
        """Returns False if the lifts made so far are already no better than the best plan."""
        value = self._value(made)
        if value is None or value >= self.best:
            return False
        if not waiting:
            self.best = value
        hoists = [(unit,) for unit in waiting]
        hoists += [pair for pair in self.twins if set(pair) <= set(waiting)]
        for hoist, crane in product(hoists, range(1, self.problem.crane_count + 1)):
            if self._is_possible(hoist, crane, made, waiting):
                self._try_starts(hoist, crane, made, [u for u in waiting if u not in hoist])
        return True

    def _try_starts(self, hoist, crane, made, waiting):
        problem, wagon = self.problem, self.wagon_of[hoist[0]]
        length = max(map(problem.lift_time_s, hoist))
        opens = all(lift.unit.tenant != hoist[0].tenant for lift in made)
        start = self._earliest(hoist, crane, wagon, made)
        # After a longer pause than this, all the rest could just as well be done sooner.
        busy = max([problem.now_s, *(lift.end for lift in made)])
        clear = busy + self.longest_travel * bool(made or self.whereabouts)
        while start <= max(clear, self.last_moment):
            lifts = [Made(unit, wagon, crane, start, start + length) for unit in hoist]
            in_break = any(start < end and start + length > begin for begin, end in problem.breaks)
            if not in_break and self._under_cap(made + lifts):
                hopeful = self._extend(made + lifts, waiting)
                if not opens or not (hopeful or start < problem.promises.get(hoist[0].tenant, 0)):
                    return
            start += GRID_S

    def _is_possible(self, hoist, crane, made, waiting):
        problem, wagon = self.problem, self.wagon_of[hoist[0]]
        first, last = problem.crane_reach[crane - 1] if problem.crane_reach else (0, math.inf)
        blocked = any(
            (unit, other) in self.waits_for or other.name in unit.after
            for unit in hoist
            for other in waiting
        )
        lifted = [lift.unit for lift in made if lift.wagon == wagon]
        came = [u for u in problem.containers if u.move is not Move.LOAD and u.wagon == wagon]
        aboard = set(came) ^ set(lifted) | set(hoist)
        heavy = hoist[0].move is Move.LOAD and most_tonnes(problem, aboard) > (
            wagon.payload_t or math.inf
        )
        return first <= wagon.position <= last and not blocked and not heavy

    def _earliest(self, hoist, crane, wagon, made):
        problem = self.problem
        times = [problem.now_s, past_until(problem), *(unit.ready_s for unit in hoist)]
        times += [x.end for x in made if any(x.unit.name in unit.after for unit in hoist)]
        planned = made[len(self.done) :]
        times += [lift.start for lift in planned]
        others = [(x.crane, (self.spots[x.crane, x.wagon], x.end)) for x in planned]
        spot = self.spots[crane, wagon]
        for other, (there, free) in [*self.whereabouts.items(), *others]:
            if in_the_way(crane, spot, other, there):
                times.append(free + abs(spot - there) * self.rail.pace)
        return max(times)

    def _windows(self, made):
        windows = {}
        for lift in made:
            opens, closes = windows.get(lift.unit.tenant, (lift.start, lift.end))
            windows[lift.unit.tenant] = min(opens, lift.start), max(closes, lift.end)
        return windows

    def _under_cap(self, made):
        """Whether there is room for each tenant that the plan calls."""
        windows = self._windows(made)
        called = windows.keys() - {lift.unit.tenant for lift in self.done}
        crowds = (sum(a <= windows[k][0] < b for a, b in windows.values()) for k in called)
        return max(crowds, default=0) <= (self.problem.max_tenants or math.inf)

    def _value(self, made):
        problem = self.problem
        late = {}
        for lift in made[len(self.done) :]:
            train = lift.wagon.train
            for who, due in (
                (lift.unit, lift.unit.due_s),
                (train, lift.wagon.due_s),
                (train, problem.deadline_s),
            ):
                if due is not None and lift.end > due:
                    late[who] = max(late.get(who, 0), lift.end - due)
        if late and not problem.allow_late:
            return None
        windows = self._windows(made)
        begun = {lift.unit.tenant for lift in self.done}
        early = sum(
            max(problem.promises.get(t, 0) - w[0], 0) for t, w in windows.items() if t not in begun
        )
        tenant_time = sum(
            problem.priority(t) * (closes - opens) for t, (opens, closes) in windows.items()
        )
        makespan = max((lift.end for lift in made), default=0)
        objective = round(problem.alpha * tenant_time + (1 - problem.alpha) * makespan, 6)
        return Best(*self.aims, sum(late.values()), early, objective)
