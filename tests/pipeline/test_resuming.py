"""Resuming a plan, or giving it back as one's own, changes nothing by itself.

These trains are far beyond brute force. Each plan goes through its files, as a planner's does.
"""

import random

import pytest

from railcrane.pipeline.report.data_files import write_schedule
from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.running import config_of

TRAINS = ("data10", "full-train", "real-train", "mixed-wagons", "double-stack", "twin-lift")
# Too short to find a good plan afresh, so that only keeping the old one will do.
HASTY = Budget(work_limit=0.001)


def any_settings(seed):
    draw = random.Random(seed)
    train, cranes = TRAINS[seed % len(TRAINS)], draw.choice([1, 1, 2, 2, 3])
    places = [1, 12, 24][:cranes]
    extras = [
        ["breaks=[900-1500,2400-2700]"],
        ["start_time=23:40", "breaks=[23:55-00:25]"],
        [f"max_tenants={draw.choice([3, 4, 9])}", "allow.late=true"],
        ["deadline_s=2500", "allow.late=true"],
        ["allow.left_behind=true"],
        ["crane.twin_lift=true"],
        ["crane.speed_m_min=47"],
        ["crane.handling_s=61.5", "crane.travel_s=7.25"],
        [f"crane.start={places}"],
        [f"crane.reach={[[1, 99], [8, 99], [15, 99]][:cranes]}"],
        ["now=333"],
        ["now=200", f"crane.at={[place + 5 for place in places]}"],
    ]
    chosen = [setting for extra in extras if draw.random() < 0.3 for setting in extra]
    alpha = draw.choice([0, 0.3, 0.5, 0.9, 1])
    return [f"instance={train}", f"alpha={alpha}", f"crane.count={cranes}", *chosen]


def inputs_for(*settings):
    return load(read_settings(config_of(*settings))).inputs


def saved(plan, settings, path):
    timetable = read_settings(config_of(*settings)).timetable
    write_schedule(path, PlanRows(inputs_for(*settings).problem, plan, timetable))
    return path


def first_plan(settings):
    result = solve(inputs_for(*settings).problem, "anneal", Budget(work_limit=0.4))
    assert result.evaluation, (settings, result.reason)
    return result.evaluation


def assert_no_worse(inputs, old, solver):
    new = solve(inputs.problem, solver, HASTY, start=inputs.start)
    assert new.evaluation, new.reason
    assert rank_of(new.evaluation) <= rank_of(old)
    return new.evaluation


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(36))
def test_a_plan_that_is_stopped_after_any_step_and_resumed_is_valid_and_no_worse(tmp_path, seed):
    draw, settings = random.Random(seed), any_settings(seed)
    plan, made = first_plan(settings), 0
    for solver in draw.sample(["exact", "anneal", "cpsat"], 3):
        path = saved(plan, settings, tmp_path / f"{solver}.csv")
        made = draw.randint(made, (made + 2 * len(plan.schedule)) // 3)
        resuming = [f"resume={path}", f"done={made}", f"promises={draw.choice(['keep', 'free'])}"]
        last_s, next_s = (plan.schedule[step].start_s for step in (max(made - 1, 0), made))
        if last_s < next_s and draw.random() < 0.6:
            now_s = draw.choice([next_s, (last_s + next_s) / 2])
            settings = [*settings, f"now={now_s:.3f}", "crane.at=null"]
        inputs = inputs_for(*settings, *resuming)
        old = evaluate(
            inputs.problem, [*inputs.problem.replan.done, *inputs.problem.replan.resumed]
        )
        assert (old.violations, old.objective) == ((), plan.objective)
        plan = assert_no_worse(inputs, old, solver)
        made = len(inputs.problem.replan.done)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 136))
def test_a_plan_that_is_given_back_is_valid_and_no_worse(tmp_path, seed):
    settings = any_settings(seed)
    plan = first_plan(settings)
    inputs = inputs_for(*settings, f"plan={saved(plan, settings, tmp_path / 'mine.csv')}")
    own = evaluate(inputs.problem, inputs.own_plan)
    assert own.violations == ()
    assert rank_of(own) <= rank_of(plan)
    assert_no_worse(inputs, plan, ("exact", "anneal", "cpsat")[seed // len(TRAINS) % 3])


@pytest.mark.parametrize("rule", ["sweep", "by_tenant"])
def test_a_rule_of_thumb_does_not_spoil_the_plan_that_it_resumes(tmp_path, rule):
    settings = ["instance=data10"]
    plan = first_plan(settings)
    path = saved(plan, settings, tmp_path / "old.csv")
    assert_no_worse(inputs_for(*settings, f"resume={path}", "done=9"), plan, rule)
