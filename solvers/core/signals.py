"""Lets Ctrl-C and SIGTERM end work tidily."""

import signal
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

Value = TypeVar("Value")

WAKE_S = 0.1
STOP_SIGNALS: tuple[int, ...] = (signal.SIGINT, signal.SIGTERM)
DEAF_TO_CTRL_C: dict[str, Any] = {"start_new_session": True}
"""Options for `subprocess.Popen`, with which a console's Ctrl-C reaches only the parent."""
if sys.platform == "win32":
    STOP_SIGNALS += (signal.SIGBREAK,)  # there, no other process can send the two above
    DEAF_TO_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


@contextmanager
def catching_interrupt(*numbers: int) -> Iterator[threading.Event]:
    """Turn the first of these signals into an event. A second one raises KeyboardInterrupt."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed
        return

    def on_signal(*_: object) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    # A sweep's worker is deaf to them, and hears from its launcher.
    heeded = [n for n in numbers if n == signal.SIGINT or signal.getsignal(n) != signal.SIG_IGN]
    usual = {number: signal.signal(number, on_signal) for number in heeded}
    try:
        yield pressed
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def as_they_end(futures: Iterable[Future[Value]]) -> Iterator[Future[Value]]:
    """Yield futures as they end.

    Like `as_completed`. It wakes now and then, or Windows would hold Ctrl-C back.
    """
    pending = set(futures)
    while pending:
        ended, pending = wait(pending, WAKE_S, FIRST_COMPLETED)
        yield from ended


def ignore_stop_signals() -> None:
    """Leave Ctrl-C and its like to the parent process."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
