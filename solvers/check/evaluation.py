"""Measures a schedule from its own times. Like the checker, it owes the solvers nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from railcrane.solvers.check.checker import check, made_and_planned, tenants_present
from railcrane.solvers.check.departure import AXLE_RULES, unsafe_wagons
from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.hoists import Hoist, hoists_of
from railcrane.solvers.model.problem import Lift, Problem, Schedule

_DECIMALS = 9


@dataclass(frozen=True)
class Window:
    """The time from a tenant's first lift to its last.

    Attributes:
        tenant: The tenant's name.
        lifts: Its lifts, in the schedule's order.
    """

    tenant: str
    lifts: Schedule

    @property
    def start_s(self) -> float:
        """When its first lift starts, in seconds."""
        return min(lift.start_s for lift in self.lifts)

    @property
    def end_s(self) -> float:
        """When its last lift ends, in seconds."""
        return max(lift.end_s for lift in self.lifts)

    @property
    def length_s(self) -> float:
        """The seconds between the two."""
        return round(self.end_s - self.start_s, 3)


@dataclass(frozen=True)
class Delay:
    """A train, or a load with a due time of its own, that is late."""

    train: str | None
    container: Container | None
    due_s: float
    late_s: float


@dataclass(frozen=True)
class Evaluation:
    """A schedule, checked and measured. Times are in seconds.

    Attributes:
        schedule: The lifts already made, and then the others in the order of their starts.
        violations: The rules that they break.
        windows: Each tenant's window, in the order that they open.
        objective: α × `weighted_tenant_time_s` + (1 − α) × `makespan_s`.
        makespan_s: The end of the last lift.
        tenant_time_s: The sum of the windows' lengths.
        weighted_tenant_time_s: The same, with each multiplied by its tenant's priority.
        mean_tenants: The mean number of tenants in the yard: tenant time over makespan.
        peak_tenants: The most tenants in the yard at once.
        travel_s: The time that the cranes spend going from lift to lift.
        left_behind: The loads that are not lifted.
        loaded_ft: The summed sizes of the loads that are. One without a size counts as 40 ft.
        late_s: Over trains, and loads with a due time of their own, the sum of their lateness.
        called_early: By tenant, how long before its promised time its window opens.
        unsafe: Why wagons must not leave as they will be, through no fault of the plan: from lifts
            already made, or from units that stay aboard.
    """

    schedule: Schedule
    violations: tuple[Violation, ...]
    windows: tuple[Window, ...]
    objective: float
    makespan_s: float
    tenant_time_s: float
    weighted_tenant_time_s: float
    mean_tenants: float
    peak_tenants: int
    travel_s: float
    left_behind: tuple[Container, ...] = ()
    loaded_ft: int = 0
    late_s: float = 0.0
    called_early: tuple[tuple[str, float], ...] = ()
    unsafe: tuple[Violation, ...] = ()

    @property
    def valid(self) -> bool:
        """Whether it breaks no rule. See `unsafe` as well."""
        return not self.violations

    @cached_property
    def hoists(self) -> list[Hoist]:
        """The lifts of a valid plan, with the two halves of each twin lift together."""
        return hoists_of(self.schedule)


def evaluate(problem: Problem, schedule: Sequence[Lift]) -> Evaluation:
    """Check a schedule against every rule, and measure it.

    Args:
        problem: The trains and the rules.
        schedule: The lifts in any order, with those of `problem.replan.done` among them.
    """
    made, planned = made_and_planned(problem, schedule)
    schedule = made + planned
    by_tenant: defaultdict[str, list[Lift]] = defaultdict(list)
    for lift in schedule:
        by_tenant[lift.container.tenant].append(lift)
    windows = tuple(Window(tenant, tuple(lifts)) for tenant, lifts in by_tenant.items())
    makespan_s = max((lift.end_s for lift in schedule), default=0.0)
    tenant_time_s = sum((window.length_s for window in windows), 0.0)
    weighted_s = sum((problem.priority(window.tenant) * window.length_s for window in windows), 0.0)
    lifted = {lift.container for lift in schedule}
    loads = [container for container in problem.containers if container.move is Move.LOAD]
    return Evaluation(
        schedule=schedule,
        violations=check(problem, schedule),
        windows=windows,
        objective=round(problem.alpha * weighted_s + (1 - problem.alpha) * makespan_s, _DECIMALS),
        makespan_s=makespan_s,
        tenant_time_s=round(tenant_time_s, 3),
        weighted_tenant_time_s=round(weighted_s, 6),
        mean_tenants=tenant_time_s / makespan_s if makespan_s else 0.0,
        peak_tenants=max(tenants_present(schedule), default=0),
        travel_s=round(sum(travel_by_crane(problem, schedule).values()), 3),
        left_behind=tuple(load for load in loads if load not in lifted),
        loaded_ft=sum(load.feet for load in loads if load in lifted),
        late_s=round(sum((delay.late_s for delay in delays(problem, schedule)), 0.0), 3),
        called_early=_called_early(problem, windows),
        unsafe=tuple(unsafe_wagons(problem, planned)),
    )


def rank_of(plan: Evaluation) -> tuple[float, ...]:
    """Of two valid plans the lower is better: by the aims in their order, then by the objective."""
    unsafe = {wagon for fault in plan.unsafe if fault.rule in AXLE_RULES for wagon in fault.wagons}
    left_ft = sum(load.feet for load in plan.left_behind)
    early_s = round(sum(early_s for _, early_s in plan.called_early), 3)
    return len(unsafe), left_ft, plan.late_s, early_s, plan.objective


def travel_by_crane(problem: Problem, schedule: Schedule) -> dict[int, float]:
    """Seconds from its start to its first lift, and from each lift to the next."""
    layout = problem.layout
    earlier = problem.past.before_now
    later = sorted(set(schedule) - set(earlier), key=lambda lift: lift.start_s)
    paths: defaultdict[int, list[int]] = defaultdict(list)
    for positions, lifts in ((problem.crane.start, earlier), (problem.crane.at, later)):
        for crane, position in enumerate(positions, 1):
            paths[crane].append(layout.at_position(position))
        for lift in lifts:
            paths[lift.crane].append(layout.at(lift.wagon))
    return {
        crane: sum(abs(here - there) for here, there in pairwise(path)) * layout.pace_s
        for crane, path in paths.items()
    }


def delays(problem: Problem, schedule: Schedule) -> list[Delay]:
    """What the lifts still to be made leave late. A train is as late as its latest lift."""
    trains: dict[str | None, Delay] = {}
    loads = []
    for lift in made_and_planned(problem, schedule)[1]:
        container = lift.container
        train = lift.wagon.train
        if container.due_s is not None and lift.end_s > container.due_s + TOLERANCE:
            loads.append(Delay(None, container, container.due_s, lift.end_s - container.due_s))
        for due_s in (lift.wagon.due_s, problem.limits.deadline_s):
            so_far_s = trains[train].late_s if train in trains else TOLERANCE
            if due_s is not None and lift.end_s - due_s > so_far_s:
                trains[train] = Delay(train, None, due_s, lift.end_s - due_s)
    return [*trains.values(), *loads]


def _called_early(problem: Problem, windows: tuple[Window, ...]) -> tuple[tuple[str, float], ...]:
    early = (
        (window.tenant, round(problem.replan.promises[window.tenant] - window.start_s, 3))
        for window in windows
        if window.tenant not in problem.past.windows and window.tenant in problem.replan.promises
    )
    return tuple((tenant, early_s) for tenant, early_s in early if early_s > 0)
