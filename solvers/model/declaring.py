"""Declares a setting once: as a field of its group, with its default, its range and its label.

The group's docstring gives the meaning. `pipeline/settings/catalogue.py` collects all of this, for
the schema, the page's forms, `conf/config.yaml` and the reference.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, fields
from typing import Any

from railcrane.solvers.model.equipment import number_in
from railcrane.solvers.model.errors import require_choice, require_range


@dataclass(frozen=True)
class Declaration:
    """What is known of a setting beyond its type and its default.

    Attributes:
        between: The least and the most that it may be.
        choices: All that it may be.
        decimals: How many it is rounded to, so that the solvers and the checker agree.
        label: What the planner's page calls it. Without one, a browser cannot set it.
        name: What users call it, if that is not the field's name.
        written: The type in which users write it, if that is not the field's.
        is_blank: Whether users write its default as null.
        describes_yard: Whether it bears on the list or the yard, and not only on a run.
        per_run: Whether it belongs to one run, so that a server does not take it over.
        by_request: Whether a request to the HTTP API may set it.
    """

    between: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    decimals: int | None = None
    label: str | None = None
    name: str | None = None
    written: Any = None
    is_blank: bool = False
    describes_yard: bool = True
    per_run: bool = False
    by_request: bool = True


def setting(default: Any, **declaration: Any) -> Any:
    """Make a dataclass's field that is a setting. The keywords are those of `Declaration`."""
    metadata = {Declaration: Declaration(**declaration)}
    if isinstance(default, dict):
        return field(default_factory=default.copy, metadata=metadata)
    return field(default=default, metadata=metadata)


def same_as(group: Any, name: str) -> Any:
    """Make a field with the default and the declaration that another group has for it."""
    original = next(each for each in fields(group) if each.name == name)
    return field(default=original.default, metadata=original.metadata)


def declarations_of(group: Any) -> Iterator[tuple[str, Declaration]]:
    """Yield the name and the declaration of each field of a group that is a setting."""
    for each in fields(group):
        if Declaration in each.metadata:
            yield each.name, each.metadata[Declaration]


def check_declared(group: object, prefix: str = "", skipped: Collection[str] = ()) -> None:
    """Hold a group's values to their declarations, and round them.

    Args:
        group: The instance of a frozen dataclass.
        prefix: What stands before its settings' names, such as "crane.".
        skipped: Fields that are not held to theirs.

    Raises:
        InputError: A value is out of its range, or is not among its choices.
    """
    for field_name, declared in declarations_of(group):
        name = prefix + (declared.name or field_name)
        value = number_in(group, field_name) if declared.between else getattr(group, field_name)
        if value is None or field_name in skipped:
            continue
        if declared.between:
            require_range(name, value, *declared.between)
        if declared.choices:
            require_choice(name, value, declared.choices)
        if declared.decimals is not None:
            object.__setattr__(group, field_name, round(float(value), declared.decimals))
