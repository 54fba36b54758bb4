"""CP-SAT by itself, or from another method's plan."""

from dataclasses import dataclass, replace
from typing import ClassVar

from railcrane.solvers.anneal.first_plans import offer_first_plans
from railcrane.solvers.anneal.solver import Anneal, polish
from railcrane.solvers.core.bounds.workload import raise_simple_bound
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.retiming import retime
from railcrane.solvers.core.search import Search
from railcrane.solvers.cpsat.crossings import bound_carrying
from railcrane.solvers.cpsat.driver import improve
from railcrane.solvers.cpsat.packing import pack_wagons
from railcrane.solvers.cpsat.phase_driver import can_build, improve_by_phases
from railcrane.solvers.cpsat.phases import suits_phases
from railcrane.solvers.model.errors import require_choice
from railcrane.solvers.model.features import FULL_YARD, Features

ANNEALING_SHARE = 0.3
CARRYING_SHARE = 0.3
FIRST_PLAN_SHARE = 0.8
"""If CP-SAT has no plan after this share of the time, the annealer gets the rest."""

PROVABLE_LIFTS = 10
PAIRS_LIFTS = 12
"""Up to this size the pair model may prove its plan, which the phase model seldom does."""


@dataclass(frozen=True)
class CpSat:
    """Solves one of two models on CP-SAT.

    Attributes:
        start: Where its first plan comes from: "none", or as a hybrid "anneal" or "rule".
        model: With "auto", it takes the phase model where that holds; with "pairs", never.
    """

    start: str = "none"
    model: str = "auto"

    VALID_FOR: ClassVar[Features] = FULL_YARD

    def __post_init__(self) -> None:
        require_choice("solver.start", self.start, ("none", "anneal", "rule"))
        require_choice("solver.model", self.model, ("auto", "pairs"))

    def run(self, search: Search, clock: Clock) -> None:
        """Find a first plan as `start` says, and let CP-SAT search. Fall back on the annealer."""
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
            self._solve_model(search, clock)
        if search.impossible:
            pack_wagons(search, clock)
        elif search.best is None:
            Anneal().run(search, clock)
        elif self.start == "anneal":
            polish(search, clock)
        else:
            _break_ties(search, clock)

    def _solve_model(self, search: Search, clock: Clock) -> None:
        """Solve the model that suits the yard, and leave the annealer time if it must."""
        is_wanted = self.model == "auto" and len(search.yard.lifts) > PAIRS_LIFTS
        takes_phases = is_wanted and suits_phases(search.model) and can_build(search, clock)
        solve_model = improve_by_phases if takes_phases else improve
        if search.best is None and clock.counts_work:  # CP-SAT tells its work only as it ends
            solve_model(search, clock.portion(FIRST_PLAN_SHARE * clock.limit))
            return

        def is_in_vain() -> bool:
            return search.best is None and clock.used > FIRST_PLAN_SHARE * clock.limit

        solve_model(search, clock.portion(clock.left, is_in_vain))


def _break_ties(search: Search, clock: Clock) -> None:
    """Polish a plan, if it is proved. Otherwise the annealer might better it, under this name."""
    assert search.best is not None
    if not search.settled:
        retime(search, clock)
        return
    method = search.best.method
    polish(search, clock)
    search.best = replace(search.best, method=method)
