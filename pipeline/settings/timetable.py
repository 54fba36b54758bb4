"""Turns clock times into seconds from the start of work, and back."""

import datetime
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from railcrane.pipeline.settings.clock_times import ClockTime, Day
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.wording import DAY_S, ClockChange, clock_time, on_the_clock

# Timetables write the small hours as 24:20, up to about this time.
SMALL_HOURS_S = 6 * 3600
MOST_DAYS_AWAY = 12
"""From the start, for a date to be settled by it."""
LONGEST_LULL_S = 6 * 3600
"""A truck that comes no longer after the rest of the day is still of that day."""


class Timetable(NamedTuple):
    start_s: int
    """The time of day at which the plan's second 0 falls."""
    date: datetime.date | None = None
    zone: datetime.tzinfo | None = None
    """None is the machine's."""
    change: ClockChange | None = None
    departure_s: float | None = None
    busy_until_s: float = 0
    """When the list's last truck is known to come to the stacks."""

    def until(self, time: ClockTime) -> int:
        """Seconds until this time. Without two dates, until the clock next shows it."""
        time, is_repeat = self.local(time)
        if (date := self._date_of(time)) and self.date:
            days = (date - self.date).days
            return self.elapsed(days * DAY_S + time.seconds - self.start_s, is_repeat)
        ahead_s = self._same_night(time.seconds) - self.start_s
        return self.elapsed(ahead_s + DAY_S if self.elapsed(ahead_s) < 0 else ahead_s)

    def until_nearest(self, time: ClockTime) -> int:
        """Count the seconds until a clock time.

        The same, but negative for the past twelve hours, unless the day's work is still on.
        """
        ahead_s = self.until(time)
        is_certain = (time.days and self.date) or self._same_night(time.seconds) >= DAY_S
        if is_certain or ahead_s <= DAY_S / 2 or ahead_s < (self.departure_s or 0):
            return ahead_s
        if ahead_s - self.busy_until_s <= min(LONGEST_LULL_S, DAY_S - ahead_s):
            return ahead_s
        return round(on_the_clock(ahead_s, self.change)) - DAY_S

    def elapsed(self, on_clock_s: float, is_repeat: bool = False) -> int:
        """The seconds that have passed when the clock has moved on by so many.

        A time that the clock skips is when it does so. One that it shows twice is the first that
        is still to come, unless it `is_repeat`.
        """
        if self.change is None:
            return round(on_clock_s)
        at_s, by_s = self.change
        is_after = on_clock_s - by_s >= at_s
        if on_clock_s < at_s and not (is_after and (is_repeat or on_clock_s < 0)):
            return round(on_clock_s)
        return round(max(on_clock_s - by_s, at_s))

    def clock(self, seconds: float, with_seconds: bool = True) -> str:
        """The time of day, so many seconds after the start."""
        return clock_time(self.start_s + on_the_clock(seconds, self.change), with_seconds)

    def local(self, time: ClockTime) -> tuple[ClockTime, bool]:
        """A time on this zone's clock, and whether that shows it for the second time."""
        if time.utc_offset_s is None:
            return time, False
        date = self._date_of(time) or self.date or datetime.date.today()
        midnight = datetime.datetime.combine(date, datetime.time(), datetime.UTC)
        instant = midnight.timestamp() + time.seconds - time.utc_offset_s
        local = datetime.datetime.fromtimestamp(instant, self.zone)
        days = (Day(local.year, local.month, local.day),) if time.days else ()
        seconds = 3600 * local.hour + 60 * local.minute + local.second
        return ClockTime(seconds, days), bool(local.fold)

    def _date_of(self, time: ClockTime) -> datetime.date | None:
        """The start settles a date that could be read in two ways."""
        if not time.days or time.date:
            return time.date
        near = list(_dates_near(time.days, self.date)) if self.date else []
        if len(near) != 1:
            raise CellError("unclear_date", text=time.date_text)
        return near[0]

    def _same_night(self, seconds: int) -> int:
        """Take a time after 24:00 for one of the same night.

        To a shift that starts at 00:15, 24:20 is five minutes away.
        """
        in_small_hours = self.start_s < SMALL_HOURS_S and 0 <= seconds - DAY_S < SMALL_HOURS_S
        return seconds - DAY_S * in_small_hours


def start_moved_s(old_s: int | None, new_s: int | None) -> float:
    """Return how much later one time of day is than another, the shorter way round the clock."""
    if old_s is None or new_s is None:
        return 0
    return (new_s - old_s + DAY_S / 2) % DAY_S - DAY_S / 2


def timetable_at(start: ClockTime, zone: datetime.tzinfo | None) -> Timetable:
    """Make the timetable that begins at a start.

    Only a start with a date tells when the clocks change. Its offset stands in for a zone.
    """
    if start.days and not start.date:
        raise CellError("unclear_date", text=start.date_text)
    if start.utc_offset_s is not None and zone is None:
        zone = datetime.timezone(datetime.timedelta(seconds=start.utc_offset_s))
    start, is_repeat = Timetable(0, start.date, zone).local(start)
    if start.date is None:
        return Timetable(start.seconds, None, zone)
    midnight = datetime.datetime.combine(start.date, datetime.time(), zone)
    began = (midnight + datetime.timedelta(seconds=start.seconds)).replace(fold=is_repeat)
    return Timetable(start.seconds, start.date, zone, _next_change(began))


def _dates_near(days: Iterable[Day], start: datetime.date) -> Iterator[datetime.date]:
    for year, month, day in days:
        for meant in [year] if year else range(start.year - 1, start.year + 2):
            with suppress(ValueError):
                date = datetime.date(meant, month, day)
                if abs((date - start).days) <= MOST_DAYS_AWAY:
                    yield date


def _next_change(began: datetime.datetime) -> ClockChange | None:
    """Find the next change of the clocks. No plan is long enough for two."""

    def shift_s(seconds: int) -> int:
        later = datetime.datetime.fromtimestamp(began.timestamp() + seconds, began.tzinfo)
        moved = later.replace(tzinfo=None) - began.replace(tzinfo=None)
        return round(moved.total_seconds()) - seconds

    if not (by_s := shift_s(LONGEST_S)):
        return None
    return bisect_left(range(LONGEST_S), True, key=lambda seconds: shift_s(seconds) != 0), by_s
