"""Names the user's own classes in a config, by Hydra's `_target_`. Nothing is imported here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeGuard

from railcrane.pipeline.disk.record import OWN_PLAN
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.registry import POLICIES, SOLVERS

TARGET = "_target_"
BUILT_IN = {"solver": (*SOLVERS, OWN_PLAN), "policy": POLICIES}
Target = Mapping[str, Any]
"""A `_target_` with its arguments."""


@dataclass(frozen=True)
class OwnClasses:
    """What a config asks for of the user's own code. Only the command line builds any of it."""

    solver: Target | None = None
    policy: Target | None = None


def names_code(config: object) -> bool:
    """Say whether there is a `_target_` anywhere in some settings."""
    if isinstance(config, Mapping):
        return any(TARGET in str(key) or names_code(value) for key, value in config.items())
    return isinstance(config, list | tuple) and any(map(names_code, config))


def refuse_code(config: object, source: object) -> None:
    """Raise InputError if settings that are not the user's own Hydra config name any code."""
    if names_code(config):
        raise InputError(
            phrase(
                "{source}: _target_ runs code, so it is taken only from the command line "
                "and your own Hydra config",
                source=source,
            )
        )


def is_own(group: object) -> TypeGuard[Mapping[str, Any]]:
    """Say whether a group such as `solver` is one of the user's own classes."""
    return isinstance(group, Mapping) and TARGET in group


def with_own_names(config: Mapping[str, Any]) -> dict[str, Any]:
    """Name an own solver or policy by its class, if it has no name or has one of Railcrane's."""
    named = dict(config)
    for group, taken in BUILT_IN.items():
        if is_own(own := config.get(group)) and own.get("name") in (None, *taken):
            name = str(own[TARGET]).rpartition(".")[2]
            named[group] = {**own, "name": f"own_{name}" if name in taken else name}
    return named


def target_of(group: Mapping[str, Any]) -> Target:
    """Return a group without its name."""
    return {key: value for key, value in group.items() if key != "name"}
