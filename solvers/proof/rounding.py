"""Turns a walk of the relaxation into a plan, for the annealer to mend.

A cheap walk serves the tenants in a good order, which is what annealing finds hardest. Its
repeated lifts are dropped, and those that it skips go where they add the least travel.
"""

import numpy as np

from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.tables.yard import Plan, Yard, blank_plan
from railcrane.solvers.proof.instance import LOAD, Instance


def plan_along(yard: Yard, instance: Instance, walk: Ints) -> Plan:
    """Round a relaxed walk to a plan.

    The walk is a list of assignments. The instance must hold all the yard's lifts.
    """
    assignments = np.asarray(instance.assignments)
    left = np.array(instance.batches.lift_count)
    is_load = assignments["kind"] == LOAD
    blocked = np.zeros(len(assignments), np.bool_)
    made: list[int] = []

    def make(number: int, step: int) -> None:
        assignment = assignments[number]
        made.insert(step, number)
        left[assignment["batch"]] -= 1
        if is_load[number]:
            overlaps = assignments["first_slot"] < assignment["end_slot"]
            overlaps &= assignment["first_slot"] < assignments["end_slot"]
            blocked[overlaps & is_load] = True

    for number in walk.tolist():
        if left[assignments["batch"][number]] and not blocked[number]:
            make(number, len(made))
    widest_first = np.argsort(assignments["first_slot"] - assignments["end_slot"], kind="stable")
    for batch in dict.fromkeys(assignments["batch"][widest_first].tolist()):
        while left[batch]:
            options = np.flatnonzero(assignments["batch"] == batch)
            free = options[~blocked[options]]
            make(*_least_detour(instance, free if len(free) else options, made))

    plan = blank_plan(yard)
    next_lift = np.array(instance.batches.first_lift)
    for step, (batch, place) in enumerate(assignments[["batch", "place"]][made].tolist()):
        plan.order[step] = lift = instance.lifts[next_lift[batch]]
        plan.place_of[lift] = place
        next_lift[batch] += 1
    return plan


def _least_detour(instance: Instance, options: Ints, made: list[int]) -> tuple[int, int]:
    """Find where a batch's lift adds the least travel.

    One of a batch's assignments, and a step beside the nearest lift of its own tenant.
    """
    assignments = np.asarray(instance.assignments)
    first = assignments[options[0]]
    own = np.flatnonzero(assignments["tenant"][made] == first["tenant"])
    if not len(own):
        return int(options[0]), len(made)
    positions = np.asarray(instance.slots)["position"][assignments["slot"]]
    distances = np.abs(positions[options, None] - positions[made][own])
    option, neighbour = np.unravel_index(distances.argmin(), distances.shape)
    return int(options[option]), int(own[neighbour] + (first["kind"] == LOAD))
