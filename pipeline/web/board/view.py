"""What the board's template draws on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.shift.changes import Change, ListTaken, Reported
from railcrane.pipeline.shift.outlook import Outlook, leads_s
from railcrane.pipeline.web.board.handles import handle_of, pins_of, units_of, words_of
from railcrane.pipeline.web.board.history import Line, difference_in_words, history, told
from railcrane.pipeline.web.forms import complaint
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.equipment import Container, LiftKey, Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import has_due_times
from railcrane.solvers.model.revision.events import TruckArrived
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Outage

MOST_NEWS = 20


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
    def words(self) -> PageWords:
        """The page's words, with the shift's clock."""
        return words_of(self.board)

    @cached_property
    def stamp(self) -> str:
        """A text that changes whenever the board has to be drawn again."""
        shift = self.board.shift
        is_solving = bool(self.board.workspace.jobs.solving(shift.draft_id))
        return f"{shift.version} {is_solving} {self.board.now_s}"

    @cached_property
    def rows(self) -> list[LiftRow]:
        """The shown plan's lifts in their order, and then those that it lacks."""
        board = self.board
        situation = board.situation
        units = units_of(board)
        lifts = {handle_of(lift.container): lift for lift in board.shown.plan.schedule}
        listed = {unit.key for unit in board.listed.to_lift}
        listed |= {unit.key for unit in units.values() if unit.move is Move.SHIFT}
        direct = {handle_of(lift.unload) for lift in lifts.values() if lift.unload}
        rows = []
        for step, handle in enumerate((x for x in lifts | units if x not in direct), 1):
            unit = units[handle]
            lift = lifts.get(handle)
            row = LiftRow(
                handle,
                unit,
                step=step if lift else None,
                lift=self._as_made(lift) if lift and unit.key in situation.made else lift,
                held=situation.planned.get(unit.key),
                is_made=unit.key in situation.made,
                is_gone=unit.key in situation.cancelled or unit.key not in listed,
                pins=pins_of(situation, unit.key),
            )
            rows.append(row)
        return rows

    @property
    def outages(self) -> list[Outage]:
        """The breakdowns that have not been reported as repaired."""
        situation = self.board.situation
        return [own for crane, own in situation.outages.items() if crane not in situation.repairs]

    def _as_made(self, lift: Lift) -> Lift:
        """Show a lift that is made at the wagon where it was, whatever the shown plan has."""
        report = self.board.situation.made[lift.container.key]
        if report.is_at(lift.site):
            return lift
        there = (w for w in self.board.listed.wagons if w.key == (report.train, report.wagon))
        return replace(
            lift, wagon=next(there, lift.wagon), offset_ft=report.offset_ft, tier=report.tier
        )

    @cached_property
    def row_of(self) -> dict[LiftKey, LiftRow]:
        """By a container's key."""
        return {row.unit.key: row for row in self.rows}

    @cached_property
    def history(self) -> list[Line]:
        """The shift's changes, the newest first."""
        return history(self.board)

    @cached_property
    def news(self) -> list[str]:
        """What the plan in force knows nothing of, apart from lifts made and their trucks."""
        if self.board.shift.cabs.is_live:  # the cranes know of it at once
            return []
        news = [change for change in self.board.shift.news() if not self._is_served(change)]
        return [told(self.board, change) for change in news[-MOST_NEWS:]]

    def _is_served(self, change: Change) -> bool:
        """Say whether a change is only the arrival of a truck whose lift has been made."""
        made = self.board.situation.made
        return isinstance(change, Reported) and all(
            isinstance(event, TruckArrived) and event.key in made for event in change.events
        )

    @property
    def differences(self) -> list[str]:
        """How the newest list differs from the one before, until a plan for it is issued."""
        lists = (change for change in self.board.shift.news() if isinstance(change, ListTaken))
        return [difference_in_words(each, self.words) for own in lists for each in own.differences]

    @cached_property
    def outlook(self) -> Outlook | str:
        """Where the plan in force leads from here, or why that cannot be said."""
        try:
            return self.board.outlook
        except InputError as error:
            return complaint(error, self.words)

    @property
    def paces(self) -> list[tuple[str, bool]]:
        """A sentence for each crane, and whether it is bad news."""
        board = self.board
        if board.now_s is None:
            return []
        dropped = [row.unit.key for row in self.rows if row.is_gone]
        paces = []
        for crane, lead_s in leads_s(
            board.in_force.plan, board.situation.made, dropped, board.now_s
        ).items():
            minutes = round(lead_s / 60)
            key = "pace ahead" if minutes > 0 else "pace behind" if minutes < 0 else "pace on_time"
            paces.append((self.words(key, crane=crane, minutes=abs(minutes)), minutes < 0))
        return paces

    @property
    def forecast(self) -> list[tuple[str, bool]]:
        """Sentences on the finish and the departure, each with whether it is bad news."""
        words = self.words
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
        if has_due_times(self.board.problem) and not ahead.delays:
            lines.append((words("departure_holds"), False))
        return lines

    def side_by_side(self, draft: Outcome) -> list[list[str]]:
        """Make a row for each measure: as issued, going on with that, the draft, and its gain."""
        words = self.words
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
