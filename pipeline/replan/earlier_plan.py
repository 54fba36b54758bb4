"""Works out from a ticked or corrected work order what has been lifted, and what was promised."""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass, replace

from railcrane.pipeline.replan.order_times import OrderTimes, Times, read_times
from railcrane.pipeline.replan.orders import OrderFile, open_order
from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import Vocabulary, is_word
from railcrane.pipeline.text.messages import Message, Shortlist
from railcrane.solvers.core.replay import Step, replay
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.visits import Visit

_REVISION = re.compile(r"(?:Revision|개정) (\d{1,4})")


@dataclass(frozen=True)
class EarlierPlan:
    done: Schedule
    rest: Schedule
    """The lifts not yet made, as far as their containers and wagons are still there."""
    windows: dict[Visit, Times]
    """What each tenant was told, in the seconds of the new plan."""
    revision: int
    diagnostics: list[Diagnostic]
    dropped: tuple[str, ...] = ()
    """The containers that it had yet to lift, and that the manifest no longer has lifted."""


def read_earlier_plan(
    source: Source,
    done: int | None,
    problem: Problem,
    conventions: Conventions,
    made_by_now: bool = False,
) -> EarlierPlan:
    """Read a work order. `done` counts its lifts made, where they are not ticked.

    With `made_by_now`, those lifts had ended by `now`, whatever their times say.
    """
    findings = Findings(source.name)
    order = open_order(source, problem, conventions, findings)
    findings = Findings(source.name, findings.errors)  # notes on its layout are of no interest
    rows = order.by_step()
    if done is not None and done > len(rows):
        raise InputError(f"done is {done}, but {source.name} has only {len(rows)} lifts")
    times = read_times(order, rows, problem, conventions.timetable, findings)
    made = _rows_made(order, rows, done, any(times.actual), problem, findings)
    # The manifest may have changed, but not under lifts that were made.
    quiet = Findings(source.name)
    lifts = [order.lift(row, findings if at in made else quiet) for at, row in enumerate(rows)]
    made, times = _with_other_halves(lifts, made, times)
    timed = _as_made(lifts, made, times, problem, findings)
    if made_by_now or not any(times.actual):
        timed = _ended_by(problem, timed, findings)
    if len({lift.crane for _, lift in timed}) > 1:
        timed.sort(key=lambda pair: (pair[1].start_s, pair[1].crane))
    _check_made([(rows[at], lift) for at, lift in timed], conventions.vocabulary, findings)
    findings.raise_errors(Message("keep_the_past"))
    lifted = {lift.container for _, lift in timed}
    rest = [
        replace(lift, start_s=own[0], end_s=own[1]) if own else lift
        for lift, own in zip(lifts, times.planned, strict=True)
        if lift and lift.container not in lifted
    ]
    if not any(times.planned):
        findings.note("no_times", file=source.name)
    revision = _REVISION.search(order.title)
    return EarlierPlan(
        done=tuple(lift for _, lift in timed),
        rest=tuple(rest),
        windows=_windows(order, rows, times),
        revision=int(revision[1]) if revision else 0,
        diagnostics=findings.diagnostics,
        dropped=tuple(row["container"] for row in rows if _is_dropped(order, row)),
    )


def _is_dropped(order: OrderFile, row: Row) -> bool:
    container = order.directory.container(row)
    return container is None or not container.is_lifted


def _rows_made(
    order: OrderFile,
    rows: list[Row],
    done: int | None,
    timed: bool,
    problem: Problem,
    findings: Findings,
) -> set[int]:
    ticked = {at for at, row in enumerate(rows) if row["done"] and not is_word(row["done"], "no")}
    for row in (rows[at] for at in ticked):
        if not (is_word(row["done"], "yes") or re.fullmatch(r"[\d:. -]+|\w{1,3}|\W", row["done"])):
            findings.error(row.location("done"), "unclear_tick", text=row["done"])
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
    """A few rows out of step were moved by hand. Many are just another way to sort the list."""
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


def _with_other_halves(
    lifts: list[Lift | None], made: set[int], times: OrderTimes
) -> tuple[set[int], OrderTimes]:
    """If one row of a twin lift has been made, so has the other, at the same time."""
    hoists = {
        at: replace(lift, start_s=planned[0], end_s=planned[1]).hoist
        for at, (lift, planned) in enumerate(zip(lifts, times.planned, strict=True))
        if lift and planned
    }
    actual_of = {hoists[at]: times.actual[at] for at in made & hoists.keys()}
    halves = {at for at, hoist in hoists.items() if hoist in actual_of} - made
    actual = [actual_of[hoists[at]] if at in halves else own for at, own in enumerate(times.actual)]
    return made | halves, replace(times, actual=actual)


def _as_made(
    lifts: list[Lift | None],
    made: set[int],
    times: OrderTimes,
    problem: Problem,
    findings: Findings,
) -> list[tuple[int, Lift]]:
    """A lift with no time, or one made ahead of its turn, follows the one before it at once."""
    steps: dict[int, Step] = {}
    for at, lift in ((at, lift) for at, lift in enumerate(lifts) if lift and at in made):
        own = times.actual[at]
        if own and not _kept_its_old_time(at, lifts, made, times):
            steps[at] = Step(replace(lift, start_s=own[0], end_s=own[1]), None)
        else:
            steps[at] = Step(lift, min(_ready_s(lift), own[0] if own else math.inf))
    guessed = [lift.container.name for lift, from_s in steps.values() if from_s is not None]
    timed = [(at, lift) for at, (lift, _) in steps.items()]
    if guessed:
        timed = _without_a_pause(steps, problem)
        hint = "" if problem.replan.now_s else Message("give_now")
        findings.note("assumed_times", names=Shortlist(tuple(guessed)), hint=hint)
    return timed


def _ended_by(
    problem: Problem, timed: list[tuple[int, Lift]], findings: Findings
) -> list[tuple[int, Lift]]:
    """If the lifts made would end after `now`, the cranes were quicker, and evenly so."""
    now_s = problem.replan.now_s
    end_s = max((lift.end_s for _, lift in timed), default=0)
    if not 0 < now_s < end_s:
        return timed
    scaled = [
        (at, replace(x, start_s=x.start_s * now_s // end_s, end_s=x.end_s * now_s // end_s))
        for at, x in timed
    ]
    if any(lift.start_s == lift.end_s for _, lift in scaled):
        raise findings.refusal("too_quick", count=len(timed), now=problem.moment(now_s))
    return scaled


def _ready_s(lift: Lift) -> float:
    return max(lift.container.ready_s, lift.wagon.arrives_s if lift.wagon else 0)


def _without_a_pause(steps: dict[int, Step], problem: Problem) -> list[tuple[int, Lift]]:
    """Each crane by itself, and with no breaks: the rules do not bind what has happened."""
    unbroken = replace(problem, limits=replace(problem.limits, breaks=()))
    timed: dict[int, Lift] = {}
    for crane in {lift.crane for lift, _ in steps.values()}:
        own = {at: step for at, step in steps.items() if step.lift.crane == crane}
        timed.update(zip(own, replay(unbroken, list(own.values())), strict=True))
    return sorted(timed.items())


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


def _check_made(made: list[tuple[Row, Lift]], vocabulary: Vocabulary, findings: Findings) -> None:
    last: dict[int, Lift] = {}
    seen = set()
    for row, lift in made:
        container = lift.container
        before = last.get(lift.crane)
        is_twin = before and (before.start_s, before.wagon) == (lift.start_s, lift.wagon)
        is_twin = is_twin and not container.stack
        overlaps = before and lift.start_s < before.end_s and not is_twin
        if lift.end_s <= lift.start_s or overlaps:
            findings.error(row.location("start_s"), "made_out_of_turn")
        if container in seen:
            findings.error(row.location("container"), "made_twice", name=container.name)
        move = container.move
        if not container.is_lifted or vocabulary.move(row["move"]) not in (None, move):
            findings.error(row.location("move"), "made_other_move", name=container.name, move=move)
        elif move is Move.UNLOAD and container.wagon != lift.wagon:
            where = row.location("wagon")
            findings.error(where, "made_elsewhere", name=container.name, wagon=container.wagon)
        seen.add(container)
        last[lift.crane] = lift


def _windows(order: OrderFile, rows: list[Row], times: OrderTimes) -> dict[Visit, Times]:
    windows: dict[Visit, Times] = {}
    for row, own in zip(rows, times.planned, strict=True):
        if own and (visit := order.directory.visit(row)):
            start, end = (round(time + times.shift_s, 3) for time in own)
            opens, closes = windows.get(visit, (start, end))
            windows[visit] = min(opens, start), max(closes, end)
    return windows
