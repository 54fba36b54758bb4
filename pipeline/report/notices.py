"""A short notice for each tenant, to paste into a message."""

import math
from collections.abc import Sequence

from railcrane.pipeline.report.alerts import issue_line
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.words import Words
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.visits import Visit, by_visit

MOST_IN_ORDER = 12


def notices(outcome: Outcome, words: Words) -> dict[str, str]:
    """By the name of each window that has lifts left, or lost them, and each firm at the stacks."""
    problem = outcome.problem
    changes = {c.visit: c for c in outcome.changes.windows} if outcome.changes else {}
    waiting = by_visit(problem, outcome.plan.schedule[len(problem.replan.done) :])
    windows = {window.visit: window for window in outcome.plan.windows}
    left: dict[Visit, list[str]] = {}
    for load in (load for load in outcome.plan.left_behind if load.has_truck):
        visit = next(
            (visit for visit in waiting if visit.tenant == load.tenant), Visit(load.tenant)
        )
        left.setdefault(visit, []).append(load.name)
    lost = [visit for visit, change in changes.items() if change.after is None]
    with_margin_s = dict(outcome.holding.ends_s) if outcome.holding else {}
    texts = {}
    for visit in (visit for visit in dict.fromkeys([*waiting, *left, *lost]) if visit.tenant):
        lifts = waiting.get(visit, ())
        own = [lift.container for lift in lifts]
        about = {"tenant": visit.tenant, "train": _subject(outcome, visit, lifts)}
        parts = [words("notice_none", **about)]
        if own:
            window = windows[visit]
            end_s = with_margin_s.get(visit, window.end_s)
            start, end = _in_whole_minutes((window.first_lift_s, end_s), words)
            brought = sum(unit.move is Move.LOAD for unit in own)
            counts = {"unloads": len(own) - brought, "loads": brought}
            parts = [words("notice", **about, start=start, end=end, **counts)]
        if visit in changes and (before := changes[visit].before):
            parts.append(words("notice_was", interval=" – ".join(_in_whole_minutes(before, words))))
        if 0 < len(own) <= MOST_IN_ORDER:
            parts.append(words("notice_order", containers=", ".join(unit.name for unit in own)))
        if visit in left:
            parts.append(words("notice_left", containers=", ".join(left[visit])))
        texts[words.visit(visit, problem)] = f"{' '.join(parts)} ({issue_line(outcome, words)})"
    return texts | _stack_notices(outcome, words)


def _stack_notices(outcome: Outcome, words: Words) -> dict[str, str]:
    """Word a notice for each firm with trucks to come at the stacks: when each can leave."""
    leaving: dict[str, list[str]] = {}
    for turn in outcome.plan.turns:
        if turn.at_stacks and turn.tenant and outcome.problem.past.ahead(turn.lifts):
            _, end = _in_whole_minutes((turn.start_s, turn.end_s), words)
            leaving.setdefault(turn.tenant, []).append(f"{turn.truck} {end}")
    issue = issue_line(outcome, words)
    texts = {}
    for tenant, times in leaving.items():
        text = words("notice_trucks", tenant=tenant, times=", ".join(times))
        texts[words.at_stacks(tenant)] = f"{text} ({issue})"
    return texts


def _subject(outcome: Outcome, visit: Visit, lifts: Sequence[Lift]) -> str:
    """The trains that a tenant's lifts are for."""
    served = {lift.wagon.train for lift in lifts if lift.wagon}
    names = [name for name in outcome.problem.trains if name in served or not served]
    return visit.train or ", ".join(names) or outcome.inputs.name


def _in_whole_minutes(times: tuple[float, float], words: Words) -> tuple[str, str]:
    """Show a start and an end in whole minutes, rounded outwards."""
    offset_s = words.timetable.start_s % 60 if words.timetable else 0
    start_s = 60 * math.floor((times[0] + offset_s) / 60) - offset_s
    end_s = 60 * math.ceil((times[1] + offset_s) / 60) - offset_s
    if words.timetable:
        return words.moment(start_s), words.moment(end_s)
    return words.length(start_s), words.length(end_s)
