"""A chart as it goes into a page."""

from dataclasses import dataclass

from markupsafe import Markup


@dataclass(frozen=True)
class Chart:
    body: Markup
    width: float
    height: float
    spots: list[tuple[float, float, str]]
    """Where to point, and what is shown there."""
