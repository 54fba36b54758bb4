"""What the paper's NMIP and MILP share. Numbers in comments are the paper's equations."""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.memory import LIBRARIES_MB
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.yard import Plan, blank_plan, options_of
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

# CP-SAT and the MIP model builder have the same methods, but no common type.
Builder = Any
Variable = Any

BYTES_PER_PRODUCT = 12_000


def require_fit(search: Search, solver: str) -> None:
    """Refuse a train whose model would need more memory than the budget has."""
    options = search.yard.lifts.option_count
    products = int(options.sum() ** 2 - (options**2).sum()) // 2
    needed_mb = LIBRARIES_MB + products * BYTES_PER_PRODUCT // 1_000_000
    if needed_mb > search.budget.memory_mb:
        raise InputError(
            phrase(
                "solver={solver} needs {products:,} products L for this train, about "
                "{needed_mb:,} MB, and memory_mb is {memory_mb:,}; use solver=exact",
                solver=solver,
                products=products,
                needed_mb=needed_mb,
                memory_mb=search.budget.memory_mb,
            )
        )


class Formulation:
    """X: lift at wagon. Z: lift before lift. Y: start. S, F: a tenant's window. E: makespan."""

    def __init__(self, model: Builder, search: Search, new_time: Callable[..., Variable]) -> None:
        yard = search.yard
        self.model = model
        self.yard = yard
        self.lifts = range(len(yard.lifts))
        self.handling: list[int] = yard.lifts.handling.tolist()
        self.place: list[int] = yard.places.position.tolist()
        self.options: list[list[int]] = [options_of(yard, i).tolist() for i in self.lifts]
        horizon = min(search.model.horizon, yard.deadline)
        self.big_m = horizon + max(self.place)

        # (12)-(14), and (11) as the upper limit of E
        self.x = {
            (i, p): model.new_bool_var(f"X_{i}_{p}") for i in self.lifts for p in self.options[i]
        }
        self.z = {(i, j): model.new_bool_var(f"Z_{i}_{j}") for i, j in permutations(self.lifts, 2)}
        self.y = [new_time(0, horizon, f"Y_{i}") for i in self.lifts]
        self.s = [new_time(0, horizon, f"S_{k}") for k in range(len(yard.tenants))]
        self.f = [new_time(0, horizon, f"F_{k}") for k in range(len(yard.tenants))]
        self.e = new_time(0, horizon, "E")
        self._assign_wagons()
        self._order_lifts()
        self._time_tenants()
        self.cost = yard.tenant_weight * (sum(self.f) - sum(self.s)) + yard.crane_weight * self.e

    def pairs(self, clock: Clock) -> Iterator[tuple[int, int]]:
        """Yield the pairs of lifts.

        Each pair of lifts once, since L_ijmn is L_jinm. Ends early if the clock runs out.
        """
        for pair in combinations(self.lifts, 2):
            if clock.expired:
                return
            yield pair

    def products(self, i: int, j: int) -> dict[tuple[int, int], Variable]:
        """L_ijmn, by wagons m and n (15)."""
        wagons = product(self.options[i], self.options[j])
        return {(m, n): self.model.new_bool_var(f"L_{i}_{j}_{m}_{n}") for m, n in wagons}

    def separate(self, i: int, j: int, travel: Variable) -> None:
        """(7) and (20): if i comes first, j waits for its lift and for the travel."""
        slack = self.big_m * (1 - self.z[i, j])
        self.model.add(self.y[i] + self.handling[i] + travel <= self.y[j] + slack)

    def read(self, value: Callable[[Variable], float]) -> Plan:
        """The plan of a solution, given a function for its variables' values."""
        wagon_of = [max(self.options[i], key=lambda p: value(self.x[i, p])) for i in self.lifts]
        order = np.argsort([value(start) for start in self.y])
        return blank_plan(self.yard)._replace(order=order, place_of=np.array(wagon_of))

    def _assign_wagons(self) -> None:
        for i in self.lifts:
            self.model.add(sum(self.x[i, p] for p in self.options[i]) == 1)  # (1), (4)
        # In the paper's problem, a wagon is one place.
        for p, wagon in enumerate(self.yard.wagons[self.yard.places.wagon]):
            loads = [i for i in self.yard.loads.tolist() if (i, p) in self.x]
            if loads:
                self.model.add(sum(self.x[i, p] for i in loads) <= 1)  # (2), over loads only
            if wagon.unload_count:
                for i in loads:
                    self.model.add(self.x[i, p] <= self.z[int(wagon.first_unload), i])  # (3)

    def _order_lifts(self) -> None:
        for i, j in combinations(self.lifts, 2):
            self.model.add(self.z[i, j] + self.z[j, i] == 1)  # (6)

    def _time_tenants(self) -> None:
        for i, k in enumerate(self.yard.lifts.tenant.tolist()):
            self.model.add(self.y[i] >= self.s[k])  # (8)
            self.model.add(self.y[i] + self.handling[i] <= self.f[k])  # (9)
        for finish in self.f:
            self.model.add(finish <= self.e)  # (10)
