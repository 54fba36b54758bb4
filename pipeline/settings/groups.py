"""All settings, as typed and frozen groups. Each is declared here or in its model's group."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.record import OWN_PLAN
from railcrane.pipeline.settings.dialect import Dialect
from railcrane.pipeline.settings.own_code import OwnClasses, is_own
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.solvers.generate.generator import Recipe
from railcrane.solvers.generate.terminal_day import DayRecipe
from railcrane.solvers.generate.terminal_week import MOST_IN_TURN, WeekRecipe
from railcrane.solvers.model.budget import LARGEST_SEED, Budget
from railcrane.solvers.model.declaring import check_declared, same_as, setting
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import Replan
from railcrane.solvers.model.terminal import Allow, Crane, Limits, Stacks, Track, Windows
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.registry import POLICIES
from railcrane.solvers.simulation.noise import MOST_DAYS, Noise

MOST_FILES = 10
SOLVER_CHOICES = tuple(
    sorted(
        path.name.removesuffix(".yaml") for path in (files("railcrane.conf") / "solver").iterdir()
    )
)
RECIPES: dict[str, type] = {
    "random": Recipe,
    "terminal-day": DayRecipe,
    "terminal-week": WeekRecipe,
}
"""The instances that are generated."""


_OF_ONE_RUN: dict[str, Any] = {"describes_yard": False, "per_run": True}
_ONLY_TYPED: dict[str, Any] = _OF_ONE_RUN | {"by_request": False}


@dataclass(frozen=True)
class Tracking:
    """Where runs are logged: `mlflow` or `none`, the store's address, and the experiment."""

    name: str = "mlflow"
    uri: str | None = None
    experiment: str = "railcrane"

    def __post_init__(self) -> None:
        require_choice("tracking", self.name, ("mlflow", "none"))
        if not self.experiment.strip():
            raise InputError(phrase("tracking.experiment needs a name"))


@dataclass(frozen=True)
class Resumption:
    """How an earlier plan is revised.

    Attributes:
        resume: The schedule, the work order or the run's folder of the plan to revise.
        done: How many of its first steps are made, if they are not ticked.
        events: A JSON file of what else has happened since that plan.
        now_s: Nothing more starts before this time, in seconds or on the clock.
        made_by_now: Whether the lifts made had ended by `now`, whatever was planned.
        promises: With keep, no tenant is called earlier than that plan told it.
        change_s: What the objective is charged for each load that gets a new place.
        ring_s: The least change to a window for which its tenant is rung.
        revision: The number of the new plan. By default one more than that of the earlier.
    """

    resume: Path | None = setting(None, **_ONLY_TYPED)
    done: int | None = setting(None, between=(0, LONGEST_S), **_ONLY_TYPED)
    events: Path | None = setting(None, **_ONLY_TYPED)
    now_s: float = same_as(Replan, "now_s")
    made_by_now: bool = setting(False)
    promises: str = setting("keep", choices=("keep", "free"), describes_yard=False)
    change_s: float = same_as(Replan, "change_s")
    ring_s: float = same_as(Replan, "ring_s")
    revision: int | None = setting(None, between=(0, 9999), **_ONLY_TYPED)

    def __post_init__(self) -> None:
        check_declared(self)
        if self.done is not None and self.resume is None:
            raise InputError(
                phrase("resume and done go together, as in resume=schedule.csv done=12")
            )
        if self.events and self.resume is None:
            raise InputError(
                phrase("events needs the plan that they follow, as in resume=schedule.csv")
            )


@dataclass(frozen=True)
class Settings:
    """All that a run is told. Each field has a default, so that a stored config keeps working.

    Attributes:
        terminal: A YAML file of the settings that stay the same from day to day.
        instance: A bundled or generated train.
        manifest: Your own list, or several files as [a.xlsx,b.csv]. It wins over `instance`.
        stock: A list of what lies in the stacks at the start. It may repeat the manifest's units.
        problem: A run's problem.json, to plan again in place of a list.
        name: What documents call the train. By default the file's name.
        alpha: The weight of tenant time against the makespan. At 0 and 1 the other breaks ties.
        tracks: By name: each track's `start_m`, `across_m` and `reversed`.
        split_after: The wagons after this position stand on the next track, from its start.
        start_time: The clock time of second 0, such as 14:00 or 2026-03-02 14:00.
        departure: The deadline as a clock time, perhaps with a date.
        timezone: Such as Europe/Berlin, for a change of the clocks. By default the machine's.
        language: For the documents, and for what is found about a file. The rest of the command
            line, and result.json, are in English.
        warnings: Lines to print with the run's own warnings.
        plan: Your own order of lifts, to check and to compare with.
        keep_plan: Whether that order is the run's plan, so that nothing is solved.
        policy: Works days as they happen under this policy, in place of only planning.
        days: How many days are drawn. `seed` picks them.
        actual: One day as it really happened, in place of the draws.
        next_days: The lists of the days that follow, as [tue.csv,wed.csv]. Each is worked once,
            from the stock that the day before has left.
        reliability: The share of days on which a plan's departure and notices should hold.
        solver: The method that makes the plan.
        seed: For the random numbers.
        metrics: By name: a class of your own that measures each plan, with its `_target_`.
        study: What `experiment` sets.
        tracking: Where runs are logged: mlflow or none.
        recipe: What a generated `instance` is made from.
        options: The solver's own settings.
        own: The user's own solver and policy, if the config names any.
        timetable: The clock, if there is a `start_time`.
        written: The config that all this was read from. It is only stored, or read again.
    """

    terminal: Path | None = setting(None, by_request=False)
    instance: str = setting("data01", **_ONLY_TYPED)
    manifest: tuple[Path, ...] = setting((), is_blank=True, **_ONLY_TYPED)
    stock: Path | None = setting(None, **_ONLY_TYPED)
    problem: Path | None = setting(None, **_ONLY_TYPED)
    name: str | None = setting(None, **_OF_ONE_RUN)
    dialect: Dialect = field(default_factory=Dialect)
    alpha: float = same_as(Problem, "alpha")
    crane: Crane = Crane()
    stacks: Stacks = Stacks()
    tracks: Mapping[str, Track] = setting({})
    split_after: int | None = same_as(Problem, "split_after")
    windows: Windows = Windows()
    limits: Limits = Limits()
    allow: Allow = Allow()
    start_time: str | None = setting(None, label=phrase("Start"))
    departure: str | None = setting(None, label=phrase("Departure"))
    timezone: str | None = setting(None)
    language: str = setting("en", choices=LANGUAGES)
    warnings: tuple[str, ...] = setting((), describes_yard=False)
    plan: Path | None = setting(None, **_ONLY_TYPED)
    keep_plan: bool = setting(False, **_OF_ONE_RUN)
    replan: Resumption = Resumption()
    policy: str | None = setting(None, choices=POLICIES, **_ONLY_TYPED)
    days: int = setting(10, between=(1, MOST_DAYS), **_ONLY_TYPED)
    actual: Path | None = setting(None, **_ONLY_TYPED)
    next_days: tuple[Path, ...] = setting((), is_blank=True, **_ONLY_TYPED)
    noise: Noise = field(default_factory=Noise)
    reliability: float | None = setting(
        None,
        between=(0.5, 0.99),
        describes_yard=False,
        label=phrase("Share of days on which the times must hold, such as 0.9"),
    )
    solver: str = setting("exact", choices=SOLVER_CHOICES, describes_yard=False)
    budget: Budget = field(default_factory=Budget)
    seed: int = setting(0, between=(0, LARGEST_SEED), describes_yard=False)
    metrics: Mapping[str, Any] = setting({}, **_ONLY_TYPED)
    study: str | None = setting(None, choices=("paper", "pareto", "tune"), **_ONLY_TYPED)
    tracking: Tracking = setting(Tracking(), describes_yard=False, by_request=False)
    recipe: Recipe | DayRecipe | WeekRecipe | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    own: OwnClasses = field(default_factory=OwnClasses)
    timetable: Timetable | None = None
    written: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        own = {"solver": self.own.solver, "policy": self.own.policy}
        check_declared(self, skipped=[name for name, recipe in own.items() if recipe])
        for name, recipe in self.metrics.items():
            if not (name.isascii() and name.isidentifier() and is_own(recipe)):
                raise InputError(
                    phrase(
                        "give each metric a plain name, as in metrics.NAME._target_=MODULE.CLASS"
                    )
                )
        if self.own.solver and self.study == "pareto":
            raise InputError(phrase("study=pareto needs one of Railcrane's own solvers"))
        require_range(phrase("the number of files in manifest"), len(self.manifest), 0, MOST_FILES)
        if self.keep_plan and self.study == "pareto":
            raise InputError(phrase("keep_plan makes one plan, so it cannot go with study=pareto"))
        if self.actual and not self.policy:
            raise InputError(phrase("actual needs a policy to work it by, as in policy=live"))
        require_range(
            phrase("the number of files in next_days"), len(self.next_days), 0, MOST_IN_TURN
        )
        if self.next_days and (self.actual or not self.policy):
            raise InputError(phrase("next_days needs a policy, as in policy=live, and no actual"))
        if self.stock and self.problem:
            raise InputError(phrase("problem has its stock already, so drop stock"))
        rivals = {"study=pareto": self.study == "pareto", "reliability": self.reliability}
        rivals["keep_plan"] = self.keep_plan and self.policy != "plan"
        for rival in (name for name, is_set in rivals.items() if is_set and self.policy):
            raise InputError(
                phrase("{rival} cannot go with policy={policy}", rival=rival, policy=self.policy)
            )

    @property
    def method(self) -> str:
        """The solver's name, or `own_plan` if the user's own order is kept."""
        return OWN_PLAN if self.keep_plan else self.solver

    @property
    def is_a_week(self) -> bool:
        """Whether days are worked one after another, and not as draws of one day."""
        is_generated = isinstance(self.recipe, WeekRecipe) and not (self.manifest or self.problem)
        return bool(self.next_days or (is_generated and self.policy and not self.actual))

    @property
    def asks_how_it_holds(self) -> bool:
        """Whether a plan is to be tried on uncertain days, since a noise or a margin is chosen."""
        return not self.policy and (self.reliability is not None or self.noise != Noise())

    def applied_to(self, problem: Problem) -> Problem:
        """Give a list's problem this terminal's yard, these aims and this clock."""
        now_s = self.replan.now_s
        replan = replace(
            problem.replan, now_s=now_s, change_s=self.replan.change_s, ring_s=self.replan.ring_s
        )
        if now_s and replan.resumed is None:
            replan = replace(replan, resumed=())  # no plan has moved the cranes
        return replace(
            problem,
            alpha=self.alpha,
            crane=self.crane,
            limits=self.limits,
            allow=self.allow,
            stacks=self.stacks,
            tracks=self.tracks,
            split_after=self.split_after,
            windows=self.windows,
            replan=replan,
            clock_s=self.timetable and self.timetable.start_s,
            clock_change=self.timetable and self.timetable.change,
        )
