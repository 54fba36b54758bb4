"""What all charts share: their style, and saving as PNG or as SVG for a page."""

import io
import logging
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from markupsafe import Markup
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from railcrane.pipeline.report.charts.fonts import BASE_FAMILIES, korean_font
from railcrane.pipeline.report.charts.svg_chart import Chart

MARKERS = "osD^vPX*"
POINTS_PER_INCH = 72
LONGEST_LABEL = 22
# Matplotlib's settings are global, so threads take turns.
_DRAWING = threading.RLock()

_STYLE: Any = {
    "font.family": list(BASE_FAMILIES),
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
def _add_korean_font() -> None:
    font_manager.fontManager.addfont(korean_font())
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


@contextmanager
def chart_style() -> Iterator[None]:
    """Whatever a user's matplotlibrc says."""
    _add_korean_font()
    with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def label(name: str) -> str:
    """A name, cut to fit a chart."""
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def as_png(figure: Figure) -> bytes:
    """A figure as a PNG file."""
    picture = io.BytesIO()
    options: Any = {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}}
    figure.savefig(picture, format="png", dpi=110, **options)
    return picture.getvalue()


def as_svg_body(figure: Figure) -> str:
    """The inside of the svg element, in points, shortened where the eye cannot tell."""
    text = io.StringIO()
    figure.savefig(text, format="svg")
    body = text.getvalue().partition("</metadata>")[2].rpartition("</svg>")[0]
    body = re.sub(r"<style.*?</style>", "", body, count=1, flags=re.DOTALL)
    return re.sub(r"<[^>]+>\s*", _shorten_tag, body)


def _shorten_tag(tag: re.Match[str]) -> str:
    """Shorten one tag of an SVG drawing.

    Only tags are touched. The text between them is the user's.
    """
    short = re.sub(r"(\.\d)\d+", r"\1", " ".join(tag[0].split()))
    return re.sub(
        r"(<g) id=\"[^\"]*\"|font-family: [^;\"]*;? ?", lambda found: found[1] or "", short
    )


def svg_point(axes: Axes, x: float, y: float) -> tuple[float, float]:
    """Find a data point's position in `as_svg_body`, measured from the top left."""
    figure: Any = axes.figure
    inches = figure.dpi_scale_trans.inverted().transform(axes.transData.transform((x, y)))
    top = figure.get_figheight() - inches[1]
    return round(float(inches[0]) * POINTS_PER_INCH, 1), round(float(top) * POINTS_PER_INCH, 1)


def as_chart(figure: Figure, spots: list[tuple[float, float, str]]) -> Chart:
    """Spots are given in the coordinates of the first axes."""
    body = Markup(as_svg_body(figure))  # Matplotlib has escaped its text
    width, height = (round(inches * POINTS_PER_INCH, 1) for inches in figure.get_size_inches())
    points = [(*svg_point(figure.axes[0], x, y), tip) for x, y, tip in spots]
    return Chart(body, width, height, points)
