"""A bar with the best value and the bound, shown while solving on a terminal."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from railcrane.solvers.check.result import Progress
from railcrane.solvers.core.jit import stopwatch
from railcrane.solvers.model.budget import Budget


@contextmanager
def progress_bar(budget: Budget) -> Iterator[Callable[[Progress], None]]:
    """A context that shows a solve's progress. It gives the function to report to."""
    latest = Progress(0, None, None)
    started = stopwatch.now()

    def update(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def draw() -> Table:
        elapsed_s = stopwatch.now() - started
        total = None if budget.work_limit else budget.time_limit
        values = {"best": latest.objective, "bound": latest.lower_bound}
        figures = [f"{name} {value:.1f}" for name, value in values.items() if value is not None]
        line = Table.grid(padding=(0, 2))
        bar = ProgressBar(total, elapsed_s, width=30, animation_time=time.monotonic())
        line.add_row("Solving", bar, f"{elapsed_s:.1f} s", *figures)
        return line

    terminal = Console(stderr=True)
    if not terminal.is_terminal:
        yield update
        return
    with Live(console=terminal, get_renderable=draw, transient=True, refresh_per_second=8):
        yield update
