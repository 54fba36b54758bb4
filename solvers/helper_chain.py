"""An annealing chain that lends its plans to the proof, without making the proof depend on timing.

It is paced by counted work, and notes its best plan after each interval. The proof asks for the
plan of an interval that its own work has earned, and waits for it if need be. With one core, the
chain runs only while the proof waits.
"""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from railcrane.solvers.anneal.solver import Anneal
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Scored, Search
from railcrane.solvers.proof.parameters import TUNING

CHAIN = range(1, 2)


class HelperChain:
    def __init__(self, search: Search, clock: Clock) -> None:
        self._branch = search.branch()
        self._work = clock.by_work()
        self._has_own_core = search.budget.threads > 1
        self._plans: list[Scored | None] = [None]
        """By the number of intervals made."""
        self._wanted = 0
        self._is_over = False
        self._turn = threading.Condition()

    @contextmanager
    def running(self) -> Iterator[None]:
        """A context in which the chain anneals on a thread of its own."""
        with ThreadPoolExecutor(1) as pool:
            annealing = pool.submit(self._anneal)
            try:
                yield
            finally:
                self._end()
            annealing.result()

    def plan_for(self, proof_work: float) -> Scored | None:
        """The chain's best plan after its share of this much work, so that runs repeat."""
        with self._turn:
            self._wanted = int(proof_work * TUNING.helper_share / TUNING.interval_work)
            self._turn.notify_all()
            self._turn.wait_for(lambda: self._is_over or self._wanted < len(self._plans))
            return self._plans[min(self._wanted, len(self._plans) - 1)]

    def _anneal(self) -> None:
        try:
            clock = self._work.portion(self._work.limit, stop=self._checkpoint)
            Anneal(patience=1_000_000).run_chains(self._branch, clock, CHAIN)
        finally:
            self._end()

    def _checkpoint(self) -> bool:
        """The chain asks this between chunks of moves. Returns whether it should stop."""
        with self._turn:
            while self._work.used >= len(self._plans) * TUNING.interval_work:
                self._plans.append(self._branch.best)
            self._turn.notify_all()
            self._turn.wait_for(
                lambda: self._is_over or self._has_own_core or self._wanted >= len(self._plans)
            )
            return self._is_over

    def _end(self) -> None:
        with self._turn:
            self._is_over = True
            self._turn.notify_all()
