"""The settings that may be clock times, as seconds from the start of work."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from zoneinfo import ZoneInfo, available_timezones

from railcrane.pipeline.settings.clock_times import (
    ClockTime,
    read_clock_time,
    read_range,
    require_clock_time,
)
from railcrane.pipeline.settings.timetable import Timetable, timetable_at
from railcrane.pipeline.settings.typed_values import require_settings, typed
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.errors import InputError, did_you_mean
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.wording import DAY_S, on_the_clock, phrase


def timetable_from(start_time: object, timezone: object) -> Timetable | None:
    """The timetable for a `start_time`, if one is given."""
    zone = _zone(typed("timezone", timezone, str | None))
    if start_time is None:
        return None
    if (time := _clock_time("start_time", start_time)).seconds >= DAY_S:
        raise InputError(
            phrase(
                "start_time must be from 00:00 to 23:59, not '{start_time}'", start_time=start_time
            )
        )
    with _naming("start_time"):
        return timetable_at(time, zone)


def deadline_from(
    deadline_s: object, departure: object, timetable: Timetable | None
) -> float | None:
    """The deadline in seconds, from `deadline_s` or from `departure`, but not both."""
    if departure is not None and deadline_s is not None:
        raise InputError(phrase("departure and deadline_s both set the deadline; give one of them"))
    if departure is None and ":" not in str(deadline_s):
        return typed("deadline_s", deadline_s, float | None)
    name, value = ("deadline_s", deadline_s) if departure is None else ("departure", departure)
    time = _clock_time(name, value)
    with _naming(name):
        seconds = _needed(timetable, name, value).until(time)
    if seconds < 0:
        raise InputError(phrase("{name}={value} is before start_time", name=name, value=value))
    return seconds


def moment_from(name: str, value: object, timetable: Timetable | None) -> float:
    """A moment of the shift, such as `now`. It may be typed as seconds or as a clock time."""
    if (seconds := _seconds(0 if value is None else value)) is not None:
        return seconds
    time = _clock_time(name, value)
    clock = _needed(timetable, name, value)
    with _naming(name):
        ahead_s = clock.until(time)
    return ahead_s if ahead_s < DAY_S * 3 / 4 else max(clock.until_nearest(time), 0)


def breaks_from(breaks: object, timetable: Timetable | None) -> tuple[tuple[float, float], ...]:
    """A break that is under way at the start counts from then. One that is over comes tomorrow."""
    listed = breaks if isinstance(breaks, list | tuple) else str(breaks or "").split(",")
    intervals = []
    for item in filter(None, listed):
        start_s, end_s = _break(item, timetable)
        if not 0 < end_s - start_s <= DAY_S / 2:
            raise InputError(
                phrase(
                    "the break '{item}' must end after it starts, within twelve hours", item=item
                )
            )
        intervals += [(max(start_s, 0), end_s)] if end_s else []
    return tuple(intervals)


def outages_from(out: object, timetable: Timetable | None) -> tuple[Outage, ...]:
    """Read the setting `crane.out`.

    Each is its crane, its position and perhaps until when, in a list or by name.
    """
    entries = list(out) if isinstance(out, list | tuple) else [] if out is None else [out]
    if entries and not isinstance(entries[0], list | tuple | Mapping | Outage):
        entries = [entries]
    return tuple(_outage(entry, timetable) for entry in entries)


def _outage(entry: object, timetable: Timetable | None) -> Outage:
    if isinstance(entry, Outage):
        return entry
    names = "crane", "at", "until"
    if isinstance(entry, list | tuple) and len(entry) <= len(names):
        entry = dict(zip(names, entry, strict=False))
    if not (isinstance(entry, Mapping) and {"crane", "at"} <= entry.keys()):
        raise InputError(
            phrase(
                "crane.out needs each crane's number, its position and perhaps until when, as "
                "in crane.out=[[1,12,15:30]]"
            )
        )
    require_settings(entry, names, "crane.out.")
    crane, at = (typed(f"{name} of crane.out", entry[name], int) for name in names[:2])
    until = entry.get("until")
    return Outage(crane, at, None if until is None else moment_from("crane.out", until, timetable))


def _break(item: object, timetable: Timetable | None) -> tuple[float, float]:
    ends = item if isinstance(item, list | tuple) else re.split(r"\s*[-–~]\s*", str(item).strip())
    if len(ends) == 2 and None not in map(_seconds, ends):
        return float(ends[0]), float(ends[1])
    times = read_range(item) if isinstance(item, str) else None
    if times is None and len(ends) != 2:
        raise InputError(
            phrase(
                "a break needs a start and an end, as in breaks=[12:00-13:00], not '{item}'",
                item=item,
            )
        )
    first, last = times or (_clock_time(phrase("each end of a break"), end) for end in ends)
    clock = _needed(timetable, "breaks", item)
    with _naming("breaks"):
        end_s = clock.until(last)
    length_s = (last.seconds - first.seconds) % DAY_S
    start_s = clock.elapsed(on_the_clock(end_s, clock.change) - length_s)
    # A break in the hour that the clocks skip is still taken.
    return start_s if start_s < end_s else end_s - length_s, end_s


def _zone(name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        hint = did_you_mean(str(name), available_timezones())
        raise InputError(
            phrase(
                "timezone must be such as Europe/Berlin, not '{name}'{hint}", name=name, hint=hint
            )
        ) from None


@contextmanager
def _naming(setting: str) -> Iterator[None]:
    try:
        yield
    except CellError as error:
        raise InputError(phrase("{name}: {fault}", name=setting, fault=error.message)) from None


def _seconds(value: object) -> float | None:
    return float(str(value)) if re.fullmatch(r"\d+(\.\d*)?", str(value)) else None


def _clock_time(name: str, value: object) -> ClockTime:
    """YAML makes the number 1110 of 18:30, so a number is never taken for a clock time."""
    with _naming(name):
        time = read_clock_time(str(value))
    if time is None and isinstance(value, str):
        with suppress(CellError):
            time = require_clock_time(value)
    if time is None:
        advice = phrase(" (in YAML, put it in quotes)") if isinstance(value, int) else ""
        raise InputError(
            phrase(
                "{name} must be a clock time such as 14:00{advice}, not '{value}'",
                name=name,
                advice=advice,
                value=value,
            )
        )
    return time


def _needed(timetable: Timetable | None, name: str, value: object) -> Timetable:
    if timetable is None:
        raise InputError(
            phrase(
                "{name}={value} is a clock time, so it needs start_time, as in start_time=14:00",
                name=name,
                value=value,
            )
        )
    return timetable
