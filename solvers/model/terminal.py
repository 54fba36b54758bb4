"""The groups of settings that describe a terminal. The config and the `Problem` share them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from railcrane.solvers.model.cargo.separation import separation_from
from railcrane.solvers.model.declaring import check_declared, setting
from railcrane.solvers.model.equipment import (
    LONGEST_LIFT_S,
    LONGEST_S,
    MOST_CRANES,
    TIME_DECIMALS,
    WEIGHT_DECIMALS,
    Container,
    Wagon,
    require_whole,
    round_fields,
)
from railcrane.solvers.model.errors import require_choice, require_range
from railcrane.solvers.model.wording import phrase

USUAL_RAIL_M = 1000
MOST_ROWS = 99


@dataclass(frozen=True)
class Outage:
    """A crane that has broken down. It makes no lift, and no crane passes it.

    Attributes:
        crane: Its number, from 1.
        at: The position at which it stands.
        until_s: When it works again, in seconds from the start. Without it, not in this plan.
    """

    crane: int
    at: int
    until_s: float | None = None

    def __post_init__(self) -> None:
        require_whole(self, "crane.out", "crane", 1, MOST_CRANES)
        require_whole(self, "crane.out", "at", -10_000, 10_000)
        require_range("until of crane.out", self.until_s, 0, LONGEST_S)
        round_fields(self, TIME_DECIMALS, "until_s")


@dataclass(frozen=True)
class Crane:
    """The cranes on the rail, which are all alike.

    Attributes:
        handling_s: Seconds for a lift.
        travel_s: Seconds for a crane to pass one wagon.
        speed_m_min: The cranes' speed in metres a minute. With the wagons' `length_m`, it
            replaces `travel_s`.
        count: How many cranes there are. They are numbered from the head of the rail. Position 1
            is at that end, unless its track is reversed.
        gap: The positions that stay free between two cranes.
        gap_m: The least distance between two cranes' centres. It replaces `gap`, and needs the
            wagons' `length_m`.
        start: The position of each crane at second 0. Without it they start anywhere.
        at: The position of each crane now, or else after the lifts already made.
        reach: The first and the last position at which each crane may lift.
        twin_lift: Whether two 20 ft units may be one lift.
        max_lift_t: The most tonnes that the two units of a twin lift may weigh together.
        dig_s: Not used. A dig is a lift, which takes `handling_s` and its travel.
        trolley_m_min: The speed across the yard in metres a minute. Without it, that is free.
        start_stop_s: Seconds added to each run along the rail.
        out: For each crane that has broken down: its number, its position and perhaps until
            when, as in [[1,12,15:30]]. In Python, each may be an `Outage`.
    """

    handling_s: float = setting(
        70.0,
        between=(0.001, LONGEST_LIFT_S),
        decimals=TIME_DECIMALS,
        label=phrase("Seconds for a lift"),
    )
    travel_s: float = setting(
        25.0,
        between=(0, LONGEST_LIFT_S),
        decimals=TIME_DECIMALS,
        label=phrase("Seconds to pass a wagon"),
    )
    speed_m_min: float | None = setting(
        None, between=(1, 10_000), label=phrase("Crane's speed (m/min)")
    )
    count: int = setting(1, between=(1, MOST_CRANES), label=phrase("Cranes"))
    gap: int = setting(1, between=(0, 1000))
    gap_m: float | None = setting(None, between=(1, 10_000))
    start: tuple[int, ...] = setting((), is_blank=True)
    at: tuple[int, ...] = setting((), is_blank=True)
    reach: tuple[tuple[int, int], ...] = setting((), is_blank=True)
    twin_lift: bool = setting(False, label=phrase("Twin lifts"))
    max_lift_t: float = setting(40.0, between=(0, 1000), decimals=WEIGHT_DECIMALS)
    dig_s: float = setting(120.0, between=(0, LONGEST_LIFT_S), decimals=TIME_DECIMALS)
    trolley_m_min: float | None = setting(
        None, between=(1, 10_000), label=phrase("Trolley's speed (m/min)")
    )
    start_stop_s: float = setting(
        0.0,
        between=(0, LONGEST_LIFT_S),
        decimals=TIME_DECIMALS,
        label=phrase("Seconds to start and stop"),
    )
    out: tuple[Outage, ...] = setting((), is_blank=True, written=list[list[float | str]])

    def __post_init__(self) -> None:
        check_declared(self, "crane.")
        object.__setattr__(self, "start", tuple(self.start))
        object.__setattr__(self, "at", tuple(self.at))
        object.__setattr__(self, "reach", tuple(map(tuple, self.reach)))
        out = (each if isinstance(each, Outage) else Outage(*each) for each in self.out)
        object.__setattr__(self, "out", tuple(sorted(out, key=lambda outage: outage.crane)))


@dataclass(frozen=True)
class Zone:
    """A part of the stacks that is kept for one kind of unit.

    Attributes:
        use: "tanks", "dangerous" for dangerous goods, "trailers", or "nothing" for closed ground.
        bays: Its first and its last bay. By default all.
        rows: Its first and its last row. By default all.
    """

    use: str = "nothing"
    bays: tuple[int, int] = (1, 10_000)
    rows: tuple[int, int] = (1, MOST_ROWS)

    def __post_init__(self) -> None:
        require_choice("the use of a zone", self.use, ("tanks", "dangerous", "trailers", "nothing"))
        for name in ("bays", "rows"):
            first, last = getattr(self, name)
            require_range(f"the first of a zone's {name}", first, 1, last)
            object.__setattr__(self, name, (first, last))

    def holds(self, bay: Any, row: Any) -> Any:
        """Say whether a pile is in it. Takes arrays."""
        in_bays = (self.bays[0] <= bay) & (bay <= self.bays[1])
        return in_bays & (self.rows[0] <= row) & (row <= self.rows[1])


@dataclass(frozen=True)
class Stacks:
    """Where the stacks lie, in metres, and how they are used.

    Attributes:
        bay_m: The length of a bay along the rail, in metres.
        start_m: Where bay 1 begins, from the head of the rail.
        row_m: The width of a row.
        across_m: Where row 1 begins, across the yard.
        bays: How many bays lie under the rail. By default, those of its first kilometre.
        rows: How many rows there are to choose a place in.
        tiers: How high a pile may be built.
        zones: The parts that are kept for tanks, dangerous goods, trailers or nothing, as in
            [{use:tanks,rows:[9,17]}].
        places: How a place is chosen: "best" by when and where its unit will leave, or just the
            "nearest" free one.
        work_ahead: Whether idle cranes dig for booked trucks, and bring a later train's loads near.
    """

    bay_m: float = setting(6.1, between=(1, 100), label=phrase("A bay's length (m)"))
    start_m: float = setting(0.0, between=(-10_000, 10_000))
    row_m: float = setting(2.9, between=(1, 100))
    across_m: float = setting(0.0, between=(-1000, 1000))
    bays: int | None = setting(None, between=(1, 10_000), label=phrase("Bays"))
    rows: int = setting(17, between=(1, MOST_ROWS), label=phrase("Rows of the stacks"))
    tiers: int = setting(4, between=(1, 20), label=phrase("Highest tier"))
    zones: tuple[Zone, ...] = setting(())
    places: str = setting("best", choices=("best", "nearest"))
    work_ahead: bool = setting(True)

    def __post_init__(self) -> None:
        check_declared(self, "stacks.")
        for name in ("bays", "rows", "tiers"):
            require_whole(self, "the stacks", name, 1, 10_000)
        object.__setattr__(self, "zones", tuple(self.zones))

    @property
    def last_bay(self) -> int:
        """The highest bay that lies under the rail."""
        return self.bays or max(int((USUAL_RAIL_M - self.start_m) / self.bay_m), 0)

    def use_for(self, unit: Container) -> str | None:
        """Name the zones that a unit must lie in. Without one, it must lie outside them all."""
        wanted = {"dangerous": unit.hazard, "tanks": unit.kind == "tank"}
        wanted["trailers"] = unit.kind == "trailer"
        uses = {zone.use for zone in self.zones}
        return next((use for use, applies in wanted.items() if applies and use in uses), None)

    def along_m(self, bay: int) -> float:
        """Measure from the head of the rail to the centre of a bay."""
        return self.start_m + (bay - 0.5) * self.bay_m

    def row_across_m(self, row: int) -> float:
        """Find where the centre of a row lies, across the yard."""
        return self.across_m + (row - 0.5) * self.row_m


@dataclass(frozen=True)
class Track:
    """Where a track lies, in metres.

    Attributes:
        start_m: Where its first wagon begins, from the head of the rail.
        across_m: Where its middle lies, across the yard.
        reversed: Whether its wagons count from `start_m` back towards the head of the rail. With
            a `start_m` of 0, the last of them stands at the head.
    """

    start_m: float = 0.0
    across_m: float = 0.0
    reversed: bool = False

    def __post_init__(self) -> None:
        require_range("start_m of a track", self.start_m, -10_000, 10_000)
        require_range("across_m of a track", self.across_m, -1000, 1000)


@dataclass(frozen=True)
class Windows:
    """How the tenants' windows at the trains are counted.

    Attributes:
        from_: With "first_lift" a window opens as its first lift starts, and with "ready"
            when its first truck is ready.
        per_train: Whether a tenant has a window for each train.
    """

    from_: str = setting(
        "first_lift",
        name="from",
        choices=("first_lift", "ready"),
        label=phrase("A firm's time counts from"),
    )
    per_train: bool = setting(False, label=phrase("Count each train apart"))

    def __post_init__(self) -> None:
        check_declared(self, "windows.")

    @property
    def from_ready(self) -> bool:
        """Whether the waiting of a tenant's trucks counts."""
        return self.from_ == "ready"


@dataclass(frozen=True)
class Limits:
    """What the day, the yard and the line allow. Times are in seconds, and weights in tonnes.

    Attributes:
        deadline_s: The latest end of the last lift.
        breaks: The times in which no lift is made: pairs of seconds, or as a setting also such
            as [12:00-13:00]. A crane may travel in a break.
        max_tenants: The most tenants' windows that are open at once. A truck at the stacks opens
            none.
        max_axle_t: The line's limit for one axle.
        max_bogie_ratio: The most that one of two bogies may bear, as a multiple of the other.
        max_train_t: The most that the wagons and units of one departing train may weigh.
        separation: The terminal's own rules for dangerous goods. Each has two hazard classes, and
            the least number of wagons between them or metres such as "18m", as in [[3,5.1,1]].
        dangerous_goods: "rid" keeps RID's protective distance as well, and "none" does not.
    """

    deadline_s: float | None = setting(
        None, between=(0, LONGEST_S), decimals=TIME_DECIMALS, written=float | str
    )
    breaks: tuple[tuple[float, float], ...] = setting(
        (), written=list[str | list[float]], label=phrase("Breaks")
    )
    max_tenants: int | None = setting(
        None, between=(1, 1_000_000), label=phrase("Most firms in the yard")
    )
    max_axle_t: float = setting(22.5, between=(1, 100), decimals=WEIGHT_DECIMALS)
    max_bogie_ratio: float = setting(3.0, between=(1, 100), decimals=3)
    max_train_t: float | None = setting(None, between=(1, 100_000), decimals=WEIGHT_DECIMALS)
    separation: tuple[tuple[str, str, Any], ...] = setting((), written=list[list[float | str]])
    dangerous_goods: str = setting("rid", choices=("rid", "none"))

    def __post_init__(self) -> None:
        check_declared(self)
        separation = tuple(separation_from(*rule) for rule in self.separation)
        object.__setattr__(self, "separation", separation)
        object.__setattr__(self, "breaks", self._merged_breaks())

    def departure_s(self, wagons: Iterable[Wagon]) -> float | None:
        """Find when a train of some wagons leaves: as they say, but no later than the deadline."""
        own_s = max((wagon.due_s for wagon in wagons if wagon.due_s), default=None)
        return min(filter(None, (own_s, self.deadline_s)), default=None)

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
        left_behind: Whether loads may stay behind. Those that were promised a place, or are in the
            yard, go first, and then as many feet as possible.
        late: Whether departures and due times may be missed, by as little as possible.
    """

    left_behind: bool = setting(False, label=phrase("Loads may stay behind"))
    late: bool = setting(False, label=phrase("The train may run late"))
