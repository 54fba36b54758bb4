"""A workbook's value as text that says what the spreadsheet shows, without its rounding."""

import datetime
import re

from railcrane.pipeline.sheets.sheet import Number

EPOCH = datetime.datetime(1899, 12, 30)
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|.', re.IGNORECASE | re.DOTALL)
_SECTION_BREAK = re.compile(r';(?=(?:[^"]*"[^"]*")*[^"]*$)')
_DIGITS = ("0", "#", "?")


def as_shown(value: object, number_format: str = "General") -> str:
    """A workbook cell's value as text, in the light of its number format."""
    if isinstance(value, datetime.timedelta) and value.days > 10_000:
        value = EPOCH + value  # a date, in a format that shows only its time
    if isinstance(value, datetime.datetime) and value.year <= 1904:
        value = value.time()
    if isinstance(value, datetime.datetime):
        has_time = value.time() != datetime.time() or "h" in number_format.lower()
        rounded = value + datetime.timedelta(milliseconds=500)
        return f"{rounded:%Y-%m-%d %H:%M:%S}" if has_time else f"{value:%Y-%m-%d}"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return _time(round(value.total_seconds()), number_format)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, number_format)
    return "" if value is None else str(value)


def as_displayed(value: float | datetime.timedelta, display: str | None) -> str:
    """Turn a value into text, for a workbook that keeps what it displays and no format."""
    if display is None:
        return as_shown(value)
    if not any(map(str.isdigit, display)) and "##" not in display:
        return display
    if isinstance(value, datetime.timedelta):
        in_minutes = as_shown(value, "h:mm")
        return in_minutes if display.lstrip("0") == in_minutes.lstrip("0") else as_shown(value)
    if re.fullmatch(r"0\d+|\d+[:시-][\d 분-]+", display):
        return Number(display) if display.isdigit() else display
    unit = "".join(filter(str.isalpha, re.split(r"\d", display)[-1]))
    # A format that shows thousands has fewer whole digits than the value, however it groups them.
    shown_digits = len(re.sub(r"\D", "", re.sub(r"[.,]\d{1,2}(?!\d)", "", display)))
    in_thousands = unit and value >= 1000 and shown_digits < len(str(int(value))) - 1
    return _number(value, f'0{"," if in_thousands else ""}"{unit}"')


def _section(value: float, number_format: str) -> list[str]:
    """The tokens of the part of a format that applies: for positive, negative or zero."""
    sections = _SECTION_BREAK.split(number_format[:255])
    index = 2 if value == 0 else int(value < 0)
    if condition := re.match(r"\[=(-?[\d.]+)\]", sections[0]):
        index = int(value != float(condition[1]))
    tokens = _TOKEN.findall(sections[index if index < len(sections) else 0])
    return [token for token in tokens if token[0] not in "_*[" or token.lower() in ("[h]", "[hh]")]


def _literal(tokens: list[str]) -> str:
    return "".join(token.strip('"') if token[0] == '"' else token.lstrip("\\") for token in tokens)


def _time(seconds: int, number_format: str) -> str:
    if _literal(_section(seconds, number_format)).strip() in ("", "-"):
        return ""
    minutes, rest = divmod(seconds, 60)
    shows_seconds = rest or "s" in number_format.lower() or number_format == "General"
    return f"{minutes // 60}:{minutes % 60:02}" + (f":{rest:02}" if shows_seconds else "")


def _number(value: float, number_format: str) -> str:
    section = _section(value, number_format)
    tokens = ["0" if token.lower() == "general" else token for token in section]
    digits = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not digits:
        shown = _literal(tokens).strip()
        return Number(_plain(value)) if shown == "@" else shown
    inside = tokens[digits[0] : digits[-1] + 1]
    after = tokens[digits[-1] + 1 :]
    while after and after[0] == ",":  # a comma after the digits shows thousands
        value = value / 1000
        after = after[1:]
    is_whole = value % 1 == 0
    if is_whole and re.search("[:시 -]", _literal(inside)) and not {"E", "/"} & set(inside):
        return _fill_in(inside, str(int(value))) + _literal(after)
    width = len(inside) if is_whole and set(inside) == {"0"} else 0
    number = Number(_plain(value).zfill(width))
    number.unit = "".join(filter(str.isalpha, _literal(after)))
    return number


def _plain(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.15g}"


def _fill_in(tokens: list[str], digits: str) -> str:
    """Such as 1530 in the format 00:00."""
    shown = ""
    for token in reversed(tokens):
        if token in _DIGITS:
            shown = (digits[-1:] or ("0" if token == "0" else "")) + shown
            digits = digits[:-1]
        else:
            shown = _literal([token]) + shown
    return digits + shown
