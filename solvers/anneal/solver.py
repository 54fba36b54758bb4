"""Restarts of the annealer on every core."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count

from solvers.anneal.cooling import Cooler, P
from solvers.core.clock import Clock
from solvers.core.dice import new_dice
from solvers.core.errors import require_range
from solvers.core.search import Search
from solvers.rules import apply_rules


@dataclass(frozen=True)
class Anneal:
    patience: int = 12
    """Stop once this many restarts have ended at the best value."""

    def __post_init__(self) -> None:
        require_range("solver.patience", self.patience, 1, 1_000_000)

    def run(self, search: Search, clock: Clock) -> None:
        search.take_start()
        apply_rules(search)
        self.run_chains(search, clock, range(search.budget.threads))

    def run_chains(self, search: Search, clock: Clock, numbers: range) -> None:
        """Run a chain for each number, each in a thread and with random numbers of its own."""
        if not numbers:
            return
        reached: list[int] = []
        abandoned = False

        def finished() -> bool:
            repeats = reached.count(search.best.cost) if search.best else 0
            return abandoned or search.settled or repeats >= self.patience

        clock = clock.portion(clock.left, stop=finished)
        with ThreadPoolExecutor(len(numbers)) as pool:
            try:
                for chain in [pool.submit(_restart, search, clock, n, reached) for n in numbers]:
                    chain.result()
            finally:
                abandoned = True


def _restart(search: Search, clock: Clock, number: int, reached: list[int]) -> None:
    """Cool fresh plans, for longer each time, and every so often reheat the best one."""
    cooler = Cooler(search, new_dice(search.seed, number % 2**32))
    lifts, tenants = len(search.yard.lifts), len(search.yard.tenants)
    if search.start is not None:
        cooler.cool(search.start, 0.5, 20 * lifts**2, clock.portion(clock.limit / 8))
    for attempt in count():
        if clock.expired:
            return
        effort = min(1.3 ** min(attempt, 40), P("EFF", 10))
        turn = clock.portion(clock.limit / P("TURNS", 6))
        moves = int(P("MV", 40) * effort * (lifts + 5) ** 2)
        if search.best and (attempt % 3 == 2 or clock.left < clock.limit * P("END", 0.3)):
            cooler.cool(search.best.plan, P("RH", 1.0), moves, turn)
            continue
        first = cooler.outline(
            int(P("OM", 10) * effort * tenants**2), turn.portion(turn.limit * P("OS", 0.3))
        )
        _, best = cooler.cool(
            first, P("H", 1.0) * (1, 2)[attempt % 2], moves, turn.portion(turn.left)
        )
        if best:
            reached.append(best.cost)
