"""Logs run folders and sweeps to MLflow, each of them once."""

import hashlib
import shlex
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.files import is_writable
from railcrane.pipeline.disk.passwords import masked
from railcrane.pipeline.disk.record import METHODS, OWN_PLAN, Exit, Record, method_of, status_of
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.settings.catalogue import TABLES
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.tracking.store import Store, TrackingError
from railcrane.pipeline.tracking.watchdog import Steps, run_steps

ID_TAG = "railcrane.id"
WHOLE_TAG = "railcrane.logged"
NO_METRICS = ("seed", "format_version", "alpha", "revision", "days")
"""These numbers of result.json measure nothing."""
BATCH = 100
MOST_TRACE_POINTS = 200
LONGEST_VALUE = 2000
STATUS = {
    **dict.fromkeys((Exit.OK, Exit.NO_PLAN, Exit.UNSAFE), "FINISHED"),
    Exit.INTERRUPTED: "KILLED",
}


class MlflowLogger:
    """One experiment of one store. Its methods raise TrackingError."""

    def __init__(self, tracking: Tracking, patient: bool = False) -> None:
        """Make a logger for a store.

        A `patient` one waits minutes for a slow server, where a run would not.
        """
        self.store = Store.at(tracking.uri)
        self.experiment = tracking.experiment
        self._patient = patient
        self.newly_logged = 0

    def open(self) -> None:
        """Open the store, and make it if need be."""
        run_steps(self.store, self._connect, self._patient)

    def log_run(self, folder: Path, record: Record, sweep: Sweep | None = None) -> None:
        """Log a run from its folder, unless it is there already."""
        run_steps(self.store, lambda: self._run_steps(folder, record, sweep), self._patient)

    def close_sweep(self, sweep: Sweep) -> None:
        """Log a sweep's own files to its parent run, and end that."""
        run_steps(self.store, lambda: self._sweep_steps(sweep), self._patient)

    def _run_steps(self, folder: Path, record: Record, sweep: Sweep | None) -> Steps:
        yield from self._connect()
        with _lock(folder, record.id):
            run = self._find(record.id)
            if run and WHOLE_TAG in run.data.tags:
                return
            measures = record.measures(folder)
            tags = {f"{setting}.sha256": digest for setting, digest in record.sha256.items()}
            tags |= {"train": record.train, "status": status_of(measures)}
            tags |= {name: measures[name] for name in METHODS if measures.get(name)}
            tags |= _origin_tags(record)
            said = [record.message, *measures.get("warnings", ()), *measures.get("notes", ())]
            if note := "\n".join(filter(None, said)):
                tags["mlflow.note.content"] = _verbatim(note)
            tags |= {"mlflow.parentRunId": self._parent(sweep)} if sweep else {}
            yield
            run_id = self._found_or_new(run, record, tags)
            # Ended first, so that an upload which stalls cannot leave it RUNNING.
            self._end(run_id, record.exit_status, record.ended)
            with self._killed_on_failure(run_id):
                yield from self._log_values(run_id, record, measures)
                yield from self._log_files(run_id, folder, record.files)
            self._client.set_tag(run_id, WHOLE_TAG, "true")
            self.newly_logged += 1

    def _sweep_steps(self, sweep: Sweep) -> Steps:
        yield from self._connect()
        run_id = self._parent(sweep)
        self._end(run_id, sweep.exit_status, sweep.ended)
        with self._killed_on_failure(run_id):
            yield from self._log_files(run_id, sweep.folder, sweep.files)

    def _connect(self) -> Steps:
        _ = self._client
        yield
        _ = self._experiment_id
        yield

    @cached_property
    def _client(self) -> Any:
        return self.store.client()

    @cached_property
    def _experiment_id(self) -> str:
        from mlflow.exceptions import MlflowException

        name = self.experiment
        if (experiment := self._client.get_experiment_by_name(name)) is None:
            location = self.store.artifacts(hashlib.sha256(name.encode()).hexdigest()[:8])
            try:
                tags = {"mlflow.experimentKind": "custom_model_development"}
                return self._client.create_experiment(name, location, tags)
            except MlflowException:
                # Another process may have got there first.
                if (experiment := self._client.get_experiment_by_name(name)) is None:
                    raise
        if experiment.lifecycle_stage == "deleted":
            restore = f"mlflow experiments restore --experiment-id {experiment.experiment_id}"
            uri = masked(self.store.uri)
            command = f"MLFLOW_TRACKING_URI={shlex.quote(uri)} {restore}"
            if sys.platform == "win32":  # in this form, PowerShell takes it too
                command = f'cmd /c "set MLFLOW_TRACKING_URI={uri}&& {restore}"'
            raise TrackingError(f"the experiment '{name}' is deleted; restore it with `{command}`")
        return experiment.experiment_id

    def _find(self, our_id: str) -> Any:
        query = f"tags.`{ID_TAG}` = '{''.join(filter(str.isalnum, our_id))}'"
        return next(iter(self._client.search_runs([self._experiment_id], query)), None)

    def _found_or_new(self, run: Any, ours: Record | Sweep, tags: Mapping[str, str]) -> str:
        tags = {key: value[:LONGEST_VALUE] for key, value in tags.items()} | {ID_TAG: ours.id}
        started_ms = int(1000 * ours.started)
        run = run or self._client.create_run(self._experiment_id, started_ms, tags, ours.name[:200])
        return run.info.run_id

    def _parent(self, sweep: Sweep) -> str:
        with _lock(sweep.folder, sweep.id):
            return self._found_or_new(self._find(sweep.id), sweep, _rerun_tag(sweep))

    @contextmanager
    def _killed_on_failure(self, run_id: str) -> Iterator[None]:
        try:
            yield
        except BaseException:
            with suppress(Exception):
                self._client.set_terminated(run_id, "KILLED")
            raise

    def _end(self, run_id: str, exit_status: int, ended: float) -> None:
        status = STATUS.get(Exit(exit_status), "FAILED")
        self._client.set_terminated(run_id, status, int(1000 * ended) or None)

    def _log_values(self, run_id: str, record: Record, measures: Mapping[str, Any]) -> Steps:
        from mlflow.entities import Metric, Param

        settings = _with_safe_keys(_as_used(record.params))
        params = [Param(key, _text(value)) for key, value in settings.items()]
        for first in range(0, len(params), BATCH):
            yield self._client.log_batch(run_id, params=params[first : first + BATCH])
        started_ms = int(1000 * record.started)
        metrics = [
            Metric(name, value, started_ms, 0)
            for name, value in (measures | measures.get("metrics", {})).items()
            if type(value) in (int, float) and name not in NO_METRICS
        ]
        # Of several values at one step, MLflow would show the highest as the last.
        by_step = {int(1000 * (elapsed_s or 0)): values for elapsed_s, *values in record.trace}
        stride = len(by_step) // MOST_TRACE_POINTS + 1
        for step, values in list(by_step.items())[::-stride]:
            named = zip(("best_so_far", "bound_so_far"), values, strict=True)
            metrics += [
                Metric(name, value, started_ms + step, step)
                for name, value in named
                if value is not None
            ]
        yield self._client.log_batch(run_id, metrics=metrics)

    def _log_files(self, run_id: str, folder: Path, names: list[str]) -> Steps:
        for name in names:
            path = (folder / name).resolve()
            if path.is_file() and path.is_relative_to(folder.resolve()):
                yield self._client.log_artifact(run_id, str(path), name.rpartition("/")[0] or None)


def _lock(folder: Path, our_id: str) -> AbstractContextManager[object]:
    """Make a run's lock: in its folder, where other machines see it, unless that is read-only."""
    from filelock import FileLock

    if is_writable(folder):
        return FileLock(folder / ".lock")
    name = f"railcrane-{hashlib.sha256(our_id.encode()).hexdigest()[:16]}.lock"
    return FileLock(Path(tempfile.gettempdir(), name))


def _origin_tags(record: Record) -> dict[str, str]:
    """Make the tags that say what a run solved, and with what."""
    tags = {
        "version": record.versions.get("railcrane"),
        "problem": record.problem,
        "method": record.params.get("policy") or method_of(record.params),
    }
    return {name: str(value) for name, value in tags.items() if value} | _rerun_tag(record)


def _rerun_tag(ours: Record | Sweep) -> dict[str, str]:
    return {"rerun_of": ours.rerun_of} if ours.rerun_of else {}


def _as_used(params: Mapping[str, Any]) -> Mapping[str, Any]:
    """Leave out the solver that a run with a kept plan has never called."""
    if method_of(params) != OWN_PLAN:
        return params
    used = {key: value for key, value in params.items() if not key.startswith("solver.")}
    return used | {"solver": OWN_PLAN}


def _with_safe_keys(params: Mapping[str, Any]) -> dict[str, Any]:
    """Make one param of each table of settings, since MLflow may refuse a user's key."""
    safe: dict[str, Any] = {}
    for key, value in params.items():
        table, _, entry = key.partition(".")
        if table in TABLES and entry:
            safe.setdefault(table, {})[entry] = value
        else:
            safe[key] = value
    return safe


def _text(value: object) -> str:
    return "null" if value is None else str(value)[:LONGEST_VALUE]


def _verbatim(text: str) -> str:
    """MLflow shows a description as Markdown, in which indented text stays as it is."""
    return "\n".join(f"    {line}" for line in text.splitlines())
