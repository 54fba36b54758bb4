"""The page's words, in the language that the browser has chosen."""

from pathlib import Path

from flask import request

from railcrane.pipeline.config.clock_times import Timetable
from railcrane.pipeline.config.messages import LANGUAGES
from railcrane.pipeline.report.words import Words


class PageWords(Words):
    FILES = (*Words.FILES, Path(__file__).with_name("words.yaml"))


def page_words(default: str, timetable: Timetable | None = None) -> PageWords:
    """The words in the language that the browser's cookie names, or else the default."""
    chosen = request.cookies.get("railcrane-language")
    return PageWords(chosen if chosen in LANGUAGES else default, timetable)
