"""Finds a plan by its id: in the job that has just made it, or else in its folder."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.reopening import is_edited, reopen
from railcrane.pipeline.service.jobs import Jobs
from railcrane.pipeline.store.runs import RunStore, StoredPlan


@dataclass(frozen=True)
class Failure:
    """Why a run has no plan."""

    is_proved: bool
    reasons: list[str]
    ways: list[dict[str, Any]]


@dataclass(frozen=True)
class Plans:
    store: RunStore
    jobs: Jobs

    def outcome(self, plan_id: str | None) -> Outcome | None:
        """Get a plan, if it is saved. Raises InputError if its folder now holds no valid one."""
        run = self.store.open_plan(plan_id or "")
        if run is None or not run.has_plan:
            return None
        job = self.jobs.get(plan_id)
        if job and job.outcome and not (run.is_damaged or self.is_edited(run)):
            return job.outcome
        return _reopened(run.folder, _changed_at(run.folder))

    def is_edited(self, run: StoredPlan) -> bool:
        """Say whether someone has changed a run's files."""
        return run.has_plan and _is_edited(run.folder, _changed_at(run.folder))

    def failure(self, plan_id: str, language: str) -> Failure:
        """Say why a run has ended without a plan."""
        record = None
        measures = {}
        if run := self.store.plan(plan_id):
            record = run.record
            measures = {} if run.is_damaged else record.measures(run.folder)
        elif job := self.jobs.get(plan_id):
            record = job.record
        message = record.reasons.get(language, record.message) if record else None
        lines = (message or "").splitlines()
        ways = measures.get("ways_out") or []  # the message ends with a line for each
        is_proved = measures.get("status") == "infeasible"
        return Failure(is_proved, lines[: len(lines) - len(ways)], ways)


def _changed_at(folder: Path) -> tuple[int, ...]:
    return tuple(path.stat().st_mtime_ns for path in sorted(folder.rglob("*")) if path.is_file())


@lru_cache(maxsize=8)
def _reopened(folder: Path, _changed_at: tuple[int, ...]) -> Outcome | None:
    return reopen(folder)


@lru_cache(maxsize=32)
def _is_edited(folder: Path, _changed_at: tuple[int, ...]) -> bool:
    return is_edited(folder)
