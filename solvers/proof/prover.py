"""Branch and bound over the relaxation, until the bound meets the best plan.

A large relaxation is first priced on its stages with few open windows, for plans and multipliers.
The whole then gets a few rounds of pricing, pruning, searching and promoting, which settle most
trains. What is left is split, and the part with the lowest bound is worked on next.
"""

import heapq
import math
import weakref
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, islice

import numpy as np

from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import UNLIMITED, Ints
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.search import Scored, Search
from railcrane.solvers.proof.beam.search import Beam, bytes_per_width
from railcrane.solvers.proof.bundle import Bundle, Cut
from railcrane.solvers.proof.duals import Duals, Floats
from railcrane.solvers.proof.graph import Stages
from railcrane.solvers.proof.instance import is_exact, relax
from railcrane.solvers.proof.parameters import TUNING
from railcrane.solvers.proof.recurrence import INFINITE
from railcrane.solvers.proof.rounding import plan_along
from railcrane.solvers.proof.splitting import Split, choose_split, halves
from railcrane.solvers.proof.tables import (
    OutOfTimeError,
    Tables,
    bytes_per_stage,
    forced_visit_bytes_per_stage,
)

PlanFor = Callable[[float], Scored | None]
"""Gives a plan from elsewhere, for the work that the proof has done so far."""


@dataclass(order=True)
class _Part:
    """Some of the plans, and all that is known about them."""

    bound: int
    stages: Stages = field(compare=False)
    multipliers: Floats = field(compare=False)
    width: int = field(compare=False)
    """Of its next search."""
    cuts: list[Cut] = field(compare=False, default_factory=list)
    is_trial: bool = field(compare=False, default=False)
    """Whether no other part has the plans that it leaves out, so that its bound says nothing."""


class Proof:
    """Raises the bound of a search that already has a plan, and improves the plan on the way."""

    def __init__(
        self,
        search: Search,
        kept: list[int],
        memory: int,
        clock: Clock,
        plan_for: PlanFor = lambda _: None,
    ) -> None:
        yard = search.yard
        self._search = search
        self._memory = memory
        self._plan_for = plan_for
        proof = weakref.proxy(self)  # a cycle would keep the tables in memory after the solve
        self._clock = Clock(math.inf, True, lambda: proof._is_needless() or clock.expired, clock)
        self._instance = relax(yard, kept)
        dropped = set(range(len(yard.tenants))) - set(kept)
        self._drops_tenants = bool(dropped)
        self._dropped_cost = Workload(yard, left=0).cost_of_dropped(dropped)
        self._least_cost = UNLIMITED << 10
        self._tables = Tables(self._instance, yard.max_tenants, self._clock)
        self._duals = Duals(yard, self._instance)
        self._waiting: list[_Part] = []
        self._parts_worked = 0
        self._next_rounding = 0.0
        self._least_closed = INFINITE
        """The least bound of the parts that can be taken no further."""

    def run(self) -> None:
        """Stop at a proof, at the instance's own optimum, or when time or memory runs out."""
        whole = _Part(-INFINITE, self._tables.stages, self._duals.values, TUNING.first_width)
        with suppress(OutOfTimeError, MemoryError):
            self._warm_up(whole)
            self._work_on_whole(whole)
            while self._waiting and not self._search.settled:
                part = heapq.heappop(self._waiting)
                if part.bound >= self._least_closed:
                    return
                self._work_on_part(part)

    @cached_property
    def _cooler(self) -> Cooler:
        return Cooler(self._search, new_random_state(self._search.seed))

    @property
    def _cutoff(self) -> int:
        """The most that a better plan can cost on this instance."""
        assert self._search.best is not None
        # A plan with better aims can cost more, but what has been pruned stays pruned.
        self._least_cost = min(self._least_cost, self._search.best.cost)
        return (self._least_cost - self._dropped_cost - 1) * self._duals.scale

    def _warm_up(self, whole: _Part) -> None:
        """Good plans have few windows open at once, and most stages have many."""
        if self._tables.pass_work <= TUNING.warm_up_pass_work:
            return
        tenants = self._instance.tenants
        caps = range(tenants.started.sum(), min(len(tenants), self._search.yard.max_tenants))
        for cap in (cap for cap in TUNING.warm_up_caps if cap in caps):
            trial = replace(whole, stages=whole.stages.with_at_most(cap), is_trial=True)
            self._tables.stages = trial.stages
            weights = self._price(trial, TUNING.first_step_size, TUNING.whole_precision)
            for heavy in np.argsort(-weights, kind="stable")[: TUNING.warm_up_roundings]:
                self._offer(trial.cuts[heavy].walk["assignment"], is_plan=False)
            whole.multipliers = trial.multipliers
            whole.cuts = trial.cuts
        self._tables.stages = whole.stages

    def _work_on_whole(self, whole: _Part) -> None:
        for _ in range(TUNING.whole_rounds):
            self._price(whole, TUNING.first_step_size, TUNING.whole_precision)
            reached = self._dropped_cost + whole.bound // self._duals.scale
            if self._drops_tenants and reached < TUNING.hopeless_share * (self._search.bound or 0):
                return
            if whole.bound > self._cutoff or not self._look_for_plans(whole):
                return
            self._promote(whole)
        whole.width = TUNING.first_width
        self._waiting.append(whole)

    def _is_needless(self) -> bool:
        """Say whether the proof can stop.

        Takes the helper chain's plan, which may meet the bound. Asked at fixed points.
        """
        plan = self._plan_for(self._clock.used)
        best = self._search.best
        if plan and best and plan.value < best.value:
            self._search.keep(plan)
        return self._search.settled

    def _work_on_part(self, part: _Part) -> None:
        self._tables.stages = part.stages
        self._parts_worked += 1
        split = self._price_and_split(part, TUNING.part_step_size, TUNING.part_precision)
        if part.bound <= self._cutoff and _is_poor(split):
            split = self._price_and_split(part, TUNING.long_step_size, TUNING.long_precision)
        if part.bound > self._cutoff:
            return
        is_stuck = _is_poor(split)
        if is_stuck and self._promote(part):
            heapq.heappush(self._waiting, part)
            return
        count = self._parts_worked
        if is_stuck or count.bit_count() == 1 or count % TUNING.parts_per_search == 0:
            if not self._look_for_plans(part):
                return
            part.width //= 1 if is_stuck else TUNING.width_growth
        graph = part.stages.graph
        for live in halves(self._instance, graph, split) if split else [graph.live]:
            heapq.heappush(self._waiting, replace(part, stages=part.stages.with_live(live)))

    def _price_and_split(self, part: _Part, step_size: float, precision: float) -> Split | None:
        weights = self._price(part, step_size, precision)
        held = sum(other.stages.nbytes for other in self._waiting)
        if part.bound > self._cutoff or held + 2 * part.stages.nbytes > self._memory / 4:
            return None
        return choose_split(self._instance, [cut.walk for cut in part.cuts], weights)

    def _raise(self, part: _Part, bound: int, cutoff: int) -> None:
        """Plans above the cutoff have been pruned, so no bound may claim more than that."""
        if part.is_trial:
            return
        part.bound = max(part.bound, min(bound, cutoff + 1))
        least = min(part.bound, self._least_closed, *(other.bound for other in self._waiting[:1]))
        cost = self._dropped_cost - (-least // self._duals.scale)
        self._search.raise_bound(cost, Method.RELAXATION)

    def _price(self, part: _Part, step_size: float, precision: float) -> Floats:
        """Improve the multipliers, and prune by them. Returns the weights of the part's cuts."""
        duals = self._duals
        tables = self._tables
        duals.values = part.multipliers
        known = (cut for cut in part.cuts if part.stages.allows(cut.walk))
        bundle = Bundle(duals, step_size, known)
        best = -INFINITE
        gap_when_pruned = math.inf
        for step in range(TUNING.most_steps):
            multipliers = duals.multipliers()
            cutoff = self._cutoff
            cost, walk = tables.solve(multipliers)
            bound = cost + duals.constant(multipliers)
            if bound > best:
                best = bound
                part.multipliers = duals.values
                self._raise(part, bound, cutoff)
            if bound > cutoff:
                break
            bundle.step(walk, bound)
            is_over = step >= TUNING.fewest_steps and bundle.predicted < precision * (cutoff - best)
            if is_over or cutoff - bound < TUNING.pruning_gap_share * gap_when_pruned:
                gap_when_pruned = cutoff - bound
                tables.prune(multipliers, cutoff - duals.constant(multipliers))
            if is_over:
                break
        duals.values = part.multipliers
        part.cuts, weights = bundle.mixture()
        return weights

    def _look_for_plans(self, part: _Part) -> bool:
        """Search as widely as memory allows. Returns whether the part needs more work."""
        instance = self._instance
        stages = len(part.stages)
        held = sum(other.stages.nbytes for other in self._waiting)
        spare = self._memory - held - stages * bytes_per_stage(instance)
        visit_bytes = stages * forced_visit_bytes_per_stage(instance)
        with_visits = stages * TUNING.width_per_visit_stage < part.width and visit_bytes < spare / 2
        widest = max((spare - with_visits * visit_bytes) // bytes_per_width(instance), 1)
        cutoff = self._cutoff
        beam = Beam(self._tables, self._duals, min(part.width, widest), with_visits, self._clock)
        outcome = beam.search(cutoff)
        self._raise(part, outcome.bound, cutoff)
        if outcome.assignments:
            self._offer(np.array(outcome.assignments), is_plan=True)
        elif not outcome.complete:
            self._round_walks(part)
        part.width *= TUNING.width_growth
        if outcome.complete or part.width > widest * TUNING.width_growth**3:
            self._least_closed = min(self._least_closed, part.bound)
            return False
        return not self._search.settled

    def _round_walks(self, part: _Part) -> None:
        """Less and less often while it gains nothing. A wide search that failed earns more."""
        if self._parts_worked < self._next_rounding and part.width == TUNING.first_width:
            return
        before = self._search.best
        for cut in islice(cycle(part.cuts), math.isqrt(part.width // TUNING.first_width)):
            self._offer(cut.walk["assignment"], is_plan=False)
        if self._search.best is before:
            self._next_rounding = TUNING.rounding_growth * self._parts_worked

    def _offer(self, walk: Ints, is_plan: bool) -> None:
        """Annealing mends a relaxed walk, or what the instance leaves out of the yard."""
        search = self._search
        if search.settled or self._drops_tenants:
            return
        plan = plan_along(search.yard, self._instance, walk)
        search.offer(plan, Method.RELAXATION)
        if not (is_plan and is_exact(search.yard)):
            work = TUNING.mending_work * (len(plan.order) / 100) ** 2
            self._cooler.cool(plan, TUNING.mending_heat, 1, self._clock.portion(work))

    def _promote(self, part: _Part) -> bool:
        """Remember the lifts that walks repeat or skip most, while the graph stays small."""
        fitting = self._memory // (4 * bytes_per_stage(self._instance))
        most = min(part.width * TUNING.stages_per_width, fitting)
        violation = self._duals.violation
        before = len(part.stages)
        ranked = sorted(part.stages.promotable(), key=lambda batch: -violation[batch])
        for batch in ranked[: TUNING.promotions_per_round]:
            if len(part.stages) <= most and violation[batch] > TUNING.least_violation:
                part.stages.promote(batch)
                part.cuts = []
        return len(part.stages) != before


def _is_poor(split: Split | None) -> bool:
    return split is None or split.score < TUNING.least_score
