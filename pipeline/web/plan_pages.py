"""The routes of one plan: its progress, its page, its papers, and asking for the next."""

import io
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, abort, redirect, request, send_file
from flask.typing import ResponseReturnValue

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.page import report_page, report_parts
from railcrane.pipeline.report.work_order import work_order
from railcrane.pipeline.run.reopening import OutdatedError
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.service.plans import progress_of
from railcrane.pipeline.settings.terminal_file import overlaid
from railcrane.pipeline.shift.changes import Change, Kind, key_of
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.web.api.tickets import Ticket
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board import drafting, reports
from railcrane.pipeline.web.board.actions import Request, token_of
from railcrane.pipeline.web.board.board import Board, handle_of
from railcrane.pipeline.web.board.opening import find_board, new_board
from railcrane.pipeline.web.board.pages import board_page, chart_of, current_board
from railcrane.pipeline.web.board.view import View
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.errors import InputError

pages = Blueprint("plans", __name__, url_prefix="/plans/<plan_id>")

DOWNLOADS = ("work-order.xlsx", "report.html", "schedule.csv")
POLL_S = 0.25
QUICK_PLAN_S = 1.0


@pages.get("")
def show_plan(plan_id: str) -> ResponseReturnValue:
    """The board, for the plan in force and for the draft. Any other plan is only shown."""
    state = app_state()
    job = state.plans.solving(plan_id)
    board = _board_of(plan_id)
    is_draft = board and board.shift.in_force and plan_id == board.shift.draft_id
    if job and (job.on_saved or not is_draft):
        return render("solving.html", state.words(), job=job, state=progress_of(job, state.words()))
    try:
        outcome = state.plans.outcome(plan_id)
    except OutdatedError as error:
        parts = {"plan": _stored(plan_id), "reasons": error.reasons(state.words().language)}
        return render("outdated.html", state.words(), **parts, downloads=DOWNLOADS)
    if board and outcome and plan_id == board.shift.draft_id:
        board = _once_issued(board)
    if board and board.shift.in_force and plan_id in (board.shift.in_force, board.shift.draft_id):
        return board_page(board)
    if outcome is None:
        run = _run(plan_id)
        name = run.config["name"] if isinstance(run, Job) else run.record.train
        parts = {"plan_id": plan_id, "name": name, "upload": run.upload, "board": board}
        failure = state.plans.failure(plan_id, state.words().language)
        return render(
            "no_plan.html", state.words(), **parts, failure=failure, is_own=_is_own(plan_id)
        )
    words = state.words(outcome.settings.timetable)
    parts = report_parts(_marked(plan_id, outcome, board), chart_of(plan_id, outcome, words), words)
    return render("plan.html", words, **parts, plan_id=plan_id, board=board, downloads=DOWNLOADS)


@pages.get("/progress")
def show_progress(plan_id: str) -> ResponseReturnValue:
    """A solve's progress, for the page to poll."""
    job = app_state().jobs.get(plan_id)
    if job is None or job.showable.wait(POLL_S):
        return {"ready": True}
    state = progress_of(job, app_state().words())
    return {"ready": False, "state": state, "elapsed_s": job.elapsed_s}


@pages.post("/stop")
def stop(plan_id: str) -> ResponseReturnValue:
    """End a solve, and keep its best plan."""
    if job := app_state().jobs.get(plan_id):
        job.stop.set()
        job.showable.wait(2)
    return redirect(f"/plans/{_run(plan_id).id}", 303)


@pages.get("/orders/<int:crane>")
def show_order(plan_id: str, crane: int) -> ResponseReturnValue:
    """A crane's work order, to print. It leaves off the lifts that are ticked."""
    _stored(plan_id)
    board = _board_of(plan_id)
    outcome = _marked(plan_id, app_state().plans.outcome(plan_id) or abort(404), board)
    words = app_state().words(outcome.settings.timetable)
    parts = report_parts(outcome, None, words)
    if crane not in parts["plan_tables"].crane_numbers:
        abort(404)
    ticks = board.shift.ticks if board else {}
    made = [unit.key for unit in outcome.problem.containers if key_of(unit) in ticks]
    lifts = parts["plan_tables"].for_driver(crane, made)
    return render("order.html", words, **parts, lifts=lifts, plan_id=plan_id, crane=crane)


@pages.get("/files/<name>")
def download(plan_id: str, name: str) -> ResponseReturnValue:
    """One of a plan's files. A draft's documents say that they are not issued."""
    plans = app_state().plans
    plan = _stored(plan_id)
    path = plan.folder / name
    if name not in DOWNLOADS or not path.is_file() or path.is_symlink():
        abort(404)
    outcome = None
    with suppress(OutdatedError):  # its page has said why these are only for the record
        outcome = plans.outcome(plan_id)  # a plan that breaks a rule is not handed out either
    if name != "schedule.csv" and plans.is_edited(plan):
        raise InputError(app_state().words()("out_of_date", name=name))
    content = path.read_bytes()
    marked = outcome and _marked(plan_id, outcome, _board_of(plan_id))
    if marked and marked is not outcome and name == "work-order.xlsx":
        content = work_order(marked)
    elif marked and marked is not outcome and name == "report.html":
        content = report_page(marked, chart_of(plan_id, marked, marked.words)).encode()
    train = "".join(filter(str.isprintable, Path(plan.record.train).stem))
    download_name = f"{train}-{plan.record.revision}-{name}"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=download_name)


@pages.post("/allow")
def take_way_out(plan_id: str) -> ResponseReturnValue:
    """Plan again, with the ways out that the planner has chosen, and issue that plan."""
    token = token_of({"plan": plan_id, **request.form.to_dict()})
    run = _stored(plan_id) if _is_own(plan_id) else abort(404)
    with app_state().changing:
        board = _board_of(plan_id) or _board_for_failed(run)
        if not board.made_by(token):
            board = drafting.allow(board, request.form.get("way", "").split(), token, issues=True)
    return to_plan_of(board, token)


@pages.post("/replan")
def replan(plan_id: str) -> ResponseReturnValue:
    """Add a form's ticks and changes to the shift, plan the rest, and issue that plan.

    Its fields are numbered by the containers of this plan, which need not be the newest.
    """
    form = request.form.to_dict()
    token = token_of({"plan": plan_id} | form)
    upload = _stored(plan_id).upload
    outcome = app_state().plans.outcome(plan_id) or abort(404)
    drafting.settle(current_board(upload))
    with app_state().changing:
        sent = Request(current_board(upload), form)
        if not sent.board.made_by(token):
            _save_numbered(sent, plan_id, outcome)
            if sent.errors:
                raise InputError("\n".join(sent.errors))
            sent.board = drafting.replan(sent.board, token, issues=True)
    return to_plan_of(sent.board, token)


def to_plan_of(board: Board, token: str | None) -> ResponseReturnValue:
    """Go to the plan that a request has asked for. A quick one is shown without its progress."""
    change = board.made_by(token)
    plan_id = change.values["plan"] if change else board.shift.draft_id
    if job := board.state.jobs.get(plan_id or ""):
        job.showable.wait(QUICK_PLAN_S)
    return redirect(f"/plans/{plan_id}", 303)


def _save_numbered(sent: Request, plan_id: str, outcome: Outcome) -> None:
    form = sent.form
    units = dict(enumerate(outcome.problem.containers))
    made = [unit for index, unit in units.items() if f"done-{index}" in form]
    sent.save([], reports.ticks, made, plan_id)
    if made and sent.board.shift.now and not form.get("now", "").strip():
        sent.board = sent.board.record(Change(Kind.NOW, {"time": None}))  # it is out of date
    sent.save_groups()
    texts = {name: form[name] for name in ("now", "crane_at") if form.get(name, "").strip()}
    for index, unit in units.items():
        if f"cancel-{index}" in form:
            texts[f"cancel-{handle_of(unit)}"] = "on"
        if form.get(f"ready-{index}", "").strip():
            texts[f"ready-{handle_of(unit)}"] = form[f"ready-{index}"]
    for name, text in texts.items():
        sent.save([], reports.changes_for, name, text, plan_id)
    drawn = replace(sent.board.shift, config=StoredRun.open(_stored(plan_id).folder).config)
    settings = {name: text for name, text in form.items() if name != "start"}
    sent.save([], reports.settings_changes, drawn, settings)


def _once_issued(board: Board) -> Board:
    """A first plan is on the board while its documents are still being written."""
    draft = board.shift.draft
    job = board.state.jobs.get(board.shift.draft_id or "")
    if draft and job and job.on_saved and not (board.shift.in_force or job.finished.is_set()):
        issue = Change(Kind.ISSUE, {"plan": job.id, "revision": 0})
        return Board(board.state, board.shift.after(issue), board.language)
    drafting.settle(board)
    return current_board(board.shift.id)


def _is_own(plan_id: str) -> bool:
    """The page only shows a plan that was asked for through the API."""
    return Ticket.of_plan(app_state().store, plan_id) is None


def _board_for_failed(run: StoredPlan) -> Board:
    """For a run without a plan, from a page that kept no shifts."""
    config = overlaid(app_state().config(), StoredRun.open(run.folder).config, ())
    return new_board(app_state(), run.upload, config, app_state().words().language)


def _marked(plan_id: str, outcome: Outcome, board: Board | None) -> Outcome:
    """Say on a plan's papers that it is only a draft, or that it has become unsafe."""
    if board and plan_id == board.shift.in_force:
        return View(board).as_it_stands(outcome)
    is_draft = board and outcome.inputs.revision and board.shift.is_unissued(plan_id)
    return replace(outcome, is_draft=True) if is_draft else outcome


def _board_of(plan_id: str) -> Board | None:
    return find_board(app_state(), _run(plan_id).upload, app_state().words().language)


def _run(plan_id: str) -> Job | StoredPlan:
    return app_state().jobs.get(plan_id) or _stored(plan_id)


def _stored(plan_id: str) -> StoredPlan:
    return app_state().plans.stored(plan_id) or abort(404)
