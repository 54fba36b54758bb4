"""Compiles every kernel for every kind of yard, and so fills the cache."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.trains import bundled

BREAK = {"breaks": ((600, 700),)}
LIMITS = {"allow_left_behind": True}


def use(name, kinds):
    for train, settings in kinds:
        solve(replace(bundled(train), **settings), name, Budget(work_limit=0.3))


if __name__ == "__main__":
    # Numba can lose an entry when two processes write one function's cache at once.
    first = [("data05", {}), ("data05", BREAK), ("data05", LIMITS), ("data05", BREAK | LIMITS)]
    cranes = [("data05", {"crane_count": 2}), ("mixed-wagons", {"crane_count": 2} | LIMITS)]
    stacks = [("stacks", {})]
    use("sweep", first[:1])
    with ProcessPoolExecutor(1) as pool:
        other = pool.submit(use, "ga", first[:1])
        use("sweep", first)
        use("fcfs", stacks)
        other.result()
        other = pool.submit(use, "anneal", [*cranes, ("mixed-wagons", LIMITS), *stacks])
        use("exact", first)
        other.result()
