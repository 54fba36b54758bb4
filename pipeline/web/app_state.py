"""All that the pages share: the terminal's settings, the shifts, the runs and their queue."""

import threading
from collections.abc import Collection
from pathlib import Path

from flask import current_app

from railcrane.pipeline.service.jobs import Jobs
from railcrane.pipeline.service.plans import Plans
from railcrane.pipeline.settings.groups import read_settings
from railcrane.pipeline.settings.terminal_file import Config, with_terminal
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.store.shifts import SHIFTS_FILE, ShiftStore
from railcrane.pipeline.web.column_mapping.lessons import Lesson, write_lessons
from railcrane.pipeline.web.preparing import BackgroundCompiler
from railcrane.pipeline.web.wording import PageWords, page_words


class AppState:
    def __init__(self, config: Config, typed: Collection[str], root: Path) -> None:
        """`config` and `typed` are from the command that started the page."""
        self.store = RunStore(root)
        self.terminal = Path(config.get("terminal") or root / "terminal.yaml").expanduser()
        self._config = config
        self._typed = typed
        self._writing = threading.Lock()
        self.language = read_settings(self.config()).language
        self.shifts = ShiftStore(root / SHIFTS_FILE)
        self.changing = threading.RLock()
        """Held from reading a shift to saving its change."""
        self.compiler = BackgroundCompiler()
        self.jobs = Jobs(self.store)
        self.plans = Plans(self.store, self.jobs)

    def config(self) -> Config:
        """The terminal's file is read afresh, since the page and its owner both change it."""
        named = str(self.terminal) if self.terminal.exists() else None
        return with_terminal(self._config | {"terminal": named}, self._typed)

    def words(self, timetable: Timetable | None = None) -> PageWords:
        """The page's words, in the language of this request."""
        return page_words(self.language, timetable)

    def teach(self, lessons: list[Lesson]) -> None:
        """Write to the terminal's file what the words of some layouts mean."""
        with self._writing:
            write_lessons(self.terminal, lessons)


def app_state() -> AppState:
    """The state of the app that is serving this request."""
    return current_app.extensions["state"]
