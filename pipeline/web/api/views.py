"""How a plan stands: by its job while that runs, and by its folder from then on."""

import json
from contextlib import suppress
from typing import Any

from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.store.jobs import JobRow
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.web.api.bodies import Plan, PlanProgress, PlanSummary, State
from railcrane.pipeline.web.api.operations import PREFIX
from railcrane.solvers.model.errors import InputError

SPOILT = "Its files have been damaged, edited or removed on the server."


def address_of(plan_id: str) -> str:
    """Make a plan's address. It has no host, so that it holds behind a proxy."""
    return f"{PREFIX}/plans/{plan_id}"


def summary_of(service: Service, row: JobRow) -> PlanSummary:
    """Make a plan's line in a list."""
    plan: Any = plan_of(service, row)
    summary: Any = {name: plan[name] for name in PlanSummary.__annotations__}
    return summary


def plan_of(service: Service, row: JobRow) -> Plan:
    """Gather all that is known of a plan."""
    receipt = row.receipt
    assert receipt is not None
    job = service.jobs.get(row.id)
    known: Any = {}
    if job and not job.finished.is_set():
        known = _while_running(job)
    elif run := service.store.plan(row.id):
        known = _as_stored(service, run)
    elif job or row.request is None:
        unsaved = job and job.record and job.record.failure
        known = {"state": State.FAILED, "failure": unsaved or row.failure or SPOILT}
    has_plan = known.get("result") and known["result"]["objective"] is not None
    plan = Plan(
        id=row.id,
        url=address_of(row.id),
        name=receipt.name,
        state=State.QUEUED,
        accepted=receipt.accepted,
        revises=receipt.revises,
        standing=standing_of(service, row) if has_plan else Standing.DRAFT,
        findings=receipt.findings,
        progress=None,
        result=None,
        schedule=None,
        failure=None,
    )
    return plan | known


def standing_of(service: Service, row: JobRow) -> Standing:
    """Say whether a plan that has been made is in force.

    An earlier release gave each revision an upload of its own, and so a shift of its own.
    """
    for successor in service.jobs.table.revising(row.id):
        if (
            successor.shift != row.shift
            and (run := service.store.plan(successor.id))
            and run.has_plan
        ):
            return Standing.REPLACED
    shift = service.shifts.shift(row.shift)
    return shift.standing_of(row.id) if shift.changes else Standing.IN_FORCE


def _while_running(job: Job) -> dict[str, Any]:
    if job.started is None:
        return {}
    best = job.progress
    progress = PlanProgress(
        elapsed_s=round(job.elapsed_s, 3), objective=best.objective, lower_bound=best.lower_bound
    )
    return {"state": State.SOLVING, "progress": progress}


def _as_stored(service: Service, run: StoredPlan) -> dict[str, Any]:
    record = run.record
    if not record.is_answer:
        return {"state": State.FAILED, "failure": record.message}
    with suppress(InputError, OSError, ValueError):
        if not (
            run.is_damaged or service.plans.is_edited(run) or record.is_json_edited(run.folder)
        ):
            rows = json.loads((run.folder / "schedule.json").read_bytes()) if run.has_plan else []
            return {"state": State.DONE, "result": record.measures(run.folder), "schedule": rows}
    return {"state": State.FAILED, "failure": SPOILT}
