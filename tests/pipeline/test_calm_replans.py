"""Breakdowns, pins and the price of change, from the command line and from Python."""

import pytest

import railcrane
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.model.terminal import Outage
from tests.support.running import config_of, result_in, rows_in, run
from tests.support.short_names import with_values
from tests.support.trains import timed, yard

TRAIN = "move,container,tenant,wagon\nunload,A,P,1\nunload,B,P,4\nunload,C,Q,9\n"


def planned(tmp_path, *overrides, text=TRAIN, folder="run"):
    (tmp_path / "train.csv").write_text(text)
    run(tmp_path / folder, f"manifest={tmp_path}/train.csv", "start_time=14:00", *overrides)
    return tmp_path / folder


@pytest.mark.parametrize("out", ["[1,4,14:30]", "[[1,4,1800]]", "[{crane:1,at:4,until:'14:30'}]"])
def test_an_outage_is_typed_as_a_list_or_by_name(out):
    settings = read_settings(config_of("start_time=14:00", f"crane.out={out}"))
    assert settings.crane.out == (Outage(1, 4, 1800),)


@pytest.mark.parametrize("out", ["1", "[1]", "[1,2,3,4]", "[a,2]", "[{crane:1,at:2,to:3}]"])
def test_an_outage_that_is_not_understood_is_refused_by_name(out):
    with pytest.raises(railcrane.InputError, match=r"crane\.out"):
        read_settings(config_of(f"crane.out={out}"))


def test_the_other_crane_works_its_own_side_until_the_repair(tmp_path):
    folder = planned(tmp_path, "crane.count=2", "crane.out=[1,4,14:30]", "alpha=0")
    starts = {row["container"]: float(row["start_s"]) for row in rows_in(folder / "schedule.csv")}
    assert starts["C"] < 1800 <= min(starts["A"], starts["B"])
    assert "Crane 1 is out at wagon 4 until 14:30" in (folder / "report.html").read_text()


def test_a_crane_that_stays_out_leaves_all_to_the_other_or_bars_the_way(tmp_path):
    folder = planned(tmp_path, "crane.count=2", "crane.out=[1,-1]")
    assert {row["crane"] for row in rows_in(folder / "schedule.csv")} == {"2"}
    result = result_in(planned(tmp_path, "crane.count=2", "crane.out=[1,3]", folder="barred"))
    assert result["status"] == "infeasible"
    assert "No crane can get to A, B while crane 1 is out at wagon 3" in result["reason"]


FAR_LOAD = "move,container,tenant,wagon\nunload,A,P,1\nempty,,,2\nempty,,,5\nload,L,P,\n"
OLD_PLAN = "container,wagon,start_s,end_s\nA,1,0,70\nL,5,170,240\n"


@pytest.mark.parametrize(
    ("change_s", "wagon", "objective"), [(0, "1", 140), (99, "1", 239), (101, "5", 240)]
)
def test_a_load_moves_only_if_that_gains_more_than_its_price(tmp_path, change_s, wagon, objective):
    (tmp_path / "old.csv").write_text(OLD_PLAN)
    settings = f"resume={tmp_path}/old.csv", "done=1", f"change_s={change_s}"
    folder = planned(tmp_path, *settings, text=FAR_LOAD)
    result = result_in(folder)
    assert rows_in(folder / "schedule.csv")[-1]["wagon"] == wagon
    assert (result["status"], result["objective"]) == ("optimal", objective)


def test_from_python_the_resumed_plan_says_where_the_loads_were():
    start = timed(yard(FAR_LOAD), "A 1 0", "L 5 170")
    problem = yard(FAR_LOAD, resumed=start)
    assert railcrane.solve(with_values(problem, change_s=101), start=start).objective == 240
    plan = railcrane.solve(with_values(problem, change_s=1), start=start).evaluation
    assert [load.name for load in plan.moved_loads] == ["L"]


@pytest.mark.parametrize(("start_s", "to_ring"), [(1119, ()), (1120, ("Q",)), (999, ("Q",))])
def test_a_tenant_is_rung_from_the_threshold_on_or_if_it_is_called_earlier(start_s, to_ring):
    problem = yard(TRAIN)
    problem = with_values(problem, resumed=timed(problem, "A 1 0", "B 4 145", "C 9 1000"))
    later = timed(problem, "A 1 0", "B 4 155", f"C 9 {start_s}")
    assert railcrane.evaluate(problem, later).to_ring == to_ring


@pytest.mark.parametrize(("ring_s", "is_rung"), [(60, True), (61, False)])
def test_the_run_lists_only_those_tenants(tmp_path, capsys, ring_s, is_rung):
    (tmp_path / "old.csv").write_text("container,wagon,start_s,end_s\nA,1,0,70\n")
    settings = f"resume={tmp_path}/old.csv", "done=0", "now=60", f"ring_s={ring_s}"
    planned(tmp_path, *settings, text="container,tenant,wagon\nA,P,1")
    assert ("P: was" in capsys.readouterr().out) == is_rung


def test_a_crane_that_was_quick_goes_on_from_now(tmp_path):
    (tmp_path / "old.csv").write_text("container,wagon,start_s,end_s\nA,1,0,70\nB,4,145,215\n")
    settings = f"resume={tmp_path}/old.csv", "done=2", "now=14:02", "made_by_now=true"
    rows = rows_in(planned(tmp_path, *settings) / "schedule.csv")
    assert [float(row["end_s"]) for row in rows] == [47, 120, 120 + 5 * 25 + 70]


def test_an_order_of_ones_own_is_kept_if_it_breaks_no_rule(tmp_path):
    (tmp_path / "mine.csv").write_text("container\nB\nC\nA\n")
    settings = f"plan={tmp_path}/mine.csv", "keep_plan=true"
    folder = planned(tmp_path, *settings)
    assert [row["container"] for row in rows_in(folder / "schedule.csv")] == ["B", "C", "A"]
    assert (result_in(folder)["status"], result_in(folder)["solver"]) == ("feasible", "own_plan")
    late = planned(tmp_path, *settings, "departure=14:08", folder="late")
    assert result_in(late)["reason"] == "deadline: A ends at 14:08:55, after 14:08"
    assert not (late / "work-order.xlsx").exists()


def test_a_cancelled_lift_is_named_among_the_changes(tmp_path, capsys):
    (tmp_path / "old.csv").write_text(OLD_PLAN)
    folder = planned(tmp_path, f"resume={tmp_path}/old.csv", "done=0")
    assert "No longer lifted: L." in capsys.readouterr().out
    assert "No longer lifted: L." in (folder / "report.html").read_text()


def test_where_a_crane_is_out_is_not_called_an_assumption(tmp_path, capsys):
    planned(tmp_path, "now=14:05", "crane.out=[1,4,14:30]")
    assert "crane.at" not in capsys.readouterr().out
