"""Where the cranes stand and what they are busy with, and so when another lift could start.

The simulator keeps one with the true times, and a policy one with the times that it expects.
"""

from copy import copy
from typing import NamedTuple

from railcrane.solvers.model.equipment import TIME_DECIMALS
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.terminal import Outage

Ends = tuple[Point, Point]
"""A lift's pick-up and its set-down."""


class _Run(NamedTuple):
    """A crane's lift, linked to its lift before that."""

    ends: Ends
    end_s: float
    before: "_Run | None"


class _Stand(NamedTuple):
    """Where a crane will be once it is free, and when that is."""

    point: Point
    free_s: float
    knows_trolley: bool = True


class Rail:
    """The cranes of one rail. Lifts are added in the order in which they are given out.

    Attributes:
        down: By each crane that has broken down: its coordinate.
    """

    def __init__(self, problem: Problem) -> None:
        """Put the cranes at their starts. One without a start may begin anywhere."""
        self._layout = problem.layout
        self._breaks = problem.limits.breaks
        self._past = problem.past
        self._last: dict[int, _Run] = {}
        self._stands: dict[int, _Stand] = {}
        self.down: dict[int, float] = {}
        for crane, station in problem.past.stations.items():
            self._stands[crane] = _Stand(Point(round(station.at), 0), 0, False)
        for outage in problem.crane.out:
            self.break_down(outage)

    def copy(self) -> "Rail":
        """Make a copy on which to try lifts out."""
        other = copy(self)
        other._last = dict(self._last)
        other._stands = dict(self._stands)
        return other

    def along(self, crane: int) -> float | None:
        """Return a crane's coordinate once it is free, if that is known."""
        return self._stands[crane].point.along if crane in self._stands else None

    def point_of(self, crane: int) -> Point | None:
        """Return where a crane is once it is free, if that is known."""
        return self._stands[crane].point if crane in self._stands else None

    def free_s(self, crane: int, now_s: float) -> float:
        """Return from when a crane is free."""
        return max(self._stands[crane].free_s, now_s) if crane in self._stands else now_s

    def can_reach(self, crane: int, ends: Ends) -> bool:
        """Say whether a crane works, and no broken one bars it from a lift."""
        for other, at in self.down.items():
            if other == crane or self._layout.is_between(other, at, crane, ends):
                return False
        return True

    def arrival_s(self, crane: int, point: Point, now_s: float) -> float:
        """Return when a crane could be at a point, if it set off no sooner than now."""
        if crane not in self._stands:
            return now_s
        here, free_s, knows_trolley = self._stands[crane]
        if not knows_trolley:
            return max(free_s, now_s) + self._layout.gantry_s(here.along, point.along)
        return max(free_s, now_s) + self._layout.travel_s(here, point)

    def start_s(self, crane: int, ends: Ends, length_s: float, now_s: float) -> float:
        """Return when a lift that is given out now can start, clear of cranes and breaks."""
        layout = self._layout
        start_s = self.arrival_s(crane, ends[0], now_s)
        if (past := self._past).stations:  # where the cranes stood as the day began
            start_s = max(start_s, past.earliest_s(crane, ends[0]), past.clear_s(crane, ends[1]))
        for other, latest in self._last.items():
            run: _Run | None = latest
            while run:
                between_s = layout.between_s(other, run.ends, crane, ends)
                if between_s is not None:
                    start_s = max(start_s, run.end_s + between_s)
                if between_s is not None or run.end_s <= start_s:
                    break
                run = run.before
        for other, (there, free_s, _) in self._stands.items():
            if other != crane and layout.is_between(other, there.along, crane, ends):
                aside_s = layout.clearance_s(other, there.along, crane, ends[0].along) or 0
                start_s = max(start_s, max(free_s, now_s) + aside_s)
        for begin_s, end_s in self._breaks:
            if start_s < end_s and start_s + length_s > begin_s:
                start_s = end_s
        return round(start_s, TIME_DECIMALS)

    def add(self, crane: int, ends: Ends, end_s: float) -> None:
        """Give a crane a lift. Any other that stands in its way moves aside."""
        layout = self._layout
        for other, stand in self._stands.items():
            there = stand.point
            if other != crane and layout.is_between(other, there.along, crane, ends):
                furthest = (max if other > crane else min)(ends[0].along, ends[1].along)
                aside = layout.beside(furthest, crane, other)
                self._stands[other] = stand._replace(point=Point(aside, there.across_s))
        self._last[crane] = _Run(ends, end_s, self._last.get(crane))
        self._stands[crane] = _Stand(ends[1], end_s)

    def end_lift(self, crane: int, end_s: float) -> None:
        """Correct the time at which a crane's last lift ends."""
        self._last[crane] = self._last[crane]._replace(end_s=end_s)
        self._stands[crane] = self._stands[crane]._replace(free_s=end_s)

    def run_on(self, crane: int, now_s: float) -> None:
        """Note that a crane's last lift has not ended by now."""
        if self._last[crane].end_s < now_s:
            self.end_lift(crane, now_s)

    def move(self, crane: int, point: Point, now_s: float) -> None:
        """Send an idle crane to a point, unless another stands in the way."""
        if crane in self._stands and self._stands[crane].point != point:
            for other, (there, _, _) in self._stands.items():
                if self._layout.is_in_the_way(other, there.along, crane, point.along):
                    return
            self._stands[crane] = _Stand(point, self.arrival_s(crane, point, now_s))

    def break_down(self, outage: Outage) -> None:
        """Stop a crane at a position."""
        at = self.down[outage.crane] = self._layout.at_position(outage.at)
        self._stands[outage.crane] = _Stand(Point(at, 0), 0, False)

    def repair(self, crane: int) -> None:
        """Let a crane go on from where it broke down."""
        self.down.pop(crane, None)
