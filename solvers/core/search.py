"""The one shape that solvers have, and the record that they write to."""

import threading
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Protocol

import numpy as np

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import UNLIMITED, Ints, Records, integers
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.memory import BYTES_PER_OPTION, LIBRARIES_MB, Memory
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import Score, new_timeline
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import UNMENDED_WORTH, Plan, Yard, tenants_in
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.features import Features
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule


class Aims(NamedTuple):
    """What matters before the cost, in this order. On a good day all are 0."""

    shortfall: int = 0
    """The worth of the loads left behind, plus `UNMENDED_WORTH` for each wagon not mended."""
    late: int = 0
    """Ticks by which trains and loads are late."""
    early: int = 0
    """Ticks by which promises are broken."""

    @property
    def unmended(self) -> int:
        """The unsafe wagons that could be mended and are not."""
        return self.shortfall // UNMENDED_WORTH

    @property
    def left(self) -> int:
        """The worth of the loads that are left behind. Among equal claims, that is their feet."""
        return self.shortfall % UNMENDED_WORTH


@dataclass(frozen=True)
class Scored:
    plan: Plan
    score: Score
    cost: int
    steps: Records
    method: Method
    """What found it."""

    @property
    def aims(self) -> Aims:
        """What counts before the objective."""
        score = self.score
        return Aims(score.unmended * UNMENDED_WORTH + score.left, score.lateness, score.early)

    @property
    def value(self) -> tuple[Aims, int]:
        """The aims and then the cost. The lower plan is the better."""
        return self.aims, self.cost

    @property
    def rank(self) -> tuple[Aims, int, int, int, int]:
        """The value, with ties broken by fewer changes, less crane work and then shorter times."""
        score = self.score
        times = score.makespan + score.tenant_time + score.queueing
        return self.aims, self.cost, score.changes, score.work, times

    @property
    def starts(self) -> Ints:
        """By lift. 0 for one that is left behind."""
        starts = np.zeros(len(self.plan.order), np.int64)
        starts[self.plan.order[: len(self.steps)]] = self.steps.start + self.steps.wait
        return starts

    @property
    def ends(self) -> Ints:
        """By lift: when it ends, or 0 if it is left behind."""
        ends = np.zeros(len(self.plan.order), np.int64)
        ends[self.plan.order[: len(self.steps)]] = self.steps.end + self.steps.wait
        return ends

    def openings(self, yard: Yard) -> Ints:
        """By tenant: when its window opens. 0 if it is open already."""
        made = self.plan.order[: len(self.steps)]
        opens = np.full(len(yard.tenants), self.score.makespan)
        np.minimum.at(opens, tenants_in(yard, self.plan)[made], self.starts[made])
        opens[yard.tenants.started == 1] = 0
        return opens


class Search:
    """The best plan and the best bounds so far. Any thread may add to it."""

    def __init__(
        self,
        model: Model,
        budget: Budget,
        seed: int,
        on_progress: Callable[[float | None, float | None], None] = lambda *_: None,
    ) -> None:
        self.model = model
        self.yard = model.yard
        self.budget = budget
        self.seed = seed
        self.memory = Memory(budget.memory_mb)
        self.best: Scored | None = None
        self.bound: int | None = None
        """No plan costs less, unless its aims are worse than the best plan's."""
        self.bound_method: Method | None = None
        self.workload_left: int | None = None
        """The `most_left` for which the workload's bound has been worked out."""
        self.least_aims = Aims()
        """No plan's aims come before these."""
        self.start: Plan | None = None
        """A plan to begin from, which may break rules."""
        self.start_times: Ints | None = None
        self.start_method = Method.START
        self.start_cost: int | None = None
        self.loading: Ints | None = None
        """The fullest choice of places that is known to keep the limits."""
        self.is_loading_near = False
        """Whether that was chosen for little carrying too."""
        self.impossible = False
        self.reason: str | None = None
        self.earliest_finish_s: float | None = None
        self.has_helpers = False
        """Whether other threads anneal beside this branch."""
        self._on_progress = on_progress
        self._parent: Search | None = None
        self._lock = threading.Lock()

    @property
    def objective(self) -> float | None:
        """The best plan's, in seconds."""
        return None if self.best is None else self.model.costs.objective(self.best.cost)

    @property
    def aims_settled(self) -> bool:
        """Whether the best plan's aims are proved to be the best."""
        return self.best is not None and self.best.aims <= self.least_aims

    @property
    def most_left(self) -> int:
        """The worth that a plan can leave behind, if its aims are no worse than the best's."""
        if not self.yard.lifts.optional.any():
            return 0
        if self.best is None or self.best.aims.unmended > self.least_aims.unmended:
            return UNLIMITED
        return self.best.aims.left

    @property
    def settled(self) -> bool:
        """Whether the best plan is proved optimal, or it is proved that there is none."""
        if self.best is None or self.bound is None:
            return self.impossible
        return self.bound >= self.best.cost and self.aims_settled

    def score(self, plan: Plan, method: Method, starts: Ints | None = None) -> Scored | None:
        """Put times and a cost to a plan.

        Returns None if the plan breaks a rule. With `starts`, no lift starts before its own.
        """
        yard = self.yard
        plan = plan.copy()
        timeline = new_timeline(yard)
        if starts is not None:
            timeline = timeline._replace(not_before=integers(starts))
        score = score_plan(yard, plan, timeline)
        # Costs are exact only up to the horizon, beyond which no plan has to wait.
        if score.makespan > self.model.horizon:
            return None
        if score.faults or (score.lateness and not yard.allow_late):
            return None
        cost = yard.tenant_weight * score.tenant_time + yard.crane_weight * score.makespan
        cost += yard.change_weight * score.moved
        return Scored(plan, score, cost, timeline.steps[: score.steps], method)

    @property
    def spare_mb(self) -> float:
        """What the limit leaves for a solver's own tables."""
        options_mb = len(self.yard.options) * BYTES_PER_OPTION / 1e6
        return self.budget.memory_mb - LIBRARIES_MB - options_mb

    def offer(self, plan: Plan, method: Method, starts: Ints | None = None) -> Scored | None:
        """Keep a plan if it is the best so far. Returns it as scored."""
        if scored := self.score(plan, method, starts):
            self.keep(scored)
        return scored

    def adopt(self, variant: "Search") -> None:
        """Offer the best plan of a related problem, at its own times."""
        assert variant.best is not None
        schedule = variant.schedule()
        self.offer(self.model.plan(schedule), variant.best.method, self.model.starts_in(schedule))

    def raise_bound(self, cost: int, method: Method) -> None:
        """Record a proved lower bound on the cost, if it is the highest yet."""
        with self._lock:
            if self.bound is None or cost > self.bound:
                self.bound = cost
                self.bound_method = method
                self._report()
        if self._parent:
            self._parent.raise_bound(cost, method)

    def raise_aims(self, aims: Aims) -> None:
        """Record a proved lower bound on the aims, if it is the highest yet."""
        with self._lock:
            self.least_aims = max(self.least_aims, aims)
        if self._parent:
            self._parent.raise_aims(aims)

    def suggest(self, loading: Ints) -> None:
        """Note a choice of places with little carrying, for the next plans that are built."""
        self.loading = loading
        self.is_loading_near = True
        if self._parent:
            self._parent.suggest(loading)

    def begin_with(self, schedule: Schedule, method: Method = Method.START) -> None:
        """Note a schedule that the solver is to start from, with its times."""
        self.start = self.model.plan(schedule)
        self.start_times = self.model.starts_in(schedule)
        self.start_method = method

    def take_start(self) -> None:
        """Offer the starting plan. Solvers that stand for a fixed method do not."""
        if self.start is not None and self.start_times is not None:
            self.offer(self.start, self.start_method, self.start_times)
        if self.start is not None:
            self.offer(self.start, self.start_method)
            self.offer(self.start._replace(alone=0 * self.start.alone), self.start_method)

    def rule_out(self, reason: str | None = None) -> None:
        """Record a proof that no valid plan exists."""
        self.impossible = True
        self.reason = reason
        if self._parent:
            self._parent.rule_out(reason)

    def branch(self) -> "Search":
        """A copy on one thread that passes its findings up to this search, and hears of no others.

        So what it finds depends on its own work alone, and repeats.
        """
        branch = copy(self)
        branch.budget = replace(self.budget, workers=1)
        branch._parent = self
        branch.has_helpers = self.budget.threads > 1
        branch._lock = threading.Lock()
        branch._on_progress = lambda *_: None
        return branch

    def variant(self, problem: Problem) -> "Search":
        """A fresh search of a related problem."""
        variant = Search(Model(problem), self.budget, self.seed)
        variant.memory = self.memory
        return variant

    def schedule(self) -> Schedule:
        """The best plan, with each lift as early as its tenant's window allows."""
        assert self.best is not None
        best = self.best
        if self.yard.timing is not None:
            openings = best.openings(self.yard)[tenants_in(self.yard, best.plan)]
            prompt = self.score(best.plan, best.method, openings)
            best = prompt if prompt and prompt.value == best.value else best
        return self.model.schedule(best.plan, best.steps)

    def keep(self, scored: Scored) -> None:
        """Make a scored plan the best, if it ranks above the best so far."""
        with self._lock:
            if self.best is None or scored.rank < self.best.rank:
                self.best = scored
                self._report()
        if self._parent:
            self._parent.keep(scored)

    def _report(self) -> None:
        bound = None if self.bound is None else self.model.costs.objective(self.bound)
        self._on_progress(self.objective, bound)


class Solver(Protocol):
    """A frozen dataclass of options that can run a search."""

    VALID_FOR: ClassVar[Features]

    def run(self, search: Search, clock: Clock) -> None:
        """Offer plans and bounds to the search until it is settled or the clock runs out."""
