"""Plans in which all cranes move the same way, for yards where only the makespan counts.

Such a unidirectional schedule follows from each lift's crane (Bierwirth and Meisel 2009), so only
the cranes are annealed. On the shifted rail of `travel`, a lift waits for the lifts
behind it of its own crane and of the cranes ahead:

    start(i) = max over those j of  end(j) + travel from j to i.

That takes one pass with no look back, and is the scheduler's fast path for such plans.
"""

import math
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from railcrane.solvers.anneal.metropolis import chunks, metropolis
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import (
    NONE,
    UNLIMITED,
    Ints,
    Records,
    copy_into,
    fill,
    record_type,
    records_from,
    row_of,
    unsigned,
)
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, chance, randint
from railcrane.solvers.core.tables.yard import Plan, Yard, blank_plan

WORK_PER_CHOICE = 3e-9
CHOICES_PER_CHUNK = 20_000_000

# A lift by one crane. `travel` is the time to it along the shifted rail.
CHOICE = record_type("lift crane travel handling earliest")


class OneWay(NamedTuple):
    """Cranes are numbered from the rear, and lifts are listed along the direction of travel."""

    choices: Records
    """In the order of the shifted rail."""
    along: Ints
    predecessors: Ints
    fault: int
    """In ticks, for a lift that is out of reach or ahead of one that it comes after."""
    crane_of: Ints
    trial: Ints
    best: Ints
    cleared: Ints
    """By crane: the latest end, less its travel, among the lifts that it has to wait for."""
    crane_end: Ints
    lift_end: Ints
    least: Ints
    """One number: the makespan of `best`."""
    rng: RandomState


def suits_one_way(yard: Yard) -> bool:
    """Whether only the makespan counts, and nothing is left to choose but cranes and order."""
    one_window = len(yard.tenants) == 1 or yard.crane_weight > 100 * yard.tenant_weight
    fixed = bool((yard.lifts.option_count == 1).all()) and not yard.lifts.optional.any()
    plain = yard.carrying is None and not yard.has_times and bool((yard.lifts.crane == NONE).all())
    return yard.crane_count > 1 and one_window and fixed and plain


def one_way_plan(yard: Yard, direction: int, effort: float, rng: RandomState, clock: Clock) -> Plan:
    """Anneal from zones of equal work. The `direction` is 1 or −1."""
    plan = blank_plan(yard)
    way = set_out(yard, plan, direction, rng)
    hot, cold = (heat * float(yard.lifts.handling.mean()) for heat in TUNING.one_way_temperatures)
    moves = TUNING.one_way_moves * effort * len(way.along) ** 2
    for progress, chunk in chunks(moves, CHOICES_PER_CHUNK // len(way.choices), clock):
        _anneal(way, hot * (cold / hot) ** progress, chunk)
        clock.spend(chunk * len(way.choices) * WORK_PER_CHOICE)
    return follow(way, direction, plan)


def follow(way: OneWay, direction: int, plan: Plan) -> Plan:
    """Give a plan the best cranes found, and the order that follows from them."""
    plan.order[:] = way.choices.lift[way.best[way.choices.lift] == way.choices.crane]
    plan.crane_of[:] = way.best if direction > 0 else len(way.cleared) - 1 - way.best
    return plan


def set_out(yard: Yard, plan: Plan, direction: int, rng: RandomState) -> OneWay:
    """Set out every lift by every crane, with the cranes in zones of equal work."""
    timing = yard.timing
    cranes = yard.crane_count
    assert timing is not None
    wagons = yard.places.wagon[plan.place_of]
    shifted = direction * timing.rail.shifted[::direction, wagons]
    rail = shifted[0]
    handling = yard.lifts.handling
    links = timing.links.predecessors
    earlier = {lift: links[links[lift] : links[lift + 1]].tolist() for lift in range(len(rail))}
    along = np.array(sorted(TopologicalSorter(earlier).static_order(), key=rail.__getitem__))
    earliest = timing.rail.earliest[::direction, wagons]
    rows = [
        (
            lift,
            crane,
            shifted[crane, lift],
            handling[lift],
            earliest[crane, lift],
        )
        for crane in range(cranes)
        for lift in along
    ]
    choices = records_from(sorted(rows, key=lambda row: row[2]), CHOICE)
    choices.travel *= timing.rail.pace
    zones = np.empty_like(along)
    zones[along] = (np.cumsum(handling[along]) - 1) * cranes // handling.sum()
    return OneWay(
        choices=choices,
        along=along,
        predecessors=links,
        fault=int(handling.max()),
        crane_of=zones,
        trial=zones.copy(),
        best=zones.copy(),
        cleared=np.zeros(cranes, np.int64),
        crane_end=np.zeros(cranes, np.int64),
        lift_end=np.zeros_like(along),
        least=np.zeros(1, np.int64),
        rng=rng,
    )


@kernel
def makespan_of(way: OneWay, crane_of: Ints) -> int:
    """Work out the makespan of an assignment of cranes.

    With the price of any faults. Leaves each crane's end in `crane_end`.
    """
    links = way.predecessors
    fill(way.cleared, -UNLIMITED)
    fill(way.crane_end, 0)
    fill(way.lift_end, UNLIMITED)
    faults = makespan = 0
    for choice in way.choices:
        lift = unsigned(choice.lift)
        crane = unsigned(choice.crane)
        if crane_of[lift] != choice.crane:
            continue
        start = max(way.cleared[crane] + choice.travel, choice.earliest % UNLIMITED)
        faults += choice.earliest == UNLIMITED
        for link in row_of(links, choice.lift):
            ended = way.lift_end[unsigned(links[unsigned(link)])]
            faults += ended == UNLIMITED
            start = max(start, ended % UNLIMITED)
        end = way.lift_end[lift] = way.crane_end[crane] = start + choice.handling
        makespan = max(makespan, end)
        for behind in range(choice.crane + 1):
            way.cleared[behind] = max(way.cleared[behind], end - choice.travel)
    return makespan + faults * way.fault


@inline
def _hand_over(way: OneWay, rng: RandomState) -> None:
    """Give a lift to a neighbouring crane, mostly one that works nearby and may give one back."""
    count = len(way.along)
    cranes = len(way.cleared)
    for _ in range(TUNING.one_way_draws):
        index = randint(rng, count)
        reach = 2 << randint(rng, 4)
        lift = way.along[index]
        other = way.along[min(max(index + randint(rng, 2 * reach + 1) - reach, 0), count - 1)]
        giver = way.trial[lift]
        taker = way.trial[other]
        if abs(giver - taker) == 1:
            way.trial[lift] = taker
            way.trial[other] = giver if chance(rng, 0.5) else taker
            return
    lift = randint(rng, count)
    way.trial[lift] = min(max(way.trial[lift] + 2 * randint(rng, 2) - 1, 0), cranes - 1)


@inline
def _try_move(way: OneWay, energy: float) -> float:
    """Try one move, and return the energy after it.

    Only the last crane sets the makespan, so the others are rewarded for ending sooner.
    """
    copy_into(way.trial, way.crane_of)
    changing = energy < math.inf
    while changing:
        _hand_over(way, way.rng)
        changing = chance(way.rng, TUNING.one_way_chaining)
    makespan = makespan_of(way, way.trial)
    if makespan < way.least[0]:
        way.least[0] = makespan
        copy_into(way.best, way.trial)
    return makespan + TUNING.one_way_balance * sum(way.crane_end) / len(way.crane_end)


@inline
def _keep(way: OneWay) -> bool:
    copy_into(way.crane_of, way.trial)
    return True


@kernel
def _anneal(way: OneWay, temperature: float, moves: int) -> None:
    way.least[0] = makespan_of(way, way.best)
    metropolis(way, _try_move, _keep, math.inf, way.rng, temperature, moves)
