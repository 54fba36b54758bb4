"""The state of the yard after the lifts already made.

The past is fact: it is worked out here once, and never judged. A crane may have been quicker than
modelled, and a lift may have broken a rule. Rules bind only what is still to come.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from railcrane.solvers.model.cargo.geometry import beneath
from railcrane.solvers.model.cargo.standing import Consist, after_lifts, arriving
from railcrane.solvers.model.cargo.stock import Stock
from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.layout import Layout, Point
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift, in_halves
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.visits import Visit, arrival_s, by_truck, by_visit, opening_s, spans_of


class Station(NamedTuple):
    """Where a crane stands, as a coordinate of the rail, and from when it is free to go on."""

    at: float
    free_s: float


class _Sighting(NamedTuple):
    """A crane is at this coordinate so many seconds before or after some moment."""

    at: float
    away_s: float


class Past:
    """What the lifts already made have settled. Times are in seconds."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem = problem
        self.lifts = sorted(problem.replan.done, key=lambda lift: lift.start_s)
        now_s = problem.replan.now_s
        self.before_now = [lift for lift in self.lifts if not now_s or lift.start_s < now_s]
        """The other lifts are newer facts than anything that is said about `now`."""
        self.ends_s = {lift.container.key: lift.end_s for lift in in_halves(self.lifts)}
        """By the key of each container that has been lifted."""
        self.end_s = max(self.ends_s.values(), default=0.0)
        self.until_s = max(now_s, self.end_s)
        """When the plan is revised: at `now`, or after the lifts made if they end later."""
        self.windows = spans_of(problem, self.lifts)
        """By each visit whose window is open: the start of its first lift, and its last end."""
        self.last = {lift.crane: lift for lift in self.lifts}
        """By crane: its latest lift."""
        ended_s = [lift.end_s for lift in self.lifts if lift.crane > problem.crane.count]
        self.latest_s = max([0.0, *(lift.start_s for lift in self.lifts), *ended_s])
        """By then all lifts made had started, and those of a crane that is out had ended."""

    @cached_property
    def arrived(self) -> Consist:
        """What each wagon came with. Do not change it."""
        return arriving(self._problem)

    @cached_property
    def consist(self) -> Consist:
        """What lies on each wagon now. Do not change it."""
        return after_lifts(self.arrived, self.lifts)

    @cached_property
    def wagons_worked(self) -> frozenset[Wagon]:
        """The wagons at which a lift has been made."""
        return frozenset(lift.wagon for lift in self.lifts if lift.wagon)

    @cached_property
    def stock(self) -> Stock:
        """What lies in the stacks now. Change only a copy."""
        return self._problem.stock.after(self.lifts)

    @cached_property
    def pending(self) -> tuple[Container, ...]:
        """The lifts that are still to be made. A unit with a load on top cannot be lifted."""
        buried = {
            unit
            for wagon, cargo in self.consist.items()
            for top, place in cargo.items()
            if top.move is Move.LOAD and place.tier == 2
            for unit in beneath(wagon, place, cargo)
        }
        first_row = self._problem.piles.first_row
        waiting = (unit for unit in self._problem.to_lift if unit.key not in self.ends_s)
        return tuple(unit for unit in waiting if buried.isdisjoint((unit, first_row.get(unit))))

    @cached_property
    def openings_s(self) -> dict[Visit, float]:
        """By each visit whose window is open: since when that counts."""
        problem = self._problem
        visits = by_visit(problem, self.lifts).items()
        return {visit: opening_s(lifts, problem.windows.from_ready) for visit, lifts in visits}

    @cached_property
    def turns(self) -> dict[Truck, tuple[float, float]]:
        """By each truck at the stacks that has had a lift: its arrival, and that lift's end."""
        return {
            truck: (arrival_s(truck, lifts), max(lift.end_s for lift in lifts))
            for truck, lifts in by_truck(self._problem, self.lifts).items()
            if truck.at_stacks
        }

    @cached_property
    def riders(self) -> Consist:
        """What leaves on each wagon whatever the plan. Do not change it."""
        pending = set(self.pending)
        riders: Consist = defaultdict(dict)
        for wagon, cargo in self.consist.items():
            riders[wagon] = {unit: at for unit, at in cargo.items() if unit not in pending}
        return riders

    @cached_property
    def stations(self) -> dict[int, Station]:
        """By the number of each crane in service. One that is missing may start anywhere."""
        problem = self._problem
        layout = self._problem.layout
        stations = {
            crane: Station(layout.at_position(position), 0.0)
            for crane, position in enumerate(problem.crane.start, 1)
        }
        newer = self.lifts[len(self.before_now) :]
        # A crane that is back goes on from where it broke down.
        repaired = [outage for outage in problem.crane.out if outage not in self.outages]
        happenings: list[Lift | Outage] = [*repaired, *self.before_now]
        for happening in sorted(happenings, key=_moment_of):
            if isinstance(happening, Outage):
                _stop(happening, 0, stations, layout)
            else:
                _make(happening, stations, layout)
        if problem.crane.at:
            for crane, position in enumerate(problem.crane.at, 1):
                free_s = stations[crane].free_s if crane in stations else 0.0
                moment_s = problem.replan.now_s or self.latest_s
                stations[crane] = Station(layout.at_position(position), max(free_s, moment_s))
        elif problem.replan.now_s and problem.replan.resumed is not None and not newer:
            stations = self._as_resumed(problem.replan.resumed, stations)
        for lift in newer:
            _make(lift, stations, layout)
        for outage in self.outages:
            _stop(outage, problem.replan.now_s, stations, layout)
        return {crane: at for crane, at in sorted(stations.items()) if crane <= problem.crane.count}

    @cached_property
    def outages(self) -> list[Outage]:
        """The breakdowns that are not over."""
        since_s = max(self._problem.replan.now_s, self.latest_s)
        out = self._problem.crane.out
        return [outage for outage in out if outage.until_s is None or outage.until_s > since_s]

    def ahead(self, lifts: Iterable[Lift]) -> list[Lift]:
        """Keep those of some lifts that have not been made yet."""
        return [lift for lift in lifts if lift.container.key not in self.ends_s]

    def arrival_s(self, crane: int, point: Point) -> float:
        """When a crane can be at a point, from its station and from its last set-down."""
        layout = self._problem.layout
        times = [0.0]
        if station := self.stations.get(crane):
            times.append(station.free_s + layout.gantry_s(station.at, point.along))
        if self._problem.crane.trolley_m_min and (lift := self.last.get(crane)):
            times.append(lift.end_s + abs(layout.ends_of(lift)[1].across_s - point.across_s))
        return max(times)

    def clear_s(self, crane: int, point: Point) -> float:
        """Find from when no other crane is busy in the way of a lift with an end at a point."""
        layout = self._problem.layout
        times = (
            free_s
            for other, (at, free_s) in (*self.stations.items(), *self._pickups)
            if layout.is_in_the_way(other, at, crane, point.along)
        )
        return max(times, default=0.0)

    def earliest_s(self, crane: int, pickup: Point) -> float:
        """When a crane can pick up at a point, clear of the other cranes' stations."""
        layout = self._problem.layout
        times = [self.arrival_s(crane, pickup), self.clear_s(crane, pickup)]
        for other, (at, free_s) in self.stations.items():
            if (between_s := layout.clearance_s(other, at, crane, pickup.along)) is not None:
                times.append(free_s + between_s)
        return max(times)

    @cached_property
    def _pickups(self) -> list[tuple[int, Station]]:
        """By crane: a lift that carries its unit holds its pick-up too, until it ends."""
        held = []
        for crane, lift in self.last.items():
            pickup, setdown = self._problem.layout.ends_of(lift)
            if pickup.along != setdown.along:
                held.append((crane, Station(pickup.along, lift.end_s)))
        return held

    def _as_resumed(
        self, resumed: Iterable[Lift], stations: dict[int, Station]
    ) -> dict[int, Station]:
        """Move each crane, by `now`, only as far as the resumed plan's next lifts need."""
        problem = self._problem
        layout = self._problem.layout
        now_s = problem.replan.now_s
        if not layout.pace_s:
            return stations
        upcoming: dict[int, _Sighting] = {}
        for lift in sorted(self.ahead(resumed), key=lambda lift: lift.start_s):
            if lift.crane <= problem.crane.count:
                pickup, _ = layout.ends_of(lift)
                away_s = max(lift.start_s - now_s - problem.crane.start_stop_s, 0)
                upcoming.setdefault(lift.crane, _Sighting(pickup.along, away_s))
        latest = {
            crane: _Sighting(at, max(now_s - free_s, 0))
            for crane, (at, free_s) in stations.items()
            if crane <= problem.crane.count
        }
        resting = {crane: _Sighting(seen.at, 0) for crane, seen in latest.items()}
        for crane in sorted(upcoming.keys() - resting.keys()):
            resting[crane] = _Sighting(_nearest(upcoming[crane].at, crane, resting, layout), 0)
        moved = dict(stations)
        for crane, (at, _) in resting.items():
            if crane not in stations or stations[crane].free_s < now_s:
                needed_at = _nearest(at, crane, upcoming, layout)
                moved[crane] = Station(_nearest(needed_at, crane, latest, layout), now_s)
        return moved


def _moment_of(happening: Lift | Outage) -> float:
    """Return when a lift started, or when a breakdown ended."""
    return (happening.until_s or 0) if isinstance(happening, Outage) else happening.start_s


def _make(lift: Lift, stations: dict[int, Station], layout: Layout) -> None:
    """Move a lift's crane to its set-down, and any idle crane that was in its way aside."""
    pickup, setdown = layout.ends_of(lift)
    for crane, (at, free_s) in list(stations.items()):
        if crane == lift.crane or free_s > lift.start_s:
            continue
        furthest = (max if crane > lift.crane else min)(pickup.along, setdown.along)
        if layout.is_in_the_way(lift.crane, furthest, crane, at):
            aside = layout.beside(furthest, lift.crane, crane)
            cleared_s = round(free_s + abs(aside - at) * layout.pace_s, 3)
            needed_s = lift.start_s if furthest == pickup.along else lift.end_s
            stations[crane] = Station(aside, min(cleared_s, needed_s))
    busy_s = stations[lift.crane].free_s if lift.crane in stations else 0.0
    stations[lift.crane] = Station(setdown.along, max(lift.end_s, busy_s))


def _stop(outage: Outage, now_s: float, stations: dict[int, Station], layout: Layout) -> None:
    """Put a broken crane where it stands, and the others no nearer than beside it."""
    stands_at = layout.at_position(outage.at)
    for crane, (at, free_s) in stations.items():
        if layout.is_in_the_way(outage.crane, stands_at, crane, at):
            stations[crane] = Station(layout.beside(stands_at, outage.crane, crane), free_s)
    busy_s = stations[outage.crane].free_s if outage.crane in stations else 0.0
    stations[outage.crane] = Station(stands_at, max(busy_s, outage.until_s or now_s))


def _nearest(at: float, crane: int, sightings: dict[int, _Sighting], layout: Layout) -> float:
    """The coordinate nearest to `at` that a crane can have, given where all cranes are seen."""
    lowest = -float("inf")
    highest = float("inf")
    for other, seen in sightings.items():
        beside = layout.beside(seen.at, other, crane)
        if other <= crane:
            lowest = max(lowest, beside - seen.away_s / layout.pace_s)
        if other >= crane:
            highest = min(highest, beside + seen.away_s / layout.pace_s)
    return min(max(at, lowest), highest)
