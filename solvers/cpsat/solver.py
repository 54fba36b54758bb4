"""CP-SAT, from a starting plan of the user's choice."""

from dataclasses import dataclass
from typing import ClassVar

from railcrane.solvers.anneal.first_plans import offer_first_plans
from railcrane.solvers.anneal.solver import Anneal, polish
from railcrane.solvers.core.bounds.workload import raise_simple_bound
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.cpsat.crossings import bound_carrying
from railcrane.solvers.cpsat.driver import improve
from railcrane.solvers.cpsat.packing import pack_wagons
from railcrane.solvers.model.errors import require_choice
from railcrane.solvers.model.features import FULL_YARD, Features

ANNEALING_SHARE = 0.3
CARRYING_SHARE = 0.3
PROVABLE_LIFTS = 10


@dataclass(frozen=True)
class CpSat:
    start: str = "anneal"
    """Where its first plan comes from: "anneal", "rule" or "none"."""

    VALID_FOR: ClassVar[Features] = FULL_YARD

    def __post_init__(self) -> None:
        require_choice("solver.start", self.start, ("anneal", "rule", "none"))

    def run(self, search: Search, clock: Clock) -> None:
        """Find a first plan as `start` says, and give it to CP-SAT as a hint."""
        search.take_start()
        if self.start == "anneal":
            Anneal().run(search, clock.portion(ANNEALING_SHARE * clock.limit))
        elif self.start == "rule":
            offer_first_plans(search, clock)
        search.start_cost = search.best.cost if search.best else None
        raise_simple_bound(search)
        if len(search.yard.lifts) > PROVABLE_LIFTS:
            bound_carrying(search, clock.portion(CARRYING_SHARE * clock.left))
        if not search.settled:
            improve(search, clock)
        if search.impossible:
            pack_wagons(search, clock)
        polish(search, clock)
