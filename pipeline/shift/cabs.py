"""What a shift's log says of live dispatch: what each crane holds, and who may see its screen."""

from dataclasses import dataclass, field

from railcrane.pipeline.shift.changes import (
    Acknowledged,
    CabCodeSet,
    Change,
    DispatchChosen,
    Given,
    Held,
    Reported,
    Withdrawn,
)
from railcrane.solvers.model.revision.events import LiftMade


@dataclass
class Cabs:
    """The cranes' side of a shift.

    Attributes:
        is_live: Whether they work by live dispatch.
        given: By crane: its last hoist, unless that was taken back. It may have been made.
        taken_back: By crane: a hoist that was taken back, until its driver has seen that.
        held: The units that a driver could not lift.
        codes: By crane: the checksum of the code that opens its screen.
    """

    is_live: bool = False
    given: dict[int, Given] = field(default_factory=dict)
    taken_back: dict[int, Given] = field(default_factory=dict)
    held: set[str] = field(default_factory=set)
    codes: dict[int, str | None] = field(default_factory=dict)

    def apply(self, change: Change) -> None:
        """Take in one more change."""
        match change:
            case Given():
                self.given[change.crane] = change
            case Reported():
                for event in (event for event in change.events if isinstance(event, LiftMade)):
                    self._note_made(event)
            case Withdrawn():
                if (given := self.given.pop(change.crane, None)) and not change.is_by_driver:
                    self.taken_back[change.crane] = given
            case Acknowledged():
                self.taken_back.pop(change.crane, None)
            case Held():
                (self.held.add if change.is_held else self.held.discard)(change.container)
            case DispatchChosen():
                self.is_live = change.is_live
            case CabCodeSet():
                self.codes[change.crane] = change.token

    def _note_made(self, event: LiftMade) -> None:
        """A crane that has made a lift by dispatch since needs no word of an earlier one."""
        if event.is_live:
            self.taken_back.pop(event.crane or 1, None)
