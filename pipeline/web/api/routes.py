"""The API's operations. Each docstring is its summary in the description."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Response, abort, current_app

import railcrane
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.report.data_files import schedule_rows
from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.documents import document, document_names
from railcrane.pipeline.shift.changes import Change
from railcrane.pipeline.store.jobs import JobRow
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.web.api import asking, bodies
from railcrane.pipeline.web.api.findings import findings_of
from railcrane.pipeline.web.api.operations import PREFIX, description, operation
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.pipeline.web.api.revising import revision_of
from railcrane.pipeline.web.api.tickets import Ticket
from railcrane.pipeline.web.api.views import SPOILT, address_of, plan_of, standing_of, summary_of
from railcrane.pipeline.web.app_state import app_state
from railcrane.solvers.check.evaluation import evaluate

MEDIA_TYPES = {
    "csv": "text/csv",
    "txt": "text/plain",
    "json": "application/json",
    "html": "text/html",
    "png": "image/png",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
READING_WAIT_S = 5
LONGEST_RETRY_S = 5

# Each of these holds one of the server's threads, and some must stay free for all else.
_readers = threading.BoundedSemaphore(2)
_waiters = threading.BoundedSemaphore(8)


@operation("get", "/openapi.json")
def get_description() -> dict[str, Any]:
    """This description."""
    app: Any = current_app
    return description(app)


@operation("get", "/health")
def get_health() -> bodies.Health:
    """Whether the server answers, and how busy it is."""
    state = app_state()
    return bodies.Health(
        status="ok",
        version=railcrane.__version__,
        unfinished=len(state.jobs.unfinished()),
        compiling=state.compiler.progress is not None,
    )


@operation("post", "/checks", faults=(429,))
def check(body: bodies.PlanRequest) -> bodies.Check:
    """Check a list and its settings, and any order of one's own.

    Nothing is solved or kept. What would be refused as a plan is refused here too.
    """
    with _reading():
        request, _ = asking.first_plan(body, app_state().defaults())
        problem = request.inputs.problem
        return bodies.Check(
            lifts=len(problem.to_lift),
            wagons=len(problem.wagons),
            tenants=len(problem.tenants),
            findings=findings_of(request.inputs.diagnostics, request.settings.language),
            order=_verdict(request),
        )


@operation("post", "/plans", 202, faults=(429, 507))
def create_plan(header: bodies.Idempotency, body: bodies.PlanRequest) -> bodies.Plan:
    """Ask for a plan. It opens a shift, and is issued once it is made."""
    return plan_of(app_state(), opened(header, body))


def opened(header: bodies.Idempotency, body: bodies.PlanRequest, *first: Change) -> JobRow:
    """Open a shift with some `first` changes, and queue its plan, unless this is a repeat."""
    state = app_state()
    ticket = Ticket.of(header, body)
    if row := ticket.earlier_job():
        return row
    _require_room()
    with _reading():
        request, files = asking.first_plan(body, state.defaults())
    with state.changing:  # others have come meanwhile, perhaps with this key
        if row := ticket.earlier_job():
            return row
        _require_room()
        board = state.open_request(request, files, ticket.receipt(request), *first)
    return _row(board.shift.draft_id or "")


@operation("get", "/plans")
def list_plans(query: bodies.Paging) -> bodies.PlanPage:
    """The plans that were asked for here, the newest first."""
    state = app_state()
    rows = state.jobs.table.receipts(query.before, query.limit + 1)
    shown = rows[: query.limit]
    has_more = len(rows) > len(shown)
    older = f"{PREFIX}/plans?limit={query.limit}&before={shown[-1].id}" if has_more else None
    return bodies.PlanPage(plans=[summary_of(state, row) for row in shown], next=older)


@operation("get", "/plans/<plan_id>", faults=(404,))
def get_plan(path: bodies.PlanPath, query: bodies.Waiting) -> bodies.Plan:
    """A plan's state and progress, and once it is done, its result and schedule."""
    row = _row(path.plan_id)
    job = app_state().jobs.solving(row.id)
    if job and query.wait and _waiters.acquire(blocking=False):
        try:
            job.finished.wait(query.wait)
        finally:
            _waiters.release()
    return plan_of(app_state(), row)


@operation("post", "/plans/<plan_id>/stop", 202, faults=(404,))
def stop_plan(path: bodies.PlanPath) -> bodies.Plan:
    """End the search, and keep its best plan.

    A plan that is queued gets the first that is found. One that is done stays as it is.
    """
    row = _row(path.plan_id)
    app_state().stop(row.id)
    return plan_of(app_state(), row)


@operation("post", "/plans/<plan_id>/revisions", 202, faults=(404, 409, 429, 507))
def revise_plan(
    path: bodies.PlanPath, header: bodies.Idempotency, body: bodies.RevisionRequest
) -> bodies.Plan:
    """Report what has happened, and plan the rest. That is a new plan, which replaces this one."""
    state = app_state()
    revised = _row(path.plan_id)
    ticket = Ticket.of(header, body, revised.id)
    with _reading(), state.changing:
        if row := ticket.earlier_job():
            return plan_of(state, row)
        board = _board_in_force(revised)
        _require_room()
        preview, request = revision_of(state, board, body)
        receipt = ticket.receipt(request)
        board = state.start(preview, request, receipt=receipt, saved=board.shift.version)
    return plan_of(state, _row(board.shift.draft_id or ""))


@operation("get", "/plans/<plan_id>/documents", faults=(404, 409))
def list_documents(path: bodies.PlanPath) -> bodies.Documents:
    """The documents of a plan that is done."""
    names = document_names(app_state(), _saved_run(_row(path.plan_id)))
    top = f"{address_of(path.plan_id)}/documents"
    return bodies.Documents(documents=[{"name": name, "url": f"{top}/{name}"} for name in names])


@operation(
    "get",
    "/plans/<plan_id>/documents/<name>",
    faults=(404, 409),
    media_types=("application/octet-stream", *MEDIA_TYPES.values()),
)
def get_document(path: bodies.DocumentPath) -> Response:
    """One document. Those for people say whether their plan is in force."""
    run = _saved_run(_row(path.plan_id))
    content = document(app_state(), run, path.name, None) or abort(404)
    headers = {"Content-Disposition": f"attachment; filename={path.name}"}
    return Response(content, headers=headers, mimetype=MEDIA_TYPES[path.name.rpartition(".")[2]])


def _row(plan_id: str) -> JobRow:
    return app_state().jobs.table.with_receipt(plan_id) or abort(404)


def _saved_run(row: JobRow) -> StoredPlan:
    """Get a plan's run, or refuse if it is not done."""
    plan = plan_of(app_state(), row)
    if plan["state"] is bodies.State.DONE and (run := app_state().store.plan(row.id)):
        return run
    raise RefusalError(409, "not_done", plan["failure"] or f"The plan is still {plan['state']}.")


def _board_in_force(row: JobRow) -> Board:
    """Get the shift of a plan, or refuse unless that plan is the one to revise."""
    state = app_state()
    if not _saved_run(row).has_plan:
        raise RefusalError(409, "no_schedule", "There is no plan to revise; ask for a new one.")
    if (board := state.board(row.shift)) is None:
        raise RefusalError(409, "not_done", SPOILT)
    draft = board.shift.draft
    if draft and draft.issues and state.jobs.solving(draft.plan):
        newer = draft.plan
    elif standing_of(state, row) is Standing.IN_FORCE:
        return board
    elif board.shift.in_force != row.id:
        newer = board.shift.in_force or ""
    else:
        newer = state.jobs.table.revising(row.id)[-1].id
    raise RefusalError(409, "not_in_force", f"Revise the newer plan, {address_of(newer)}.")


def _verdict(request: PlanRequest) -> bodies.OrderVerdict | None:
    settings, inputs = request.settings, request.inputs
    if inputs.own_plan is None:
        return None
    plan = evaluate(inputs.problem, inputs.own_plan)
    rows: Any = plan.valid and schedule_rows(PlanRows(inputs.problem, plan, settings.timetable))
    return bodies.OrderVerdict(
        valid=plan.valid,
        violations=[
            {"rule": fault.rule, "message": in_words(fault.described, settings.language)}
            for fault in plan.violations
        ],
        unsafe=unsafe_alerts(plan.unsafe, Words(settings.language, settings.timetable)),
        objective=plan.objective if plan.valid else None,
        makespan_s=plan.makespan_s if plan.valid else None,
        schedule=rows if plan.valid else None,
    )


def _require_room() -> None:
    jobs = app_state().jobs
    if jobs.is_full:
        running = next(iter(jobs.unfinished()), None)
        left_s = running.settings.budget.time_limit - running.elapsed_s if running else 0
        raise _busy("queue_full", "As many plans are waiting as may.", left_s)


@contextmanager
def _reading() -> Iterator[None]:
    if not _readers.acquire(timeout=READING_WAIT_S):
        raise _busy("busy", "Other requests are being read.", READING_WAIT_S)
    try:
        yield
    finally:
        _readers.release()


def _busy(code: str, detail: str, wait_s: float) -> RefusalError:
    """Refuse for now. Most solves end early, so a client is never sent away for long."""
    seconds = min(max(math.ceil(wait_s), 1), LONGEST_RETRY_S)
    return RefusalError(429, code, detail, headers={"Retry-After": str(seconds)})
