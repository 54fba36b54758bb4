"""How much memory a solve takes, as far as its limit is concerned."""

from contextlib import suppress

import psutil

LIBRARIES_MB = 280
"""What Python takes with Numba, the kernels and OR-Tools, before any train."""
BYTES_PER_OPTION = 34
"""For a lift at a place, in the model and among the candidates of a pass."""


class Memory:
    """What the process held beyond `LIBRARIES_MB` at the start is not the solve's doing."""

    def __init__(self, limit_mb: int) -> None:
        self._limit_mb = limit_mb
        self._process = psutil.Process()
        self._others_mb = max(_resident_mb(self._process) - LIBRARIES_MB, 0)

    def is_spent(self, helper_id: int | None = None) -> bool:
        """Whether this process, with a helper process of that id, has reached the limit."""
        used_mb = _resident_mb(self._process) - self._others_mb
        if helper_id is not None:
            with suppress(psutil.Error):  # it has just ended
                helper = psutil.Process(helper_id)
                # On Windows, a virtual environment's python.exe only starts the real one.
                used_mb += sum(map(_resident_mb, [helper, *helper.children()]))
        return used_mb >= self._limit_mb


def _resident_mb(process: psutil.Process) -> float:
    return process.memory_info().rss / 1e6
