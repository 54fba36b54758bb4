"""One cooling run, driven from Python in short chunks so that it can be stopped."""

import math
import random

import numpy as np

from railcrane.solvers.anneal.allotment import new_allotment
from railcrane.solvers.anneal.chain import NO_PLAN, Weights, new_chain
from railcrane.solvers.anneal.construction import Construction, anneal_passes
from railcrane.solvers.anneal.first_plans import usual_loading
from railcrane.solvers.anneal.metropolis import chunks
from railcrane.solvers.anneal.near_placement import near_places
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.anneal.precompiling import moves_for
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import UNLIMITED, Ints
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import RandomState
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.search import Scored, Search
from railcrane.solvers.core.tables.yard import Plan, Yard, is_huge, wagons_in
from railcrane.solvers.rules.builder import Builder, Passes, for_allotting, new_builder, one_pass
from railcrane.solvers.rules.dispatch import departure_ranks, dispatch, urgency_ranks

# Work is counted so that a unit takes about a second.
WORK_PER_MOVE = 3e-7
WORK_PER_PREVIEW = 3e-6
WORK_PER_LIFT_SCORED = 2e-8
WORK_PER_LIFT_LISTED = 7e-8
WORK_PER_LIFT_CARRIED = 1.3e-7
WORK_PER_LIFT_BUILT = 2e-7
# Several cranes' lifts are kept sorted, which takes more than linear time.
LIFTS_TO_DOUBLE_WORK = 300
LIFTS_PER_CHUNK = 4_000_000
PREVIEWS_PER_SCORE = 10


class Cooler:
    """Cools plans for one thread. Temperatures are in ticks of crane time."""

    def __init__(self, search: Search, rng: RandomState, work_price: float = 0.0) -> None:
        """Set up the cooling for a search.

        `work_price` is the energy of a tick of crane work, which the objective leaves out.
        """
        self._search = search
        self._yard = yard = search.yard
        self._chain = new_chain(yard, rng)
        self._free_builder = new_builder(search.model)
        self._lift = float(yard.lifts.handling.mean())
        self._length = float(yard.wagons.position.max())
        self._hop = self._length / max(len(np.unique(yard.wagons.position)) - 1, 1) or self._lift
        self._tenant_weight, self._crane_weight = _soft_weights(yard)
        self._lesser_weight = min(self._crane_weight, 1 - self._crane_weight)
        self._work_price = work_price
        self._queueing_price = 0.0
        self._work_per_move = WORK_PER_MOVE
        if self._chain.is_previewed:
            turn_price = self._tenant_weight * _usual_priority(yard)
            self._work_price = TUNING.work_price * turn_price
            self._queueing_price = 0.0 if yard.from_ready else TUNING.queueing_price * turn_price
            self._work_per_move = WORK_PER_PREVIEW
        self._work_per_lift = WORK_PER_LIFT_SCORED if yard.timing is None else WORK_PER_LIFT_LISTED
        if yard.carrying is not None:
            self._work_per_lift = WORK_PER_LIFT_CARRIED
        elif yard.crane_count > 1:
            self._work_per_lift *= 1 + len(yard.lifts) / LIFTS_TO_DOUBLE_WORK

    def construct(self, effort: float, clock: Clock, allots: bool = False) -> Plan:
        """A first plan: the best arrangement of tenants into passes that a short search finds.

        With `allots`, the loads get their places beforehand; see `allotment`.
        """
        yard = self._yard
        chain = self._chain
        builder = self._builder(allots)
        passes = one_pass(yard, builder)
        trial = Passes(passes.joins.copy(), passes.leftward.copy())
        moves = TUNING.construction_moves * effort * passes.joins.size**2
        weights = self._weights(1, 1, TUNING.construction_fault, 1)
        allotment = new_allotment(yard, passes)
        state = Construction(yard, chain, weights, builder, passes, trial, allotment, allots)
        hot = (self._length + self._lift) / yard.crane_count
        hot *= TUNING.allotting_heat if allots else 1
        largest_chunk = 1 if is_huge(yard) else LIFTS_PER_CHUNK // 80 // len(yard.lifts)
        for progress, chunk in chunks(moves, largest_chunk, clock):
            anneal_passes(state, hot * TUNING.construction_cooling**progress, chunk)
            clock.spend(chunk * len(yard.lifts) * WORK_PER_LIFT_BUILT)
        anneal_passes(state, 0.0, 1)  # a first move only builds the plan as it is
        return chain.trial.copy()

    def dispatch(self, effort: float, draw: random.Random, clock: Clock) -> Plan:
        """A first plan for lifts with two ends: near places, and the nearest urgent lift next."""
        yard = self._yard
        place_of = usual_loading(self._search)
        if not self._search.is_loading_near or draw.random() < 0.5:
            place_of = near_places(yard, place_of, effort, self._chain.rng, clock)
        if self._chain.is_previewed:
            return dispatch(yard, place_of, departure_ranks(yard, place_of), thrift=1)
        step = int(draw.choice(TUNING.dispatch_steps) * self._lift)
        ranks = urgency_ranks(yard, place_of, step)
        if len(yard.lifts) <= TUNING.large_lifts:
            tilt = draw.choice((1, -1)) * TUNING.dispatch_tilt
            ranks += (tilt * _pickups_along(yard, place_of)).astype(np.int64)
        return dispatch(yard, place_of, ranks, thrift=1)

    def cool(self, start: Plan, heat: float, effort: float, clock: Clock) -> Scored | None:
        """Anneal a plan. Returns the best valid plan that the run met."""
        chain = self._chain
        state = self._chain.state[0]
        for part, values in zip(chain.trial, start, strict=True):
            part[:] = values
        chain.best_rank[:] = NO_PLAN
        lifts = len(self._yard.lifts)
        rate = self._mean_rate()
        cold = self._coldest()
        hot = max(heat * (self._hop + self._lift) / 2 * self._crane_heat(), cold)
        if chain.is_previewed:
            first, cold = (share * self._lift for share in TUNING.turn_temperatures)
            hot = max(heat * first, cold)
        best = None
        offered = chain.best_rank.tolist()
        lateness = fault = early = 1.0
        before = 0.0
        largest_chunk = int(LIFTS_PER_CHUNK * WORK_PER_LIFT_SCORED / self._work_per_lift) // lifts
        moves = TUNING.moves * effort * (lifts + 5) ** 2
        if chain.is_previewed:
            largest_chunk *= PREVIEWS_PER_SCORE
        for progress, chunk in chunks(moves, largest_chunk, clock):
            weights = self._weights(rate, lateness, fault, early)
            self._make_moves(weights, rate * hot * (cold / hot) ** progress, chunk)
            clock.spend(chunk * self._work_per_move + state.scored * lifts * self._work_per_lift)
            if chain.best_rank.tolist() < offered:
                offered = chain.best_rank.tolist()
                best = self._search.offer(chain.best, Method.ANNEALING)
            lateness = _adapted(lateness, state.lateness, progress - before)
            fault = _adapted(fault, state.faults, progress - before)
            early = _adapted(early, state.early, progress - before)
            before = progress
        return best

    def _make_moves(self, weights: Weights, temperature: float, moves: int) -> None:
        self._chain.state[0].scored = 0
        make_moves = moves_for(self._yard)
        make_moves(self._yard, self._chain, weights, temperature, moves)

    def _builder(self, allots: bool) -> Builder:
        if allots:  # a load then has no other place, so it is made even if it is late
            builder = for_allotting(self._search.model)
            return builder._replace(closes=np.full_like(builder.closes, UNLIMITED))
        # On a nearly full train, taking the first place that fits leaves loads over.
        loading = self._search.loading
        return self._free_builder if loading is None else new_builder(self._search.model, loading)

    def _weights(self, rate: float, lateness: float, fault: float, early: float) -> Weights:
        """Prices that keep the order of the aims: loads, lateness, promises, then the cost."""
        yard = self._yard
        foot = TUNING.foot_price * self._lift
        may_leave = bool(yard.lifts.optional.any())
        if may_leave and yard.allow_late:
            foot *= 10 * lateness
        elif may_leave:
            lateness *= TUNING.aim_strictness
            fault *= TUNING.aim_strictness**2
        if yard.allow_late:
            fault *= lateness * (foot if may_leave else 1)
        if yard.timing is not None and yard.timing.day.promised.any():
            lateness = max(lateness, early / TUNING.early_share)
        return Weights(
            tenant=self._tenant_weight,
            crane=self._crane_weight,
            lateness=float(rate * lateness),
            fault=float(rate * fault * self._lift),
            foot=float(rate * foot),
            early=float(rate * early),
            change=TUNING.change_price * self._lift * self._lesser_weight,
            moved=_price_of_a_move(yard),
            work=self._work_price,
            queueing=self._queueing_price,
        )

    def _mean_rate(self) -> float:
        """The energy of a tick in the trial plan: the more tenants wait, the higher it is."""
        score = score_plan(self._yard, self._chain.trial, self._chain.timeline)
        present = max(score.tenant_time, 0) / score.makespan if score.makespan else 1
        return self._crane_weight + self._tenant_weight * present

    def _crane_heat(self) -> float:
        if self._search.model.problem.layout.has_stacks:
            return TUNING.carrying_heat
        return TUNING.crane_heat if self._yard.crane_count > 1 else 1.0

    def _coldest(self) -> float:
        """Cold enough that the lesser of the two measures still counts."""
        if self._search.model.problem.layout.has_stacks:
            return self._lift * TUNING.carrying_coldest
        if self._yard.crane_count > 1:
            return min(self._hop, self._lift) * TUNING.coldest
        return min(self._hop, self._lift) * min(TUNING.coldest, 0.5 * self._lesser_weight)


def _adapted(strictness: float, broken: int, progress: float) -> float:
    """A broken rule costs more the longer it lasts, and less again once it is mended."""
    growth = TUNING.tightening if broken else -TUNING.easing
    return max(strictness * math.exp(growth * progress), TUNING.least_strictness)


def _soft_weights(yard: Yard) -> tuple[float, float]:
    """Weights that sum to 1 for a typical tenant. A tie-break gets enough to be felt."""
    priority = _usual_priority(yard)
    tenants = yard.tenant_weight * priority
    least = min(0.2 / len(yard.lifts), 0.01)
    tenant_share = min(max(tenants / (tenants + yard.crane_weight), least), 1 - least)
    return tenant_share / priority, 1 - tenant_share


def _price_of_a_move(yard: Yard) -> float:
    """Price a load's change of place, on the scale of the soft weights."""
    return yard.change_weight / (yard.tenant_weight * _usual_priority(yard) + yard.crane_weight)


def _usual_priority(yard: Yard) -> float:
    return max(float(yard.tenants.priority.mean()), 1.0)


def _pickups_along(yard: Yard, place_of: Ints) -> Ints:
    """By lift: the ticks from the head of the rail to its pick-up."""
    assert yard.carrying is not None
    pickups = yard.carrying.routes.pickup[np.arange(len(place_of)), wagons_in(yard, place_of)]
    return yard.carrying.points.along[pickups]
