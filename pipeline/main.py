"""The `railcrane` command. Whatever happens, it ends with one message and an exit status."""

import gc
import io
import os
import signal
import sys
from typing import NoReturn

from railcrane.solvers.core.signals import STOP_SIGNALS

FAILED = 1
INTERRUPTED = 130


def main() -> NoReturn:
    """Run the command line, and exit with its status."""
    # Loading the libraries makes many objects and no garbage; searching it costs half a second.
    gc.set_threshold(400_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every terminal can show Korean
    for number in set(STOP_SIGNALS) - {signal.SIGINT}:
        signal.signal(number, signal.default_int_handler)
    # Matplotlib would load a notebook's backend, though no chart here needs one.
    os.environ.pop("MPLBACKEND", None)
    # No matrix here is large enough for threads, and idle ones spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        status = _run(sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    except Exception as error:
        status = _fail(error)
    gc.freeze()  # nor need it be searched on the way out
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    """Run a command, and return its exit status.

    The front ends are imported here, so that a Ctrl-C while they load is caught too.
    """
    from railcrane.pipeline.disk.log_file import start_log

    start_log()
    if arguments[:1] == ["serve"]:
        from railcrane.pipeline.web.server import serve

        return int(serve(arguments[1:]))
    from railcrane.pipeline.cli.commands import dispatch

    return int(dispatch(arguments))


def _fail(error: Exception) -> int:
    from railcrane.pipeline.disk.log_file import report_fault

    print(f"Error: {report_fault(error)}", file=sys.stderr)
    return FAILED
