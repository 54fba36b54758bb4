"""How long trucks are tied up: the tenants' windows, and each truck's turn time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.visits import Visit, arrival_s, by_truck, by_visit, opening_s


@dataclass(frozen=True)
class Window:
    """The time for which a tenant's trucks are tied up at the trains.

    Attributes:
        tenant: The tenant's name.
        lifts: Its lifts between a wagon and a truck, in the schedule's order.
        train: With `windows.per_train`, the name of their train, if it has one.
        from_ready: Whether it opens when its first truck is ready.
    """

    tenant: str
    lifts: Schedule
    train: str = ""
    from_ready: bool = False

    @property
    def visit(self) -> Visit:
        """What tells it from the plan's other windows."""
        return Visit(self.tenant, self.train)

    @property
    def start_s(self) -> float:
        """When it opens, in seconds."""
        return opening_s(self.lifts, self.from_ready)

    @property
    def first_lift_s(self) -> float:
        """When its first lift starts, in seconds."""
        return min(lift.start_s for lift in self.lifts)

    @property
    def end_s(self) -> float:
        """When its last lift ends, in seconds."""
        return max(lift.end_s for lift in self.lifts)

    @property
    def length_s(self) -> float:
        """The seconds from its opening to its end."""
        return round(self.end_s - self.start_s, 3)


@dataclass(frozen=True)
class Turn:
    """One truck's time in the terminal, from its arrival to the end of its last lift.

    Attributes:
        truck: The truck's name, or else that of its container.
        tenant: The firm that sends it.
        lifts: Its lifts, in the schedule's order.
        start_s: When it arrives, in seconds.
        at_stacks: Whether it collects or delivers at the stacks. Only then does its turn time count
            in the objective. Otherwise its lifts count in its tenant's window.
    """

    truck: str
    tenant: str
    lifts: Schedule
    start_s: float
    at_stacks: bool

    @property
    def end_s(self) -> float:
        """When its last lift ends, in seconds."""
        return max(lift.end_s for lift in self.lifts)

    @property
    def length_s(self) -> float:
        """Its turn time, in seconds."""
        return round(self.end_s - self.start_s, 3)


def windows_in(problem: Problem, schedule: Schedule) -> tuple[Window, ...]:
    """Find a schedule's windows, in the order of their first lifts."""
    return tuple(
        Window(visit.tenant, tuple(lifts), visit.train, problem.windows.from_ready)
        for visit, lifts in by_visit(problem, schedule).items()
    )


def turns_in(problem: Problem, schedule: Schedule) -> tuple[Turn, ...]:
    """Find the turn of each truck whose arrival is known, in the order of their arrivals.

    A truck at the stacks with no time is there from the start. One that only goes to a wagon
    comes when its firm is told to, so without a time it has no turn.
    """
    turns = [
        Turn(truck.name, truck.tenant, tuple(lifts), arrival_s(truck, lifts), truck.at_stacks)
        for truck, lifts in by_truck(problem, schedule).items()
        if truck.at_stacks or truck.arrives_s
    ]
    return tuple(sorted(turns, key=lambda turn: turn.start_s))


def percentile(values: Sequence[float], percent: int) -> float:
    """Return the least of the values that at least `percent` of them do not exceed."""
    return sorted(values)[math.ceil(percent * len(values) / 100) - 1]
