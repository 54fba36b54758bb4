"""The settings that may be clock times, as seconds from the start of work."""

import re

from railcrane.pipeline.config.clock_times import ClockTime, Timetable, read_clock_time
from railcrane.pipeline.config.typed_values import typed
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import DAY_S


def timetable_from(start_time: object) -> Timetable | None:
    """The timetable for a `start_time`, if one is given."""
    if start_time is None:
        return None
    if (time := _clock_time("start_time", start_time)).seconds >= DAY_S:
        raise InputError(f"start_time must be from 00:00 to 23:59, not '{start_time}'")
    return Timetable(*time)


def deadline_from(
    deadline_s: object, departure: object, timetable: Timetable | None
) -> float | None:
    """The deadline in seconds, from `deadline_s` or from `departure`, but not both."""
    if departure is not None and deadline_s is not None:
        raise InputError("departure and deadline_s both set the deadline; give one of them")
    if departure is None and ":" not in str(deadline_s):
        return typed("deadline_s", deadline_s, float | None)
    name, value = ("deadline_s", deadline_s) if departure is None else ("departure", departure)
    time = _clock_time(name, value)
    if (seconds := _needed(timetable, name, value).until(time)) < 0:
        raise InputError(f"{name}={value} is before start_time")
    return seconds


def now_from(now: object, timetable: Timetable | None) -> float:
    """The setting `now` in seconds. It may be typed as seconds or as a clock time."""
    if (seconds := _seconds(0 if now is None else now)) is not None:
        return seconds
    time = _clock_time("now", now)
    clock = _needed(timetable, "now", now)
    ahead_s = clock.until(time)
    return ahead_s if ahead_s < DAY_S * 3 / 4 else max(clock.until_nearest(time), 0)


def breaks_from(breaks: object, timetable: Timetable | None) -> tuple[tuple[float, float], ...]:
    """A break that is under way at the start counts from then. One that is over comes tomorrow."""
    listed = breaks if isinstance(breaks, list | tuple) else str(breaks or "").split(",")
    intervals = []
    for item in filter(None, listed):
        is_pair = isinstance(item, list | tuple)
        ends = item if is_pair else re.split(r"\s*[-–~]\s*", str(item).strip())
        if len(ends) != 2:
            example = "as in breaks=[12:00-13:00]"
            raise InputError(f"a break needs a start and an end, {example}, not '{item}'")
        start_s, end_s = map(_seconds, ends)
        if start_s is None or end_s is None:
            first, last = (_clock_time("each end of a break", end) for end in ends)
            end_s = _needed(timetable, "breaks", item).until(last)
            start_s = end_s - (last.seconds - first.seconds) % DAY_S
        if not 0 < end_s - start_s <= DAY_S / 2:
            raise InputError(f"the break '{item}' must end after it starts, within twelve hours")
        intervals += [(max(start_s, 0), end_s)] if end_s else []
    return tuple(intervals)


def _seconds(value: object) -> float | None:
    return float(str(value)) if re.fullmatch(r"\d+(\.\d*)?", str(value)) else None


def _clock_time(name: str, value: object) -> ClockTime:
    try:
        time = read_clock_time(str(value))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if time is None:
        advice = " (in YAML, put it in quotes)" if isinstance(value, int) else ""
        raise InputError(f"{name} must be a clock time such as 14:00{advice}, not '{value}'")
    return time


def _needed(timetable: Timetable | None, name: str, value: object) -> Timetable:
    if timetable is None:
        advice = "so it needs start_time, as in start_time=14:00"
        raise InputError(f"{name}={value} is a clock time, {advice}")
    return timetable
