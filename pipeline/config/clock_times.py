"""Clock times and dates, and the seconds from the start of work that they stand for."""

import datetime
import re
from contextlib import suppress
from typing import NamedTuple

from railcrane.pipeline.config.messages import CellError
from railcrane.solvers.model.wording import DAY_S, clock_time

# Timetables write the small hours as 24:20, up to about this time.
SMALL_HOURS_S = 6 * 3600
_CLOCK = re.compile(
    r"(?P<korean>오전|오후)?\s*(?P<hours>\d{1,2})"
    r"(?:(?::|시\s*|h)(?P<minutes>[0-5]\d|\d(?=분))(?:(?::|분\s*)(?P<seconds>[0-5]\d)(?:\.0+|초)?|분)?"
    r"|시\s*(?P<half_past>반)?)"
    r"\s*(?:(?P<english>[ap])\.?m\.?|hrs?|uhr)?(?:\s*\+(?P<days>\d))?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(\d{1,4})\s?[-./년]\s?(\d{1,2})\s?[-./월]\s?(\d{4}|\d{1,2})[일.]?(?:\s?\(\w+\))?(?:[T,\s]+|$)"
)


class ClockTime(NamedTuple):
    seconds: int
    """Since midnight. From 24 hours on, it is on a later day."""
    date: datetime.date | None = None


def seconds_of_day(text: str) -> int | None:
    """14:30, 14:30:15, 2:30 PM, 오후 2:30 or 16시. Hours from 24 to 47 are on the next day."""
    if not (found := _CLOCK.fullmatch(text.strip())):
        return None
    hours = int(found["hours"])
    half = (found["korean"] or found["english"] or "").lower()
    if hours > (12 if half else 47):
        return None
    if half:
        hours = hours % 12 + 12 * (half in ("오후", "p"))
    minutes = 30 if found["half_past"] else int(found["minutes"] or 0)
    hours += 24 * int(found["days"] or 0)
    return 3600 * hours + 60 * minutes + int(found["seconds"] or 0)


def read_clock_time(text: str) -> ClockTime | None:
    """A clock time, perhaps after a date. Raises CellError for a date that will not do."""
    text = text.strip()
    dated = _DATE.match(text)
    if dated and dated.end() == len(text):
        raise CellError("date_alone", text=text)
    seconds = seconds_of_day(text[dated.end() :] if dated else text)
    if seconds is None:
        return None
    return ClockTime(seconds, _date(dated) if dated else None)


def require_clock_time(text: str) -> ClockTime:
    """The same, but it raises CellError for anything else too."""
    if (time := read_clock_time(text)) is None:
        raise CellError("not_a_time", text=text[:40])
    return time


def _date(found: re.Match[str]) -> datetime.date:
    first, second, third = map(int, found.groups())
    text = found[0].strip()
    readings = [(first, second, third)] if len(found[1]) == 4 else []
    if len(found[3]) == 4:
        readings = [(third, second, first)]
        if "/" in text:
            readings.append((third, first, second))
    dates = set()
    for year, month, day in readings:
        with suppress(ValueError):
            dates.add(datetime.date(year, month, day))
    if len(dates) != 1:
        raise CellError("unclear_date", text=text)
    return dates.pop()


class Timetable(NamedTuple):
    start_s: int
    """The time of day at which the plan's second 0 falls."""
    date: datetime.date | None = None

    def until(self, time: ClockTime) -> int:
        """Seconds until this time. Without two dates, until the clock next shows it."""
        if time.date and self.date:
            return (time.date - self.date).days * DAY_S + time.seconds - self.start_s
        ahead_s = self._same_night(time.seconds) - self.start_s
        return ahead_s + DAY_S if ahead_s < 0 else ahead_s

    def until_nearest(self, time: ClockTime) -> int:
        """The same, but negative for a time in the past twelve hours."""
        ahead_s = self.until(time)
        is_certain = (time.date and self.date) or self._same_night(time.seconds) >= DAY_S
        return ahead_s - DAY_S if ahead_s > DAY_S / 2 and not is_certain else ahead_s

    def clock(self, seconds: float, with_seconds: bool = True) -> str:
        """The time of day, so many seconds after the start."""
        return clock_time(self.start_s + seconds, with_seconds)

    def _same_night(self, seconds: int) -> int:
        """To a shift that starts at 00:15, 24:20 is five minutes away."""
        in_small_hours = self.start_s < SMALL_HOURS_S and 0 <= seconds - DAY_S < SMALL_HOURS_S
        return seconds - DAY_S * in_small_hours
