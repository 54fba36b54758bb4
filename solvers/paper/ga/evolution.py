"""One generation: crossover, mutation, the two repairs, and survival.

A chromosome has two permutations. The first is the order of the lifts. The second is of the
wagons that take loads: load i goes on its i-th wagon, and the wagons beyond those stay empty.
In the paper's problem a wagon is one place, so the genes are rows of the table of places.
"""

from typing import NamedTuple

from railcrane.solvers.core.arrays import Ints, copy_into, unsigned
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, chance, randint
from railcrane.solvers.core.schedule.scoring import cost_of, measure
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.yard import Plan, Yard

# Any plan that misses the deadline ranks below every plan that meets it.
LATE = 1 << 60


class Population(NamedTuple):
    orders: Ints
    wagons: Ints
    costs: Ints
    ranking: Ints
    """Rows of the living, best first, then rows for their children."""


class Bench(NamedTuple):
    """Room to work on one chromosome."""

    plan: Plan
    taken: Ints
    timeline: Timeline
    rng: RandomState


@inline
def _cross(child: Ints, mother: Ints, father: Ints, bench: Bench) -> None:
    """The mother's genes up to one point, then the others in the father's order."""
    cut = randint(bench.rng, len(child) + 1)
    for index in range(len(child)):
        bench.taken[unsigned(mother[index])] = index < cut
        child[index] = mother[index]
    for gene in father:
        if cut < len(child):
            child[unsigned(cut)] = gene
            cut += 1 - bench.taken[unsigned(gene)]


@inline
def _mutate(genes: Ints, rng: RandomState) -> None:
    if len(genes):
        one = randint(rng, len(genes))
        other = randint(rng, len(genes))
        genes[one], genes[other] = genes[other], genes[one]


@inline
def _repair_wagons(yard: Yard, wagons: Ints, place_of: Ints) -> None:
    """Forward modification: a load on a wrong wagon takes the next right one further on."""
    for gene in range(len(yard.loads)):
        load = yard.loads[gene]
        later = gene
        while not yard.allowed[unsigned(wagons[unsigned(later)]), unsigned(load)]:
            later += 1
        wagons[gene], wagons[later] = wagons[later], wagons[gene]
        place_of[load] = wagons[gene]


@kernel
def assess(
    yard: Yard, population: Population, bench: Bench, first_rank: int, last_rank: int
) -> None:
    """Repair and score a range of chromosomes. `measure` puts unloads before their loads."""
    for rank in range(first_rank, last_rank):
        row = population.ranking[rank]
        _repair_wagons(yard, population.wagons[row], bench.plan.place_of)
        plan = Plan(
            population.orders[row], bench.plan.place_of, bench.plan.crane_of, bench.plan.alone
        )
        score = measure(yard, plan, bench.timeline)
        population.costs[row] = LATE + score.lateness if score.lateness else cost_of(yard, score)


@kernel
def breed(population: Population, bench: Bench, crossover: float, mutation: float) -> None:
    """Give the living as many children, each of two random parents."""
    size = len(population.ranking) // 2
    rng = bench.rng
    orders = population.orders
    wagons = population.wagons
    for rank in range(size, 2 * size):
        child = population.ranking[rank]
        mother = population.ranking[randint(rng, size)]
        father = population.ranking[randint(rng, size)]
        if chance(rng, crossover):
            _cross(orders[child], orders[mother], orders[father], bench)
            _cross(wagons[child], wagons[mother], wagons[father], bench)
        else:
            copy_into(orders[child], orders[mother])
            copy_into(wagons[child], wagons[mother])
        if chance(rng, mutation):
            _mutate(orders[child], rng)
            _mutate(wagons[child], rng)
