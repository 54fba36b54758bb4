"""The routes of one plan: its progress, its page and its papers."""

import io
from pathlib import Path

from flask import Blueprint, abort, redirect, send_file
from flask.typing import ResponseReturnValue

from railcrane.pipeline.report.charts.plan_chart import plan_chart
from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.report.page import report_parts
from railcrane.pipeline.run.reopening import OutdatedError
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.documents import document, outcome_for_papers
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.text.messages import error_text
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board.pages import board_page
from railcrane.pipeline.web.wording import progress_of, render

pages = Blueprint("plans", __name__, url_prefix="/plans/<plan_id>")

DOWNLOADS = ("work-order.xlsx", "report.html", "schedule.csv")
POLL_S = 0.25


@pages.get("")
def show_plan(plan_id: str) -> ResponseReturnValue:
    """Show the board, for the plan in force and for the draft. Any other plan is only shown."""
    state = app_state()
    language = state.words().language
    job = state.jobs.solving(plan_id)
    board = state.board(_run(plan_id).upload, language)
    shift = board.shift if board else None
    is_on_board = shift and shift.in_force and plan_id in (shift.in_force, shift.draft_id)
    if job and not (is_on_board and shift and shift.has_begun):
        return render("solving.html", state.words(), job=job, state=progress_of(job, state.words()))
    try:
        run = None if job else state.store.open_plan(plan_id)
        outcome = outcome_for_papers(state, run, language) if run else None
    except OutdatedError as error:
        return _outdated_page(_stored(plan_id), error, board)
    if shift and is_on_board and shift.cabs.is_live:
        return redirect(f"/shifts/{shift.id}", 303)
    if shift and is_on_board:
        return board_page(shift.id)
    if outcome is None:
        return _failure_page(plan_id, board)
    words = state.words(outcome.settings.timetable)
    parts = report_parts(outcome, plan_chart(outcome.problem, outcome.plan, words), words)
    return render("plan.html", words, **parts, plan_id=plan_id, board=board, downloads=DOWNLOADS)


@pages.get("/progress")
def show_progress(plan_id: str) -> ResponseReturnValue:
    """Give a solve's progress, for the page to poll."""
    job = app_state().jobs.get(plan_id)
    if job is None or job.finished.wait(POLL_S):
        return {"ready": True}
    state = progress_of(job, app_state().words())
    return {"ready": False, "state": state, "elapsed_s": job.elapsed_s}


@pages.post("/stop")
def stop(plan_id: str) -> ResponseReturnValue:
    """End a solve, and keep its best plan."""
    app_state().stop(plan_id)
    if job := app_state().jobs.solving(plan_id):
        job.finished.wait(2)
    return redirect(f"/plans/{_run(plan_id).id}", 303)


@pages.get("/orders/<int:crane>")
def show_order(plan_id: str, crane: int) -> ResponseReturnValue:
    """Show a crane's work order, to print. It leaves off the lifts that are ticked."""
    state = app_state()
    run = _stored(plan_id)
    outcome = outcome_for_papers(state, run, state.words().language) or abort(404)
    words = state.words(outcome.settings.timetable)
    parts = report_parts(outcome, None, words)
    if crane not in parts["plan_tables"].crane_numbers:
        abort(404)
    board = state.board(run.upload)
    made = list(board.situation.made) if board and board.shift.in_force else []
    lifts = parts["plan_tables"].for_driver(crane, made)
    return render("order.html", words, **parts, lifts=lifts, plan_id=plan_id, crane=crane)


@pages.get("/files/<name>")
def download(plan_id: str, name: str) -> ResponseReturnValue:
    """Hand out one of a plan's files, whose name says so if the plan is not in force."""
    state = app_state()
    run = _stored(plan_id)
    if name not in DOWNLOADS:
        abort(404)
    content = document(state, run, name, state.words().language) or abort(404)
    parts = [
        "".join(filter(str.isprintable, Path(run.record.train).stem)),
        str(run.record.revision),
    ]
    board = state.board(run.upload)
    if board and (standing := board.shift.standing_of(plan_id)) is not Standing.IN_FORCE:
        parts.append(standing.value.upper())
    return send_file(
        io.BytesIO(content), as_attachment=True, download_name="-".join([*parts, name])
    )


def _outdated_page(run: StoredPlan, error: OutdatedError, board: Board | None) -> str:
    words = app_state().words()
    reasons = error_text(error, words.language).splitlines()
    downloads = [name for name in DOWNLOADS if (run.folder / name).is_file()]
    return render(
        "outdated.html", words, plan=run, reasons=reasons, downloads=downloads, board=board
    )


def _failure_page(plan_id: str, board: Board | None) -> str:
    words = app_state().words()
    run = _run(plan_id)
    return render(
        "no_plan.html",
        words,
        plan_id=plan_id,
        name=run.settings.name if isinstance(run, Job) else run.record.train,
        upload=run.upload,
        board=board,
        failure=app_state().plans.failure(plan_id, words.language),
    )


def _run(plan_id: str) -> Job | StoredPlan:
    return app_state().jobs.get(plan_id) or _stored(plan_id)


def _stored(plan_id: str) -> StoredPlan:
    return app_state().store.open_plan(plan_id) or abort(404)
