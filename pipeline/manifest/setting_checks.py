"""Finds the settings that cannot take effect, so that none is ignored in silence.

A setting that the plan is not held to gets a warning. One that merely has nothing to apply to
today, as is usual for a terminal's own file, gets a note.
"""

from railcrane.pipeline.config.settings import Settings, Tracking
from railcrane.pipeline.manifest.plausibility import QUICKEST_LIFT_S, SLOWEST_LIFT_S
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem, has_due_times
from railcrane.solvers.model.terminal import Crane, Limits
from railcrane.solvers.model.wording import DAY_S, counted

WITHOUT_SEARCH = ("sweep", "by_tenant")
WITHOUT_MEMORY_LIMIT = (*WITHOUT_SEARCH, "anneal", "ga")


def check_settings(settings: Settings, problem: Problem) -> list[Diagnostic]:
    """Notes and warnings, for a problem that has its settings and its past."""
    findings = Findings("")
    for check in (_unlikely, _travel, _gaps, _twins, _limits, _aims, _replanning, _solving):
        check(settings, problem, findings)
    return findings.diagnostics


def _no_effect(setting: str, reason: str) -> str:
    return f"{setting} has no effect, because {reason}."


def _unlikely(_: Settings, problem: Problem, findings: Findings) -> None:
    if not QUICKEST_LIFT_S <= problem.crane.handling_s <= SLOWEST_LIFT_S:
        findings.warn(
            f"crane.handling_s is {problem.crane.handling_s:g} s, which is unlikely for a lift."
        )
    if problem.clock_s is not None and (problem.limits.deadline_s or 0) > DAY_S / 2:
        findings.warn(
            f"The deadline is {(problem.limits.deadline_s or 0) / 3600:.0f} hours after the start."
        )


def _travel(settings: Settings, problem: Problem, findings: Findings) -> None:
    crane = settings.crane
    by_metres = problem.track.by_metres
    unmeasured = counted(sum(not wagon.length_m for wagon in problem.wagons), "wagon")
    if crane.speed_m_min and not by_metres:
        reason = "no wagon has a length_m. Travel goes by crane.travel_s"
        findings.warn(_no_effect("crane.speed_m_min", reason))
    elif (by_metres or crane.gap_m) and not all(wagon.length_m for wagon in problem.wagons):
        findings.note(f"With no length_m, the length of {unmeasured} is taken from the others.")
    if by_metres and crane.travel_s != Crane.travel_s:
        findings.note(_no_effect("crane.travel_s", "travel goes by crane.speed_m_min"))
    if crane.handling_s != Crane.handling_s and all(unit.handling_s for unit in problem.to_lift):
        findings.note(_no_effect("crane.handling_s", "every lift has a time of its own"))


def _gaps(settings: Settings, problem: Problem, findings: Findings) -> None:
    crane = settings.crane
    if crane.gap != Crane.gap and (crane.count == 1 or crane.gap_m):
        reason = "there is one crane" if crane.count == 1 else "crane.gap_m replaces it"
        findings.note(_no_effect("crane.gap", reason))
    if crane.gap_m and crane.count == 1:
        findings.note(_no_effect("crane.gap_m", "there is one crane"))
    elif crane.gap_m and not problem.track.by_metres:
        free = counted(problem.track.spacing - 1, "wagon")
        findings.note(f"Without crane.speed_m_min, crane.gap_m keeps {free} free between cranes.")


def _twins(settings: Settings, problem: Problem, findings: Findings) -> None:
    if not problem.crane.twin_lift:
        if settings.crane.max_lift_t != Crane.max_lift_t:
            reason = "it limits only twin lifts, and crane.twin_lift is off"
            findings.warn(_no_effect("crane.max_lift_t", reason))
    elif sum(unit.size == 20 for unit in problem.to_lift) < 2:
        findings.note(_no_effect("crane.twin_lift", "no two lifts have a size of 20 ft"))
    elif not problem.unweighed_t:
        findings.warn("No container has a weight, so no twin lift is held to crane.max_lift_t.")


def _limits(settings: Settings, problem: Problem, findings: Findings) -> None:
    weighed = [wagon for wagon in problem.wagons if wagon.has_axle_loads]
    if settings.limits.max_axle_t != Limits.max_axle_t and not weighed:
        findings.warn(_no_effect("max_axle_t", "no wagon has a tare and a known type"))
    has_two_bogies = any(wagon.decks == 1 for wagon in weighed)
    if settings.limits.max_bogie_ratio != Limits.max_bogie_ratio and not has_two_bogies:
        reason = "no wagon of two bogies has a tare and a known type"
        findings.warn(_no_effect("max_bogie_ratio", reason))
    if problem.limits.max_train_t and any(wagon.tare_t is None for wagon in problem.wagons):
        findings.warn("Some wagons have no tare_t, and count as 0 t against max_train_t.")
    if problem.limits.max_train_t and not problem.unweighed_t:
        findings.warn("No container has a weight, so none counts against max_train_t.")
    hazardous = sum(bool(unit.hazard) for unit in problem.containers)
    if hazardous and not problem.limits.separation:
        count = counted(hazardous, "unit")
        findings.warn(f"Dangerous goods are not kept apart, because no separation is set: {count}.")
    if problem.limits.separation and not hazardous:
        findings.note(_no_effect("separation", "no container has a hazard class"))


def _aims(_: Settings, problem: Problem, findings: Findings) -> None:
    if problem.allow.late and not has_due_times(problem):
        findings.note(_no_effect("allow.late", "there is no departure and no due time"))
    if problem.allow.left_behind and all(unit.move is not Move.LOAD for unit in problem.to_lift):
        findings.note(_no_effect("allow.left_behind", "there is nothing to load"))
    if problem.limits.max_tenants and len(problem.tenants) == 1:
        findings.note(_no_effect("max_tenants", "there is only one tenant"))


def _replanning(settings: Settings, problem: Problem, findings: Findings) -> None:
    if settings.promises != Settings.promises and not settings.resume:
        findings.note(_no_effect("promises", "no plan is resumed"))
    if problem.replan.promises and settings.study == "pareto":
        findings.warn("study=pareto keeps no promises, so firms may be called early.")
    if problem.crane.at and problem.crane.start and not problem.replan.done:
        findings.note(_no_effect("crane.start", "crane.at replaces it"))
    stations = problem.past.stations
    is_current = problem.past.lifts == problem.past.before_now
    if problem.replan.now_s and is_current and stations and not problem.crane.at:
        places = ", ".join(str(problem.track.position_near(at)) for at, _ in stations.values())
        findings.note(
            f"At {problem.moment(problem.replan.now_s)}, crane.at=[{places}] is assumed. "
            "If a crane stands at another wagon, set that."
        )
    if not is_current:
        latest = problem.past.lifts[-1]
        names = "now and crane.at give" if problem.crane.at else "now gives"
        findings.warn(
            f"{names} way to the lifts made since {problem.moment(problem.replan.now_s)}: "
            f"the last is {latest.container.name}, at {problem.moment(latest.start_s)}. "
            "If they were made sooner, correct their times."
        )


def _solving(settings: Settings, _: Problem, findings: Findings) -> None:
    budget = settings.budget
    by_solver = f"solver={settings.solver} does not use it"
    if budget.work_limit and budget.time_limit != Budget.time_limit:
        findings.note(_no_effect("time_limit", "work_limit replaces it"))
    if budget.work_limit and (budget.workers or 1) > 1:
        findings.note(_no_effect("workers", "work_limit uses one core"))
    if budget.memory_mb != Budget.memory_mb and settings.solver in WITHOUT_MEMORY_LIMIT:
        findings.note(_no_effect("memory_mb", by_solver))
    if settings.seed and settings.solver in WITHOUT_SEARCH and not settings.recipe:
        findings.note(_no_effect("seed", by_solver))
    tracking = settings.tracking
    if tracking.name == "none" and tracking.uri:
        findings.note(_no_effect("tracking.uri", "tracking is none"))
    if tracking.name == "none" and tracking.experiment != Tracking.experiment:
        findings.note(_no_effect("tracking.experiment", "tracking is none"))
