"""Events that are reported after others, though they happened before them."""

from collections.abc import Collection, Sequence
from functools import cached_property

from railcrane.pipeline.shift.changes import ListTaken, Reported
from railcrane.pipeline.shift.state import Report, Shift
from railcrane.solvers.model.equipment import LiftKey, Move
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    Event,
    LiftAdded,
    LiftEvent,
    LiftMade,
    TrainArrived,
    TrainExpected,
    unit_named_by,
)
from railcrane.solvers.model.revision.situation import Situation


def subject_of(event: Event) -> tuple[str, object] | None:
    """Find the one unit, train or crane that an event is about, if there is one."""
    if name := unit_named_by(event):
        return "unit", name
    if isinstance(event, TrainArrived | TrainExpected):
        return "train", event.train
    return ("crane", event.crane) if isinstance(event, CraneDown | CraneRepaired) else None


class LateReport:
    """Some events, and the reports that the shift has already of later times."""

    def __init__(
        self, shift: Shift, situation: Situation, events: Sequence[Event], at_s: float
    ) -> None:
        """Look at events that a shift does not have yet.

        Args:
            shift: The shift.
            situation: What it adds up to, with these events applied last.
            events: The events, with what they leave to the plan filled in.
            at_s: When they happened.
        """
        self._events = events
        self._at_s = at_s
        self._situation = situation
        self._later = [pair for pair in shift.reports_in_time() if pair[0] > at_s]
        self._later_events = [
            event for _, x in self._later if isinstance(x, Reported) for event in x.events
        ]

    @cached_property
    def is_overtaken(self) -> bool:
        """Whether a later report may be about the same unit, truck, train or crane."""
        if not all(isinstance(report, Reported) for _, report in self._later):
            return True
        if not (later := set(map(subject_of, self._later_events))):
            return False
        names = self._situation.sharing_a_truck(filter(None, map(unit_named_by, self._events)))
        own = {*map(subject_of, self._events), *(("unit", name) for name in names)}
        return None in own | later or not own.isdisjoint(later)

    @property
    def can_go_last(self) -> bool:
        """Whether the shift comes out the same if the events are applied after the later ones."""
        if _has_a_cranes_work(self._events) and _has_a_cranes_work(self._later_events):
            return False
        return not self.is_overtaken

    @property
    def placed_s(self) -> float:
        """The time by which the events are placed: theirs, but after what brought their lift."""
        keys = {event.key for event in self._events if isinstance(event, LiftEvent)}
        keys -= {unit.key for unit in self._situation.lists[0].containers}
        new_keys = {key for key in keys if key[1] is not Move.SHIFT}
        times_s = (time_s for time_s, report in self._later if _may_bring(report, new_keys))
        return max(times_s, default=self._at_s)


def _has_a_cranes_work(events: Sequence[Event]) -> bool:
    """Say whether any event is a lift, a breakdown or a repair.

    Their order counts: the stock follows the lifts, and all three say where a crane stands.
    """
    return any(isinstance(event, LiftMade | CraneDown | CraneRepaired) for event in events)


def _may_bring(report: Report, keys: Collection[LiftKey]) -> bool:
    """Say whether a report can be the one by which the shift knows of some lifts."""
    if isinstance(report, Reported):
        return any(isinstance(x, LiftAdded) and x.unit.key in keys for x in report.events)
    return bool(keys) and isinstance(report, ListTaken)
