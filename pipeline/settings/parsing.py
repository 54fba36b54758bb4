"""Turns a config of plain values into typed `Settings`. Nothing past here sees Hydra."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import fields
from typing import Any

from railcrane.pipeline.settings.catalogue import SETTINGS
from railcrane.pipeline.settings.dialect import Dialect
from railcrane.pipeline.settings.groups import RECIPES, Resumption, Settings
from railcrane.pipeline.settings.own_code import (
    BUILT_IN,
    OwnClasses,
    is_own,
    refuse_code,
    target_of,
    with_own_names,
)
from railcrane.pipeline.settings.terminal_file import set_setting
from railcrane.pipeline.settings.time_settings import (
    breaks_from,
    deadline_from,
    moment_from,
    outages_from,
    timetable_from,
)
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.settings.typed_values import parse_dataclass, require_settings
from railcrane.solvers.generate.generator import Recipe
from railcrane.solvers.generate.terminal_day import DayRecipe
from railcrane.solvers.generate.terminal_week import WeekRecipe
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.terminal import Crane, Limits
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.registry import solver_class


def read_settings(
    config: Mapping[str, Any], for_solving: bool = True, is_own_config: bool = False
) -> Settings:
    """Check a config, and make its settings.

    Args:
        config: Nested values, as Hydra composes them. What is missing has its default.
        for_solving: Whether to check the solver's own options too, which loads the solver.
        is_own_config: Whether it is the user's own Hydra config, which alone may name code to run.

    Raises:
        InputError: A setting is unknown or wrong.
    """
    if for_solving and not is_own_config:
        refuse_code(config, phrase("These settings"))
    rest = with_own_names(config)
    own = OwnClasses(**{g: target_of(rest[g]) for g in BUILT_IN if is_own(rest.get(g))})
    if own.policy:
        rest["policy"] = rest["policy"]["name"]
    require_settings(rest, {name.partition(".")[0] for name in SETTINGS})
    instance, recipe = _instance(rest.pop("instance", {"name": Settings.instance}))
    solver, options = _chosen(rest.pop("solver", {"name": Settings.solver}), "solver")
    if own.solver:
        options = {}
    elif for_solving:
        options = vars(parse_dataclass(solver_class(solver), options, "solver."))
    timetable = timetable_from(rest.get("start_time"), rest.get("timezone"))
    deadline_s = deadline_from(rest.pop("deadline_s", None), rest.get("departure"), timetable)
    breaks = breaks_from(rest.pop("breaks", None), timetable)
    now_s = moment_from("now", rest.pop("now", None), timetable)
    derived = {
        "instance": instance,
        "recipe": recipe,
        "timetable": timetable and timetable._replace(departure_s=deadline_s),
        "solver": solver,
        "options": options,
        "own": own,
        "dialect": _take(rest, Dialect),
        "crane": _crane(rest.pop("crane", {}), timetable),
        "limits": _take(rest, Limits, deadline_s=deadline_s, breaks=breaks),
        "replan": _take(rest, Resumption, now_s=now_s),
        "budget": _take(rest, Budget),
    }
    return parse_dataclass(Settings, rest, **derived, written=config)


def with_changes(settings: Settings, values: Mapping[str, Any]) -> Settings:
    """Return the settings with other values, which are given by name as users write them."""
    config = deepcopy(dict(settings.written))
    for name, value in values.items():
        set_setting(config, name, value)
    return read_settings(config)


def _instance(values: object) -> tuple[str, Recipe | DayRecipe | WeekRecipe | None]:
    """Read the group `instance`: its name, and its recipe if it is generated."""
    name, others = _chosen(values, "instance")
    if name in RECIPES:
        return name, parse_dataclass(RECIPES[name], others, "instance.")
    for key in others:
        raise InputError(
            phrase(
                "instance.{key} is a setting only of a generated instance, such as random",
                key=key,
            )
        )
    return name, None


def _chosen(values: object, group: str) -> tuple[str, dict[str, Any]]:
    """Split one of Hydra's groups into the name of its choice and its other settings."""
    if not isinstance(values, Mapping) or "name" not in values:
        raise InputError(
            phrase("choose one {group}, as in {group}=NAME; --help lists them", group=group)
        )
    others = dict(values)
    return str(others.pop("name")), others


def _take(values: dict[str, Any], group: type, **ready: object) -> Any:
    """Remove the settings that are typed without their group's name, and make that group."""
    names = [own.name for own in fields(group) if own.name in values and own.name not in ready]
    return parse_dataclass(group, {name: values.pop(name) for name in names}, **ready)


def _crane(values: object, timetable: Timetable | None) -> Crane:
    if not isinstance(values, Mapping):
        return parse_dataclass(Crane, values, "crane.")
    others = dict(values)
    out = outages_from(others.pop("out", None), timetable)
    return parse_dataclass(Crane, others, "crane.", out=out)
