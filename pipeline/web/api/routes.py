"""The API's operations. Each docstring is its summary in the description."""

import hashlib
import json
import math
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from flask import Response, abort, request

import railcrane
from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.report.data_files import schedule_rows
from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.run.folder import DOCUMENTS
from railcrane.pipeline.settings.groups import Settings, read_settings
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.asking import OF_ONE_RUN, Asked, own_files
from railcrane.pipeline.web.api.findings import findings_of
from railcrane.pipeline.web.api.operations import (
    KEY_FORM,
    KEY_HEADER,
    PREFIX,
    description,
    operation,
    routes,
)
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.pipeline.web.api.revising import revision_of
from railcrane.pipeline.web.api.tickets import Ticket, accept, tickets_before, upload_for
from railcrane.pipeline.web.api.views import SPOILT, address_of, plan_of, summary_of
from railcrane.pipeline.web.app_state import app_state
from railcrane.solvers.check.evaluation import evaluate

__all__ = ["routes"]

MEDIA_TYPES = {
    "csv": "text/csv",
    "txt": "text/plain",
    "json": "application/json",
    "html": "text/html",
    "png": "image/png",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
ACCEPTING: dict[str, Any] = {"status": 202, "accepts_a_plan": True}
READING_WAIT_S = 5
LONGEST_RETRY_S = 5
# Each of these holds one of the server's threads, and some must stay free for all else.
_readers = threading.BoundedSemaphore(2)
_waiters = threading.BoundedSemaphore(8)


@operation("GET", "/openapi.json")
def get_description() -> dict[str, Any]:
    """This description."""
    return description()


@operation("GET", "/health")
def get_health() -> bodies.Health:
    """Whether the server answers, and how busy it is."""
    state = app_state()
    return bodies.Health(
        status="ok",
        version=railcrane.__version__,
        unfinished=len(state.jobs.unfinished()),
        compiling=state.compiler.progress is not None,
    )


@operation("POST", "/checks", faults=(429,))
def check(body: bodies.PlanRequest) -> bodies.Check:
    """Check a list and its settings, and any order of one's own.

    Nothing is solved or kept. What would be refused as a plan is refused here too.
    """
    with _reading():
        _, settings, inputs = _read(partial(_asked_by, body))
        problem = inputs.problem
        return bodies.Check(
            lifts=len(problem.to_lift),
            wagons=len(problem.wagons),
            tenants=len(problem.tenants),
            findings=findings_of(inputs.diagnostics, settings.language),
            order=_verdict(settings, inputs),
        )


@operation("POST", "/plans", faults=(429, 507), **ACCEPTING)
def create_plan(body: bodies.PlanRequest) -> bodies.Plan:
    """Ask for a plan."""
    return _accept_once(body, partial(_asked_by, body))


@operation("GET", "/plans")
def list_plans(query: bodies.Paging) -> bodies.PlanPage:
    """The plans that were asked for here, the newest first."""
    state = app_state()
    tickets = list(islice(tickets_before(state.store, query.before or None), query.limit + 1))
    shown = tickets[: query.limit]
    has_more = len(tickets) > len(shown)
    older = f"{PREFIX}/plans?limit={query.limit}&before={shown[-1].id}" if has_more else None
    return bodies.PlanPage(plans=[summary_of(state, ticket) for ticket in shown], next=older)


@operation("GET", "/plans/{plan_id}", faults=(404,))
def get_plan(plan_id: str, query: bodies.Waiting) -> bodies.Plan:
    """A plan's state and progress, and once it is done, its result and schedule."""
    ticket = _ticket(plan_id)
    job = app_state().plans.solving(plan_id)
    if job and query.wait and _waiters.acquire(blocking=False):
        try:
            job.showable.wait(query.wait)
        finally:
            _waiters.release()
    return plan_of(app_state(), ticket)


@operation("POST", "/plans/{plan_id}/stop", faults=(404,), status=202)
def stop_plan(plan_id: str) -> bodies.Plan:
    """End the search, and keep its best plan.

    A plan that is queued gets the first that is found. One that is done stays as it is.
    """
    ticket = _ticket(plan_id)
    if job := app_state().plans.solving(plan_id):
        job.stop.set()
    return plan_of(app_state(), ticket)


@operation("POST", "/plans/{plan_id}/revisions", faults=(404, 409, 429, 507), **ACCEPTING)
def revise_plan(plan_id: str, body: bodies.RevisionRequest) -> bodies.Plan:
    """Report the lifts made, and plan the rest. That is a new plan."""
    state = app_state()
    ticket = _ticket(plan_id)

    def ask(server: Config) -> Asked:
        if not _saved_run(ticket).has_plan:
            raise RefusalError(409, "no_schedule", "There is no plan to revise; ask for a new one.")
        outcome = state.plans.outcome(plan_id)
        config = state.store.asked_for(plan_id)
        if not (outcome and config and state.store.upload(ticket.upload)):
            raise RefusalError(409, "not_done", SPOILT)
        lists = {source.name: source for source in state.store.sources(ticket.upload)}
        return revision_of(outcome, config | own_files(server), lists, body)

    return _accept_once(body, ask, revises=plan_id)


@operation("GET", "/plans/{plan_id}/documents", faults=(404, 409))
def list_documents(plan_id: str) -> bodies.Documents:
    """The documents of a plan that is done."""
    names = (name for name in _saved_run(_ticket(plan_id)).record.files if name in DOCUMENTS)
    top = f"{address_of(plan_id)}/documents"
    return bodies.Documents(documents=[{"name": name, "url": f"{top}/{name}"} for name in names])


@operation(
    "GET",
    "/plans/{plan_id}/documents/{name}",
    faults=(404, 409),
    media_types=("application/octet-stream", *MEDIA_TYPES.values()),
    choices={"name": DOCUMENTS},
)
def get_document(plan_id: str, name: str) -> Response:
    """One document, as it lies in the run's folder."""
    run = _saved_run(_ticket(plan_id))
    path = run.folder / name
    if name not in DOCUMENTS or not path.is_file() or path.is_symlink():
        abort(404)
    headers = {"Content-Disposition": f"attachment; filename={name}"}
    return Response(path.read_bytes(), headers=headers, mimetype=MEDIA_TYPES[path.suffix[1:]])


def _ticket(plan_id: str) -> Ticket:
    return Ticket.of_plan(app_state().store, plan_id) or abort(404)


def _saved_run(ticket: Ticket) -> StoredPlan:
    """It waits for one that is done but for its documents."""
    state = app_state()
    if (job := state.jobs.get(ticket.id)) and job.outcome:
        job.finished.wait()
    plan = plan_of(state, ticket)
    if plan["state"] is bodies.State.DONE and (run := state.plans.stored(ticket.id)):
        return run
    raise RefusalError(409, "not_done", plan["failure"] or f"The plan is still {plan['state']}.")


def _asked_by(body: bodies.PlanRequest, server: Config) -> Asked:
    return Asked.of(body, server | OF_ONE_RUN, {})


def _read(ask: Callable[[Config], Asked]) -> tuple[Asked, Settings, Inputs]:
    """`ask` is given the server's config, whose limits the request must then keep."""
    server = app_state().config()
    asked = ask(server)
    settings, inputs = asked.checked(read_settings(server, for_solving=False).budget)
    return asked, settings, inputs


def _verdict(settings: Settings, inputs: Inputs) -> bodies.OrderVerdict | None:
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
        unsafe=unsafe_alerts(plan, Words(settings.language, settings.timetable)),
        objective=plan.objective if plan.valid else None,
        makespan_s=plan.makespan_s if plan.valid else None,
        schedule=rows if plan.valid else None,
    )


def _accept_once(
    body: bodies.PlanRequest, ask: Callable[[Config], Asked], revises: str | None = None
) -> bodies.Plan:
    state = app_state()
    key = request.headers.get(KEY_HEADER)
    if key is not None and not re.fullmatch(KEY_FORM, key):
        raise RefusalError(400, "bad_request", f"{KEY_HEADER} must be 1 to 255 ASCII characters.")
    content = json.dumps([key, revises, dict(body)], sort_keys=True)
    fingerprint = hashlib.sha256(content.encode()).hexdigest()
    if not (ticket := _repeated(key, fingerprint)):
        _require_room()
        with _reading():
            asked, settings, inputs = _read(ask)
        findings = findings_of(inputs.diagnostics, settings.language)
        with state.changing:  # others have come meanwhile, perhaps with this key
            if not (ticket := _repeated(key, fingerprint)):
                _require_room()
                ticket = accept(state, asked, key, fingerprint, findings, revises)
    return plan_of(state, ticket)


def _repeated(key: str | None, fingerprint: str) -> Ticket | None:
    ticket = Ticket.of_upload(app_state().store, upload_for(key)) if key else None
    if ticket and ticket.fingerprint != fingerprint:
        raise RefusalError(422, "key_reused", f"This {KEY_HEADER} was used for another request.")
    return ticket


def _require_room() -> None:
    jobs = app_state().jobs
    if jobs.is_full:
        running = next(iter(jobs.unfinished()), None)
        left_s = float(running.config["time_limit"]) - running.elapsed_s if running else 0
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
    """Most solves end long before their limit, so a client is never sent away for long."""
    seconds = min(max(math.ceil(wait_s), 1), LONGEST_RETRY_S)
    return RefusalError(429, code, detail, headers={"Retry-After": str(seconds)})
