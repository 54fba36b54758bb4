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


@dataclass(frozen=True)
class TenantFigures:
    """How one tenant fares. Its stays are its windows, and its trucks' turns at the stacks.

    Attributes:
        tenant: Its name.
        start_s: When its first lift starts.
        end_s: When its last lift ends.
        tenant_time_s: The sum of its stays.
        wait_s: The part of that in which no lift of the stay is under way.
        longest_wait_s: The longest such stretch.
    """

    tenant: str
    start_s: float
    end_s: float
    tenant_time_s: float
    wait_s: float
    longest_wait_s: float


def waits_in(stay: Window | Turn) -> list[float]:
    """List the seconds for which a stay's trucks wait before each of its lifts."""
    waits_s = []
    busy_until_s = stay.start_s
    for lift in sorted(stay.lifts, key=lambda lift: lift.start_s):
        waits_s.append(round(max(lift.start_s - busy_until_s, 0), 3))
        busy_until_s = max(busy_until_s, lift.end_s)
    return waits_s


def tenant_figures(stays: Sequence[Window | Turn]) -> list[TenantFigures]:
    """Add up a plan's stays by tenant."""
    stays_of: dict[str, list[Window | Turn]] = {}
    for stay in stays:
        stays_of.setdefault(stay.tenant, []).append(stay)
    figures = []
    for tenant, own in stays_of.items():
        waits_s = [wait_s for stay in own for wait_s in waits_in(stay)]
        start_s = min(lift.start_s for stay in own for lift in stay.lifts)
        end_s = max(stay.end_s for stay in own)
        sums_s = round(sum(stay.length_s for stay in own), 3), round(sum(waits_s), 3)
        figures.append(TenantFigures(tenant, start_s, end_s, *sums_s, max(waits_s)))
    return figures
