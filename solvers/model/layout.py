"""Where the wagons and the stacks are under the cranes' rail, and the travel between them."""

import math
from collections.abc import Mapping
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.equipment import Container, StackPlace, Wagon, read_stack_place
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Crane, Stacks, Track
from railcrane.solvers.model.wording import phrase

USUAL_WAGON_M = 20.0
"""The mean wagon of a list that has none."""


class Point(NamedTuple):
    """Where a crane picks up or sets down."""

    along: int
    """Its coordinate on the rail."""
    across_s: int
    """The trolley's whole seconds of travel to it, from 0 m across."""
    wagon: Wagon | None = None


class Stand(NamedTuple):
    """Where a wagon stands: in metres from the head of the rail, or else in wagons."""

    track_name: str | None
    track: Track
    centre: float
    length: float


class Layout:
    """Gives each point a whole-number coordinate: a count of wagons, or by metres of seconds.

    By metres, a coordinate is the time from the head of the rail to a wagon's or a bay's centre,
    to the whole second. A position without a known length counts as a wagon of the mean length.
    By positions, a gap in metres becomes as many wagons as it takes of the shortest.
    """

    def __init__(
        self,
        wagons: tuple[Wagon, ...],
        crane: Crane,
        stacks: Stacks,
        tracks: Mapping[str, Track],
        split_after: int | None,
        piles: Piles,
    ) -> None:
        self._wagons = wagons
        self._crane = crane
        self._stacks = stacks
        self._tracks = tracks
        self._split_after = split_after
        self._piles = piles
        lengths = [wagon.length_m for wagon in wagons if wagon.length_m]
        self.has_stacks = piles.are_used
        has_tracks = tracks or any(wagon.track for wagon in wagons)
        self.is_shaped = bool(self.has_stacks or has_tracks or split_after)
        """Whether there is more to it than a row of positions."""
        has_starts = any(track.start_m or track.reversed for track in tracks.values())
        is_measured = lengths or (self.has_stacks and not wagons)
        self.by_metres = bool(is_measured and (crane.speed_m_min or self.has_stacks or has_starts))
        self.pace_s = 1.0 if self.by_metres else crane.travel_s
        """Seconds of travel for each unit of the coordinate."""
        self.spacing = crane.gap + 1
        """The least difference between the coordinates of neighbouring cranes."""
        self._mean = 1.0
        self._scale = 1.0
        """From the unit of a `Stand` to that of the coordinate."""
        if self.by_metres:
            self._mean = fmean(lengths or [USUAL_WAGON_M])
            speed_m_min = crane.speed_m_min
            self._scale = 60 / speed_m_min if speed_m_min else crane.travel_s / self._mean
            apart_m = crane.gap_m or (crane.gap + 1) * self._mean
            self.spacing = max(math.ceil(round(apart_m * self._scale, 6)), 1)
        elif crane.gap_m and lengths:
            self.spacing = math.ceil(round(crane.gap_m / min(lengths), 6))
        self.stands = self._measure() if self.by_metres or self.is_shaped else {}
        """By train and position, unless a wagon's coordinate is just its position."""

    def at(self, wagon: Wagon) -> int:
        """A wagon's coordinate."""
        stand = self.stands.get((wagon.train, wagon.position))
        return round(stand.centre * self._scale) if stand else self.at_position(wagon.position)

    def at_position(self, position: int) -> int:
        """Find a position's coordinate, along the first train that has a wagon nearest to it."""
        if not self.stands:
            return round(position * self._mean * self._scale)
        nearest = min(self.stands, key=lambda key: abs(key[1] - position))
        stand = self.stands[nearest]
        beyond = (position - nearest[1]) * self._mean * _heading(stand.track)
        return round(stand.centre * self._scale) + round(beyond * self._scale)

    def position_near(self, coordinate: float) -> int:
        """The position that is nearest to a coordinate."""
        step = self._mean * self._scale or 1
        if not self.stands:
            return round(coordinate / step)
        stands = self.stands
        key = min(stands, key=lambda key: abs(stands[key].centre * self._scale - coordinate))
        beyond = (coordinate - round(stands[key].centre * self._scale)) / step
        further = key[1] + round(beyond) * _heading(stands[key].track)
        # Counting on from the end of a track may lead to a wagon that stands on the next.
        return min(further, key[1], key=lambda at: abs(self.at_position(at) - coordinate))

    def metres(self, coordinate: Any) -> Any:
        """By metres: how far a coordinate is from the head of the rail. Takes arrays."""
        return coordinate / (self._scale or 1)

    def point_of(self, wagon: Wagon) -> Point:
        """A wagon's centre."""
        stand = self.stands.get((wagon.train, wagon.position))
        return Point(self.at(wagon), self._across_s(stand.track.across_m if stand else 0), wagon)

    def point_at(self, place: StackPlace) -> Point:
        """Find a place in the stacks. One without a row is taken to be in row 1."""
        stacks = self._stacks
        across_s = self._across_s(stacks.row_across_m(place.row or 1))
        return Point(round(stacks.along_m(place.bay) * self._scale), across_s)

    def bay_near(self, coordinate: float) -> int:
        """Find the bay under the rail that is nearest to a coordinate."""
        stacks = self._stacks
        bay = math.floor((self.metres(coordinate) - stacks.start_m) / stacks.bay_m) + 1
        return int(max(min(bay, stacks.last_bay), 1))

    def stack_point(self, unit: Container) -> Point:
        """Find a row's place in the stacks. One that is not chosen yet is guessed, by its wagon."""
        wagon = self._piles.first_row.get(unit, unit).wagon
        guess = StackPlace(self.bay_near(self.at(wagon) if wagon else 0))
        return self.point_at(unit.stack_place or guess)

    def ends(
        self, unit: Container, wagon: Wagon | None, place: StackPlace | None = None
    ) -> tuple[Point, Point]:
        """Find a lift's pick-up and its set-down. A truck stands at the point of the other end.

        Args:
            unit: What is lifted.
            wagon: The wagon at one end, if any.
            place: The place in the stacks, if that is not the row's own.
        """
        on_train = self.point_of(wagon) if wagon else None
        if place := place or unit.stack_place:
            on_land = self.point_at(place)
        else:
            on_land = self.stack_point(unit) if unit.stack else on_train or Point(0, 0)
        if unit.to_stack and (destination := read_stack_place(unit.to_stack)):
            return on_land, self.point_at(destination)
        on_train = on_train or on_land
        return (on_land, on_train) if unit.leaves_stack else (on_train, on_land)

    def ends_of(self, lift: Lift) -> tuple[Point, Point]:
        """Find the pick-up and the set-down of a schedule's lift."""
        if lift.unload and lift.unload.wagon and lift.wagon:
            return self.point_of(lift.unload.wagon), self.point_of(lift.wagon)
        return self.ends(lift.container, lift.wagon, lift.stack_place)

    def gantry_s(self, source: float, target: float) -> float:
        """The seconds from one coordinate to another."""
        start_stop_s = self._crane.start_stop_s
        return abs(source - target) * self.pace_s + (start_stop_s if source != target else 0)

    def travel_s(self, source: Point, target: Point) -> float:
        """The longer of the gantry's time and the trolley's."""
        across_s = abs(source.across_s - target.across_s)
        return max(self.gantry_s(source.along, target.along), across_s)

    def beside(self, at: Any, crane: Any, other: int) -> Any:
        """The nearest that another crane can be, while one stands at a coordinate. Takes arrays."""
        return at + self.spacing * (other - crane)

    def is_in_the_way(self, crane: int, at: float, other: int, there: float) -> bool:
        """Whether one crane cannot be `at` a coordinate while another is `there`."""
        return (self.beside(at, crane, other) - there) * (other - crane) > 0

    def clearance_s(self, crane: int, at: float, other: int, there: float) -> float | None:
        """The seconds between one crane being `at` a coordinate and another, or itself, `there`.

        None if both can be at once. This is the rule of Bierwirth and Meisel (2009).
        """
        must_move = crane == other or self.is_in_the_way(crane, at, other, there)
        return self.gantry_s(self.beside(at, crane, other), there) if must_move else None

    def is_between(self, crane: int, at: float, other: int, ends: tuple[Point, Point]) -> bool:
        """Say whether one crane, `at` a coordinate, is in the way of another crane's lift."""
        nearest = (min if other > crane else max)(ends[0].along, ends[1].along)
        return self.is_in_the_way(crane, at, other, nearest)

    def between_s(
        self, crane: int, ends: tuple[Point, Point], other: int, next_ends: tuple[Point, Point]
    ) -> float | None:
        """Return the seconds from one lift's end to another's start, or None if they may overlap.

        Args:
            crane: The number of the crane that makes the first lift.
            ends: Its pick-up and its set-down. It holds the whole stretch between them.
            other: The crane that makes the second.
            next_ends: That lift's pick-up and set-down.
        """
        if crane == other:
            return self.travel_s(ends[1], next_ends[0])
        furthest = (max if other > crane else min)(ends[0].along, ends[1].along)
        if not self.is_between(crane, furthest, other, next_ends):
            return None
        return self.clearance_s(crane, ends[1].along, other, next_ends[0].along) or 0

    def reaches(self, crane: int, point: Point) -> bool:
        """Whether the crane with this number may pick up or set down at a point."""
        if crane > len(self._crane.reach):
            return True
        if point.wagon and not self.is_shaped:
            first, last = self._crane.reach[crane - 1]
            return first <= point.wagon.position <= last
        lowest, highest = self._stretches[crane - 1]
        return lowest <= point.along <= highest

    def can_work_at(self, crane: int, point: Point) -> bool:
        """Whether a crane reaches a point, and no crane that stays out bars it from there."""
        for outage in (outage for outage in self._crane.out if outage.until_s is None):
            stands_at = self.at_position(outage.at)
            is_barred = self.is_in_the_way(outage.crane, stands_at, crane, point.along)
            if is_barred or crane == outage.crane:
                return False
        return self.reaches(crane, point)

    def is_in_reach(self, *points: Point, crane: int | None = None) -> bool:
        """Whether this crane, or else some one crane, can work at all these points."""
        cranes = [own for own in range(1, self._crane.count + 1) if crane in (None, own)]
        return any(all(self.can_work_at(own, point) for point in points) for own in cranes)

    @cached_property
    def _stretches(self) -> list[tuple[float, float]]:
        """By crane: the coordinates of the positions that it reaches, and half a wagon beyond."""
        half = self._mean * self._scale / 2
        stretches = []
        for first, last in self._crane.reach:
            wagons = (wagon for wagon in self._wagons if first <= wagon.position <= last)
            stops = [self.at_position(first), self.at_position(last), *map(self.at, wagons)]
            stretches.append((min(stops) - half, max(stops) + half))
        return stretches

    def _across_s(self, across_m: float) -> int:
        speed_m_min = self._crane.trolley_m_min
        return round(across_m * 60 / speed_m_min) if speed_m_min else 0

    def _measure(self) -> dict[tuple[str | None, int], Stand]:
        """Work out where each wagon stands: end to end from the start of its track."""
        split_after = self._split_after
        latest: dict[str | None, int] = {}
        heads: dict[str | None, Wagon] = {}
        rears: dict[tuple[str | None, str | None], float] = {}
        offsets = []
        for wagon in sorted(self._wagons, key=lambda wagon: wagon.position):
            name = self._track_name(wagon, heads.setdefault(wagon.train, wagon))
            before = latest.get(wagon.train, 0)
            if split_after and wagon.position > split_after:
                before = max(before, split_after)
            front = rears.get((wagon.train, name), 0.0) + (wagon.position - before - 1) * self._mean
            length = (self.by_metres and wagon.length_m) or self._mean
            rears[wagon.train, name] = front + length
            latest[wagon.train] = wagon.position
            offsets.append((wagon, name, front + length / 2, length))
        return {
            (wagon.train, wagon.position): self._stand(
                name, offset, length, rears[wagon.train, name]
            )
            for wagon, name, offset, length in offsets
        }

    def _track_name(self, wagon: Wagon, head: Wagon) -> str | None:
        """Name the track on which a wagon stands.

        Where no next track is listed, that of the wagons which are split off is called ''.
        """
        names = list(self._tracks)
        first = next(iter(names), None)
        name = wagon.track or first
        is_split_off = wagon.position > (self._split_after or math.inf)
        if not is_split_off or name != (head.track or first):
            return name
        return names[names.index(name) + 1] if name in names[:-1] else ""

    def _stand(self, name: str | None, offset: float, length: float, total: float) -> Stand:
        """Place a wagon whose centre is `offset` from the first of wagons that are `total` long."""
        track = self._tracks.get(name or "", Track())
        if not self.by_metres:
            return Stand(name, Track(across_m=track.across_m), offset + 0.5, length)
        if not track.reversed:
            return Stand(name, track, track.start_m + offset, length)
        if (centre := (track.start_m or total) - offset) < 0:
            raise InputError(
                phrase(
                    "track {name} is reversed, so its {total:.0f} m of wagons count back from "
                    "start_m={start_m:g} and pass the head of the rail; give a higher one",
                    name=name,
                    total=total,
                    start_m=track.start_m,
                )
            )
        return Stand(name, track, centre, length)


def _heading(track: Track) -> int:
    return -1 if track.reversed else 1
