"""Reads ready, arrival and due times: seconds from the start, clock times, or dates with times."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress

from railcrane.pipeline.settings.clock_times import (
    ClockTime,
    Day,
    is_date_alone,
    read_clock_time,
    read_range,
)
from railcrane.pipeline.settings.timetable import Timetable, timetable_at
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import DATE_OF
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import fold
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.wording import DAY_S

MOMENTS = ("ready_s", "due_s", "arrives_s")
LONG_AGO_S = 6 * 3600
_HHMM = re.compile(r"([012]?\d)([0-5]\d)")
_ABOUT_A_CLOCK = re.compile(
    "eta|etd|arriv|depart|cutoff|gate|closing|appoint|slot|time|at$|시각|도착|출발|마감"
)


class TimeReader:
    def __init__(self, rows: list[Row], timetable: Timetable | None, findings: Findings) -> None:
        self._rows = rows
        self._findings = findings
        self._all_hhmm: dict[str, bool] = {}
        self._with_clock_times = {name for name in MOMENTS if any(self._times(name))}
        if timetable and not timetable.date and (date := self._likely_date(timetable)):
            timetable = timetable._replace(date=date)
            findings.note("likely_date", date=date)
            start = ClockTime(timetable.start_s, (Day(date.year, date.month, date.day),))
            if (change := timetable_at(start, timetable.zone).change) and change[0] < DAY_S:
                findings.warn("change_needs_date", date=date)
        if timetable and timetable.departure_s is None:
            timetable = timetable._replace(departure_s=self._last_due_s(timetable))
        self._timetable = timetable and self._through_last_truck(timetable)

    def read(self, row: Row, column: str, number: Callable[[], float]) -> float:
        """A cell's time, in seconds from the start."""
        text = unicodedata.normalize("NFKC", row[column])
        if column == "leaves_s" and is_date_alone(text):
            return self._leaving(read_clock_time(f"{text} 12:00"), text)
        time = _time_in(row, column) or _dated(self._without_colon(row, column), row, column)
        if time is None and (":" in text or row.heading(column).unit == "hhmm"):
            raise CellError("not_a_time", text=text)
        if time is None:
            return self._seconds(row, column, number())
        if column == "leaves_s":
            return self._leaving(time, text)
        if self._timetable is None:
            raise CellError("needs_start_time", text=text)
        until = self._due if column == "due_s" else self._ready
        if not 0 <= (seconds := until(self._timetable, time, row, column)) <= LONGEST_S:
            raise CellError("before_start" if seconds < 0 else "long_after_start", text=text)
        self._account_for(self._timetable, time, seconds, row, column)
        return seconds

    def _leaving(self, time: ClockTime | None, text: str) -> int:
        """Count the seconds until a forecast, which may be weeks off or overdue."""
        if time is None:
            raise CellError("not_a_date", text=text)
        if self._timetable is None or (time.days and not self._timetable.date):
            raise CellError("needs_start_date" if time.days else "needs_start_time", text=text)
        return self._timetable.until(time)

    def _account_for(
        self, timetable: Timetable, time: ClockTime, seconds: int, row: Row, column: str
    ) -> None:
        where = row.location(column)
        if time == ClockTime(0) and seconds > 2 * 3600:
            self._findings.warn("midnight", where)
        if timetable.zone is None and timetable.local(time)[0].seconds != time.seconds:
            self._findings.warn("machines_zone", where)
        if not read_clock_time(row[column]) and read_range(row[column]):
            code = "start_of_range" if column == "ready_s" else "end_of_range"
            self._findings.note(code, heading=row.title_of(column))

    def _ready(self, timetable: Timetable, time: ClockTime, row: Row, column: str) -> int:
        if (seconds := timetable.until_nearest(time)) < -LONG_AGO_S:
            self._findings.warn("ready_long_ago", row.location(column))
        elif seconds < 0:
            self._findings.note("ready_already", row.location(column))
        return max(seconds, 0)

    def _due(self, timetable: Timetable, time: ClockTime, row: Row, column: str) -> int:
        if (seconds := timetable.until(time)) > DAY_S / 2:
            self._findings.warn("distant_due_time", text=row[column], hours=round(seconds / 3600))
        return seconds

    def _without_colon(self, row: Row, column: str) -> ClockTime | None:
        """1530 under a heading such as ETA. Under one that states seconds, it stays a number."""
        text = row[column]
        unit = row.heading(column).unit
        if unit == "hhmm" and text.isdigit():
            text = text.zfill(4)
        shown_unit = getattr(text, "unit", "")
        if not (found := _HHMM.fullmatch(text)) or shown_unit or unit not in (None, "hhmm"):
            return None
        time = ClockTime(3600 * int(found[1]) + 60 * int(found[2]))
        if unit == "hhmm" or text.startswith("0"):
            return time
        if not self._is_all_hhmm(column):
            return None
        if not _ABOUT_A_CLOCK.search(fold(row.title_of(column))):
            self._findings.warn("perhaps_clock_times", heading=row.title_of(column))
            return None
        if not self._timetable or not -3 * 3600 <= self._timetable.until_nearest(time) <= DAY_S / 2:
            raise CellError("unclear_time", text=text, time=f"{found[1]}:{found[2]}", column=column)
        self._findings.note("read_as_clock_times", heading=row.title_of(column))
        return time

    def _is_all_hhmm(self, column: str) -> bool:
        if column not in self._all_hhmm:
            plain = (row[column] for row in self._rows if row[column].isdigit())
            self._all_hhmm[column] = all(_HHMM.fullmatch(cell) or int(cell) < 60 for cell in plain)
        return self._all_hhmm[column]

    def _seconds(self, row: Row, column: str, seconds: float) -> float:
        """Check a cell's number of seconds.

        A bare number may be a clock time that has lost its colon or its format.
        """
        text = row[column]
        stated = row.heading(column).unit or getattr(text, "unit", "")
        looks_like_a_time = re.fullmatch(r"[012]?\d[.,][0-5]\d?|4\d{4}[.,]\d+", text)
        if 0 < seconds < 1 or (looks_like_a_time and not stated):
            raise CellError("time_as_number", text=text)
        if not stated and column in self._with_clock_times:
            self._findings.warn("seconds_among_times", row.location(column))
        elif not stated and text.isdigit():
            self._findings.note("read_as_seconds", column=column)
        return seconds

    def _likely_date(self, timetable: Timetable) -> datetime.date | None:
        """The last day on which work starts before the first due time, or near a ready time."""
        for column, lead_s in (("due_s", 0), ("ready_s", DAY_S // 2), ("arrives_s", DAY_S // 2)):
            dated = sorted((time.date, time.seconds) for time in self._times(column) if time.date)
            if dated:
                date, seconds = dated[0 if column == "due_s" else len(dated) // 2]
                return date + datetime.timedelta((seconds + lead_s - timetable.start_s) // DAY_S)
        return None

    def _last_due_s(self, timetable: Timetable) -> int | None:
        dues_s = []
        for time in self._times("due_s"):
            with suppress(CellError):
                dues_s.append(timetable.until(time))
        return max(dues_s, default=None)

    def _through_last_truck(self, timetable: Timetable) -> Timetable:
        """Follow the trucks at the stacks through the day, so that 19:00 is not last evening."""
        times = []
        for time in self._times("ready_s", moves=("collect", "deliver")):
            with suppress(CellError):
                times.append((timetable.until(time), time))
        for ahead_s, time in sorted(times, key=lambda pair: pair[0]):
            if timetable.until_nearest(time) == ahead_s:
                timetable = timetable._replace(busy_until_s=ahead_s)
        return timetable

    def _times(self, column: str, moves: tuple[str, ...] = ()) -> Iterator[ClockTime]:
        """Those that can be read, of all rows or of those with these moves."""
        for row in self._rows:
            if moves and row.table.vocabulary.move(row["move"]) not in moves:
                continue
            with suppress(CellError):
                if row[column] and (time := _time_in(row, column)):
                    yield time


def _time_in(row: Row, column: str) -> ClockTime | None:
    """Read the clock time in a cell.

    A truck may come from the start of a range, and a train as late as its end.
    """
    if time := read_clock_time(row[column]):
        return _dated(time, row, column)
    times = read_range(row[column])
    return _dated(times and times[0 if column == "ready_s" else 1], row, column)


def _dated(time: ClockTime | None, row: Row, column: str) -> ClockTime | None:
    """Add the date from a column of its own, unless the time has one."""
    if time is None or time.days or not (text := row[DATE_OF.get(column, "")]):
        return time
    midnight = read_clock_time(f"{text} 00:00") if is_date_alone(text) else read_clock_time(text)
    if not (midnight and midnight.days):
        raise CellError("not_a_date", text=text)
    return time._replace(days=midnight.days, date_text=midnight.date_text)
