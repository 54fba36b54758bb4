"""Turns a form's fields into settings. Only the settings named here can come from a browser."""

import datetime
import math
import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.clock_times import read_range, require_clock_time
from railcrane.pipeline.settings.terminal_file import Config, add_warnings, get_setting, set_setting
from railcrane.pipeline.settings.typed_values import typed
from railcrane.pipeline.sheets.diagnostics import error_text
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import DAY_S, Phrase, clock_time

Form = Mapping[str, str]

LONGEST_SEARCH_S = 600
ALPHAS = {"train": 0.1, "both": 0.5, "trucks": 0.9}
SUGGESTED_CHANGE_S = 30
EARLIEST_S = -2 * 3600
"""A time further before the start than this is mistyped."""
TIMES = {"start": "start_time", "departure": "departure", "breaks_field": "breaks"}
TEXTS = {"sheet": "sheet"}
NUMBERS = {
    "crane_count": "crane.count",
    "handling_s": "crane.handling_s",
    "travel_s": "crane.travel_s",
    "time_limit": "time_limit",
    "max_tenants": "max_tenants",
    "speed_m_min": "crane.speed_m_min",
    "trolley_m_min": "crane.trolley_m_min",
    "start_stop_s": "crane.start_stop_s",
    "dig_s": "crane.dig_s",
    "bay_m": "stacks.bay_m",
    "split_after": "split_after",
    "change_s": "change_s",
    "ring_s": "ring_s",
}
WHOLE_NUMBERS = ("crane_count", "max_tenants", "split_after")
MAY_BE_BLANK = ("max_tenants", "speed_m_min", "trolley_m_min", "split_after")
SWITCHES = {
    "allow_left_behind": "allow.left_behind",
    "allow_late": "allow.late",
    "twin_lift": "crane.twin_lift",
}
SETTINGS = TIMES | TEXTS | NUMBERS | SWITCHES
"""By field."""
FIELD_OF = {setting: name for name, setting in SETTINGS.items()} | {
    "alpha": "prefer",
    "windows.from": "windows_from",
    "windows.per_train": "per_train",
}
SIDE_EFFECTS = ("deadline_s", "crane.start", "crane.reach", "warnings")


def with_form(config: Config, form: Form, words: Words) -> Config:
    """A field that the form does not have leaves its setting alone."""
    config = deepcopy(config)
    shown = fields_of(config)
    for name in (name for name in TIMES.keys() & form.keys() if form[name] != shown[name]):
        read = _breaks if name == "breaks_field" else clock_text
        set_setting(config, TIMES[name], read(form[name], words(name), words))
    config["start_time"] = config.get("start_time") or _soon()
    for name in TEXTS.keys() & form.keys():
        set_setting(config, TEXTS[name], form[name].strip() or None)
    for name in NUMBERS.keys() & form.keys():
        if form[name].strip() or name in MAY_BE_BLANK:
            read_number = whole_number if name in WHOLE_NUMBERS else number
            set_setting(config, NUMBERS[name], read_number(form[name], words(name), words))
    if "switches" in form:
        for name, setting in SWITCHES.items():
            set_setting(config, setting, name in form)
    if form.get("windows_from") in ("first_lift", "ready"):
        config["windows"] = {"from": form["windows_from"], "per_train": "per_train" in form}
    if form.get("prefer") in ALPHAS and form["prefer"] != preference(config):
        config["alpha"] = ALPHAS[form["prefer"]]
    if config.get("departure"):
        config["deadline_s"] = None
    _drop_what_cannot_hold(config, words)
    return config


def changed_settings(old: Config, new: Config) -> dict[str, Any]:
    """The new values of the settings that a form can change, where they differ."""
    values = {name: get_setting(new, name) for name in (*FIELD_OF, *SIDE_EFFECTS)}
    return {name: value for name, value in values.items() if value != get_setting(old, name)}


def _drop_what_cannot_hold(config: Config, words: Words) -> None:
    if float(config["time_limit"]) > LONGEST_SEARCH_S:
        config["time_limit"] = LONGEST_SEARCH_S
        add_warnings(config, words("search_shortened", seconds=LONGEST_SEARCH_S))
    for name in ("start", "reach"):  # they describe the terminal's usual number of cranes
        listed = config["crane"].get(name)
        if isinstance(listed, list) and listed and len(listed) != float(config["crane"]["count"]):
            config["crane"][name] = None
            add_warnings(config, words("other_cranes", setting=f"crane.{name}", count=len(listed)))


def fields_of(config: Config) -> dict[str, Any]:
    """What the form shows for a config."""
    values = {name: get_setting(config, path) for name, path in SETTINGS.items()}
    if isinstance(breaks := values["breaks_field"], list):
        values["breaks_field"] = ", ".join(
            b if isinstance(b, str) else "-".join(map(str, b)) for b in breaks
        )
    for name, path in SWITCHES.items():
        values[name] = typed(path, values[name] or False, bool)
    shown = {name: "" if value is None else value for name, value in values.items()}
    windows = {"windows_from": get_setting(config, "windows.from")}
    windows["per_train"] = get_setting(config, "windows.per_train")
    return shown | windows | {"prefer": preference(config)}


def preference(config: Config) -> str:
    """The page's choice that is nearest to a config's α."""
    return min(ALPHAS, key=lambda name: abs(ALPHAS[name] - float(config["alpha"])))


def number(text: str, field: str, words: Words) -> float | None:
    """The number in a field, or None if it is blank. A comma is a decimal mark."""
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
    """The same, where it counts something."""
    value = number(text, field, words)
    if value is not None and (value % 1 or abs(value) > 1_000_000):
        raise InputError(words("bad_whole_number", field=field, text=text[:40]))
    return None if value is None else int(value)


def clock_text(text: str, field: str, words: Words) -> str | None:
    """The time in a field as it is echoed, or None if it is blank. A number is never seconds."""
    if not (text := text.strip()):
        return None
    try:
        time = require_clock_time(f"{text}:00" if re.fullmatch(r"\d\d?", text) else text)
    except CellError:
        raise InputError(words("bad_time", field=field, text=text[:40])) from None
    is_dated = time.days or time.utc_offset_s is not None
    return text if is_dated else clock_time(time.seconds, with_seconds=False)


def shift_time(text: str, field: str, words: Words) -> str | None:
    """The same, for a moment of the shift whose timetable the words have."""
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
    return timetable.clock(max(seconds, 0), with_seconds=False)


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
    """An error in the page's language, with a setting called as its field is."""
    text = error.args[0]
    if isinstance(text, Phrase) and (field := FIELD_OF.get(str(text.values.get("name")))):
        text.values["name"] = words(field)
    return error_text(error, words.language)


def _soon() -> str:
    now = datetime.datetime.now()
    return f"{now + datetime.timedelta(minutes=5 - now.minute % 5):%H:%M}"
