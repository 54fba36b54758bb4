"""Restarts of the annealer on every core, and reheats of the best plans that they reach."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count
from statistics import fmean
from typing import ClassVar

from railcrane.solvers.anneal.chain import is_day_of_turns
from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.anneal.first_plans import offer_first_plans
from railcrane.solvers.anneal.moves.kicks import squeeze_window
from railcrane.solvers.anneal.one_way import one_way_plan, suits_one_way
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.anneal.precompiling import compile_moves_aside
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.retiming import retime
from railcrane.solvers.core.search import Aims, Scored, Search
from railcrane.solvers.core.signals import as_they_end
from railcrane.solvers.core.tables.yard import Yard, is_huge
from railcrane.solvers.model.errors import require_range
from railcrane.solvers.model.features import FULL_YARD, Features

POLISHING_WORK = 0.15
POLISHING_HEATS = (0.0, 0.1, 0.0)
POLISHING_WORK_PRICE = 0.2


@dataclass
class ElitePool:
    """What the restarts have found. A plan that starts behind may still improve the most."""

    clock: Clock
    """Paces all its chains, so that one which begins late makes runs as long as the others'."""
    reached: list[tuple[Aims, int]] = field(default_factory=list)
    elite: list[Scored] = field(default_factory=list)

    def enter(self, plan: Scored | None, parent: Scored | None = None) -> None:
        """Keep a plan if it is among the best. A reheated one takes the place of its parent."""
        if plan and (parent is None or plan.value < parent.value):
            others = (other for other in self.elite if other is not parent)
            by_value = {other.value: other for other in (*others, plan)}
            self.elite = [by_value[value] for value in sorted(by_value)[: TUNING.elite_size]]

    def pick(self, draw: random.Random) -> Scored:
        """Draw one of the best plans. Their number falls with the share of time that is left."""
        share_left = self.clock.left / self.clock.limit
        return draw.choice(self.elite[: max(round(TUNING.elite_size * share_left), 1)])


@dataclass(frozen=True)
class Anneal:
    patience: int = 12
    """Stop once this many restarts have ended at the best value."""

    VALID_FOR: ClassVar[Features] = FULL_YARD

    def __post_init__(self) -> None:
        require_range("solver.patience", self.patience, 1, 1_000_000)

    def run(self, search: Search, clock: Clock) -> None:
        """Cool one chain on each thread, and polish the best plan."""
        compile_moves_aside(search)
        offer_first_plans(search, clock)
        self.run_chains(search, clock, range(search.budget.threads))
        polish(search, clock)

    def run_chains(
        self, search: Search, clock: Clock, numbers: range, shared: ElitePool | None = None
    ) -> None:
        """Run a chain for each number, each in a thread and with random numbers of its own.

        With a `shared` pool, they join the chains that have begun earlier.
        """
        if not numbers:
            return
        abandoned = False
        # Not the clock that asks `finished`: that cycle would keep a huge model in memory.
        whole = clock.portion(clock.left)
        pool = shared or ElitePool(whole)

        def finished() -> bool:
            repeats = pool.reached.count(search.best.value) if search.best else 0
            return abandoned or search.settled or repeats >= self.patience

        clock = whole.portion(whole.left, stop=finished)
        with ThreadPoolExecutor(len(numbers)) as threads:
            try:
                chains = [threads.submit(_run_chain, search, clock, n, pool) for n in numbers]
                for chain in as_they_end(chains):
                    chain.result()
            finally:
                abandoned = True


def polish(search: Search, clock: Clock) -> None:
    """Look for a plan as good that changes less, or needs less crane work. Improve its times."""
    yard = search.yard
    rng = new_random_state(search.seed)

    def reheat(cooler: Cooler, heat: float) -> None:
        assert search.best is not None
        work = Clock(min(POLISHING_WORK, clock.limit / 20) / 3, True, lambda: clock.stopped)
        cooler.cool(search.best.plan, heat, 1, work)

    cooler = Cooler(search, rng)
    for heat in POLISHING_HEATS:
        if search.best and search.best.score.changes:
            reheat(cooler, heat)
    # One crane that never waits works until its finishing time, which the objective has already.
    may_idle = yard.has_times or yard.crane_count > 1
    if search.best and may_idle and not is_huge(yard):
        cooler = Cooler(search, rng, POLISHING_WORK_PRICE)
        for heat in POLISHING_HEATS:
            reheat(cooler, heat)
    retime(search, clock)


@dataclass(frozen=True)
class _Pacing:
    """How a chain spends its time; see the parameters of these names."""

    run_share: float = TUNING.run_share
    exploring_share: float = TUNING.exploring_share
    construction_share: float = TUNING.construction_share
    heat: float = 1.0
    kicks: float = 0.0
    allots: bool = False
    """Whether every other construction allots the places first. Each way suits other yards."""


def _pacing_for(yard: Yard, share_at_stacks: float) -> _Pacing:
    lifts = len(yard.lifts)
    if is_day_of_turns(yard) and lifts > TUNING.large_lifts:
        return _Pacing(
            TUNING.turn_run_share,
            exploring_share=1,
            construction_share=TUNING.turn_construction_share,
        )
    if lifts > TUNING.large_lifts and share_at_stacks:
        return _Pacing(TUNING.carrying_run_share, exploring_share=0, heat=TUNING.large_heat)
    if lifts > TUNING.large_lifts:
        return _Pacing(
            TUNING.large_run_share,
            construction_share=TUNING.large_construction_share,
            heat=TUNING.large_heat,
            kicks=TUNING.kicks,
            allots=yard.limits is None,
        )
    if share_at_stacks > 0.5:
        return _Pacing(exploring_share=TUNING.carrying_exploring_share, heat=TUNING.large_heat)
    return _Pacing()


def _run_chain(search: Search, clock: Clock, number: int, pool: ElitePool) -> None:
    """Run one chain until the time is up.

    Where restarts are quick, go on making them. Where they are slow, turn to reheats.
    """
    rng = new_random_state(search.seed, number % 2**32)
    cooler = Cooler(search, rng)
    draw = random.Random(f"{search.seed} {number}")
    at_stacks = fmean(bool(unit.stack) for unit in search.model.containers)
    pacing = _pacing_for(search.yard, at_stacks)
    share = pacing.run_share * pool.clock.limit
    if search.start is not None:
        pool.enter(cooler.cool(search.start, min(TUNING.heats), 0.5, clock.portion(2 * share)))
    effort = 1.0
    slow = False
    for attempt in count():
        if clock.expired:
            return
        pool.enter(search.best)
        heat = draw.choice(TUNING.heats) * pacing.heat
        explored = pool.clock.used > pacing.exploring_share * pool.clock.limit
        if suits_one_way(search.yard) and attempt % 4 != 3:
            direction = draw.choice((1, -1))
            plan = one_way_plan(search.yard, direction, effort, rng, clock.portion(share))
            pool.enter(search.offer(plan, Method.ANNEALING))
            continue
        if pool.elite and (is_huge(search.yard) or (explored if slow else attempt % 3 == 2)):
            parent = pool.pick(draw)
            start = parent.plan
            turn = clock.portion(share)
            if pacing.kicks and draw.random() < pacing.kicks:
                start = squeeze_window(search.yard, start, draw)
                heat = TUNING.kick_heat
                turn = clock.portion(TUNING.kick_share * share)
            pool.enter(cooler.cool(start, heat, effort, turn), parent)
            continue
        turn = clock.portion(share if pool.elite else effort * share)
        building = turn.portion(pacing.construction_share * turn.limit)
        if is_day_of_turns(search.yard) or (at_stacks and draw.random() < 2 * at_stacks):
            first = cooler.dispatch(effort, draw, building)
        else:
            allots = pacing.allots and (attempt + number) % 2 == 1
            first = cooler.construct(effort, building, allots)
        if best := cooler.cool(first, heat, effort, turn.portion(turn.left)):
            pool.enter(best)
            pool.reached.append(best.value)
        effort = min(effort * TUNING.effort_growth, TUNING.most_effort)
        slow = turn.expired
