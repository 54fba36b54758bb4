"""How the plan in force is going: each crane against it, and where it leads from here."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from railcrane.pipeline.replan.edits import still_to_make
from railcrane.pipeline.shift.changes import key_of
from railcrane.solvers.check.evaluation import Delay, Evaluation, delays, evaluate
from railcrane.solvers.check.violation import Violation
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import by_crane
from railcrane.solvers.model.terminal import Allow


@dataclass(frozen=True)
class Outlook:
    """If the drivers go on in the order that they hold, with all that has happened since."""

    plan: Evaluation
    delays: list[Delay]
    obstacles: list[Violation]
    """Why they cannot."""


def outlook(problem: Problem, in_force: Evaluation) -> Outlook:
    """`problem` is the shift as it stands."""
    tolerant = replace(problem, allow=Allow(left_behind=True, late=True))
    schedule = at_once(tolerant, still_to_make(tolerant, in_force.schedule), as_promised=True)
    plan = evaluate(tolerant, schedule)
    # A full yard only makes a tenant wait, which these times leave out.
    obstacles = [fault for fault in plan.violations if fault.rule != "tenants in the yard"]
    return Outlook(plan, delays(tolerant, schedule), obstacles)


def leads_s(
    in_force: Evaluation, made: Collection[str], dropped: Collection[str], now_s: float
) -> dict[int, float]:
    """By each crane with lifts left: how far it is ahead of the plan, or behind if negative.

    With n lifts made, it is on time from the planned end of its n-th to that of its next.
    """
    leads = {}
    for crane, hoists in by_crane(in_force.hoists).items():
        lifts = [hoist[0] for hoist in hoists if key_of(hoist[0].container) not in dropped]
        count = sum(key_of(lift.container) in made for lift in lifts)
        if count < len(lifts):
            since_s = lifts[count - 1].end_s if count else min(now_s, 0)
            leads[crane] = max(since_s - now_s, 0) + min(lifts[count].end_s - now_s, 0)
    return leads
