"""What all charts share: colours, fonts, and saving as PNG or as SVG for a page."""

import base64
import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart. Labels say the same.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#333333", "#B8A900")
MARKERS = "osD^vPX*"
GREY = "#999999"
POINTS_PER_INCH = 72
LONGEST_LABEL = 22

_STYLE: Any = {
    "font.family": ["DejaVu Sans", "NanumGothic"],
    "font.size": 9,
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
}


@cache
def korean_font() -> Path:
    """The package is found but not imported: importing it would restyle all of Matplotlib."""
    package = find_spec("koreanize_matplotlib")
    assert package is not None
    path = Path(str(package.origin)).parent / "fonts" / "NanumGothic.ttf"
    font_manager.fontManager.addfont(path)
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    return path


@contextmanager
def chart_style() -> Iterator[None]:
    korean_font()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def label(name: str) -> str:
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def as_png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=110, metadata={"Software": None})
    return picture.getvalue()


def as_svg_body(figure: Figure) -> str:
    """The inside of the svg element, in points, shortened where the eye cannot tell."""
    text = io.StringIO()
    figure.savefig(text, format="svg")
    body = text.getvalue().partition("</metadata>")[2].rpartition("</svg>")[0]
    body = re.sub(r"<style.*?</style>", "", body, count=1, flags=re.DOTALL)
    return re.sub(r"<[^>]+>\s*", _shorten_tag, body)


def _shorten_tag(tag: re.Match[str]) -> str:
    """Only tags are touched. The text between them is the user's."""
    short = re.sub(r"(\.\d)\d+", r"\1", " ".join(tag[0].split()))
    return re.sub(
        r"(<g) id=\"[^\"]*\"|font-family: [^;\"]*;? ?", lambda found: found[1] or "", short
    )


def svg_point(axes: Axes, x: float, y: float) -> tuple[float, float]:
    """Where a data point is in `as_svg_body`, measured from the top left."""
    figure: Any = axes.figure
    inches = figure.dpi_scale_trans.inverted().transform(axes.transData.transform((x, y)))
    top = figure.get_figheight() - inches[1]
    return round(float(inches[0]) * POINTS_PER_INCH, 1), round(float(top) * POINTS_PER_INCH, 1)


def embedded_font(text: str) -> str | None:
    """Just the Korean letters of a page, as base64 WOFF, for machines that have no such font."""
    letters = set(re.findall("[\u1100-\u11ff\u3130-\u33ff\uac00-\ud7a3]", text))
    if not letters:
        return None
    from fontTools import subset

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(flavor="woff", hinting=False, layout_features=[])
    font, subsetter, packed = (
        subset.load_font(korean_font(), options),
        subset.Subsetter(options),
        io.BytesIO(),
    )
    subsetter.populate(text="".join(letters))
    subsetter.subset(font)
    subset.save_font(font, packed, options)
    return base64.b64encode(packed.getvalue()).decode()
