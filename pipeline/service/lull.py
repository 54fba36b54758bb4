"""Does work that can wait, such as logging to MLflow, when no plan is being made."""

import queue
import threading
import time
from collections.abc import Callable

from railcrane.pipeline.disk.log_file import report_fault

LULL_S = 1.0
"""For how long nothing must have come. Python's threads share one core with the solver's driver."""
LONGEST_DELAY_S = 60.0


class LullWorker:
    def __init__(self, is_busy: Callable[[], bool]) -> None:
        """Start a thread that works only while `is_busy` gives False, or when a task is overdue."""
        self._is_busy = is_busy
        self._tasks: queue.Queue[tuple[float, Callable[[], None]] | None] = queue.Queue()
        self._last_s = 0.0
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def submit(self, task: Callable[[], None]) -> None:
        """Queue a task."""
        self._last_s = time.monotonic()
        self._tasks.put((self._last_s, task))

    def close(self) -> None:
        """Do all that is queued at once, and wait for that."""
        self._closing.set()
        self._tasks.put(None)
        self._thread.join()

    def _work(self) -> None:
        while queued := self._tasks.get():
            since_s, task = queued
            while not self._is_due(since_s):
                self._closing.wait(LULL_S / 10)
            try:
                task()
            except Exception as error:  # the next task may fare better
                report_fault(error)

    def _is_due(self, since_s: float) -> bool:
        now_s = time.monotonic()
        is_lull = now_s - self._last_s >= LULL_S and not self._is_busy()
        return is_lull or now_s - since_s >= LONGEST_DELAY_S or self._closing.is_set()
