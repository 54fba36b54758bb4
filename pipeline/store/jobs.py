"""The table of jobs: every plan that a server was asked for, by the page or by the API."""

import json
import sqlite3
from dataclasses import asdict, dataclass, field
from typing import Any

from railcrane.pipeline.store.database import Database


@dataclass(frozen=True)
class Receipt:
    """What the API says of a plan, beside its result.

    Attributes:
        name: What its documents call it.
        accepted: When it was asked for, in ISO 8601.
        revises: The id of the plan before it.
        findings: What was found about its request.
        key: A checksum of the request's idempotency key.
        fingerprint: A checksum of the request, to tell a repeat from another with the same key.
    """

    name: str
    accepted: str
    revises: str | None = None
    findings: list[Any] = field(default_factory=list)
    key: str | None = None
    fingerprint: str = ""


@dataclass(frozen=True)
class JobRow:
    """A plan that was asked for.

    Attributes:
        id: The plan's.
        shift: The id of its shift.
        request: What is to be solved, until its run has ended and has been offered to MLflow.
        receipt: For a plan of a shift that the API has opened.
        failure: Why it has ended without a run.
    """

    id: str
    shift: str
    request: dict[str, Any] | None
    receipt: Receipt | None = None
    failure: str | None = None


class JobStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def unfinished(self) -> list[JobRow]:
        """List the jobs that have not ended, in the order in which they were asked for."""
        return self._select("request IS NOT NULL ORDER BY rowid")

    def with_receipt(self, plan_id: str) -> JobRow | None:
        """Find a job that the API knows."""
        return next(iter(self._select("id = ? AND receipt IS NOT NULL", plan_id)), None)

    def with_key(self, key: str) -> JobRow | None:
        """Find the job that was asked for with an idempotency key."""
        return next(iter(self._select("key = ?", key)), None)

    def of_shift(self, shift_id: str) -> list[JobRow]:
        """List a shift's jobs."""
        return self._select("shift = ?", shift_id)

    def revising(self, plan_id: str) -> list[JobRow]:
        """List the API's jobs that revise a plan."""
        return self._select("revises = ?", plan_id)

    def receipts(self, before: str | None, limit: int) -> list[JobRow]:
        """List the newest jobs that the API knows, whose ids come before one."""
        condition = "receipt IS NOT NULL AND id < ? ORDER BY id DESC LIMIT ?"
        return self._select(condition, before or "9", limit)

    def count_attempt(self, plan_id: str) -> int:
        """Note that a job is being begun, and return how often it has been now."""
        with self._database.writing() as connection:
            connection.execute("UPDATE jobs SET attempts = attempts + 1 WHERE id = ?", [plan_id])
            row = connection.execute("SELECT attempts FROM jobs WHERE id = ?", [plan_id]).fetchone()
        return row[0] if row else 1

    def end(self, plan_id: str, failure: str | None) -> None:
        """Note that no later server needs to take a job up."""
        with self._database.writing() as connection:
            statement = "UPDATE jobs SET request = NULL, failure = ? WHERE id = ?"
            connection.execute(statement, [failure, plan_id])

    def _select(self, condition: str, *values: object) -> list[JobRow]:
        query = f"SELECT id, shift, request, receipt, failure FROM jobs WHERE {condition}"
        with self._database.reading() as connection:
            rows = connection.execute(query, values).fetchall()
        jobs = []
        for plan_id, shift_id, request, receipt, failure in rows:
            request = request and json.loads(request)
            receipt = receipt and Receipt(**json.loads(receipt))
            jobs.append(JobRow(plan_id, shift_id, request, receipt, failure))
        return jobs


def insert_job(connection: sqlite3.Connection, job: JobRow) -> None:
    """Add a job, within a transaction."""
    receipt = job.receipt
    row = {
        "id": job.id,
        "shift": job.shift,
        "request": job.request and json.dumps(job.request),
        "receipt": receipt and json.dumps(asdict(receipt)),
        "key": receipt and receipt.key,
        "revises": receipt and receipt.revises,
        "failure": job.failure,
    }
    marks = ", ".join(f":{name}" for name in row)
    connection.execute(f"INSERT INTO jobs ({', '.join(row)}) VALUES ({marks})", row)
