"""Turns a form's fields into settings. Only a setting with a label can come from a browser."""

import datetime
import math
import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.catalogue import SETTINGS
from railcrane.pipeline.settings.clock_times import read_range, require_clock_time
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import Config, add_warnings, get_setting, set_setting
from railcrane.pipeline.text.messages import CellError, in_words
from railcrane.pipeline.web.setting_names import in_planners_words
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import DAY_S, Phrase, clock_time, phrase

Form = Mapping[str, str]

LONGEST_SEARCH_S = 600
ALPHAS = {"train": 0.1, "both": 0.5, "trucks": 0.9}
SUGGESTED_CHANGE_S = 30
EARLIEST_S = -2 * 3600
"""A time further before the start than this is mistyped."""
_FIELD_NAMES = {
    "start_time": "start",
    "breaks": "breaks_field",
    "alpha": "prefer",
    "crane.count": "crane_count",
    "windows.from": "windows_from",
    "allow.left_behind": "allow_left_behind",
    "allow.late": "allow_late",
}
"""The fields that are not called by the last part of their setting's name."""
FIELDS = {
    _FIELD_NAMES.get(name, name.rpartition(".")[2]): own
    for name, own in SETTINGS.items()
    if own.declared.label
}
"""By field: the settings that a browser may give, which are those with a label."""
FIELD_OF = {own.name: name for name, own in FIELDS.items()}
SWITCHES = [name for name, own in FIELDS.items() if own.kind is bool]
MOST_TRACKS = 30
OF_THE_YARD = (
    *("crane.speed_m_min", "crane.trolley_m_min", "crane.start_stop_s", "split_after", "tracks"),
    *("stacks.bay_m", "stacks.bays", "stacks.rows", "stacks.tiers"),
)
"""The settings that the page remembers for the next list."""
SIDE_EFFECTS = ("tracks", "deadline_s", "crane.start", "crane.reach", "warnings")


def with_form(settings: Settings, form: Form, words: Words, needs_start: bool = False) -> Settings:
    """Return settings with a form's values. A field that it lacks leaves its setting alone.

    With `needs_start`, a start that is not given becomes one a few minutes from now.
    """
    config = deepcopy(dict(settings.written))
    shown = fields_of(settings)
    for name, own in FIELDS.items():
        if name in SWITCHES:
            if "switches" in form:  # a box that is not ticked is not sent
                set_setting(config, own.name, name in form)
        elif name in form and form[name] != str(shown[name]):
            value = _value_in(name, form[name], words)
            if value is not None or own.default in (None, []):
                set_setting(config, own.name, value)
    if "tracks" in form:
        config["tracks"] = _tracks(form, words)
    if needs_start:
        config["start_time"] = config.get("start_time") or _soon()
    if config.get("departure"):
        config["deadline_s"] = None
    _drop_what_cannot_hold(config, words)
    settings = read_settings(config)
    if form.get("breaks_field", shown["breaks_field"]) != shown["breaks_field"]:
        _ask_about_distant_breaks(form["breaks_field"], settings, words)
    return settings


def _tracks(form: Form, words: Words) -> dict[str, Any]:
    """Read the table of tracks. A line without a name is none."""
    tracks = {}
    for line in range(MOST_TRACKS):
        if name := form.get(f"track-{line}", "").strip()[:20]:
            own: dict[str, Any] = {"reversed": True} if f"reversed-{line}" in form else {}
            for key in ("start_m", "across_m"):
                if metres := number(form.get(f"{key}-{line}", ""), words(f"track {key}"), words):
                    own[key] = metres
            tracks[name] = own
    return tracks


def _ask_about_distant_breaks(text: str, settings: Settings, words: Words) -> None:
    """On a shift from 14:00, 2:10 is more likely this afternoon than tomorrow's night."""
    timetable = settings.timetable
    for hour, minutes in re.findall(r"(?<![\d:.])([1-9])((?:[:.]\d\d)?) ?[-–~]", text):
        since_s = (3600 * int(hour) - timetable.start_s // 3600 * 3600) % DAY_S if timetable else 0
        if since_s >= DAY_S / 2 and not re.search("[ap]m|오[전후]", text, re.IGNORECASE):
            typed, meant = f"{hour}{minutes}", f"{int(hour) + 12}{minutes or ':00'}"
            raise InputError(words("distant_break", time=typed, meant=meant))


def _value_in(name: str, text: str, words: Words) -> object:
    """Read a field's text as its setting's value. None stands for a blank."""
    own = FIELDS[name]
    if name == "prefer":
        return ALPHAS.get(text)
    if name == "breaks_field":
        return _breaks(text, words(name), words)
    if name in ("start", "departure"):
        return clock_text(text, words(name), words)
    if own.holds(int):
        return whole_number(text, words(name), words)
    if own.holds(float):
        return number(text, words(name), words)
    return text.strip() or None


def changed_settings(old: Settings, new: Settings) -> dict[str, Any]:
    """Collect the new values of the settings that a form can change, where they differ."""
    changed = {}
    for name in (*FIELD_OF, *SIDE_EFFECTS):
        if (value := get_setting(new.written, name)) != get_setting(old.written, name):
            changed[name] = value
    return changed


def _drop_what_cannot_hold(config: Config, words: Words) -> None:
    if float(config["time_limit"]) > LONGEST_SEARCH_S:
        config["time_limit"] = LONGEST_SEARCH_S
        add_warnings(config, words("search_shortened", seconds=LONGEST_SEARCH_S))
    for name in ("start", "reach"):  # they describe the terminal's usual number of cranes
        listed = config["crane"].get(name)
        if isinstance(listed, list) and listed and len(listed) != float(config["crane"]["count"]):
            config["crane"][name] = None
            add_warnings(config, words("other_cranes", setting=f"crane.{name}", count=len(listed)))


def fields_of(settings: Settings) -> dict[str, Any]:
    """Give each field of the form the value that it shows."""
    values = {}
    for name, own in FIELDS.items():
        value = (
            own.value_in(settings) if name in SWITCHES else get_setting(settings.written, own.name)
        )
        values[name] = "" if value is None else value
    if isinstance(breaks := values["breaks_field"], list):
        texts = (each if isinstance(each, str) else "-".join(map(str, each)) for each in breaks)
        values["breaks_field"] = ", ".join(texts)
    values["prefer"] = min(ALPHAS, key=lambda name: abs(ALPHAS[name] - settings.alpha))
    return values


def number(text: str, field: str, words: Words) -> float | None:
    """Read the number in a field, or None if it is blank. A comma is a decimal mark."""
    if not text.strip():
        return None
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(words("bad_number", field=field, text=text[:40]))
    return int(value) if value.is_integer() else value


def whole_number(text: str, field: str, words: Words) -> int | None:
    """Read the whole number in a field, or None if it is blank."""
    value = number(text, field, words)
    if value is not None and (value % 1 or abs(value) > 1_000_000):
        raise InputError(words("bad_whole_number", field=field, text=text[:40]))
    return None if value is None else int(value)


def clock_text(text: str, field: str, words: Words) -> str | None:
    """Read the time in a field as it is to be echoed, or None if it is blank."""
    if not (text := text.strip()):
        return None
    try:
        time = require_clock_time(f"{text}:00" if re.fullmatch(r"\d\d?", text) else text)
    except CellError:
        raise InputError(words("bad_time", field=field, text=text[:40])) from None
    is_dated = time.days or time.utc_offset_s is not None
    return text if is_dated else clock_time(time.seconds, with_seconds=False)


def shift_time(text: str, field: str, words: Words) -> float | None:
    """Read a time of the shift, in seconds from its start. None if the field is blank."""
    if (typed_time := clock_text(text, field, words)) is None:
        return None
    timetable = words.timetable
    assert timetable is not None
    try:
        seconds = timetable.until_nearest(require_clock_time(typed_time))
    except CellError:
        seconds = LONGEST_S
    if seconds >= DAY_S:
        raise InputError(words("bad_time", field=field, text=text[:40]))
    if seconds < EARLIEST_S:
        start, meant = (timetable.clock(at, False) for at in (0, seconds % (DAY_S // 2)))
        raise InputError(
            words("before_start", field=field, time=typed_time, start=start, meant=meant)
        )
    return max(seconds, 0)


def _breaks(text: str, field: str, words: Words) -> str | None:
    breaks = []
    for part in filter(str.strip, re.split("[,;]", text)):
        if times := read_range(part):
            ends = [clock_time(time.seconds % DAY_S, with_seconds=False) for time in times]
        else:
            ends = [clock_text(end, field, words) or "" for end in re.split("[-–~]", part)]
        if len(ends) != 2 or not all(ends):
            raise InputError(words("bad_break", text=part.strip()[:40]))
        breaks.append("-".join(ends))
    return ", ".join(breaks) or None


def complaint(error: InputError, words: Words) -> str:
    """Put an error into the page's language, with a setting called as its field is."""
    text = error.args[0]
    if isinstance(text, Phrase) and (field := FIELD_OF.get(str(text.values.get("name")))):
        text = phrase(text.template, **text.values | {"name": words(field)})
    return in_planners_words(in_words(text, words.language), words.language)


def _soon() -> str:
    now = datetime.datetime.now()
    return f"{now + datetime.timedelta(minutes=5 - now.minute % 5):%H:%M}"
