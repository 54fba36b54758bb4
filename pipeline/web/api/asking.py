"""Turns the parts of a request into settings and files, and checks them as a run would."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.catalogue import SETTINGS
from railcrane.pipeline.settings.groups import SOLVER_CHOICES, Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import (
    RIVALS,
    Config,
    bundled_config,
    nested,
    overlaid,
)
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.json.portbase import TOP, is_composition
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.bodies import Finding
from railcrane.pipeline.web.api.findings import SUFFIX, error_at, findings_of_error, pointer_to
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.solvers.model.budget import Budget, core_count
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import require_solvable

MOST_SECONDS = 600
MOST_SETTINGS_BYTES = 100_000
LONGEST_NAME = 120
NOT_BY_REQUEST = (
    *(name for name, own in SETTINGS.items() if not own.declared.by_request),
    *("experiment", "defaults", "hydra"),
)


def settings_in(body: bodies.PlanRequest, has_list: bool) -> Config:
    """Get a request's settings, once its parts have the form that they must.

    Args:
        body: The request.
        has_list: Whether it may leave out its list, since it revises a plan that has one.
    """
    with refusing(body, "en"):
        settings = nested(body.settings or {})
    if findings := [*_faults_of_parts(body, has_list), *_faults_of_settings(settings)]:
        raise RefusalError.of(findings)
    return settings


def lists_in(body: bodies.PlanRequest) -> dict[str, Source]:
    """Lay out a request's list as files, by their names."""
    parts = {"composition": body.composition, "rows": body.rows}
    return {key + SUFFIX: as_file(key, own) for key, own in parts.items() if own is not None}


def with_request(base: Settings, given: Config, server: Settings) -> Settings:
    """Lay a request's settings over others. They are plain values, so ${...} is only text.

    Raises:
        InputError: A setting is wrong.
        RefusalError: One is beyond the server's limits.
    """
    rivals = {RIVALS[name]: None for name in given if name in RIVALS}
    others = {name: value for name, value in given.items() if name != "solver"}
    config = overlaid(deepcopy(dict(base.written)), rivals | others, ())
    if "solver" in given:
        config["solver"] = _solver(given["solver"])
    settings = read_settings(config)
    if findings := list(_beyond_limits(settings, server.budget)):
        raise RefusalError.of(findings)
    return settings


def first_plan(body: bodies.PlanRequest, server: Settings) -> tuple[PlanRequest, list[Source]]:
    """Read a request for a first plan, with nothing written. Returns it, and its list's files."""
    given = settings_in(body, has_list=False)
    files = lists_in(body)
    own: Config = {"name": "train", "encoding": None, "sheet": None, "manifest": list(files)}
    by_path = {Path(name): source for name, source in files.items()}
    if body.order is not None:
        own["plan"] = f"order{SUFFIX}"
        by_path[Path(own["plan"])] = as_file("order", body.order)
    with refusing(body, server.language):
        settings = with_request(server, own | given, server)
        request = load(settings, lambda path: by_path.get(path) or Source.read(path))
        require_runnable(request)
    return request, list(files.values())


def require_runnable(request: PlanRequest) -> None:
    """Raise InputError now for what the solver would refuse."""
    settings = request.settings
    if not settings.keep_plan:
        require_solvable(request.inputs.problem, settings.solver, settings.budget, settings.seed)


@contextmanager
def refusing(body: bodies.PlanRequest, language: str) -> Iterator[None]:
    """Turn InputError into a refusal whose findings point into the request."""
    try:
        yield
    except InputError as error:
        given = body.settings or {}
        language = given["language"] if given.get("language") in LANGUAGES else language
        raise RefusalError.of(findings_of_error(error, language, given)) from None


def as_file(key: str, content: object) -> Source:
    """Turn a part of a request into the file that a run reads."""
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
    if len(data) > limits.FILE_BYTES:
        raise RefusalError.of([error_at(pointer_to(key), "large_file", f"{key} is too large")], 413)
    return Source(key + SUFFIX, data)


def _faults_of_parts(body: bodies.PlanRequest, has_lists: bool) -> Iterator[Finding]:
    if body.rows is None and body.composition is None and not has_lists:
        yield error_at("/rows", "missing", "Give rows, or a composition")
    if body.composition is not None and not is_composition(body.composition):
        yield error_at("/composition", "missing", f"composition must have the key {TOP}")


def _faults_of_settings(settings: Config) -> Iterator[Finding]:
    """Yield the faults that only a request's settings can have."""
    if len(json.dumps(settings)) > MOST_SETTINGS_BYTES:
        most = f"{MOST_SETTINGS_BYTES // 1000} kB"
        yield error_at("/settings", "above_limit", f"The settings may have at most {most}")
    for name in (name for name in settings if name in NOT_BY_REQUEST):
        message = f"{name} cannot be set by a request"
        yield error_at(pointer_to("settings", name), "not_by_request", message)
    if settings.get("solver", SOLVER_CHOICES[0]) not in SOLVER_CHOICES:
        message = f"solver must be just a name: one of {', '.join(SOLVER_CHOICES)}"
        yield error_at("/settings/solver", "bad_setting", message)


def _solver(choice: str) -> dict[str, Any]:
    """Read a solver's group of settings. A choice such as cpsat-cold builds on another."""
    own = dict(bundled_config("solver", f"{choice}.yaml"))
    base, *_ = own.pop("defaults", [None])
    return _solver(base) | own if base else own


def _beyond_limits(settings: Settings, server: Budget) -> Iterator[Finding]:
    most = {
        "time_limit": max(server.time_limit, MOST_SECONDS),
        "work_limit": max(server.work_limit or 0, MOST_SECONDS),
        "memory_mb": server.memory_mb,
        "workers": max(server.workers or 0, core_count()),
    }
    for name in (name for name in most if (getattr(settings.budget, name) or 0) > most[name]):
        message = f"{name} may be at most {most[name]:g} on this server"
        yield error_at(pointer_to("settings", name), "above_limit", message)
    if len(settings.name or "") > LONGEST_NAME:
        message = f"name may have at most {LONGEST_NAME} characters"
        yield error_at("/settings/name", "above_limit", message)
