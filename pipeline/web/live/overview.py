"""What matters now in a shift: the waiting trucks, the trains, and each crane's next lifts."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.cargo.geometry import place_at
from railcrane.solvers.model.equipment import Container, LiftKey, Move, Wagon
from railcrane.solvers.model.revision.events import LiftMade
from railcrane.solvers.model.revision.revise import wagons_as_they_stand
from railcrane.solvers.model.schedule import Lift

LIFTS_AHEAD = 2
LONG_WAIT_S = 15 * 60
BETWEEN_LIFTS_S = 45
"""What a crane usually needs for travel, beside a lift's handling."""


class LiftLine(NamedTuple):
    """A lift as a driver reads it."""

    unit: Container
    origin: str
    destination: str
    facts: list[str]


class WaitingTruck(NamedTuple):
    unit: Container
    minutes: int
    is_long: bool
    where: str
    crane: int | None


class TrainLine(NamedTuple):
    """A train's progress. It `is_tight` if its other lifts cannot be made before it is due."""

    name: str | None
    tracks: str
    arrives_s: float
    due_s: float | None
    is_in: bool
    made: int
    total: int
    is_tight: bool


class ListedLift(NamedTuple):
    unit: Container
    state: str
    time_s: float | None
    crane: int | None
    train: str | None
    where: str


@dataclass
class Overview:
    """Use it while its floor is being worked."""

    floor: Floor
    words: PageWords

    def __post_init__(self) -> None:
        floor = self.floor
        self.now_s = floor.now_s
        self.is_live = floor.dispatcher is not None
        self.stamp = stamp_of(floor)

    @cached_property
    def waiting(self) -> list[WaitingTruck]:
        """The lifts whose trucks have come, with the longest wait first."""
        situation = self.floor.situation
        trucks = []
        for key, at_s in sorted(situation.arrived_s.items(), key=lambda pair: pair[1]):
            unit = situation.units[key]
            if unit.has_truck and key not in situation.made and key not in situation.cancelled:
                wait_s = max(self.now_s - at_s, 0)
                crane = self._current[key].crane if key in self._current else None
                is_long = wait_s >= LONG_WAIT_S
                trucks.append(
                    WaitingTruck(unit, int(wait_s // 60), is_long, self.where(unit), crane)
                )
        return trucks

    @property
    def truck_count(self) -> int:
        """How many trucks are waiting. One may have several lifts."""
        return len({each.unit.truck or each.unit.key for each in self.waiting})

    @cached_property
    def trains(self) -> list[TrainLine]:
        """Each train, in the order of their arrivals."""
        by_train: dict[str | None, list[Wagon]] = {}
        for wagon in wagons_as_they_stand(self.floor.situation):
            by_train.setdefault(wagon.train, []).append(wagon)
        lines = (self._train(name, wagons) for name, wagons in by_train.items())
        return sorted(lines, key=lambda line: line.arrives_s)

    @cached_property
    def cranes(self) -> list[tuple[int, list[LiftLine], list[LiftLine]]]:
        """Each crane's number, its hoist, and the lifts that will probably follow."""
        floor = self.floor
        ahead = floor.likely_next(LIFTS_AHEAD)
        return [
            (x, list(map(self.line, floor.current(x))), list(map(self.line, ahead.get(x, ()))))
            for x in floor.cranes
        ]

    @cached_property
    def alerts(self) -> list[str]:
        """The wagons that must not leave, and the loads that have no place."""
        if (dispatcher := self.floor.dispatcher) is None:
            return []
        alerts = unsafe_alerts(dispatcher.unsafe, self.words)
        if clash := dispatcher.work.clash:
            alerts.append(self.words("loading_is_stopped", reason=self.words.said(clash.args[0])))
        elif left := [row.unit.name for row in self.lifts if row.state == "unplaced"]:
            alerts.append(self.words("loads_without_place", names=", ".join(left)))
        if (error := dispatcher.work.no_place) and self._is_to_come(error.container):
            alerts.append(self.words.said(error.args[0]))
        return alerts

    @cached_property
    def lifts(self) -> list[ListedLift]:
        """All lifts: those under way, then those to come, and then those that are over."""
        situation = self.floor.situation
        listed = {*(unit.key for unit in situation.lists[-1].containers), *situation.added}
        keys = (key for key, unit in situation.units.items() if key in listed and unit.is_lifted)
        direct = {x.key for x in self._direct_unloads}
        rows = [self._listed(situation.units[key]) for key in keys if key not in direct]
        order = "current", "held", "waiting", "unplaced", "expected", "made", "cancelled"
        return sorted(rows, key=lambda row: (order.index(row.state), row.time_s or 0))

    def line(self, lift: Lift) -> LiftLine:
        """Put a lift into words."""
        unit, words = lift.container, self.words
        origin, destination = words.ends(lift)
        if lift.wagon and not lift.unload:
            wagon = self._wagon(lift)
            origin, destination = (
                (origin, wagon) if unit.move is Move.LOAD else (wagon, destination)
            )
        facts = [
            unit.size and f"{unit.size} ft",
            unit.kind != "container" and words(unit.kind),
            f"{unit.weight_t:g} t" if unit.weight_t else words("weight_unknown"),
            unit.has_truck and " ".join(filter(None, (unit.tenant, unit.truck))),
        ]
        return LiftLine(unit, origin, destination, [fact for fact in facts if fact])

    def where(self, unit: Container) -> str:
        """Say where a lift's truck should stand."""
        lift = self._lift_of(unit.key)
        if lift is None:
            return "—"
        if lift.wagon:
            return self._wagon(lift)
        if place := lift.stack_place:
            return self.words("bay_named", bay=place.bay)
        return self.words("near_bay", bay=self._bay_of_free_crane())

    def minutes_for(self, unit: Container) -> int | None:
        """Guess how long a truck that has come will have to stay."""
        dispatcher, lift = self.floor.dispatcher, self._lift_of(unit.key)
        if dispatcher and unit.key in dispatcher.work.jobs:
            wait_s = dispatcher.wait_s(dispatcher.work.jobs[unit.key], self.now_s)
        elif lift:
            wait_s = max(lift.end_s - self.now_s, lift.end_s - lift.start_s)
        else:
            return None
        return max(math.ceil(wait_s / 60), 1)

    @cached_property
    def _current(self) -> dict[LiftKey, Lift]:
        floor = self.floor
        hoists = map(floor.current, floor.cranes) if floor.dispatcher else ()
        return {lift.container.key: lift for hoist in hoists for lift in hoist}

    @cached_property
    def _direct_unloads(self) -> list[Container]:
        """The unloads whose units have gone, or are going, straight on to another train."""
        situation = self.floor.situation
        begun = {*situation.made, *self._current}
        piles = self.floor.board.first_problem.piles
        return [
            x for x in piles.changing_trains if (x.name, Move.LOAD) in begun and x.key not in begun
        ]

    def _lift_of(self, key: LiftKey) -> Lift | None:
        if (dispatcher := self.floor.dispatcher) is None:
            return self.floor.situation.planned.get(key)
        job = dispatcher.work.jobs.get(key)
        return dispatcher.foreseen(job) if job else self._current.get(key)

    def _is_to_come(self, name: str) -> bool:
        return any(row.unit.name == name and row.state == "waiting" for row in self.lifts)

    def _wagon(self, lift: Lift) -> str:
        """Name a lift's track and wagon, and its place there."""
        words, unit, wagon = self.words, lift.container, lift.wagon
        assert wagon is not None
        offset_ft = unit.offset_ft if lift.offset_ft is None else lift.offset_ft
        place = None
        if offset_ft is not None:
            place = words.place(
                wagon, place_at(wagon, unit, offset_ft, lift.tier or unit.tier or 1)
            )
        track = self._track_of(wagon)
        return ", ".join(
            filter(None, (track and words("track_named", name=track), words.wagon(wagon), place))
        )

    def _track_of(self, wagon: Wagon) -> str | None:
        stand = self.floor.board.first_problem.layout.stands.get(wagon.key)
        return stand.track_name if stand else wagon.track

    def _bay_of_free_crane(self) -> int:
        floor = self.floor
        assert floor.dispatcher is not None
        rail = floor.dispatcher.work.rail
        crane = min(floor.cranes, key=lambda x: (x in rail.down, rail.free_s(x, self.now_s)))
        return floor.board.first_problem.layout.bay_near(rail.along(crane) or 0)

    def _train(self, name: str | None, wagons: list[Wagon]) -> TrainLine:
        floor = self.floor
        settings = floor.board.settings
        own = [row for row in self.lifts if row.train == name and row.unit.goes_by_train]
        made = sum(row.state == "made" for row in own)
        left = sum(row.state not in ("made", "cancelled", "unplaced") for row in own)
        arrives_s = min(wagon.arrives_s for wagon in wagons)
        due_s = settings.limits.departure_s(wagons)
        needed_s = left * (settings.crane.handling_s + BETWEEN_LIFTS_S) / settings.crane.count
        return TrainLine(
            name,
            ", ".join(dict.fromkeys(filter(None, map(self._track_of, wagons)))),
            arrives_s,
            due_s,
            any(map(floor.situation.is_in, wagons)),
            made,
            made + left,
            bool(left and due_s and max(self.now_s, arrives_s) + needed_s > due_s),
        )

    def _listed(self, unit: Container) -> ListedLift:
        situation, key = self.floor.situation, unit.key
        if made := situation.made.get(key):
            return ListedLift(unit, "made", made.end_s, made.crane, made.train, self._made_at(made))
        lift = self._lift_of(key)
        wagon = lift.wagon if lift else unit.wagon
        train = wagon.train if wagon else unit.train
        time_s = max(situation.ready_s(unit), lift.wagons_in_s if lift else 0) or None
        where = " → ".join(self.words.ends(lift)) if lift else ""
        crane = lift.crane if lift and (key in self._current or not self.is_live) else None
        return ListedLift(unit, self._state_of(unit, lift), time_s, crane, train, where)

    def _state_of(self, unit: Container, lift: Lift | None) -> str:
        floor = self.floor
        states = {
            "cancelled": unit.key in floor.situation.cancelled
            or (not lift and unit.move is not Move.LOAD),
            "current": unit.key in self._current,
            "held": unit.name in floor.shift.cabs.held,
            "unplaced": lift is None,
            "waiting": unit.key in floor.situation.arrived_s,
        }
        return next((state for state, applies in states.items() if applies), "expected")

    def _made_at(self, made: LiftMade) -> str:
        wagon = made.wagon and self.words("wagon_named", position=made.wagon)
        stack = made.set_down_at and self.words("stack_at", place=made.set_down_at)
        return " → ".join(filter(None, (wagon or "", stack)))


def stamp_of(floor: Floor) -> str:
    """Make a text that changes whenever a screen has to be drawn again."""
    return f"{floor.shift.version}-{floor.now_s // 60:.0f}"
