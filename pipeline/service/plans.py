"""Finds a plan by its id: in the job that has just made it, or else in its folder."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.words import Words, at_most_percent
from railcrane.pipeline.run.reopening import is_edited, reopen
from railcrane.pipeline.service.jobs import Job, Jobs
from railcrane.pipeline.store.runs import RunStore, StoredPlan
from railcrane.solvers.core.jit import stopwatch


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

    def solving(self, plan_id: str | None) -> Job | None:
        """The job that makes a plan, while it has nothing to show."""
        job = self.jobs.get(plan_id or "")
        return job if job and not job.showable.is_set() else None

    def stored(self, plan_id: str) -> StoredPlan | None:
        """Raises InputError for a damaged run. It waits for one that is writing its documents."""
        if (job := self.jobs.get(plan_id)) and job.showable.is_set():
            job.finished.wait()
        return self.store.open_plan(plan_id)

    def outcome(self, plan_id: str) -> Outcome | None:
        """Raises InputError if its folder now holds a plan that breaks a rule."""
        job = self.jobs.get(plan_id)
        if job and not job.finished.is_set():
            return job.outcome
        if (run := self.store.open_plan(plan_id)) is None or not run.has_plan:
            return None
        if job and not (run.is_damaged or self.is_edited(run)):
            return job.outcome
        return _reopened(run.folder, _changed_at(run.folder))

    def is_edited(self, run: StoredPlan) -> bool:
        """Whether someone has changed a run's files."""
        return run.has_plan and _is_edited(run.folder, _changed_at(run.folder))

    def failure(self, plan_id: str, language: str) -> Failure:
        """For a run that has ended without a plan."""
        job = self.jobs.get(plan_id)
        run = self.store.plan(plan_id)
        record = run.record if run else job.record if job else None
        measures = run.record.measures(run.folder) if run and not run.is_damaged else {}
        message = record.reasons.get(language, record.message) if record else None
        lines = (message or "").splitlines()
        ways = measures.get("ways_out") or []  # the message ends with a line for each
        return Failure(
            measures.get("status") == "infeasible", lines[: len(lines) - len(ways)], ways
        )


def progress_of(job: Job, words: Words) -> str:
    """What a job is doing, in a sentence."""
    best = job.progress.objective
    bound = job.progress.lower_bound
    if job.started is None or stopwatch.is_stopped:
        return words("state waiting" if job.started is None else "state compiling")
    if best is None:
        return words("state searching")
    if not bound:
        return words("state improving", best=f"{best:.0f}")
    return words("state close", best=f"{best:.0f}", gap=at_most_percent(best / bound - 1))


def _changed_at(folder: Path) -> tuple[int, ...]:
    return tuple(path.stat().st_mtime_ns for path in sorted(folder.rglob("*")) if path.is_file())


@lru_cache(maxsize=8)
def _reopened(folder: Path, _changed_at: tuple[int, ...]) -> Outcome | None:
    return reopen(folder)


@lru_cache(maxsize=32)
def _is_edited(folder: Path, _changed_at: tuple[int, ...]) -> bool:
    return is_edited(folder)
