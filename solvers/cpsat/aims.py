"""What the model minimises: the shortfall, lateness, broken promises, and then the cost."""

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import UNLIMITED
from railcrane.solvers.cpsat.stowage import Expression
from railcrane.solvers.cpsat.variables import Variables


def lateness(model: cp_model.CpModel, x: Variables) -> Expression:
    """Add the lateness to the model, and return it.

    Also adds the due times, which are hard unless lateness is allowed.
    """
    yard = x.yard
    excesses: list[cp_model.IntVar] = []

    def excess(name: str, due: int) -> cp_model.IntVar | int:
        if not yard.allow_late:
            return 0
        excesses.append(model.new_int_var(0, x.horizon + max(-due, 0), name))
        return excesses[-1]

    wagon_due = yard.wagons.due.clip(max=yard.deadline).tolist()
    trains = yard.wagons.train.tolist()
    of_train = {
        train: excess(f"train_{train}_is_late", min(wagon_due)) for train in sorted(set(trains))
    }
    for lift, due in enumerate(yard.lifts.due.tolist()):
        if due < UNLIMITED:
            late = excess(f"lift_{lift}_is_late", due)
            model.add(x.end(lift) <= due + late).only_enforce_if(x.if_made(lift))
        for place, at in x.at[lift].items():
            wagon = x.stowage.places["wagon"][place]
            if wagon_due[wagon] < x.horizon:
                late = of_train[trains[wagon]]
                model.add(x.end(lift) <= wagon_due[wagon] + late).only_enforce_if(at)
    return sum(excesses)


def earliness(model: cp_model.CpModel, x: Variables) -> Expression:
    """The ticks by which windows open before they were promised to."""
    promises = [] if x.yard.timing is None else x.yard.timing.day.promised.tolist()
    total: Expression = 0
    for tenant, promised in ((k, promised) for k, promised in enumerate(promises) if promised):
        early = model.new_int_var(0, promised, f"tenant_{tenant}_is_called_early")
        for lift, conditions, _ in x.members[tenant]:
            model.add(x.start[lift] >= promised - early).only_enforce_if(conditions)
        total += early
    return total


def cost(x: Variables) -> Expression:
    """The objective, in the model's units."""
    yard = x.yard
    moved = sum(x.at[lift].get(place, 0) for place, lift in np.argwhere(yard.is_new_place).tolist())
    lengths = [end - start for start, end in zip(x.since, x.closes, strict=True)]
    tenant_time = cp_model.LinearExpr.weighted_sum(lengths, yard.tenants.priority.tolist())
    tenant_time -= int(yard.tenants.priority @ yard.tenants.since)
    cost_of_time = yard.tenant_weight * tenant_time + yard.crane_weight * x.makespan
    return cost_of_time + yard.change_weight * moved
