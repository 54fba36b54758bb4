"""How a plan stands: by its job while that runs, and by its folder from then on."""

import json
from contextlib import suppress
from typing import Any

from railcrane.pipeline.report.data_files import result_fields, schedule_rows
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.web.api.bodies import Plan, PlanProgress, PlanSummary, State
from railcrane.pipeline.web.api.operations import PREFIX
from railcrane.pipeline.web.api.tickets import Ticket
from railcrane.pipeline.web.app_state import AppState
from railcrane.solvers.model.errors import InputError

SPOILT = "Its files have been damaged, edited or removed on the server."


def address_of(plan_id: str) -> str:
    """Without a host, so that it holds behind a proxy."""
    return f"{PREFIX}/plans/{plan_id}"


def summary_of(state: AppState, ticket: Ticket) -> PlanSummary:
    """A plan's line in a list."""
    plan = plan_of(state, ticket)
    summary: Any = {
        name: value for name, value in plan.items() if name in PlanSummary.__annotations__
    }
    return summary


def plan_of(state: AppState, ticket: Ticket) -> Plan:
    """All that is known of a plan."""
    plan = Plan(
        id=ticket.id,
        url=address_of(ticket.id),
        name=ticket.name,
        state=State.QUEUED,
        accepted=ticket.accepted,
        revises=ticket.revises,
        findings=ticket.findings,
        progress=None,
        result=None,
        schedule=None,
        failure=None,
    )
    job = state.jobs.get(ticket.id)
    known: Any = {}
    if job and not job.finished.is_set():
        known = _while_running(job)
    elif run := state.store.plan(ticket.id):
        known = _as_stored(state, run)
    elif job or ticket.has_ended:
        unsaved = job and job.record and job.record.failure
        known = {"state": State.FAILED, "failure": unsaved or ticket.failure or SPOILT}
    return plan | known


def _while_running(job: Job) -> dict[str, Any]:
    """A plan is done once it is checked. Its documents take longer than most solves."""
    if outcome := job.outcome:
        result = result_fields(outcome.settings, outcome.inputs, outcome.result, outcome)
        return {"state": State.DONE, "result": result, "schedule": schedule_rows(outcome.rows)}
    if job.started is None:
        return {}
    best = job.progress
    progress = PlanProgress(
        elapsed_s=round(job.elapsed_s, 3), objective=best.objective, lower_bound=best.lower_bound
    )
    return {"state": State.SOLVING, "progress": progress}


def _as_stored(state: AppState, run: StoredPlan) -> dict[str, Any]:
    record = run.record
    if not record.is_answer:
        return {"state": State.FAILED, "failure": record.message}
    with suppress(InputError, OSError, ValueError):
        if not (run.is_damaged or state.plans.is_edited(run) or record.is_json_edited(run.folder)):
            rows = json.loads((run.folder / "schedule.json").read_bytes()) if run.has_plan else []
            return {"state": State.DONE, "result": record.measures(run.folder), "schedule": rows}
    return {"state": State.FAILED, "failure": SPOILT}
