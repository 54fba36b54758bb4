"""Makes a request that is sent again with the same idempotency key count once."""

import hashlib
import json
import re
from dataclasses import dataclass, replace

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.service.service import new_receipt
from railcrane.pipeline.store.jobs import JobRow, Receipt
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.findings import findings_of
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.pipeline.web.app_state import app_state


@dataclass(frozen=True)
class Ticket:
    """What tells one request for a plan from another.

    Attributes:
        key: A checksum of its idempotency key, if it has one.
        fingerprint: A checksum of all of it.
        revises: The id of the plan that it revises.
    """

    key: str | None
    fingerprint: str
    revises: str | None

    @classmethod
    def of(
        cls, header: bodies.Idempotency, body: bodies.PlanRequest, revises: str | None = None
    ) -> "Ticket":
        """Make a request's ticket. The key may be quoted, as a structured field's string is."""
        key = header.key or None
        if quoted := re.fullmatch(r'"(.+)"', header.key):
            key = re.sub(r"\\(.)", r"\1", quoted[1])
        parts = {name: value for name, value in body if value or name != "events"}
        content = json.dumps([key, revises, parts], sort_keys=True, default=repr)
        return cls(key and _checksum(key)[:12], _checksum(content), revises)

    def earlier_job(self) -> JobRow | None:
        """Find the job that this request has made already. Refuses a key that another has used."""
        row = app_state().jobs.table.with_key(self.key) if self.key else None
        if row and row.receipt and row.receipt.fingerprint != self.fingerprint:
            detail = f"This {bodies.KEY_HEADER} was used for another request."
            raise RefusalError(422, "key_reused", detail)
        return row

    def receipt(self, request: PlanRequest) -> Receipt:
        """Make the receipt with which a request is accepted."""
        findings = findings_of(request.inputs.diagnostics, request.settings.language)
        receipt = new_receipt(request, self.revises)
        return replace(receipt, findings=findings, key=self.key, fingerprint=self.fingerprint)


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
