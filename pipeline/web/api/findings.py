"""Diagnostics and errors as findings, each with its place in the request."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Diagnostic, FileError, Location
from railcrane.pipeline.text.messages import Message, error_text
from railcrane.pipeline.web.api.bodies import Finding
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.revision.events import EventError
from railcrane.solvers.needs import LimitError

SUFFIX = ".json"
"""Each part of a request is read as a file, whose name is its key with this ending."""


def findings_of(diagnostics: Iterable[Diagnostic], language: str) -> list[Finding]:
    """Make a finding for each place at which something was found, up to a limit for each kind."""
    return [
        _finding(single, language)
        for diagnostic in diagnostics
        if diagnostic.message.code != "problems"  # which only counts the others
        for single in _by_place(diagnostic)
    ]


def findings_of_error(
    error: InputError, language: str, settings: Mapping[str, Any]
) -> list[Finding]:
    """Make the findings of an error. One that is not about a list is about these `settings`."""
    if isinstance(error, FileError):
        return findings_of(error.diagnostics, language)
    if isinstance(error, EventError):
        return [error_at("/events", error.code, error_text(error, language))]
    code = "limit_too_low" if isinstance(error, LimitError) else "bad_setting"
    return [error_at(_first_named(str(error), settings), code, error_text(error, language))]


def _first_named(message: str, settings: Mapping[str, Any]) -> str:
    """Point at the setting that a message names first, among those that a request gives."""
    named = []
    for path in _paths_in(settings):
        if found := re.search(rf"(?<![\w.]){re.escape('.'.join(path))}(?![\w.])", message):
            named.append((found.start(), path))
    return pointer_to("settings", *min(named, default=(0, ()))[1])


def _paths_in(table: Mapping[str, Any]) -> Iterator[tuple[str, ...]]:
    for key, value in table.items():
        yield (key,)
        if isinstance(value, Mapping):
            yield from ((key, *path) for path in _paths_in(value))


def findings_of_form(error: ValidationError, is_of_body: bool) -> list[Finding]:
    """Make the findings for a body or a query that does not have the form of its type."""
    findings = []
    for fault in error.errors(include_input=False)[: limits.LISTED_ERRORS]:
        pointer = pointer_to(*fault["loc"])
        message = f"{pointer[1:81] or 'The request'}: {fault['msg'].removeprefix('Value error, ')}"
        findings.append(error_at(pointer if is_of_body else None, fault["type"], message))
    return findings


def error_at(pointer: str | None, code: str, message: str) -> Finding:
    """Make a finding for an error that is not about a row."""
    return Finding(
        severity="error", code=code, message=message, row=None, column=None, pointer=pointer
    )


def pointer_to(*path: object) -> str:
    """Make a JSON pointer, by RFC 6901."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


def _by_place(diagnostic: Diagnostic) -> Iterator[Diagnostic]:
    if not any(map(_location_in, diagnostic.cases)):
        yield diagnostic
        return
    cases = list(diagnostic.cases[: limits.LISTED_ERRORS])
    if more := len(diagnostic.cases) - len(cases):
        cases.append(Message("and_more", count=more))
    yield from (replace(diagnostic, cases=(case,)) for case in cases)


def _finding(diagnostic: Diagnostic, language: str) -> Finding:
    message = replace(diagnostic, file_name="", answers=()).text(language)
    finding = error_at(None, diagnostic.message.code, message)
    severity: Any = diagnostic.severity.name.lower()
    finding["severity"] = severity
    if diagnostic.answers:
        finding["answers"] = [answer.as_settings for answer in diagnostic.answers]
    places = (diagnostic.location, *diagnostic.cases, diagnostic.message)
    location = next(filter(None, map(_location_in, places)), None)
    if location and (origin := location.origin):
        is_of_a_list = origin.name is None
        key = pointer_to(location.heading) if is_of_a_list and location.heading else ""
        part = pointer_to(origin.file_name.removesuffix(SUFFIX))
        finding["row"] = location.number if is_of_a_list else None
        finding["column"] = location.heading or None
        finding["pointer"] = part + origin.pointer + key
    elif diagnostic.file_name.count(SUFFIX) == 1:
        finding["pointer"] = pointer_to(diagnostic.file_name.removesuffix(SUFFIX))
    return finding


def _location_in(value: object) -> Location | None:
    if isinstance(value, Message):
        return next(filter(None, map(_location_in, value.values.values())), None)
    return value if isinstance(value, Location) else None
