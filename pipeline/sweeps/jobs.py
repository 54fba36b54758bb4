"""A sweep's jobs, read from their folders into one table."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from railcrane.pipeline.disk.record import METHODS, Exit, Record, method_of, status_of, train_of
from railcrane.pipeline.disk.sweep_record import INCIDENTAL, Sweep
from railcrane.pipeline.run.older_runs import recover
from railcrane.pipeline.run.stored_problem import PROBLEM_FILE, problem_id, read_request
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.solvers.model.errors import InputError

KEYS = ["instance", "solver", "alpha", "seed"]
TIMES = ["makespan_s", "tenant_time_s"]
MEASURES = ["objective", "lower_bound", "gap", *TIMES, "mean_tenants", "solve_s"]
TURNS = ["turn_mean_s", "turn_p95_s", "turn_max_s"]
WHERE_GIVEN = [*TURNS, "punctual_share", "window_max_s", "wait_max_s"]
AIMS = ["left_behind", "loaded_ft", "late_s"]
PICKS_THE_DAY = ("instance.seed", "actual", "name")


@dataclass(frozen=True)
class Job:
    """One stored run.

    Attributes:
        name: Its folder, as seen from the sweep's.
        folder: That folder.
        record: Its run.json.
    """

    name: str
    folder: Path
    record: Record

    @cached_property
    def measures(self) -> dict[str, Any]:
        """Its result.json, with the user's own metrics beside the other figures."""
        stored = self.record.measures(self.folder)
        return stored | stored.get("metrics", {})

    @property
    def status(self) -> str:
        """How it ended."""
        is_stopped = self.record.exit_status == Exit.INTERRUPTED
        return "interrupted" if is_stopped else status_of(self.measures)

    @property
    def notes(self) -> list[str]:
        """Its warnings and its notes."""
        return [*self.measures.get("warnings", ()), *self.measures.get("notes", ())]

    @cached_property
    def problem(self) -> str:
        """The id of its problem. If that cannot be told, it has one that no other run has."""
        if not self.record.problem and not self.record.params.get("policy"):
            with suppress(InputError):
                if PROBLEM_FILE in self.record.files:
                    return problem_id(read_request(self.folder / PROBLEM_FILE))
                return problem_id(recover(StoredRun.open(self.folder))[0])
        return self.record.problem or self.record.id

    def setting(self, name: str) -> Any:
        """Return one of its settings, as a table shows it."""
        params = self.record.params
        if name == "instance":
            return train_of(params, self.record.train)
        if name == "solver":
            return method_of(params)
        value = params.get(name)
        return value if name in KEYS else "" if value is None else str(value)


def jobs_of(sweep: Sweep) -> list[Job]:
    """List the jobs that have ended, in their order."""
    return [Job(at.relative_to(sweep.folder).as_posix(), at, record) for at, record in sweep.jobs()]


def varied_settings(jobs: list[Job]) -> list[str]:
    """List the settings that differ between jobs, beyond those that every summary has."""
    values: dict[str, set[str]] = {}
    for params in (job.record.params for job in jobs):
        for name, value in params.items():
            follows_seed = name == "instance.seed" and value == params.get("seed")
            if not follows_seed and not name.startswith(INCIDENTAL):
                values.setdefault(name, set()).add(str(value))
    varied = []
    for name in (name for name, seen in values.items() if len(seen) > 1):
        group = name.partition(".")[0]
        is_preset = group in ("noise", "solver", "policy") and group != name
        if name not in (*KEYS, "manifest") and not (is_preset and _follows(jobs, name, group)):
            varied.append(name)
    return varied


def factors_of(jobs: list[Job]) -> list[str]:
    """List the settings whose effect can be told: not the day, and none that follows another."""
    typed = {override.partition("=")[0] for job in jobs for override in job.record.varied}
    names = sorted(["solver", "alpha", *varied_settings(jobs)], key=lambda name: name not in typed)
    factors: list[str] = []
    for name in (name for name in names if name not in PICKS_THE_DAY):
        if not any(_follows(jobs, name, other) for other in ("instance", *factors)):
            factors.append(name)
    return factors


def _follows(jobs: list[Job], name: str, other: str) -> bool:
    """Say whether each value of the `other` setting goes with just one of this."""
    pairs = {(str(job.setting(other)), str(job.setting(name))) for job in jobs}
    return len(pairs) == len(dict(pairs))


def metrics_of(jobs: list[Job]) -> list[str]:
    """Name the user's own metrics that any job has."""
    return list(dict.fromkeys(name for job in jobs for name in job.measures.get("metrics", {})))


def job_table(jobs: list[Job]) -> pd.DataFrame:
    """Make the table of summary.csv, with a row for each job."""
    settings = [*KEYS, *varied_settings(jobs)]
    given = [x for x in WHERE_GIVEN if any(job.measures.get(x) is not None for job in jobs)]
    ways = "allow.late", "allow.left_behind", "policy"
    has_aims = any(job.record.params.get(way) for job in jobs for way in ways)
    extra = [*given, *(AIMS if has_aims else ()), *metrics_of(jobs)]
    best = best_objectives(jobs)
    rows = []
    for job in jobs:
        row: dict[str, Any] = {"job": job.name} | {name: job.setting(name) for name in settings}
        row |= {"status": job.status} | {name: job.measures.get(name) for name in MEASURES}
        row["above_best_pct"] = None
        if (least := best.get(job.name)) is not None:
            row["above_best_pct"] = round(100 * (row["objective"] - least) / (least or 1), 4)
        row |= {"message": job.record.message}
        row |= {name: job.measures.get(name) for name in (*METHODS, *extra)}
        rows.append(row | {"problem": job.problem, "notes": " | ".join(job.notes)})
    return pd.DataFrame(rows).astype(dict.fromkeys([*MEASURES, "above_best_pct", *extra], float))


def aims_of(job: Job) -> tuple[float, float]:
    """Give what counts before a plan's objective, as a sort key. Simulated days have none."""
    if job.record.params.get("policy"):
        return 0, 0
    return -(job.measures.get("loaded_ft") or 0), job.measures.get("late_s") or 0


def best_objectives(jobs: list[Job]) -> dict[str, float]:
    """Find, by job, the least objective for its problem.

    A job is left out if it has no plan, or one that loads less or is later than another's. Its
    objective may then be the lower for that.
    """
    planned = [job for job in jobs if job.measures.get("objective") is not None]
    best: dict[str, tuple[tuple[float, float], float]] = {}
    for job in planned:
        rank = aims_of(job), job.measures["objective"]
        best[job.problem] = min(best.get(job.problem, rank), rank)
    return {x.name: best[x.problem][1] for x in planned if aims_of(x) == best[x.problem][0]}
