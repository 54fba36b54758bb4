"""The state of the yard after the lifts already made.

The past is fact: it is worked out here once, and never judged. A crane may have been quicker than
modelled, and a lift may have broken a rule. Rules bind only what is still to come.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.geometry import beneath
from railcrane.solvers.model.layout import Layout
from railcrane.solvers.model.standing import Consist, after_lifts, arriving

if TYPE_CHECKING:
    from railcrane.solvers.model.problem import Lift, Problem


class Station(NamedTuple):
    """Where a crane stands, as a coordinate of the track, and from when it is free to go on."""

    at: float
    free_s: float


class Past:
    """What the lifts already made have settled. Times are in seconds."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.lifts = sorted(problem.replan.done, key=lambda lift: lift.start_s)
        now_s = problem.replan.now_s
        self.before_now = [lift for lift in self.lifts if not now_s or lift.start_s < now_s]
        """The other lifts are newer facts than anything that is said about `now`."""
        self.ends_s = {lift.container.name: lift.end_s for lift in self.lifts}
        """By the name of each container that has been lifted."""
        self.end_s = max(self.ends_s.values(), default=0.0)
        self.until_s = max(now_s, self.end_s)
        """When the plan is revised: at `now`, or after the lifts made if they end later."""
        self.windows = windows_of(self.lifts)
        """By each tenant whose window is open: the start of its first lift, and its last end."""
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
    def pending(self) -> tuple[Container, ...]:
        """The unloads and loads that are still to be made. One with a load on top cannot be."""
        buried = {
            unit
            for wagon, cargo in self.consist.items()
            for top, place in cargo.items()
            if top.move is Move.LOAD and place.tier == 2
            for unit in beneath(wagon, place, cargo)
        }
        waiting = (unit for unit in self._problem.to_lift if unit.name not in self.ends_s)
        return tuple(unit for unit in waiting if unit not in buried)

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
        for lift in self.before_now:
            _make(lift, stations, layout)
        if problem.crane.at:
            for crane, position in enumerate(problem.crane.at, 1):
                free_s = stations[crane].free_s if crane in stations else 0.0
                moment_s = problem.replan.now_s or self.latest_s
                stations[crane] = Station(layout.at_position(position), max(free_s, moment_s))
        elif problem.replan.now_s and problem.replan.resumed is not None and not newer:
            stations = self._as_resumed(problem.replan.resumed, stations)
        for lift in newer:
            _make(lift, stations, layout)
        return {crane: at for crane, at in sorted(stations.items()) if crane <= problem.crane.count}

    def ahead(self, lifts: Iterable[Lift]) -> list[Lift]:
        """Those of these lifts whose containers have not been lifted yet."""
        return [lift for lift in lifts if lift.container.name not in self.ends_s]

    def ready_s(self, container: Container) -> float:
        """When its truck, the clock and the lifts already made let a container be lifted."""
        ends_s = (self.ends_s.get(name, 0) for name in container.after)
        return max(container.ready_s, self._problem.replan.now_s, *ends_s)

    def earliest_s(self, crane: int, wagon: Wagon) -> float:
        """When a crane can be at a wagon, from its station and clear of the others' stations."""
        layout = self._problem.layout
        times = [0.0]
        for other, (at, free_s) in self.stations.items():
            if (between_s := layout.clearance_s(other, at, crane, layout.at(wagon))) is not None:
                times.append(free_s + between_s)
        return max(times)

    def _as_resumed(
        self, resumed: Iterable[Lift], stations: dict[int, Station]
    ) -> dict[int, Station]:
        """At `now`, each crane has moved only as far as the resumed plan's next lifts need."""
        problem = self._problem
        layout = self._problem.layout
        now_s = problem.replan.now_s
        if not layout.pace_s:
            return stations
        upcoming: dict[int, _Sighting] = {}
        for lift in sorted(self.ahead(resumed), key=lambda lift: lift.start_s):
            if lift.crane <= problem.crane.count:
                sighting = _Sighting(layout.at(lift.wagon), max(lift.start_s - now_s, 0))
                upcoming.setdefault(lift.crane, sighting)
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


def windows_of(lifts: Iterable[Lift]) -> dict[str, tuple[float, float]]:
    """By tenant: the earliest start and the latest end among these lifts."""
    windows: dict[str, tuple[float, float]] = {}
    for lift in lifts:
        opens_s, closes_s = windows.get(lift.container.tenant, (lift.start_s, lift.end_s))
        windows[lift.container.tenant] = min(opens_s, lift.start_s), max(closes_s, lift.end_s)
    return windows


def _make(lift: Lift, stations: dict[int, Station], layout: Layout) -> None:
    """A lift shows where its crane was, and that any idle crane in its way had given way."""
    here = layout.at(lift.wagon)
    for crane, (at, free_s) in list(stations.items()):
        between_s = layout.clearance_s(lift.crane, here, crane, at)
        if between_s is not None and free_s <= lift.start_s:
            cleared_s = min(round(free_s + between_s, 3), lift.start_s)
            stations[crane] = Station(layout.beside(here, lift.crane, crane), cleared_s)
    busy_s = stations[lift.crane].free_s if lift.crane in stations else 0.0
    stations[lift.crane] = Station(here, max(lift.end_s, busy_s))


class _Sighting(NamedTuple):
    """A crane is at this coordinate so many seconds before or after some moment."""

    at: float
    away_s: float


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
