"""Lists every setting by the name that users give it, from the declarations in its group."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from inspect import getdoc
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar, get_args

from railcrane.pipeline.settings.dialect import Dialect
from railcrane.pipeline.settings.groups import Resumption, Settings, Tracking
from railcrane.pipeline.settings.typed_values import type_hints
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.declaring import Declaration, declarations_of
from railcrane.solvers.model.terminal import Limits

Item = TypeVar("Item")

UNNAMED_GROUPS = (Dialect, Limits, Resumption, Budget)
"""Their settings are typed without the group's name."""
HYDRA_GROUPS = ("instance", "solver", "tracking")
"""Each of these chooses a file under `conf/`, which has settings of its own."""


@dataclass(frozen=True)
class Setting:
    """One setting.

    Attributes:
        name: As it is typed, such as crane.count.
        kind: The type of its field.
        default: As `conf/config.yaml` has it.
        meaning: From its group's docstring.
        declared: Its range, its label and the rest.
        value_in: Gets its value from a `Settings`.
    """

    name: str
    kind: Any
    default: Any
    meaning: str
    declared: Declaration
    value_in: Callable[[Settings], Any]

    def holds(self, kind: type) -> bool:
        """Say whether its value is of a type, or is a list of that."""
        return kind in (self.kind, *get_args(self.kind))

    @property
    def is_table(self) -> bool:
        """Whether users add entries to it by name, as in sizes.45GP=40."""
        return self.default == {}


def _settings_of(group: Any, prefix: str = "", path: str = "") -> Iterator[Setting]:
    """Walk a group's fields. `prefix` leads to them as users type it, and `path` in Python."""
    kinds = type_hints(type(group))
    declarations = dict(declarations_of(group))
    meanings = _meanings_in(getdoc(group) or "")
    for own in fields(group):
        value = getattr(group, own.name)
        if declared := declarations.get(own.name):
            name = prefix + (declared.name or own.name)
            default = None if declared.is_blank else _as_written(value)
            getter = attrgetter(path + own.name)
            yield Setting(
                name, kinds[own.name], default, meanings.get(own.name, ""), declared, getter
            )
        elif is_dataclass(value):
            inner = "" if isinstance(value, UNNAMED_GROUPS) else f"{prefix}{own.name}."
            yield from _settings_of(value, inner, f"{path}{own.name}.")


def _meanings_in(docstring: str) -> dict[str, str]:
    """Read the entries of a docstring's section `Attributes`."""
    entries = re.findall(r"^    (\w+): (.*(?:\n        .*)*)", docstring, re.MULTILINE)
    return {name: " ".join(text.split()) for name, text in entries}


def _as_written(default: object) -> object:
    if isinstance(default, Tracking):
        return default.name
    if is_dataclass(default):
        return {}
    if isinstance(default, tuple):
        return list(default)
    if isinstance(default, float) and default.is_integer():
        return int(default)
    return default


SETTINGS = {each.name: each for each in _settings_of(Settings())}
FILE_SETTINGS = tuple(name for name, each in SETTINGS.items() if each.holds(Path))
TABLES = tuple(name for name, each in SETTINGS.items() if each.is_table)
PER_RUN = tuple(name for name, each in SETTINGS.items() if each.declared.per_run)
NOT_OF_THE_YARD = tuple(name for name, each in SETTINGS.items() if not each.declared.describes_yard)


def by_key(setting: str, items: Sequence[Item]) -> dict[str, Item]:
    """Name a setting's files as a run does: manifest, or manifest-1 and so on."""
    if len(items) == 1:
        return {setting: items[0]}
    return {f"{setting}-{number}": item for number, item in enumerate(items, 1)}


def unused_settings(typed: Iterable[str], unused: Iterable[str], by: str) -> list[str]:
    """Word a warning for each typed setting that is `unused`, itself or by its group."""
    prefixes = tuple(f"{name}." for name in unused)
    names = (name for name in sorted(typed) if f"{name}.".startswith(prefixes))
    return [f"{name} is not used {by}." for name in names]
