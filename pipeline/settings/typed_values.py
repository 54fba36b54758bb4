"""Checks a config's plain values against the types of a dataclass's fields."""

import os
import re
import types
from collections.abc import Collection, Iterable, Mapping
from dataclasses import is_dataclass
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from railcrane.solvers.model.errors import InputError, did_you_mean

Frozen = TypeVar("Frozen")

KINDS = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a file",
}
SWITCHES = {"yes": True, "on": True, "true": True, "no": False, "off": False, "false": False}
_NUMBER = re.compile(r" *-?[0-9]*\.?[0-9]+ *")


def parse_dataclass(
    kind: type[Frozen], values: Any, prefix: str = "", /, **ready: object
) -> Frozen:
    """Build a dataclass from config values, and from fields that are `ready` as they are."""
    hints = {name: hint for name, hint in get_type_hints(kind).items() if name not in ready}
    if not isinstance(values, Mapping):
        raise InputError(f"{prefix[:-1]} is a group of settings: {', '.join(hints)}")
    require_settings(values, hints, prefix)
    checked = {name: typed(prefix + name, value, hints[name]) for name, value in values.items()}
    return kind(**checked, **ready)


def require_settings(names: Iterable[str], known: Collection[str], prefix: str = "") -> None:
    """Refuse a name that is not known, and offer the closest that is."""
    for name in names:
        if name not in known:
            raise InputError(f"there is no setting {prefix}{name}{did_you_mean(str(name), known)}")


def typed(name: str, value: Any, hint: Any) -> Any:
    """A setting's value as the type that its field declares, or InputError."""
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


def _plain(name: str, value: Any, kind: type) -> Any:
    if kind is Path and isinstance(value, str | os.PathLike) and value:
        return Path(os.path.expanduser(value))
    if kind in (int, float) and isinstance(value, str) and _NUMBER.fullmatch(value):
        return _plain(name, float(value), kind)
    if kind is str and type(value) in (int, float):
        return str(value)
    if type(value) is kind or (kind, type(value)) == (float, int):
        return value
    if kind is float and isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    if kind is int and isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0:
        return int(float(value))
    if kind is bool and str(value).lower() in SWITCHES:
        return SWITCHES[str(value).lower()]
    raise InputError(f"{name} must be {KINDS[kind]}, not '{value}'")


def _listed(name: str, value: Any, hints: tuple[Any, ...]) -> tuple[Any, ...]:
    """A lone item stands for a list of one."""
    items = list(value) if isinstance(value, list | tuple) else [] if value is None else [value]
    if hints[-1] is not Ellipsis:
        if len(items) != len(hints):
            raise InputError(f"each entry of {name} must be a list of {len(hints)}, not '{value}'")
        return tuple(typed(name, *pair) for pair in zip(items, hints, strict=True))
    if get_origin(hints[0]) is tuple and items and not isinstance(items[0], list | tuple):
        items = [items]
    return tuple(typed(name, item, hints[0]) for item in items)


def _table(name: str, value: Any, hint: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping | None):
        raise InputError(f"give {name} by name, as in {name}.NAME=VALUE")
    return {str(key): typed(f"{name}.{key}", item, hint) for key, item in (value or {}).items()}
