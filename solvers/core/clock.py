"""When a solve has to stop: out of time, out of work, or told to."""

from collections.abc import Callable

from railcrane.solvers.core.jit import stopwatch
from railcrane.solvers.model.budget import Budget


class Clock:
    """Counts seconds, or units of work, up to a limit."""

    def __init__(
        self,
        limit: float,
        counts_work: bool = False,
        stop: Callable[[], bool] = lambda: False,
        parent: "Clock | None" = None,
    ) -> None:
        self.limit = limit
        self.counts_work = counts_work
        self._stop = stop
        self._parent = parent
        self._started = stopwatch.now()
        self._work = 0.0

    @classmethod
    def start(cls, budget: Budget, stop: Callable[[], bool] = lambda: False) -> "Clock":
        """A clock that counts work if the budget limits work, and else seconds."""
        return cls(budget.work_limit or budget.time_limit, budget.work_limit is not None, stop)

    def portion(self, limit: float, stop: Callable[[], bool] = lambda: False) -> "Clock":
        """A clock for one part of the work, which also runs out when this one does."""
        return Clock(min(limit, self.left), self.counts_work, stop, parent=self)

    def by_work(self) -> "Clock":
        """A clock that counts work, so that what is paced by it repeats. It ends with this one."""
        return Clock(self.limit, True, lambda: self.expired, parent=self)

    def spend(self, work: float) -> None:
        """Count work, here and on the clocks that this is a portion of."""
        self._work += work
        if self._parent:
            self._parent.spend(work)

    @property
    def elapsed_s(self) -> float:
        """Seconds since the start, without the time spent compiling."""
        return stopwatch.now() - self._started

    @property
    def used(self) -> float:
        """Work or seconds so far, whichever this clock counts."""
        return self._work if self.counts_work else self.elapsed_s

    @property
    def left(self) -> float:
        """What remains of the limit."""
        return max(self.limit - self.used, 0.0)

    @property
    def stopped(self) -> bool:
        """Whether a stop was asked for, whatever the limit."""
        return self._stop() or (self._parent is not None and self._parent.stopped)

    @property
    def expired(self) -> bool:
        """Whether the solver must return."""
        return self.used >= self.limit or self.stopped
