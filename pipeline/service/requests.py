"""Makes the request for a shift's next plan."""

from railcrane.pipeline.inputs import EarlierPlan, Inputs, PlanRequest
from railcrane.pipeline.manifest.plausibility import check_weights
from railcrane.pipeline.manifest.portbase.writer import Composition
from railcrane.pipeline.manifest.reader import Reading
from railcrane.pipeline.run.load import load, no_longer_lifted, request_for, sources_of
from railcrane.pipeline.run.stored_problem import PROBLEM_FILE
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.settings.catalogue import SETTINGS
from railcrane.pipeline.settings.parsing import with_changes
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.shift.notifications import known_windows
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule


def first_plan(board: Board) -> PlanRequest:
    """Ask for a first plan of a shift's newest list."""
    values = {"manifest": board.workspace.store.manifest_of(board.shift.lists[-1])}
    # These two wait for the re-plans, and would only get a note that they have no effect.
    unused = {name: SETTINGS[name].default for name in ("change_s", "ring_s")}
    return load(with_changes(board.settings, values | unused))


def revision(
    board: Board, problem: Problem, own_plan: Schedule | None, is_draft: bool, **values: object
) -> PlanRequest:
    """Ask for a revision of the plan in force.

    Args:
        board: The shift.
        problem: What `Board.revised` has given.
        own_plan: An order to begin from and to compare with, or with `keep_plan` to keep.
        is_draft: Whether the plan waits for the planner to issue it.
        values: Settings for this run alone.
    """
    shift = board.shift
    reading = board.read(shift.lists[-1])
    number = shift.next_revision
    # With these, the run's own folder is enough to repeat it.
    values |= {
        "problem": PROBLEM_FILE,
        "revision": number,
        "now": problem.replan.now_s or None,
        "crane.at": list(problem.crane.at) or None,
        "crane.out": [[out.crane, out.at, out.until_s] for out in problem.crane.out] or None,
    }
    settings = with_changes(board.settings, values)
    earlier = EarlierPlan(
        known_windows(shift, board.in_force, board.clock_s),
        no_longer_lifted(board.in_force.plan.schedule, problem),
    )
    inputs = Inputs(
        board.in_force.inputs.name,
        problem,
        _diagnostics(reading, problem),
        sources_of(settings),
        earlier,
        own_plan,
        number,
        Composition.of(reading.composition) if reading.composition else None,
    )
    return request_for(settings, inputs, is_draft)


def _diagnostics(reading: Reading, problem: Problem) -> list[Diagnostic]:
    """Keep what was found about the list, but name the units that lack a weight now."""
    findings = Findings("")
    check_weights(problem, findings)
    codes = ("no_weights", "some_unweighed")
    kept = [found for found in reading.diagnostics if found.message.code not in codes]
    return kept + findings.diagnostics
