"""A shift, with its settings, its lists, its events and its plans at hand."""

import datetime
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from railcrane.pipeline.manifest.reader import Reading
from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.run.reopening import OutdatedError
from railcrane.pipeline.service.workspace import Workspace
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Severity
from railcrane.pipeline.shift.changes import Drafted, ListTaken
from railcrane.pipeline.shift.notifications import promises
from railcrane.pipeline.shift.outlook import Outlook, marked_unsafe, outlook
from railcrane.pipeline.shift.state import Report, Shift
from railcrane.pipeline.text.messages import joined, label
from railcrane.solvers.model.equipment import LiftKey, Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem, without_promises
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.revision.events import (
    CranesSeen,
    Event,
    LiftAdded,
    LiftEvent,
    LiftMade,
    ListUpdated,
    with_start_moved,
)
from railcrane.solvers.model.revision.revise import list_as_it_stands, problem_left
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift

FROM_THE_SERVER = ("terminal", "layouts", "tracking")
"""A shift keeps its other settings, whatever becomes of the terminal's."""


class Board:
    """One version of a shift, at one moment. It never changes: `Service.record` gives the next."""

    def __init__(self, workspace: Workspace, shift: Shift, language: str | None = None) -> None:
        """Look at a shift. Its plans are made in this language, or else in the shift's own."""
        self.workspace = workspace
        self.shift = shift
        self.language = language or shift.written.get("language", workspace.language)
        self._moment = time.time()

    def at(self, version: int) -> "Board":
        """Look at the shift as it stood after so many changes."""
        if version == self.shift.version:
            return self
        return Board(self.workspace, self.shift.at(version), self.language)

    def moved_on_to(self, shift: Shift) -> "Board":
        """Look at a later version that has the same settings, without reading its list again."""
        board = Board(self.workspace, shift, self.language)
        board.first_problem = self.first_problem
        return board

    @cached_property
    def settings(self) -> Settings:
        """The settings as they stand."""
        server = self.workspace.defaults().written
        own = {name: server.get(name) for name in FROM_THE_SERVER}
        return read_settings(self.shift.written | own | {"language": self.language})

    @property
    def clock_s(self) -> int | None:
        """The time of day at which the shift starts, if it has a clock."""
        return self.settings.timetable and self.settings.timetable.start_s

    @cached_property
    def timetable(self) -> Timetable:
        """The clock by which times are typed and shown. Without a start, it starts at 00:00."""
        timetable = self.settings.timetable or Timetable(0)
        with suppress(InputError):  # whoever needs the list will say what is wrong with it
            units = self.read(self.shift.lists[-1]).accepted().to_lift
            arrivals_s = (unit.ready_s for unit in units if not unit.goes_by_train)
            return timetable._replace(busy_until_s=max(arrivals_s, default=0))
        return timetable

    @cached_property
    def now_s(self) -> float | None:
        """The time now, if it has been given."""
        running_s = self.shift.now_s(self.clock_s, self._moment)
        return self.settings.replan.now_s or None if running_s is None else running_s

    @cached_property
    def in_force(self) -> Outcome:
        """The plan that the drivers hold. If it breaks a newer rule, it has a warning of that."""
        plan_id = self.shift.in_force
        try:
            outcome = self.workspace.plans.outcome(plan_id)
        except OutdatedError as error:
            if error.outcome is None:
                raise
            warning = Diagnostic(Severity.WARNING, joined([label("outdated"), error.args[0]], ": "))
            inputs = error.outcome.inputs
            inputs = replace(inputs, diagnostics=[warning, *inputs.diagnostics])
            outcome = replace(error.outcome, inputs=inputs)
        if plan_id is None or outcome is None:
            raise InputError(label("nothing_in_force"))
        return self.with_standing(plan_id, outcome)

    @cached_property
    def draft(self) -> Outcome | None:
        """The draft's plan. None while it is being made, and if its folder has no valid one."""
        plan_id = self.shift.draft_id
        if plan_id is None or self.workspace.jobs.solving(plan_id):
            return None
        return self.saved_draft()

    def saved_draft(self) -> Outcome | None:
        """Get the draft's plan as soon as its run is saved, unless that is not valid."""
        with suppress(InputError):  # its own page says why
            if outcome := self.workspace.plans.outcome(self.shift.draft_id):
                return replace(outcome, standing=Standing.DRAFT)
        return None

    @property
    def shown(self) -> Outcome:
        """The plan that the planner works on: the draft, or else the one in force."""
        return self.draft or self.in_force

    @property
    def shown_id(self) -> str | None:
        """The id of that plan."""
        return self.shift.draft_id if self.draft else self.shift.in_force

    def with_standing(self, plan_id: str, outcome: Outcome) -> Outcome:
        """Say of one of the shift's plans whether it is in force, and since when."""
        if issue := self.shift.issue_of(plan_id):
            outcome = replace(outcome, issued=datetime.datetime.fromtimestamp(issue.made_at))
        return replace(outcome, standing=self.shift.standing_of(plan_id))

    def read(self, upload: str) -> Reading:
        """Read a list by this shift's settings."""
        return self.workspace.read_list(upload, self.settings, upload in self.shift.lists)

    @cached_property
    def first_problem(self) -> Problem:
        """The first list, with the settings as they stand. The events lead on from it."""
        settings = replace(self.settings, crane=replace(self.settings.crane, at=()))
        return settings.applied_to(self.read(self.shift.lists[0]).accepted())

    @cached_property
    def events(self) -> list[Event]:
        """All that has been reported, in its order and in the seconds of today's start."""
        known = {unit.key for unit in self.first_problem.containers}
        events = []
        for _, change in self.shift.reports_in_time():
            for event in self._events_in(change):
                if isinstance(event, ListUpdated):
                    known.update(unit.key for unit in event.containers)
                elif isinstance(event, LiftAdded):
                    known.add(event.unit.key)
                if self._still_applies(event, known):
                    events.append(with_start_moved(event, change.start_moved_s(self.clock_s)))
        return list(map(self._as_recorded, events))

    @cached_property
    def situation(self) -> Situation:
        """What those events add up to."""
        return Situation(self.first_problem, self.in_force.plan.schedule, self.events)

    @cached_property
    def listed(self) -> ProblemData:
        """The list as it stands, with its cancelled lifts still in it."""
        return list_as_it_stands(self.first_problem, self.situation)

    @cached_property
    def problem(self) -> Problem:
        """What is left to do, without the pins. The plan in force and moves by hand go by it."""
        return self.revised(with_pins=False)

    def revised(self, with_pins: bool = True, made_by_now: bool = True) -> Problem:
        """Revise the plan in force by all that has happened."""
        return self.left_after(self.situation, self.now_s or 0, with_pins, made_by_now)

    def left_after(
        self, situation: Situation, now_s: float, with_pins: bool = True, made_by_now: bool = True
    ) -> Problem:
        """Do the same for a situation that has moved on since this version of the shift."""
        situation = situation.copy()
        situation.told = situation.told or promises(self.shift, self.in_force, self.clock_s)
        if not with_pins:
            situation.pinned_places, situation.pinned_turns = {}, {}
        plan = self.in_force.plan.schedule
        problem = problem_left(self.first_problem, plan, situation, now_s, made_by_now)
        return without_promises(problem) if self.settings.replan.promises == "free" else problem

    @cached_property
    def outlook(self) -> Outlook:
        """Where the plan in force leads from here."""
        return outlook(self.problem, self.in_force.plan)

    @cached_property
    def is_draft_current(self) -> bool:
        """Whether the draft can be issued: all that has happened since is its own first lifts."""
        asked = self.shift.draft
        draft = self.saved_draft()
        if asked is None or draft is None:
            return False
        if not asked.revision:
            return not (self.shift.in_force and self.shift.has_begun)
        then = self.at(asked.number)
        return then._conditions == self._conditions and _follows(self.situation.made, draft)

    def as_it_stands(self, outcome: Outcome) -> Outcome:
        """Mark the shown plan as unsafe, if after the news it makes a train unfit to leave."""
        is_current = outcome.standing is Standing.DRAFT and self.is_draft_current
        if self.shift.news() and not is_current:
            with suppress(InputError):  # the board says why it cannot look ahead
                return marked_unsafe(outcome, self.outlook)
        return outcome

    @property
    def _conditions(self) -> tuple[object, ...]:
        shift = self.shift
        return shift.written, shift.clock, shift.in_force, self.situation.conditions

    def _events_in(self, change: Report) -> tuple[Event, ...]:
        if isinstance(change, ListTaken):
            return (ListUpdated.of(self.read(change.upload).accepted()),)
        if isinstance(change, Drafted):
            return change.move.pins if change.move else ()
        return change.events

    def _still_applies(self, event: Event, known: set[LiftKey]) -> bool:
        """Say whether an event's subject is still there. What brought it may have been undone."""
        if isinstance(event, CranesSeen):
            return len(event.positions) in (0, self.settings.crane.count)
        if isinstance(event, LiftEvent) and not isinstance(event, LiftMade):
            return event.key in known or event.move is Move.SHIFT
        return True

    def _as_recorded(self, event: Event) -> Event:
        """Give a report of a lift the times that the plan in force has on record for it."""
        if not isinstance(event, LiftMade) or (event.start_s, event.end_s) != (None, None):
            return event
        if recorded := self._recorded.get(event.key):
            return replace(event, start_s=recorded.start_s, end_s=recorded.end_s)
        return event

    @cached_property
    def _recorded(self) -> dict[LiftKey, Lift]:
        return {lift.container.key: lift for lift in self.in_force.problem.replan.done}


def _follows(made: Mapping[LiftKey, LiftMade], draft: Outcome) -> bool:
    """Say whether the lifts made are a draft's own past, and then each crane's first lifts."""
    problem = draft.problem
    expected = {lift.container.key for lift in problem.past.lifts}
    finished: set[int] = set()
    for lift in problem.past.ahead(draft.plan.schedule):
        report = made.get(lift.container.key)
        is_there = report and report.set_down_at == LiftMade.of(lift).set_down_at
        if report and is_there and report.is_at(lift.site) and lift.crane not in finished:
            expected.add(lift.container.key)
        else:
            finished.add(lift.crane)
    return expected == made.keys()
