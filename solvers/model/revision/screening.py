"""A quick way to see that new events contradict nothing, late in a long day.

Most of the time of `revise` goes into the lifts made, and an event can clash with only a few of
them. So it is run as if only those few had been made. That can find a contradiction where there is
none, such as two units in one place when the first has left. It does not miss one.
"""

from collections.abc import Sequence

from railcrane.solvers.model.cargo.standing import require_room_aboard
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import Event, LiftMade, ListUpdated, unit_named_by
from railcrane.solvers.model.revision.revise import problem_left
from railcrane.solvers.model.revision.situation import Situation


def are_surely_sound(
    problem: Problem, situation: Situation, events: Sequence[Event], now_s: float
) -> bool:
    """Say whether `revise` is sure to accept more events. If not, only `revise` can tell.

    Args:
        problem: What the plan was made for.
        situation: The events so far, which contradict nothing.
        events: The new ones.
        now_s: The time now.
    """
    if any(map(_concerns_every_lift, events)):
        return False
    trial = situation.copy()
    try:
        lifts = [x for x in map(trial.apply, events) if isinstance(x, LiftMade)]
        names = trial.sharing_a_truck(filter(None, map(unit_named_by, events)))
        trial.made = {
            key: made
            for key, made in trial.made.items()
            if made.container in names or any(_may_overlap(made, lift) for lift in lifts)
        }
        require_room_aboard(problem_left(problem, (), trial, now_s, made_by_now=False))
    except InputError:
        return False
    return True


def _concerns_every_lift(event: Event) -> bool:
    """A newer list can contradict any lift made, and so can a lift whose start is left open."""
    return isinstance(event, ListUpdated) or (isinstance(event, LiftMade) and event.start_s is None)


def _may_overlap(earlier: LiftMade, new: LiftMade) -> bool:
    """Say whether an earlier report leaves open that its crane was busy when a new lift began."""
    if earlier.crane != new.crane:
        return False
    if earlier.end_s is None:
        return earlier.start_s is not None
    return earlier.end_s > (new.start_s or 0)
