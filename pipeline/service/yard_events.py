"""Turns what the gate, a cab or another system says into a floor's events, or refuses it."""

from dataclasses import replace
from typing import Any

from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.shift.changes import Given, Held, Reported, Withdrawn
from railcrane.pipeline.shift.late_reports import subject_of
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.vocabulary import fold
from railcrane.pipeline.text.messages import label
from railcrane.solvers.model.equipment import Container, Move, read_stack_place
from railcrane.solvers.model.revision.events import (
    Event,
    EventError,
    LiftAdded,
    LiftMade,
    LiftRestored,
    TruckArrived,
)
from railcrane.solvers.model.revision.revise import goes_with

SHORTEST_LIFT_S = 1


def take(floor: Floor, event: Event, at_s: float | None, token: str | None = None) -> bool:
    """Report one event, at its time or else now. Returns False if the shift had it already.

    Raises:
        InputError: It contradicts the shift.
    """
    if _is_repeat(floor, event, at_s is not None, token):
        return False
    events: list[Event] = [event]
    if isinstance(event, LiftMade):
        events = _lifts_made(floor, event, at_s)
        at_s = max((x.end_s or 0 for x in events if isinstance(x, LiftMade)), default=0) or at_s
    elif isinstance(event, TruckArrived):
        events = _arrival(floor, event, at_s is not None)
    elif isinstance(event, LiftAdded):
        events = _addition(floor, event)
    if events:
        floor.report(events, floor.now_s if at_s is None else at_s, token)
    return bool(events)


def lifts_of_truck(floor: Floor, number: str) -> list[Container]:
    """Find the lifts that a container's or a truck's number means, with the next of them first."""
    situation = floor.situation
    names = fold(number), fold(container_name(number))
    found = [
        unit
        for unit in situation.units.values()
        if unit.has_truck and (fold(unit.name) in names or fold(unit.truck or "") == names[0] != "")
    ]
    return sorted(
        found, key=lambda x: (x.key in situation.made, x.key in situation.arrived_s, x.ready_s)
    )


def made_by_driver(floor: Floor, given: Given, at_s: float, elsewhere: str | None) -> None:
    """Report a hoist as made, even if it has been taken back since its driver last heard.

    Args:
        floor: The shift.
        given: The hoist that the driver was shown.
        at_s: When the driver said so.
        elsewhere: The place in the stacks or the wagon's position, if its unit went to another.
    """
    if given.lifts[0].key in floor.situation.made:
        return
    lifts = _timed(floor, given, None, at_s)
    if elsewhere is not None:
        lifts = [replace(lift, **_place_in(floor, lift, elsewhere)) for lift in lifts]
    cancelled = (lift for lift in lifts if lift.key in floor.situation.cancelled)
    restored = [LiftRestored(lift.container, move=lift.move) for lift in cancelled]
    floor.report([*restored, *lifts], lifts[0].end_s or at_s)


def refused_by_driver(floor: Floor, given: Given) -> list[Held | Withdrawn]:
    """Make the changes by which a hoist is given back, and its units are left alone."""
    if given.lifts[0].key in floor.situation.made:
        return []
    is_current = floor.given_to(given.crane) == given
    back = [Withdrawn(given.crane, is_by_driver=True)] if is_current else []
    return [*back, *(Held(lift.container) for lift in given.lifts)]


def _is_repeat(floor: Floor, event: Event, has_time: bool, token: str | None) -> bool:
    """Without a time, an event is new again once another has been about the same thing."""
    if (earlier := _last_with(floor, token)) is None:
        return False
    later = (x for x in floor.shift.changes[earlier:] if isinstance(x, Reported))
    subjects = (subject_of(other) for change in later for other in change.events)
    return has_time or subject_of(event) not in subjects


def _last_with(floor: Floor, token: str | None) -> int | None:
    changes = reversed(floor.shift.changes)
    return next((change.number for change in changes if token and change.token == token), None)


def _arrival(floor: Floor, event: TruckArrived, has_time: bool) -> list[Event]:
    situation = floor.situation
    meant = situation.meant(event)
    assert isinstance(meant, TruckArrived)
    name, unit = meant.container, situation.units[meant.key]
    if not (unit.has_truck or unit.ready_s):
        raise EventError(label("has_no_truck", container=name), "no_truck", name, "container")
    came_s = situation.arrived_s.get(meant.key)
    if came_s is not None and (came_s == event.at_s or not has_time):
        return []
    made = situation.made.get(meant.key)
    if made and (made.end_s or event.at_s) < event.at_s:
        raise EventError(label("came_after_its_lift", container=name), "already_made", name, "at")
    return [meant]


def _addition(floor: Floor, event: LiftAdded) -> list[Event]:
    situation, unit = floor.situation, event.unit
    if situation.added.get(unit.key) == unit:
        return []
    rows = (row for row in situation.lists[-1].containers if row.name == unit.name)
    if unit.key in situation.made or not all(goes_with(unit, row) for row in rows):
        text = label("already_listed", container=unit.name)
        raise EventError(text, "repeated_container", unit.name, "unit")
    return [event]


def _lifts_made(floor: Floor, event: LiftMade, at_s: float | None) -> list[Event]:
    """Complete the report of a lift: by the hoist that a crane holds, or else as it stands."""
    end_s = floor.now_s if at_s is None else at_s
    for given in filter(None, map(floor.given_to, floor.cranes)):
        own = [
            x
            for x in given.lifts
            if x.container == event.container and event.move in (None, x.move)
        ]
        if own and event.shift_number in (None, own[0].shift_number):
            names = "wagon", "train", "offset_ft", "tier", "set_down_at", "crane"
            stated = {x: getattr(event, x) for x in names if getattr(event, x) is not None}
            if stated.get("wagon", own[0].wagon) != own[0].wagon:
                stated = {"offset_ft": None, "tier": None} | stated
            lifts = _timed(floor, given, event.start_s, end_s)
            return [replace(x, **stated) if x.key == own[0].key else x for x in lifts]
    event = replace(event, is_live=floor.shift.cabs.is_live)
    meant = floor.situation.meant(event)
    assert isinstance(meant, LiftMade)
    if made := floor.situation.made.get(meant.key):
        if at_s in (None, made.end_s):
            return []
        text = label("was_made_before", container=event.container)
        raise EventError(text, "made_twice", event.container, "container")
    if event.start_s is None and floor.last_end_s(meant.crane or 1) < end_s:
        usual_s = floor.board.settings.crane.handling_s
        meant = replace(meant, start_s=max(floor.last_end_s(meant.crane or 1), end_s - usual_s))
    return [meant if at_s is None and meant.start_s is None else replace(meant, end_s=end_s)]


def _timed(floor: Floor, given: Given, start_s: float | None, end_s: float) -> list[LiftMade]:
    """Give a hoist its times. A start that is not known is when the crane was expected there."""
    if start_s is None:
        free_s = floor.last_end_s(given.crane)
        if end_s >= given.at_s:  # else it is a late report of a lift that was made unasked
            free_s = max(free_s, given.at_s)
        end_s = max(end_s, free_s + SHORTEST_LIFT_S)
        expected_s = given.lifts[0].start_s or 0
        start_s = max(
            free_s, expected_s if expected_s < end_s else min(given.at_s, end_s - SHORTEST_LIFT_S)
        )
    return [replace(lift, start_s=start_s, end_s=end_s) for lift in given.lifts]


def _place_in(floor: Floor, lift: LiftMade, text: str) -> dict[str, Any]:
    """Read where a driver says that a unit went."""
    text = text.strip()
    if lift.move is Move.LOAD:
        wagons = floor.situation.lists[-1].wagons
        if text not in (str(wagon.position) for wagon in wagons if wagon.train == lift.train):
            raise EventError(label("no_such_wagon", text=text[:40]))
        return {"wagon": int(text), "offset_ft": None, "tier": None}
    place, stacks = read_stack_place(text), floor.board.settings.stacks
    if not (place and place.tier and place.bay <= stacks.last_bay and place.tier <= stacks.tiers):
        raise EventError(label("bad_stack", text=text[:40]))
    return {"set_down_at": str(place)}
