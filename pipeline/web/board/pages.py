"""The board's routes."""

from contextlib import suppress
from functools import lru_cache

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from railcrane.pipeline.replan.edits import site_of
from railcrane.pipeline.report.alerts import issue_line
from railcrane.pipeline.report.charts.plan_chart import plan_chart
from railcrane.pipeline.report.page import report_parts
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import FileError
from railcrane.pipeline.shift.changes import Drafted, Issued
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board import reports
from railcrane.pipeline.web.board.actions import FOR_SHIFT, Request, take_export, token_of
from railcrane.pipeline.web.board.handles import units_of, words_of
from railcrane.pipeline.web.board.history import told
from railcrane.pipeline.web.board.reasons import reasons
from railcrane.pipeline.web.board.view import View
from railcrane.pipeline.web.forms import complaint
from railcrane.pipeline.web.live.overview import Overview
from railcrane.pipeline.web.uploads import dropped_files, keep_upload
from railcrane.pipeline.web.wording import PageWords, progress_of, render
from railcrane.solvers.check.result import Status
from railcrane.solvers.model.cargo.geometry import places_for
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError

pages = Blueprint("board", __name__, url_prefix="/shifts/<shift_id>")

POLL_S = 0.5
QUICK_PLAN_S = 1.0
BY_HAND_S = 10
"""The most that a page waits for a draft by hand, which needs no search."""


@pages.get("")
def show_board(shift_id: str) -> ResponseReturnValue:
    """Show the shift as it stands."""
    board = current_board(shift_id)
    if not board.shift.in_force:
        plan_id = board.shift.draft_id
        return redirect(f"/plans/{plan_id}" if plan_id else f"/trains/{board.shift.id}", 303)
    if board.shift.cabs.is_live and "plan" not in request.args:
        return redirect(f"/shifts/{shift_id}/now", 303)
    return board_page(shift_id)


@pages.post("")
def change(shift_id: str) -> ResponseReturnValue:
    """Save a form's fields, and press its button. The script names the fields that it sends."""
    form = request.form
    is_partial = "partial" in form
    _wait_for_move(current_board(shift_id))
    with app_state().changing:
        sent = Request(current_board(shift_id), form)
        sent.carry_out(
            list(filter(None, form.getlist("only"))) if "only" in form or is_partial else None
        )
    return _reply(sent, is_partial)


@pages.post("/list")
def change_list(shift_id: str) -> ResponseReturnValue:
    """Take a newer export of the same train. Any questions about it are asked on its own page."""
    is_partial = "partial" in request.form
    upload = keep_upload(dropped_files())
    with app_state().changing:
        sent = Request(current_board(shift_id), request.form)
        try:
            sent.board = board = take_export(sent.board, upload)
            sent.notices.append(told(board, board.shift.changes[-1]))
        except InputError as error:
            if isinstance(error, FileError) and any(each.answers for each in error.diagnostics):
                address = f"/trains/{upload}?{FOR_SHIFT}={shift_id}"
                return {"questions": address} if is_partial else redirect(address, 303)
            sent.errors.append(complaint(error, sent.words))
    return _reply(sent, is_partial)


@pages.get("/progress")
def show_progress(shift_id: str) -> ResponseReturnValue:
    """Tell a page of other tabs' changes, and of its draft."""
    board = current_board(shift_id)
    if job := app_state().jobs.solving(board.shift.draft_id):
        job.finished.wait(POLL_S)
        board = current_board(shift_id)
    return {"stamp": View(board).stamp, "state": job and progress_of(job, app_state().words())}


@pages.get("/lifts/<handle>")
def show_lift(shift_id: str, handle: str) -> ResponseReturnValue:
    """Show why a lift is as it is, with the means to move it and to pin it."""
    board = current_board(shift_id)
    row = next((row for row in View(board).rows if row.handle == handle), None) or abort(404)
    words = words_of(board)
    wagons = enumerate(board.shown.problem.wagons) if row.unit.move is Move.LOAD else ()
    places = [
        (f"{index} {place.offset_ft + place.length_ft / 2} {place.tier}", site_of(wagon, place))
        for index, wagon in wagons
        for place in places_for(wagon, row.unit)
        if row.unit.is_bound_for(wagon) or wagon.destination == row.unit.destination
    ]
    why = reasons(board.shown, row.unit, board.situation.pinned_places, words)
    return render("lift.html", words, board=board, row=row, why=why, places=places)


def current_board(shift_id: str) -> Board:
    """Find a shift, in the language of this request."""
    return app_state().board(shift_id, app_state().words().language) or abort(404)


def _wait_for_move(board: Board) -> None:
    """Wait for a draft by hand, which needs no search, and so is as good as made."""
    draft = board.shift.draft
    if draft and draft.move and (job := app_state().jobs.solving(draft.plan)):
        job.finished.wait(BY_HAND_S)


def board_page(shift_id: str, sent: Request | None = None) -> ResponseReturnValue:
    """Draw the board. If a form was `sent` without a script, what is not saved stays typed."""
    state = app_state()
    _wait_for_move(current_board(shift_id))
    board = current_board(shift_id)
    shift = board.shift
    view = View(board)
    words = view.words
    stamp = view.stamp  # before anything is drawn, so that no later change is missed
    job = state.jobs.solving(shift.draft_id)
    fields = reports.fields_in(board, units_of(board))
    fields |= {name: "" for names in reports.GROUPS.values() for name in names}
    if sent:
        kept = (
            name for names in reports.GROUPS.values() for name in names if name not in sent.taken
        )
        typed = (name for name in (*kept, *sent.refused) if not name.startswith(reports.TICK_BOXES))
        fields |= {name: sent.form.get(name, "") for name in typed}
    has_failed = shift.draft_id and not (job or board.draft)
    in_force_job = state.jobs.get(shift.in_force)
    page = render(
        "board.html",
        words,
        **report_parts(board.as_it_stands(board.shown), None, words),
        board=board,
        overview=_overview(board, words),
        issue_in_force=issue_line(board.in_force, words),
        largest=limits.FILE_BYTES,
        view=view,
        stamp=stamp,
        fields=fields,
        sent=sent,
        job=job,
        progress=job and progress_of(job, words),
        failure=state.plans.failure(shift.draft_id or "", board.language) if has_failed else None,
        details=_details(shift.id, shift.issues[-1], board.language, board.in_force.result.status),
        folder=state.store.folder_of(shift.in_force or "").relative_to(state.store.root.parent),
        not_logged=in_force_job and in_force_job.not_logged,
    )
    return page, 422 if sent and sent.errors else 200


def _overview(board: Board, words: PageWords) -> Markup:
    """Draw what matters now. If the shift cannot be worked out, the board itself says why."""
    listed = board.listed
    is_whole_day = len(listed.trains) > 1 or any(not x.goes_by_train for x in listed.to_lift)
    with suppress(InputError), app_state().floors.working(board.shift.id) as floor:
        return Markup(
            render("overview.html", words, now=Overview(floor, words), is_whole_day=is_whole_day)
        )
    return Markup()


def _reply(sent: Request, is_partial: bool) -> ResponseReturnValue:
    if is_partial:
        return {name: getattr(sent, name) for name in ("errors", "notices", "refused", "taken")}
    if not sent.board.shift.in_force:
        if sent.errors:
            raise InputError("\n".join(sent.errors))
        return to_plan_of(sent.board, token_of(sent.form))
    has_typed = (
        any(reports.is_filled(group, sent.form) for group in reports.GROUPS) and not sent.taken
    )
    if sent.errors or sent.notices or has_typed:
        return board_page(sent.board.shift.id, sent)
    return redirect(f"/shifts/{sent.board.shift.id}", 303)


def to_plan_of(board: Board, token: str | None) -> ResponseReturnValue:
    """Go to the plan that a request has asked for. A quick one is shown without its progress."""
    change = board.shift.made_by(token)
    plan_id = change.plan if isinstance(change, Drafted) else board.shift.draft_id
    if job := app_state().jobs.solving(plan_id):
        job.finished.wait(QUICK_PLAN_S)
    return redirect(f"/plans/{plan_id}" if plan_id else f"/shifts/{board.shift.id}", 303)


@lru_cache(maxsize=8)
def _details(shift_id: str, issue: Issued, language: str, _status: Status) -> Markup:
    """Draw the parts about the plan in force, which is slow. An edit changes its status."""
    board = current_board(shift_id).at(issue.number)
    outcome = board.in_force
    words = PageWords(language, outcome.settings.timetable)
    chart = plan_chart(outcome.problem, outcome.plan, words)
    return Markup(render("details.html", words, **report_parts(outcome, chart, words)))
