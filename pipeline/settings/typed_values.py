"""Checks a config's plain values against the types of a dataclass's fields.

Pydantic converts each value. This adds the short forms that people type, and names the setting.
"""

import os
import types
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from pydantic import ConfigDict, TypeAdapter, ValidationError

from railcrane.solvers.model.errors import InputError, did_you_mean
from railcrane.solvers.model.wording import phrase

Frozen = TypeVar("Frozen")
KINDS = {
    bool: phrase("true or false"),
    int: phrase("a whole number"),
    float: phrase("a number"),
    str: phrase("text"),
    Path: phrase("a file"),
}

type_hints: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


def parse_dataclass(
    kind: type[Frozen], values: Any, prefix: str = "", /, **ready: object
) -> Frozen:
    """Build a dataclass from a config's values.

    Args:
        kind: The dataclass.
        values: By the names that users type.
        prefix: What stands before those names in a message, such as "crane.".
        ready: Fields that are passed on as they are.
    """
    hints = type_hints(kind)
    # A field has an underscore after a word that Python keeps for itself.
    field_of = {name.rstrip("_"): name for name in hints if name not in ready}
    if not isinstance(values, Mapping):
        group, names = prefix[:-1], ", ".join(field_of)
        raise InputError(
            phrase("{group} is a group of settings: {names}", group=group, names=names)
        )
    require_settings(values, field_of, prefix)
    checked = {}
    for name, value in values.items():
        checked[field_of[name]] = typed(prefix + name, value, hints[field_of[name]])
    return kind(**checked, **ready)


def require_settings(names: Iterable[str], known: Collection[str], prefix: str = "") -> None:
    """Refuse a name that is not known, and offer the closest that is."""
    for own in names:
        if own not in known:
            name, hint = f"{prefix}{own}", did_you_mean(str(own), sorted(known))
            raise InputError(phrase("there is no setting {name}{hint}", name=name, hint=hint))


def typed(name: str, value: Any, hint: Any) -> Any:
    """Convert a setting's value to the type that its field declares, or raise InputError."""
    kind, *others = get_args(hint) if isinstance(hint, types.UnionType) else (hint,)
    if value is None and others:
        return None
    if get_origin(kind) is tuple:
        return _listed(name, value, get_args(kind))
    if get_origin(kind) is Mapping:
        return _table(name, value, get_args(kind)[1])
    if isinstance(kind, type) and is_dataclass(kind):
        return parse_dataclass(kind, value, f"{name}.")
    return value if kind is Any else _plain(name, value, kind)


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind, config=ConfigDict(coerce_numbers_to_str=True))


def _plain(name: str, value: Any, kind: type) -> Any:
    if type(value) is kind:
        return value
    # Pydantic would take true for the number 1, and a blank for the current folder.
    if not isinstance(value, bool) and value != "":
        with suppress(ValidationError):
            converted = _adapter(kind).validate_python(value)
            return Path(os.path.expanduser(converted)) if kind is Path else converted
    raise InputError(
        phrase("{name} must be {kind}, not '{value}'", name=name, kind=KINDS[kind], value=value)
    )


def _listed(name: str, value: Any, hints: tuple[Any, ...]) -> tuple[Any, ...]:
    """Convert a list. A lone item stands for a list of one, and null for an empty list."""
    if value is None:
        value = []
    items = list(value) if isinstance(value, list | tuple) else [value]
    if hints[-1] is not Ellipsis:
        if len(items) != len(hints):
            raise InputError(
                phrase(
                    "each entry of {name} must be a list of {count}, not '{value}'",
                    name=name,
                    count=len(hints),
                    value=value,
                )
            )
        return tuple(typed(name, *pair) for pair in zip(items, hints, strict=True))
    if get_origin(hints[0]) is tuple and items and not isinstance(items[0], list | tuple):
        items = [items]
    return tuple(typed(name, item, hints[0]) for item in items)


def _table(name: str, value: Any, hint: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping | None):
        raise InputError(phrase("give {name} by name, as in {name}.NAME=VALUE", name=name))
    return {str(key): typed(f"{name}.{key}", item, hint) for key, item in (value or {}).items()}
