"""What a list of events adds up to. Where two events disagree, the later one counts."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

from railcrane.solvers.model.cargo.stock import digs_by_lift
from railcrane.solvers.model.equipment import (
    ANY_PLACE,
    Container,
    LiftKey,
    Move,
    Wagon,
    read_stack_place,
)
from railcrane.solvers.model.errors import did_you_mean
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    CranesSeen,
    Event,
    EventError,
    LiftAdded,
    LiftCancelled,
    LiftEvent,
    LiftMade,
    LiftRestored,
    LiftUnmade,
    ListUpdated,
    PlaceEvent,
    PlacePinned,
    PlaceUnpinned,
    TenantDelayed,
    TenantsTold,
    TrainArrived,
    TrainExpected,
    TruckArrived,
    TruckExpected,
    TurnPinned,
    TurnUnpinned,
    UnitMissing,
    place_fields,
)
from railcrane.solvers.model.schedule import Lift, Schedule, Site, hoists_of
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.wording import phrase

SomeEvent = TypeVar("SomeEvent", bound=LiftEvent)
MOVES = tuple(Move)


class Situation:
    """All that has been reported since a problem was set.

    Attributes:
        planned: The plan's lifts.
        lists: The problem's list, and then each newer one.
        units: Every lift that any of those lists has had, or that was added.
        made: The lifts made, each with its place and its crane, in the order of their reports.
        cancelled: The lifts that will not be made.
        added: The lifts that are in no list.
        missing: The unloads whose units have not come. They count as cancelled too.
        train_times: The reports of trains that have arrived, or that have new times.
        arrived_s: By lift: when its truck came through the gate.
        arrivals_s: The lifts whose trucks have a time of their own.
        delays_s: By tenant: the time before which none of its trucks comes.
        outages: By crane: its last breakdown.
        repairs: By crane: the repair of that breakdown.
        moved_on: The repaired cranes that have lifted since.
        positions: Where the cranes stand, if that has been seen since the last lift.
        pinned_places: The loads that must go in one place.
        pinned_turns: The lifts that keep their crane and their turn, with the newest pin last.
        told: What the tenants were told, if that is not the plan.
    """

    def __init__(self, problem: ProblemData, plan: Schedule, events: Iterable[Event] = ()) -> None:
        """Apply events. Raises EventError for one that names a lift or a wagon that is unknown."""
        self.planned = {lift.container.key: lift for lift in plan}
        self.lists = [ListUpdated.of(problem)]
        self.units = {unit.key: unit for unit in problem.containers}
        self.made = {x.container.key: LiftMade.of(x, with_times=True) for x in problem.replan.done}
        self.cancelled: set[LiftKey] = set()
        self.added: dict[LiftKey, Container] = {}
        self.missing: set[LiftKey] = set()
        self.train_times: list[TrainArrived | TrainExpected] = []
        self.arrived_s: dict[LiftKey, float] = {}
        self.arrivals_s: dict[LiftKey, float] = {}
        self.delays_s: dict[str, float] = {}
        self.outages = {outage.crane: outage for outage in problem.crane.out}
        self.repairs: dict[int, CraneRepaired] = {}
        self.moved_on: set[int] = set()
        self.positions = problem.crane.at
        self.pinned_places: dict[LiftKey, PlacePinned] = {}
        self.pinned_turns: dict[LiftKey, TurnPinned] = {}
        self.told: TenantsTold | None = None
        self._newer_than_delay: set[LiftKey] = set()
        self._other_half = _other_halves(plan)
        self._digs_for = digs_by_lift(problem.stock, plan) if problem.piles.are_used else {}
        for event in events:
            self.apply(event)

    def copy(self) -> "Situation":
        """Make a copy on which to try events out."""
        other = copy(self)
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        return other

    def apply(self, event: Event) -> Event:
        """Add an event. Returns it with what it left to the plan filled in."""
        event = self.meant(event)
        self._apply_to_lifts(event)
        self._apply_to_trucks(event)
        if isinstance(event, TrainArrived | TrainExpected):
            self.train_times.append(event)
        self._apply_to_cranes(event)
        self._apply_to_pins(event)
        return event

    def meant(self, event: Event) -> Event:
        """Fill in what an event leaves to the plan. Raises EventError if it cannot be."""
        if isinstance(event, TrainArrived | TrainExpected):
            self._require_train(event)
        if isinstance(event, LiftEvent) and event.move == Move.SHIFT:
            event = _filled_in(event, move=Move.SHIFT, shift_number=self._shift_meant(event))
        elif isinstance(event, LiftEvent):
            event = _filled_in(event, move=self._move_meant(event))
        if isinstance(event, LiftMade | PlacePinned | TurnPinned):
            event = self._completed(event)
        return event

    @property
    def conditions(self) -> tuple[object, ...]:
        """All that a plan rests on, apart from the lifts made and the pins."""
        trucks = self.arrivals_s, self.delays_s, self._newer_than_delay
        units = self.lists, self.cancelled, self.added, self.missing
        return units, trucks, self.train_times, self.outages, self.repairs

    def ready_s(self, unit: Container) -> float:
        """Return when a listed unit's truck comes, by the newest word on that."""
        if unit.key in self.made:
            return self.arrived_s.get(unit.key, unit.ready_s)
        ready_s = self.arrivals_s.get(unit.key, unit.ready_s)
        delay_s = self.delays_s.get(unit.tenant, 0) if unit.has_truck else 0
        if not delay_s or unit.key in self._newer_than_delay:
            return ready_s
        is_here = any(key in self.made for key in self.on_same_truck(unit.key))
        return ready_s if is_here else max(ready_s, delay_s)

    def is_in(self, wagon: Wagon) -> bool:
        """Say whether a wagon was there from the start, or has been reported as come."""
        came = (event for event in self.train_times if isinstance(event, TrainArrived))
        return not wagon.arrives_s or any(event.brings(wagon) for event in came)

    def is_down(self, crane: int, now_s: float) -> bool:
        """Say whether a crane is broken down at a time."""
        if crane not in self.outages or crane in self.repairs:
            return False
        until_s = self.outages[crane].until_s
        return until_s is None or until_s > now_s

    def _apply_to_lifts(self, event: Event) -> None:
        match event:
            case LiftMade(is_live=True):
                self.made[event.key] = event
            case LiftMade():
                digs = (x for x in self._digs_for.get(event.key, ()) if not self._has_left(x))
                self.made |= {dig.container.key: LiftMade.of(dig) for dig in digs}
                self.made[event.key] = event
                if (half := self._half_made_with(event)) and half.key not in self.made:
                    self.made[half.key] = half
            case LiftUnmade():
                self.made.pop(event.key, None)
                if other := self._other_half.get(event.key):
                    self.made.pop(other.container.key, None)
            case LiftCancelled():
                self.cancelled.add(event.key)
            case LiftRestored():
                self.cancelled.discard(event.key)
                self.missing.discard(event.key)
            case LiftAdded():
                self.added[event.unit.key] = self.units[event.unit.key] = event.unit
            case UnitMissing():
                self.cancelled.add(event.key)
                self.missing.add(event.key)

    def _apply_to_trucks(self, event: Event) -> None:
        match event:
            case TruckExpected():
                for key in self.on_same_truck(event.key):
                    self._set_arrival(key, event.ready_s)
            case TruckArrived():
                for key in self.on_same_truck(event.key):
                    self._set_arrival(key, event.at_s)
                    self.arrived_s[key] = event.at_s
            case TenantDelayed():
                self._require_tenant(event.tenant)
                self.delays_s[event.tenant] = event.ready_s
                own = {key for key, unit in self.units.items() if unit.tenant == event.tenant}
                self._newer_than_delay -= own
            case ListUpdated():
                self._take_places_from(event)
                self.lists.append(event)
                for unit in event.containers:
                    if unit.ready_s != self.units.get(unit.key, unit).ready_s:
                        self._set_arrival(unit.key, None)
                    self.units[unit.key] = unit
            case TenantsTold():
                self.told = event

    def _apply_to_cranes(self, event: Event) -> None:
        match event:
            case LiftMade():
                self.positions = ()
                self.moved_on |= self.repairs.keys() & {event.crane or 1}
            case CraneDown():
                self.outages[event.crane] = Outage(event.crane, event.at, event.until_s)
                self.repairs.pop(event.crane, None)
                self.moved_on.discard(event.crane)
                self.positions = ()
            case CraneRepaired() if event.crane in self.outages:
                self.repairs[event.crane] = event
            case CranesSeen():
                self.positions = tuple(event.positions)

    def _apply_to_pins(self, event: Event) -> None:
        match event:
            case PlacePinned():
                self.pinned_places[event.key] = event
            case PlaceUnpinned():
                self.pinned_places.pop(event.key, None)
            case TurnPinned():
                self.pinned_turns.pop(event.key, None)
                self.pinned_turns[event.key] = event
            case TurnUnpinned():
                self.pinned_turns.pop(event.key, None)

    def _set_arrival(self, key: LiftKey, ready_s: float | None) -> None:
        """Note a truck's time, or with None that the list's counts."""
        self.arrivals_s.pop(key, None)
        if ready_s is not None:
            self.arrivals_s[key] = ready_s
        if self.units[key].tenant in self.delays_s:
            self._newer_than_delay.add(key)

    def on_same_truck(self, key: LiftKey) -> list[LiftKey]:
        """List the lifts of a lift's truck."""
        unit = self.units[key]
        if not (unit.truck and unit.has_truck):
            return [key]
        return [x.key for x in self.units.values() if x.truck == unit.truck and x.has_truck]

    def sharing_a_truck(self, names: Iterable[str]) -> set[str]:
        """Return the names of some units, and of all others that a truck of theirs carries."""
        own = set(names)
        rows = (unit for name in own for unit in self.rows_of(name))
        return own | {name for unit in rows for name, _ in self.on_same_truck(unit.key)}

    def rows_of(self, name: str) -> list[Container]:
        """List the rows that a unit has had, one for each of its moves."""
        return [self.units[name, move] for move in MOVES if (name, move) in self.units]

    def _half_made_with(self, event: LiftMade) -> LiftMade | None:
        """Report the other half of a twin lift, if one half was made as planned."""
        other = self._other_half.get(event.key)
        if other is None or other.container.key in self.cancelled:
            return None
        if not event.is_at(self.planned[event.key].site):
            return None
        half = LiftMade.of(other)
        return replace(half, start_s=event.start_s, end_s=event.end_s, crane=event.crane)

    def _require_tenant(self, tenant: str) -> None:
        tenants = sorted({unit.tenant for unit in self.units.values()})
        if tenant not in tenants:
            hint = did_you_mean(tenant, tenants)
            raise EventError(
                phrase("the manifest has no tenant '{tenant}'{hint}", tenant=tenant, hint=hint),
                "unlisted_tenant",
                field="tenant",
            )

    def _require_train(self, event: TrainArrived | TrainExpected) -> None:
        if not any(map(event.brings, self.lists[-1].wagons)):
            text = phrase("the manifest has no such wagons of train '{train}'", train=event.train)
            raise EventError(text, "unlisted_train", field="train")

    def _move_meant(self, event: LiftEvent) -> Move:
        """Find which of a unit's lifts an event is about."""
        name = event.container
        rows = self.rows_of(name)
        if not rows:
            hint = did_you_mean(name, (unit.name for unit in self.units.values()))
            text = phrase("the manifest has no container '{name}'{hint}", name=name, hint=hint)
            raise EventError(text, "unlisted_container", name, "container")
        lifted = [unit for unit in rows if unit.is_lifted and event.move in (None, unit.move)]
        if event.move is None and (planned := self.planned.get((name, Move.LOAD))):
            lifted = [unit for unit in lifted if unit != planned.unload]
        if not lifted:
            move = rows[0].move.value
            text = phrase(
                "{name} has no such lift: the manifest now says '{move}'", name=name, move=move
            )
            raise EventError(text, "made_other_move", name, "move")
        lifted.sort(key=lambda unit: not unit.enters_stack)
        if isinstance(event, TruckArrived):
            lifted.sort(key=lambda unit: (not unit.has_truck, unit.key in self.arrived_s))
            return lifted[0].move
        to_come = [unit for unit in lifted if unit.key not in self.made]
        made = [unit for unit in lifted if unit.key in self.made]
        if not to_come or (made and isinstance(event, LiftUnmade)):
            return made[-1].move
        return to_come[0].move

    def _shift_meant(self, event: LiftEvent) -> int:
        """Find which of a unit's shifts an event is about."""
        name = event.container
        if not any(unit.stack for unit in self.rows_of(name)):
            text = phrase("the stacks have no unit '{name}' to shift", name=name)
            raise EventError(text, "unlisted_container", name, "container")
        if not isinstance(event, LiftMade | LiftUnmade):
            text = phrase(
                "a shift of {name} is made or not; the next plan decides on it", name=name
            )
            raise EventError(text, "only_a_shift", name, "move")
        if event.shift_number:
            return event.shift_number
        made = sum(x.container == name and x.move is Move.SHIFT for x in self.made.values())
        return made + isinstance(event, LiftMade)

    def _has_left(self, dig: Lift) -> bool:
        """Say whether a planned dig is made, or its unit has been taken from the stacks."""
        name = dig.container.name
        keys = dig.container.key, (name, Move.LOAD), (name, Move.COLLECT)
        return any(key in self.made for key in keys)

    def _take_places_from(self, newer: ListUpdated) -> None:
        """Let a newer list say where a shifted unit lies, unless it only repeats the last list."""
        before = {unit.name: unit.stack_place for unit in self.lists[-1].containers}
        places = {x.name: x.stack for x in newer.containers if x.stack_place != before.get(x.name)}
        last = {x.container: x for x in self.made.values() if x.move is Move.SHIFT}
        for name, event in last.items():
            if places.get(name) not in (None, ANY_PLACE):
                self.made[event.key] = replace(event, set_down_at=places[name])

    def _set_down_meant(self, event: LiftMade, planned: Lift | None) -> str | None:
        """Find where a lift has set its unit down, if that is not just where its row says."""
        name = event.container
        unit = self.units.get(event.key)
        stated = event.set_down_at
        if stated and not (read_stack_place(stated) and (unit is None or unit.enters_stack)):
            text = phrase("{name} cannot have been set down at '{place}'", name=name, place=stated)
            raise EventError(text, "not_set_down", name, "set_down_at")
        place = stated or (
            LiftMade.of(planned).set_down_at if planned and not event.is_live else None
        )
        if place is None and unit is None:
            text = phrase("say where {name} has been set down", name=name)
            raise EventError(text, "which_place", name, "set_down_at")
        return place

    def _completed(self, event: LiftMade | PlacePinned | TurnPinned) -> Event:
        """Fill in the place, the crane or the order that an event leaves to the plan."""
        name = event.container
        planned = self.planned.get(event.key)
        if isinstance(event, TurnPinned):
            if not (event.order or planned):
                text = phrase("{name} is not in the plan, so it has no turn to pin", name=name)
                raise EventError(text, "not_planned", name, "container")
            if planned and not event.order:
                return TurnPinned.of(planned, self.planned.values())
            return event
        if isinstance(event, PlacePinned) and event.move is not Move.LOAD:
            raise EventError(
                phrase("{name} is no load, so it has no place to pin", name=name),
                "not_a_load",
                name,
                "move",
            )
        if isinstance(event, LiftMade) and event.crane is None:
            event = replace(event, crane=planned.crane if planned else 1)
        if isinstance(event, LiftMade):
            event = _filled_in(event, set_down_at=self._set_down_meant(event, planned))
        return _filled_in(event, **self._place_meant(event, planned))

    def _place_meant(self, event: PlaceEvent, planned: Lift | None) -> dict[str, Any]:
        """Work out the fields of an event's place."""
        unit = self.units.get(event.key)
        if unit is None or not unit.goes_by_train:
            return place_fields(Site(None, None, None))
        usual = place_fields(planned.site if planned else Site(unit.wagon, None, None))
        stated = {name: getattr(event, name) for name in usual if getattr(event, name) is not None}
        place = usual | stated
        if place["wagon"] is None:
            text = phrase("say which wagon {name} is loaded on", name=unit.name)
            raise EventError(text, "which_wagon", unit.name, "wagon")
        if (place["train"], place["wagon"]) == (usual["train"], usual["wagon"]):
            return place
        train = place["train"] or self._only_train_at(place["wagon"])
        return dict.fromkeys(usual) | stated | {"wagon": place["wagon"], "train": train}

    def _only_train_at(self, position: int) -> str | None:
        trains = {wagon.train for wagon in self.lists[-1].wagons if wagon.position == position}
        return trains.pop() if len(trains) == 1 else None


def _filled_in(event: SomeEvent, **values: Any) -> SomeEvent:
    """Return an event with some values. One that has them already, as in a log, is not copied."""
    if all(getattr(event, name) is value for name, value in values.items()):
        return event
    return replace(event, **values)


def _other_halves(plan: Schedule) -> dict[LiftKey, Lift]:
    """Find the other half of each of a plan's twin lifts. An order without times has none."""
    halves = {}
    for hoist in hoists_of(lift for lift in plan if lift.end_s):
        if len(hoist) == 2:
            first, second = hoist
            halves[first.container.key] = second
            halves[second.container.key] = first
    return halves
