"""Has the checker pass a worked day, and measures it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean, stdev

from railcrane.solvers.check.crane_checks import check_outages
from railcrane.solvers.check.departure import AXLE_RULES
from railcrane.solvers.check.evaluation import MEASURES, Evaluation, evaluate, travel_by_crane
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem, running_late
from railcrane.solvers.model.visits import Span, Visit
from railcrane.solvers.simulation.days import Day
from railcrane.solvers.simulation.simulator import Log

WRONG_NOTICE_S = 300
"""A notice was wrong if its window's first lift or its end was off by more than this."""
Figures = dict[str, float | None]


def judged(day: Day, log: Log) -> tuple[Problem, Evaluation]:
    """Check a worked day, and return it with the problem that it was held against.

    Trains may have run late. A load that turned up or lost its place may have stayed behind. A
    wagon that was loaded before one of its units dropped out may be unbalanced, and is `unsafe`.
    """
    problem = running_late(day.actual)
    lifted = {lift.container.key for lift in log.lifts}
    left = [u for u in problem.containers if u.move is Move.LOAD and u.key not in lifted]
    has_other_cargo = _cargo_of(day.booked) != _cargo_of(day.actual)
    if left and has_other_cargo:
        rows = (replace(u, must_go=False) if u in left else u for u in problem.containers)
        allow = replace(problem.allow, left_behind=True)
        problem = replace(problem, containers=tuple(rows), allow=allow)
    worked = evaluate(problem, log.lifts)
    faults = list(worked.violations)
    for outage, given in log.outages:
        for lift in log.lifts[given:]:
            faults += check_outages(problem, [outage], lift)
    unsafe = [fault for fault in faults if has_other_cargo and fault.rule in AXLE_RULES]
    violations = tuple(fault for fault in faults if fault not in unsafe)
    return problem, replace(worked, violations=violations, unsafe=(*worked.unsafe, *unsafe))


def figures_of(problem: Problem, worked: Evaluation, notices: Mapping[Visit, Span]) -> Figures:
    """Measure a worked day.

    Args:
        problem: The day as it was.
        worked: Its lifts.
        notices: When each firm was told that its window would begin and end.
    """
    figures: Figures = {name: getattr(worked, name) for name in ("objective", *MEASURES)}
    figures["left_behind"] = len(worked.left_behind)
    figures["on_time_share"] = float(not worked.late_s) if problem.allow.late else None
    wrong = []
    for window in worked.windows:
        if window.tenant and (told := notices.get(window.visit)):
            off_s = max(abs(window.first_lift_s - told[0]), abs(window.end_s - told[1]))
            wrong.append(off_s > WRONG_NOTICE_S)
    figures["wrong_notice_share"] = round(fmean(wrong), 4) if wrong else None
    travel_s = travel_by_crane(problem, worked.schedule)
    for crane in range(1, problem.crane.count + 1):
        own = (hoist[0] for hoist in worked.hoists if hoist[0].crane == crane)
        lifting_s = sum(lift.end_s - lift.start_s for lift in own)
        figures[f"crane_{crane}_busy_s"] = round(lifting_s + travel_s.get(crane, 0), 3)
    return figures


def half_width(values: Sequence[float]) -> float | None:
    """Return half the width of the 95% confidence interval of a mean, by Student's t."""
    if len(values) < 2:
        return None
    from scipy.special import stdtrit  # type: ignore[import-untyped]

    return float(stdtrit(len(values) - 1, 0.975)) * stdev(values) / math.sqrt(len(values))


def _cargo_of(problem: Problem) -> set[object]:
    return {unit.key for unit in problem.on_trains}
