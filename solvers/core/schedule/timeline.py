"""What scoring works out about a plan, and the room in which it does so."""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import Ints, Record, Records, record_type, records
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.scheduler import TASK
from railcrane.solvers.core.tables.stowage import Loading, new_loading
from railcrane.solvers.core.tables.yard import Yard

# A step's lift is picked up at `position`, and set down at `setdown`.
# `start` and `end` leave out waiting; `wait` is all the waiting up to that step. `present` and
# `open_weight` are the number and the summed priority of the tenants who are in the yard just
# before it. `joined` marks the second of a twin lift.
STEP = record_type(
    "position setdown start end wait due latest_wait present open_weight joined earliest_end"
)
# A tenant's first and last step, and the times of its window. Under a cap, `admitted` is when the
# yard has room for it, and `gone` when it has left, if all lifts are made as early as they can be.
# It does not open before `held`; see `holding`. `since` is the least of its routes'.
WINDOW = record_type("first last opens closes admitted gone held kept_hold since")
# The cells that inbound units still hold, that loads have taken, and that loads will take.
CARGO = record_type("inbound loaded awaited weight")


class Timeline(NamedTuple):
    steps: Records
    """One for each lift, and one for the end."""
    windows: Records
    cargo: Records
    queue: Ints
    loading: Loading
    step_of: Ints
    tasks: Records
    last_task: Ints
    """By crane."""
    train_late: Ints
    not_before: Ints
    """By lift, unless it is empty: the lift starts at this time, or as soon after as it can."""


class Score(NamedTuple):
    tenant_time: int
    """The sum of the windows and the turn times, each multiplied by its priority."""
    makespan: int
    lateness: int
    faults: int
    """Overloads, broken limits, and tenants above the cap."""
    unmended: int
    """Unsafe wagons that a load could mend, and that get none."""
    left: int
    """The worth of the loads that are left behind."""
    soft_left: int
    """Their soft worth."""
    early: int
    """Ticks by which windows open before they were promised to."""
    changes: int
    """Places and predecessors that differ from the plan that is being revised."""
    moved: int
    """Loads that are charged for a new place."""
    steps: int
    """How many lifts are made."""
    work: int
    """Ticks that the cranes spend lifting, carrying and travelling between lifts."""
    queueing: int
    """Ticks from arrival to lift for the trucks at the wagons, which no window need count."""


@inline
def window_cost(tenant: Record, opens: int, closes: int) -> int:
    """What a window, or a truck's turn, adds to the tenant time."""
    if tenant.started:
        return tenant.priority * (max(closes, tenant.closed) - tenant.since)
    return tenant.priority * (closes - opens)


def new_timeline(yard: Yard) -> Timeline:
    """Room to score any plan of this yard."""
    count = len(yard.lifts)
    loading = new_loading(yard, np.zeros(count, np.int64))
    return Timeline(
        steps=records(count + 1, STEP),
        windows=records(len(yard.tenants), WINDOW),
        cargo=records(len(yard.wagons), CARGO),
        queue=np.zeros(count + 1, np.int64),
        loading=loading,
        step_of=np.zeros(count, np.int64),
        tasks=records(0 if yard.timing is None else count, TASK),
        last_task=np.zeros(yard.crane_count, np.int64),
        train_late=np.zeros_like(loading.train_weight),
        not_before=np.zeros(0, np.int64),
    )
