"""What a run is asked: a problem with all that came with it, and the settings to solve it by."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from railcrane.pipeline.manifest.portbase.writer import Composition
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Location
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.visits import Span, Visit
from railcrane.solvers.own_code import Metric, OwnSolver
from railcrane.solvers.simulation.days import Day

if TYPE_CHECKING:
    from railcrane.solvers.live.own_policy import Chooser


@dataclass(frozen=True)
class EarlierPlan:
    """What a revision is compared with, beside the lifts in `Problem.replan.resumed`.

    Attributes:
        windows: What each tenant was told, in the seconds of the new plan.
        dropped: The containers that the earlier plan had yet to lift, and that are no longer to be.
    """

    windows: dict[Visit, Span]
    dropped: tuple[str, ...] = ()


@dataclass(frozen=True)
class Inputs:
    """A problem, with what its documents need to know of where it came from.

    Attributes:
        name: What they call it.
        problem: What is to be solved.
        diagnostics: The warnings and the notes about its list and its settings.
        sources: The user's files, by the setting that names each. A run keeps copies of them.
        earlier: The plan that is revised, if any.
        own_plan: The user's own order, with times.
        revision: 0 for a first plan.
        composition: Portbase's message, if the list came as one.
        recorded: The day as it really happened, if that is to be replayed.
        rows: By each unit's name: where its list has it.
    """

    name: str
    problem: Problem
    diagnostics: list[Diagnostic]
    sources: dict[str, Source] = field(default_factory=dict)
    earlier: EarlierPlan | None = None
    own_plan: Schedule | None = None
    revision: int = 0
    composition: Composition | None = None
    recorded: Day | None = None
    rows: Mapping[str, Location] = field(default_factory=dict, compare=False)

    @property
    def next_days(self) -> list[Source]:
        """The lists of the days that follow, in their order."""
        return [source for key, source in self.sources.items() if key.startswith("next_days")]

    @property
    def start(self) -> Schedule | None:
        """The better plan for a solver to begin from: the earlier one, or the user's own."""
        if self.earlier is None:
            return self.own_plan
        replan = self.problem.replan
        if self.own_plan is None:
            return replan.resumed
        schedules = (*replan.done, *(replan.resumed or ())), self.own_plan
        plans = (evaluate(self.problem, schedule) for schedule in schedules)
        return min(plans, key=lambda plan: rank_of(plan) if plan.valid else (math.inf,)).schedule


@dataclass(frozen=True)
class OwnCode:
    """The user's own objects, which stand in for Railcrane's solver or policy, or measure plans."""

    solver: OwnSolver | None = None
    policy: "Chooser | None" = None
    metrics: Mapping[str, Metric] = field(default_factory=dict)


@dataclass(frozen=True)
class PlanRequest:
    """All that a run needs.

    Attributes:
        settings: How to solve it.
        inputs: What to solve.
        is_draft: Whether its plan waits for the planner to issue it.
        own: The user's own code.
        longer_s: The time for a second search, if the first finds no plan and proves nothing.
    """

    settings: Settings
    inputs: Inputs
    is_draft: bool = False
    own: OwnCode = OwnCode()
    longer_s: float | None = None
