"""What a solve may use."""

import os
from dataclasses import dataclass

from railcrane.solvers.model.declaring import check_declared, setting
from railcrane.solvers.model.equipment import LONGEST_S
from railcrane.solvers.model.wording import phrase

LARGEST_SEED = 2**31 - 1


@dataclass(frozen=True)
class Budget:
    """The time, the threads and the memory for a solve.

    Attributes:
        time_limit: Seconds for solving. Compiling does not count.
        work_limit: Replaces the time limit with counted work, about a second a unit, on one core.
            One seed then gives one plan.
        workers: Threads for solving. By default one for each core.
        memory_mb: Megabytes for the whole run.
    """

    time_limit: float = setting(
        10.0, between=(0.001, LONGEST_S), describes_yard=False, label=phrase("Seconds to search")
    )
    work_limit: float | None = setting(None, between=(0.001, LONGEST_S), describes_yard=False)
    workers: int | None = setting(None, between=(1, 1024), describes_yard=False)
    memory_mb: int = setting(2000, between=(1, 10_000_000), describes_yard=False)

    def __post_init__(self) -> None:
        check_declared(self)

    @property
    def threads(self) -> int:
        """The number of threads to use. Threads race, so counted work runs on one."""
        return 1 if self.work_limit else self.workers or core_count()


def core_count() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
