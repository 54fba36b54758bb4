"""What the board's template draws on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.sheets.diagnostics import FileError
from railcrane.pipeline.shift.changes import Kind, key_of
from railcrane.pipeline.shift.outlook import Outlook, leads_s, outlook
from railcrane.pipeline.shift.revising import now_s
from railcrane.pipeline.web.board import drafting
from railcrane.pipeline.web.board.board import Board, handle_of, without_places
from railcrane.pipeline.web.board.history import Line, difference_in_words, history
from railcrane.pipeline.web.forms import complaint
from railcrane.solvers.check.departure import SAFETY_RULES
from railcrane.solvers.check.result import Status
from railcrane.solvers.model.equipment import Container, LiftKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import has_due_times
from railcrane.solvers.model.schedule import Lift

NOT_NEWS = (Kind.OPEN, Kind.DRAFT, Kind.DISCARD, Kind.ISSUE, Kind.NOW)


class LiftRow(NamedTuple):
    handle: str
    unit: Container
    step: int | None
    lift: Lift | None
    """In the shown plan."""
    held: Lift | None
    """In the plan in force."""
    is_made: bool
    is_gone: bool
    """Whether it is cancelled, or no longer listed."""
    pins: list[str]


@dataclass
class View:
    board: Board

    @cached_property
    def now_s(self) -> float | None:
        """The time now, if the planner has given it."""
        return now_s(self.board.shift, self.board.timetable)

    @cached_property
    def stamp(self) -> str:
        """Changes whenever the board has to be drawn again."""
        shift = self.board.shift
        is_solving = bool(self.board.state.plans.solving(shift.draft_id))
        job = self.board.state.jobs.get(shift.draft_id or shift.in_force or "")
        has_failed = bool(job and job.finished.is_set() and not job.outcome)  # at saving, perhaps
        return f"{shift.version} {is_solving} {has_failed} {self.now_s}"

    @cached_property
    def rows(self) -> list[LiftRow]:
        """The shown plan's lifts in their order, and then those that it lacks."""
        board = self.board
        shift = board.shift
        lifts = {handle_of(lift.container): lift for lift in board.shown.plan.schedule}
        held = {lift.container.key: lift for lift in board.in_force.plan.schedule}
        listed = {unit.key for unit in board.listed.to_lift}
        rows = []
        for step, handle in enumerate(lifts | board.units, 1):
            unit = board.units[handle]
            key = key_of(unit)
            is_gone = key in shift.cancelled or unit.key not in listed
            pins = [name for name, keys in shift.pins.items() if key in keys]
            lift = lifts.get(handle)
            states = key in shift.ticks, is_gone, pins
            rows.append(
                LiftRow(handle, unit, step if lift else None, lift, held.get(unit.key), *states)
            )
        return rows

    @cached_property
    def row_of(self) -> dict[LiftKey, LiftRow]:
        """By a container's key."""
        return {row.unit.key: row for row in self.rows}

    @cached_property
    def history(self) -> list[Line]:
        """The newest first."""
        return history(self.board.shift, self.board.words)

    @property
    def news(self) -> list[Line]:
        """What the plan in force knows nothing of, apart from ticks."""
        since = self.board.shift.issues[-1].number
        newer = (line for line in self.history if line.change.number > since and not line.is_undone)
        return [line for line in newer if line.change.kind not in (*NOT_NEWS, Kind.TICK, Kind.UNDO)]

    @property
    def differences(self) -> list[str]:
        """How the newest list differs from the one before, until a plan for it is issued."""
        lists = (line.change for line in self.news if line.change.kind is Kind.LIST)
        found = (each for change in lists for each in change.values["differences"])
        return [difference_in_words(each, self.board.words) for each in found]

    @cached_property
    def outlook(self) -> Outlook | str:
        """Where the plan in force leads from here, or why that cannot be said."""
        board = self.board
        try:
            return outlook(board.revision().inputs().problem, board.in_force.plan)
        except FileError as error:
            return without_places(error, board.words)
        except InputError as error:
            return complaint(error, board.words)

    def as_it_stands(self, outcome: Outcome) -> Outcome:
        """Mark a plan as unsafe if, after the news, going on with it makes a train unfit to go."""
        if not self.news or (outcome.is_draft and self.is_draft_current):
            return outcome
        if isinstance(ahead := self.outlook, str):
            return outcome
        coming = (fault for fault in ahead.obstacles if fault.rule in SAFETY_RULES)
        if not (unsafe := (*ahead.plan.unsafe, *coming)):
            return outcome
        plan = replace(outcome.plan, unsafe=unsafe)
        result = replace(outcome.result, status=Status.UNSAFE, evaluation=plan, is_best=False)
        return replace(outcome, plan=plan, result=result)

    @property
    def paces(self) -> list[tuple[str, bool]]:
        """A sentence for each crane, and whether it is bad news."""
        board = self.board
        if self.now_s is None:
            return []
        dropped = [key_of(row.unit) for row in self.rows if row.is_gone]
        paces = []
        for crane, lead_s in leads_s(
            board.in_force.plan, board.shift.ticks, dropped, self.now_s
        ).items():
            minutes = round(lead_s / 60)
            key = "pace ahead" if minutes > 0 else "pace behind" if minutes < 0 else "pace on_time"
            paces.append((board.words(key, crane=crane, minutes=abs(minutes)), minutes < 0))
        return paces

    @property
    def forecast(self) -> list[tuple[str, bool]]:
        """Likewise for the finish and the departure."""
        words = self.board.words
        ahead = self.outlook
        if isinstance(ahead, str):
            return [(ahead, True)]
        if ahead.obstacles:
            return [(words("cannot_go_on", rule=words.said(ahead.obstacles[0].message)), True)]
        finish = words.minute(ahead.plan.makespan_s, up=True)
        lines = [(words("will_finish", time=finish), False)]
        for delay in ahead.delays:
            subject = delay.container.name if delay.container else words.train(delay.train)
            times = {"minutes": math.ceil(delay.late_s / 60), "due": words.minute(delay.due_s)}
            lines.append((words("will_be_late", subject=subject, **times), True))
        if has_due_times(self.board.listed) and not ahead.delays:
            lines.append((words("departure_holds"), False))
        return lines

    @property
    def is_draft_current(self) -> bool:
        """Whether the draft can be issued."""
        return bool(
            self.board.draft and self.board.draft.inputs.revision and drafting.holds(self.board)
        )

    def side_by_side(self, draft: Outcome) -> list[list[str]]:
        """A row for each measure: as issued, going on with that, the draft, and what it gains."""
        words = self.board.words
        ahead = self.outlook
        going_on = None if isinstance(ahead, str) or ahead.obstacles else ahead.plan
        plans = self.board.in_force.plan, going_on, draft.plan
        formats: dict[str, Any] = {
            "makespan": (lambda plan: plan.makespan_s, lambda value: words.minute(value, up=True)),
            "tenant_time": (lambda plan: plan.tenant_time_s, words.minutes),
            "lateness": (lambda plan: plan.late_s, words.minutes),
        }
        rows = []
        for name, (measure, in_words) in formats.items():
            if any(plan and measure(plan) for plan in plans):
                gain = words.minutes(measure(going_on) - measure(draft.plan)) if going_on else "—"
                rows.append(
                    [words(name), *(in_words(measure(x)) if x else "—" for x in plans), gain]
                )
        if any(plan and plan.left_behind for plan in plans):
            counts = (str(len(plan.left_behind)) if plan else "—" for plan in plans)
            rows.append([words("left_behind"), *counts, ""])
        return rows
