"""Version 2: typed changes, and one table of jobs.

In version 1, the page kept an unfinished plan's config in that plan's `page.json`, and the API kept
a `request.json` with each upload. Those files stay as they are.
"""

import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.files import read_json
from railcrane.pipeline.shift.changes import Drafted
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.jobs import JobRow, Receipt, insert_job
from railcrane.pipeline.store.migrations.untyped_changes import typed_changes
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.store.shifts import insert_changes
from railcrane.solvers.model.errors import InputError

TABLES = (
    """CREATE TABLE jobs (
        id TEXT PRIMARY KEY,
        shift TEXT NOT NULL,
        request TEXT,
        receipt TEXT,
        key TEXT UNIQUE,
        revises TEXT,
        failure TEXT,
        attempts INTEGER NOT NULL DEFAULT 0
    )""",
    "CREATE INDEX jobs_by_shift ON jobs (shift)",
    "CREATE INDEX jobs_by_plan_revised ON jobs (revises)",
)


def migrate(connection: sqlite3.Connection, root: Path) -> None:
    """Convert every shift's changes, and make a job of each draft and each request."""
    for statement in TABLES:
        connection.execute(statement)
    runs = RunStore(root)
    shifts: dict[str, list[tuple[Any, ...]]] = {}
    query = 'SELECT shift, number, kind, "values", token, made_at FROM changes ORDER BY number'
    for shift_id, *row in connection.execute(query).fetchall():
        shifts.setdefault(shift_id, []).append(tuple(row))
    connection.execute("DELETE FROM changes")
    for shift_id, rows in shifts.items():
        changes = typed_changes(rows, runs)
        insert_changes(connection, shift_id, changes)
        if draft := Shift.of(shift_id, changes).draft:
            insert_job(connection, JobRow(draft.plan, shift_id, _request_of(draft, runs)))
    jobs = []
    for ticket in root.glob("uploads/*/request.json"):
        # A damaged one was not served before either. Its pages still need the token.
        with suppress(InputError, OSError, KeyError):
            runs.mark_as_from_api(ticket.parent.name)
            jobs.append(_job_of_ticket(ticket, runs))
    for job in sorted(jobs, key=lambda job: job.id):
        insert_job(connection, job)


def _request_of(draft: Drafted, runs: RunStore) -> dict[str, Any] | None:
    config = runs.note_of(draft.plan).get("config")
    return config and {"settings": config, "is_draft": not draft.issues}


def _job_of_ticket(path: Path, runs: RunStore) -> JobRow:
    """Make a job of a request. The checksum of its idempotency key was its upload's id."""
    ticket = read_json(path)
    upload = ticket["upload"]
    kept = ("name", "accepted", "revises", "findings", "fingerprint")
    receipt = Receipt(**{name: ticket[name] for name in kept}, key=upload)
    config = runs.note_of(ticket["id"]).get("config")
    if ticket["has_ended"] or not config:
        return JobRow(ticket["id"], upload, None, receipt, ticket["failure"])
    answer = path.with_name("answered.json")
    if answer.exists():  # cranes may be working to it
        config |= {"plan": str(answer), "keep_plan": True}
    return JobRow(ticket["id"], upload, {"settings": config, "is_draft": False}, receipt)
