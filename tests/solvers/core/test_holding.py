"""A window opens as late as is best for the objective: after a break, or after another crane."""

import pytest

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.retiming import retime
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.short_names import with_values
from tests.support.trains import bundled, rows, timed

LUNCH = ((600, 4200),)
TWO_FIRMS = "unload A 1 tenant=P|unload B 2 tenant=Q|unload C 3 tenant=Q"


def scored(problem, *steps):
    search = Search(Model(problem), Budget(), 0)
    search.offer(search.model.plan(timed(problem, *steps)), Method.START)
    return search


def starts(search):
    return [lift.start_s for lift in search.schedule()]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"alpha": 0.5}, [0, 1000, 1095]),
        ({"alpha": 0.05}, [0, 130, 1000]),  # the crane's 95 s count for more than Q's 800 s
        ({"alpha": 0.5, "deadline_s": 1164}, [0, 130, 1000]),
    ],
)
def test_a_firm_is_held_over_a_break_only_if_that_pays_and_is_in_time(settings, expected):
    problem = rows(TWO_FIRMS, breaks=((200, 1000),), **settings)
    assert starts(scored(problem, "A 1 0", "B 2 1", "C 3 2")) == expected


def test_a_hold_that_pays_only_with_one_at_a_later_break():
    problem = rows(f"{TWO_FIRMS}|unload D 4 tenant=R|unload E 5 tenant=R")
    problem = with_values(problem, alpha=0.9, breaks=((200, 1000), (1300, 2000)))
    order = "A 1 0", "B 2 1", "C 3 2", "D 4 3", "E 5 4"
    assert starts(scored(problem, *order)) == [0, 1000, 1095, 2000, 2095]


@pytest.mark.parametrize(("alpha", "first_s"), [(0.9, 500), (0.1, 0)])
def test_a_window_waits_for_its_lift_at_another_crane_even_if_the_day_grows(alpha, first_s):
    cargo = "unload A 1 tenant=P|unload B 2 tenant=Q handling_s=500|unload C 9 tenant=P ready_s=500"
    search = scored(rows(cargo, crane_count=2, alpha=alpha), "A 1 0 1", "B 2 1 1", "C 9 2 2")
    retime(search, Clock(10))
    assert next(x.start_s for x in search.schedule() if x.container.name == "A") == first_s


@pytest.mark.slow
@pytest.mark.parametrize("train", [f"data{number:02}" for number in range(1, 11)])
def test_no_plan_is_worse_than_starting_after_lunch(train):
    unbroken = solve(bundled(train), "exact", Budget(120))
    plan = solve(bundled(train, breaks=LUNCH), "exact", Budget(work_limit=1.5))
    assert plan.objective <= unbroken.objective + 0.5 * 4200
