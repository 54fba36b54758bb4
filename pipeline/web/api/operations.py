"""Declares a route once, for Flask to serve and for the OpenAPI description."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, wraps
from http import HTTPStatus
from inspect import getdoc
from typing import Any, get_type_hints

from flask import Blueprint, Response, request
from pydantic import BaseModel, TypeAdapter, ValidationError

import railcrane
from railcrane.pipeline.sheets.diagnostics import FileError
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.text import parse_json
from railcrane.pipeline.web.api.bodies import Problem
from railcrane.pipeline.web.api.findings import findings_of, findings_of_form
from railcrane.pipeline.web.api.problems import PROBLEM_JSON, RefusalError

PREFIX = "/api/v1"
JSON = "application/json"
KEY_HEADER = "Idempotency-Key"
KEY_FORM = r"[ -~]{1,255}"
FAULTS = {
    400: "The body is not JSON, or the query or a header is wrong",
    401: "The token is missing or wrong",
    403: "The request comes from another site",
    404: "There is no such plan or document",
    409: "The plan is not done, or has no schedule",
    413: "The request is too large",
    415: "The body is not application/json",
    422: "The request is refused for its findings, or its key was used for another",
    429: "The server is busy. Nothing was accepted",
    507: "The request could not be saved",
}
HEADERS = {
    202: {"Location": {"description": "The plan's address", "schema": {"type": "string"}}},
    429: {"Retry-After": {"description": "Seconds", "schema": {"type": "integer"}}},
}

routes = Blueprint("api", __name__, url_prefix=PREFIX)
Handler = Callable[..., Any]


@dataclass(frozen=True)
class Operation:
    """Its handler's annotations give the types: of `body`, of `query` and of the reply."""

    method: str
    path: str
    handler: Handler
    faults: tuple[int, ...] = ()
    accepts_a_plan: bool = False
    """It then takes an idempotency key."""
    status: int = 200
    media_types: tuple[str, ...] = ()
    """For a handler that returns a file."""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By a parameter of the path: all its values."""

    @cached_property
    def types(self) -> dict[str, Any]:
        """By the handler's parameter, and under `return`."""
        return get_type_hints(self.handler)


_operations: list[Operation] = []


def operation(method: str, path: str, **options: Any) -> Callable[[Handler], Handler]:
    """Serve and describe a handler. `options` are fields of `Operation`."""

    def register(handler: Handler) -> Handler:
        own = Operation(method, path, handler, **options)
        _operations.append(own)

        @wraps(handler)
        def view(**of_path: str) -> Response:
            reply = handler(**of_path, **_arguments(own.types))
            if isinstance(reply, Response):
                return reply
            headers = {"Location": reply["url"]} if own.status == 202 else {}
            return Response(json.dumps(reply, allow_nan=False), own.status, headers, JSON)

        routes.add_url_rule(re.sub(r"{(\w+)}", r"<\1>", path), view_func=view, methods=[method])
        return handler

    return register


def _arguments(types: Mapping[str, Any]) -> dict[str, BaseModel]:
    arguments = {}
    if "query" in types:
        try:
            arguments["query"] = types["query"].model_validate(request.args.to_dict())
        except ValidationError as error:
            raise RefusalError.of(findings_of_form(error, is_of_body=False), 400) from None
    if "body" in types:
        try:
            arguments["body"] = types["body"].model_validate(_content())
        except ValidationError as error:
            raise RefusalError.of(findings_of_form(error, is_of_body=True)) from None
    return arguments


def _content() -> Any:
    """No other site's form can send this type, and its scripts must first ask for leave."""
    if request.mimetype != JSON:
        raise RefusalError(415, "not_json", f"Send the body with Content-Type: {JSON}.")
    try:
        return parse_json(request.get_data().decode("utf-8-sig"), Findings(""))
    except UnicodeDecodeError:
        raise RefusalError(400, "bad_request", "The body must be in UTF-8.") from None
    except FileError as error:
        raise RefusalError.of(findings_of(error.diagnostics, "en"), 400) from None


@cache
def description() -> dict[str, Any]:
    """Of all operations, in OpenAPI 3.1."""
    kinds = [own.types.get(name) for own in _operations for name in ("body", "return")]
    named = dict.fromkeys(kind for kind in (Problem, *kinds) if kind not in (None, Response))
    references, definitions = TypeAdapter.json_schemas(
        [(kind, "validation", TypeAdapter(kind)) for kind in named],
        ref_template="#/components/schemas/{model}",
    )
    schemas = {kind: schema for (kind, _), schema in references.items()}
    paths: dict[str, dict[str, Any]] = {}
    for own in _operations:
        paths.setdefault(PREFIX + own.path, {})[own.method.lower()] = _described(own, schemas)
    token = {"type": "http", "scheme": "bearer", "description": "The server's RAILCRANE_TOKEN"}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Railcrane", "version": railcrane.__version__},
        "paths": paths,
        "components": {"schemas": definitions["$defs"], "securitySchemes": {"token": token}},
        "security": [{"token": []}, {}],
    }


def _described(own: Operation, schemas: Mapping[Any, Any]) -> dict[str, Any]:
    types = own.types
    summary, _, more = (getdoc(own.handler) or "").partition("\n\n")
    described = {"operationId": own.handler.__name__, "summary": summary, "description": more}
    faults = {401, 403, *own.faults, *([400] if "query" in types else [])}
    body = {}
    if "body" in types:
        faults |= {400, 413, 415, 422}
        content = {JSON: {"schema": schemas[types["body"]]}}
        body = {"requestBody": {"required": True, "content": content}}
    if own.media_types:
        as_file = {"schema": {"type": "string", "format": "binary"}}
        content = {kind: {"schema": {}} if kind == JSON else as_file for kind in own.media_types}
    else:
        content = {JSON: {"schema": schemas[types["return"]]}}
    replies = {own.status: {"description": HTTPStatus(own.status).phrase, "content": content}}
    problem = {PROBLEM_JSON: {"schema": schemas[Problem]}}
    replies |= {status: {"description": FAULTS[status], "content": problem} for status in faults}
    responses = {
        str(status): replies[status] | {"headers": HEADERS.get(status, {})}
        for status in sorted(replies)
    }
    return {**described, "parameters": _parameters(own), **body, "responses": responses}


def _parameters(own: Operation) -> list[dict[str, Any]]:
    parameters: list[dict[str, Any]] = []
    for name in re.findall(r"{(\w+)}", own.path):
        schema = {"type": "string", **({"enum": own.choices[name]} if name in own.choices else {})}
        parameters.append({"name": name, "in": "path", "required": True, "schema": schema})
    if query := own.types.get("query"):
        for name, schema in query.model_json_schema()["properties"].items():
            parameters.append({"name": name, "in": "query", "schema": schema})
    if own.accepts_a_plan:
        meaning = "A request that is repeated with the same key makes one plan"
        schema = {"type": "string", "pattern": f"^{KEY_FORM}$", "description": meaning}
        parameters.append({"name": KEY_HEADER, "in": "header", "schema": schema})
    return parameters
