"""The Lagrange multipliers as one vector, and the subgradient that a walk gives for them.

They are floats here, and are rounded before use. Any values give a valid bound.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Records
from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.proof.graph import members
from railcrane.solvers.proof.instance import LOAD, UNLOAD, Instance
from railcrane.solvers.proof.parameters import TUNING
from railcrane.solvers.proof.recurrence import Multipliers
from railcrane.solvers.proof.tables import most_steps

Floats = NDArray[np.float64]

LARGEST_SUM = 1 << 57
FINEST_SCALE = 1 << 12
VIOLATION_MEMORY = 0.9


def scale_for(yard: Yard, instance: Instance) -> int:
    """How finely multipliers can divide the unit of cost without overflow; 0 if not at all."""
    rate = yard.crane_weight + yard.tenant_weight * int(instance.tenants.priority.sum())
    return min(LARGEST_SUM // (rate * _longest_walk(yard, instance)), FINEST_SCALE)


def _longest_walk(yard: Yard, instance: Instance) -> int:
    length = max(yard.wagons.position.max(), yard.origin)
    return most_steps(instance) * int(instance.batches.handling.max() + length)


class Duals:
    """One vector: coverage by batch, capacity by slot, precedence by tenant and slot, deadline."""

    def __init__(self, yard: Yard, instance: Instance) -> None:
        self._instance = instance
        self.scale = scale_for(yard, instance)
        self._weights = yard.tenant_weight * self.scale, yard.crane_weight * self.scale
        self._members = members(len(instance.tenants))
        batches = len(instance.batches)
        slots = len(instance.slots)
        self._splits = np.cumsum([batches, slots, slots * len(instance.tenants)]).tolist()
        self._lift = float(instance.batches.handling.mean())
        self._most_deadline_price = LARGEST_SUM // _longest_walk(yard, instance)
        self._handling = np.array(instance.batches.handling)
        self._counts = np.array(instance.batches.lift_count)
        self._assignments = np.asarray(instance.assignments)
        runs = self._assignments["first_slot"][:, None], self._assignments["end_slot"][:, None]
        self._covers = ((runs[0] <= np.arange(slots)) & (np.arange(slots) < runs[1])).astype(float)

        self.values = np.zeros(self._splits[-1] + 1)
        # Paying each lift what it costs with its tenant alone makes no lift a bargain.
        rates = self._weights[1] + self._weights[0] * instance.tenants.priority
        self.values[:batches] = instance.batches.handling * rates[instance.batches.tenant]
        widest = int(self._covers.sum(axis=1).max())
        self.highest = np.full_like(self.values, LARGEST_SUM // most_steps(instance))
        self.lowest = np.zeros_like(self.values)
        self.lowest[:batches] = -self.highest[:batches]
        _, capacity, precedence = self._parts(self.highest)
        capacity /= widest
        precedence /= widest * len(instance.tenants)
        precedence[:, instance.slots.unload == NONE] = 0
        if instance.deadline >= UNLIMITED:
            self.highest[-1] = 0
        self.lift_cost = sum(self._weights) * self._lift
        self.metric = np.ones_like(self.values)
        self._parts(self.metric)[2][:] = TUNING.precedence_step_size
        self.violation = np.zeros(batches)
        """By batch: how often recent walks have left it out or repeated it."""

    def multipliers(self) -> Multipliers:
        """The values, within their bounds and rounded, as the kernels take them."""
        within = np.minimum(np.maximum(self.values, self.lowest), self.highest)
        coverage, capacity, precedence = self._parts(np.rint(within).astype(np.int64))
        deadline = min(round(within[-1] / self._lift), self._most_deadline_price)
        tenant_weight, crane_weight = self._weights
        # An unload pays for the tenants that have closed, and a load for those that have not.
        closed = self._members @ np.cumsum(precedence, axis=1)
        charges = np.zeros((2, len(closed), len(capacity) + 1), np.int64)
        charges[UNLOAD, :, 1:] = closed
        charges[LOAD, :, 1:] = closed[-1] + np.cumsum(capacity) - closed
        # Each lift's own time is paid back, so that the deadline's price acts on travel alone.
        coverage = coverage + deadline * self._handling
        return Multipliers(tenant_weight, crane_weight + deadline, deadline, coverage, charges)

    def constant(self, multipliers: Multipliers) -> int:
        """What to add to a walk's cost to make it a bound."""
        paid = int(multipliers.coverage @ self._counts)
        charged = int(multipliers.charges[LOAD, 0, -1])
        return paid - charged - multipliers.deadline * self._instance.deadline

    def violations(self, steps: Records) -> Floats:
        """The subgradient: by how much the walk broke each priced rule."""
        instance = self._instance
        steps = np.asarray(steps)
        made = self._assignments[steps["assignment"]]
        covers = self._covers[steps["assignment"]]
        violations = np.full_like(self.values, -1.0)
        coverage, capacity, precedence = self._parts(violations)
        coverage[:] = self._counts - np.bincount(made["batch"], minlength=len(coverage))
        capacity += made["kind"] @ covers
        pays_for = self._members[steps["closed"]] ^ made["kind"][:, None]
        precedence += pays_for.T @ covers
        if instance.deadline < UNLIMITED:
            makespan = steps["ticks"].sum() + coverage @ self._handling
            violations[-1] = (makespan - instance.deadline) / self._lift
        self.violation = VIOLATION_MEMORY * self.violation + np.abs(coverage)
        return violations

    def _parts(self, vector: NDArray[Any]) -> tuple[NDArray[Any], ...]:
        batches, slots, precedence = self._splits
        return (
            vector[:batches],
            vector[batches:slots],
            vector[slots:precedence].reshape(-1, slots - batches),
        )
