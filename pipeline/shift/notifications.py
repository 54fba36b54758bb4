"""Whom to ring, over several revisions.

A firm that is not rung over a small change still goes by its older times. So the next revision is
held against those, or small changes would add up unannounced.
"""

from dataclasses import replace
from typing import Any

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.comparison import changes_since
from railcrane.pipeline.shift.changes import Change
from railcrane.solvers.model.visits import Span, Visit


def as_told(outcome: Outcome, issue: Change) -> Outcome:
    """A revision, with its changes to what the firms knew after the issue that it revises."""
    earlier = outcome.inputs.earlier
    if not (earlier and outcome.changes and issue.values.get("unrung")):
        return outcome
    earlier = replace(earlier, windows=_known(outcome, issue))
    changes = changes_since(earlier, outcome.problem, outcome.plan, outcome.changes.promise_cost)
    return replace(outcome, changes=changes)


def unrung(outcome: Outcome, issue: Change) -> list[list[Any]]:
    """For the issue of that revision to keep: each visit that is not rung, and what it knows."""
    rung = {change.visit for change in outcome.changes.windows} if outcome.changes else set()
    start_s = outcome.problem.clock_s or 0
    known = _known(outcome, issue).items()
    return [[*visit, *(start_s + at for at in span)] for visit, span in known if visit not in rung]


def _known(outcome: Outcome, issue: Change) -> dict[Visit, Span]:
    """Times are kept as seconds of the day, since the start may be corrected."""
    start_s = outcome.problem.clock_s or 0
    planned = outcome.inputs.earlier.windows if outcome.inputs.earlier else {}
    kept = issue.values.get("unrung", ())
    older = {Visit(*told[:2]): (told[-2] - start_s, told[-1] - start_s) for told in kept}
    return {visit: older.get(visit, span) for visit, span in planned.items()}
