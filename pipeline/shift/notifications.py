"""What the firms have been told, over several revisions.

A firm that is not rung over a small change still goes by its older times. So the next revision is
held against those, or small changes would add up unannounced. And what a firm was told stays told,
even if that issue is undone.
"""

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.settings.timetable import start_moved_s
from railcrane.pipeline.shift.changes import ToldWindow
from railcrane.pipeline.shift.state import Shift
from railcrane.solvers.model.revision.events import TenantsTold
from railcrane.solvers.model.visits import Span, Visit


def known_windows(shift: Shift, in_force: Outcome, clock_s: int | None) -> dict[Visit, Span]:
    """Return the times that each firm goes by, in seconds from a start at `clock_s`."""
    known = _planned(in_force, clock_s)
    issue = shift.ever_issued[-1]
    later_s = issue.start_moved_s(clock_s)
    for visit, start_s, end_s in issue.told:
        known[visit] = start_s - later_s, end_s - later_s
    return known


def promises(shift: Shift, in_force: Outcome, clock_s: int | None) -> TenantsTold:
    """Make the event by which no firm is called earlier than it knows, or than its notice says."""
    planned = _planned(in_force, clock_s)
    openings_s = []
    for visit, known in known_windows(shift, in_force, clock_s).items():
        openings_s.append((visit, max(known[0], planned.get(visit, known)[0])))
    return TenantsTold(tuple(openings_s))


def told_by(outcome: Outcome) -> tuple[ToldWindow, ...]:
    """List what each firm knows once a plan is issued, and those that must be have been rung."""
    known = _planned(outcome, outcome.problem.clock_s)
    if outcome.changes and outcome.inputs.earlier:
        rung = {change.visit for change in outcome.changes.windows}
        for visit in known.keys() - rung:
            known[visit] = outcome.inputs.earlier.windows.get(visit, known[visit])
    return tuple(ToldWindow(visit, *span) for visit, span in known.items())


def _planned(outcome: Outcome, clock_s: int | None) -> dict[Visit, Span]:
    later_s = start_moved_s(outcome.problem.clock_s, clock_s)
    return {
        window.visit: (window.first_lift_s - later_s, window.end_s - later_s)
        for window in outcome.plan.windows
    }
