"""The groups of settings that describe a terminal. The config and the `Problem` share them."""

from dataclasses import dataclass

from railcrane.solvers.model.equipment import (
    LONGEST_LIFT_S,
    LONGEST_S,
    TIME_DECIMALS,
    WEIGHT_DECIMALS,
    round_fields,
)
from railcrane.solvers.model.errors import require_range

MOST_CRANES = 12


@dataclass(frozen=True)
class Crane:
    """The cranes on the rail, which are all alike.

    Attributes:
        handling_s: Seconds for a lift, from 0.001 to 86,400.
        travel_s: Seconds for a crane to pass one wagon, from 0 to 86,400.
        speed_m_min: The cranes' speed in metres a minute. With the wagons' `length_m`, it
            replaces `travel_s`.
        count: How many there are, from 1 to 12, numbered from the end with position 1.
        gap: The positions that stay free between two cranes.
        gap_m: The least distance between two cranes' centres. It replaces `gap`, and needs the
            wagons' `length_m`.
        start: The position of each crane at second 0. Without it they start anywhere.
        at: The position of each crane at `replan.now_s`, or else after the lifts already made.
        reach: The first and the last position at which each crane may lift.
        twin_lift: Whether two 20 ft units may be one lift.
        max_lift_t: The most tonnes that the two units of a twin lift may weigh together.
    """

    handling_s: float = 70.0
    travel_s: float = 25.0
    speed_m_min: float | None = None
    count: int = 1
    gap: int = 1
    gap_m: float | None = None
    start: tuple[int, ...] = ()
    at: tuple[int, ...] = ()
    reach: tuple[tuple[int, int], ...] = ()
    twin_lift: bool = False
    max_lift_t: float = 40.0

    def __post_init__(self) -> None:
        require_range("crane.handling_s", self.handling_s, 0.001, LONGEST_LIFT_S)
        require_range("crane.travel_s", self.travel_s, 0, LONGEST_LIFT_S)
        require_range("crane.speed_m_min", self.speed_m_min, 1, 10_000)
        require_range("crane.max_lift_t", self.max_lift_t, 0, 1000)
        require_range("crane.count", self.count, 1, MOST_CRANES)
        require_range("crane.gap", self.gap, 0, 1000)
        require_range("crane.gap_m", self.gap_m, 1, 10_000)
        round_fields(self, TIME_DECIMALS, "handling_s", "travel_s")
        round_fields(self, WEIGHT_DECIMALS, "max_lift_t")
        object.__setattr__(self, "start", tuple(self.start))
        object.__setattr__(self, "at", tuple(self.at))
        object.__setattr__(self, "reach", tuple(map(tuple, self.reach)))


@dataclass(frozen=True)
class Limits:
    """What the day, the yard and the line allow. Times are in seconds, and weights in tonnes.

    Attributes:
        deadline_s: The latest end of the last lift.
        breaks: The start and the end of each time in which no lift is made.
        max_tenants: The most tenants between their first and last lift at any moment.
        max_axle_t: The line's limit for one axle.
        max_bogie_ratio: The most that one of two bogies may bear, as a multiple of the other.
        max_train_t: The most that the wagons and units of one departing train may weigh.
        separation: Two hazard classes and the least number of wagons between them, for each rule.
    """

    deadline_s: float | None = None
    breaks: tuple[tuple[float, float], ...] = ()
    max_tenants: int | None = None
    max_axle_t: float = 22.5
    max_bogie_ratio: float = 3.0
    max_train_t: float | None = None
    separation: tuple[tuple[str, str, int], ...] = ()

    def __post_init__(self) -> None:
        require_range("deadline_s", self.deadline_s, 0, LONGEST_S)
        require_range("max_tenants", self.max_tenants, 1, 1_000_000)
        require_range("max_axle_t", self.max_axle_t, 1, 100)
        require_range("max_bogie_ratio", self.max_bogie_ratio, 1, 100)
        require_range("max_train_t", self.max_train_t, 1, 100_000)
        round_fields(self, TIME_DECIMALS, "deadline_s")
        round_fields(self, WEIGHT_DECIMALS, "max_axle_t", "max_train_t")
        round_fields(self, 3, "max_bogie_ratio")
        separation = []
        for one, other, between in self.separation:
            require_range("the wagons between two hazard classes", between, 0, 1000)
            separation.append((str(one), str(other), int(between)))
        object.__setattr__(self, "separation", tuple(separation))
        object.__setattr__(self, "breaks", self._merged_breaks())

    def _merged_breaks(self) -> tuple[tuple[float, float], ...]:
        breaks: list[tuple[float, float]] = []
        for start_s, end_s in sorted(map(tuple, self.breaks)):
            require_range("the start of a break", start_s, 0, LONGEST_S)
            require_range("the end of a break", end_s, start_s + 0.001, LONGEST_S)
            if breaks and start_s <= breaks[-1][1]:
                start_s = breaks[-1][0]
                end_s = max(breaks.pop()[1], end_s)
            breaks.append((round(start_s, TIME_DECIMALS), round(end_s, TIME_DECIMALS)))
        return tuple(breaks)


@dataclass(frozen=True)
class Allow:
    """What a plan may give up on a day when not everything can be done.

    Attributes:
        left_behind: Whether loads may stay behind. As many feet as possible are loaded.
        late: Whether departures and due times may be missed, by as little as possible.
    """

    left_behind: bool = False
    late: bool = False
