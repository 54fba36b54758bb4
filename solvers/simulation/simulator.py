"""Works one day under a policy: it tells the policy what happens, and carries out its orders."""

import heapq
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from railcrane.solvers.live.policy import Policy, StandBy
from railcrane.solvers.live.rail import Rail
from railcrane.solvers.model.equipment import TIME_DECIMALS, Wagon
from railcrane.solvers.model.revision.events import CraneDown, CraneRepaired, Event, LiftMade
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.simulation.days import Breakdown, Day
from railcrane.solvers.simulation.happenings import happenings


@dataclass
class Log:
    """What the cranes did in one day.

    Attributes:
        lifts: In the order in which they were given out.
        given_s: When each of them was.
        outages: Each breakdown, with how many lifts had been given out before it.
        thinking_s: How long the policy took over each moment at which it was asked.
    """

    lifts: list[Lift] = field(default_factory=list)
    given_s: list[float] = field(default_factory=list)
    outages: list[tuple[Outage, int]] = field(default_factory=list)
    thinking_s: list[float] = field(default_factory=list)


def work_day(day: Day, policy: Policy) -> Log:
    """Run a day until nothing more happens, and no crane is given another lift."""
    return _Simulator(day, policy).run()


class _Simulator:
    def __init__(self, day: Day, policy: Policy) -> None:
        self._actual = actual = day.actual
        self._policy = policy
        self._rail = Rail(actual)
        self._units = {unit.key: unit for unit in actual.containers}
        self._wagons = {wagon.key: wagon for wagon in actual.wagons}
        self._busy: set[int] = set()
        self._breakdowns = list(day.breakdowns)
        self._log = Log()
        self._serial = count()
        self._coming: list[tuple[float, int, Event | None]] = []
        self._alarms_s: set[float] = set()
        for at_s, event in happenings(day):
            self._expect(at_s, event)
        for breakdown in day.breakdowns:
            self._expect(breakdown.start_s, None)

    def run(self) -> Log:
        while self._coming:
            now_s = self._coming[0][0]
            events = [*self._events_at(now_s), *self._break_down(now_s)]
            started = time.perf_counter()
            self._policy.observe(events)
            if self._ask(now_s):
                self._log.thinking_s.append(time.perf_counter() - started)
        return self._log

    def _expect(self, at_s: float, event: Event | None) -> None:
        """Queue an event. With None, the policy is only asked again."""
        heapq.heappush(self._coming, (at_s, next(self._serial), event))

    def _events_at(self, now_s: float) -> Iterator[Event]:
        while self._coming and self._coming[0][0] == now_s:
            _, _, event = heapq.heappop(self._coming)
            if isinstance(event, LiftMade):
                self._busy.discard(event.crane or 1)
            if isinstance(event, CraneRepaired):
                self._rail.repair(event.crane)
            if event:
                yield event

    def _break_down(self, now_s: float) -> Iterator[Event]:
        """Stop each crane whose breakdown has begun, once it has set its unit down."""
        for breakdown in [each for each in self._breakdowns if each.start_s <= now_s]:
            crane = breakdown.crane
            if crane not in self._busy:
                self._breakdowns.remove(breakdown)
                if breakdown.end_s > now_s:
                    yield self._stop(breakdown)

    def _stop(self, breakdown: Breakdown) -> CraneDown:
        crane, layout = breakdown.crane, self._actual.layout
        along = self._rail.along(crane)
        along = layout.beside(0, 1, crane) if along is None else along
        outage = Outage(crane, layout.position_near(along), breakdown.end_s)
        self._rail.break_down(outage)
        self._log.outages.append((outage, len(self._log.lifts)))
        self._expect(breakdown.end_s, CraneRepaired(crane, breakdown.end_s))
        return CraneDown(crane, outage.at)

    def _ask(self, now_s: float) -> bool:
        """Ask for each idle crane until none gets a lift. Returns whether any was idle."""
        cranes = range(1, self._actual.crane.count + 1)
        idle = [each for each in cranes if each not in self._busy and each not in self._rail.down]
        has_given = False
        for crane in idle:
            order = self._policy.next_for(crane, now_s)
            if isinstance(order, StandBy):
                self._stand_by(crane, order, now_s)
            elif order:
                self._make(order, now_s)
                has_given = True
        if has_given:  # a crane that has passed may now choose otherwise
            self._ask(now_s)
        return bool(idle)

    def _stand_by(self, crane: int, order: StandBy, now_s: float) -> None:
        self._rail.move(crane, self._actual.layout.ends_of(order.lift)[0], now_s)
        if order.until_s not in self._alarms_s:
            self._alarms_s.add(order.until_s)
            self._expect(order.until_s, None)

    def _make(self, hoist: list[Lift], now_s: float) -> None:
        actual = self._actual
        wagon = hoist[0].wagon and self._wagons[hoist[0].wagon.key]
        hoist = [self._as_it_is(lift, wagon) for lift in hoist]
        crane, ends = hoist[0].crane, actual.layout.ends_of(hoist[0])
        length_s = max(actual.lift_time_s(lift.container) for lift in hoist)
        length_s += actual.layout.travel_s(*ends)
        start_s = self._rail.start_s(crane, ends, length_s, now_s)
        end_s = round(start_s + length_s, TIME_DECIMALS)
        self._rail.add(crane, ends, end_s)
        self._busy.add(crane)
        for lift in hoist:
            made = replace(lift, start_s=start_s, end_s=end_s)
            self._log.lifts.append(made)
            self._log.given_s.append(now_s)
            self._expect(end_s, LiftMade.of(made, with_times=True))

    def _as_it_is(self, lift: Lift, wagon: Wagon | None) -> Lift:
        """Give a policy's lift the rows that have the true times. A shift takes the usual time."""
        if lift.is_shift:
            return lift
        unload = lift.unload and self._units[lift.unload.key]
        unit = self._units[lift.container.key]
        return replace(lift, container=unit, wagon=wagon, unload=unload)
