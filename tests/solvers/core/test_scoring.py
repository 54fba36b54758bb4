"""Scoring against the checker, on random plans of days that draw every rule."""

from collections import Counter

import numpy as np
import pytest

from railcrane import evaluate
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import new_timeline
from railcrane.solvers.core.tables.model import Model
from tests.support.any_day import any_day


def random_plans(model, draw):
    yard = model.yard
    for _ in range(4):
        plan = model.plan(())
        draw.shuffle(plan.order)
        plan.crane_of[:] = draw.integers(yard.crane_count, size=len(plan.crane_of))
        plan.alone[:] = 0
        yield plan


@pytest.mark.slow
def test_a_plan_that_scores_as_valid_passes_the_checker_with_the_same_measures():
    seen = Counter()
    for seed in range(600):
        problem = any_day(seed)
        model = Model(problem)
        lifts = model.yard.lifts
        if not len(lifts) or not lifts.option_count.all():
            continue
        for plan in random_plans(model, np.random.default_rng(seed)):
            timeline = new_timeline(model.yard)
            score = score_plan(model.yard, plan, timeline)
            if score.faults or not score.steps or (score.lateness and not problem.allow.late):
                continue
            checked = evaluate(problem, model.schedule(plan, timeline.steps[: score.steps]))
            assert checked.violations == (), seed
            assert checked.makespan_s == pytest.approx(model.ticks.seconds(score.makespan)), seed
            assert sum(unit.feet for unit in checked.left_behind) == score.left, seed
            seen["twin lift"] += bool(timeline.steps.joined.any())
            seen.update(model.features)
    wanted = ("crane.count", "breaks", "promises", "after", "max_tenants", "resume", "twin lift")
    assert min(seen[name] for name in wanted) >= 3, seen
