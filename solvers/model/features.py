"""What a problem uses beyond the paper's, so that a method can say what it is valid for.

Every field of `Problem`, `Wagon` and `Container` is a feature unless it is listed as basic here.
So a new field is refused by every solver, and skipped by every bound, until each one declares it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import MISSING, fields
from typing import Any

from railcrane.solvers.model.problem import Problem

Features = frozenset[str]

_BASIC = frozenset(
    {"wagons", "containers", "alpha", "handling_s", "travel_s", "deadline_s", "clock_s"}
    | {"position", "destination", "number", "wagon_type", "name", "move", "tenant", "wagon"}
)
# These are features only in the cases that `features_of` names.
_CONDITIONAL = frozenset({"train", "priorities"})
_SETTING_NAMES = {
    "teu": "wagon_teu",
    "done": "resume",
    "resumed": "resume",
    "now_s": "now",
    "allow_left_behind": "allow.left_behind",
    "allow_late": "allow.late",
    **{name: f"crane.{name}" for name in ("speed_m_min", "twin_lift", "max_lift_t")},
    **{
        f"crane_{name}": f"crane.{name}"
        for name in ("count", "gap", "gap_m", "start", "reach", "at")
    },
}


def _named(names: str) -> Features:
    return frozenset(names.split())


PAPER = _named("")
SHARED_WAGONS = _named("size wagon_teu weight_t payload_t wagon_ft axles pins offset_ft")
TRAIN_LIMITS = _named(
    "tare_t bogie_span_m bogie_inset_m max_axle_t max_bogie_ratio max_train_t hazard separation"
)
METRES = _named("length_m crane.speed_m_min")
TIMES = _named("train ready_s due_s breaks after")
TENANTS = _named("priority max_tenants")
REPLANNING = _named("resume now promises crane.at")
WAYS_OUT = _named("allow.left_behind must_go allow.late")
CRANE_LAYOUT = _named("crane.start crane.reach crane.gap crane.gap_m crane.max_lift_t")
SEVERAL_CRANES = _named("crane.count")
DOUBLE_STACK = _named("tiers tier")
TWIN_LIFT = _named("crane.twin_lift")

ONE_CRANE_ONE_TIER = (
    SHARED_WAGONS | TRAIN_LIMITS | METRES | TIMES | TENANTS | REPLANNING | WAYS_OUT | CRANE_LAYOUT
)
FULL_YARD = ONE_CRANE_ONE_TIER | SEVERAL_CRANES | DOUBLE_STACK | TWIN_LIFT


def features_of(problem: Problem) -> Features:
    """By the names of their columns and settings."""
    used = {*_fields_set([problem]), *_fields_set(problem.wagons), *_fields_set(problem.containers)}
    if len(problem.trains) > 1:
        used.add("train")
    if problem.has_priorities:
        used.add("priority")
    return frozenset(_SETTING_NAMES.get(name, name) for name in used)


def _fields_set(items: Iterable[Any]) -> Iterator[str]:
    items = list(items)
    if not items:
        return
    for field in fields(items[0]):
        if field.name in _BASIC | _CONDITIONAL:
            continue
        factory: Any = field.default_factory
        default = field.default if factory is MISSING else factory()
        if any(getattr(item, field.name) != default for item in items):
            yield field.name
