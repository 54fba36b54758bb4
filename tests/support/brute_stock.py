"""The stock's rules, stated apart from the product: a replay of any plan, and brute force."""

import math
import random
from itertools import product

from railcrane import Container, Crane, Move, Problem, Stacks

HANDLING_S = 70
BAY_S = 20


def numbers(text):
    parts = [int(part) for part in text.split(" ")[0].split(".")]
    return tuple(parts + [None] * (3 - len(parts)))


def replay_faults(problem, schedule):
    """Follow each unit through a plan, cell by cell, and list what could not be."""
    yard = _Cells(problem)
    faults = []
    for lift in sorted(schedule, key=lambda lift: lift.start_s):
        unit = lift.container
        if unit.stack and not lift.unload:
            if unit.move in ("load", "collect", "shift"):
                faults += yard.take(unit.name, numbers(lift.stack_name))
            if unit.move in ("unload", "deliver", "shift"):
                is_given = unit.move != "shift" and unit.stack != "any"
                faults += yard.put(unit.name, numbers(unit.to_stack or lift.stack_name), is_given)
    return faults


class _Cells:
    def __init__(self, problem):
        arriving = {u.name for u in problem.containers if u.move in ("unload", "deliver")}
        self.stacks = problem.stacks
        self.units = {u.name: u for u in problem.containers if u.stack}
        self.where = {x: numbers(u.stack) for x, u in self.units.items() if x not in arriving}
        self.taken = {cell for name, at in self.where.items() for cell in self.cells(name, at)}
        self.unlisted = {}

    def cells(self, name, place):
        bay, row, tier = place
        unit = self.units[name]
        feet = unit.size or (40 if unit.stack == "any" else 20)
        is_long = feet > 4.5 * self.stacks.bay_m
        return {(at, row, tier) for at in range(bay, bay + 1 + is_long)} if tier else set()

    def take(self, name, place):
        if self.where.pop(name, None) != place:
            yield f"{name} is not at {place}"
        for bay, row, tier in self.cells(name, place):
            self.taken.discard((bay, row, tier))
            self.unlisted[bay, row] = tier - 1
            if any(at[:2] == (bay, row) and at[2] > tier for at in self.taken):
                yield f"{name} is buried"

    def put(self, name, place, is_given):
        self.where[name] = place
        for bay, row, tier in self.cells(name, place):
            listed = [at[2] for at in self.taken if at[:2] == (bay, row)]
            height = max([*listed, self.unlisted.get((bay, row), 0)])
            is_on_trust = is_given and not listed and (bay, row) not in self.unlisted
            if (tier != height + 1 and not is_on_trust) or tier > self.stacks.tiers:
                yield f"{name} cannot be put at {place}"
            self.taken.add((bay, row, tier))


def tiny_yard(seed):
    """Three piles in a line, one crane, and four trucks. A bay takes 20 s."""
    draw = random.Random(f"tiny yard {seed}")
    heights = dict.fromkeys((1, 2, 3), 0)
    units = []
    for name, move in zip("ABCD", draw.sample(["collect"] * 2 + ["stored"] * 2, 4), strict=True):
        bay = draw.choice([bay for bay, height in heights.items() if height < 3])
        heights[bay] += 1
        units.append((name, move, f"{bay}.1.{heights[bay]}"))
    units += [("E", "deliver", "any"), ("E", "collect", "any")]
    rows = [
        Container(name, Move(move), "P", ready_s=draw.randrange(10, 400, 10), size=20, stack=place)
        for name, move, place in units
    ]
    stacks = Stacks(BAY_S, bays=3, rows=1, tiers=4)
    return Problem((), tuple(rows), crane=Crane(speed_m_min=60), stacks=stacks)


def best_in_tiny_yard(problem, most_shifts=4):
    """The least objective over all orders, all places, and any shifts up to a number."""
    entering = {u.name for u in problem.containers if u.move == "deliver"}
    lying = sorted((numbers(u.stack), u.name) for u in problem.containers if u.name not in entering)
    start = tuple(tuple(name for place, name in lying if place[0] == bay) for bay in (1, 2, 3))
    best = math.inf

    def extend(piles, waiting, at, now_s, turns_s, shifts):
        nonlocal best
        least_s = turns_s + sum(max(now_s - u.ready_s, 0) + HANDLING_S for u in waiting)
        end_s = max([now_s + HANDLING_S * len(waiting), *(u.ready_s + HANDLING_S for u in waiting)])
        if (value := problem.alpha * least_s + (1 - problem.alpha) * end_s) >= best:
            return
        if not waiting:
            best = value
        for unit, bay in product(waiting, range(3)):
            pile = piles[bay]
            is_delivery = unit.move == "deliver"
            if len(pile) < problem.stacks.tiers if is_delivery else pile[-1:] == (unit.name,):
                end_s = max(now_s + way_s(at, bay), unit.ready_s) + HANDLING_S
                after = changed(piles, {bay: (*pile, unit.name) if is_delivery else pile[:-1]})
                extend(after, waiting - {unit}, bay, end_s, turns_s + end_s - unit.ready_s, shifts)
        for bay, other in product(range(3), repeat=2) if shifts and waiting else ():
            if bay != other and piles[bay] and len(piles[other]) < problem.stacks.tiers:
                end_s = now_s + way_s(at, bay) + HANDLING_S + way_s(bay, other)
                moved = {bay: piles[bay][:-1], other: (*piles[other], piles[bay][-1])}
                extend(changed(piles, moved), waiting, other, end_s, turns_s, shifts - 1)

    extend(start, frozenset(problem.to_lift), None, 0, 0, most_shifts)
    return best


def way_s(bay, other):
    return 0 if bay is None else BAY_S * abs(bay - other)


def changed(piles, new):
    return tuple(new.get(bay, pile) for bay, pile in enumerate(piles))
