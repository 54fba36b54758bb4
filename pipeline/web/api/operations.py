"""Sets flask-openapi3 up, which validates each request and writes the OpenAPI description."""

import json
from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Any, get_type_hints

from flask import Request, Response
from flask_openapi3 import APIBlueprint, Info, OpenAPI
from pydantic import TypeAdapter, ValidationError

import railcrane
from railcrane.pipeline.sheets.diagnostics import FileError
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.text import parse_json
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.findings import findings_of, findings_of_form
from railcrane.pipeline.web.api.problems import PROBLEM_JSON, RefusalError

PREFIX = "/api/v1"
JSON = "application/json"
SCHEMAS = "#/components/schemas/"
FAULTS = {
    400: "The body is not JSON, or the query or a header is wrong",
    401: "The token is missing or wrong",
    403: "The request comes from another site",
    404: "There is no such plan, document, shift or crane",
    409: "The plan is not done, has no schedule or is not in force; the event cannot be",
    413: "The request is too large",
    415: "The body is not application/json",
    422: "The request is refused for its findings, or its key was used for another",
    429: "The server is busy. Nothing was accepted",
    507: "The request could not be saved",
}
HEADERS = {
    201: {"Location": {"description": "The shift's address", "schema": {"type": "string"}}},
    202: {"Location": {"description": "The plan's address", "schema": {"type": "string"}}},
    429: {"Retry-After": {"description": "Seconds", "schema": {"type": "integer"}}},
}

routes = APIBlueprint("api", __name__, url_prefix=PREFIX)
Handler = Callable[..., Any]


class _StrictRequest(Request):
    def get_json(self, *_: Any, **__: Any) -> Any:
        """Read the body within the limits of any JSON file. Raises RefusalError."""
        # A form cannot send this type, and another site's script would need a CORS preflight.
        if self.mimetype != JSON:
            raise RefusalError(415, "not_json", f"Send the body with Content-Type: {JSON}.")
        try:
            content = parse_json(self.get_data().decode("utf-8-sig"), Findings(""))
        except UnicodeDecodeError:
            raise RefusalError(400, "bad_request", "The body must be in UTF-8.") from None
        except FileError as error:
            raise RefusalError.of(findings_of(error.diagnostics, "en"), 400) from None
        return None if isinstance(content, str) else content  # the library would parse it again


def new_app(name: str, static_folder: str | None) -> OpenAPI:
    """Make a Flask app that has the API's routes."""
    token = {"type": "http", "scheme": "bearer", "description": "The server's RAILCRANE_TOKEN"}
    app = OpenAPI(
        name,
        static_folder=static_folder,
        info=Info(title="Railcrane", version=railcrane.__version__),
        security_schemes={"token": token},
        openapi_extensions={"security": [{"token": []}, {}]},
        validation_error_status=400,
        validation_error_callback=_refuse,
        doc_ui=False,
    )
    app.request_class = _StrictRequest
    app.register_api(routes)
    return app


def description(app: OpenAPI) -> dict[str, Any]:
    """Return an app's OpenAPI description, with the types of the replies."""
    _, definitions = TypeAdapter.json_schemas(
        [(kind, "validation", TypeAdapter(kind)) for kind in bodies.REPLIES],
        ref_template=SCHEMAS + "{model}",
    )
    app.api_doc["components"]["schemas"] |= definitions["$defs"]
    return app.api_doc


def operation(
    method: str,
    path: str,
    status: int = 200,
    faults: tuple[int, ...] = (),
    media_types: tuple[str, ...] = (),
) -> Callable[[Handler], Handler]:
    """Serve and describe a handler, whose annotations give the types of its request and reply.

    Args:
        method: In lower case.
        path: Under `PREFIX`.
        status: Of its reply. With 201 or 202, `Location` has the address of what is made.
        faults: The statuses of its errors, beside those that its request's form can cause.
        media_types: Those of the files that it returns, if it does.
    """

    def register(handler: Handler) -> Handler:
        @wraps(handler)
        def view(**parts: object) -> Response:
            reply = handler(**parts)
            if isinstance(reply, Response):
                return reply
            headers = {"Location": reply["url"]} if status in (201, 202) else {}
            return Response(json.dumps(reply, allow_nan=False), status, headers, JSON)

        types = get_type_hints(handler)
        responses = {status: _response(status, _content(types["return"], media_types))}
        problem = {PROBLEM_JSON: {"schema": {"$ref": f"{SCHEMAS}Problem"}}}
        for fault in (400, 401, 403, *faults, *((413, 415, 422) if "body" in types else ())):
            responses[fault] = _response(fault, problem)
        route = getattr(routes, method)
        return route(path, operation_id=handler.__name__, responses=responses)(view)

    return register


def _content(kind: Any, media_types: tuple[str, ...]) -> dict[str, Any]:
    if kind in bodies.REPLIES:
        return {JSON: {"schema": {"$ref": SCHEMAS + kind.__name__}}}
    as_file = {"schema": {"type": "string", "format": "binary"}}
    return dict.fromkeys(media_types, as_file) | {JSON: {"schema": {}}}


def _response(status: int, content: dict[str, Any]) -> dict[str, Any]:
    meaning = FAULTS.get(status, HTTPStatus(status).phrase)
    return {"description": meaning, "content": content, "headers": HEADERS.get(status, {})}


def _refuse(error: ValidationError) -> Response:
    is_of_body = error.title.endswith("Request")
    raise RefusalError.of(findings_of_form(error, is_of_body), 422 if is_of_body else 400)
