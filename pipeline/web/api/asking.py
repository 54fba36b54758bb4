"""Turns a request into the config and the files of a run, and checks them as the run would."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.run.load import load
from railcrane.pipeline.schemas import NOT_BY_REQUEST, SOLVER_CHOICES
from railcrane.pipeline.settings.groups import Settings, read_settings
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
from railcrane.pipeline.web.api.bodies import Finding, PlanRequest
from railcrane.pipeline.web.api.findings import SUFFIX, error_at, findings_of_error, pointer_to
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.solvers.model.budget import Budget, core_count
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import require_solvable

MOST_SECONDS = 600
MOST_SETTINGS_BYTES = 100_000
LONGEST_NAME = 120
OF_ONE_RUN: Config = {
    **dict.fromkeys(("manifest", "plan", "resume", "done", "now", "revision", "study")),
    **dict.fromkeys(("encoding", "sheet")),
    "name": "train",
    "keep_plan": False,
}
"""Whatever the server was started with for these, a request begins without."""


@dataclass(frozen=True)
class Asked:
    """What a run is to be given."""

    config: Config
    lists: Mapping[str, Source]
    """The manifest's files, by their names."""
    others: Mapping[str, Source] = field(default_factory=dict)
    """By the setting that names each."""

    @classmethod
    def of(cls, body: PlanRequest, config: Config, lists: Mapping[str, Source]) -> "Asked":
        """What a request says, over an earlier `config` and earlier `lists`."""
        settings = nested(body.settings or {})
        if findings := [*_faults_of_parts(body, bool(lists)), *_faults_of_settings(settings)]:
            raise RefusalError.of(findings)
        parts = {"composition": body.composition, "rows": body.rows}
        given = {key + SUFFIX: as_file(key, own) for key, own in parts.items() if own is not None}
        lists = dict(sorted({**lists, **given}.items()))
        order = {} if body.order is None else {"plan": as_file("order", body.order)}
        return cls(_with_settings(config, settings), lists, order)

    def checked(self, server: Budget) -> tuple[Settings, Inputs]:
        """Read it all, with nothing written. Raises RefusalError for what a run would refuse."""
        paths = {setting: source.name for setting, source in self.others.items()}
        files = {Path(own.name): own for own in (*self.lists.values(), *self.others.values())}
        try:
            settings = read_settings(self.config | paths | {"manifest": list(self.lists)})
            if findings := list(_beyond_limits(settings, server)):
                raise RefusalError.of(findings)
            inputs = load(settings, lambda path: files.get(path) or Source.read(path))
            if not settings.keep_plan:
                require_solvable(inputs.problem, settings.solver, settings.budget, settings.seed)
        except InputError as error:
            language = self.config.get("language")
            findings = findings_of_error(error, str(language) if language in LANGUAGES else "en")
            raise RefusalError.of(findings) from None
        return settings, inputs


def own_files(server: Config) -> Config:
    """The settings that a stored config takes afresh, since they name this server's files."""
    return {name: server[name] for name in ("terminal", "tracking")}


def as_file(key: str, content: object) -> Source:
    """A part of a request, as the file that a run reads."""
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
    if len(data) > limits.FILE_BYTES:
        raise RefusalError.of([error_at(pointer_to(key), "large_file", f"{key} is too large")], 413)
    return Source(key + SUFFIX, data)


def _faults_of_parts(body: PlanRequest, has_lists: bool) -> Iterator[Finding]:
    if body.rows is None and body.composition is None and not has_lists:
        yield error_at("/rows", "missing", "Give rows, or a composition")
    if body.composition is not None and not is_composition(body.composition):
        yield error_at("/composition", "missing", f"composition must have the key {TOP}")


def _faults_of_settings(settings: Config) -> Iterator[Finding]:
    """Those that only a request can have. `read_settings` finds the others."""
    if len(json.dumps(settings)) > MOST_SETTINGS_BYTES:
        most = f"{MOST_SETTINGS_BYTES // 1000} kB"
        yield error_at("/settings", "above_limit", f"The settings may have at most {most}")
    for name in (name for name in settings if name in NOT_BY_REQUEST):
        message = f"{name} cannot be set by a request"
        yield error_at(pointer_to("settings", name), "not_by_request", message)
    if settings.get("solver", SOLVER_CHOICES[0]) not in SOLVER_CHOICES:
        message = f"solver must be just a name: one of {', '.join(SOLVER_CHOICES)}"
        yield error_at("/settings/solver", "bad_setting", message)


def _with_settings(config: Config, settings: Config) -> Config:
    """They are plain values all the way, so that ${...} is only text."""
    rivals = {RIVALS[name]: None for name in settings if name in RIVALS}
    config = overlaid(config, rivals | {k: v for k, v in settings.items() if k != "solver"}, ())
    return config | {"solver": _solver(settings["solver"])} if "solver" in settings else config


def _solver(choice: str) -> dict[str, Any]:
    """Its group of settings. A choice such as cpsat-cold builds on another."""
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
