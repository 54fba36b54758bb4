"""Random bays of Caserta and Voß's kind, and the fewest digs that empty one in its order."""

import math
import random
from itertools import count

from railcrane import Container, Crane, Move, Problem, Stacks

Bay = tuple[tuple[int, ...], ...]
"""Its piles, each from the ground up. Units leave in the order of their numbers, from 0."""
SPARE_TIERS = 2


def random_bay(tiers: int, piles: int, seed: int) -> Bay:
    order = random.Random(f"bay {tiers} {piles} {seed}").sample(range(tiers * piles), tiers * piles)
    return tuple(tuple(order[at * tiers : (at + 1) * tiers]) for at in range(piles))


def as_problem(bay: Bay, interval_s: float) -> Problem:
    """Its trucks come at an interval. With none they are all there, and are served in turn."""
    rows = []
    for row, pile in enumerate(bay, 1):
        for tier, unit in enumerate(pile, 1):
            after = (f"U{unit - 1}",) if unit and not interval_s else ()
            facts = {"ready_s": unit * interval_s, "after": after, "stack": f"1.{row}.{tier}"}
            rows.append(Container(f"U{unit}", Move.COLLECT, "P", size=20, **facts))  # type: ignore[arg-type]
    stacks = Stacks(bays=1, rows=len(bay), tiers=len(bay[0]) + SPARE_TIERS)
    return Problem((), tuple(rows), crane=Crane(speed_m_min=100), stacks=stacks)


def fewest_digs(bay: Bay) -> int:
    """Search ever deeper. Only the units on top of the next to leave may be moved."""
    tiers = len(bay[0]) + SPARE_TIERS
    ruled_out: dict[Bay, int] = {}

    def can_be_emptied(piles: Bay, digs: int) -> bool:
        piles = _without_free_units(piles)
        if not any(piles):
            return True
        if ruled_out.get(piles, -1) >= digs or _least_digs(piles) > digs:
            return False
        source = min(range(len(piles)), key=lambda at: min(piles[at], default=math.inf))
        for target, pile in enumerate(piles):
            if target != source and len(pile) < tiers:
                after = list(piles)
                after[source], after[target] = piles[source][:-1], (*pile, piles[source][-1])
                if can_be_emptied(tuple(after), digs - 1):
                    return True
        ruled_out[piles] = digs
        return False

    return next(digs for digs in count() if can_be_emptied(bay, digs))


def _without_free_units(piles: Bay) -> Bay:
    while any(piles):
        first = min(unit for pile in piles for unit in pile)
        if not any(pile[-1:] == (first,) for pile in piles):
            break
        piles = tuple(pile[:-1] if pile[-1:] == (first,) else pile for pile in piles)
    return tuple(sorted(piles))


def _least_digs(piles: Bay) -> int:
    """Each unit on an earlier one is dug, and again if every other pile has an earlier one."""
    left = [list(pile) for pile in piles]
    digs = 0
    while any(left):
        firsts = sorted((min(pile, default=math.inf), at) for at, pile in enumerate(left))
        first, at = firsts[0]
        while (unit := left[at].pop()) != first:
            digs += 1 + (unit > firsts[-1][0])
    return digs
