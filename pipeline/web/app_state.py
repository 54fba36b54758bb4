"""All that the page and the API share: the service, and what only a server needs beside it."""

import threading
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from flask import current_app

from railcrane.pipeline.service.floors import Floors
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.settings.terminal_file import Config, set_setting
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.web.column_mapping.lessons import Lesson, editing, write_lessons
from railcrane.pipeline.web.preparing import BackgroundCompiler
from railcrane.pipeline.web.wording import PageWords, page_words


class AppState(Service):
    def __init__(self, config: Config, typed: Collection[str], root: Path) -> None:
        """Open a server's folder. The arguments are those of `Workspace`."""
        super().__init__(config, typed, root)
        self.floors = Floors(self)
        self.cab_address: str | None = None
        """Where tablets reach the cranes' screens, if they are served to other machines."""
        self.compiler = BackgroundCompiler()
        self._writing = threading.Lock()

    def words(self, timetable: Timetable | None = None) -> PageWords:
        """Get the page's words, in the language of this request."""
        return page_words(self.language, timetable)

    def teach(self, lessons: list[Lesson]) -> None:
        """Write to the terminal's file what the words of some layouts mean."""
        with self._writing:
            write_lessons(self.terminal, lessons)

    def remember(self, values: Mapping[str, Any]) -> None:
        """Write some settings to the terminal's file, by their dotted names."""
        with self._writing, editing(self.terminal) as content:
            for name, value in values.items():
                content.pop(name, None)  # the file may have it under its dotted name
                set_setting(content, name, value)


def app_state() -> AppState:
    """Get the state of the app that is serving this request."""
    return current_app.extensions["state"]
