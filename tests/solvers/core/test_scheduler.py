"""The scheduler by itself. A lift takes 70 s, a wagon 25 s, and cranes keep one wagon free."""

import random

import numpy as np
import pytest

from railcrane import Lift, evaluate
from railcrane.solvers.core.arrays import NONE, UNLIMITED, records
from railcrane.solvers.core.replay import MILLISECONDS
from railcrane.solvers.core.schedule.scheduler import BACKWARD, FORWARD, TASK, TaskList, propagate
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import WINDOW, new_timeline
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.timing import timing_of
from railcrane.solvers.core.tables.yard import NOWHERE, TENANT
from tests.support.short_names import with_values
from tests.support.small_yards import small_yard
from tests.support.trains import rows

THREE = "unload A 1|unload B 2|unload C 3"


def one_pass(*given, direction=FORWARD, text=THREE, most=UNLIMITED, **settings):
    """Tasks are (crane, pick-up, set-down) on the shifted rail, each of its own tenant."""
    problem = rows(text, **settings)
    timing = timing_of(problem, [], list(problem.to_lift), [], MILLISECONDS, always=True)
    count = len(given)
    tasks, windows = records(count, TASK), records(count, WINDOW)
    tasks.crane, tasks.pickup, tasks.setdown = np.transpose(given)
    tasks.lift = tasks.tenant = windows.first = windows.last = np.arange(count)
    tasks.duration = 70_000
    cranes = np.zeros(3, np.int64)
    tenants = records(count, TENANT)
    tenants.takes_room = True
    work = TaskList(tasks, np.arange(count), cranes, tenants, windows, most)
    propagate(timing, work, count, direction)
    return tasks


def values(*given, **options):
    return (one_pass(*given, **options).value / 1000).tolist()


def test_a_crane_travels_from_its_set_down_to_its_next_pick_up():
    assert values((0, 1, 1), (0, 4, 4)) == [0, 145]
    assert values((0, 1, 3), (0, 4, 9)) == [0, 95]


def test_a_backward_pass_keeps_the_direction_of_travel():
    assert values((0, 1, 3), (0, 4, 9), direction=BACKWARD) == [95, 0]


def test_cranes_work_at_once_where_they_only_meet():
    assert values((0, 5, 5), (1, 5, 5), (2, 6, 6)) == [0, 0, 0]


@pytest.mark.parametrize("tasks", [((0, 5, 5), (1, 3, 3)), ((1, 3, 3), (0, 5, 5))])
def test_a_crane_that_would_pass_another_waits_until_that_has_cleared(tasks):
    first, second = one_pass(*tasks)
    assert (second.value, second.arrival, second.neighbour) == (120_000, 0, 0)
    assert first.neighbour == NONE


def test_a_task_with_two_ends_blocks_the_whole_stretch_between_them():
    assert values((0, 5, 1), (1, 3, 3)) == [0, 70]


def test_a_conflict_behind_a_cranes_latest_task_still_holds():
    assert values((0, 9, 9), (0, 8, 8), (2, 8, 8)) == [0, 95, 95]


def test_a_task_that_would_run_into_a_break_follows_it():
    assert values((0, 1, 1), (0, 1, 1), breaks=((139, 300),)) == [0, 300]
    assert values((0, 1, 1), (0, 1, 1), breaks=((140, 300),)) == [0, 70]


def test_after_holds_across_cranes_and_in_both_directions():
    text = "unload A 1|unload B 9 after=A"
    assert values((0, 1, 1), (1, 7, 7), text=text) == [0, 70]
    assert values((0, 1, 1), (1, 7, 7), text=text, direction=BACKWARD) == [70, 0]


def test_a_tenant_waits_for_room_in_the_yard():
    assert values((0, 1, 1), (1, 5, 5), (2, 9, 9), most=2) == [0, 0, 70]


def random_plan(model, draw):
    yard = model.yard
    lifts = [
        Lift(unit, unit.wagon or draw.choice(model.wagons), draw.random(), 1)
        for unit in model.containers
    ]
    plan = model.plan(tuple(lifts))
    return plan if len(yard.lifts) and (plan.place_of != NOWHERE).all() else None


@pytest.mark.slow
def test_the_fast_path_for_one_crane_gives_the_schedulers_times():
    compared = waited = 0
    for seed in range(300):
        problem = with_values(small_yard(seed), deadline_s=None)
        fast, listed = Model(problem), Model(problem, revises=True)
        assert listed.yard.timing is not None
        if fast.yard.timing is not None or not fast.yard.lifts.option_count.all():
            continue
        results = []
        for model in (fast, listed):
            if (plan := random_plan(model, random.Random(seed))) is None:
                break
            timeline = new_timeline(model.yard)
            score = score_plan(model.yard, plan, timeline)
            results.append((score, model.schedule(plan, timeline.steps)))
        if len(results) == 2 and not results[0][0].faults:
            (score, schedule), (listed_score, listed_schedule) = results
            assert bool(score.lateness) == bool(listed_score.lateness), seed
            if not score.lateness:
                assert schedule == listed_schedule, seed
                assert evaluate(problem, schedule).valid, seed
                compared += 1
                waited += bool(timeline.steps.wait.any())
    assert compared > 50
    assert waited > 10
