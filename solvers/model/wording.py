"""English that can be translated later, and numbers as they appear in it."""

from collections.abc import Iterable

DAY_S = 86_400
MOST_NAMED = 6
ClockChange = tuple[int, int]
"""The second at which the clocks change, and by how many seconds."""


class Phrase(str):
    """English that remembers its template and its values, so that it can be translated."""

    template: str
    values: dict[str, object]


class Series(str):
    """Parts that have been joined, each of which may be a `Phrase`."""

    joint: str
    parts: tuple[object, ...]


def phrase(template: str, /, **values: object) -> str:
    """Fill in a template as `str.format` does, so that the result can still be translated."""
    text = Phrase(template.format(**values))
    text.template = template
    text.values = values
    return text


def template(english: str) -> str:
    """Mark a template for `make translations`, where `phrase` fills it in later."""
    return english


def series(parts: Iterable[object], joint: str = "") -> str:
    """Join parts as `str.join` does, but so that they can still be translated."""
    kept = tuple(parts)
    text = Series(joint.join(map(str, kept)))
    text.joint = joint
    text.parts = kept
    return text


def duration(seconds: float) -> str:
    """Seconds for a message, with the minutes from one minute on."""
    if seconds < 60:
        return f"{seconds:.10g} s"
    return phrase("{seconds:.10g} s ({minutes:.0f} min)", seconds=seconds, minutes=seconds / 60)


def clock_time(seconds_of_day: float, with_seconds: bool = True) -> str:
    """Such as 14:05:10, and 00:10:00 +1 after midnight."""
    days, rest = divmod(round(seconds_of_day), DAY_S)
    text = f"{rest // 3600:02}:{rest // 60 % 60:02}"
    if with_seconds:
        text += f":{rest % 60:02}"
    return f"{text} {days:+}" if days else text


def on_the_clock(seconds: float, change: ClockChange | None) -> float:
    """How far the clock has moved on, so many seconds after the start."""
    return seconds + change[1] if change and seconds >= change[0] else seconds


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "2 wagons"."""
    nouns = noun if count == 1 else f"{noun}s"
    return phrase("{count} {nouns}", count=count, nouns=nouns)


def listed(names: Iterable[object]) -> str:
    """The first few names, and how many more there are."""
    items = list(names)
    first = series(items[:MOST_NAMED], ", ")
    more = len(items) - MOST_NAMED
    return phrase("{first} and {more} more", first=first, more=more) if more > 0 else first


def minutes_and_seconds(seconds: float) -> str:
    """A length of time, such as 40 s, 12 min or 3 min 20 s."""
    minutes, rest = divmod(round(seconds), 60)
    parts = (f"{count} {unit}" for count, unit in ((minutes, "min"), (rest, "s")) if count)
    return " ".join(parts) or "0 s"


def capitalised(subject: object) -> str:
    """Capitalise the start of a sentence. Unlike `str.capitalize`, this leaves the rest alone."""
    text = str(subject)
    return text[:1].upper() + text[1:]
