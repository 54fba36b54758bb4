"""Every error of the API, as problem details (RFC 9457)."""

import json
import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from flask import Response
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from werkzeug.exceptions import HTTPException

from railcrane.pipeline.disk.faults import SaveError
from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.store.database import DatabaseError
from railcrane.pipeline.web.api.bodies import Finding, Problem
from railcrane.pipeline.web.guards import is_of_api

PROBLEM_JSON = "application/problem+json"
CODES = {
    400: "bad_request",
    401: "needs_token",
    403: "other_site",
    404: "not_found",
    405: "wrong_method",
    413: "too_large",
    431: "too_large",
}
DETAILS = {
    404: "There is nothing at this address. /api/v1/openapi.json describes all that there are.",
    413: f"A request may have at most {limits.FILE_BYTES // 1_000_000} MB.",
}


class RefusalError(Exception):
    """A request that is not carried out. `code` is for programs, and `detail` for people."""

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        findings: Sequence[Finding] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.headers = dict(headers or {})
        self.problem = Problem(
            type="about:blank",
            title=HTTPStatus(status).phrase,
            status=status,
            detail=detail,
            code=code,
            findings=list(findings),
        )

    @classmethod
    def of(cls, findings: Sequence[Finding], status: int = 422) -> "RefusalError":
        """Refuse a request for what was found in it."""
        errors = [finding["message"] for finding in findings if finding["severity"] == "error"]
        code = "bad_input" if status == 422 else CODES[status]
        return cls(status, code, "\n".join(errors), findings)


def problem_for(error: Exception) -> Response:
    """Make the reply to any error. For a fault of the server's, its paths stay in the log."""
    refusal = error if isinstance(error, RefusalError) else _refusal_for(error)
    problem = refusal.problem
    return Response(json.dumps(problem), problem["status"], refusal.headers, PROBLEM_JSON)


def _refusal_for(error: Exception) -> RefusalError:
    if isinstance(error, HTTPException):
        headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
        return _by_status(error.code or 500, error.description or "", headers)
    if isinstance(error, SaveError | DatabaseError):
        logging.getLogger(__name__).error("A request could not be saved", exc_info=error)
        return RefusalError(507, "not_saved", "The server could not save this; its log says why.")
    report_fault(error)
    return RefusalError(500, "server_fault", "A fault in Railcrane; the server's log has more.")


def _by_status(status: int, detail: str, headers: Mapping[str, str] | None = None) -> RefusalError:
    code = CODES.get(status, "bad_request" if status < 500 else "server_fault")
    return RefusalError(status, code, DETAILS.get(status, detail), headers=headers)


class _ProblemTask(ErrorTask):
    def execute(self) -> None:
        request: Any = self.request
        if not is_of_api(getattr(request, "path", "")):
            super().execute()
            return
        reply = problem_for(_by_status(request.error.code, request.error.body))
        self.status = reply.status
        self.response_headers = [("Content-Type", PROBLEM_JSON)]
        self.set_close_on_finish()
        self.content_length = len(reply.data)
        self.write(reply.data)


class ProblemChannel(HTTPChannel):
    """Waitress refuses a request that is too large before it is read, and before Flask sees it."""

    error_task_class = _ProblemTask
