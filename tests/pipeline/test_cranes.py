"""Several cranes: their paths, their work orders, and a breakdown."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from railcrane.pipeline.report.crane_paths import crane_paths
from railcrane.pipeline.report.driver_notes import driver_notes
from railcrane.pipeline.report.words import Words
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.running import railcrane, rows_in, run
from tests.support.short_names import with_values
from tests.support.small_days import small_day
from tests.support.trains import bundled, lifts, timed, yard

LARGE = [
    bundled("full-train", crane_count=3, crane_start=(1, 10, 30)),
    bundled("real-train", crane_count=2, crane_gap=3, breaks=((900, 1500),)),
    bundled("mixed-wagons", crane_count=2, speed_m_min=50, crane_gap_m=45, allow_left_behind=True),
]


@pytest.mark.slow
@pytest.mark.parametrize("problem", [*LARGE, *(small_day(seed, "cranes") for seed in range(12))])
def test_cranes_can_follow_the_plan_without_coming_too_close(problem):
    schedule = solve(problem, "anneal", Budget(work_limit=0.2)).schedule or ()
    assert schedule or problem not in LARGE
    paths, layout = crane_paths(problem, schedule), problem.layout
    for path in paths.coordinates.values():
        assert (abs(np.diff(path)) * layout.pace_s <= np.diff(paths.times) + 1e-6).all()
    for lower, upper in pairwise(paths.coordinates.values()):
        assert (upper - lower >= layout.spacing - 1e-6).all()
    for lift in schedule:
        during = (paths.times >= lift.start_s) & (paths.times <= lift.end_s)
        assert paths.coordinates[lift.crane][during] == pytest.approx(layout.at(lift.wagon))


def test_the_checker_holds_the_rule_to_the_second():
    problem = yard("container,wagon\nA,5\nB,4", crane_count=2)
    first, second = lifts(problem, ("A", 5), ("B", 4))
    for start_s, rules in ((70 + 3 * 25, []), (70 + 3 * 25 - 1, ["crane gap"])):
        later = replace(second, crane=2, start_s=start_s, end_s=start_s + 70)
        assert [fault.rule for fault in evaluate(problem, [first, later]).violations] == rules


def test_a_circle_and_a_lift_out_of_reach_are_named():
    with pytest.raises(InputError, match=r"circle: [AB] after [AB] after"):
        yard("container,wagon,after\nA,1,B\nB,2,A")
    far = yard("container,wagon\nA,1\nB,9", crane_count=2, crane_reach=((1, 3), (4, 8)))
    with pytest.raises(InputError, match="no crane reaches B at wagon 9"):
        solve(far, "exact", Budget())


def test_each_crane_has_a_work_order_that_says_when_to_wait_and_give_way(tmp_path):
    (tmp_path / "t.csv").write_text("container,wagon,after\nA,2,\nB,3,A\nC,1,")
    run(
        tmp_path,
        f"manifest={tmp_path}/t.csv",
        "crane.count=2",
        "crane.reach=[[1,2],[3,3]]",
        "crane.start=[1,3]",
    )
    book = openpyxl.load_workbook(tmp_path / "work-order.xlsx")
    assert "Wait until crane 1 has done A and is clear" in str(list(book["Crane 2"].values)[-1])
    assert "give way to crane 1: move to 1 past wagon 3" in str(list(book["Crane 2"].values)[-1])


def test_a_crane_is_not_told_to_give_way_to_where_it_already_stands():
    problem = yard("container,wagon\nA,1\nB,9\nC,8", crane_count=2, crane_at=(1, 15), now_s=500)
    schedule = timed(problem, "A 1 0 1", "B 9 0 2", "C 8 675 2")
    notes = driver_notes(with_values(problem, done=schedule[:2]), schedule, Words())
    assert not any(notes.values())


def test_a_breakdown_is_a_replan_with_fewer_cranes(tmp_path):
    run(tmp_path / "first", "instance=data05", "crane.count=2", "work_limit=0.3")
    order = f"resume={tmp_path}/first/work-order.xlsx"
    assert run(tmp_path, "instance=data05", order, "done=10", "work_limit=0.3").exit_status == 0
    schedule = rows_in(tmp_path / "schedule.csv")
    assert schedule[:10] == rows_in(tmp_path / "first" / "schedule.csv")[:10]
    assert {lift["crane"] for lift in schedule[10:]} == {"1"}


@pytest.mark.slow
def test_a_sweep_says_what_another_crane_buys(tmp_path):
    sweep = "-m", "crane.count=1,2", "work_limit=0.3", "tracking=none", "hydra.sweep.dir=s"
    assert "What another crane buys" in railcrane(tmp_path, *sweep).stdout
    one, two = rows_in(tmp_path / "s" / "cranes.csv")
    assert (
        float(two["train_min_saved"])
        == round((float(one["makespan_s"]) - float(two["makespan_s"])) / 60, 1)
        > 5
    )
