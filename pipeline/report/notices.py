"""A short notice for each tenant, to paste into a message."""

import math

from railcrane.pipeline.report.alerts import issue_line
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.words import Words
from railcrane.solvers.model.equipment import Move

MOST_IN_ORDER = 12


def notices(outcome: Outcome, words: Words) -> dict[str, str]:
    """By tenant, for those who still have lifts, or have lost them."""
    changes = {c.tenant: c for c in outcome.changes.windows} if outcome.changes else {}
    waiting = [lift.container for lift in outcome.plan.schedule[len(outcome.problem.replan.done) :]]
    tenants = [unit.tenant for unit in (*waiting, *outcome.plan.left_behind)]
    tenants += [name for name, change in changes.items() if change.after is None]
    train = ", ".join(outcome.problem.trains) or outcome.inputs.name
    windows = {window.tenant: window for window in outcome.plan.windows}
    texts = {}
    for tenant in filter(None, dict.fromkeys(tenants)):
        own = [unit for unit in waiting if unit.tenant == tenant]
        parts = [words("notice_none", tenant=tenant, train=train)]
        if own:
            start, end = _in_whole_minutes((windows[tenant].start_s, windows[tenant].end_s), words)
            loads = sum(unit.move is Move.LOAD for unit in own)
            counts = {"unloads": len(own) - loads, "loads": loads}
            parts = [words("notice", tenant=tenant, train=train, start=start, end=end, **counts)]
        if tenant in changes and (before := changes[tenant].before):
            parts.append(words("notice_was", interval=" – ".join(_in_whole_minutes(before, words))))
        if 0 < len(own) <= MOST_IN_ORDER:
            parts.append(words("notice_order", containers=", ".join(unit.name for unit in own)))
        if left := [load.name for load in outcome.plan.left_behind if load.tenant == tenant]:
            parts.append(words("notice_left", containers=", ".join(left)))
        texts[tenant] = f"{' '.join(parts)} ({issue_line(outcome, words)})"
    return texts


def _in_whole_minutes(times: tuple[float, float], words: Words) -> tuple[str, str]:
    """Rounded outwards."""
    offset_s = words.timetable.start_s % 60 if words.timetable else 0
    start_s = 60 * math.floor((times[0] + offset_s) / 60) - offset_s
    end_s = 60 * math.ceil((times[1] + offset_s) / 60) - offset_s
    if words.timetable:
        return words.moment(start_s), words.moment(end_s)
    return words.length(start_s), words.length(end_s)
