from dataclasses import replace

import numpy as np
import pytest

from railcrane.solvers.anneal.one_way import (
    follow,
    makespan_of,
    one_way_plan,
    set_out,
    suits_one_way,
)
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import new_timeline
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import blank_plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Container, Move, Wagon
from tests.support.short_names import problem_of, with_values

WAGONS = tuple(map(Wagon, range(1, 9)))
# Two cranes share this work evenly only if the first takes five wagons.
TIMES_S = (10, 10, 10, 10, 20, 20, 20, 20)
UNLOADS = tuple(
    Container(f"C{wagon.position}", Move.UNLOAD, wagon=wagon, handling_s=time_s)
    for wagon, time_s in zip(WAGONS, TIMES_S, strict=True)
)
PROBLEM = problem_of(WAGONS, UNLOADS, alpha=0, travel_s=1, crane_count=2)


@pytest.mark.parametrize("direction", [1, -1])
def test_the_cranes_share_the_work_and_move_one_way(direction):
    search = Search(Model(PROBLEM), Budget(), 0)
    assert search.offer(
        one_way_plan(search.yard, direction, 1, new_random_state(0), Clock(60)), Method.START
    )
    schedule = search.schedule()
    assert max(lift.end_s for lift in schedule) == 64
    for crane in (1, 2):
        positions = [direction * lift.wagon.position for lift in schedule if lift.crane == crane]
        assert positions == sorted(positions)


def test_it_is_used_only_where_cranes_and_order_are_all_there_is_to_choose():
    waiting = (replace(UNLOADS[0], ready_s=5), *UNLOADS[1:])
    others = with_values(PROBLEM, crane_count=1), replace(PROBLEM, containers=waiting)
    assert suits_one_way(Model(PROBLEM).yard)
    assert not any(suits_one_way(Model(problem).yard) for problem in others)


@pytest.mark.parametrize("direction", [1, -1])
def test_its_makespan_is_the_schedulers_for_any_choice_of_cranes(direction):
    """Starting positions, a wider gap and `after` all come into it."""
    rng = np.random.default_rng(0)
    first, second = UNLOADS[3:5][::direction]
    linked = tuple(replace(u, after=(first.name,)) if u is second else u for u in UNLOADS)
    problem = with_values(
        PROBLEM, containers=linked, crane_count=3, crane_start=(1, 4, 9), crane_gap=2
    )
    yard = Model(problem).yard
    compared = 0
    for _ in range(100):
        plan = blank_plan(yard)
        way = set_out(yard, plan, direction, new_random_state(0))
        way.best[:] = rng.integers(3, size=len(UNLOADS))
        order = follow(way, direction, plan).order.tolist()
        if order.index(UNLOADS.index(first)) < order.index(UNLOADS.index(second)):
            score = score_plan(yard, plan, new_timeline(yard))
            assert makespan_of(way, way.best) == score.makespan
            compared += 1
    assert compared > 30
