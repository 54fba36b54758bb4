"""A shift as the yard works it: events come in, and each crane is given its next lift.

A `Board` works the whole shift out again for each change. A floor is kept from one request to the
next, and takes events in one by one. After one that may upset a hoist, its dispatcher is made anew
from a `Snapshot` when a lift is next asked for, so that this holds up no event's answer.
"""

import threading
import time
from collections.abc import Sequence
from dataclasses import replace

from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.shift.changes import Change, Given, Held, Reported, Withdrawn
from railcrane.pipeline.shift.late_reports import LateReport
from railcrane.pipeline.shift.state import Shift
from railcrane.solvers.live.dispatch import Dispatcher
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    Event,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    TrainArrived,
    TruckArrived,
    UnitMissing,
)
from railcrane.solvers.model.revision.screening import are_surely_sound
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift, hoists_of


class Snapshot:
    """A floor at one version. Its dispatcher can be made while the floor takes further events."""

    def __init__(self, floor: "Floor") -> None:
        self.shift = floor.shift
        self.situation = floor.situation.copy()
        self._board = floor.board
        self._now_s = floor.now_s
        self._given = [lift for change in floor.hoists_given() for lift in change.lifts]
        self._making = threading.Lock()
        self._dispatcher: Dispatcher | None = None

    def dispatcher(self) -> Dispatcher:
        """Make the dispatcher, once for all the screens that ask."""
        with self._making:
            if self._dispatcher is None:
                left = self._board.left_after(self.situation, self._now_s)
                held = self.shift.cabs.held
                self._dispatcher = Dispatcher(left, self.situation, self._given, held)
            return self._dispatcher


class Floor:
    """One shift that has a plan in force. Hold the service's `changing` while it is used.

    Attributes:
        board: The shift as it was last worked out whole, for its settings and its plan.
        shift: Its log, up to date.
        situation: What its events add up to, up to date.
        dispatcher: None while the cranes work by the plan on paper. Also None after a change that
            it could not follow, until `take_up_hoists`.
    """

    board: Board
    shift: Shift
    situation: Situation
    dispatcher: Dispatcher | None
    _is_taken_up: bool
    _snapshot: Snapshot | None

    def __init__(self, service: Service, board: Board) -> None:
        self._service = service
        self._start_from(board)

    @property
    def now_s(self) -> float:
        """The shift's time."""
        now_s = self.shift.now_s(self.board.clock_s, time.time())
        return self.board.settings.replan.now_s if now_s is None else now_s

    @property
    def cranes(self) -> range:
        """The cranes' numbers."""
        return range(1, self.board.settings.crane.count + 1)

    def current(self, crane: int) -> list[Lift]:
        """Return a crane's hoist, if it has one. On paper, that is its first which is not made."""
        if self.dispatcher:
            return self.dispatcher.current.get(crane, [])
        return next(iter(self._on_paper(crane)), [])

    def next_for(self, crane: int) -> list[Lift]:
        """Return a crane's hoist. One that has none is given its next, which is saved at once."""
        now_s = self.now_s
        is_idle = self.dispatcher and crane not in self.dispatcher.current
        if self.dispatcher and is_idle and (hoist := self.dispatcher.ask(crane, now_s)):
            lifts = tuple(replace(LiftMade.of(x, with_times=True), is_live=True) for x in hoist)
            self.save(Given(crane, lifts, hoist[0].stack_name, now_s))
        return self.current(crane)

    def give_out(self) -> None:
        """Give each idle crane its next hoist, unless its driver has yet to hear of the last."""
        version = None
        while version != self.shift.version:  # a crane that has passed may then choose otherwise
            version = self.shift.version
            for crane in (x for x in self.cranes if x not in self.shift.cabs.taken_back):
                self.next_for(crane)

    def likely_next(self, count: int) -> dict[int, list[Lift]]:
        """List, by crane, the lifts that will probably follow its current one."""
        if self.dispatcher:
            return self.dispatcher.likely_next(self.now_s, count)
        return {x: [hoist[0] for hoist in self._on_paper(x)[1 : count + 1]] for x in self.cranes}

    def given_to(self, crane: int) -> Given | None:
        """Find the change by which a crane has its current hoist."""
        given = self.shift.cabs.given.get(crane)
        return given if given and given.lifts[0].key not in self.situation.made else None

    def hoists_given(self) -> list[Given]:
        """List the changes by which the cranes have their current hoists, with the oldest first."""
        given = filter(None, map(self.given_to, self.shift.cabs.given))
        return sorted(given, key=lambda change: change.number)

    def last_end_s(self, crane: int) -> float:
        """Find when a crane's last lift has ended, of those that have a time."""
        return max(
            (x.end_s or 0 for x in self.situation.made.values() if x.crane == crane), default=0
        )

    def report(self, events: Sequence[Event], at_s: float, token: str | None = None) -> None:
        """Save events that happened together. Raises InputError if they contradict the shift."""
        trial = self.situation.copy()
        events = tuple(map(trial.apply, events))
        change = Reported(events, at_s, token=token)
        late = LateReport(self.shift, trial, events, at_s)
        if self.dispatcher and self.dispatcher.work.clash:  # any event may be what settles it
            self._drop_dispatcher()
        if not late.is_overtaken and all(self._is_as_given(event, at_s) for event in events):
            self._take_in(change)
        elif not late.can_go_last:
            self._put_in_its_place(replace(change, at_s=late.placed_s))
        elif self._are_surely_sound(trial, events):
            if not all(map(self._can_follow, events)):
                self._drop_dispatcher()
            self._take_in(change)
        else:
            self.change(change)

    def change(self, *changes: Change) -> None:
        """Check changes against the whole shift, save them, and start again from there."""
        board = Board(self._service, self.shift, self.board.language)
        self._start_from(self._service.record(board, *changes))

    def save(self, *changes: Change) -> None:
        """Save changes that cannot contradict the shift."""
        self._store(self._after(*changes))
        if any(isinstance(change, Held) for change in changes):
            self._drop_dispatcher()

    def snapshot(self) -> Snapshot | None:
        """Return what the next dispatcher is to be made from, or None if none is needed."""
        if self._is_taken_up or not self.shift.cabs.is_live:
            return None
        if self._snapshot is None or self._snapshot.shift.version != self.shift.version:
            self._snapshot = Snapshot(self)
        return self._snapshot

    def take_up_hoists(self) -> None:
        """Bring the dispatcher up to date. Each crane keeps its hoist, or its driver is told."""
        if self._is_taken_up:
            return
        if snapshot := self.snapshot():
            self.dispatcher = snapshot.dispatcher()
            self.situation = snapshot.situation  # the dispatcher reads later events from this one
            self._snapshot = None
        for change in self.hoists_given():
            dispatcher = self.dispatcher if change.crane in self.cranes else None
            if not (dispatcher and dispatcher.resume(change.lifts, change.stack, self.now_s)):
                self.save(Withdrawn(change.crane))
        self._is_taken_up = True

    def _after(self, *changes: Change) -> Shift:
        return self.shift.after(*(replace(x, clock_s=self.board.clock_s) for x in changes))

    def _store(self, shift: Shift) -> None:
        """Write the changes that a later version of the shift adds."""
        known, self.shift = self.shift.version, replace(self.shift, changes=())
        # If the disk fails, this floor is left outdated, and so is what its dispatcher has done.
        self._service.shifts.append(shift.id, shift.changes[known:])
        self.shift = shift

    def _start_from(self, board: Board) -> None:
        self.board = board
        self.shift = board.shift
        self.situation = board.situation.copy()
        self._drop_dispatcher()

    def _drop_dispatcher(self) -> None:
        self.dispatcher = None
        self._is_taken_up = False
        self._snapshot = None

    def _take_in(self, change: Reported) -> None:
        self.save(change)
        for event in change.events:
            self.situation.apply(event)
            if self.dispatcher:
                self.dispatcher.work.now_s = self.now_s
                self.dispatcher.observe([event])

    def _put_in_its_place(self, change: Reported) -> None:
        """Save a late report, and add up all events again with it among them."""
        board = self.board.moved_on_to(self._after(change))
        if self._are_surely_sound(board.situation, change.events):
            self._store(board.shift)
            self._start_from(board)
        else:
            self.change(change)

    def _are_surely_sound(self, situation: Situation, events: Sequence[Event]) -> bool:
        """Say whether some events, which a situation includes, are sure to contradict nothing."""
        if all(isinstance(event, TruckArrived) for event in events):
            return True
        return are_surely_sound(self.board.first_problem, situation, events, self.now_s)

    def _on_paper(self, crane: int) -> list[list[Lift]]:
        if self.shift.has_left_its_plan:  # its digs and places no longer fit the stacks
            return []
        gone = {*self.situation.made, *self.situation.cancelled}
        own = (lift for lift in self.board.in_force.plan.schedule if lift.crane == crane)
        return hoists_of(lift for lift in own if lift.container.key not in gone)

    def _is_as_given(self, event: Event, at_s: float) -> bool:
        """Say whether an event reports a crane's current hoist, and so can contradict nothing."""
        if not (self.dispatcher and isinstance(event, LiftMade)) or event.start_s is None:
            return False
        if (given := self.given_to(event.crane or 1)) is None:
            return False
        is_in_turn = at_s >= given.at_s and self.last_end_s(given.crane) <= event.start_s < at_s
        return is_in_turn and any(
            replace(event, start_s=x.start_s, end_s=x.end_s) == x for x in given.lifts
        )

    def _can_follow(self, event: Event) -> bool:
        """Say whether the dispatcher can take an event in as it is, with every hoist left alone."""
        if self.dispatcher is None:
            return True
        current = self.dispatcher.current
        if isinstance(event, LiftCancelled | LiftRestored | UnitMissing):
            is_known = any(x.key == event.key for x in self.dispatcher.work.problem.past.pending)
            names = {lift.container.name for hoist in current.values() for lift in hoist}
            return is_known and event.container not in names
        if isinstance(event, CraneDown):
            return event.crane not in current
        if isinstance(event, CraneRepaired):  # one that was taken up as broken has no jobs
            return all(x.crane != event.crane for x in self.dispatcher.work.problem.crane.out)
        return isinstance(event, TruckArrived | TrainArrived | LiftAdded)
