"""Runs plans one at a time, away from the threads that answer the browser."""

import logging
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.report.charts.plan_chart import plan_chart
from railcrane.pipeline.report.charts.svg_chart import Chart
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.job import give_up, run_job, tracking_of
from railcrane.pipeline.run.stages import OnProgress, Watcher
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError
from railcrane.solvers.check.result import Progress
from railcrane.solvers.core.jit import stopwatch
from railcrane.solvers.model.budget import Budget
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
    id: str
    upload: str
    config: Config
    folder: Path
    on_saved: Callable[[], None] | None = None
    """Issues its plan, unless that is to stay a draft."""
    on_outcome: Callable[[Outcome], None] = lambda _: None
    """Called before its plan is shown."""
    on_logged: Callable[[Record], None] = lambda _: None
    """Called last, even if its run could not be logged."""
    can_wait: bool = False
    """Whether a server that closes before its turn leaves it to the next."""
    stop: threading.Event = field(default_factory=threading.Event)
    showable: threading.Event = field(default_factory=threading.Event)
    """Set once there is a plan or a reason. The documents may still be being written."""
    finished: threading.Event = field(default_factory=threading.Event)
    started: float | None = None
    progress: Progress = field(default_factory=lambda: Progress(0, None, None))
    outcome: Outcome | None = None
    chart: Chart | None = None
    record: Record | None = None
    """Once it has run. It knows why there is no plan even if it could not be saved."""
    not_logged: str | None = None

    @property
    def elapsed_s(self) -> float:
        """Seconds since it began to solve."""
        return 0 if self.started is None else stopwatch.now() - self.started


class Jobs:
    def __init__(self, store: RunStore) -> None:
        self._store = store
        self.turn = threading.Lock()
        """Held while a job runs, so that other heavy work can keep out of its way."""
        self._jobs: dict[str, Job] = {}
        self._waiting: queue.Queue[Job | None] = queue.Queue()
        self._logging = ThreadPoolExecutor(1)
        self._is_closing = False
        self._worker = threading.Thread(target=self._work, daemon=True)
        self._worker.start()

    def get(self, plan_id: str) -> Job | None:
        """The job that makes a plan, if this server has one."""
        return self._jobs.get(plan_id)

    def unfinished(self) -> list[Job]:
        """The jobs that are waiting or running."""
        return [job for job in list(self._jobs.values()) if not job.finished.is_set()]

    @property
    def is_full(self) -> bool:
        """Whether as many are waiting as may."""
        return self._waiting.qsize() >= MOST_WAITING

    def submit(self, job: Job) -> None:
        """Queue a job. Ask `is_full` first."""
        self._jobs[job.id] = job
        self._waiting.put(job)
        finished = [old for old in list(self._jobs.values()) if old.finished.is_set()]
        for old in finished[:-MOST_REMEMBERED]:
            self._jobs.pop(old.id, None)

    def log(self, job: Job, record: Record) -> None:
        """Have a job's run logged to MLflow, beside the next job."""
        self._logging.submit(_log, job, record)

    def close(self) -> None:
        """Stop the plans under way, and wait until they are saved and logged."""
        self._is_closing = True
        for job in self.unfinished():
            job.stop.set()
        self._waiting.put(None)
        self._worker.join()
        self._logging.shutdown()

    def _work(self) -> None:
        while job := self._waiting.get():
            if self._is_closing and job.can_wait:
                continue
            try:
                with self.turn:
                    self._run(job)
            except Exception as error:  # the next plan may fare better
                report_fault(error)
            job.showable.set()
            job.finished.set()

    def _run(self, job: Job) -> None:
        if self._store.count_attempt(job.id) < MOST_ATTEMPTS:
            job.record = run_job(job.config, job.folder, _watcher(job))
        else:
            job.record = give_up(job.config, job.folder, GIVEN_UP)
        if not job.record.has_plan:
            job.outcome = None  # it may have been shown, but it is not saved
        self.log(job, job.record)
        if job.outcome and job.on_saved:
            job.on_saved()


def _watcher(job: Job) -> Watcher:
    @contextmanager
    def solving(_: Budget) -> Iterator[OnProgress]:
        job.started = stopwatch.now()
        yield lambda progress: setattr(job, "progress", progress)

    def on_outcome(outcome: Outcome) -> None:
        if job.on_saved:  # a draft is shown without its chart
            job.chart = plan_chart(outcome.problem, outcome.plan, outcome.words)
        job.on_outcome(outcome)
        job.outcome = outcome
        job.showable.set()

    return Watcher(job.stop.is_set, solving=solving, on_outcome=on_outcome)


def _log(job: Job, record: Record) -> None:
    if record.train and (tracking := tracking_of(job.config)):
        try:
            MlflowLogger(tracking).log_run(job.folder, record)
        except TrackingError as error:
            job.not_logged = str(error)
            logging.getLogger(__name__).warning("A run was not logged to MLflow", exc_info=error)
    job.on_logged(record)
