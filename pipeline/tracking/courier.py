"""Logs one run from a process of its own, which loads MLflow while the charts are drawn.

The process reads a line with the tracking settings, then one with the run's folder, and answers
with a line. It ends as soon as its input does.
"""

import gc
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from railcrane.pipeline.config.settings import Tracking
from railcrane.pipeline.storage.record import Record
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError

PATIENCE_S = 0.6
"""A quick solve has the cores to itself. Beside a longer one, there is time to load MLflow."""


class Courier:
    """A context, whose process ends with it."""

    def __init__(self, tracking: Tracking) -> None:
        self._tracking = tracking
        self._process: subprocess.Popen[str] | None = None
        self._starting = threading.Lock()
        self._timer = threading.Timer(PATIENCE_S, self.start)

    def __enter__(self) -> "Courier":
        self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        self._timer.join()
        if self._process:
            self._process.kill()
            self._process.wait()

    def start(self) -> None:
        """Have MLflow loaded, and the store opened or made."""
        with self._starting, suppress(OSError):
            if self._process is None:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    encoding="ascii",
                    start_new_session=True,  # Ctrl-C ends the solve, and the run is still logged
                )
                print(json.dumps(vars(self._tracking)), file=self._process.stdin, flush=True)

    def deliver(self, folder: Path) -> bool:
        """Raises TrackingError. Returns False if the process has failed, and did not try."""
        self.start()
        if self._process is None:
            return False
        answer, _ = self._process.communicate(json.dumps(os.fspath(folder)) + "\n")
        if answer and (fault := json.loads(answer)):
            raise TrackingError(fault)
        return bool(answer)


def main() -> None:
    gc.disable()
    with suppress(AttributeError):
        os.nice(10)  # the solver comes first
    answers = sys.stdout
    sys.stdout = sys.stderr
    logger = MlflowLogger(Tracking(**json.loads(sys.stdin.readline())))
    fault = None
    try:
        logger.open()
        folder = Path(json.loads(sys.stdin.readline()))
        record = Record.open(folder)
        assert record is not None
        logger.log_run(folder, record)
    except TrackingError as error:
        fault = str(error)
    print(json.dumps(fault), file=answers, flush=True)
    os._exit(0)


if __name__ == "__main__":
    main()
