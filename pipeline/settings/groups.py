"""The config, checked and turned into typed, frozen objects. Nothing past here sees Hydra."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, TypeVar

from railcrane.pipeline.disk.record import OWN_PLAN
from railcrane.pipeline.settings.terminal_file import WORD_LISTS
from railcrane.pipeline.settings.time_settings import (
    breaks_from,
    deadline_from,
    moment_from,
    outages_from,
    timetable_from,
)
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.settings.typed_values import parse_dataclass, require_settings
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.solvers.generate.generator import Recipe
from railcrane.solvers.generate.terminal_day import DayRecipe
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import (
    LONGEST_S,
    PLACE_LENGTHS_FT,
    SHORTEST_UNIT_FT,
    read_stack_place,
)
from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import ALPHA_DECIMALS, Replan
from railcrane.solvers.model.terminal import Allow, Crane, Limits, Stacks, Track, Windows
from railcrane.solvers.registry import solver_class

Item = TypeVar("Item")

FILE_SETTINGS = ("manifest", "plan", "resume", "terminal")
RUN_SETTINGS = (
    *("manifest", "instance", "name", "warnings", "plan", "resume", "done", "promises"),
    *(
        "keep_plan",
        "revision",
        "solver",
        "time_limit",
        "work_limit",
        "seed",
        "workers",
        "memory_mb",
    ),
    *("study", "experiment", "tracking"),
)
"""They describe a run, and not the file or the yard."""
WEIGHT_UNITS = ("t", "kg", "lb")
STATUSES = ("ok", "cancelled", "hold", "defective")
ANSWER_CHOICES = {
    "units_with_wagons": ("unloads", "loads"),
    "units_with_places": ("stock", "loads"),
    "unlisted_wagons": ("empty",),
}
MOST_FILES = 10
RECIPES: dict[str, type] = {"random": Recipe, "terminal-day": DayRecipe}
"""The instances that are generated."""


@dataclass(frozen=True)
class Units:
    weight: str = "t"

    def __post_init__(self) -> None:
        require_choice("units.weight", self.weight, WEIGHT_UNITS)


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
class Answers:
    """What a terminal has said about its lists, where they could be read in several ways."""

    units_with_wagons: str | None = None
    """What the units of a list without moves are, if they all name a wagon: unloads or loads."""
    units_with_places: str | None = None
    """Likewise if they name places in the stacks, beside other loads: loads or stock."""
    unlisted_wagons: str | None = None
    """With `empty`, a wagon that only a load names arrives empty."""
    wagon_length_m: float | None = None
    """The length over buffers of the wagons, where none has a length or a type."""
    place_pattern: str | None = None
    """How stack places are written, such as KBBRRT for block, bay, row and tier."""
    blocks: Mapping[str, str] = field(default_factory=dict)
    """By block: the bay.row at which it begins, or `truck` if its units are driven over."""
    truck_words: tuple[str, ...] = ()
    """Words in place of a stack place that stand for a truck."""
    distinct: tuple[str, ...] = ()
    """Container numbers that are right, though they look like another."""

    def __post_init__(self) -> None:
        for name, allowed in ANSWER_CHOICES.items():
            require_choice(f"answers.{name}", getattr(self, name) or allowed[0], allowed)
        require_range("answers.wagon_length_m", self.wagon_length_m, 1, 100)
        pattern = self.place_pattern or "B"
        parts = [part[0] for part in re.findall("K+|B+|R+|T+", pattern)]
        if len(pattern) > 20 or "B" not in parts or len(parts) > len(set(parts)):
            raise InputError(
                "answers.place_pattern needs B for the bay, and may have K, R and T for the block, "
                f"the row and the tier, each in one run, as in KBBRR; not '{pattern}'"
            )
        for block, start in self.blocks.items():
            if start != "truck" and not read_stack_place(start):
                raise InputError(f"answers.blocks.{block} must be a bay.row, as in 31.1, or truck")

    def overlaid(self, other: "Answers") -> "Answers":
        """Add a layout's own answers, which win."""
        own = {name: value for name, value in vars(other).items() if value}
        own |= {name: getattr(self, name) + getattr(other, name) for name in WORD_LISTS}
        own["blocks"] = {**self.blocks, **other.blocks}
        return replace(self, **own)


@dataclass(frozen=True)
class ListLayout:
    """What is taught about the tables that have just these headings, in any order."""

    headings: tuple[str, ...] = ()
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    statuses: Mapping[str, str] = field(default_factory=dict)
    units: Units | None = None
    answers: Answers = field(default_factory=Answers)

    def __post_init__(self) -> None:
        if not self.headings:
            raise InputError("each entry of layouts needs its headings")
        _require_statuses(self.statuses)


def _require_statuses(statuses: Mapping[str, str]) -> None:
    for word, status in statuses.items():
        require_choice(f"statuses.{word}", status, STATUSES)


@dataclass(frozen=True)
class Dialect:
    """How a terminal's files are to be read."""

    encoding: str | None = None
    sheet: tuple[str, ...] = ()
    """The only sheets to read."""
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sizes: Mapping[str, int] = field(default_factory=dict)
    """What the terminal's size codes mean, in feet."""
    statuses: Mapping[str, str] = field(default_factory=dict)
    """By a terminal's word: one of STATUSES."""
    wagon_types: Mapping[str, Any] = field(default_factory=dict)
    fleet: Mapping[str, str] = field(default_factory=dict)
    """By painted number, in which x is any digit: a wagon's type."""
    line_tenants: Mapping[str, str] = field(default_factory=dict)
    """By a shipping line's code or name in a train composition: the tenant of its units."""
    units: Units = Units()
    """For values whose heading and cell name none."""
    answers: Answers = field(default_factory=Answers)
    layouts: tuple[ListLayout, ...] = ()
    is_accepted: bool = False
    """Whether the list has been planned already, so that nothing is asked. This is no setting."""
    unread: tuple[str, ...] = ()
    """Nor are the columns that a stored run did not know."""
    catalogue: Mapping[str, Any] | None = None
    """Nor is this: the wagon types that it had in place of today's."""

    def __post_init__(self) -> None:
        _require_statuses(self.statuses)
        for code, feet in self.sizes.items():
            require_range(f"sizes.{code}", feet, SHORTEST_UNIT_FT, PLACE_LENGTHS_FT[-1])


@dataclass(frozen=True)
class Resumption:
    """What a problem's `Replan` is made from."""

    resume: Path | None = None
    done: int | None = None
    now_s: float = 0.0
    promises: str = "keep"
    revision: int | None = None
    made_by_now: bool = False
    change_s: float = Replan.change_s
    ring_s: float = Replan.ring_s

    def __post_init__(self) -> None:
        require_range("done", self.done, 0, LONGEST_S)
        require_range("revision", self.revision, 0, 9999)
        Replan(change_s=self.change_s, ring_s=self.ring_s)  # which knows their ranges
        require_choice("promises", self.promises, ("keep", "free"))
        if self.done is not None and self.resume is None:
            raise InputError("resume and done go together, as in resume=schedule.csv done=12")


@dataclass(frozen=True)
class Settings:
    """Every field has a default, so that a config that was written for an older release works."""

    terminal: Path | None = None
    instance: str = "data01"
    recipe: Recipe | DayRecipe | None = None
    manifest: tuple[Path, ...] = ()
    name: str | None = None
    dialect: Dialect = field(default_factory=Dialect)
    alpha: float = Problem.alpha
    crane: Crane = Crane()
    limits: Limits = Limits()
    allow: Allow = Allow()
    stacks: Stacks = Stacks()
    tracks: Mapping[str, Track] = field(default_factory=dict)
    split_after: int | None = None
    windows: Windows = Windows()
    replan: Resumption = Resumption()
    timetable: Timetable | None = None
    timezone: str | None = None
    language: str = "en"
    warnings: tuple[str, ...] = ()
    plan: Path | None = None
    keep_plan: bool = False
    solver: str = "exact"
    options: Mapping[str, Any] = field(default_factory=dict)
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    study: str | None = None
    tracking: Tracking = Tracking()

    def __post_init__(self) -> None:
        require_range("alpha", self.alpha, 0, 1)
        require_range("the number of files in manifest", len(self.manifest), 0, MOST_FILES)
        if self.keep_plan and (self.plan is None or self.study == "pareto"):
            raise InputError("keep_plan needs an order to keep, as in plan=mine.xlsx, and no study")
        require_choice("language", self.language, LANGUAGES)
        require_choice("study", self.study or "paper", ("paper", "pareto", "tune"))

    @property
    def method(self) -> str:
        """The solver, unless the user's own order is kept."""
        return OWN_PLAN if self.keep_plan else self.solver

    def as_accepted(self) -> "Settings":
        """Return these settings for a list that has been planned, and so raises no question."""
        return replace(self, dialect=replace(self.dialect, is_accepted=True))

    def applied_to(self, problem: Problem) -> Problem:
        """A manifest's problem, at this terminal and this time."""
        now_s = self.replan.now_s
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
            # Until a resumed plan moves them, the cranes stand still.
            replan=Replan(
                now_s=now_s,
                resumed=() if now_s else None,
                change_s=self.replan.change_s,
                ring_s=self.replan.ring_s,
            ),
            clock_s=self.timetable and self.timetable.start_s,
            clock_change=self.timetable and self.timetable.change,
        )


def read_settings(config: Mapping[str, Any], for_solving: bool = True) -> Settings:
    """Checking the solver's own options loads the solver, which merely reading a file can spare."""
    rest = dict(config)
    instance = _group(rest.pop("instance", {"name": Settings.instance}), "instance")
    solver = _group(rest.pop("solver", {"name": Settings.solver}), "solver")
    instance_name = str(instance.pop("name"))
    solver_name = str(solver.pop("name"))
    if instance and instance_name not in RECIPES:
        generated = "instance=random and instance=terminal-day"
        raise InputError(f"instance.{next(iter(instance))} is a setting only of {generated}")
    if isinstance(rest.get("alpha"), float):
        rest["alpha"] = round(rest["alpha"], ALPHA_DECIMALS)  # range() gives 0.30000000000000004
    timetable = timetable_from(rest.pop("start_time", None), rest.get("timezone"))
    deadline_s = deadline_from(rest.pop("deadline_s", None), rest.pop("departure", None), timetable)
    breaks = breaks_from(rest.pop("breaks", None), timetable)
    now_s = moment_from("now", rest.pop("now", None), timetable)
    if for_solving:
        solver = vars(parse_dataclass(solver_class(solver_name), solver, "solver."))
    kind = RECIPES.get(instance_name)
    recipe = parse_dataclass(kind, instance, "instance.") if kind else None
    derived = {
        "instance": instance_name,
        "recipe": recipe,
        "timetable": timetable and timetable._replace(departure_s=deadline_s),
        "solver": solver_name,
        "options": solver,
        "dialect": _take(rest, Dialect, is_accepted=False, unread=(), catalogue=None),
        "crane": _crane(rest.pop("crane", {}), timetable),
        "windows": _windows(rest.pop("windows", {})),
        "limits": _take(rest, Limits, deadline_s=deadline_s, breaks=breaks),
        "replan": _take(rest, Resumption, now_s=now_s),
        "budget": _take(rest, Budget),
    }
    kinds = Settings, Dialect, Limits, Resumption, Budget
    names = {field.name for kind in kinds for field in fields(kind)}
    internal = {*derived, "now_s", "is_accepted", "unread", "catalogue"} - {"crane", "windows"}
    require_settings(rest, sorted(names - internal))
    return parse_dataclass(Settings, rest, **derived)


def by_key(setting: str, items: Sequence[Item]) -> dict[str, Item]:
    """A setting's files, by what a run calls them: manifest, or manifest-1 and so on."""
    if len(items) == 1:
        return {setting: items[0]}
    return {f"{setting}-{number}": item for number, item in enumerate(items, 1)}


def unused_settings(typed: Iterable[str], unused: Iterable[str], by: str) -> list[str]:
    """A warning for each typed setting that is, or is in a group that is, among the unused."""
    prefixes = tuple(f"{name}." for name in unused)
    names = (name for name in sorted(typed) if f"{name}.".startswith(prefixes))
    return [f"{name} is not used {by}." for name in names]


def _take(values: dict[str, Any], group: type, **ready: object) -> Any:
    """Remove, and make a group of, the settings that are typed without the group's name."""
    names = [own.name for own in fields(group) if own.name in values and own.name not in ready]
    return parse_dataclass(group, {name: values.pop(name) for name in names}, **ready)


def _crane(values: object, timetable: Timetable | None) -> Crane:
    if not isinstance(values, Mapping):
        return parse_dataclass(Crane, values, "crane.")
    others = {name: value for name, value in values.items() if name != "out"}
    return parse_dataclass(Crane, others, "crane.", out=outages_from(values.get("out"), timetable))


def _windows(values: object) -> Windows:
    """Python keeps the word `from` for itself."""
    if not isinstance(values, Mapping):
        raise InputError("windows is a group of settings: from, per_train")
    require_settings(values, ("from", "per_train"), "windows.")
    others = {name: value for name, value in values.items() if name != "from"}
    return parse_dataclass(Windows, others, "windows.", from_=values.get("from", Windows.from_))


def _group(values: object, name: str) -> dict[str, Any]:
    if not isinstance(values, Mapping) or "name" not in values:
        raise InputError(f"choose one {name}, as in {name}=NAME; --help lists them")
    return dict(values)
