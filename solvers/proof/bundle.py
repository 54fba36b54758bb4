"""The proximal bundle method, which finds the multipliers more exactly than subgradient steps.

Each walk w that has been met gives a cut: bound(u) ≤ c(w) + g(w) · u. The next multipliers are

    arg max over u of  min over w of (c(w) + g(w) · u)  −  |u − centre|² / (2 × step size),

and become the centre if they gain a fair share of what the cuts predict. The dual of that problem
weighs the walks, and is solved by moving weight between two at a time.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import Records
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.proof.duals import Duals, Floats
from railcrane.solvers.proof.parameters import TUNING


class CutTable(NamedTuple):
    slopes: Floats
    """By cut and multiplier."""
    by_multiplier: Floats
    """The same, transposed."""
    cut_values: Floats
    """By cut: its value at `point`."""
    weights: Floats
    point: Floats
    """The multipliers that the weights lead to."""
    unclipped: Floats
    metric: Floats
    lowest: Floats
    highest: Floats


class Cut(NamedTuple):
    """The bound is at most `offset + slope @ multipliers`."""

    walk: Records
    slope: Floats
    offset: float


class Bundle:
    """Starts at the present multipliers, with cuts that are already known."""

    def __init__(self, duals: Duals, step_size: float, known: Iterable[Cut]) -> None:
        self._duals = duals
        self._step_size = step_size * duals.lift_cost
        self._centre = duals.values
        self._centre_value = -np.inf
        """The bound at the centre."""
        self.predicted = 0.0
        """What the cuts expect the next multipliers to gain."""
        room = TUNING.most_cuts
        size = len(duals.values)
        self._cuts: list[Cut] = []
        self._offsets = np.zeros(room)
        self._last_used = np.zeros(room)
        self._steps = 0
        self._table = CutTable(
            slopes=np.zeros((room, size)),
            by_multiplier=np.zeros((size, room)),
            cut_values=np.zeros(room),
            weights=np.zeros(room),
            point=np.zeros(size),
            unclipped=np.zeros(size),
            metric=duals.metric,
            lowest=duals.lowest,
            highest=duals.highest,
        )
        for cut in known:
            self._add(cut)

    def mixture(self) -> tuple[list[Cut], Floats]:
        """The cuts that the bound is made of, and their weights."""
        used = np.flatnonzero(self._table.weights)
        return [self._cuts[row] for row in used], self._table.weights[used]

    def step(self, walk: Records, bound: int) -> None:
        """Take in the cheapest walk for the present multipliers, and choose the next ones."""
        duals = self._duals
        table = self._table
        slope = duals.violations(walk)
        row = self._add(Cut(np.array(walk), slope, float(bound - slope @ duals.values)))
        table.weights[row] += 1 - table.weights.sum()
        self._judge(bound)
        self._steps += 1
        # Unlike a matrix product, einsum starts no threads, so its rounding repeats.
        direction = table.metric * np.einsum("c,cm", table.weights, table.slopes)
        table.unclipped[:] = self._centre + self._step_size * direction
        np.minimum(np.maximum(table.unclipped, table.lowest), table.highest, out=table.point)
        table.cut_values[:] = self._offsets + np.einsum("cm,m", table.slopes, table.point)
        _reweigh(table, len(self._cuts), self._step_size, self._centre_value)
        self._last_used[table.weights > 0] = self._steps
        self.predicted = float(table.weights @ table.cut_values) - self._centre_value
        duals.values = table.point.copy()

    def _judge(self, bound: int) -> None:
        """Move the centre if the step was worth it, and fit the step size to how well it went."""
        gain = bound - self._centre_value
        if gain >= TUNING.serious_gain * max(self.predicted, 0):
            if self._steps and gain >= TUNING.good_gain * self.predicted:
                self._step_size *= TUNING.step_size_growth
            self._centre = self._duals.values
            self._centre_value = float(bound)
        elif gain < -TUNING.bad_loss * self.predicted:
            self._step_size *= TUNING.step_size_decay

    def _add(self, cut: Cut) -> int:
        """When the table is full, the cut that has been idle longest gives up its row."""
        table = self._table
        row = len(self._cuts)
        if row == TUNING.most_cuts:
            row = int(np.lexsort((table.weights, self._last_used))[0])
        self._cuts[row : row + 1] = [cut]
        table.slopes[row] = table.by_multiplier[:, row] = cut.slope
        self._offsets[row] = cut.offset
        self._last_used[row] = self._steps
        return row


@inline
def _shift(cuts: CutTable, count: int, step_size: float, source: int, target: int) -> None:
    """Move weight from a high cut to a low one, until they meet or the first has none."""
    curvature = 1e-9
    for index in range(len(cuts.point)):
        difference = cuts.slopes[target, index] - cuts.slopes[source, index]
        curvature += cuts.metric[index] * difference**2
    meeting = (cuts.cut_values[source] - cuts.cut_values[target]) / (step_size * curvature)
    moved = min(meeting, cuts.weights[source])
    cuts.weights[source] -= moved
    cuts.weights[target] += moved
    for index in range(len(cuts.point)):
        difference = cuts.slopes[target, index] - cuts.slopes[source, index]
        if difference == 0:
            continue
        cuts.unclipped[index] += step_size * moved * cuts.metric[index] * difference
        value = min(max(cuts.unclipped[index], cuts.lowest[index]), cuts.highest[index])
        change = value - cuts.point[index]
        cuts.point[index] = value
        for cut in range(count if change else 0):
            cuts.cut_values[cut] += change * cuts.by_multiplier[index, cut]


@kernel
def _reweigh(cuts: CutTable, count: int, step_size: float, best: float) -> None:
    for _ in range(TUNING.most_shifts):
        source = target = 0
        mean = 0.0
        for cut in range(count):
            mean += cuts.weights[cut] * cuts.cut_values[cut]
            if cuts.cut_values[cut] < cuts.cut_values[target]:
                target = cut
            higher = cuts.weights[source] == 0 or cuts.cut_values[cut] > cuts.cut_values[source]
            if cuts.weights[cut] > 0 and higher:
                source = cut
        if mean - cuts.cut_values[target] <= TUNING.cut_tolerance * (mean - best):
            return
        _shift(cuts, count, step_size, source, target)
