"""All that the reports show of a run that has a plan."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.groups import Settings
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.model.wording import MOST_NAMED
from railcrane.solvers.pareto.frontier import Curve
from railcrane.solvers.registry import BASELINES
from railcrane.solvers.simulation.noise import Holding

if TYPE_CHECKING:
    from railcrane.solvers.simulation.study import Simulation


@dataclass(frozen=True)
class Saving:
    against: str
    """A rule of thumb, or own_plan."""
    other: Evaluation | None
    """None where the rule finds no valid plan."""
    ours: Evaluation

    @property
    def counts(self) -> bool:
        """Whether there is a valid plan to compare with."""
        return self.other is not None and self.other.valid

    @property
    def is_against_baseline(self) -> bool:
        """Whether the other plan is how a terminal works without a planner."""
        return self.against in BASELINES

    @property
    def feet_less(self) -> int:
        """How much less the other plan loads, which makes its times no fair comparison."""
        return self.ours.loaded_ft - self.other.loaded_ft if self.other else 0

    @property
    def gives_up_more(self) -> bool:
        """Whether the other plan leaves more behind, in feet or in the loads' claims."""
        return self.other is not None and self.other.left_worth > self.ours.left_worth

    def shortfall(self, words: Words) -> str:
        """Say what the other plan gives up, if `gives_up_more`."""
        return words("loads_less" if self.feet_less > 0 else "loads_others", feet=self.feet_less)

    @property
    def later_s(self) -> float:
        """By how much the other plan misses the due times, beyond what ours does."""
        return max(self.other.late_s - self.ours.late_s, 0) if self.other else 0

    def of(self, measure: str) -> float:
        """By how much a measure of ours is below the other plan's."""
        return round(getattr(self.other, measure) - getattr(self.ours, measure), 6)


def _weakness(saving: Saving) -> tuple[float, float]:
    """Give a sort key by which the plan that leaves the least to save comes first."""
    if saving.other is None or not saving.counts:
        return math.inf, math.inf
    return saving.other.left_worth, saving.other.objective


@dataclass(frozen=True)
class WindowChange:
    """A tenant's start and end in the earlier plan and in this one. None where it has no lifts."""

    visit: Visit
    before: tuple[float, float] | None
    after: tuple[float, float] | None


@dataclass(frozen=True)
class Changes:
    """How a revision differs from the plan that it resumes."""

    windows: tuple[WindowChange, ...]
    places: tuple[tuple[Lift | None, Lift], ...]
    """Each load that has a new place: its earlier lift, if it had one, and its new one."""
    promise_cost: float | None
    """What the objective gains in the best plan found, if tenants may be called early."""
    knows_windows: bool
    """False after a bare list of lifts, which has no times."""
    dropped: tuple[str, ...] = ()
    """The containers whose lifts have been cancelled."""


class Standing(StrEnum):
    """Whether the drivers are to work by a plan."""

    DRAFT = "draft"
    IN_FORCE = "in_force"
    REPLACED = "replaced"


@dataclass(frozen=True)
class Outcome:
    """A plan, with what it was made from and what it is compared with."""

    settings: Settings
    inputs: Inputs
    result: Result
    plan: Evaluation
    savings: tuple[Saving, ...]
    changes: Changes | None
    """None unless the run resumed an earlier plan."""
    curve: Curve | None
    issued: datetime.datetime = field(default_factory=datetime.datetime.now)
    standing: Standing = Standing.IN_FORCE
    simulation: "Simulation | None" = None
    """The days under a policy. The problem and the plan are then those of the first."""
    holding: Holding | None = None
    """How the plan fares on uncertain days, if that was asked."""
    metrics: Mapping[str, float | None] = field(default_factory=dict)
    """The figures of the user's own metrics."""

    @property
    def problem(self) -> Problem:
        """The problem that was solved."""
        return self.inputs.problem

    @property
    def stated_savings(self) -> list[Saving]:
        """The savings that are shown. Of the two baselines, that is only against the better."""
        baselines = [saving for saving in self.savings if saving.is_against_baseline]
        better = min(baselines, key=_weakness, default=None)
        return [each for each in self.savings if each is better or not each.is_against_baseline]

    def had_foresight(self, saving: Saving) -> bool:
        """Whether a saving rests on knowing when the trucks come, as a baseline does not."""
        looks_ahead = self.settings.method not in BASELINES
        return bool(
            looks_ahead and saving.is_against_baseline and saving.counts and self.plan.turns
        )

    @property
    def subject(self) -> str:
        """What its papers are about: the list, and its trains if they have names."""
        trains = [name for name in self.problem.trains if name not in self.inputs.name]
        return " · ".join([self.inputs.name, *trains[:MOST_NAMED]])

    @property
    def words(self) -> Words:
        """In the language and with the clock of its settings."""
        return Words(self.settings.language, self.settings.timetable)

    @cached_property
    def rows(self) -> PlanRows:
        """Its plan as rows."""
        return PlanRows(self.problem, self.plan, self.settings.timetable)
