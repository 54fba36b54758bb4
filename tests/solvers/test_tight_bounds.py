"""Each bound on yards where it meets the optimum, so that any excess in it would show."""

import math
import random

import numpy as np
import pytest
from ortools.sat.python import cp_model

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.bounds.sharing import sharing_bound
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.cpsat import shortest_run
from railcrane.solvers.cpsat.shortest_run import shorten_run
from railcrane.solvers.cpsat.stretches import solve_each_alone
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Container, Move, Wagon
from tests.support.brute_days import best_day
from tests.support.brute_force import optimum
from tests.support.short_names import problem_of
from tests.support.small_days import FLATS
from tests.support.trains import rows


def unloads(*positions_by_tenant):
    return "|".join(
        f"unload C{position} {position} tenant={tenant}"
        for tenant, positions in zip("PQR", positions_by_tenant, strict=False)
        for position in positions
    )


def sharing(model):
    alone = solve_each_alone(Search(model, Budget(workers=1), 0), Clock(60))
    return sharing_bound(model.yard, Clock(math.inf), alone if model.yard.crane_count > 1 else None)


def times_tight(problems, brute_force):
    """How often the sharing bound meets the optimum where the workload bound does not."""
    count = 0
    for problem in problems:
        best = brute_force(problem)
        model = Model(problem)
        bound = model.costs.objective(sharing(model))
        assert bound <= best + 1e-6, problem
        simple = model.costs.objective(Workload(model.yard).least_cost())
        count += simple < bound == pytest.approx(best)
    return count


def test_sharing_with_one_crane():
    """A firm that begins where the other ends needs no travel between the windows."""

    def yard(draw):
        last = draw.randint(4, 9)
        middle = draw.randint(2, last - 1)
        text = f"{unloads([1, middle, last])}|load L {last} tenant=Q|load M 1 tenant=Q"
        return rows(text, alpha=draw.choice([0.2, 0.5, 0.8]), travel_s=draw.choice([5, 10, 40]))

    draw = random.Random(0)
    assert times_tight((yard(draw) for _ in range(40)), optimum) >= 20


def by_brute_force(problem):
    return best_day(problem).objective


@pytest.mark.parametrize("alpha", [0.5, 0.8])
def test_sharing_with_two_cranes(alpha):
    """Each crane unloads a wagon for one firm, and then loads it and the next for the other."""
    loads = (f"load L{at} {at} tenant=Q" for at in (1, 2, 8, 9))
    text = "|".join([unloads([1, 8]), "empty - 2|empty - 9", *loads])
    problem = rows(text, crane_count=2, alpha=alpha, handling_s=40, travel_s=10)
    assert times_tight([problem], by_brute_force) == 1


def test_windows_by_themselves_with_two_cranes():
    """At α = 1 the cranes may take their time between two windows."""

    def yard(draw):
        positions = draw.sample(range(1, 12), 4)
        text = unloads(positions[:3], positions[3:])
        return rows(text, crane_count=2, alpha=1, handling_s=20, travel_s=10)

    draw = random.Random(0)
    assert times_tight((yard(draw) for _ in range(10)), by_brute_force) >= 5


@pytest.mark.parametrize(
    ("text", "window_s", "work_s"),
    [
        (unloads([1, 2, 9]), 70 + 25 + 70, 3 * 70 + 25),
        (unloads([1, 4, 5, 9]), 70 + 100 + 70, 4 * 70 + 100),
        ("empty - 1|empty - 2|empty - 8|empty - 9|load A|load B|load C|load D", 165, 330),
    ],
    ids=["an odd lift", "the widest gap is not the best cut", "loads"],
)
def test_the_least_window_and_the_least_work_of_one_tenant(text, window_s, work_s):
    problem = rows(text, crane_count=2, alpha=1, handling_s=70, travel_s=25)
    model = Model(problem)
    (alone,) = solve_each_alone(Search(model, Budget(workers=1), 0), Clock(60)).values()
    assert list(map(model.ticks.seconds, alone)) == [window_s, work_s]
    assert model.costs.objective(sharing(model)) == window_s


def loads_only(seed):
    """Real wagons, on which weights and balance can need a longer run than lengths do."""
    draw = random.Random(seed)
    positions = sorted(draw.sample(range(1, 8), 4))
    wagons = [Wagon(position, **draw.choice(FLATS)) for position in positions]
    sizes = draw.choices([20, 20, 30, 40, 45], k=3)
    units = [
        Container(f"C{at}", Move.LOAD, "P", size=size, weight_t=draw.choice([4, 20, 30, 34]))
        for at, size in enumerate(sizes)
    ]
    alpha = draw.choice([0, 0.5, 1])
    return problem_of(tuple(wagons), tuple(units), alpha, handling_s=20, travel_s=10, max_axle_t=16)


def spread_out(problem):
    """A search whose plan has the longest run of some random loadings."""
    search = Search(Model(problem), Budget(workers=1), 0)
    draw = np.random.default_rng(0)
    plan, found = search.model.plan(()), []
    for _ in range(60):
        plan.place_of[:] = [draw.choice(np.flatnonzero(own)) for own in search.yard.allowed.T]
        found.append(search.score(plan, Method.START))
    if found := list(filter(None, found)):
        search.keep(max(found, key=lambda scored: scored.cost))
    return search


@pytest.mark.slow
def test_the_shortest_run_is_the_optimum_of_loads_only():
    above_workload = 0
    for seed in range(30):
        problem = loads_only(seed)
        if not Model(problem).yard.lifts.option_count.all():
            continue
        if (search := spread_out(problem)).best:
            shorten_run(search, Clock(60))
            assert (search.settled, search.objective) == (True, by_brute_force(problem)), seed
            above_workload += search.bound > Workload(search.yard).least_cost()
    assert above_workload >= 8


def test_a_run_that_is_left_undecided_gives_no_bound(monkeypatch):
    monkeypatch.setattr(shortest_run, "_pack", lambda *_: (cp_model.UNKNOWN, None))
    text = "|".join(f"empty - {at} payload_t=30" for at in (1, 2, 3))
    search = spread_out(rows(f"{text}|load A 20ft 20t|load B 20ft 20t", max_train_t=900))
    shorten_run(search, Clock(60))
    assert (search.objective, search.bound) == (70 + 25 + 70, None)
