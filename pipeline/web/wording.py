"""The page's words and templates, in the language that the browser has chosen."""

from pathlib import Path
from typing import Any

from flask import request

from railcrane.pipeline.report.page import environment
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.text.translation import LANGUAGES


class PageWords(Words):
    FILES = (*Words.FILES, Path(__file__).with_name("words.yaml"))

    def minute(self, seconds: float, up: bool = False) -> str:
        """A time on the clock, without its seconds."""
        assert self.timetable is not None
        return self.timetable.clock(seconds + 59 * up, with_seconds=False)

    def done(self, makespan_s: float) -> str:
        """When a plan ends. One that another system has asked for may have no clock."""
        if self.timetable is None:
            return self("done_in", time=self.length(makespan_s))
        return self("done_by", time=self.minute(makespan_s, up=True))

    def window(self, times: tuple[float, float] | None) -> str:
        """In whole minutes, as its tenant is told."""
        if not (times and self.timetable):
            return self.interval(times)
        return f"{self.minute(times[0])} – {self.minute(times[1], up=True)}"


def page_words(default: str, timetable: Timetable | None = None) -> PageWords:
    """The words in the language that the browser's cookie names, or else the default."""
    chosen = request.cookies.get("railcrane-language")
    return PageWords(chosen if chosen in LANGUAGES else default, timetable)


def render(template: str, words: Words, **values: Any) -> str:
    """Fill in one of the page's templates."""
    here = request.full_path.rstrip("?") if request.method == "GET" else _page_of(request.path)
    return environment(__package__).get_template(template).render(words=words, here=here, **values)


def _page_of(path: str) -> str:
    """The train, the plan or the shift that a form was sent to."""
    return "/".join(path.split("/")[:3])
