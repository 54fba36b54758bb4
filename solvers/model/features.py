"""What a problem uses beyond the paper's, so that a method can say what it is valid for.

Every field of `Problem`, `Wagon` and `Container` is a feature unless it is listed as basic here.
So a new field is refused by every solver, and skipped by every bound, until each one declares it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

from railcrane.solvers.model.problem import Problem

Features = frozenset[str]

_BASIC = frozenset(
    {"wagons", "containers", "alpha", "crane.handling_s", "crane.travel_s", "deadline_s", "clock_s"}
    | {"position", "destination", "number", "wagon_type", "name", "move", "tenant", "wagon"}
    | {"handling_s", "default_payload", "clock_change", "ring_s"}
    | {"dangerous_goods", "assumed_tare_t"}  # these only through `hazard` and `weight_t`
    | {"stacks", "truck", "leaves_s", "to_stack", "shift_number"}  # these only through `stack`
    | {"crane.dig_s"}  # this is not used
    | {"kind"}  # and this only with a `size`, which a trailer always has, or with `tiers`
)
# These are features only in the cases that `features_of` names.
_CONDITIONAL = frozenset(
    {"train", "priorities", "crane.trolley_m_min", "windows.per_train", "change_s"}
)
_SETTING_NAMES = {
    "teu": "wagon_teu",
    "done": "resume",
    "resumed": "resume",
    "now_s": "now",
    "windows.from_": "windows.from",
}
# The settings of the other groups are typed without their group's name.
_PREFIXES = {"crane": "crane.", "allow": "allow.", "windows": "windows."}


def _named(names: str) -> Features:
    return frozenset(names.split())


PAPER = _named("")
SHARED_WAGONS = _named(
    "size wagon_teu weight_t payload_t wagon_ft axles pins pockets swap_places offset_ft defective"
)
TRAIN_LIMITS = _named(
    "tare_t bogie_span_m bogie_inset_m axle_limit_t max_axle_t max_bogie_ratio max_train_t "
    "hazard separation"
)
METRES = _named("length_m crane.speed_m_min track tracks split_after")
TIMES = _named("train ready_s due_s arrives_s breaks after pinned_turn turn_group")
TENANTS = _named("priority max_tenants")
REPLANNING = _named("resume now promises change_s crane.at crane.out")
WAYS_OUT = _named("allow.left_behind must_go allow.late")
CRANE_LAYOUT = _named("crane.start crane.reach crane.gap crane.gap_m crane.max_lift_t")
SEVERAL_CRANES = _named("crane.count")
PINNED_CRANES = _named("pinned_crane")
DOUBLE_STACK = _named("tiers tier top_ft")
TWIN_LIFT = _named("crane.twin_lift")
CARRYING = _named("stack crane.trolley_m_min crane.start_stop_s windows.from windows.per_train")
"""With any of these, what a lift takes and whose window it is in come from a table of routes."""

ONE_CRANE_ONE_TIER = (
    SHARED_WAGONS | TRAIN_LIMITS | METRES | TIMES | TENANTS | REPLANNING | WAYS_OUT | CRANE_LAYOUT
)
FULL_YARD = (
    ONE_CRANE_ONE_TIER | SEVERAL_CRANES | PINNED_CRANES | DOUBLE_STACK | TWIN_LIFT | CARRYING
)


def features_of(problem: Problem) -> Features:
    """By the names of their columns and settings."""
    used = {*_fields_set([problem]), *_fields_set(problem.wagons), *_fields_set(problem.containers)}
    if len(problem.trains) > 1:
        used.add("train")
    if problem.has_priorities:
        used.add("priority")
    if problem.replan.change_s and problem.old_places:
        used.add("change_s")
    layout = problem.layout
    if problem.crane.trolley_m_min:
        across = {layout.point_of(wagon).across_s for wagon in problem.wagons}
        if layout.has_stacks or len(across) > 1:
            used.add("crane.trolley_m_min")
    if problem.windows.per_train and len({wagon.train for wagon in problem.wagons}) > 1:
        used.add("windows.per_train")
    return frozenset(_SETTING_NAMES.get(name, name) for name in used)


def _fields_set(items: Sequence[Any], prefix: str = "") -> Iterator[str]:
    if not items:
        return
    for field in fields(items[0]):
        if prefix + field.name in _BASIC | _CONDITIONAL:
            continue
        factory: Any = field.default_factory
        default = field.default if factory is MISSING else factory()
        values = [getattr(item, field.name) for item in items]
        if is_dataclass(default):
            yield from _fields_set(values, _PREFIXES.get(field.name, ""))
        elif any(value != default for value in values):
            yield prefix + field.name
