"""The objective as one integer, so that plans and bounds compare without a tolerance."""

from fractions import Fraction
from math import gcd

from railcrane.solvers.core.tables.ticks import Ticks, thousandths
from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.model.wording import phrase

# Exact as a float, and leaves room in 64 bits for the exact solver's multipliers.
COST_CEILING = 1 << 53


def priority_step(problem: Problem, visits: list[Visit | Truck]) -> int:
    """The thousandths of a priority that count as 1 in the model."""
    return gcd(*(thousandths(problem.priority(visit.tenant)) for visit in visits)) or 1


class Costs:
    """cost = tenant_weight × tenant time + crane_weight × makespan + change_weight × loads moved.

    The first two weights are in the ratio of α to 1 − α, and count ticks. At α = 0 and 1, the
    other measure is a lower digit of the same integer, which breaks ties.
    """

    def __init__(
        self, problem: Problem, visits: list[Visit | Truck], yard: Yard, ticks: Ticks, horizon: int
    ) -> None:
        tenants = yard.tenants
        alpha = Fraction(str(problem.tenant_share))
        tenant = alpha * priority_step(problem, visits) / 1000
        crane = 1 - alpha
        is_charged = bool(yard.is_new_place.size)
        change = Fraction(thousandths(problem.replan.change_s) if is_charged else 0, ticks.tick_ms)
        scale = tenant.denominator * crane.denominator * change.denominator
        unit = Fraction(gcd(*(int(weight * scale) for weight in (tenant, crane, change))), scale)
        self.tenant_weight = int(tenant / unit)
        self.crane_weight = int(crane / unit)
        self.change_weight = int(change / unit)
        self._unit = unit * Fraction(ticks.tick_ms, 1000)
        self._sunk = _objective_so_far(problem, set(visits), ticks.zero_ms)
        self._tie_range = 1
        self._tie_shift = 0

        # A tenant whose last loads are left behind gets back the time since its last lift.
        most_saved = -int(tenants.priority @ tenants.closed.clip(max=0))
        waited = 0 if yard.carrying is None else -int(yard.carrying.routes.since.min(initial=0))
        longest = int(tenants.priority.sum()) * (horizon + waited) + most_saved
        dearest = self.tenant_weight * longest + self.crane_weight * horizon
        dearest += self.change_weight * len(yard.loads)
        if dearest > COST_CEILING:
            raise InputError(
                phrase(
                    "alpha, the priorities and the times have too many decimals for a yard "
                    "this large; round one of them"
                )
            )
        if alpha not in (0, 1):
            return
        tie_range = 1 + (longest if alpha == 0 else horizon)
        if (dearest + 1) * tie_range * 2 > COST_CEILING:
            return
        self._tie_range = tie_range
        self.change_weight *= tie_range
        if alpha == 0:
            self._tie_shift = most_saved
            self.crane_weight *= tie_range
            self.tenant_weight = 1
        else:
            self.tenant_weight *= tie_range
            self.crane_weight = 1

    def objective(self, cost: int) -> float:
        """The objective of a plan that costs this much. A bound on cost gives a valid bound."""
        return float(round(self._sunk + self.leading(cost) * self._unit, 9))

    def without_tie_break(self, cost: int) -> int:
        """The least cost that has the same objective."""
        return self.leading(cost) * self._tie_range - self._tie_shift

    def leading(self, cost: int) -> int:
        """A cost without its tie-break."""
        return (cost + self._tie_shift) // self._tie_range


def _objective_so_far(problem: Problem, unfinished: set[Visit | Truck], zero_ms: int) -> Fraction:
    """What the time before tick 0, and the lifts already made, have added to the objective."""
    past = problem.past
    spans: dict[Visit | Truck, tuple[float, float]] = {}
    for truck in unfinished:
        if isinstance(truck, Truck):
            spans[truck] = truck.arrives_s, truck.arrives_s
    spans.update(past.turns.items())
    for visit, (_, closes_s) in past.windows.items():
        spans[visit] = past.openings_s[visit], closes_s
    windows = 0
    for owner, (opens_s, closes_s) in spans.items():
        until_ms = zero_ms if owner in unfinished else thousandths(closes_s)
        length_ms = max(until_ms - thousandths(opens_s), 0)
        windows += thousandths(problem.priority(owner.tenant)) * length_ms
    alpha = Fraction(str(problem.tenant_share))
    return (alpha * windows / 1000 + (1 - alpha) * zero_ms) / 1000
