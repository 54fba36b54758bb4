"""Lets Ctrl-C and SIGTERM end work tidily."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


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


def ignore_stop_signals() -> None:
    """Leave Ctrl-C and its like to the parent process."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
