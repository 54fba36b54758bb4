"""An earlier plan's times. It gives each twice, and a planner may have corrected either."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from railcrane.pipeline.replan.orders import OrderFile
from railcrane.pipeline.settings.clock_times import require_clock_time
from railcrane.pipeline.settings.timetable import Timetable, start_moved_s
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.text.messages import CellError, Shortlist
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import DAY_S, on_the_clock

Times = tuple[float, float]


@dataclass(frozen=True)
class OrderTimes:
    """Lists are by row, in the order that was given. A row with no times has None."""

    actual: list[Times | None]
    planned: list[Times | None]
    """Before any correction that can be told."""
    shift_s: float
    """What to add to a planned time to keep its place on the clock, if `start_time` has moved."""


def read_times(
    order: OrderFile,
    rows: list[Row],
    problem: Problem,
    timetable: Timetable | None,
    findings: Findings,
) -> OrderTimes:
    """Read each row's times from its seconds or its clock times, whichever was corrected."""
    seconds = [_pair([order.values.read(row, c) for c in ("start_s", "end_s")]) for row in rows]
    of_day = [_pair([_clock(row, c, findings) for c in ("start_time", "end_time")]) for row in rows]
    origin_s = _origin(seconds, of_day, timetable)
    if origin_s is None:
        if any(of_day):
            raise findings.refusal("order_needs_start_time")
        return OrderTimes(seconds, seconds, 0)
    clock = [times and _since(times, origin_s) for times in of_day]
    if timetable and origin_s == timetable.start_s:
        clock = [
            own and _elapsed(own, given, timetable)
            for own, given in zip(clock, seconds, strict=True)
        ]
    shift_s = start_moved_s(timetable.start_s, origin_s) if timetable else 0
    differing = [
        row
        for row, one, other in zip(rows, seconds, clock, strict=True)
        if one and other and max(abs(one[0] - other[0]), abs(one[1] - other[1])) > 1
    ]
    either = [one or other for one, other in zip(seconds, clock, strict=True)]
    if not differing:
        return OrderTimes(either, either, shift_s)
    by_clock = [
        other if row in differing else one
        for row, one, other in zip(rows, either, clock, strict=True)
    ]
    in_seconds, on_clock = (
        _unplannable(order, rows, times, problem) for times in (either, by_clock)
    )
    places = Shortlist(tuple(row.location() for row in differing), "; ", 5)
    if in_seconds and on_clock:
        raise findings.refusal("rival_times", rows=places)
    if on_clock:
        findings.note("clock_counts", rows=places)
        return OrderTimes(by_clock, either, shift_s)
    (findings.note if in_seconds else findings.warn)("seconds_count", rows=places)
    return OrderTimes(either, by_clock, shift_s)


def _pair(values: list[float | None]) -> Times | None:
    start, end = values
    return None if start is None or end is None else (round(start, 3), round(end, 3))


def _clock(row: Row, column: str, findings: Findings) -> float | None:
    try:
        return require_clock_time(row[column]).seconds if row[column] else None
    except CellError:
        findings.error(row.location(column), "not_a_time", text=row[column])
        return None


def _origin(
    seconds: list[Times | None], of_day: list[Times | None], timetable: Timetable | None
) -> int | None:
    """The time of day of the earlier plan's second 0."""
    both = ((one, other) for one, other in zip(seconds, of_day, strict=True) if one and other)
    change = timetable.change if timetable else None
    offsets = Counter(round(other[0] - on_the_clock(one[0], change)) % DAY_S for one, other in both)
    if timetable and (not offsets or timetable.start_s in offsets):
        return timetable.start_s
    return offsets.most_common(1)[0][0] if offsets else None


def _since(times: Times, origin_s: int) -> Times:
    """A time that is typed after midnight may lack its +1."""
    start, end = (time - origin_s + DAY_S * (time < origin_s - 3600) for time in times)
    return start, end


def _elapsed(on_clock: Times, seconds: Times | None, timetable: Timetable) -> Times:
    """Turn a row's clock times into seconds from the start.

    Where the clock shows a time twice, the row's seconds tell which is meant.
    """
    change = timetable.change
    start, end = (
        timetable.elapsed(shown_s, is_repeat=bool(change and given_s >= change[0]))
        for shown_s, given_s in zip(on_clock, seconds or on_clock, strict=True)
    )
    return start, end


def _unplannable(
    order: OrderFile, rows: list[Row], times: list[Times | None], problem: Problem
) -> int:
    """How many lifts could not have been planned like this. A column with none is as it was."""
    cranes: dict[str, list[tuple[Times, Row]]] = {}
    for row, own in zip(rows, times, strict=True):
        if own:
            cranes.setdefault(row["crane"], []).append((own, row))
    usual = Counter(round(end - start) for start, end in filter(None, times)).most_common(1)[0][0]
    quiet = Findings("")
    count = 0
    for lifts in cranes.values():
        for (start, end), row in lifts:
            container = order.directory.container(row)
            expected = (usual, container.handling_s if container else None)
            is_usual = any(length and abs(end - start - length) <= 1 for length in expected)
            if problem.layout.has_stacks:
                is_usual = _could_take(order, row, end - start, problem)
            count += not (is_usual or problem.crane.twin_lift)
        for (first, here), (second, there) in pairwise(lifts):
            steps = [order.lift(row, quiet) for row in (here, there)]
            ends = [problem.layout.ends_of(step) for step in steps if step]
            travel_s = problem.layout.travel_s(ends[0][1], ends[1][0]) if len(ends) == 2 else 0
            count += first != second and second[0] < first[1] + travel_s - 1
    return count


def _could_take(order: OrderFile, row: Row, taken_s: float, problem: Problem) -> bool:
    """Say whether a time is that of a row's handling and carrying."""
    if (lift := order.lift(row, Findings(""))) is None:
        return True
    carry_s = problem.layout.travel_s(*problem.layout.ends_of(lift))
    return abs(taken_s - problem.lift_time_s(lift.container) - carry_s) <= 1
