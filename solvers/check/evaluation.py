"""Measures a schedule from its own times. Like the checker, it owes the solvers nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import fmean

from railcrane.solvers.check.checker import check, made_and_planned
from railcrane.solvers.check.crane_checks import drive_s, run_s
from railcrane.solvers.check.departure import AXLE_RULES, unsafe_wagons
from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.check.waits import Turn, Window, percentile, turns_in, waits_in, windows_in
from railcrane.solvers.model.cargo.stock import digs_by_lift
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem, must_ring
from railcrane.solvers.model.schedule import Hoist, Lift, Schedule, hoists_of, in_halves
from railcrane.solvers.model.visits import spans_of

MEASURES = (
    *("makespan_s", "tenant_time_s", "weighted_tenant_time_s"),
    *("mean_tenants", "peak_tenants", "travel_s", "carry_s", "digs", "shifts"),
    *("turn_mean_s", "turn_p95_s", "turn_max_s", "loaded_ft", "late_s"),
    *("punctual_share", "window_max_s", "wait_max_s"),
)
"""The figures of an `Evaluation` that a run reports beside its objective."""
_DECIMALS = 9
Stop = tuple[Point, Point] | int
"""The ends of a lift, or the coordinate at which a crane is said to stand."""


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
        windows: Each tenant's window, in the order of their first lifts.
        objective: α × `weighted_tenant_time_s` + (1 − α) × `makespan_s`. With no trucks at all,
            it is the makespan. `replan.change_s` is added for each of the `moved_loads`.
        makespan_s: The end of the last lift.
        tenant_time_s: The sum of the windows' lengths, and of the turn times at the stacks.
        weighted_tenant_time_s: The same, with each multiplied by its tenant's priority.
        mean_tenants: The mean number of windows and turns under way: tenant time over makespan.
        peak_tenants: The most of them at once.
        travel_s: The time that the cranes spend going empty from lift to lift.
        left_behind: The loads that are not lifted.
        loaded_ft: The summed sizes of the loads that are. One without a size counts as 40 ft.
        late_s: Over trains, and loads with a due time of their own, the sum of their lateness.
        called_early: By tenant, how long before its promised time its window opens.
        unsafe: Why wagons must not leave as they will be, through no fault of the plan: from lifts
            already made, or from units that stay aboard.
        carry_s: The time that the cranes spend carrying, between pick-up and set-down.
        digs: How many times a unit is shifted out of the way.
        moved_loads: The loads that get another place than they have in `replan.resumed`.
        to_ring: The tenants who should be told that their times differ from that plan's.
        turns: The turn of each truck whose arrival is known, in the order of their arrivals.
        left_worth: The feet left behind, weighted so that a load with a higher claim counts for
            more than all with a lower one.
        punctual_share: Of the trains that have a departure, those that keep it. None if none has.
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
    carry_s: float = 0.0
    digs: int = 0
    moved_loads: tuple[Container, ...] = ()
    to_ring: tuple[str, ...] = ()
    turns: tuple[Turn, ...] = ()
    left_worth: int = 0
    punctual_share: float | None = None

    @property
    def valid(self) -> bool:
        """Whether it breaks no rule. See `unsafe` as well."""
        return not self.violations

    @property
    def turn_mean_s(self) -> float | None:
        """The mean turn time, or None if no truck's arrival is known."""
        return round(fmean(turn.length_s for turn in self.turns), 3) if self.turns else None

    @property
    def turn_p95_s(self) -> float | None:
        """The turn time that 95% of the trucks do not exceed, or None."""
        return percentile([turn.length_s for turn in self.turns], 95) if self.turns else None

    @property
    def turn_max_s(self) -> float | None:
        """The longest turn time, or None."""
        return max((turn.length_s for turn in self.turns), default=None)

    @property
    def shifts(self) -> int:
        """How many lifts go from stack to stack: the digs, and those that bring a load near."""
        return sum(lift.is_shift for lift in self.schedule)

    @property
    def window_max_s(self) -> float | None:
        """The longest window, or None."""
        return max((window.length_s for window in self.windows), default=None)

    @property
    def wait_max_s(self) -> float | None:
        """The longest that a tenant's trucks wait for their next lift, or None."""
        return max((max(waits_in(stay)) for stay in self.stays), default=None)

    @property
    def stays(self) -> list[Window | Turn]:
        """All that the tenant time adds up: the windows, and the turns at the stacks."""
        return _stays(self.windows, self.turns)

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
    windows = windows_in(problem, schedule)
    turns = turns_in(problem, schedule)
    stays = _stays(windows, turns)
    spans = [(stay.start_s, stay.end_s) for stay in stays]
    share = problem.tenant_share
    makespan_s = max((lift.end_s for lift in schedule), default=0.0)
    tenant_time_s = sum((stay.length_s for stay in stays), 0.0)
    weighted_s = sum((problem.priority(stay.tenant) * stay.length_s for stay in stays), 0.0)
    lifted = {lift.container for lift in schedule}
    loads = [container for container in problem.containers if container.move is Move.LOAD]
    left_behind = tuple(load for load in loads if load not in lifted)
    moved = _moved_loads(problem, planned)
    late = delays(problem, schedule)
    charged_s = problem.replan.change_s * len(moved)
    return Evaluation(
        schedule=schedule,
        violations=check(problem, schedule),
        windows=windows,
        objective=round(share * weighted_s + (1 - share) * makespan_s + charged_s, _DECIMALS),
        makespan_s=makespan_s,
        tenant_time_s=round(tenant_time_s, 3),
        weighted_tenant_time_s=round(weighted_s, 6),
        mean_tenants=tenant_time_s / makespan_s if makespan_s else 0.0,
        peak_tenants=_most_at_once(spans),
        travel_s=round(sum(travel_by_crane(problem, schedule).values()), 3),
        left_behind=left_behind,
        loaded_ft=sum(load.feet for load in loads if load in lifted),
        late_s=round(sum((delay.late_s for delay in late), 0.0), 3),
        called_early=_called_early(problem, windows),
        unsafe=tuple(unsafe_wagons(problem, tuple(in_halves(planned)))),
        carry_s=round(sum((carrying_s(problem, lift) for lift in schedule), 0.0), 3),
        digs=_digs(problem, schedule),
        moved_loads=moved,
        to_ring=_to_ring(problem, planned),
        turns=turns,
        left_worth=sum(problem.claims.worth(load) for load in left_behind),
        punctual_share=_punctual_share(problem, late),
    )


def _punctual_share(problem: Problem, late: list[Delay]) -> float | None:
    has_deadline = problem.limits.deadline_s is not None
    due = {wagon.train for wagon in problem.wagons if has_deadline or wagon.due_s is not None}
    punctual = due - {delay.train for delay in late if delay.container is None}
    return round(len(punctual) / len(due), 4) if due else None


def _stays(windows: Sequence[Window], turns: Sequence[Turn]) -> list[Window | Turn]:
    return [*windows, *(turn for turn in turns if turn.at_stacks)]


def _most_at_once(spans: list[tuple[float, float]]) -> int:
    """Count the most spans that overlap. One that ends as another starts does not overlap it."""
    changes = [(start_s, 1) for start_s, _ in spans]
    changes += [(end_s - TOLERANCE, -1) for _, end_s in spans]
    return max(accumulate(change for _, change in sorted(changes)), default=0)


def rank_of(plan: Evaluation) -> tuple[float, ...]:
    """Of two valid plans the lower is better: by the aims in their order, then by the objective."""
    unsafe = {wagon for fault in plan.unsafe if fault.rule in AXLE_RULES for wagon in fault.wagons}
    early_s = round(sum(early_s for _, early_s in plan.called_early), 3)
    return len(unsafe), plan.left_worth, plan.late_s, early_s, plan.objective


def carrying_s(problem: Problem, lift: Lift) -> float:
    """The seconds from a lift's pick-up to its set-down."""
    return drive_s(problem, *problem.layout.ends_of(lift))


def _digs(problem: Problem, schedule: Schedule) -> int:
    """Count the shifts, but for those of a load that is in the way of nothing."""
    if not (shifts := [lift for lift in schedule if lift.is_shift]):
        return 0
    needed = {dig for own in digs_by_lift(problem.stock, schedule).values() for dig in own}
    loads = {unit.name for unit in problem.containers if unit.move is Move.LOAD}
    return sum(lift in needed or lift.container.name not in loads for lift in shifts)


def travel_by_crane(problem: Problem, schedule: Schedule) -> dict[int, float]:
    """Empty seconds from its start to its first lift, and from each lift to the next."""
    layout = problem.layout
    earlier = problem.past.before_now
    later = sorted(set(schedule) - set(earlier), key=lambda lift: lift.start_s)
    stops: defaultdict[int, list[Stop]] = defaultdict(list)
    for positions, lifts in ((problem.crane.start, earlier), (problem.crane.at, later)):
        for crane, position in enumerate(positions, 1):
            stops[crane].append(layout.at_position(position))
        for lift in lifts:
            stops[lift.crane].append(layout.ends_of(lift))
    return {
        crane: sum(_empty_s(problem, here, there) for here, there in pairwise(own))
        for crane, own in stops.items()
    }


def _empty_s(problem: Problem, here: Stop, there: Stop) -> float:
    source = here if isinstance(here, int) else here[1].along
    target = there if isinstance(there, int) else there[0].along
    if isinstance(here, int) or isinstance(there, int):
        return run_s(problem, abs(source - target))
    return drive_s(problem, here[1], there[0])


def delays(problem: Problem, schedule: Schedule) -> list[Delay]:
    """What the lifts still to be made leave late. A train is as late as its latest lift.

    Against the deadline, the trucks at the stacks count as a train without a name.
    """
    trains: dict[str | None, Delay] = {}
    loads = []
    for lift in in_halves(made_and_planned(problem, schedule)[1]):
        container = lift.container
        wagon = lift.wagon
        train = wagon.train if wagon else None
        if container.due_s is not None and lift.end_s > container.due_s + TOLERANCE:
            loads.append(Delay(None, container, container.due_s, lift.end_s - container.due_s))
        for due_s in (wagon.due_s if wagon else None, problem.limits.deadline_s):
            so_far_s = trains[train].late_s if train in trains else TOLERANCE
            if due_s is not None and lift.end_s - due_s > so_far_s:
                trains[train] = Delay(train, None, due_s, lift.end_s - due_s)
    return [*trains.values(), *loads]


def _called_early(problem: Problem, windows: tuple[Window, ...]) -> tuple[tuple[str, float], ...]:
    early = (
        (window.tenant, round(problem.promise_s(window.visit) - window.first_lift_s, 3))
        for window in windows
        if window.visit not in problem.past.windows
    )
    return tuple((tenant, early_s) for tenant, early_s in early if early_s > 0)


def _moved_loads(problem: Problem, planned: Schedule) -> tuple[Container, ...]:
    pairs = ((lift, problem.old_places.get(lift.container.key)) for lift in planned)
    return tuple(
        lift.container for lift, old in pairs if old and not lift.site.agrees_with(old.site)
    )


def _to_ring(problem: Problem, planned: Schedule) -> tuple[str, ...]:
    if not problem.replan.resumed:
        return ()
    before = spans_of(problem, problem.past.ahead(problem.replan.resumed))
    after = spans_of(problem, planned)
    visits = (v for v in after | before if must_ring(problem, v, before.get(v), after.get(v)))
    return tuple(dict.fromkeys(visit.tenant for visit in visits))
