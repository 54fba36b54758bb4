"""Plans all sorts of days, and prints the kernels that they need and that `prepare` leaves out.

It has a process of its own, and compares what is used. So a cache that other tests have filled
cannot hide a kernel.
"""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from railcrane.solvers.core.kernel_cache import used_entries
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.terminal import Crane
from railcrane.solvers.prepare import KINDS
from railcrane.solvers.solve import solve
from tests.support.any_day import any_day
from tests.support.board import Planner
from tests.support.replanned_days import replanned_day
from tests.support.stack_days import stack_day
from tests.support.trains import bundled
from tests.support.wagon_days import wagon_day

SOLVERS = ("exact", "anneal", "sweep", "fcfs", "ga")
TRAINS = ("data05", "real-train", "mixed-wagons", "double-stack", "twin-lift", "stacks")
DAYS = 12


def problems():
    for name in TRAINS:
        train = bundled(name)
        yield train
        yield replace(train, crane=Crane(count=2, speed_m_min=train.crane.speed_m_min), alpha=0)
    for draw in (any_day, replanned_day, stack_day, wagon_day):
        yield from map(draw, range(DAYS))


def work_a_shift(folder):
    planner = Planner(folder).open()
    planner.set("done", "on", next(iter(planner.lifts())))
    planner.set("ready", "14:30", "M")
    assert planner.press("replan") == planner.issue() == []
    planner.page(f"/lifts/{planner.handle('M')}")
    planner.state.jobs.close()


if __name__ == "__main__":
    for use in KINDS.values():
        use()
    prepared = set(used_entries)
    for problem in problems():
        for solver in SOLVERS:
            with suppress(InputError):  # it does not model one of the rules
                solve(problem, solver, Budget(work_limit=0.03))
    solve(bundled("data10"), "exact", Budget(work_limit=5))
    work_a_shift(Path(sys.argv[1]))
    print("Not prepared:", sorted(used_entries - prepared))
