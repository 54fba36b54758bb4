"""The one queue. It runs plans one at a time, away from the threads that answer requests."""

import logging
import queue
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.job import give_up, run_job
from railcrane.pipeline.run.load import load, sources_of
from railcrane.pipeline.run.stages import OnProgress, Watcher
from railcrane.pipeline.run.stored_problem import request_from_data
from railcrane.pipeline.service.lull import LullWorker
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.store.jobs import JobStore
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError
from railcrane.solvers.check.result import Progress
from railcrane.solvers.core.jit import stopwatch
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

MOST_WAITING = 6
MOST_REMEMBERED = 30
MOST_ATTEMPTS = 3
"""Or a plan that ends its server, as by using up the memory, would end every later one too."""
GIVEN_UP = phrase(
    "The server was cut off each time that it made this plan, perhaps for lack of memory. "
    "It is not tried again"
)


@dataclass
class Job:
    """A plan that this server makes.

    Attributes:
        id: The plan's.
        upload: The id of its shift.
        settings: What it is solved by.
        make_request: Gives what is to be solved.
        stop: Set to end its search early.
        finished: Set once its run is saved, and has been issued if it is to be.
        started: When it began to solve, by the solvers' stopwatch.
        progress: Its best plan and bound so far.
        outcome: Its plan, once that is saved.
        record: Its run's. It knows why there is no plan even if it could not be saved.
        not_logged: Why it is not in MLflow.
    """

    id: str
    upload: str
    settings: Settings
    make_request: Callable[[], PlanRequest]
    stop: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)
    started: float | None = None
    progress: Progress = field(default_factory=lambda: Progress(0, None, None))
    outcome: Outcome | None = None
    record: Record | None = None
    not_logged: str | None = None

    @property
    def elapsed_s(self) -> float:
        """Seconds since it began to solve."""
        return 0 if self.started is None else stopwatch.now() - self.started


class Jobs:
    """Runs the jobs of the table. One that has not ended is taken up by the next server."""

    def __init__(self, runs: RunStore, table: JobStore, on_saved: Callable[[Job], None]) -> None:
        """Start the worker. It calls `on_saved` for each job that has a saved plan."""
        self.table = table
        self.turn = threading.Lock()
        """Held while a job runs, so that other heavy work can keep out of its way."""
        self._runs = runs
        self._on_saved = on_saved
        self._jobs: dict[str, Job] = {}
        self._waiting: queue.Queue[Job | None] = queue.Queue()
        self._logging = LullWorker(lambda: bool(self.unfinished()))
        self._is_closing = False
        self._worker = threading.Thread(target=self._work, daemon=True)
        self._worker.start()

    def get(self, plan_id: str | None) -> Job | None:
        """Find the job that makes a plan, if this server has one."""
        return self._jobs.get(plan_id or "")

    def solving(self, plan_id: str | None) -> Job | None:
        """Find the job that makes a plan, while it is waiting or running."""
        job = self.get(plan_id)
        return job if job and not job.finished.is_set() else None

    def unfinished(self) -> list[Job]:
        """List the jobs that are waiting or running."""
        return [job for job in list(self._jobs.values()) if not job.finished.is_set()]

    @property
    def is_full(self) -> bool:
        """Whether as many are waiting as may."""
        return self._waiting.qsize() >= MOST_WAITING

    def submit(self, job: Job) -> None:
        """Queue a job that is in the table."""
        self._jobs[job.id] = job
        self._waiting.put(job)
        finished = [old for old in list(self._jobs.values()) if old.finished.is_set()]
        for old in finished[:-MOST_REMEMBERED]:
            self._jobs.pop(old.id, None)

    def take_up(self, server: Settings) -> None:
        """Go on with the jobs that an earlier server has left, with this server's own files."""
        for row in self.table.unfinished():
            assert row.request is not None
            own = {name: server.written.get(name) for name in ("terminal", "tracking")}
            stored = row.request | {"settings": row.request["settings"] | own}
            try:
                settings = read_settings(stored["settings"])
            except InputError as error:
                self.table.end(row.id, str(error))
                continue
            job = Job(row.id, row.shift, settings, partial(_restored, stored, settings))
            if run := self._runs.plan(row.id):
                self._conclude(job, run.record)
            else:
                self.submit(job)

    def close(self) -> None:
        """Stop the plan under way, and wait until it is saved and logged. The others stay."""
        self._is_closing = True
        for job in self.unfinished():
            job.stop.set()
        self._waiting.put(None)
        self._worker.join()
        self._logging.close()

    def _work(self) -> None:
        while (job := self._waiting.get()) and not self._is_closing:
            try:
                with self.turn:
                    record = self._run(job)
                self._conclude(job, record)
            except Exception as error:  # the next plan may fare better
                report_fault(error)
            job.finished.set()

    def _run(self, job: Job) -> Record:
        folder = self._runs.folder_of(job.id)
        written = job.settings.written
        attempts = 1
        with suppress(InputError):  # the run itself will say what is wrong with the disk
            attempts = self.table.count_attempt(job.id)
        if attempts > MOST_ATTEMPTS:
            return give_up(written, folder, GIVEN_UP)
        found: list[Outcome] = []

        @contextmanager
        def solving(_: Budget) -> Iterator[OnProgress]:
            job.started = stopwatch.now()
            yield lambda progress: setattr(job, "progress", progress)

        watcher = Watcher(job.stop.is_set, solving=solving, on_outcome=found.append)
        record = run_job(job.make_request, written, folder, watcher, has_documents=False)
        if record.has_plan:
            job.outcome = found[0]
        return record

    def _conclude(self, job: Job, record: Record) -> None:
        job.record = record
        if record.has_plan:
            self._on_saved(job)
        self._logging.submit(partial(self._log, job, record))

    def _log(self, job: Job, record: Record) -> None:
        tracking = job.settings.tracking
        if record.train and tracking.name == "mlflow":
            try:
                MlflowLogger(tracking).log_run(self._runs.folder_of(job.id), record)
            except TrackingError as error:
                job.not_logged = str(error)
                logging.getLogger(__name__).warning(
                    "A run was not logged to MLflow", exc_info=error
                )
        with suppress(InputError):  # the next server then looks at it again
            self.table.end(job.id, record.failure)


def _restored(stored: dict[str, Any], settings: Settings) -> PlanRequest:
    """Make a request of its row in the table. A migrated row has only its settings."""
    if "problem" not in stored:
        return replace(load(settings, is_accepted=True), is_draft=stored["is_draft"])
    request = request_from_data(stored)
    inputs = replace(request.inputs, sources=sources_of(settings))
    return replace(request, settings=settings, inputs=inputs)
