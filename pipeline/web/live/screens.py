"""What the live screens share: drawing one, and waiting until it has to be drawn again."""

from collections.abc import Callable
from typing import Any

from flask import request
from flask.typing import ResponseReturnValue

from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.live.overview import Overview, stamp_of
from railcrane.pipeline.web.wording import PageWords, render

NEWS_S = 3.0
"""The most that a screen's question is held. A screen that hears nothing for longer says so."""


def words_for(floor: Floor) -> PageWords:
    """Get the page's words, in this request's language and with a shift's clock."""
    return app_state().words(floor.board.timetable)


def screen(shift_id: str, draw: Callable[[Floor], str]) -> ResponseReturnValue:
    """Draw a screen. If its script says which stamp it has `seen`, only once there is news."""
    seen = request.args.get("seen")

    def look(floor: Floor) -> str | None:
        floor.give_out()
        return None if stamp_of(floor) == seen else draw(floor)

    return app_state().floors.awaited(shift_id, look, NEWS_S if seen else 0) or ("", 204)


def with_overview(template: str, floor: Floor, **values: Any) -> str:
    """Fill in a template that shows each crane's lift, and so gives the idle ones their next."""
    floor.give_out()
    words = words_for(floor)
    return render(template, words, now=Overview(floor, words), floor=floor, **values)
