"""Runs the genetic algorithm's generations."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.schedule.timeline import new_timeline
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.yard import Plan, Yard, blank_plan
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.features import PAPER, Features
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.paper.ga.evolution import LATE, Bench, Population, assess, breed

WORK_PER_GENE = 2e-8
MOST_GENES = 5_000_000


@dataclass(frozen=True)
class Genetic:
    """The defaults are the paper's. It does not say who survives; here the best do."""

    population: int = 500
    generations: int = 4000
    crossover: float = 0.9
    mutation: float = 0.9

    VALID_FOR: ClassVar[Features] = PAPER

    def __post_init__(self) -> None:
        require_range("solver.population", self.population, 2, 100_000)
        require_range("solver.generations", self.generations, 0, 1_000_000_000)
        require_range("solver.crossover", self.crossover, 0, 1)
        require_range("solver.mutation", self.mutation, 0, 1)

    def run(self, search: Search, clock: Clock) -> None:
        """Breed the paper's generations, and offer the best plans."""
        yard = search.yard
        size = self.population
        if size * len(yard.lifts) > MOST_GENES:
            most = MOST_GENES // len(yard.lifts)
            raise InputError(
                phrase("solver.population can be at most {most:,} for this train", most=most)
            )
        population = _random_population(yard, size, search.seed)
        taken = np.zeros(len(yard.lifts) + len(yard.wagons), np.int64)
        bench = Bench(blank_plan(yard), taken, new_timeline(yard), new_random_state(search.seed))
        assess(yard, population, bench, 0, size)
        best_cost = LATE
        for generation in range(self.generations + 1):
            if generation:
                breed(population, bench, float(self.crossover), float(self.mutation))
                assess(yard, population, bench, size, 2 * size)
            best = _survive(population, 2 * size if generation else size)
            if population.costs[best] < best_cost:
                best_cost = population.costs[best]
                search.offer(_decode(yard, population, best), Method.GA)
            clock.spend(size * len(yard.lifts) * WORK_PER_GENE)
            if clock.expired:
                return


def _random_population(yard: Yard, size: int, seed: int) -> Population:
    shuffle = np.random.default_rng(seed).permuted
    takers = np.flatnonzero(yard.allowed[:, yard.loads].any(axis=1))
    orders, wagons = (
        shuffle(np.tile(genes, (2 * size, 1)), axis=1)
        for genes in (np.arange(len(yard.lifts)), takers)
    )
    return Population(orders, wagons, np.zeros(2 * size, np.int64), np.arange(2 * size))


def _survive(population: Population, count: int) -> int:
    """Rank so many chromosomes, and return the best one's row."""
    rows = population.ranking[:count]
    rows[:] = rows[np.argsort(population.costs[rows], kind="stable")]
    return int(rows[0])


def _decode(yard: Yard, population: Population, row: int) -> Plan:
    loads = len(yard.loads)
    plan = blank_plan(yard)
    plan.order[:] = population.orders[row]
    plan.place_of[yard.loads] = population.wagons[row, :loads]
    return plan
