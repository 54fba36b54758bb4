"""The config, checked and turned into typed, frozen objects. Nothing past here sees Hydra."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from railcrane.pipeline.config.clock_times import Timetable
from railcrane.pipeline.config.time_settings import (
    breaks_from,
    deadline_from,
    now_from,
    timetable_from,
)
from railcrane.pipeline.config.typed_values import parse_dataclass
from railcrane.solvers.generate.generator import Recipe
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import LONGEST_S, PLACE_LENGTHS_FT, SHORTEST_UNIT_FT
from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.problem import ALPHA_DECIMALS, Problem
from railcrane.solvers.registry import solver_class

LANGUAGES = ("en", "ko")
FILE_SETTINGS = ("manifest", "plan", "resume", "terminal")
RUN_SETTINGS = (
    *("manifest", "instance", "name", "language", "warnings", "plan", "resume", "done", "promises"),
    *("revision", "solver", "time_limit", "work_limit", "seed", "workers", "memory_mb"),
    *("study", "experiment", "tracking"),
)
"""They describe a run, and not the file or the yard."""


@dataclass(frozen=True)
class Crane:
    handling_s: float = Problem.handling_s
    travel_s: float = Problem.travel_s
    speed_m_min: float | None = None
    count: int = Problem.crane_count
    gap: int = Problem.crane_gap
    gap_m: float | None = None
    start: tuple[int, ...] = ()
    at: tuple[int, ...] = ()
    reach: tuple[tuple[int, int], ...] = ()
    twin_lift: bool = False
    max_lift_t: float = Problem.max_lift_t


@dataclass(frozen=True)
class Allow:
    left_behind: bool = False
    late: bool = False


@dataclass(frozen=True)
class Units:
    weight: str = "t"

    def __post_init__(self) -> None:
        require_choice("units.weight", self.weight, ("t", "kg"))


@dataclass(frozen=True)
class Tracking:
    name: str = "mlflow"
    uri: str | None = None
    experiment: str = "railcrane"

    def __post_init__(self) -> None:
        require_choice("tracking", self.name, ("mlflow", "none"))
        if not self.experiment.strip():
            raise InputError("tracking.experiment needs a name")


@dataclass(frozen=True)
class Settings:
    """Every field has a default, so that a config that was written for an older release works."""

    terminal: Path | None = None
    instance: str = "data01"
    recipe: Recipe | None = None
    manifest: Path | None = None
    name: str | None = None
    encoding: str | None = None
    sheet: tuple[str, ...] = ()
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sizes: Mapping[str, int] = field(default_factory=dict)
    wagon_types: Mapping[str, Any] = field(default_factory=dict)
    units: Units = Units()
    alpha: float = Problem.alpha
    crane: Crane = Crane()
    deadline_s: float | None = None
    max_tenants: int | None = None
    max_axle_t: float = Problem.max_axle_t
    max_bogie_ratio: float = Problem.max_bogie_ratio
    max_train_t: float | None = None
    separation: tuple[tuple[str, str, int], ...] = ()
    allow: Allow = Allow()
    timetable: Timetable | None = None
    breaks: tuple[tuple[float, float], ...] = ()
    language: str = "en"
    warnings: tuple[str, ...] = ()
    plan: Path | None = None
    resume: Path | None = None
    done: int | None = None
    now_s: float = 0.0
    promises: str = "keep"
    revision: int | None = None
    solver: str = "exact"
    options: Mapping[str, Any] = field(default_factory=dict)
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    study: str | None = None
    tracking: Tracking = Tracking()

    def __post_init__(self) -> None:
        require_range("alpha", self.alpha, 0, 1)
        require_range("done", self.done, 0, LONGEST_S)
        require_range("revision", self.revision, 0, 9999)
        require_choice("language", self.language, LANGUAGES)
        require_choice("promises", self.promises, ("keep", "free"))
        require_choice("study", self.study or "paper", ("paper", "pareto", "tune"))
        for code, feet in self.sizes.items():
            require_range(f"sizes.{code}", feet, SHORTEST_UNIT_FT, PLACE_LENGTHS_FT[-1])
        if self.done is not None and self.resume is None:
            raise InputError("resume and done go together, as in resume=schedule.csv done=12")

    def applied_to(self, problem: Problem) -> Problem:
        crane = self.crane
        return replace(
            problem,
            alpha=self.alpha,
            handling_s=crane.handling_s,
            travel_s=crane.travel_s,
            deadline_s=self.deadline_s,
            max_tenants=self.max_tenants,
            max_axle_t=self.max_axle_t,
            max_bogie_ratio=self.max_bogie_ratio,
            max_train_t=self.max_train_t,
            separation=self.separation,
            speed_m_min=crane.speed_m_min,
            twin_lift=crane.twin_lift,
            max_lift_t=crane.max_lift_t,
            allow_left_behind=self.allow.left_behind,
            allow_late=self.allow.late,
            breaks=self.breaks,
            now_s=self.now_s,
            crane_count=crane.count,
            crane_gap=crane.gap,
            crane_gap_m=crane.gap_m,
            crane_start=crane.start,
            crane_at=crane.at,
            resumed=() if self.now_s else None,  # until a plan moves them, cranes stand still
            crane_reach=crane.reach,
            clock_s=self.timetable and self.timetable.start_s,
        )


def read_settings(config: Mapping[str, Any], for_solving: bool = True) -> Settings:
    """Checking the solver's own options loads the solver, which merely reading a file can spare."""
    rest = dict(config)
    instance = _group(rest.pop("instance", {"name": Settings.instance}), "instance")
    solver = _group(rest.pop("solver", {"name": Settings.solver}), "solver")
    instance_name = str(instance.pop("name"))
    solver_name = str(solver.pop("name"))
    if instance and instance_name != "random":
        raise InputError(f"instance.{next(iter(instance))} is a setting of instance=random only")
    if isinstance(rest.get("alpha"), float):
        rest["alpha"] = round(rest["alpha"], ALPHA_DECIMALS)  # range() gives 0.30000000000000004
    timetable = timetable_from(rest.pop("start_time", None))
    budget = {field.name: rest.pop(field.name) for field in fields(Budget) if field.name in rest}
    options = (
        vars(parse_dataclass(solver_class(solver_name), solver, "solver."))
        if for_solving
        else solver
    )
    derived = {
        "instance": instance_name,
        "recipe": parse_dataclass(Recipe, instance, "instance.")
        if instance_name == "random"
        else None,
        "timetable": timetable,
        "deadline_s": deadline_from(
            rest.pop("deadline_s", None), rest.pop("departure", None), timetable
        ),
        "breaks": breaks_from(rest.pop("breaks", None), timetable),
        "now_s": now_from(rest.pop("now", None), timetable),
        "solver": solver_name,
        "options": options,
        "budget": parse_dataclass(Budget, budget),
    }
    return parse_dataclass(Settings, rest, **derived)


def unused_settings(typed: Iterable[str], unused: Iterable[str], by: str) -> list[str]:
    """A warning for each typed setting that is, or is in a group that is, among the unused."""
    prefixes = tuple(f"{name}." for name in unused)
    return [
        f"{name} is not used {by}." for name in sorted(typed) if f"{name}.".startswith(prefixes)
    ]


def _group(values: object, name: str) -> dict[str, Any]:
    if not isinstance(values, Mapping) or "name" not in values:
        raise InputError(f"choose one {name}, as in {name}=NAME; --help lists them")
    return dict(values)
