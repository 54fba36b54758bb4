"""A shift, with its lists and its plans at hand. Every change to it goes through `record`."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from railcrane.pipeline.manifest.look_alikes import names_that_look_alike
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.groups import Settings, read_settings
from railcrane.pipeline.settings.terminal_file import Config, add_warnings
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.diagnostics import (
    Diagnostic,
    FileError,
    Severity,
    warnings_for_drivers,
)
from railcrane.pipeline.shift.changes import Change, Kind, key_of, name_in, place_in
from railcrane.pipeline.shift.lifts_made import sites_seen
from railcrane.pipeline.shift.lists import with_reports, without_cancelled
from railcrane.pipeline.shift.notifications import as_told
from railcrane.pipeline.shift.pins import with_pins
from railcrane.pipeline.shift.revising import Revision, now_s
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.consistency import require_set_downs_made
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Site

FROM_THE_SERVER = ("terminal", "layouts", "tracking")
"""A shift keeps its other settings, whatever becomes of the terminal's."""
QUICK_KINDS = (Kind.TICK, Kind.UNTICK, Kind.PIN, Kind.UNPIN, Kind.DRAFT, Kind.DISCARD, Kind.ISSUE)
"""These cannot make a list or a setting wrong."""


class Export(NamedTuple):
    problem: Problem
    diagnostics: list[Diagnostic]


class Board:
    """It shows one version of the shift, and never changes. `record` returns the next."""

    def __init__(self, state: AppState, shift: Shift, language: str) -> None:
        self.state = state
        self.shift = shift
        self.language = language

    @cached_property
    def config(self) -> Config:
        """The settings as they stand."""
        current = self.state.config()
        own = {name: current.get(name) for name in FROM_THE_SERVER}
        return self.shift.config | own | {"language": self.language}

    @cached_property
    def settings(self) -> Settings:
        """The same, typed."""
        return read_settings(self.config, for_solving=False)

    @cached_property
    def timetable(self) -> Timetable:
        """The shift's clock, which reads a typed time as one of the list's own day."""
        timetable = self.settings.timetable
        assert timetable is not None  # the page never plans without a start
        with suppress(InputError):  # whoever needs the list will say what is wrong with it
            units = self.export(self.shift.lists[-1]).problem.to_lift
            arrivals_s = (unit.ready_s for unit in units if not unit.goes_by_train)
            return timetable._replace(busy_until_s=max(arrivals_s, default=0))
        return timetable

    @cached_property
    def words(self) -> PageWords:
        """With the shift's clock."""
        return PageWords(self.language, self.timetable)

    @cached_property
    def in_force(self) -> Outcome:
        """The plan that the drivers hold."""
        if outcome := self.state.plans.outcome(self.shift.in_force or ""):
            return as_told(outcome, self.shift.issues[-2]) if self.shift.issues[1:] else outcome
        raise InputError(PageWords(self.language)("nothing_in_force"))

    @cached_property
    def draft(self) -> Outcome | None:
        """None too while it is being made, and if its folder has no valid plan."""
        try:
            outcome = self.state.plans.outcome(self.shift.draft_id or "")
        except InputError:  # its own page says why
            return None
        if outcome and self.shift.issues:
            outcome = as_told(outcome, self.shift.issues[-1])
        return outcome and replace(outcome, is_draft=True)

    @property
    def shown(self) -> Outcome:
        """The plan that the planner works on: the draft, or else the one in force."""
        return self.draft or self.in_force

    @property
    def shown_id(self) -> str | None:
        """The id of that plan."""
        return self.shift.draft_id if self.draft else self.shift.in_force

    def export(self, upload: str) -> Export:
        """A list, as this shift's settings read it. Raises InputError if it is refused."""
        config = json.dumps(self.config, default=str)
        return _read(self.state.store, upload, config, is_accepted=upload in self.shift.lists)

    @cached_property
    def listed(self) -> Problem:
        """The list as it stands, with its cancelled lifts still in it."""
        return with_reports(self.shift, self._exports, self.timetable)

    @cached_property
    def _exports(self) -> list[Problem]:
        return [self.export(upload).problem for upload in self.shift.lists]

    @cached_property
    def _seen_elsewhere(self) -> dict[str, Site]:
        return sites_seen(self.shift.ticks, self._exports)

    @cached_property
    def units(self) -> dict[str, Container]:
        """By `handle_of`: the lifts of the list, and any others that the two plans still have."""
        problems = self.in_force.problem, self.shown.problem, self.listed
        return {handle_of(unit): unit for problem in problems for unit in problem.to_lift}

    def revision(self, pinned: bool = False) -> Revision:
        """What a re-plan is given. A plan by hand needs no pins, since nothing else moves."""
        problem = without_cancelled(self.listed, self.shift.cancelled)
        if pinned:
            problem = with_pins(problem, self.shift, self.shown.plan.schedule)
        config = dict(self.config)
        # The manifest that is written is a clean one, but what was doubtful in the list still is.
        diagnostics = self.export(self.shift.lists[-1]).diagnostics
        add_warnings(config, *warnings_for_drivers(diagnostics, self.language))
        config["answers"] = {"distinct": names_that_look_alike(problem.containers)}
        config["now"] = now_s(self.shift, self.timetable)
        return Revision.of(self.shift, config, problem, self.in_force, self._seen_elsewhere)

    def record(self, *changes: Change) -> "Board":
        """Save changes, unless they contradict the shift. Hold `state.changing` around this."""
        after = Board(self.state, self.shift.after(*changes), self.language)
        if after.shift.in_force:
            after._require_ticks_in_force()
        kinds = {change.kind for change in changes}
        if not kinds.issubset(QUICK_KINDS):
            after._require_readable(with_now=Kind.NOW in kinds)
        self.state.shifts.append(self.shift.id, after.shift.changes[self.shift.version :])
        return after

    def made_by(self, token: str | None) -> Change | None:
        """The change that a request has already made, if this is a repeat of it."""
        return next((c for c in self.shift.changes if token and c.token == token), None)

    def _require_ticks_in_force(self) -> None:
        places = {key_of(lift.container): place_in(lift) for lift in self.in_force.plan.schedule}
        listed = set(map(key_of, self.listed.containers))
        for key, place in self.shift.ticks.items():
            if key in self.shift.cancelled:
                raise InputError(self.words("ticked_and_cancelled", container=name_in(key)))
            is_as_planned = places.get(key) == place or key in places.keys() & self._seen_elsewhere
            if not is_as_planned or key not in listed:
                raise InputError(self.words("ticked_elsewhere", container=name_in(key)))
        made = {unit for unit in self.listed.to_lift if key_of(unit) in self.shift.ticks}
        require_set_downs_made(self.listed, made)

    def _require_readable(self, with_now: bool) -> None:
        read_settings(self.config)
        if not self.shift.in_force:
            return
        revision = self.revision()
        try:
            replace(revision, config=revision.config | ({} if with_now else {"now": None})).inputs()
        except FileError as error:
            raise InputError(without_places(error, self.words)) from None


def without_places(error: FileError, words: Words) -> str:
    """For a file that the board has written, whose rows would mean nothing to the planner."""
    faults = (found.message for found in error.diagnostics if found.severity is Severity.ERROR)
    return " ".join(words.said(x.text(words.language)) for x in faults if x.code != "problems")


def handle_of(unit: Container) -> str:
    """What a form calls a lift, since a container's name may hold any letters."""
    return hashlib.sha256(key_of(unit).encode()).hexdigest()[:12]


@lru_cache(maxsize=8)
def _read(store: RunStore, upload: str, config: str, is_accepted: bool) -> Export:
    settings = read_settings(json.loads(config), for_solving=False)
    reader = replace(reader_for(settings), is_replan=True, is_accepted=is_accepted)
    problem, diagnostics = reader.manifest(*store.sources(upload))
    return Export(settings.applied_to(problem), diagnostics)
