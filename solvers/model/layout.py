"""Where each wagon is along the cranes' rail."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from railcrane.solvers.model.equipment import Wagon
from railcrane.solvers.model.terminal import Crane


class Layout:
    """Gives each wagon a whole-number coordinate: its position, or by metres a number of seconds.

    By metres, a wagon's coordinate is the time from the head of the track to its centre, to the
    whole second. A position without a known length counts as a wagon of the mean length. By
    positions, a gap in metres becomes as many wagons as it takes of the shortest.
    """

    def __init__(self, wagons: Sequence[Wagon], crane: Crane) -> None:
        lengths = [wagon.length_m for wagon in wagons if wagon.length_m]
        self.by_metres = bool(crane.speed_m_min and lengths)
        self.pace_s = 1.0 if self.by_metres else crane.travel_s
        """Seconds of travel for each unit of the coordinate."""
        self.spacing = crane.gap + 1
        """The least difference between the coordinates of neighbouring cranes."""
        self._centres: dict[tuple[str | None, int], int] = {}
        if crane.speed_m_min and lengths:
            self._seconds_per_metre = 60 / crane.speed_m_min
            self._mean_m = fmean(lengths)
            self._measure(wagons)
            apart_m = crane.gap_m or (crane.gap + 1) * self._mean_m
            self.spacing = math.ceil(round(apart_m * self._seconds_per_metre, 6))
        elif crane.gap_m and lengths:
            self.spacing = math.ceil(round(crane.gap_m / min(lengths), 6))

    def at(self, wagon: Wagon) -> int:
        """A wagon's coordinate."""
        centre = self._centres.get((wagon.train, wagon.position))
        return self.at_position(wagon.position) if centre is None else centre

    def at_position(self, position: int) -> int:
        """By metres, this is measured along the first train that has a wagon nearest to it."""
        if not self.by_metres:
            return position
        nearest = min(self._centres, key=lambda key: abs(key[1] - position))
        beyond_m = (position - nearest[1]) * self._mean_m
        return self._centres[nearest] + round(beyond_m * self._seconds_per_metre)

    def position_near(self, coordinate: float) -> int:
        """The position that is nearest to a coordinate."""
        if not self.by_metres:
            return round(coordinate)
        (_, position), centre = min(self._centres.items(), key=lambda at: abs(at[1] - coordinate))
        return position + round((coordinate - centre) / self._seconds_per_metre / self._mean_m)

    def travel_s(self, source: float, target: float) -> float:
        """The seconds from one coordinate to another."""
        return abs(source - target) * self.pace_s

    def beside(self, at: Any, crane: Any, other: int) -> Any:
        """The nearest that another crane can be, while one stands at a coordinate. Takes arrays."""
        return at + self.spacing * (other - crane)

    def clearance_s(self, crane: int, at: float, other: int, there: float) -> float | None:
        """The seconds between one crane being `at` a coordinate and another, or itself, `there`.

        None if both can be at once. This is the rule of Bierwirth and Meisel (2009).
        """
        nearest = self.beside(at, crane, other)
        is_in_the_way = crane == other or (nearest - there) * (other - crane) > 0
        return self.travel_s(nearest, there) if is_in_the_way else None

    def _measure(self, wagons: Sequence[Wagon]) -> None:
        rears: dict[str | None, tuple[int, float]] = {}
        for wagon in sorted(wagons, key=lambda wagon: wagon.position):
            position, rear_m = rears.get(wagon.train, (0, 0.0))
            front_m = rear_m + (wagon.position - position - 1) * self._mean_m
            length_m = wagon.length_m or self._mean_m
            centre_s = (front_m + length_m / 2) * self._seconds_per_metre
            self._centres[wagon.train, wagon.position] = round(centre_s)
            rears[wagon.train] = wagon.position, front_m + length_m
