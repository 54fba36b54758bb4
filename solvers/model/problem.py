"""The yard as a planner sees it: trains, cranes, limits, and the lifts that make up a plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from railcrane.solvers.model.cargo.claims import Claims
from railcrane.solvers.model.cargo.facts import with_shared_facts
from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.cargo.weights import HEAVIEST_GROSS_T
from railcrane.solvers.model.consistency import require_sound
from railcrane.solvers.model.equipment import (
    LONGEST_LIFT_S,
    LONGEST_S,
    MOST_CRANES,
    TIME_DECIMALS,
    Container,
    Move,
    Wagon,
    require_whole,
    round_fields,
)
from railcrane.solvers.model.errors import require_range
from railcrane.solvers.model.layout import Layout
from railcrane.solvers.model.past import Past
from railcrane.solvers.model.terminal import Allow, Crane, Limits, Stacks, Track, Windows
from railcrane.solvers.model.visits import Truck, Visit, trucks_by_unit
from railcrane.solvers.model.wording import (
    DAY_S,
    ClockChange,
    clock_time,
    duration,
    listed,
    on_the_clock,
    phrase,
)

HIGHEST_PRIORITY = 1000
ALPHA_DECIMALS = 6
PRIORITY_DECIMALS = 3


@dataclass(frozen=True)
class Lift:
    """One container, moved once. A twin lift is two of these with the same crane and times.

    Attributes:
        container: What is lifted.
        wagon: The wagon that it comes off or goes on. None between a stack and a truck.
        start_s: When its pick-up starts, with any digging, in seconds from the start of work.
        end_s: When its set-down ends.
        offset_ft: Feet from the front of the wagon's loading length to the front of its place.
            For a load without one, the checker accepts any place that keeps the rules.
        tier: 1 for below, or 2 for on top. None leaves it open in the same way.
        crane: The crane's number, from 1.
    """

    container: Container
    wagon: Wagon | None
    start_s: float
    end_s: float
    offset_ft: int | None = None
    tier: int | None = None
    crane: int = 1

    def __post_init__(self) -> None:
        owner = f"the lift of {self.container.name}"
        require_whole(self, owner, "offset_ft", 0, 400)
        require_whole(self, owner, "tier", 1, 2)
        require_whole(self, owner, "crane", 1, MOST_CRANES)

    @property
    def hoist(self) -> tuple[int, Wagon | None, float, float]:
        """What the two halves of a twin lift share, and no other two lifts do."""
        return self.crane, self.wagon, self.start_s, self.end_s

    @property
    def site(self) -> "Site":
        """Where on the train it is made."""
        return Site(self.wagon, self.offset_ft, self.tier)


class Site(NamedTuple):
    """A wagon and a place on it, as far as a lift says."""

    wagon: Wagon | None
    offset_ft: int | None
    tier: int | None

    def agrees_with(self, other: "Site") -> bool:
        """Whether both can be the same. A wagon's figures may have been corrected meanwhile."""
        here, there = (
            site.wagon and (site.wagon.train, site.wagon.position) for site in (self, other)
        )
        said = (self.offset_ft, other.offset_ft), (self.tier, other.tier)
        return here == there and all(None in pair or pair[0] == pair[1] for pair in said)


Schedule = tuple[Lift, ...]


@dataclass(frozen=True)
class Replan:
    """Where the work stands, when a plan is revised. Times are in seconds from its start.

    Attributes:
        done: The lifts already made. Every plan begins with them, and no rule judges them.
        now_s: Nothing more starts before this time.
        promises: By tenant, when it was told to come. Its window opens no earlier, unless a
            departure or a due time needs it. A `Window.visit` as the key stands for one window.
        resumed: The plan that was being followed. Without `crane.at`, the cranes stand at `now_s`
            where this has them. With neither, they may be wherever they could have got to.
        change_s: What the objective is charged for each load that gets another place than it has
            in `resumed`.
        ring_s: A tenant is told of a change to its window only if that is at least so long.
    """

    done: Schedule = ()
    now_s: float = 0.0
    promises: Mapping[Any, float] = field(default_factory=dict)
    resumed: Schedule | None = None
    change_s: float = 0.0
    ring_s: float = 120.0

    def __post_init__(self) -> None:
        require_range("now", self.now_s, 0, LONGEST_S)
        for tenant, promise_s in self.promises.items():
            require_range(f"the promise to {tenant}", promise_s, 0, LONGEST_S)
        require_range("change_s", self.change_s, 0, LONGEST_LIFT_S)
        require_range("ring_s", self.ring_s, 0, LONGEST_S)
        round_fields(self, TIME_DECIMALS, "now_s", "change_s")
        promises = {name: round(time, TIME_DECIMALS) for name, time in self.promises.items()}
        object.__setattr__(self, "promises", promises)
        object.__setattr__(self, "done", tuple(self.done))


@dataclass(frozen=True)
class Problem:
    """The trains under one rail of cranes, and what a plan for them should minimise.

    Attributes:
        wagons: All wagons of all trains.
        containers: All containers, with those that stay aboard or are stored.
        alpha: The weight of tenant time against the makespan, from 0 to 1.
        priorities: By tenant, what its window and its trucks' turn times are multiplied by, from 0
            to 1,000. The default is 1.
        crane: The cranes.
        limits: The deadline, the breaks, and the limits of the yard and the line.
        allow: What a plan may give up.
        replan: The lifts already made, and what tenants were told.
        clock_s: The time of day of second 0, in seconds after midnight. Messages then give
            clock times.
        clock_change: The second at which the clocks change, and by how many seconds, if they do.
        stacks: Where the stacks lie.
        tracks: By name, where each track lies. A wagon that names none is on the first.
        split_after: The wagons after this position stand on the next track, from its start.
        windows: How the tenants' time is counted.
    """

    wagons: tuple[Wagon, ...]
    containers: tuple[Container, ...]
    alpha: float = 0.5
    _: KW_ONLY
    priorities: Mapping[str, float] = field(default_factory=dict)
    crane: Crane = Crane()
    limits: Limits = Limits()
    allow: Allow = Allow()
    replan: Replan = Replan()
    clock_s: int | None = None
    stacks: Stacks = Stacks()
    tracks: Mapping[str, Track] = field(default_factory=dict)
    split_after: int | None = None
    windows: Windows = Windows()
    clock_change: ClockChange | None = None

    def __post_init__(self) -> None:
        require_range("alpha", self.alpha, 0, 1)
        require_range("clock_s", self.clock_s, 0, DAY_S)
        for tenant, priority in self.priorities.items():
            require_range(f"the priority of {tenant}", priority, 0, HIGHEST_PRIORITY)
        require_range("split_after", self.split_after, 1, 1_000_000)
        round_fields(self, ALPHA_DECIMALS, "alpha")
        self._share_facts()
        require_sound(self)

    @property
    def to_lift(self) -> tuple[Container, ...]:
        """The containers that a crane moves."""
        return tuple(container for container in self.containers if container.is_lifted)

    @property
    def on_trains(self) -> tuple[Container, ...]:
        """The containers that come or leave on a wagon."""
        return tuple(container for container in self.containers if container.goes_by_train)

    @cached_property
    def tenants(self) -> tuple[str, ...]:
        """The tenants that send a truck, by name."""
        return tuple(sorted({unit.tenant for unit in self.containers if unit.has_truck}))

    @cached_property
    def truck_of(self) -> dict[Container, Truck]:
        """By each container that is lifted to or from a truck: that truck."""
        return trucks_by_unit(self.containers)

    @property
    def tenant_share(self) -> float:
        """The weight of tenant time in the objective: α, or 0 if there are no trucks at all."""
        return self.alpha if self.tenants else 0.0

    @property
    def trains(self) -> tuple[str, ...]:
        """The trains that have a name."""
        return tuple(dict.fromkeys(wagon.train for wagon in self.wagons if wagon.train))

    @property
    def has_priorities(self) -> bool:
        """Whether some tenant's time counts for more or less than another's."""
        return any(self.priority(tenant) != 1 for tenant in self.tenants)

    @property
    def is_revision(self) -> bool:
        """Whether work has begun, or tenants have been told of an earlier plan."""
        return bool(self.replan.done or self.replan.promises or self.replan.now_s)

    @property
    def has_weight_limits(self) -> bool:
        """Whether any rule for wagons or trains depends on the units' weights."""
        return self.limits.max_train_t is not None or any(
            wagon.payload_t is not None or wagon.has_axle_loads or wagon.tiers > 1
            for wagon in self.wagons
        )

    @cached_property
    def layout(self) -> Layout:
        """Where the wagons and the stacks are under the cranes' rail."""
        return Layout(self)

    @cached_property
    def piles(self) -> Piles:
        """What lies in the stacks, and what is set down there."""
        return Piles(self.containers)

    @cached_property
    def awaited(self) -> dict[Container, list[Container]]:
        """By container: those whose lifts end before its own starts.

        That is by `after`, by their turns, or in a stack.
        """
        named: defaultdict[str, list[Container]] = defaultdict(list)
        for unit in self.to_lift:
            named[unit.name].append(unit)
        return {
            unit: [
                *(other for name in unit.after for other in named[name]),
                *self._earlier_turns(unit),
                *self.piles.awaited(unit),
            ]
            for unit in self.containers
        }

    @cached_property
    def past(self) -> Past:
        """The state of the yard after the lifts already made."""
        return Past(self)

    @cached_property
    def old_places(self) -> dict[tuple[str, Move], Lift]:
        """By the key of each load that is still to be made: its lift in the resumed plan."""
        lifts = self.past.ahead(self.replan.resumed or ())
        return {x.container.key: x for x in lifts if x.container.move is Move.LOAD and x.wagon}

    @cached_property
    def claims(self) -> Claims:
        """Which loads go first, if not all fit."""
        return Claims(self)

    @cached_property
    def counts_weights(self) -> bool:
        """Whether the list or the settings speak of weights, by a unit's weight or by a limit."""
        has_weight = any(unit.weight_t is not None for unit in self.on_trains)
        has_payload = any(w.payload_t is not None and not w.default_payload for w in self.wagons)
        return has_weight or has_payload or self.limits.max_train_t is not None

    @cached_property
    def unweighed_t(self) -> dict[str, float]:
        """By kind: the most that a unit without a weight is taken to weigh, in tonnes."""
        if not self.counts_weights:
            return dict.fromkeys(HEAVIEST_GROSS_T, 0.0)
        most_t = dict(HEAVIEST_GROSS_T)
        for unit in self.on_trains:
            most_t[unit.kind] = max(most_t[unit.kind], unit.weight_t or 0)
        return most_t

    def heaviest_t(self, *units: Container) -> float:
        """Add up the most that these units can weigh, in tonnes."""
        weights = (self.unweighed_t[u.kind] if u.weight_t is None else u.weight_t for u in units)
        return round(sum(weights), 3)

    def is_unweighed(self, container: Container) -> bool:
        """Whether it lacks a weight, though weights count."""
        return container.weight_t is None and self.counts_weights

    def assumption(self, units: Iterable[Container]) -> str:
        """The end of a message about these units' weight, if some of it is only assumed."""
        assumed = [unit for unit in units if self.is_unweighed(unit) or unit.assumed_tare_t]
        if not assumed:
            return ""
        return phrase(
            " (with no full weight given, {names} may weigh up to {unweighed_t:g} t)",
            names=listed(unit.name for unit in assumed),
            unweighed_t=max(map(self.heaviest_t, assumed)),
        )

    def priority(self, tenant: str) -> float:
        """What a tenant's window is multiplied by in the objective."""
        return round(self.priorities.get(tenant, 1.0), PRIORITY_DECIMALS)

    def promise_s(self, visit: Visit | None) -> float:
        """When a visit's trucks were told to come, or 0."""
        promises = self.replan.promises
        return promises.get(visit, promises.get(visit.tenant, 0.0)) if visit else 0.0

    def lift_time_s(self, container: Container) -> float:
        """The seconds of handling for a container on its own, without digging and carrying."""
        return self.crane.handling_s if container.handling_s is None else container.handling_s

    def may_leave_behind(self, container: Container) -> bool:
        """Whether a plan need not lift this container. It must if its place is needed."""
        if not self.allow.left_behind or container.move is not Move.LOAD or container.must_go:
            return False
        return not any(unit in self.past.pending for unit in self.piles.successors(container))

    def moment(self, seconds: float) -> str:
        """A time, as messages give it: on the clock, if the problem has one."""
        if self.clock_s is None:
            return duration(seconds)
        shown_s = self.clock_s + on_the_clock(seconds, self.clock_change)
        return clock_time(shown_s, round(shown_s) % 60 > 0)

    def _earlier_turns(self, unit: Container) -> Iterator[Container]:
        """Back to a turn that is sure to be taken, since that one waits for all before it."""
        if unit.pinned_turn is None or not unit.is_lifted:
            return
        turns: defaultdict[int, list[Container]] = defaultdict(list)
        for other in (other for other in self.to_lift if other.turn_group == unit.turn_group):
            if other.pinned_turn is not None and other.pinned_turn < unit.pinned_turn:
                turns[other.pinned_turn].append(other)
        for _, lifts in sorted(turns.items(), reverse=True):
            yield from lifts
            if any(x in self.past.pending and not self.may_leave_behind(x) for x in lifts):
                return

    def _share_facts(self) -> None:
        """Make the rows of each unit and each truck agree, in the re-plan's lifts too."""
        containers = with_shared_facts(self.containers)
        pairs = zip(self.containers, containers, strict=True)
        completed = {row: whole for row, whole in pairs if row is not whole and row != whole}
        if not completed:
            return

        def of_whole_rows(lifts: Schedule) -> Schedule:
            return tuple(
                replace(x, container=completed.get(x.container, x.container)) for x in lifts
            )

        resumed = self.replan.resumed and of_whole_rows(self.replan.resumed)
        replan = replace(self.replan, done=of_whole_rows(self.replan.done), resumed=resumed)
        object.__setattr__(self, "containers", containers)
        object.__setattr__(self, "replan", replan)


def with_deadline(problem: Problem, deadline_s: float | None) -> Problem:
    """The same problem with another deadline, or with none."""
    return replace(problem, limits=replace(problem.limits, deadline_s=deadline_s))


def without_promises(problem: Problem) -> Problem:
    """The same problem, if no tenant had been told anything."""
    return replace(problem, replan=replace(problem.replan, promises={}))


def without_change_price(problem: Problem) -> Problem:
    """The same problem, if a load's new place cost nothing."""
    return replace(problem, replan=replace(problem.replan, change_s=0))


def has_due_times(problem: Problem) -> bool:
    """Whether any lift can be late."""
    dues = [problem.limits.deadline_s, *(wagon.due_s for wagon in problem.wagons)]
    dues += [unit.due_s for unit in problem.containers]
    return any(due_s is not None for due_s in dues)
