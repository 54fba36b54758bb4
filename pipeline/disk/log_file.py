"""The log file, which holds what a plain message leaves out.

Lines that begin with `PRIVATE` have an error's own words, which may quote a user's list. All others
come from the program's code alone, and can be shared.
"""

import logging
import os
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import platformdirs
from concurrent_log_handler import ConcurrentRotatingFileHandler

from railcrane.pipeline.disk.passwords import without_secrets
from railcrane.solvers.model.wording import phrase

PRIVATE = "  > "
MOST_BYTES = 1_000_000


def log_path() -> Path:
    """Return the log's path: `RAILCRANE_LOG`, or else a file in the user's folder for logs."""
    usual = platformdirs.user_log_path("railcrane", False) / "railcrane.log"
    return Path(os.environ.get("RAILCRANE_LOG") or usual)


def start_log() -> None:
    """Send to the file what Railcrane and its web server log. Nothing is written until they do."""
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):  # a run must go on without a log
        if log_path() != Path(os.devnull):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = ConcurrentRotatingFileHandler(
                log_path(), maxBytes=MOST_BYTES, backupCount=1, encoding="utf-8"
            )
    handler.setFormatter(_PrivateApart())
    logging.raiseExceptions = False  # the disk may be full, and that has been said
    for name, level in (("railcrane", logging.DEBUG), ("waitress", logging.WARNING)):
        logger = logging.getLogger(name)
        logger.handlers = [handler]
        logger.setLevel(level)
        logger.propagate = False
    threading.excepthook = lambda failed: report_fault(failed.exc_value or Exception())


def report_fault(error: BaseException) -> str:
    """Log an error that should not have happened. Returns what to tell the user."""
    logging.getLogger(__name__).error("A fault in Railcrane", exc_info=error)
    if isinstance(error, MemoryError):
        return phrase("There is not enough memory. Close other programs, or lower memory_mb")
    return phrase(
        "A fault in Railcrane ({kind}). The details are in {path}, and `railcrane bug-report` "
        "gathers what is needed to mend it",
        kind=type(error).__name__,
        path=log_path(),
    )


def shareable_lines() -> list[str]:
    """Read the log without its private lines, the older part first."""
    lines = []
    for path in (_older(log_path()), log_path()):
        with suppress(OSError):
            lines += path.read_text("utf-8", "replace").splitlines()
    return [line for line in lines if not line.startswith(PRIVATE)]


class _PrivateApart(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        """Write an entry with an error's own words on lines of their own."""
        return "\n".join(_lines_of(record))


def _lines_of(record: logging.LogRecord) -> Iterator[str]:
    made = time.strftime("%Y-%m-%d %H:%M:%S", time.localtime(record.created))
    is_ours = record.name.startswith("railcrane")
    yield f"{made} {record.levelname} {record.name}: {record.msg if is_ours else ''}"
    if record.args or not is_ours:
        yield from _private(record.getMessage())
    error = record.exc_info[1] if record.exc_info else None
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield from "".join(traceback.format_tb(error.__traceback__)).splitlines()
        yield f"  {type(error).__name__}"
        yield from _private("\n".join([str(error), *getattr(error, "__notes__", ())]))
        error = error.__cause__ or error.__context__


def _private(text: str) -> list[str]:
    return [PRIVATE + line for line in without_secrets(text).splitlines()]


def _older(path: Path) -> Path:
    return path.with_name(f"{path.name}.1")
