"""A kick for iterated local search, where a window is too long for single moves to close."""

import random

import numpy as np

from railcrane.solvers.core.tables.yard import Plan, Yard


def squeeze_window(yard: Yard, plan: Plan, draw: random.Random) -> Plan:
    """Carry a tenant's first or last few lifts to its next one, whatever rules that breaks."""
    tenants = yard.lifts.tenant[plan.order]
    steps = np.flatnonzero(tenants == draw.choice(tenants))[:: draw.choice((1, -1))]
    count = draw.randint(1, len(steps)) // 2
    keys = np.arange(len(tenants))
    keys[steps[:count]] = steps[count]
    return plan._replace(order=plan.order[np.argsort(keys, kind="stable")])
