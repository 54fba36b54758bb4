"""Each bound by itself: what it sees, and that it is never above the optimum."""

import math

import pytest

from railcrane.solvers.core.bounds.infeasibility import find_infeasibility
from railcrane.solvers.core.bounds.room import least_left_behind
from railcrane.solvers.core.bounds.sharing import sharing_bound
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.tables.model import Model
from tests.support.brute_force import optimum
from tests.support.short_names import with_values
from tests.support.trains import basic_train, rows


def least_makespan_s(text, **settings):
    model = Model(rows(text, **settings))
    return model.ticks.seconds(Workload(model.yard).least_makespan())


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        ("unload A 1|unload B 5", {}, 70 + 100 + 70),
        ("empty - 1|empty - 5|load A|load B", {}, 70 + 100 + 70),
        ("empty - 1|empty - 5|load A", {}, 70),
        ("unload A 1 ready_s=500", {}, 570),
        ("unload A 1|unload B 9", {"crane_count": 2}, 70),
        ("unload A 1|unload B 2", {"crane_count": 2}, 140),
    ],
    ids=["travel", "loads spread", "one load", "a truck", "cranes apart", "cranes too close"],
)
def test_the_least_makespan_counts_what_no_plan_avoids(text, settings, expected):
    assert least_makespan_s(text, **settings) == expected


@pytest.mark.slow
def test_no_bound_is_above_brute_force_and_sharing_adds_to_the_workload():
    stronger = 0
    for seed in range(150):
        problem = with_values(basic_train(seed, 6), deadline_s=None)
        best = optimum(problem)
        model = Model(problem)
        if best is None or len(model.tenants) < 2:
            continue
        simple = Workload(model.yard).least_cost()
        shared = sharing_bound(model.yard, Clock(math.inf))
        assert model.costs.objective(max(simple, shared)) <= best + 1e-6, seed
        stronger += shared > simple
    assert stronger > 5


def test_the_feet_that_find_no_room_must_stay_behind():
    text = "empty - 1 wagon_ft=60|load A 40ft|load B 40ft|load C 20ft"
    assert least_left_behind(Model(rows(text, allow_left_behind=True))) == 40
    assert least_left_behind(Model(rows(f"empty - 2|{text}", allow_left_behind=True))) == 0


@pytest.mark.parametrize(
    ("impossible", "possible", "said"),
    [
        ("empty - 1|load A|load B", "empty - 1|empty - 2|load A|load B", "2 containers, 1 wagon"),
        ("empty - 1 payload_t=9|load A 10t", "empty - 1 payload_t=10|load A 10t", "weighs 10 t"),
        ("unload A 1 ready_s=31 due_s=100", "unload A 1 ready_s=30 due_s=100", "is not ready"),
    ],
)
def test_a_day_is_called_impossible_only_beyond_the_limit(impossible, possible, said):
    assert said in find_infeasibility(Model(rows(impossible)))
    assert find_infeasibility(Model(rows(possible))) is None
