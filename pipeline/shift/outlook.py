"""How the plan in force is going: each crane against it, and where it leads from here."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from railcrane.pipeline.replan.edits import still_to_make
from railcrane.pipeline.report.outcome import Outcome
from railcrane.solvers.check.departure import SAFETY_RULES
from railcrane.solvers.check.evaluation import Delay, Evaluation, delays, evaluate
from railcrane.solvers.check.result import Status
from railcrane.solvers.check.violation import Violation
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.model.equipment import LiftKey
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import by_crane
from railcrane.solvers.model.terminal import Allow
from railcrane.solvers.stock.stowing import completed


@dataclass(frozen=True)
class Outlook:
    """If the drivers go on in the order that they hold, with all that has happened since."""

    plan: Evaluation
    delays: list[Delay]
    obstacles: list[Violation]
    """Why they cannot."""


def outlook(problem: Problem, in_force: Evaluation) -> Outlook:
    """Time the plan in force again, for the problem that the shift has now."""
    tolerant = replace(problem, allow=Allow(left_behind=True, late=True))
    order = completed(tolerant, still_to_make(tolerant, in_force.schedule))
    schedule = at_once(tolerant, order, as_promised=True)
    plan = evaluate(tolerant, schedule)
    # A full yard only makes a tenant wait, which these times leave out.
    obstacles = [fault for fault in plan.violations if fault.rule != "tenants in the yard"]
    return Outlook(plan, delays(tolerant, schedule), obstacles)


def marked_unsafe(outcome: Outcome, ahead: Outlook) -> Outcome:
    """Mark a plan as unsafe if going on with it now makes a train unfit to leave."""
    coming = (fault for fault in ahead.obstacles if fault.rule in SAFETY_RULES)
    unsafe = (*ahead.plan.unsafe, *coming)
    if not unsafe:
        return outcome
    plan = replace(outcome.plan, unsafe=unsafe)
    result = replace(outcome.result, status=Status.UNSAFE, evaluation=plan, is_best=False)
    return replace(outcome, plan=plan, result=result)


def leads_s(
    in_force: Evaluation, made: Collection[LiftKey], dropped: Collection[LiftKey], now_s: float
) -> dict[int, float]:
    """Find how far each crane with lifts left is ahead of the plan, or behind if negative.

    With n lifts made, it is on time from the planned end of its n-th to that of its next.
    """
    leads = {}
    for crane, hoists in by_crane(in_force.hoists).items():
        lifts = [hoist[0] for hoist in hoists if hoist[0].container.key not in dropped]
        count = sum(lift.container.key in made for lift in lifts)
        if count < len(lifts):
            since_s = lifts[count - 1].end_s if count else min(now_s, 0)
            leads[crane] = max(since_s - now_s, 0) + min(lifts[count].end_s - now_s, 0)
    return leads
