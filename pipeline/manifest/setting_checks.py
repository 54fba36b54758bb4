"""Finds the settings that cannot take effect, so that none is ignored in silence.

A setting that the plan is not held to gets a warning. One that merely has nothing to apply to
today, as is usual for a terminal's own file, gets a note.
"""

from collections.abc import Callable

from railcrane.pipeline.config.messages import Message
from railcrane.pipeline.config.settings import Resumption, Settings, Tracking
from railcrane.pipeline.manifest.plausibility import QUICKEST_LIFT_S, SLOWEST_LIFT_S
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem, has_due_times
from railcrane.solvers.model.terminal import Crane, Limits
from railcrane.solvers.model.wording import DAY_S

WITHOUT_SEARCH = ("sweep", "by_tenant")
WITHOUT_MEMORY_LIMIT = (*WITHOUT_SEARCH, "anneal", "ga")


def check_settings(settings: Settings, problem: Problem) -> list[Diagnostic]:
    """Notes and warnings, for a problem that has its settings and its past."""
    findings = Findings("")
    for check in (_unlikely, _travel, _gaps, _twins, _limits, _aims, _replanning, _solving):
        check(settings, problem, findings)
    return findings.diagnostics


def _no_effect(record: Callable[..., None], setting: str, reason: str, **values: object) -> None:
    record("no_effect", setting=setting, reason=Message(reason, **values))


def _unlikely(_: Settings, problem: Problem, findings: Findings) -> None:
    if not QUICKEST_LIFT_S <= problem.crane.handling_s <= SLOWEST_LIFT_S:
        findings.warn("unlikely_handling", seconds=problem.crane.handling_s)
    deadline_s = problem.limits.deadline_s or 0
    if problem.clock_s is not None and deadline_s > DAY_S / 2:
        findings.warn("distant_deadline", hours=deadline_s / 3600)


def _travel(settings: Settings, problem: Problem, findings: Findings) -> None:
    crane = settings.crane
    by_metres = problem.layout.by_metres
    unmeasured = sum(not wagon.length_m for wagon in problem.wagons)
    if crane.speed_m_min and not by_metres:
        _no_effect(findings.warn, "crane.speed_m_min", "no_lengths")
    elif (by_metres or crane.gap_m) and unmeasured:
        findings.note("assumed_lengths", count=unmeasured)
    if by_metres and crane.travel_s != Crane.travel_s:
        _no_effect(findings.note, "crane.travel_s", "by_speed")
    if crane.handling_s != Crane.handling_s and all(unit.handling_s for unit in problem.to_lift):
        _no_effect(findings.note, "crane.handling_s", "own_lift_times")


def _gaps(settings: Settings, problem: Problem, findings: Findings) -> None:
    crane = settings.crane
    if crane.gap != Crane.gap and crane.count == 1:
        _no_effect(findings.note, "crane.gap", "one_crane")
    elif crane.gap != Crane.gap and crane.gap_m:
        _no_effect(findings.note, "crane.gap", "replaced", by="crane.gap_m")
    if crane.gap_m and crane.count == 1:
        _no_effect(findings.note, "crane.gap_m", "one_crane")
    elif crane.gap_m and not problem.layout.by_metres:
        findings.note("gap_in_wagons", count=problem.layout.spacing - 1)


def _twins(settings: Settings, problem: Problem, findings: Findings) -> None:
    if not problem.crane.twin_lift:
        if settings.crane.max_lift_t != Crane.max_lift_t:
            _no_effect(findings.warn, "crane.max_lift_t", "twin_lift_off")
    elif sum(unit.size == 20 for unit in problem.to_lift) < 2:
        _no_effect(findings.note, "crane.twin_lift", "no_twins")
    elif not problem.unweighed_t:
        findings.warn("unweighed_twins")


def _limits(settings: Settings, problem: Problem, findings: Findings) -> None:
    weighed = [wagon for wagon in problem.wagons if wagon.has_axle_loads]
    if settings.limits.max_axle_t != Limits.max_axle_t and not weighed:
        _no_effect(findings.warn, "max_axle_t", "no_tares")
    has_two_bogies = any(wagon.decks == 1 for wagon in weighed)
    if settings.limits.max_bogie_ratio != Limits.max_bogie_ratio and not has_two_bogies:
        _no_effect(findings.warn, "max_bogie_ratio", "no_two_bogies")
    if problem.limits.max_train_t and any(wagon.tare_t is None for wagon in problem.wagons):
        findings.warn("train_without_tares")
    if problem.limits.max_train_t and not problem.unweighed_t:
        findings.warn("unweighed_train")
    hazardous = sum(bool(unit.hazard) for unit in problem.containers)
    if hazardous and not problem.limits.separation:
        findings.warn("no_separation", count=hazardous)
    if problem.limits.separation and not hazardous:
        _no_effect(findings.note, "separation", "no_hazards")


def _aims(_: Settings, problem: Problem, findings: Findings) -> None:
    if problem.allow.late and not has_due_times(problem):
        _no_effect(findings.note, "allow.late", "no_due_times")
    if problem.allow.left_behind and all(unit.move is not Move.LOAD for unit in problem.to_lift):
        _no_effect(findings.note, "allow.left_behind", "no_loads")
    if problem.limits.max_tenants and len(problem.tenants) == 1:
        _no_effect(findings.note, "max_tenants", "one_tenant")


def _replanning(settings: Settings, problem: Problem, findings: Findings) -> None:
    if settings.replan.promises != Resumption.promises and not settings.replan.resume:
        _no_effect(findings.note, "promises", "not_resumed")
    if problem.replan.promises and settings.study == "pareto":
        findings.warn("curve_without_promises")
    if problem.crane.at and problem.crane.start and not problem.replan.done:
        _no_effect(findings.note, "crane.start", "replaced", by="crane.at")
    now = problem.moment(problem.replan.now_s)
    stations = problem.past.stations
    is_current = problem.past.lifts == problem.past.before_now
    if problem.replan.now_s and is_current and stations and not problem.crane.at:
        places = ", ".join(str(problem.layout.position_near(at)) for at, _ in stations.values())
        findings.note("assumed_stations", now=now, positions=places)
    if not is_current:
        latest = problem.past.lifts[-1]
        code = "stations_are_outdated" if problem.crane.at else "now_is_outdated"
        start = problem.moment(latest.start_s)
        findings.warn(code, now=now, name=latest.container.name, start=start)


def _solving(settings: Settings, _: Problem, findings: Findings) -> None:
    budget = settings.budget
    if budget.work_limit and budget.time_limit != Budget.time_limit:
        _no_effect(findings.note, "time_limit", "replaced", by="work_limit")
    if budget.work_limit and (budget.workers or 1) > 1:
        _no_effect(findings.note, "workers", "one_core")
    if budget.memory_mb != Budget.memory_mb and settings.solver in WITHOUT_MEMORY_LIMIT:
        _no_effect(findings.note, "memory_mb", "unused_by_solver", solver=settings.solver)
    if settings.seed and settings.solver in WITHOUT_SEARCH and not settings.recipe:
        _no_effect(findings.note, "seed", "unused_by_solver", solver=settings.solver)
    tracking = settings.tracking
    if tracking.name == "none" and tracking.uri:
        _no_effect(findings.note, "tracking.uri", "no_tracking")
    if tracking.name == "none" and tracking.experiment != Tracking.experiment:
        _no_effect(findings.note, "tracking.experiment", "no_tracking")
