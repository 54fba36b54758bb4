"""One cooling run, driven from Python in short chunks so that it can be stopped."""

import os
from collections.abc import Iterator

import numpy as np

from solvers.anneal.chain import NO_PLAN, Weights, new_chain
from solvers.anneal.metropolis import wander
from solvers.anneal.outline import wander_passes
from solvers.core.clock import Clock
from solvers.core.dice import Dice
from solvers.core.search import Scored, Search
from solvers.core.yard import Plan, Yard
from solvers.passes import Passes, build, new_builder, one_pass

P = lambda k, d: float(os.environ.get(k, d))
# Work is counted so that a unit takes about a second.
WORK_PER_MOVE = 5e-8
WORK_PER_LIFT_SCORED = 8e-9
WORK_PER_LIFT_BUILT = 5e-8
LEAST_STAGES = 40
LIFTS_PER_CHUNK = 4_000_000


class Cooler:
    """Cools plans for one thread. Temperatures are in ticks of crane time."""

    def __init__(self, search: Search, dice: Dice) -> None:
        self._search = search
        self._yard = yard = search.yard
        self._chain = new_chain(yard, dice)
        self._builder = new_builder(yard)
        self._lift = float(yard.lifts.handling.mean())
        self._length = float(yard.wagons.position.max())
        self._hop = self._length / max(len(np.unique(yard.wagons.position)) - 1, 1) or self._lift
        self._tenant_weight, self._crane_weight = _soft_weights(yard)

    def outline(self, moves: int, clock: Clock) -> Plan:
        """A first plan: the best arrangement of tenants into passes that a short search finds."""
        yard, chain, builder = self._yard, self._chain, self._builder
        passes = one_pass(yard, builder)
        trial = Passes(passes.joins.copy(), passes.leftward.copy())
        hot = P("OH", 0.3) * (self._length + self._lift)
        for progress, chunk in _stages(moves, LIFTS_PER_CHUNK // 20 // len(yard.lifts), clock):
            temperature = hot * P("OC", 0.05) ** progress
            weights = self._weights(1.0)
            wander_passes(yard, chain, builder, passes, trial, weights, temperature, chunk)
            clock.spend(chunk * len(yard.lifts) * WORK_PER_LIFT_BUILT)
        build(yard, builder, passes, chain.trial)
        return chain.trial.copy()

    def cool(
        self, start: Plan, heat: float, moves: int, clock: Clock
    ) -> tuple[Plan, Scored | None]:
        """Anneal a plan. Returns where the run ended, and the best valid plan that it met."""
        yard, chain, state = self._yard, self._chain, self._chain.state[0]
        chain.trial.order[:], chain.trial.wagon_of[:] = start
        state.best_cost = NO_PLAN
        hot = heat * (self._hop + self._lift) / 2
        cold = min(self._hop, self._lift) * self._coldest()
        best, strictness = None, 1.0
        for progress, chunk in _stages(moves, LIFTS_PER_CHUNK // len(yard.lifts), clock):
            state.scored = 0
            wander(yard, chain, self._weights(strictness), hot * (cold / hot) ** progress, chunk)
            clock.spend(
                chunk * WORK_PER_MOVE + state.scored * len(yard.lifts) * WORK_PER_LIFT_SCORED
            )
            if state.best_cost < (best.cost if best else NO_PLAN):
                best = self._search.offer(chain.best)
            # Broken rules cost more the longer they last, and less again once they are mended.
            strictness = max(strictness / 1.2, 0.3) if state.valid else min(strictness * 1.3, 1e3)
        return chain.trial.copy(), best

    def _weights(self, strictness: float) -> Weights:
        return Weights(self._tenant_weight, self._crane_weight, strictness, strictness * self._lift)

    def _coldest(self) -> float:
        """Cold enough, in hops or lifts, that the lesser of the two measures still counts."""
        share = min(self._crane_weight, 1 - self._crane_weight)
        return min(P("COLD", 0.08), 0.5 * share)


def _soft_weights(yard: Yard) -> tuple[float, float]:
    """Weights that sum to 1 for a typical tenant. A tie-break gets enough to be felt."""
    priority = max(float(yard.tenants.priority.mean()), 1.0)
    tenant_share = (
        yard.tenant_weight * priority / (yard.tenant_weight * priority + yard.crane_weight)
    )
    least = min(0.2 / len(yard.lifts), 0.01)
    tenant_share = min(max(tenant_share, least), 1 - least)
    return tenant_share / priority, 1 - tenant_share


def _stages(moves: int, largest_chunk: int, clock: Clock) -> Iterator[tuple[float, int]]:
    """Progress from 0 to 1, by moves or by the clock if that is faster, and the next chunk."""
    chunk = max(min(moves // LEAST_STAGES, largest_chunk), 2)
    for made in range(0, moves, chunk):
        if clock.expired:
            return
        yield min(max(made / moves, clock.used / clock.limit), 1.0), chunk
