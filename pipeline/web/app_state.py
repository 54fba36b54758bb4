"""All that the page and the API share: the service, and what only a server needs beside it."""

import threading
from collections.abc import Collection
from pathlib import Path

from flask import current_app

from railcrane.pipeline.service.service import Service
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.web.column_mapping.lessons import Lesson, write_lessons
from railcrane.pipeline.web.preparing import BackgroundCompiler
from railcrane.pipeline.web.wording import PageWords, page_words


class AppState(Service):
    def __init__(self, config: Config, typed: Collection[str], root: Path) -> None:
        """Open a server's folder. The arguments are those of `Workspace`."""
        super().__init__(config, typed, root)
        self.compiler = BackgroundCompiler()
        self._writing = threading.Lock()

    def words(self, timetable: Timetable | None = None) -> PageWords:
        """Get the page's words, in the language of this request."""
        return page_words(self.language, timetable)

    def teach(self, lessons: list[Lesson]) -> None:
        """Write to the terminal's file what the words of some layouts mean."""
        with self._writing:
            write_lessons(self.terminal, lessons)


def app_state() -> AppState:
    """Get the state of the app that is serving this request."""
    return current_app.extensions["state"]
