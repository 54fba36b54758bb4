"""The page's words and templates, in the language that the browser has chosen."""

import re
from typing import Any

from flask import request

from railcrane.pipeline.report.page import environment
from railcrane.pipeline.report.words import Words, at_most_percent
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.pipeline.web.forms import FIELDS
from railcrane.pipeline.web.setting_names import in_planners_words
from railcrane.solvers.core.jit import stopwatch
from railcrane.solvers.model.wording import DAY_S


class PageWords(Words):
    """The page's words, with times in whole minutes. A field's name gives its setting's label."""

    def __call__(self, key: str, /, **values: object) -> str:
        if key in FIELDS:
            return in_words(FIELDS[key].declared.label, self.language)
        return super().__call__(key, **values)

    def plainly(self, text: str) -> str:
        """Call each setting in a finding as a planner knows it."""
        return in_planners_words(text, self.language)

    def minute(self, seconds: float, up: bool = False) -> str:
        """A time on the clock, without its seconds."""
        assert self.timetable is not None
        return self.timetable.clock(seconds + 59 * up, with_seconds=False)

    def done(self, makespan_s: float) -> str:
        """When a plan ends. One that another system has asked for may have no clock."""
        if self.timetable is None:
            return self("done_in", time=self.length(makespan_s))
        return self("done_by", time=self.minute(makespan_s, up=True))

    def done_at(self, clock_time: str) -> str:
        """Say when a plan ends, from its stored clock time, rounded up as on its board."""
        hours, minutes, seconds = map(int, re.findall(r"\d+", clock_time)[:3])
        days = int(clock_time.partition("+")[2] or 0)
        end_s = days * DAY_S + 3600 * hours + 60 * minutes + seconds
        return PageWords(self.language, Timetable(0)).done(end_s)

    def window(self, times: tuple[float, float] | None) -> str:
        """Show a window in whole minutes, as its tenant is told."""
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
    page = environment(__package__).get_template(template)
    return page.render({"words": words, "here": here} | values)


def _page_of(path: str) -> str:
    """The train, the plan or the shift that a form was sent to."""
    return "/".join(path.split("/")[:3])


def progress_of(job: Job, words: Words) -> str:
    """Say in a sentence what a job is doing."""
    best = job.progress.objective
    bound = job.progress.lower_bound
    if job.started is None or stopwatch.is_stopped:
        return words("state waiting" if job.started is None else "state compiling")
    if best is None:
        return words("state searching")
    if not bound:
        return words("state improving", best=f"{best:.0f}")
    return words("state close", best=f"{best:.0f}", gap=at_most_percent(best / bound - 1))
