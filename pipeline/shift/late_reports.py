"""Events that are reported after others, though they happened before them."""

from collections.abc import Collection, Sequence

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
        self._names = situation.sharing_a_truck(filter(None, map(unit_named_by, events)))
        self._later = [pair for pair in shift.reports_in_time() if pair[0] > at_s]
        self._later_events = [
            event for _, x in self._later if isinstance(x, Reported) for event in x.events
        ]
        self._first_keys = {unit.key for unit in situation.lists[0].containers}

    @property
    def is_overtaken(self) -> bool:
        """Whether a later report may be about the same unit, truck, train or crane."""
        if not all(isinstance(report, Reported) for _, report in self._later):
            return True
        own = {*map(subject_of, self._events), *(("unit", name) for name in self._names)}
        later = set(map(subject_of, self._later_events))
        return bool(later) and (None in own | later or not own.isdisjoint(later))

    @property
    def can_go_last(self) -> bool:
        """Whether the shift comes out the same if the events are applied after the later ones."""
        # The stock follows the lifts in their order, and a crane's lifts say where it stands.
        of_cranes = LiftMade | CraneDown | CraneRepaired
        both = self._events, self._later_events
        are_in_turn = not all(any(isinstance(x, of_cranes) for x in events) for events in both)
        return are_in_turn and not self.is_overtaken

    @property
    def placed_s(self) -> float:
        """The time by which the events are placed: theirs, but after what brought their lift."""
        keys = {event.key for event in self._events if isinstance(event, LiftEvent)}
        new_keys = {key for key in keys - self._first_keys if key[1] is not Move.SHIFT}
        times_s = (time_s for time_s, report in self._later if _may_bring(report, new_keys))
        return max(times_s, default=self._at_s)


def _may_bring(report: Report, keys: Collection[LiftKey]) -> bool:
    """Say whether a report can be the one by which the shift knows of some lifts."""
    if isinstance(report, Reported):
        return any(isinstance(x, LiftAdded) and x.unit.key in keys for x in report.events)
    return bool(keys) and isinstance(report, ListTaken)
