"""The yard as a planner sees it: trains, cranes, limits, and the lifts that make up a plan."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from railcrane.solvers.model.equipment import (
    LONGEST_LIFT_S,
    LONGEST_S,
    RATED_T,
    TIME_DECIMALS,
    WEIGHT_DECIMALS,
    Container,
    Move,
    Wagon,
    require_whole,
    round_fields,
)
from railcrane.solvers.model.errors import InputError, did_you_mean, require_range
from railcrane.solvers.model.past import Past
from railcrane.solvers.model.track import Track
from railcrane.solvers.model.wording import DAY_S, clock_time, duration, listed

HIGHEST_PRIORITY = 1000
ALPHA_DECIMALS = 6
PRIORITY_DECIMALS = 3
MOST_CRANES = 12


@dataclass(frozen=True)
class Lift:
    """One container, on or off. A twin lift is two of these with the same crane and times.

    Attributes:
        container: What is lifted.
        wagon: The wagon that it comes off or goes on.
        start_s: When the lift starts, in seconds from the start of work.
        end_s: When it ends.
        offset_ft: Feet from the front of the wagon's loading length to the front of its place.
            For a load without one, the checker accepts any place that keeps the rules.
        tier: 1 for below, or 2 for on top. None leaves it open in the same way.
        crane: The crane's number, from 1.
    """

    container: Container
    wagon: Wagon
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
    def hoist(self) -> tuple[int, Wagon, float, float]:
        """What the two halves of a twin lift share, and no other two lifts do."""
        return self.crane, self.wagon, self.start_s, self.end_s


Schedule = tuple[Lift, ...]


@dataclass(frozen=True)
class Problem:
    """The trains under one rail of cranes, and what a plan for them should minimise.

    Times are in seconds from the start of work, and weights in tonnes.

    Attributes:
        wagons: All wagons of all trains.
        containers: All containers, with those that stay aboard.
        alpha: The weight of tenant time against the makespan, from 0 to 1.
        handling_s: Seconds for a lift, from 0.001 to 86,400.
        travel_s: Seconds for a crane to pass one wagon, from 0 to 86,400.
        deadline_s: The latest end of the last lift.
        priorities: By tenant, what its window is multiplied by, from 0 to 1,000. The default is 1.
        max_tenants: The most tenants between their first and last lift at any moment.
        done: The lifts already made. Every plan begins with them, and no rule judges them.
        max_axle_t: The line's limit for one axle.
        max_bogie_ratio: The most that one of two bogies may bear, as a multiple of the other.
        max_train_t: The most that the wagons and units of one departing train may weigh.
        separation: Two hazard classes and the least number of wagons between them, for each rule.
        speed_m_min: The cranes' speed in metres a minute. With the wagons' `length_m`, it
            replaces `travel_s`.
        twin_lift: Whether two 20 ft units may be one lift.
        max_lift_t: The most that the two units of a twin lift may weigh together.
        allow_left_behind: Whether loads may stay behind. As many feet as possible are loaded.
        allow_late: Whether departures and due times may be missed, by as little as possible.
        breaks: The start and the end of each time in which no lift is made.
        now_s: Nothing more starts before this time.
        promises: By tenant, when it was told to come. Its window opens no earlier, unless a
            departure or a due time needs it.
        crane_count: The cranes on the rail, from 1 to 12, numbered from the end with position 1.
        crane_gap: The positions that stay free between two cranes.
        crane_gap_m: The least distance between two cranes' centres. It replaces `crane_gap`,
            and needs the wagons' `length_m`.
        crane_start: The position of each crane at second 0. Without it they start anywhere.
        crane_reach: The first and the last position at which each crane may lift.
        clock_s: The time of day of second 0, in seconds after midnight. Messages then give
            clock times.
        crane_at: The position of each crane at `now_s`, or else after the lifts already made.
        resumed: The plan that was being followed. Without `crane_at`, the cranes stand at `now_s`
            where this has them. With neither, they may be wherever they could have got to.
    """

    wagons: tuple[Wagon, ...]
    containers: tuple[Container, ...]
    alpha: float = 0.5
    handling_s: float = 70.0
    travel_s: float = 25.0
    deadline_s: float | None = None
    priorities: Mapping[str, float] = field(default_factory=dict)
    max_tenants: int | None = None
    done: Schedule = ()
    max_axle_t: float = 22.5
    max_bogie_ratio: float = 3.0
    max_train_t: float | None = None
    separation: tuple[tuple[str, str, int], ...] = ()
    speed_m_min: float | None = None
    twin_lift: bool = False
    max_lift_t: float = 40.0
    allow_left_behind: bool = False
    allow_late: bool = False
    breaks: tuple[tuple[float, float], ...] = ()
    now_s: float = 0.0
    promises: Mapping[str, float] = field(default_factory=dict)
    crane_count: int = 1
    crane_gap: int = 1
    crane_gap_m: float | None = None
    crane_start: tuple[int, ...] = ()
    crane_reach: tuple[tuple[int, int], ...] = ()
    clock_s: int | None = None
    crane_at: tuple[int, ...] = ()
    resumed: Schedule | None = None

    def __post_init__(self) -> None:
        self._require_ranges()
        round_fields(self, ALPHA_DECIMALS, "alpha")
        round_fields(self, TIME_DECIMALS, "handling_s", "travel_s", "deadline_s", "now_s")
        round_fields(self, WEIGHT_DECIMALS, "max_axle_t", "max_train_t", "max_lift_t")
        round_fields(self, 3, "max_bogie_ratio")
        self._tidy_lists()
        self._require_consistent()
        self._require_sound_cranes()
        self._require_sound_order()

    @property
    def to_lift(self) -> tuple[Container, ...]:
        """The unloads and the loads."""
        return tuple(container for container in self.containers if container.move is not Move.STAY)

    @property
    def tenants(self) -> tuple[str, ...]:
        """The tenants that have a lift, by name."""
        return tuple(sorted({container.tenant for container in self.to_lift}))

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
        return bool(self.done or self.promises or self.now_s)

    @property
    def has_weight_limits(self) -> bool:
        """Whether any rule for wagons or trains depends on the units' weights."""
        return self.max_train_t is not None or any(
            wagon.payload_t is not None or wagon.has_axle_loads or wagon.tiers > 1
            for wagon in self.wagons
        )

    @cached_property
    def track(self) -> Track:
        """Where the wagons are along the cranes' rail."""
        return Track(self.wagons, self.travel_s, self.speed_m_min, self.crane_gap, self.crane_gap_m)

    @cached_property
    def past(self) -> Past:
        """The state of the yard after the lifts already made."""
        return Past(self)

    @cached_property
    def unweighed_t(self) -> float:
        """The most that a unit without a weight is taken to weigh. 0 if none has a weight."""
        weights = [unit.weight_t for unit in self.containers if unit.weight_t is not None]
        return max(RATED_T, *weights) if weights else 0.0

    def is_unweighed(self, container: Container) -> bool:
        """Whether it lacks a weight, though weights are given."""
        return container.weight_t is None and self.unweighed_t > 0

    def assumption(self, units: Iterable[Container]) -> str:
        """The end of a message about these units' weight, if some of it is only assumed."""
        names = listed(unit.name for unit in units if self.is_unweighed(unit))
        return (
            f" (with no weight given, {names} may weigh up to {self.unweighed_t:g} t)"
            if names
            else ""
        )

    def priority(self, tenant: str) -> float:
        """What a tenant's window is multiplied by in the objective."""
        return round(self.priorities.get(tenant, 1.0), PRIORITY_DECIMALS)

    def lift_time_s(self, container: Container) -> float:
        """The seconds that lifting a container on its own takes."""
        return self.handling_s if container.handling_s is None else container.handling_s

    def reaches(self, wagon: Wagon, crane: int | None = None) -> bool:
        """Whether the crane with this number, or else any crane, may lift at a wagon."""
        reach = self.crane_reach if crane is None else self.crane_reach[crane - 1 : crane]
        return not reach or any(first <= wagon.position <= last for first, last in reach)

    def may_leave_behind(self, container: Container) -> bool:
        """Whether a plan need not lift this container."""
        return self.allow_left_behind and container.move is Move.LOAD and not container.must_go

    def moment(self, seconds: float) -> str:
        """A time, as messages give it: on the clock, if the problem has one."""
        if self.clock_s is None:
            return duration(seconds)
        return clock_time(
            self.clock_s + seconds, with_seconds=round(self.clock_s + seconds) % 60 > 0
        )

    def _require_ranges(self) -> None:
        require_range("alpha", self.alpha, 0, 1)
        require_range("crane.handling_s", self.handling_s, 0.001, LONGEST_LIFT_S)
        require_range("crane.travel_s", self.travel_s, 0, LONGEST_LIFT_S)
        require_range("deadline_s", self.deadline_s, 0, LONGEST_S)
        require_range("max_tenants", self.max_tenants, 1, 1_000_000)
        require_range("max_axle_t", self.max_axle_t, 1, 100)
        require_range("max_bogie_ratio", self.max_bogie_ratio, 1, 100)
        require_range("max_train_t", self.max_train_t, 1, 100_000)
        require_range("crane.speed_m_min", self.speed_m_min, 1, 10_000)
        require_range("crane.max_lift_t", self.max_lift_t, 0, 1000)
        require_range("now", self.now_s, 0, LONGEST_S)
        require_range("crane.count", self.crane_count, 1, MOST_CRANES)
        require_range("crane.gap", self.crane_gap, 0, 1000)
        require_range("crane.gap_m", self.crane_gap_m, 1, 10_000)
        require_range("clock_s", self.clock_s, 0, DAY_S)
        for tenant, priority in self.priorities.items():
            require_range(f"the priority of {tenant}", priority, 0, HIGHEST_PRIORITY)
        for tenant, promise_s in self.promises.items():
            require_range(f"the promise to {tenant}", promise_s, 0, LONGEST_S)

    def _tidy_lists(self) -> None:
        breaks: list[tuple[float, float]] = []
        for start_s, end_s in sorted(map(tuple, self.breaks)):
            require_range("the start of a break", start_s, 0, LONGEST_S)
            require_range("the end of a break", end_s, start_s + 0.001, LONGEST_S)
            if breaks and start_s <= breaks[-1][1]:
                start_s = breaks[-1][0]
                end_s = max(breaks.pop()[1], end_s)
            breaks.append((round(start_s, TIME_DECIMALS), round(end_s, TIME_DECIMALS)))
        separation = []
        for one, other, between in self.separation:
            require_range("the wagons between two hazard classes", between, 0, 1000)
            separation.append((str(one), str(other), int(between)))
        promises = {name: round(time, TIME_DECIMALS) for name, time in self.promises.items()}
        object.__setattr__(self, "breaks", tuple(breaks))
        object.__setattr__(self, "separation", tuple(separation))
        object.__setattr__(self, "promises", promises)
        object.__setattr__(self, "crane_start", tuple(self.crane_start))
        object.__setattr__(self, "crane_at", tuple(self.crane_at))
        object.__setattr__(self, "done", tuple(self.done))
        object.__setattr__(self, "crane_reach", tuple(map(tuple, self.crane_reach)))

    def _require_consistent(self) -> None:
        names = Counter(container.name for container in self.containers)
        positions = Counter((wagon.train, wagon.position) for wagon in self.wagons)
        wagons = set(self.wagons)
        for container in self.containers:
            if names[container.name] > 1:
                raise InputError(f"container {container.name} is listed more than once")
            if container.wagon is not None and container.wagon not in wagons:
                raise InputError(f"{container.name} is on {container.wagon}, which is not listed")
        for wagon in self.wagons:
            if positions[wagon.train, wagon.position] > 1:
                raise InputError(f"{wagon} is listed more than once")

    def _require_sound_cranes(self) -> None:
        count = self.crane_count
        positions = {"crane.start": self.crane_start, "crane.at": self.crane_at}
        for name, values in (*positions.items(), ("crane.reach", self.crane_reach)):
            if values and len(values) != count:
                raise InputError(f"crane.count is {count}, but {name} is for {len(values)} cranes")
        for number, (first, last) in enumerate(self.crane_reach, 1):
            if first > last:
                raise InputError(f"crane.reach of crane {number} runs backwards: {first} to {last}")
        if count > 1 and self.crane_gap_m and not any(wagon.length_m for wagon in self.wagons):
            raise InputError(
                "crane.gap_m needs the wagons' length_m or their type; give those, or give "
                "crane.gap in wagons instead"
            )
        for name, own in positions.items():
            self._require_cranes_apart(name, own)

    def _require_cranes_apart(self, name: str, positions: tuple[int, ...]) -> None:
        for number, position in enumerate(positions, 1):
            require_range(f"{name} of crane {number}", position, -10_000, 10_000)
        coordinates = [self.track.at_position(position) for position in positions]
        for number in range(1, len(coordinates)):
            if coordinates[number] - coordinates[number - 1] < self.track.spacing:
                raise InputError(
                    f"{name} puts crane {number + 1} behind crane {number} or too close to "
                    "it; list them in rising order, with crane.gap free between them"
                )

    def _require_sound_order(self) -> None:
        earlier = {c.name: c.after for c in self.containers if c.after}
        if not earlier:
            return
        lifted = {container.name for container in self.to_lift}
        for name, others in earlier.items():
            for other in (other for other in others if other not in lifted):
                hint = did_you_mean(other, sorted(lifted - {name}))
                raise InputError(f"{name} comes after '{other}', which is not lifted{hint}")
        try:
            TopologicalSorter(earlier).prepare()
        except CycleError as error:
            circle = " after ".join(reversed(error.args[1]))
            raise InputError(f"the column 'after' goes in a circle: {circle}") from None
