"""Owns the relaxation's tables, and runs its passes in pieces so that they can be stopped."""

from collections.abc import Iterator

import numpy as np

from railcrane.solvers.core.arrays import NONE, Ints, Records, records
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.proof.graph import Stages
from railcrane.solvers.proof.instance import Instance
from railcrane.solvers.proof.pruning import prune_forward
from railcrane.solvers.proof.recurrence import INFINITE, Multipliers, Table
from railcrane.solvers.proof.relaxation import (
    STEP,
    ForcedVisit,
    cheapest_walk,
    new_scratch,
    work_backward,
)

CELLS_PER_PIECE = 1_000_000
WORK_PER_CELL = 2e-8
WORK_PER_PASS = 7e-4


class OutOfTimeError(Exception):
    """The clock ran out in the middle of a pass."""


def bytes_per_stage(instance: Instance) -> int:
    """Estimate the memory for each stage.

    Two tables, and the graph with the copies that rebuilding it takes.
    """
    graph = 3 * len(instance.assignments) + 120 * len(instance.tenants) + 100
    return 2 * 48 * len(instance.slots) + graph


def forced_visit_bytes_per_stage(instance: Instance) -> int:
    """The memory for one stage of the table of forced visits."""
    return 2 * 48 * len(instance.slots) ** 2


def cells_per_stage(instance: Instance) -> float:
    """Estimate a pass's work for each stage.

    An assignment takes a pass far less work than a slot does.
    """
    return len(instance.slots) + len(instance.assignments) / 8


def most_steps(instance: Instance) -> int:
    """Count the most steps that a relaxed walk can have.

    A relaxed walk has at most two sweeps a tenant, and lifts twice at a slot in each.
    """
    return (2 * len(instance.tenants) + 1) * (2 * len(instance.slots) + 1)


class Tables:
    def __init__(self, instance: Instance, max_tenants: int, clock: Clock) -> None:
        self.instance = instance
        self.stages = Stages(instance, max_tenants)
        self._clock = clock
        self._scratch = new_scratch(len(instance.slots))
        self._steps = records(most_steps(instance), STEP)
        self._memory = np.empty((2, 0, len(instance.slots), 2, 3), np.int64)

    @property
    def to_go(self) -> Table:
        """The least cost from each state to the end."""
        return self._table(0)

    @property
    def pass_work(self) -> float:
        """The work of one pass over all stages."""
        return WORK_PER_PASS + len(self.stages) * cells_per_stage(self.instance) * WORK_PER_CELL

    def solve(self, multipliers: Multipliers) -> tuple[int, Records]:
        """Fill in `to_go`. Returns the cost and the steps of the cheapest walk."""
        if not len(self.stages):
            return INFINITE, self._steps[:0]
        self._work_backward(multipliers, self.to_go)
        graph = self.stages.graph
        cost, count = cheapest_walk(self.instance, graph, multipliers, self.to_go, self._steps)
        return cost, self._steps[:count]

    def travel_to_go(self, multipliers: Multipliers) -> Table:
        """The least travel that is left, in ticks. Valid until the next `prune`."""
        coverage = np.array(self.instance.batches.handling)
        travel_only = Multipliers(0, 1, 0, coverage, np.zeros_like(multipliers.charges))
        self._work_backward(travel_only, self._table(1))
        return self._table(1)

    def forced_visits(self, multipliers: Multipliers) -> Ints:
        """Work out `to_go` for walks that include an unload or a load at a slot."""
        forced_visits = np.empty((*self.to_go.shape, len(self.instance.slots), 2), np.int64)
        for slot, kind in np.ndindex(forced_visits.shape[-2:]):
            self._work_backward(multipliers, self._table(1), slot, kind)
            forced_visits[..., slot, kind] = self._table(1)
        return forced_visits

    def prune(self, multipliers: Multipliers, cutoff: int) -> None:
        """Drop what no walk within the cutoff uses. It needs `to_go`, and spoils it."""
        alive = np.zeros(len(self.stages), np.bool_)
        alive[0] = True
        so_far = self._table(1)
        so_far[0] = INFINITE
        tables = (self.stages.graph, multipliers, self.to_go, so_far, alive, self._scratch)
        for begin, end in self._pieces(backward=False):
            prune_forward(self.instance, *tables, cutoff, begin, end)
        self.stages.keep(alive)

    def _work_backward(
        self, multipliers: Multipliers, table: Table, slot: int = NONE, kind: int = 0
    ) -> None:
        tables = (ForcedVisit(slot, kind, self.to_go), table, self._scratch)
        for begin, end in self._pieces(backward=True):
            work_backward(self.instance, self.stages.graph, multipliers, *tables, begin, end)

    def _pieces(self, backward: bool) -> Iterator[tuple[int, int]]:
        size = max(CELLS_PER_PIECE // len(self.instance.slots), 1)
        self._clock.spend(self.pass_work)
        for begin in range(0, len(self.stages), size)[:: -1 if backward else 1]:
            if self._clock.expired:
                raise OutOfTimeError
            yield begin, min(begin + size, len(self.stages))

    def _table(self, which: int) -> Table:
        count = len(self.stages)
        held = self._memory.shape[1]
        if not count <= held <= 4 * count:
            shape = (2, count, *self._memory.shape[2:])
            del self._memory
            self._memory = np.empty(shape, np.int64)
        return self._memory[which, :count]
