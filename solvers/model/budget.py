"""What a solve may use."""

import os
from dataclasses import dataclass

from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.errors import require_range


@dataclass(frozen=True)
class Budget:
    time_limit: float = 10.0
    work_limit: float | None = None
    """Replaces the time limit with counted work, about a second a unit, so that runs repeat."""
    workers: int | None = None
    memory_mb: int = 2000

    def __post_init__(self) -> None:
        require_range("time_limit", self.time_limit, 0.001, LONGEST_S)
        require_range("work_limit", self.work_limit, 0.001, LONGEST_S)
        require_range("workers", self.workers, 1, 1024)
        require_range("memory_mb", self.memory_mb, 1, 10_000_000)

    @property
    def threads(self) -> int:
        """Threads race, so counted work runs on one."""
        return 1 if self.work_limit else self.workers or core_count()


def core_count() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
