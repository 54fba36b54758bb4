"""Sets single fields of a problem's groups, so that a table of test cases fits on its lines."""

from dataclasses import replace

from railcrane import Problem

FIELDS = {
    "handling_s": "crane.handling_s",
    "travel_s": "crane.travel_s",
    "deadline_s": "limits.deadline_s",
    "max_tenants": "limits.max_tenants",
    "done": "replan.done",
    "max_axle_t": "limits.max_axle_t",
    "max_bogie_ratio": "limits.max_bogie_ratio",
    "max_train_t": "limits.max_train_t",
    "separation": "limits.separation",
    "speed_m_min": "crane.speed_m_min",
    "twin_lift": "crane.twin_lift",
    "max_lift_t": "crane.max_lift_t",
    "allow_left_behind": "allow.left_behind",
    "allow_late": "allow.late",
    "breaks": "limits.breaks",
    "now_s": "replan.now_s",
    "promises": "replan.promises",
    "crane_count": "crane.count",
    "crane_gap": "crane.gap",
    "crane_gap_m": "crane.gap_m",
    "crane_start": "crane.start",
    "crane_reach": "crane.reach",
    "crane_at": "crane.at",
    "resumed": "replan.resumed",
    "change_s": "replan.change_s",
}


def problem_of(wagons, containers, alpha=0.5, **values):
    """Build a problem. A keyword may be one of `FIELDS`, as in `crane_count=2`."""
    return Problem(wagons, containers, alpha, **_grouped(Problem, values))


def with_values(problem, **values):
    """Like `dataclasses.replace`, with the same keywords."""
    return replace(problem, **_grouped(problem, values))


def _grouped(base, values):
    grouped = {name: value for name, value in values.items() if name not in FIELDS}
    for name in values.keys() & FIELDS.keys():
        group, field = FIELDS[name].split(".")
        grouped[group] = replace(grouped.get(group, getattr(base, group)), **{field: values[name]})
    return grouped
