"""Writes a linear model as MPS or LP text. OR-Tools' own writers keep only six digits."""

import math
from typing import Any

Proto = Any
"""An MPModelProto, in which each constraint is an equation or has one side."""
SIGNS = {"E": "=", "L": "<=", "G": ">="}


def as_mps(model: Proto) -> str:
    """The model in free MPS format."""
    rows = ["NAME railcrane", "ROWS", " N COST"]
    right_sides = ["RHS"]
    entries: list[list[str]] = [[] for _ in model.variable]
    for number, constraint in enumerate(model.constraint):
        sense, value = _side(constraint)
        rows.append(f" {sense} c{number}")
        right_sides.append(f" RHS c{number} {value!r}")
        for index, coefficient in zip(constraint.var_index, constraint.coefficient, strict=True):
            entries[index].append(f"c{number} {coefficient!r}")
    columns = ["COLUMNS"]
    bounds = ["BOUNDS"]
    for variable, own in zip(model.variable, entries, strict=True):
        cost = f"COST {variable.objective_coefficient!r}"
        lines = [f" {variable.name} {entry}" for entry in (cost, *own)]
        if variable.is_integer:
            lines = [" BEGIN 'MARKER' 'INTORG'", *lines, " END 'MARKER' 'INTEND'"]
        columns += lines
        if math.isfinite(variable.upper_bound):
            bounds.append(f" UP BOUND {variable.name} {variable.upper_bound!r}")
    return "\n".join([*rows, *columns, *right_sides, *bounds, "ENDATA", ""])


def as_lp(model: Proto) -> str:
    """The model in LP format."""
    names = [variable.name for variable in model.variable]
    costs = [(v.objective_coefficient, v.name) for v in model.variable if v.objective_coefficient]
    lines = ["Minimize", f" COST: {_sum(costs)}", "Subject to"]
    for number, constraint in enumerate(model.constraint):
        sense, value = _side(constraint)
        variables = (names[index] for index in constraint.var_index)
        terms = list(zip(constraint.coefficient, variables, strict=True))
        lines.append(f" c{number}: {_sum(terms)} {SIGNS[sense]} {value!r}")
    lines.append("Bounds")
    limited = (v for v in model.variable if math.isfinite(v.upper_bound))
    lines += [f" 0 <= {variable.name} <= {variable.upper_bound!r}" for variable in limited]
    lines += ["Binaries", *(f" {v.name}" for v in model.variable if v.is_integer), "End", ""]
    return "\n".join(lines)


def _side(constraint: Any) -> tuple[str, float]:
    if constraint.lower_bound == constraint.upper_bound:
        return "E", constraint.lower_bound
    if math.isfinite(constraint.upper_bound):
        return "L", constraint.upper_bound
    return "G", constraint.lower_bound


def _sum(terms: list[tuple[float, str]]) -> str:
    return " ".join(f"{'-' if factor < 0 else '+'}{abs(factor)!r} {name}" for factor, name in terms)
