"""The fields of result.json and schedule.json, declared once. Their schemas come from here."""

from dataclasses import dataclass
from typing import NotRequired

from pydantic import ConfigDict
from typing_extensions import TypedDict

from railcrane.solvers.check.result import Status, WayOut
from railcrane.solvers.check.waits import TenantFigures
from railcrane.solvers.model.equipment import Move

WITH_DOCSTRINGS = ConfigDict(use_attribute_docstrings=True)


class ScheduledLift(TypedDict):
    """A row of schedule.csv. An optional column is on every row of a plan, or on none."""

    __pydantic_config__ = WITH_DOCSTRINGS  # type: ignore[misc]

    step: int
    container: str
    move: Move
    tenant: str | None
    wagon: int | None
    """Its position. Null for a lift between a stack and a truck."""
    start_s: float
    end_s: float
    train: NotRequired[str | None]
    wagon_number: NotRequired[str | None]
    start_time: NotRequired[str]
    """On the clock. After midnight it ends in +1."""
    end_time: NotRequired[str]
    offset_ft: NotRequired[int | None]
    """From the wagon's front to the unit's place."""
    tier: NotRequired[int | None]
    crane: NotRequired[int]
    stack: NotRequired[str | None]
    """Its place in the stacks. That of a shift is where it begins."""
    digs: NotRequired[int]
    """How many of the shifts before it are made for it."""
    to_stack: NotRequired[str | None]
    """Where a shift ends."""
    from_train: NotRequired[str | None]
    from_wagon: NotRequired[int | None]
    """Where a load is picked up that goes straight from train to train."""


@dataclass(frozen=True)
class ResultFile:
    """A run's figures, as in result.json. docs/outputs.md says more of each."""

    __pydantic_config__ = WITH_DOCSTRINGS

    unsafe: list[str]
    """Why wagons must not leave. The status is then unsafe."""
    status: Status
    objective: float | None
    lower_bound: float | None
    gap: float | None
    """Objective / lower_bound - 1."""
    makespan_s: float | None
    """The end of the last lift."""
    tenant_time_s: float | None
    """The sum of the tenants' windows, and of the turn times at the stacks."""
    weighted_tenant_time_s: float | None
    mean_tenants: float | None
    peak_tenants: float | None
    travel_s: float | None
    carry_s: float | None
    digs: float | None
    shifts: float | None
    """The digs, and the lifts that bring a load near."""
    turn_mean_s: float | None
    """From a truck's arrival to the end of its last lift, over those whose arrival is known."""
    turn_p95_s: float | None
    turn_max_s: float | None
    loaded_ft: float | None
    late_s: float | None
    punctual_share: float | None
    """Of the trains that have a departure, those that keep it."""
    window_max_s: float | None
    wait_max_s: float | None
    """The longest that a tenant's trucks wait for their next lift."""
    left_behind: float | None
    """How many loads."""
    most_loadable_ft: int | None
    called_early: dict[str, float] | None
    """By tenant: the seconds by which a promise is broken."""
    promise_cost: float | None
    moved_loads: int | None
    revision: int
    issued: str | None
    """When it was issued. Null for a plan that was made as a draft."""
    finish_time: str | None
    solve_s: float
    solver: str
    plan_method: str | None
    bound_method: str | None
    alpha: float
    seed: int
    start_objective: float | None
    sweep_objective: float | None
    by_tenant_objective: float | None
    fcfs_objective: float | None
    nearest_objective: float | None
    own_plan_objective: float | None
    own_plan_violations: list[str] | None
    earliest_finish_s: float | None
    reason: str | None
    """Why there is no plan."""
    ways_out: list[WayOut]
    warnings: list[str]
    interrupted: bool
    """Whether it was stopped before its limit."""
    format_version: int
    tenants: list[TenantFigures]
    metrics: dict[str, float | None]
    """The figures of the user's own metrics."""
    notes: list[str]
    """What is worth knowing about the list and the search, but is no warning."""
    policy: str | None = None
    """With one, the figures are the means over so many simulated `days`."""
    days: int | None = None
    intervals: dict[str, float] | None = None
    """By figure: half the width of its mean's 95% confidence interval."""
    on_time_share: float | None = None
    """Of the simulated days, those on which no train is late."""
    wrong_notice_share: float | None = None
    busy_s: list[float] | None = None
    """By crane."""
    reliable_finish_s: float | None = None
    """When the last lift has ended, on the share of days that `reliability` asks for."""
