"""A quick way to see that new events contradict nothing, late in a long day.

An event can clash with only a few of a day's units. So the day is revised as if it had only those.
That can find a contradiction where there is none, but it does not miss one.
"""

from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace
from itertools import islice

from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import Event, LiftMade, ListUpdated, unit_named_by
from railcrane.solvers.model.revision.revise import problem_left
from railcrane.solvers.model.revision.situation import Situation


def are_surely_sound(
    problem: Problem, situation: Situation, events: Sequence[Event], now_s: float
) -> bool:
    """Say whether `revise` is sure to accept some new events. If not, only `revise` can tell.

    Args:
        problem: What the plan was made for.
        situation: All events, each in its place. Without the new ones, they contradict nothing.
        events: The new ones, with what they leave to the plan filled in.
        now_s: The time now.
    """
    if any(map(_concerns_every_lift, events)):
        return False
    few = _with_only(situation, _units_concerned(situation, events))
    try:
        _ = problem_left(problem, (), few, now_s, made_by_now=False).past.arrived
    except InputError:
        return False
    return True


def _concerns_every_lift(event: Event) -> bool:
    """A newer list can contradict any lift made, and so can a lift whose start is left open."""
    return isinstance(event, ListUpdated) or (isinstance(event, LiftMade) and event.start_s is None)


def _units_concerned(situation: Situation, events: Sequence[Event]) -> set[str]:
    """Name the units that some events are about, and all that those can clash with."""
    names = situation.sharing_a_truck(filter(None, map(unit_named_by, events)))
    rows = situation.units.values()
    own = [unit for unit in rows if unit.name in names]
    wagons = {unit.wagon.key for unit in own if unit.wagon}
    places = {unit.stack_place for unit in own} - {None}
    for unit in rows:
        is_beside = (unit.wagon and unit.wagon.key in wagons) or unit.stack_place in places
        if is_beside or unit.after or unit.pinned_turn is not None:  # waits can go in a circle
            names.add(unit.name)
    for pin in situation.pinned_turns.values():
        names.update(step.container for step in pin.order)
    for lift in (event for event in events if isinstance(event, LiftMade)):
        names.update(x.container for x in situation.made.values() if _may_overlap(x, lift))
    # The cranes' rail is measured otherwise in a yard that has no unit in a stack.
    stacked = (x for x in situation.lists[-1].containers if x.stack)
    names.update(islice((x.name for x in stacked if x.key not in situation.cancelled), 1))
    return names


def _with_only(situation: Situation, names: Collection[str]) -> Situation:
    """Return a situation that has the rows and the lifts made of only some units."""
    few = copy(situation)
    few.lists = [
        replace(each, containers=tuple(unit for unit in each.containers if unit.name in names))
        for each in situation.lists
    ]
    few.added = {key: x for key, x in situation.added.items() if x.name in names}
    few.made = {key: x for key, x in situation.made.items() if x.container in names}
    return few


def _may_overlap(earlier: LiftMade, new: LiftMade) -> bool:
    """Say whether an earlier report leaves open that its crane was busy when a new lift began."""
    if earlier.crane != new.crane:
        return False
    if earlier.end_s is None:
        return earlier.start_s is not None
    return earlier.end_s > (new.start_s or 0)
