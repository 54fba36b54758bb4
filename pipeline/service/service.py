"""All that can be done to a shift: open it, report on it, plan, revise, issue and stop.

Each method that takes a `Board` returns the next one. Hold `changing` from finding a board until
its last change is made.
"""

import datetime
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.replan.edits import still_to_make
from railcrane.pipeline.run.stored_problem import request_as_data
from railcrane.pipeline.service import requests
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.service.opening import changes_for_older_plans, opening
from railcrane.pipeline.service.workspace import Workspace
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import with_changes
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.shift.changes import (
    OF_DISPATCH,
    Change,
    Discarded,
    Drafted,
    HandMove,
    Issued,
    Opened,
    SettingsChanged,
    Undone,
)
from railcrane.pipeline.shift.notifications import told_by
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.jobs import JobRow, Receipt
from railcrane.pipeline.text.messages import label
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.ordering import timed

QUICK_DRAFT_S = 1.2


class Service(Workspace):
    def __init__(self, config: Config, typed: Collection[str], root: Path) -> None:
        """Open a server's folder. The arguments are those of `Workspace`."""
        super().__init__(config, typed, root, self._issue_when_saved)

    def take_up(self) -> None:
        """Go on with the plans that an earlier server was asked for, and did not finish."""
        self.jobs.take_up(self.defaults())

    def board(self, shift_id: str, language: str | None = None) -> Board | None:
        """Find a shift, by the id of the upload that it began with."""
        shift = self.shifts.shift(shift_id)
        if not shift.changes:
            with self.changing, suppress(InputError):  # such a plan's own page says what is wrong
                shift = self.shifts.shift(shift_id)
                if not shift.changes and (changes := changes_for_older_plans(self, shift_id)):
                    return self.record(Board(self, shift, language), *changes)
        return Board(self, shift, language) if shift.changes else None

    def new_board(self, upload: str, settings: Settings, language: str | None = None) -> Board:
        """Open a shift with a list and settings, and no plan yet."""
        return self.record(Board(self, Shift(upload, ()), language), opening(upload, settings))

    def open_request(
        self, request: PlanRequest, files: Sequence[Source], receipt: Receipt, *first: Change
    ) -> Board:
        """Open a shift for another system's request, and queue its first plan.

        Args:
            request: What is to be solved.
            files: Its list, which is not on the disk yet.
            receipt: What the API says of the plan.
            first: Changes to save with its opening.
        """
        upload = self.store.add_upload(files, is_from_api=True)
        paths: dict[str, object] = {"manifest": self.store.manifest_of(upload)}
        if order := request.inputs.sources.get("plan"):
            path = self.store.folder_of_upload(upload) / order.name
            write_file(path, order.data)
            paths["plan"] = str(path)
        request = replace(request, settings=with_changes(request.settings, paths))
        shift = Shift(upload, ()).after(opening(upload, request.settings), *first)
        return self.start(Board(self, shift), request, receipt=receipt, saved=0)

    def preview(self, board: Board, *changes: Change) -> Board:
        """Look at a shift after more changes, without saving them.

        Raises:
            InputError: They contradict the shift.
        """
        clock_s = Board(self, board.shift.after(*changes), board.language).clock_s
        stamped = (replace(change, clock_s=clock_s) for change in changes)
        after = Board(self, board.shift.after(*stamped), board.language)
        is_about_plans = all(isinstance(change, Drafted | Discarded | Issued) for change in changes)
        if after.shift.in_force and not is_about_plans:
            _ = after.problem.past.arrived  # the units on each wagon must fit there, too
            if after.shift.cabs.is_live and after.situation.pinned_turns:
                after.revised()  # a dispatcher cannot wait for a pin to be mended, as a re-plan can
        return after

    def record(self, board: Board, *changes: Change) -> Board:
        """Save changes, unless they contradict the shift."""
        after = self.preview(board, *changes)
        self.shifts.append(board.shift.id, after.shift.changes[board.shift.version :])
        return after

    def plan(self, board: Board, token: str | None = None, is_quick: bool = False) -> Board:
        """Make a first plan, which is issued at once. Once the shift has begun, make a draft."""
        if board.shift.in_force and board.shift.has_begun:
            return self.replan(board, token, is_quick)
        return self.start(board, requests.first_plan(board), token)

    def replan(self, board: Board, token: str | None = None, is_quick: bool = False) -> Board:
        """Make a draft around the pins, which is no worse than the draft before it."""
        self.stop(board.shift.draft_id)
        problem = board.revised()
        own_plan = None
        if board.draft and (order := still_to_make(problem, board.draft.plan.schedule)):
            own_plan = timed(problem, order)
        limit_s = board.settings.budget.time_limit
        values = {
            "made_by_now": True,
            "time_limit": min(limit_s, QUICK_DRAFT_S) if is_quick else limit_s,
        }
        request = requests.revision(board, problem, own_plan, True, **values)
        return self.start(board, replace(request, longer_s=limit_s if is_quick else None), token)

    def allow(
        self, board: Board, ways: Iterable[str], offered_by: str | None, token: str | None = None
    ) -> Board:
        """Take the ways out of a day that cannot be met, and plan again.

        They replace any others that were taken since the plan that `offered_by` names.
        """
        asked = (x for x in board.shift.changes if isinstance(x, Drafted) and x.plan == offered_by)
        failed = next((x for x in asked if not self.plans.outcome(x.plan)), None)
        before, now = (
            (board.at(failed.number) if failed else board).settings.allow,
            board.settings.allow,
        )
        values = {}
        for way in ("left_behind", "late"):
            if (wanted := way in ways or getattr(before, way)) != getattr(now, way):
                values[f"allow.{way}"] = wanted
        if values:
            board = self.record(board, SettingsChanged(values))
        return self.plan(board, token, is_quick=True)

    def start(
        self,
        board: Board,
        request: PlanRequest,
        token: str | None = None,
        *,
        move: HandMove | None = None,
        receipt: Receipt | None = None,
        saved: int | None = None,
    ) -> Board:
        """Queue a request as a shift's draft. Unless it `is_draft`, its plan is issued when made.

        Args:
            board: The shift. It may be a `preview`.
            request: What is to be solved.
            token: Names the browser's request.
            move: The move by hand that the plan is.
            receipt: What the API says of the plan.
            saved: How many of a preview's changes are saved. The others are saved with the draft.
        """
        if self.jobs.is_full:
            raise InputError(label("busy"))
        shift = board.shift
        saved = shift.version if saved is None else saved
        if receipt is None and self.store.is_from_api(shift.id):
            receipt = new_receipt(request, shift.in_force)
        plan_id, _ = self.store.new_plan(shift.id)
        own = tuple(
            c.number
            for c in shift.changes[saved:]
            if not isinstance(c, (Opened, Undone, *OF_DISPATCH))
        )
        revision = request.inputs.revision
        drafted = Drafted(plan_id, revision, not request.is_draft, move, own, token=token)
        after = self.preview(board, drafted)
        row = JobRow(plan_id, shift.id, request_as_data(request), receipt)
        self.shifts.append(shift.id, after.shift.changes[saved:], row)
        self.jobs.submit(Job(plan_id, shift.id, request.settings, lambda: request))
        return after

    def stop(self, plan_id: str | None) -> None:
        """End the search for a plan, which keeps the best so far."""
        if job := self.jobs.solving(plan_id):
            job.stop.set()

    def issue(self, board: Board, plan_id: str) -> Board:
        """Make the draft the plan in force."""
        asked = board.shift.draft
        if plan_id == board.shift.in_force:
            return board
        if asked is None or asked.plan != plan_id or not (draft := board.saved_draft()):
            raise InputError(label("not_the_draft"))
        if not board.is_draft_current:
            raise InputError(label("draft_outdated"))
        # A plan that is issued at once has that time in its files already.
        issued = draft.issued if asked.issues else datetime.datetime.now()
        change = Issued(plan_id, asked.revision, told_by(draft), made_at=issued.timestamp())
        return self.record(board, change)

    def discard(self, board: Board, plan_id: str) -> Board:
        """Drop the draft, and the pins of the moves that led to it."""
        if plan_id != board.shift.draft_id:
            return board
        self.stop(plan_id)
        return self.record(board, Discarded())

    def undo(self, board: Board, number: int, token: str | None = None) -> Board:
        """Take a change back."""
        if number not in board.shift.undoable():
            raise InputError(label("cannot_undo"))
        change = Undone(number, token=token)
        after = self.preview(board, change)
        if after.shift.in_force != board.shift.in_force:
            _require_lifts_as_planned(after)
        return self.record(board, change)

    def _issue_when_saved(self, job: Job) -> None:
        """Issue a plan that was asked for so. It stays a draft if the shift has moved on."""
        with self.changing, suppress(InputError):
            board = self.board(job.upload)
            if board and board.shift.draft and board.shift.draft.issues:
                self.issue(board, job.id)


def new_receipt(request: PlanRequest, revises: str | None) -> Receipt:
    """Make the receipt of a request that is accepted now."""
    accepted = datetime.datetime.now().astimezone().isoformat(timespec="milliseconds")
    return Receipt(request.inputs.name, accepted, revises)


def _require_lifts_as_planned(board: Board) -> None:
    """Refuse a plan in force that has a load elsewhere than where it has been set down."""
    for key, report in board.situation.made.items():
        planned = board.situation.planned.get(key)
        if not (planned and report.is_at(planned.site)):
            raise InputError(label("ticked_elsewhere", container=report.container))
