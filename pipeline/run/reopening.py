"""A finished run's outcome, read back from its folder and checked again."""

import datetime
from dataclasses import replace
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.report.outcome import Outcome, Saving, Standing
from railcrane.pipeline.run.comparison import changes_since
from railcrane.pipeline.run.older_runs import recover
from railcrane.pipeline.run.stored_problem import (
    PLAN_FILE,
    PROBLEM_FILE,
    read_holding,
    read_plans,
    read_request,
)
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Severity
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Result, Status, status_of_plan
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem, running_late
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import MOST_NAMED, phrase, series
from railcrane.solvers.registry import BASELINES

PLAN_AGAIN = phrase("Undo any change to its files, or plan again.")
EDITED = Diagnostic(Severity.WARNING, Message("edited_schedule"))
DAMAGED = Diagnostic(Severity.WARNING, Message("damaged_result"))


class OutdatedError(InputError):
    """An older release's run is as it was made, but its plan does not hold by today's rules.

    Attributes:
        outcome: That plan with its faults, unless its list can no longer be read.
    """

    def __init__(self, text: object, outcome: Outcome | None = None) -> None:
        super().__init__(text)
        self.outcome = outcome


def reopen(folder: Path) -> Outcome | None:
    """Open a run's plan, or return None if it has none.

    Raises:
        InputError: Its files are damaged, or have been edited so that the plan breaks a rule.
        OutdatedError: It is an older release's, and does not hold today.
    """
    run = StoredRun.open(folder)
    if not run.record.has_plan:
        return None
    has_problem = PROBLEM_FILE in run.record.files
    is_as_made = not is_edited(folder)
    try:
        outcome = _outcome_of(run, is_as_made)
    except InputError as error:
        if has_problem or not is_as_made:
            raise
        raise OutdatedError(error.args[0]) from error
    if outcome.plan.valid:
        return outcome
    faults = [fault.described for fault in outcome.plan.violations[:MOST_NAMED]]
    if is_as_made:
        raise OutdatedError(series(faults, "\n"), outcome)
    opening = phrase(
        "The plan in {folder} breaks these rules, so it is not shown or printed:",
        folder=folder.name,
    )
    raise InputError(series([opening, *faults, PLAN_AGAIN], "\n"))


def is_edited(folder: Path) -> bool:
    """Say whether a run's plan, inputs or settings are known to have changed since it was made."""
    run = StoredRun.open(folder)
    return _is_schedule_edited(run) or bool(run.edits())


def _outcome_of(run: StoredRun, is_as_made: bool) -> Outcome:
    request, schedule, others = _contents_of(run)
    settings, inputs = request.settings, request.inputs
    problem = inputs.problem
    plan = evaluate(problem, [*problem.replan.done, *problem.past.ahead(schedule)])
    found = [Diagnostic(Severity.WARNING, Message("as_given", text=text)) for text in run.edits()]
    try:
        measures = run.record.measures(run.folder)
    except DamagedError:
        # The plan has just been checked again, so only its proof is lost.
        measures = {"objective": plan.objective}
        found.append(DAMAGED)
    is_rescored = plan.objective != measures["objective"]
    # Without a checksum, only its score shows that a schedule has been edited.
    if _is_schedule_edited(run) or (is_rescored and not (run.record.schedule_sha256 or found)):
        found.append(EDITED)
    inputs = replace(inputs, diagnostics=[*found, *inputs.diagnostics])

    result = _result_of(settings, plan, measures, is_as_made and plan.valid and not is_rescored)
    savings = tuple(_saving(name, problem, other, plan) for name, other in others.items())
    changes = None
    if inputs.earlier:
        changes = changes_since(inputs.earlier, problem, plan, measures.get("promise_cost"))
    issued = datetime.datetime.fromtimestamp(run.record.ended)
    if measures.get("issued"):
        issued = datetime.datetime.fromisoformat(measures["issued"])
    standing = Standing.DRAFT if request.is_draft else Standing.IN_FORCE
    outcome = Outcome(settings, inputs, result, plan, savings, changes, None, issued, standing)
    if is_as_made and PLAN_FILE in run.record.files:
        return replace(outcome, holding=read_holding(run.folder / PLAN_FILE))
    return outcome


def _contents_of(run: StoredRun) -> tuple[PlanRequest, Schedule, dict[str, Schedule | None]]:
    """Get a run's request, its schedule, and the schedules that it was compared with."""
    if PROBLEM_FILE not in run.record.files:
        return *recover(run), {}
    request = read_request(run.folder / PROBLEM_FILE)
    problem = request.inputs.problem
    schedule, others = read_plans(run.folder / PLAN_FILE, problem)
    if _is_schedule_edited(run):  # which makes it a user's own file
        source = Source.read(run.folder / "schedule.csv")
        schedule = tuple(read_order(source, problem, reader_for(request.settings)))
    return request, schedule, others


def _result_of(
    settings: Settings, plan: Evaluation, measures: dict[str, Any], holds: bool
) -> Result:
    """Make a stored plan's result. Its proof and its bounds count only if it `holds` as made."""
    proved = measures if holds else {}
    is_best = proved.get("gap") == 0 and proved["status"] != Status.FEASIBLE
    return Result(
        settings.method,
        status_of_plan(plan, is_best),
        plan,
        lower_bound=proved.get("lower_bound"),
        solve_s=measures.get("solve_s", 0),
        start_objective=proved.get("start_objective"),
        interrupted=measures.get("interrupted", False),
        most_loadable_ft=proved.get("most_loadable_ft"),
        plan_method=proved.get("plan_method"),
        bound_method=proved.get("bound_method"),
        is_best=is_best,
    )


def _saving(name: str, problem: Problem, other: Schedule | None, plan: Evaluation) -> Saving:
    if other is None:
        return Saving(name, None, plan)
    return Saving(
        name, evaluate(running_late(problem) if name in BASELINES else problem, other), plan
    )


def _is_schedule_edited(run: StoredRun) -> bool:
    written = run.record.schedule_sha256
    return bool(written) and written != Source.read(run.folder / "schedule.csv").sha256
