"""Reads a ticked or corrected work order as a plan, and as the events since it was made."""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace

from railcrane.pipeline.manifest.entries import LIFTS
from railcrane.pipeline.replan.order_times import OrderTimes, Times, read_times
from railcrane.pipeline.replan.orders import OrderFile, is_shift, open_order
from railcrane.pipeline.replan.reports import refuse_repeats
from railcrane.pipeline.settings.groups import Resumption
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import is_word
from railcrane.pipeline.text.messages import Message, Shortlist
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import LiftMade
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.visits import Span, Visit
from railcrane.solvers.model.wording import phrase

_REVISION = re.compile(r"(?:Revision|개정) (\d{1,4})")


@dataclass(frozen=True)
class WorkOrder:
    """What an earlier plan's file says.

    Attributes:
        plan: Its lifts, as far as the manifest still has their containers and wagons.
        made: The report of each lift that is made, with its row.
        has_times: Whether it is more than a bare list of lifts.
        windows: What each tenant was told, in the seconds of the new plan.
        dropped: The containers that it had yet to lift, and that are no longer to be lifted.
        revision: Its number, if its title gives that.
        findings: What was found about the file.
    """

    plan: Schedule
    made: list[tuple[Row, LiftMade]]
    has_times: bool
    windows: dict[Visit, Span]
    dropped: tuple[str, ...]
    revision: int
    findings: Findings


def read_work_order(
    source: Source, replan: Resumption, problem: Problem, conventions: Conventions
) -> WorkOrder:
    """Read an earlier schedule or work order.

    Args:
        source: The file.
        replan: Says how many of its lifts are made, where they are not ticked, and by when.
        problem: Today's list.
        conventions: How the terminal's files are read.
    """
    findings = Findings(source.name)
    order = open_order(source, problem, conventions, findings)
    findings = Findings(source.name, findings.errors)  # notes on its layout are of no interest
    rows = order.by_step()
    if replan.done is not None and replan.done > len(rows):
        raise InputError(
            phrase(
                "done is {done}, but {name} has only {count} lifts",
                done=replan.done,
                name=source.name,
                count=len(rows),
            )
        )
    times = read_times(order, rows, problem, conventions.timetable, findings)
    made = _rows_made(order, rows, replan, any(times.actual), problem, findings)

    # The manifest may have changed, but not under lifts that were made.
    quiet = Findings(source.name)
    lifts = [order.lift(row, findings if at in made else quiet) for at, row in enumerate(rows)]
    reports = []
    guessed = []
    for at in sorted(made):
        if (lift := lifts[at]) is None:
            continue
        move = conventions.vocabulary.move(rows[at]["move"])
        report = replace(
            LiftMade.of(lift), move=Move(move) if move in LIFTS else lift.container.move
        )
        actual = times.actual[at]
        if actual is None or _kept_its_old_time(at, lifts, made, times):
            guessed.append(lift.container.name)
        elif not (replan.made_by_now and actual == times.planned[at]):
            report = replace(report, start_s=actual[0], end_s=actual[1])
        reports.append((rows[at], report))
    refuse_repeats(reports, findings)
    findings.raise_errors(Message("keep_the_past"))

    if guessed:
        hint = "" if problem.replan.now_s else Message("give_now")
        findings.note("assumed_times", names=Shortlist(tuple(guessed)), hint=hint)
    if not any(times.planned):
        findings.note("no_times", file=source.name)
    revision = _REVISION.search(order.title)
    return WorkOrder(
        plan=_as_planned(lifts, times),
        made=reports,
        has_times=any(times.actual),
        windows=_windows(order, rows, times),
        dropped=tuple(row["container"] for row in rows if _is_dropped(order, row)),
        revision=int(revision[1]) if revision else 0,
        findings=findings,
    )


def _as_planned(lifts: list[Lift | None], times: OrderTimes) -> Schedule:
    """Give the rows' lifts the times that they had before any correction."""
    plan = []
    for lift, planned in zip(lifts, times.planned, strict=True):
        if lift and planned:
            plan.append(replace(lift, start_s=planned[0], end_s=planned[1]))
        elif lift:
            plan.append(lift)
    return tuple(plan)


def _is_dropped(order: OrderFile, row: Row) -> bool:
    container = order.directory.container(row)
    return not is_shift(row) and (container is None or not container.is_lifted)


def _rows_made(
    order: OrderFile,
    rows: list[Row],
    replan: Resumption,
    timed: bool,
    problem: Problem,
    findings: Findings,
) -> set[int]:
    """Find the indices of the rows that are made: by their ticks, by `done`, or else all."""
    ticked = {at for at, row in enumerate(rows) if row["done"] and not is_word(row["done"], "no")}
    for row in (rows[at] for at in ticked):
        if not (is_word(row["done"], "yes") or re.fullmatch(r"[\d:. -]+|\w{1,3}|\W", row["done"])):
            findings.error(row.location("done"), "unclear_tick", text=row["done"])
    done = replan.done
    if done is None and replan.events:  # which say what has been made
        return ticked
    if done is None:
        has_column = any("done" in row.columns for row in rows)
        if timed and not (has_column or problem.replan.now_s):
            raise findings.refusal("no_ticks")
        if not ticked and (timed or has_column):
            findings.warn("none_made")
        return ticked if timed or has_column else set(range(len(rows)))
    first = set(range(done))
    if len(ticked) == done:
        return ticked
    if beyond := sorted(ticked - first):
        names = Shortlist(tuple(rows[at].named() for at in beyond))
        raise findings.refusal("rival_ticks", done=done, count=len(ticked), names=names)
    _require_rows_in_step(order, rows, done, findings)
    return first


def _require_rows_in_step(order: OrderFile, rows: list[Row], done: int, findings: Findings) -> None:
    """Refuse `done` if a few rows were moved by hand. Many are just another way to sort them."""
    step_of = {id(row): at for at, row in enumerate(rows)}
    moved_up = [row for row in order.rows[:done] if step_of[id(row)] >= done]
    in_step: list[int] = []
    for step in (step_of[id(row)] for row in order.rows):
        at = bisect_left(in_step, step)
        in_step[at : at + 1] = [step]
    keys = "tenant", "container", "move", "crane"
    columns = ([row[name] for row in order.rows] for name in keys)
    sorted_by = any(len(set(cells)) > 1 and cells == sorted(cells) for cells in columns)
    if moved_up and not sorted_by and len(rows) - len(in_step) <= max(len(rows) // 5, 1):
        names = tuple(
            Message("unit_at_step", name=row["container"], at=row.location(), step=row["step"])
            for row in moved_up
        )
        raise findings.refusal("rows_out_of_step", done=done, names=Shortlist(names))


def _kept_its_old_time(
    at: int, lifts: list[Lift | None], made: set[int], times: OrderTimes
) -> bool:
    """Whether a lift was made early, and its time is still its slot further down the plan."""
    own = times.actual[at]
    lift = lifts[at]
    if own is None or lift is None or own != times.planned[at]:
        return False
    others = [
        (index, interval)
        for index, (other, interval) in enumerate(zip(lifts, times.planned, strict=True))
        if interval and interval != own and (other is None or other.crane == lift.crane)
    ]
    skipped = [
        (index, interval)
        for index, interval in others
        if index not in made and interval[0] < own[0]
    ]
    if not skipped or any(interval[0] < own[1] and own[0] < interval[1] for _, interval in others):
        return False
    if skipped[0][0] < at:
        return True
    # A lift that was merely delayed has left a hole where it is listed.
    next_s = skipped[0][1][0]
    ends_s = (end_s for index, (_, end_s) in others if index < at and end_s <= next_s)
    has_no_hole = next_s - max(ends_s, default=0) < own[1] - own[0]
    return has_no_hole or own[1] <= max(interval[0] for _, interval in others)


def _windows(order: OrderFile, rows: list[Row], times: OrderTimes) -> dict[Visit, Times]:
    windows: dict[Visit, Times] = {}
    for row, own in zip(rows, times.planned, strict=True):
        if own and (visit := order.directory.visit(row)):
            start, end = (round(time + times.shift_s, 3) for time in own)
            opens, closes = windows.get(visit, (start, end))
            windows[visit] = min(opens, start), max(closes, end)
    return windows
