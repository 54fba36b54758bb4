"""Fonts: the Korean one that Railcrane brings, and installed ones for other scripts."""

import base64
import io
import logging
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

BASE_FAMILIES = ("DejaVu Sans", "NanumGothic")


def korean_font() -> Path:
    """Find the file of the Korean font.

    The package is found but not imported: importing it would restyle all of Matplotlib.
    """
    package = find_spec("koreanize_matplotlib")
    assert package is not None
    return Path(str(package.origin)).parent / "fonts" / "NanumGothic.ttf"


@cache
def korean_web_font() -> bytes:
    """The whole font without its empty tables, for which browsers refuse it."""
    from fontTools.ttLib import TTFont

    packed = io.BytesIO()
    with TTFont(korean_font(), recalcTimestamp=False) as font:
        for tag in [tag for tag in font.reader.tables if not font.reader[tag]]:
            del font[tag]
        font.save(packed)
    return packed.getvalue()


@cache
def families_for(text: str) -> tuple[str, ...] | None:
    """Font families that between them have all its letters. None if this machine has none."""
    from matplotlib import font_manager

    missing = {letter for letter in text if not letter.isascii()}
    installed = font_manager.fontManager.ttflist
    fonts = [f for f in installed if f.style == "normal" and "Last Resort" not in f.name]
    families = list(BASE_FAMILIES)
    for font in sorted(fonts, key=lambda font: font.name not in BASE_FAMILIES):
        if not missing:
            break
        if found := {letter for letter in missing if ord(letter) in _letters_of(font.fname)}:
            families.append(font.name)
            missing -= found
    return None if missing else tuple(dict.fromkeys(families))


@cache
def _letters_of(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        return frozenset(FT2Font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


def embedded_font(text: str) -> str | None:
    """Make a base64 WOFF font of just a page's Korean letters, for machines that have none."""
    letters = set(re.findall("[\u1100-\u11ff\u3130-\u33ff\uac00-\ud7a3]", text))
    if not letters:
        return None
    from fontTools import subset

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(flavor="woff", hinting=False, layout_features=[])
    font = subset.load_font(korean_font(), options)
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(letters))
    subsetter.subset(font)
    packed = io.BytesIO()
    subset.save_font(font, packed, options)
    return base64.b64encode(packed.getvalue()).decode()
