"""Runs tracking where it can be given up on, since MLflow's calls cannot be interrupted."""

import logging
import os
import queue
import threading
from collections.abc import Callable, Generator
from contextlib import closing

from railcrane.pipeline.disk.passwords import without_secrets
from railcrane.pipeline.tracking.store import Store, TrackingError

Steps = Generator[None, None, None]
"""Work that yields after each call to MLflow."""

STALL_S = 8
PATIENT_STALL_S = 300
WIND_DOWN_S = 3


def run_steps(store: Store, steps: Callable[[], Steps], patient: bool = False) -> None:
    """Do some work on a store, under a watchdog.

    Raises TrackingError if the work fails, or if any one step stalls.
    """
    beats: queue.Queue[BaseException | bool] = queue.Queue()
    abandoned = threading.Event()
    stall_s = PATIENT_STALL_S if patient else STALL_S
    if patient:
        os.environ.setdefault("MLFLOW_HTTP_REQUEST_TIMEOUT", str(stall_s))

    def work() -> None:
        try:
            store.prepare()
            beats.put(True)
            with closing(steps()) as going:
                for _ in going:
                    if abandoned.is_set():
                        return
                    beats.put(True)
            beats.put(False)
        except Exception as error:
            beats.put(error)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    try:
        beat = beats.get()
        while beat is True:
            beat = beats.get(timeout=stall_s)
    except queue.Empty:
        beat = TimeoutError(f"no answer in {stall_s} s")
    except KeyboardInterrupt:
        abandoned.set()
        worker.join(WIND_DOWN_S)
        raise
    abandoned.set()
    if isinstance(beat, BaseException):
        logging.getLogger(__name__).warning("MLflow could not be used", exc_info=beat)
        raise TrackingError(f"{store.shown}: {_cause(beat)}") from None


def _cause(error: BaseException) -> str:
    text = " ".join(without_secrets(str(error)).split()) or type(error).__name__
    if "Max retries exceeded" in text:
        return "the server cannot be reached"
    return text if len(text) < 700 else f"{text[:700]}…"
