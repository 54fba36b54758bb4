"""A server's folder: its settings, its uploads, its plans, its shifts and its queue."""

import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from railcrane.pipeline.manifest.reader import Reading, reader_for
from railcrane.pipeline.service.jobs import Job, Jobs
from railcrane.pipeline.service.plans import Plans
from railcrane.pipeline.settings.catalogue import PER_RUN
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import Config, with_terminal
from railcrane.pipeline.store.database import Database
from railcrane.pipeline.store.jobs import JobStore
from railcrane.pipeline.store.migrations import MIGRATIONS
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.store.shifts import ShiftStore


class Workspace:
    """What a `Board` draws on. `Service` adds what can be done with it.

    Attributes:
        terminal: The terminal's file of settings, which need not exist yet.
        changing: Held from reading a shift to saving its change.
    """

    def __init__(
        self, config: Config, typed: Collection[str], root: Path, on_saved: Callable[[Job], None]
    ) -> None:
        """Open a folder, and migrate it if need be.

        Args:
            config: The settings that the server was started with.
            typed: The names of those that were typed, and so win over the terminal's file.
            root: The folder.
            on_saved: Called for each job that has a saved plan.
        """
        self.terminal = Path(config.get("terminal") or root / "terminal.yaml").expanduser()
        self._config = config
        self._typed = typed
        self.language = self.defaults().language
        self.store = RunStore(root)
        database = Database(self.store.root, MIGRATIONS)
        self.shifts = ShiftStore(database)
        self.changing = threading.RLock()
        self.jobs = Jobs(self.store, JobStore(database), on_saved)
        self.plans = Plans(self.store, self.jobs)

    def defaults(self) -> Settings:
        """Read the settings that a new list begins with, since the terminal's file may change."""
        named = str(self.terminal) if self.terminal.exists() else None
        config = with_terminal(self._config | {"terminal": named}, self._typed)
        return read_settings({name: value for name, value in config.items() if name not in PER_RUN})

    def read_list(self, upload: str, settings: Settings, is_accepted: bool) -> Reading:
        """Read an upload as a list of a train that is being worked.

        Args:
            upload: Its id.
            settings: Say how it is read.
            is_accepted: Whether its shift has it already, so that nothing is asked about it.
        """
        read_by = repr((settings.dialect, settings.timetable, settings.stacks))
        return _read_list(self.store, upload, _Keyed(read_by, settings), is_accepted)


@dataclass(frozen=True)
class _Keyed:
    """Settings, which count as equal if they read a list alike."""

    key: str
    settings: Settings = field(compare=False)


@lru_cache(maxsize=32)
def _read_list(store: RunStore, upload: str, keyed: _Keyed, is_accepted: bool) -> Reading:
    reader = replace(reader_for(keyed.settings), is_replan=True, is_accepted=is_accepted)
    return reader.inspect(*store.sources(upload))
