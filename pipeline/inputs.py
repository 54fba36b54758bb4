"""Everything that a run has read."""

import math
from dataclasses import dataclass

from railcrane.pipeline.replan.earlier_plan import EarlierPlan
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.json.portbase import CompositionSheet
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule


@dataclass(frozen=True)
class Inputs:
    name: str
    problem: Problem
    sources: dict[str, Source]
    """By the setting that names them."""
    diagnostics: list[Diagnostic]
    earlier: EarlierPlan | None = None
    own_plan: Schedule | None = None
    revision: int = 0
    """0 for a first plan."""
    language: str = "en"
    """In which the diagnostics are shown."""
    composition: CompositionSheet | None = None
    """Portbase's message, if the manifest has one."""

    @property
    def start(self) -> Schedule | None:
        """A plan for the solver to begin from, so that it does no worse."""
        if self.earlier is None or self.own_plan is None:
            return self.earlier.rest if self.earlier else self.own_plan
        schedules = (*self.problem.replan.done, *self.earlier.rest), self.own_plan
        plans = (evaluate(self.problem, schedule) for schedule in schedules)
        return min(plans, key=lambda plan: rank_of(plan) if plan.valid else (math.inf,)).schedule
