"""Gets the page ready for its first plan and its first re-plan, while it answers already."""

import logging
import threading
from functools import cached_property

from railcrane.pipeline.report.screen import console
from railcrane.solvers.model.budget import core_count
from railcrane.solvers.prepare import KINDS, Preparation, PreparationError


class BackgroundCompiler:
    """Compiles what the cache lacks, and leaves a core for the plans that are asked for."""

    def __init__(self) -> None:
        self._thread = threading.Thread(target=self._run, daemon=True)

    @cached_property
    def _preparation(self) -> Preparation:
        return Preparation(core_count() - 1)

    @property
    def progress(self) -> tuple[int, int] | None:
        """How many parts are compiled, and of how many. None unless it is at work."""
        if not self._thread.is_alive():
            return None
        return len(KINDS) - len(self._preparation.missing), len(KINDS)

    def start(self) -> None:
        """Begin, if anything is missing."""
        if self._preparation.missing:
            console.say("Compiling the solvers in the background. You can plan meanwhile.")
            self._thread.start()

    def stop(self) -> None:
        """Stop compiling. The next start goes on from here."""
        if self._thread.is_alive():
            self._preparation.stop()
            self._thread.join()

    def _run(self) -> None:
        try:
            list(self._preparation.run())
        except (PreparationError, OSError) as error:
            logging.getLogger(__name__).error("The solvers could not be prepared", exc_info=error)
            console.warn(f"{error}. A plan may have to wait for the compiler.")
        if not self._preparation.missing:
            console.say("Everything is compiled.")
