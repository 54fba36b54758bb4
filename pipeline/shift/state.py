"""Where a shift stands: what follows from its changes, apart from those that are undone."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.settings.terminal_file import set_setting
from railcrane.pipeline.shift.cabs import Cabs
from railcrane.pipeline.shift.changes import (
    OF_DISPATCH,
    Change,
    ClockSet,
    Discarded,
    Drafted,
    Given,
    Issued,
    ListTaken,
    Opened,
    Reported,
    SettingsChanged,
    Undone,
    undone,
)
from railcrane.solvers.model.revision.events import LiftMade

Report = Reported | ListTaken | Drafted
"""The changes that can hold events."""

OF_PLANS = (Opened, Drafted, Discarded, Issued)
LONGEST_SHIFT_S = 12 * 3600
LONGEST_LIVE_S = 36 * 3600


@dataclass
class Shift:
    """One list's day.

    Attributes:
        id: That of the upload with which it began.
        changes: All of them, in their order.
        written: Its settings, as the user wrote them.
        lists: The ids of its uploads, with the newest last.
        reports: The changes that hold events, in their order.
        clock: The last time that the planner gave.
        issues: The plans that have gone to the drivers, with the one in force last.
        draft: The plan that is not issued yet. It may still be being made, or have failed.
        cabs: What live dispatch has given the cranes.
    """

    id: str
    changes: tuple[Change, ...]
    written: dict[str, Any] = field(default_factory=dict)
    lists: list[str] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    clock: ClockSet | None = None
    issues: list[Issued] = field(default_factory=list)
    draft: Drafted | None = None
    cabs: Cabs = field(default_factory=Cabs)

    @classmethod
    def of(cls, shift_id: str, changes: Sequence[Change]) -> "Shift":
        """Work out the shift after these changes."""
        shift = cls(shift_id, tuple(changes))
        void = undone(changes)
        for change in changes:
            if change.number not in void:
                shift._apply(change)
                shift.cabs.apply(change)
        return shift

    @property
    def version(self) -> int:
        """The number of its last change."""
        return len(self.changes)

    @property
    def in_force(self) -> str | None:
        """The id of the plan that the drivers hold."""
        return self.issues[-1].plan if self.issues else None

    @property
    def draft_id(self) -> str | None:
        """The id of the plan that is not issued yet."""
        return self.draft.plan if self.draft else None

    @property
    def ever_issued(self) -> list[Issued]:
        """All issues, even those that are undone. What has been on paper cannot be taken back."""
        return [change for change in self.changes if isinstance(change, Issued)]

    @property
    def next_revision(self) -> int:
        """The number that the next revision gets."""
        return 1 + max((issue.revision for issue in self.ever_issued), default=0)

    @property
    def has_begun(self) -> bool:
        """Whether anything has happened but first plans."""
        for change in self.changes:
            if isinstance(change, Reported | ListTaken | ClockSet | Given):
                return True
            if isinstance(change, Drafted | Issued) and change.revision:
                return True
        return False

    @cached_property
    def newest_report(self) -> Reported | None:
        """The report with the latest time."""
        timed = (x for x in self.reports if isinstance(x, Reported) and x.at_s is not None)
        return max(timed, key=lambda change: change.at_s or 0, default=None)

    @cached_property
    def has_left_its_plan(self) -> bool:
        """Whether the cranes work live, or have done so since the plan in force was issued."""
        since = self.changes[self.issues[-1].number :] if self.issues else ()
        events = (event for x in since if isinstance(x, Reported) for event in x.events)
        return self.cabs.is_live or any(isinstance(x, LiftMade) and x.is_live for x in events)

    def now_s(self, clock_s: int | None, moment: float) -> float | None:
        """Return the time that the planner gave, run on; without one, that of the newest event.

        It runs by whole minutes, unless the cranes work by live dispatch.

        Args:
            clock_s: The time of day at which the shift starts.
            moment: The time now, in seconds since 1970.
        """
        if self.clock is None or self.clock.now_s is None:
            newest = self.newest_report
            return max((newest.at_s or 0) - newest.start_moved_s(clock_s), 0) if newest else None
        given_s = max(self.clock.now_s - self.clock.start_moved_s(clock_s), 0)
        since_s = max(moment - self.clock.made_at, 0)
        if self.cabs.is_live:
            return given_s + int(min(since_s, LONGEST_LIVE_S))
        return given_s + 60 * int(min(since_s, LONGEST_SHIFT_S) // 60)

    def reports_in_time(self) -> list[tuple[float, Report]]:
        """List the reports as they happened, each with the time by which it is placed.

        One without a time follows all that came before it.
        """
        newest_s = 0.0
        timed = []
        for change in self.reports:
            at_s = change.at_s if isinstance(change, Reported) else None
            timed.append((newest_s if at_s is None else at_s, change))
            newest_s = max(newest_s, at_s or 0)
        return sorted(timed, key=lambda pair: pair[0])

    def issue_of(self, plan_id: str) -> Issued | None:
        """Find the last issue of a plan, even if that is undone."""
        return next((each for each in reversed(self.ever_issued) if each.plan == plan_id), None)

    def standing_of(self, plan_id: str) -> Standing:
        """Say whether a plan of this shift is a draft, in force or replaced."""
        if plan_id == self.in_force:
            return Standing.IN_FORCE
        drafted = (change.plan for change in self.changes if isinstance(change, Drafted))
        if plan_id in drafted and not self.issue_of(plan_id):
            return Standing.DRAFT
        return Standing.REPLACED

    def made_by(self, token: str | None) -> Change | None:
        """Find the change that a request has already made, if this is a repeat of it."""
        return next((change for change in self.changes if token and change.token == token), None)

    def at(self, version: int) -> "Shift":
        """Return the shift as it stood after so many changes."""
        return Shift.of(self.id, self.changes[: max(version, 1)])

    def after(self, *changes: Change) -> "Shift":
        """Return the shift with more changes, which get their numbers."""
        numbered = enumerate(changes, self.version + 1)
        added = (replace(change, number=number) for number, change in numbered)
        return Shift.of(self.id, [*self.changes, *added])

    def subject_of(self, change: Change) -> Change:
        """Follow an undo, and any undo that it undoes, to the change that it is about."""
        while isinstance(change, Undone):
            change = self.changes[change.change - 1]
        return change

    def undoable(self) -> set[int]:
        """Find the numbers of the changes that can be undone. What led to an issue goes with it."""
        issued_at = self.issues[-1].number if self.issues else 0
        numbers = {issued_at} if len(self.issues) > 1 else set()
        for change in self.changes:
            subject = self.subject_of(change)
            if isinstance(subject, OF_DISPATCH):
                continue
            if not isinstance(subject, OF_PLANS) or (issued_at and subject.number > issued_at):
                numbers.add(change.number)
        return numbers - undone(self.changes)

    def news(self) -> list[Change]:
        """List the changes that the plan in force knows nothing of, apart from lifts made."""
        void = undone(self.changes)
        issued_at = self.issues[-1].number
        news = []
        for change in self.changes[issued_at:]:
            subject = self.subject_of(change)
            if change.number in void or isinstance(subject, (*OF_PLANS, *OF_DISPATCH, ClockSet)):
                continue
            if change is subject and not _is_tick(change):
                news.append(change)
            elif change is not subject and subject.number < issued_at:
                news.append(change)  # it takes back something that the plan rests on
        return news

    def _apply(self, change: Change) -> None:
        match change:
            case Opened():
                self.written = deepcopy(change.settings)
                self.lists = [change.upload]
            case SettingsChanged():
                self._change_settings(change.values)
            case ListTaken():
                self.lists.append(change.upload)
                self.reports.append(change)
            case Reported():
                self.reports.append(change)
            case ClockSet():
                self.clock = change
            case Drafted():
                self.draft = change
                self.reports.append(change)
            case Discarded():
                self._discard()
            case Issued():
                self.issues.append(change)
                self.draft = None

    def _change_settings(self, values: dict[str, Any]) -> None:
        for name, value in values.items():
            set_setting(self.written, name, deepcopy(value))
        if "now" in values:
            self.clock = None

    def _discard(self) -> None:
        issued_at = self.issues[-1].number if self.issues else 0
        self.draft = None
        self.reports = [
            change
            for change in self.reports
            if change.number < issued_at or not isinstance(change, Drafted)
        ]


def _is_tick(change: Change) -> bool:
    return isinstance(change, Reported) and all(isinstance(e, LiftMade) for e in change.events)
