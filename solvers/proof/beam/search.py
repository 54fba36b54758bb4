"""The search over true states, one lift deeper at a time.

A layer that outgrows the width keeps its most promising states. The least bound among those
dropped is then still a bound on every plan; if none is dropped, the search is a proof.
"""

from dataclasses import dataclass

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.proof.beam.branching import CompletionBound, branch_layer, narrow_layer
from railcrane.solvers.proof.beam.nodes import EMPTY, NODE, Layer
from railcrane.solvers.proof.duals import Duals
from railcrane.solvers.proof.instance import FREE, Instance
from railcrane.solvers.proof.tables import OutOfTimeError, Tables

NODES_PER_PIECE = 20_000
WORK_PER_NODE_AND_ASSIGNMENT = 5e-9
WORK_PER_LAYER = 5e-5


@dataclass(frozen=True)
class Outcome:
    bound: int
    """No plan costs less than this. Above the cutoff if the search has ruled them all out."""
    assignments: list[int]
    """The best plan found within the cutoff, if any."""
    complete: bool


def bytes_per_width(instance: Instance) -> int:
    """Estimate the beam's memory for each unit of its width.

    Two layers of twice the width with their hash tables, sorting room, and the parents.
    """
    return 4 * (NODE.itemsize + 8 * _signature_words(instance) + 16) + 48 + 8 * len(instance.lifts)


def layer_work(instance: Instance, nodes: int) -> float:
    """The work of extending so many nodes by one lift."""
    return WORK_PER_LAYER + nodes * len(instance.assignments) * WORK_PER_NODE_AND_ASSIGNMENT


class Beam:
    def __init__(
        self, tables: Tables, duals: Duals, width: int, with_forced_visits: bool, clock: Clock
    ) -> None:
        multipliers = duals.multipliers()
        tables.solve(multipliers)
        self._instance = instance = tables.instance
        self._graph = tables.stages.graph
        self._timed = instance.deadline < UNLIMITED
        forced_visits = np.empty((0,) * 6, np.int64)
        if with_forced_visits:
            forced_visits = tables.forced_visits(multipliers)
        travel = tables.travel_to_go(multipliers) if self._timed else tables.to_go
        parts = instance.batches, instance.tenants, instance.slots
        left = (np.zeros(len(part), np.int64) for part in parts)
        self._completion = CompletionBound(multipliers, tables.to_go, forced_visits, travel, *left)
        self._constant = duals.constant(multipliers)
        self._width = width
        self._clock = clock
        self._cutoff = 0

    def search(self, cutoff: int) -> Outcome:
        """Look for the cheapest plan that costs no more than the cutoff."""
        instance = self._instance
        deadline_price = self._completion.multipliers.deadline
        layer = self._root()
        onto = self._new_layer()
        size = 1
        self._cutoff = cutoff
        least_dropped = cutoff + 1
        links: list[Ints] = []
        while size and len(links) < len(instance.lifts):
            size, dropped = self._deepen(layer, size, onto)
            least_dropped = min(least_dropped, dropped)
            layer, onto = onto, layer
            links.append(np.stack([layer.nodes.parent[:size], layer.nodes.assignment[:size]]))
        complete = least_dropped > cutoff
        costs = layer.nodes.cost[:size] + deadline_price * layer.nodes.spare[:size]
        if not size or costs.min() > cutoff:
            return Outcome(least_dropped, [], complete)
        assignments = _trace(links, int(costs.argmin()))
        return Outcome(min(least_dropped, int(costs.min())), assignments, complete)

    def _deepen(self, layer: Layer, count: int, onto: Layer) -> tuple[int, int]:
        """Fill the next layer. Returns its size, and the least bound that had to be dropped."""
        onto.buckets[:] = EMPTY
        known = self._instance, self._graph, self._completion
        index = size = 0
        limit = self._cutoff + 1
        self._clock.spend(layer_work(self._instance, count))
        while index < count:
            if self._clock.expired:
                raise OutOfTimeError
            end = min(index + NODES_PER_PIECE, count)
            index, size = branch_layer(*known, layer, index, end, onto, size, limit - 1)
            if size > self._width and (index < end or index == count):
                size, limit = self._narrow(onto, size)
        return size, limit

    def _narrow(self, layer: Layer, size: int) -> tuple[int, int]:
        bounds = np.array(layer.nodes.bound[:size])
        bounds.partition(self._width)
        limit = int(bounds[self._width])
        ties = self._width - int((bounds < limit).sum())
        layer.buckets[:] = EMPTY
        deadline_price = self._completion.multipliers.deadline
        return narrow_layer(layer, size, limit, ties, deadline_price, self._timed), limit

    def _new_layer(self) -> Layer:
        capacity = 2 * self._width + len(self._instance.assignments) + 1
        return Layer(
            np.zeros(capacity, NODE).view(np.recarray),
            np.zeros((capacity, _signature_words(self._instance)), np.int64),
            np.empty(1 << (2 * capacity).bit_length(), np.int32),
        )

    def _root(self) -> Layer:
        instance = self._instance
        layer = self._new_layer()
        root = layer.nodes[0]
        overtime = self._completion.multipliers.deadline * instance.deadline
        root.assignment = NONE
        root.heading = FREE
        root.cost = -overtime
        root.residual = self._constant + overtime
        root.spare = instance.deadline - instance.batches.handling @ instance.batches.lift_count
        return layer


def _signature_words(instance: Instance) -> int:
    return 2 + (len(instance.lifts) + len(instance.slots) - 1) // 64


def _trace(links: list[Ints], node: int) -> list[int]:
    assignments = []
    for parents, lifted in reversed(links):
        assignments.append(int(lifted[node]))
        node = parents[node]
    return assignments[::-1]
