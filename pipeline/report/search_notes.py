"""What an analyst must know of how a plan was found, to take its figures rightly."""

from collections.abc import Iterator

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.words import Words
from railcrane.solvers.check.result import Method
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.needs import ALLOWED_OVERRUN_S, is_likely_proved


def stand_in_note(outcome: Outcome, words: Words) -> str | None:
    """Say where the plan is from, if CP-SAT was asked for one of its own and found none."""
    settings, method = outcome.settings, outcome.result.plan_method
    if settings.method != "cpsat" or settings.options.get("start") != "none":
        return None
    return words(f"stand_in_{method}") if method in (Method.RULE, Method.ANNEALING) else None


def search_notes(outcome: Outcome) -> Iterator[str]:
    """Yield a sentence for each thing to be said."""
    settings, result = outcome.settings, outcome.result
    budget = settings.budget
    if outcome.simulation or settings.keep_plan:
        return
    if note := stand_in_note(outcome, Words()):
        yield note
    if settings.own.solver and result.solve_s > budget.time_limit + ALLOWED_OVERRUN_S:
        yield f"solver={settings.solver} overran its time_limit of {budget.time_limit:g} s."
    if result.is_best or result.interrupted or outcome.curve or outcome.holding:
        return
    is_hurried = (budget.work_limit or budget.time_limit) < Budget.time_limit
    if (settings.solver != "exact" or is_hurried) and is_likely_proved(outcome.problem):
        how = f"solver=exact time_limit={Budget.time_limit:g}" if is_hurried else "solver=exact"
        yield f"This plan is not proved best. {how} would probably find the best, and prove it."
