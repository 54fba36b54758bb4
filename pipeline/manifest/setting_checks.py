"""Finds the settings that cannot take effect, so that none is ignored in silence.

A setting that the plan is not held to gets a warning. One that merely has nothing to apply to
today, as is usual for a terminal's own file, gets a note.
"""

import math
from collections.abc import Callable

from railcrane.pipeline.manifest.plausibility import QUICKEST_LIFT_S, SLOWEST_LIFT_S
from railcrane.pipeline.settings.groups import Resumption, Settings, Tracking
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.cells.hazards import CLASSES
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.cargo.separation import WORDS
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import did_you_mean
from railcrane.solvers.model.features import features_of
from railcrane.solvers.model.problem import Problem, has_due_times
from railcrane.solvers.model.terminal import Crane, Limits, Stacks, Windows
from railcrane.solvers.model.wording import DAY_S
from railcrane.solvers.registry import BASELINES
from railcrane.solvers.simulation.noise import MOST_LIFTS_TRIED, Noise, can_be_tried

FURTHEST_STACK_M = 400
"""Beyond the last wagon."""
WITHOUT_SEARCH = ("sweep", "by_tenant", *BASELINES)


def check_settings(settings: Settings, problem: Problem) -> list[Diagnostic]:
    """List the notes and warnings on the settings of a problem that has its past."""
    findings = Findings("")
    yard = _travel, _stacks, _tracks, _gaps, _twins
    for check in (_unlikely, _clocks, *yard, _limits, _aims, _replanning, _solving, _simulating):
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


def _clocks(settings: Settings, problem: Problem, findings: Findings) -> None:
    if settings.timezone and not settings.timetable:
        _no_effect(findings.note, "timezone", "no_start_time")
    if problem.clock_change and problem.clock_change[0] < max(
        problem.limits.deadline_s or 0, DAY_S / 2
    ):
        at_s, by_s = problem.clock_change
        code = "clocks_go_forward" if by_s > 0 else "clocks_go_back"
        findings.warn(code, time=problem.moment(at_s), minutes=abs(by_s) // 60)


def _travel(settings: Settings, problem: Problem, findings: Findings) -> None:
    crane = settings.crane
    by_metres = problem.layout.by_metres
    unmeasured = sum(not wagon.length_m for wagon in problem.wagons)
    if crane.speed_m_min and not by_metres:
        _no_effect(findings.warn, "crane.speed_m_min", "no_lengths")
    elif (by_metres or crane.gap_m) and unmeasured:
        findings.note("assumed_lengths", count=unmeasured)
    if by_metres and not crane.speed_m_min:
        findings.note("assumed_speed", speed=problem.layout.metres(60.0))
    elif by_metres and crane.travel_s != Crane.travel_s:
        _no_effect(findings.note, "crane.travel_s", "by_speed")
    if crane.handling_s != Crane.handling_s and all(unit.handling_s for unit in problem.to_lift):
        _no_effect(findings.note, "crane.handling_s", "own_lift_times")


def _stacks(_: Settings, problem: Problem, findings: Findings) -> None:
    layout = problem.layout
    crane = problem.crane
    if not layout.has_stacks and problem.stacks != Stacks():
        _no_effect(findings.note, "stacks", "no_stacks")
    if crane.dig_s != Crane.dig_s:
        _no_effect(findings.note, "crane.dig_s", "digs_are_lifts")
    used = features_of(problem)
    if crane.trolley_m_min and "crane.trolley_m_min" not in used:
        _no_effect(findings.note, "crane.trolley_m_min", "nothing_across")
    has_windows = any(not truck.at_stacks for truck in problem.truck_of.values())
    if problem.windows != Windows() and not has_windows:
        _no_effect(findings.note, "windows", "without_trucks")
    elif problem.windows.per_train and "windows.per_train" not in used:
        _no_effect(findings.note, "windows.per_train", "one_train")
    end_m = max((stand.centre for stand in layout.stands.values()), default=math.inf)
    for unit in problem.to_lift:
        if (at := unit.stack_place) and problem.stacks.along_m(at.bay) > end_m + FURTHEST_STACK_M:
            findings.warn("distant_stack", f"{unit.name} ({unit.stack})", metres=FURTHEST_STACK_M)


def _tracks(_: Settings, problem: Problem, findings: Findings) -> None:
    tracks = problem.tracks
    named = dict.fromkeys(filter(None, (wagon.track for wagon in problem.wagons)))
    for name in (name for name in named if tracks and name not in tracks):
        findings.warn("unlisted_track", name=name, hint=did_you_mean(name, tracks) or ".")
    if not problem.layout.by_metres and any(t.start_m or t.reversed for t in tracks.values()):
        _no_effect(findings.warn, "tracks", "no_lengths")
    if len(tracks) > 1 and len(problem.trains) > 1 and not named:
        findings.note("all_on_first_track", name=next(iter(tracks)))
    if problem.split_after and all(w.position <= problem.split_after for w in problem.wagons):
        _no_effect(findings.note, "split_after", "short_train")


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
        return
    short = [unit for unit in problem.to_lift if unit.size == 20]
    if len(short) < 2:
        _no_effect(findings.note, "crane.twin_lift", "no_twins")
    elif not problem.counts_weights:
        findings.warn("unweighed_twins")
    if len(short) > 1 and any(unit.stack for unit in short):
        findings.note("no_twins_at_stacks")


def _limits(settings: Settings, problem: Problem, findings: Findings) -> None:
    weighed = [wagon for wagon in problem.wagons if wagon.has_axle_loads]
    if settings.limits.max_axle_t != Limits.max_axle_t and not weighed:
        _no_effect(findings.warn, "max_axle_t", "no_tares")
    has_two_bogies = any(wagon.bogies != 3 for wagon in weighed)
    if settings.limits.max_bogie_ratio != Limits.max_bogie_ratio and not has_two_bogies:
        _no_effect(findings.warn, "max_bogie_ratio", "no_two_bogies")
    if problem.limits.max_train_t and any(wagon.tare_t is None for wagon in problem.wagons):
        findings.warn("train_without_tares")
    hazardous = sum(bool(unit.hazard) for unit in problem.on_trains)
    if hazardous and problem.limits.dangerous_goods == "none" and not problem.limits.separation:
        findings.warn("no_separation", count=hazardous)
    named = dict.fromkeys(name for *pair, _ in problem.limits.separation for name in pair)
    for name in (name for name in named if name not in (*CLASSES, *WORDS)):
        findings.warn("separation_of_no_class", name=name)
    if problem.limits.separation and not hazardous:
        _no_effect(findings.note, "separation", "no_hazards")
    if problem.limits.dangerous_goods == "none" and not hazardous:
        _no_effect(findings.note, "dangerous_goods", "no_hazards")


def _aims(_: Settings, problem: Problem, findings: Findings) -> None:
    if problem.allow.late and not has_due_times(problem):
        _no_effect(findings.note, "allow.late", "no_due_times")
    if problem.allow.left_behind and all(unit.move is not Move.LOAD for unit in problem.to_lift):
        _no_effect(findings.note, "allow.left_behind", "no_loads")
    if problem.limits.max_tenants and len(problem.tenants) == 1 and not problem.windows.per_train:
        _no_effect(findings.note, "max_tenants", "one_tenant")


def _replanning(settings: Settings, problem: Problem, findings: Findings) -> None:
    is_resumed = settings.replan.resume or settings.problem
    for name in ("promises", "made_by_now", "change_s", "ring_s"):
        if getattr(settings.replan, name) != getattr(Resumption, name) and not is_resumed:
            _no_effect(findings.note, name, "not_resumed")
    if problem.replan.promises and settings.study == "pareto":
        findings.warn("curve_without_promises")
    if problem.crane.at and problem.crane.start and not problem.replan.done:
        _no_effect(findings.note, "crane.start", "replaced", by="crane.at")
    now = problem.moment(problem.replan.now_s)
    stations = problem.past.stations
    is_current = problem.past.lifts == problem.past.before_now
    is_assumed = stations.keys() - {outage.crane for outage in problem.past.outages}
    if problem.replan.now_s and is_current and is_assumed and not problem.crane.at:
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
    if settings.seed and settings.solver in WITHOUT_SEARCH and not settings.recipe:
        _no_effect(findings.note, "seed", "unused_by_solver", solver=settings.solver)
    tracking = settings.tracking
    if tracking.name == "none" and tracking.uri:
        _no_effect(findings.note, "tracking.uri", "no_tracking")
    if tracking.name == "none" and tracking.experiment != Tracking.experiment:
        _no_effect(findings.note, "tracking.experiment", "no_tracking")


def _simulating(settings: Settings, problem: Problem, findings: Findings) -> None:
    if settings.days != Settings.days and (settings.actual or not settings.policy):
        _no_effect(findings.note, "days", "one_recorded_day" if settings.actual else "no_policy")
    elif settings.days != Settings.days and settings.is_a_week:
        _no_effect(findings.note, "days", "each_day_once")
    if settings.actual and settings.noise != Noise():
        _no_effect(findings.note, "noise", "one_recorded_day")
    if not settings.asks_how_it_holds:
        return
    name = "reliability" if settings.reliability else "noise"
    if not can_be_tried(problem):
        record = findings.warn if settings.reliability else findings.note
        _no_effect(record, name, "cannot_be_tried", most=MOST_LIFTS_TRIED)
    elif not (settings.reliability or has_due_times(problem)):
        _no_effect(findings.note, name, "no_policy_or_departure")
