"""Brute force for every rule: all loadings, orders, cranes, twin lifts and window openings.

All times must be multiples of GRID_S. Only a lift that opens a window ever gains by waiting, so
that lift is tried at every time on the grid, and the others as early as they can be.
"""

import math
from functools import cache, partial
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
from tests.support.brute_spacing import tops_collide
from tests.support.brute_waits import waits_for

GRID_S = 10


class Made(NamedTuple):
    unit: object
    wagon: object
    crane: int
    start: float
    end: float


class Best(NamedTuple):
    unsafe: float
    left_worth: float
    late_s: float
    early_s: float
    objective: float


def best_day(problem):
    """The best values in the order of the aims, or None if there is no plan."""
    search = _Search(problem)
    loadings = sorted(dict.fromkeys(_loadings(problem)), key=lambda loading: loading[0])
    # The first round is quick, and its plan spares the second most of its waiting.
    for search.may_wait in (False, True):
        for aims, wagon_of, blocked, twins in loadings:
            search.run(aims[:2], aims[2], dict(wagon_of), blocked, twins)
    return None if search.best.left_worth == math.inf else search.best


def _aboard(problem):
    """After the lifts already made: the wagon and the spot of each unit that is on a train."""
    aboard = {unit: (unit.wagon, spot) for unit, spot in arrivals(problem).items()}
    for lift in problem.replan.done:
        unit, wagon = lift.container, lift.wagon
        if wagon and aboard.pop(unit, None) is None:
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
    stuck = {unit.name for unit in riders if unit.move is Move.UNLOAD}
    made = {lift.container for lift in problem.replan.done}
    to_come = [unit for unit in problem.containers if unit not in made and unit.name not in stuck]
    loads = [unit for unit in to_come if unit.move is Move.LOAD]
    trucks = [unit for unit in to_come if unit.move in (Move.COLLECT, Move.DELIVER)]
    worth = _worth_of(problem, loads)
    choices = [
        [(w, spot) for w in problem.wagons if may_carry(w, load) for spot in spots(w, load)]
        + [None] * (problem.allow.left_behind and not load.must_go)
        for load in loads
    ]
    for chosen in _without_clashes(choices):
        placed = {load: at for load, at in zip(loads, chosen, strict=True) if at}
        if (unsafe := unsafe_wagons(problem, riders, placed)) is None:
            continue
        lifted = unloads | placed
        moved = sum(
            _is_moved(x, *placed[x.container])
            for x in problem.replan.resumed or ()
            if x.container in placed
        )
        pairs = [(a, b) for a in lifted for b in lifted if a != b and lifted[a][0] == lifted[b][0]]
        next_door = (
            (a, b)
            for a, b in product(placed, unloads)
            if tops_collide(a, lifted[a][0], b, lifted[b][0])
        )
        yield (
            (unsafe, sum(worth[load] for load in loads if load not in placed), moved),
            (*((unit, wagon) for unit, (wagon, _) in lifted.items()), *((u, None) for u in trucks)),
            frozenset(next_door).union(
                (a, b) for a, b in pairs if _waits(a, lifted[a][1], b, lifted[b][1])
            ),
            frozenset(
                (a, b) for a, b in pairs if _twins(problem, a, lifted[a][1], b, lifted[b][1])
            ),
        )


def _worth_of(problem, loads):
    """A foot of a load outweighs all the feet of those with a lesser claim."""
    promised = {x.container for x in problem.replan.resumed or ()}
    known = {u for u in loads if u.stack or u.tenant or u.truck or u.ready_s}
    claim = {load: (load in promised) + (load in known) for load in loads}
    worth, per_foot = {}, 1
    for level in sorted(set(claim.values())):
        feet = {load: load.size or 40 for load in loads if claim[load] == level}
        worth |= {load: per_foot * own for load, own in feet.items()}
        per_foot *= 1 + sum(feet.values())
    return worth


def _is_moved(old, wagon, spot):
    is_shifted = old.container.size and old.offset_ft not in (None, min(spot.feet))
    return bool(
        old.wagon != wagon or is_shifted or (wagon.tiers > 1 and old.tier not in (None, spot.tier))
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
    is_long = other.wagon.tiers == 1 and (other.wagon.wagon_ft or 20 * other.wagon.teu) > 40
    if is_long and other.size and other.offset_ft is None:
        return True
    return clash(spot, there) or is_under(spot, there) or is_under(there, spot)


def _twins(problem, unit, spot, other, there):
    alike = (unit.size, other.size, unit.tenant, unit.move) == (20, 20, other.tenant, other.move)
    in_line = spot.deck == there.deck and max(spot.feet) + 1 == min(there.feet)
    light = most_tonnes(problem, (unit, other)) == tonnes((unit, other)) <= problem.crane.max_lift_t
    return (
        problem.crane.twin_lift and not (unit.stack or other.stack) and alike and in_line and light
    )


def _has_truck(unit):
    return not unit.stack or unit.move in (Move.COLLECT, Move.DELIVER)


def _stack_trucks(problem):
    """By each unit whose truck comes to the stacks: all the units of that truck."""
    units = list(filter(_has_truck, problem.to_lift))
    loads = {
        a: tuple(b for b in units if a is b or (a.truck and a.truck == b.truck)) for a in units
    }
    return {unit: own for unit, own in loads.items() if any(other.stack for other in own)}


class _Search:
    def __init__(self, problem):
        self.problem = problem
        self.best = Best(*[math.inf] * 5)
        self.most_tonnes = cache(partial(most_tonnes, problem))
        self.done = [
            Made(x.container, x.wagon, x.crane, x.start_s, x.end_s) for x in problem.replan.done
        ]
        moments = [
            problem.replan.now_s,
            *problem.replan.promises.values(),
            *(end for _, end in problem.limits.breaks),
        ]
        moments += [unit.ready_s for unit in problem.containers] + [x.end for x in self.done]
        moments += [wagon.arrives_s for wagon in problem.wagons]
        self.rail = rail = Rail(problem)
        self.reaches = cache(rail.reaches)
        self.whereabouts = whereabouts(problem)
        self.ends = {
            (unit, wagon): rail.ends(unit, wagon)
            for unit in problem.to_lift
            for wagon in (problem.wagons if unit.move in (Move.UNLOAD, Move.LOAD) else [None])
        }
        points = {point for ends in self.ends.values() for point in ends}
        reach = [
            rail.spot(crane + 1, at) for crane in range(problem.crane.count) for at, _ in points
        ]
        reach += [spot for spot, _ in self.whereabouts.values()]
        across = [across for _, across in points]
        self.longest_travel = rail.travel((max(reach), max(across)), (min(reach), min(across)))
        self.truck_of = _stack_trucks(problem)
        self.begun = self._windows(self.done).keys()
        self.last_moment = max(moments)
        self.share = problem.alpha * any(map(_has_truck, problem.to_lift))

    def run(self, aims, moved, wagon_of, blocked, twins):
        self.charged = moved * self.problem.replan.change_s
        self.aims = aims
        self.wagon_of = wagon_of
        self.blocked = blocked
        self.twins = twins
        self.is_possible = {}
        self._extend(self.done, list(wagon_of))

    def _extend(self, made, waiting):
        """Returns False if the lifts made so far are already no better than the best plan."""
        value = self._value(made, waiting)
        if value is None or value >= self.best:
            return False
        if not waiting:
            self.best = value
        hoists = [(unit,) for unit in waiting]
        hoists += [pair for pair in self.twins if set(pair) <= set(waiting)]
        for hoist, crane in product(hoists, range(1, self.problem.crane.count + 1)):
            key = hoist, crane, *waiting  # what is made follows from what is waiting
            if key not in self.is_possible:
                self.is_possible[key] = self._is_possible(hoist, crane, made, waiting)
            if self.is_possible[key]:
                self._try_starts(hoist, crane, made, [u for u in waiting if u not in hoist])
        return True

    def _try_starts(self, hoist, crane, made, waiting):
        problem, wagon = self.problem, self.wagon_of[hoist[0]]
        length = max(map(problem.lift_time_s, hoist))
        length += self.rail.travel(*self.ends[hoist[0], wagon])
        window = self._window_of(hoist[0], wagon)
        opens = window and window not in self._windows(made)
        start = self._earliest(hoist, crane, wagon, made)
        # After a longer pause than this, all the rest could just as well be done sooner.
        repairs = (out.until_s or 0 for out in problem.crane.out)
        busy = max([problem.replan.now_s, *repairs, *(lift.end for lift in made)])
        clear = busy + self.longest_travel * bool(made or self.whereabouts)
        while start <= max(clear, self.last_moment):
            lifts = [Made(unit, wagon, crane, start, start + length) for unit in hoist]
            in_break = any(
                start < end and start + length > begin for begin, end in problem.limits.breaks
            )
            if not in_break and self._under_cap(made + lifts):
                hopeful = self._extend(made + lifts, waiting) and self.may_wait
                if not opens or not (
                    hopeful or start < problem.replan.promises.get(hoist[0].tenant, 0)
                ):
                    return
            start += GRID_S

    def _is_possible(self, hoist, crane, made, waiting):
        problem, wagon = self.problem, self.wagon_of[hoist[0]]
        blocked = any(
            (unit, other) in self.blocked or waits_for(unit, other)
            for unit in hoist
            for other in waiting
        )
        lifted = [lift.unit for lift in made if lift.wagon == wagon]
        came = [u for u in problem.containers if u.move is not Move.LOAD and u.wagon == wagon]
        aboard = set(came) ^ set(lifted) | set(hoist)
        payload_t = hoist[0].move is Move.LOAD and wagon.payload_t
        heavy = payload_t and self.most_tonnes(frozenset(aboard)) > payload_t
        in_reach = all(self.reaches(crane, unit, wagon) for unit in hoist)
        return in_reach and not blocked and not heavy

    def _earliest(self, hoist, crane, wagon, made):
        problem = self.problem
        times = [problem.replan.now_s, past_until(problem), *(unit.ready_s for unit in hoist)]
        times += [x.end for x in made if any(waits_for(unit, x.unit) for unit in hoist)]
        planned = made[len(self.done) :]
        times += [x.end for x in planned if any((u, x.unit) in self.blocked for u in hoist)]
        times += [wagon.arrives_s if wagon else 0, *(lift.start for lift in planned)]
        rail = self.rail
        ends = self.ends[hoist[0], wagon]
        own = [rail.spot(crane, at) for at, _ in ends]
        held = [(other, [spot, spot], free) for other, (spot, free) in self.whereabouts.items()]
        held += [(x.crane, self._spots(x), x.end) for x in planned]
        for other, (source, target), free in held:
            if any(in_the_way(crane, spot, other, at) for spot in own for at in (source, target)):
                waits = in_the_way(crane, own[0], other, target)
                times.append(free + rail.run(abs(own[0] - target)) * waits)
        last_made = {x.crane: x for x in sorted(self.done, key=lambda lift: lift.start)}
        for x in (*last_made.values(), *planned):
            source, target = self._spots(x)
            if x.crane == crane and (across := abs(self.ends[x.unit, x.wagon][1][1] - ends[0][1])):
                times.append(x.end + across)
            elif source != target and any(in_the_way(crane, at, x.crane, source) for at in own):
                times.append(x.end)
        return max(times)

    def _spots(self, lift):
        return [self.rail.spot(lift.crane, at) for at, _ in self.ends[lift.unit, lift.wagon]]

    def _window_of(self, unit, wagon):
        if not _has_truck(unit) or unit in self.truck_of:
            return None
        return unit.tenant, self.problem.windows.per_train and wagon.train

    def _windows(self, made, from_ready=False):
        windows = {}
        for lift in made:
            if key := self._window_of(lift.unit, lift.wagon):
                start = min(lift.start, lift.unit.ready_s) if from_ready else lift.start
                opens, closes = windows.get(key, (start, lift.end))
                windows[key] = min(opens, start), max(closes, lift.end)
        return windows

    def _turn_times(self, made):
        total = 0
        for units in set(self.truck_of.values()):
            if own := [lift for lift in made if lift.unit in units]:
                # A lift that was made before its truck was due shows that the truck had come.
                early = (lift.start for lift in own if lift in self.done)
                came = min([*(unit.ready_s for unit in units), *early])
                stay = max(max(lift.end for lift in own) - came, 0)
                total += self.problem.priority(units[0].tenant) * stay
        return total

    def _under_cap(self, made):
        """Whether there is room for each tenant that the plan calls."""
        windows = self._windows(made)
        called = windows.keys() - self.begun
        crowds = (sum(a <= windows[k][0] < b for a, b in windows.values()) for k in called)
        return max(crowds, default=0) <= (self.problem.limits.max_tenants or math.inf)

    def _value(self, made, waiting):
        """At best: as if all waiting lifts began with the last one made, and had only to lift."""
        problem = self.problem
        called = self._windows(made)
        start = made[-1].start if made[len(self.done) :] else 0
        made = made + [
            Made(unit, self.wagon_of[unit], 0, start, start + problem.lift_time_s(unit))
            for unit in (waiting if start else ())
        ]
        late = {}
        for lift in made[len(self.done) :]:
            train = lift.wagon and lift.wagon.train
            for who, due in (
                (lift.unit, lift.unit.due_s),
                (train, lift.wagon and lift.wagon.due_s),
                (train, problem.limits.deadline_s),
            ):
                if due is not None and lift.end > due:
                    late[who] = max(late.get(who, 0), lift.end - due)
        if late and not problem.allow.late:
            return None
        early = sum(
            max(problem.replan.promises.get(key[0], 0) - opens, 0)
            for key, (opens, _) in called.items()
            if key not in self.begun
        )
        windows = self._windows(made, from_ready=problem.windows.from_ == "ready")
        tenant_time = sum(
            problem.priority(key[0]) * (closes - opens) for key, (opens, closes) in windows.items()
        )
        tenant_time += self._turn_times(made)
        makespan = max((lift.end for lift in made), default=0)
        objective = round(self.share * tenant_time + (1 - self.share) * makespan + self.charged, 6)
        return Best(*self.aims, sum(late.values()), early, objective)
