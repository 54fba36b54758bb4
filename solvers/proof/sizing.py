"""Chooses the tenants that the relaxation can afford to follow."""

import numpy as np

from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.proof.duals import scale_for
from railcrane.solvers.proof.graph import most_states
from railcrane.solvers.proof.instance import relax
from railcrane.solvers.proof.tables import WORK_PER_CELL, bytes_per_stage, cells_per_stage

MOST_TENANTS = 10
# Beyond this, merely setting the instance out in Python would overrun a short time limit.
MOST_ASSIGNMENTS = 20_000


def tenants_to_keep(yard: Yard, memory: int, pass_work: float) -> list[int]:
    """The largest tenants whose tables fit in memory, and take no more than so much a pass."""
    assignments = np.cumsum(np.bincount(yard.lifts.tenant, yard.lifts.option_count)[_by_size(yard)])
    kept: list[int] = []
    stages = 1
    for tenant in _by_size(yard)[:MOST_TENANTS]:
        if assignments[len(kept)] > MOST_ASSIGNMENTS:
            break
        instance = relax(yard, [*kept, tenant])
        stages *= most_states(instance, len(kept))
        work = stages * cells_per_stage(instance) * WORK_PER_CELL
        if stages * bytes_per_stage(instance) > 0.8 * memory or work > pass_work:
            break
        if not scale_for(yard, instance):
            break
        kept.append(tenant)
    return kept


def _by_size(yard: Yard) -> list[int]:
    return np.argsort(-yard.tenants.lift_count, kind="stable").tolist()
