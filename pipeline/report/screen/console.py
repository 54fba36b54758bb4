"""Prints text and tables on the terminal."""

import io
import logging
import os
import re
import shlex
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from railcrane.pipeline.disk.record import Record, status_of

MOST_LISTED = 12
UNLIMITED_WIDTH = 10_000
_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\-]+")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class _Terminal(Console):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if isinstance(self.file, io.TextIOWrapper) and self.file.errors != "replace":
            self.file.reconfigure(errors="replace")  # not every terminal can show Korean, or α

    def on_broken_pipe(self) -> None:
        """A reader such as `head` has left, but the run's files are still to be written."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


def say(text: str = "", style: str = "", error: bool = False) -> None:
    """Print text as it is: never as markup, and never as a command to the terminal."""
    _Terminal(stderr=error).print(Text(_CONTROL.sub("?", text), style), soft_wrap=True)


def warn(text: str) -> None:
    """Print a warning on standard error."""
    say(f"Warning: {text}", "yellow", error=True)


def complain(text: str) -> None:
    """Print an error on standard error."""
    say(text, "red", error=True)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[object]], names: int = 1) -> None:
    """The first columns hold names, and the others figures."""
    table = Table(box=None, padding=(0, 0, 0, 2))
    for index, heading in enumerate(headings):
        table.add_column(Text(heading), justify="left" if index < names else "right")
    for row in rows:
        table.add_row(*(Text(_CONTROL.sub("?", _figure(cell))) for cell in row))
    _Terminal(width=UNLIMITED_WIDTH).print(table)


def _figure(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def show_job(number: int, record: Record, measures: Mapping[str, Any], kept: bool) -> None:
    """Print one line for a job of a sweep. The summary gives any failure in full."""
    found = "" if measures.get("objective") is None else f" {measures['objective']:.10g}"
    took = f" in {measures['solve_s']:.2f} s" if measures else ""
    line = f"#{number} {record.name}: {status_of(measures)}{found}{took}"
    say(f"{line} (done before)" if kept else line, "" if found else "red")


def show_files(folder: Path, names: Iterable[str]) -> None:
    """Say where a run's files are, and name those at the top of its folder."""
    listed = ", ".join(name for name in names if "/" not in name)
    say(f"\nFiles in {as_argument(folder)}\n  {listed}")


def as_argument(path: Path) -> str:
    """A path as short as it can be, ready to paste into a command."""
    here = Path.cwd()
    text = str(path.relative_to(here) if path.is_relative_to(here) else path)
    return quoted_for_windows(text) if sys.platform == "win32" else shlex.quote(text)


def quoted_for_windows(path: str) -> str:
    """Put a path in double quotes if it needs any. cmd.exe takes single ones as text."""
    if _PLAIN_ON_WINDOWS.fullmatch(path):
        return path
    # A share's root ends in a backslash, which would escape the closing quote.
    return f'"{path}."' if path.endswith("\\") else f'"{path}"'


def first_of(lines: list[str]) -> list[str]:
    """Keep as many lines as suit a screen, and say how many more there are."""
    more = len(lines) - MOST_LISTED
    return [*lines[:MOST_LISTED], f"and {more} more, which the report lists"] if more > 0 else lines


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), error=True)


def show_solver_notices() -> None:
    """Have what the solvers log printed on the terminal."""
    log = logging.getLogger("railcrane.solvers")
    log.handlers = [_Notices(logging.INFO)]
