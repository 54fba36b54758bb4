"""Reads times as they are typed and exported, for files, settings and the page alike."""

import datetime
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from railcrane.pipeline.text.messages import CellError

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
LEAP_YEAR = 2028
LONGEST_TIME = 32
"""In characters, with its date."""
_CLOCK = re.compile(
    r"(?P<korean>오전|오후)?\s*(?P<hours>\d{1,2})"
    r"(?:(?::|시\s*|h)(?P<minutes>[0-5]\d|\d(?=분))"
    r"(?:(?::|분\s*)(?P<seconds>[0-5]\d)(?:[.,]\d+|초)?|분)?"
    r"|시\s*(?P<half_past>반)?|h|(?=\s*(?:[ap]\.?m|uhr)))"
    r"\s*(?:(?P<english>[ap])\.?m\.?|hrs?|h|uhr)?(?:\s*\(?\+(?P<days>\d)\)?)?"
)
_WITHOUT_COLON = re.compile(r"([012]?\d)\.?([0-5]\d)|([012]\d)([0-5]\d)([0-5]\d)")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]*\.?"
_THEN = r"(?:\s?\(\w+\))?(?:[t,\s]+|$)"
_DATES = (
    re.compile(r"(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)[t\s]*"),
    re.compile(rf"(?P<day>\d\d?)[-./ ]*{_MONTH}(?:[-/, ]*(?P<year>20\d\d|\d\d))?{_THEN}"),
    re.compile(rf"{_MONTH} (?P<day>\d\d?)(?:,? (?P<year>20\d\d))?{_THEN}"),
    re.compile(rf"(?P<month>\d\d?)월\s?(?P<day>\d\d?)일{_THEN}"),
    re.compile(rf"(\d{{1,4}})\s?[-./년]\s?(\d\d?)\s?[-./월]\s?(\d{{4}}|\d\d?)[일.]?{_THEN}"),
    re.compile(r"(\d\d?)[./](\d\d?)\.?\s+(?=\d\d?:)"),
)
_OFFSET = re.compile(
    r"\s*(?:(?:utc|gmt)? ?([-+])([01]\d):?([0-5]\d)|(?:utc|gmt)([-+])(\d\d?)|z|utc|gmt)$"
)
_RANGE_MARK = re.compile(r"\s*[-–—~]\s*|\s+(?:to|bis)\s+")


class Day(NamedTuple):
    """A date as it is typed, which may lack its year."""

    year: int | None
    month: int
    day: int


class ClockTime(NamedTuple):
    seconds: int
    """Since midnight. From 24 hours on, it is on a later day."""
    days: tuple[Day, ...] = ()
    """What its date may mean, if it has one."""
    utc_offset_s: int | None = None
    date_text: str = ""

    @property
    def date(self) -> datetime.date | None:
        """Its date, if that is beyond doubt."""
        (year, month, day), *others = self.days or [Day(None, 1, 1)]
        return datetime.date(year, month, day) if year and not others else None


def read_clock_time(text: str) -> ClockTime | None:
    """Such as 14:30, 2:30 PM or 16시, perhaps with a date and an offset from UTC.

    Raises CellError for a date that will not do.
    """
    plain = _WEEKDAY.sub("", _plain(text))
    dated = next(filter(None, (form.match(plain) for form in _DATES)), None)
    rest = plain[dated.end() :] if dated else plain
    if dated and not rest:
        raise CellError("date_alone", text=text.strip())
    offset_s = None
    if (offset := _OFFSET.search(rest)) and _is_offset(offset, dated):
        sign, hours, minutes = offset.group(1, 2, 3) if offset[1] else (*offset.group(4, 5), 0)
        offset_s = (3600 * int(hours or 0) + 60 * int(minutes or 0)) * (-1 if sign == "-" else 1)
        rest = rest[: offset.start()]
    seconds = _seconds_of_day(_with_colon(rest) if dated or offset_s is not None else rest)
    if seconds is None:
        return None
    if dated is None:
        return ClockTime(seconds, utc_offset_s=offset_s)
    return ClockTime(seconds, _days(dated), offset_s, dated[0].strip(" ,t"))


def require_clock_time(text: str) -> ClockTime:
    """Read a clock time where nothing else may stand, so that 1430 and 14.30 count too."""
    if (time := read_clock_time(_with_colon(_plain(text)))) is None:
        raise CellError("not_a_time", text=text[:40])
    return time


def read_range(text: str) -> tuple[ClockTime, ClockTime] | None:
    """Such as 09:00-10:00, 0900~1000 or 2-3 PM. The end has the start's date if it has none."""
    if len(plain := _plain(text)) > 2 * LONGEST_TIME:
        return None
    for mark in _RANGE_MARK.finditer(plain):
        left = plain[: mark.start()]
        right = plain[mark.end() :]
        try:
            end = require_clock_time(right)
            start = require_clock_time(f"{left}:00" if re.fullmatch(r"\d\d?", left) else left)
        except CellError:
            continue
        noon_s = 12 * 3600
        in_afternoon = re.search(r"p\.?m", right) and not re.search(r"[ap]\.?m", left)
        if in_afternoon and start.seconds + noon_s <= end.seconds:
            start = start._replace(seconds=start.seconds + noon_s)
        if start.days and not end.days:
            end = start._replace(seconds=end.seconds + 2 * noon_s * (end.seconds < start.seconds))
        return start, end
    return None


def is_clock_time(text: str) -> bool:
    """Whether text is meant as a clock time, a range of them or a date, if not a good one."""
    try:
        return bool(read_clock_time(text) or read_range(text))
    except CellError:
        return True


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _is_offset(offset: re.Match[str], dated: re.Match[str] | None) -> bool:
    """09:00-10:00 is a range, unless a T, its seconds or a space before the sign say otherwise."""
    if not offset[0].startswith("-"):
        return (
            not re.match(r" -\d\d:", offset[0]) or offset.string[: offset.start()].count(":") == 2
        )
    has_seconds = re.fullmatch(r"\d+:\d+:[\d.]+|\d{6}", offset.string[: offset.start()])
    return bool(has_seconds or (dated and dated[0].endswith("t")))


def _with_colon(text: str) -> str:
    found = _WITHOUT_COLON.fullmatch(text)
    return ":".join(filter(None, found.groups())) if found else text


def _seconds_of_day(text: str) -> int | None:
    """Hours from 24 to 47 are on the next day."""
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hours = int(found["hours"])
    half = found["korean"] or found["english"]
    if hours > (12 if half else 47):
        return None
    if half:
        hours = hours % 12 + 12 * (half in ("오후", "p"))
    minutes = 30 if found["half_past"] else int(found["minutes"] or 0)
    hours += 24 * int(found["days"] or 0)
    return 3600 * hours + 60 * minutes + int(found["seconds"] or 0)


def _days(found: re.Match[str]) -> tuple[Day, ...]:
    days = []
    for year, month, day in _orders(found):
        number = MONTHS.index(month) + 1 if month in MONTHS else int(month)
        meant = Day(None if year is None else int(year) + 2000 * (len(year) < 3), number, int(day))
        with suppress(ValueError):
            if 1970 < datetime.date(meant.year or LEAP_YEAR, meant.month, meant.day).year < 2200:
                days.append(meant)
    if not days:
        raise CellError("unclear_date", text=found[0].strip(" ,t"))
    return tuple(dict.fromkeys(days))


def _orders(found: re.Match[str]) -> list[tuple[str | None, str, str]]:
    """List each way to take a date's parts for a year, a month and a day."""
    if named := found.groupdict():
        return [(named.get("year"), named["month"], named["day"])]
    first, second, *rest = found.groups()
    year = rest[0] if rest else None
    if year and (len(first) == 4 or "년" in found[0]):
        return [(first, second, year)]
    orders = [(year, second, first)]
    if "/" in found[0] or year is None:
        orders.append((year, first, second))
    if year and len(year) < 4:
        orders.append((first, second, year))
    return orders


def is_date_alone(text: str) -> bool:
    """Whether text is a date with no time of day."""
    try:
        read_clock_time(text)
    except CellError as error:
        return error.message.code == "date_alone"
    return False
