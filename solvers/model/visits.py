"""Whose time a lift counts in: a tenant's window, or one truck's turn time.

A firm sends its trucks to a train when it is told to, so those count by the firm's window. A truck
that comes to the stacks comes when it likes, and counts from its own arrival to its last lift.
"""

from collections.abc import Iterable
from typing import NamedTuple

from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift

Span = tuple[float, float]
"""A start and an end, in seconds."""


class Visit(NamedTuple):
    """What has one window: a tenant, or with `windows.per_train` its trucks at one train."""

    tenant: str
    train: str = ""


def stack_truck_of(problem: ProblemData, container: Container) -> Truck | None:
    """Return the truck in whose turn time a lift counts, if it comes to the stacks."""
    truck = problem.truck_of.get(container)
    return truck if truck and truck.at_stacks else None


def visit_of(problem: ProblemData, container: Container, wagon: Wagon | None) -> Visit | None:
    """Return the window that a lift counts in. Only one between a wagon and a truck has any."""
    if not container.has_truck or stack_truck_of(problem, container):
        return None
    if not problem.windows.per_train:
        return Visit(container.tenant)
    return Visit(container.tenant, (wagon and wagon.train) or "")


def by_truck(problem: ProblemData, lifts: Iterable[Lift]) -> dict[Truck, list[Lift]]:
    """Group the lifts that have a truck at one end by that truck, in their order."""
    trucks: dict[Truck, list[Lift]] = {}
    for lift in lifts:
        if truck := problem.truck_of.get(lift.container):
            trucks.setdefault(truck, []).append(lift)
    return trucks


def arrival_s(truck: Truck, lifts: Iterable[Lift]) -> float:
    """Return when a truck arrived. One of its `lifts` that was made early shows it was there."""
    return min([truck.arrives_s, *(lift.start_s for lift in lifts)])


def by_visit(problem: ProblemData, lifts: Iterable[Lift]) -> dict[Visit, list[Lift]]:
    """The lifts that count in each window, in their order."""
    visits: dict[Visit, list[Lift]] = {}
    for lift in lifts:
        if visit := visit_of(problem, lift.container, lift.wagon):
            visits.setdefault(visit, []).append(lift)
    return visits


def spans_of(problem: ProblemData, lifts: Iterable[Lift]) -> dict[Visit, tuple[float, float]]:
    """By visit: the earliest start and the latest end among these lifts."""
    return {
        visit: (min(lift.start_s for lift in own), max(lift.end_s for lift in own))
        for visit, own in by_visit(problem, lifts).items()
    }


def opening_s(lifts: Iterable[Lift], from_ready: bool) -> float:
    """When the window of these lifts opens. A lift that was made early shows its truck ready."""
    return min(min(x.container.ready_s, x.start_s) if from_ready else x.start_s for x in lifts)
