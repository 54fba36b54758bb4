"""Whole runs, in this process: settings, files, a planner's own order, and re-planning."""

import pytest

from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.model.errors import InputError
from tests.support.running import config_of, result_in, rows_in, run

SMALL = """move,container,tenant,wagon,destination,ready_s
unload,A,=P,1,X,
unload,B,Q,2,X,
unload,C,Q,3,X,
load,-D,=P,,X,
load,E,Q,,X,
"""


@pytest.fixture
def manifest(tmp_path):
    (tmp_path / "train.csv").write_text(SMALL)
    return tmp_path / "train.csv"


def test_the_data_files(tmp_path):
    assert run(tmp_path, "alpha=0.3", "start_time=23:40").exit_status == 0
    result, lifts = result_in(tmp_path), rows_in(tmp_path / "schedule.csv")
    expected = {"status": "optimal", "objective": 2183.5, "lower_bound": 2183.5, "gap": 0}
    assert (
        result.items() >= (expected | {"solver": "exact", "seed": 0, "format_version": 1}).items()
    )
    assert (
        (tmp_path / "schedule.csv")
        .read_bytes()
        .startswith(b"\xef\xbb\xbfstep,container,move,tenant,wagon,start_s,end_s")
    )
    assert (len(lifts), float(lifts[-1]["end_s"])) == (21, result["makespan_s"])
    assert (lifts[0]["start_time"], lifts[-1]["end_time"][-3:]) == ("23:40:00", " +1")
    assert (
        sum(float(row["window_s"]) for row in rows_in(tmp_path / "tenants.csv"))
        == result["tenant_time_s"]
    )
    assert (tmp_path / "input" / "manifest.csv").read_bytes() == bundled_train("data01").data


def test_a_run_without_a_plan_leaves_no_old_work_order(tmp_path):
    run(tmp_path, "solver=sweep")
    assert run(tmp_path, "alpha=7").exit_status == 2
    assert (tmp_path / "work-order.xlsx").exists()
    assert run(tmp_path, "deadline_s=100").exit_status == 3
    assert not (tmp_path / "work-order.xlsx").exists()
    assert (result_in(tmp_path)["status"], result_in(tmp_path)["objective"]) == ("infeasible", None)


@pytest.mark.parametrize(
    "overrides", ["instance=random instance.unloads=0 instance.loads=0", "instance=random seed=4"]
)
def test_generated_trains(tmp_path, overrides):
    assert run(tmp_path, "solver=sweep", *overrides.split()).exit_status == 0


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("alpha=1.5", "alpha must be from 0 to 1"),
        ("alpha=true", "alpha must be a number"),
        ("seed=0.5", "seed must be a whole number"),
        ("time_limit=0", "time_limit must be from"),
        ("solver=ga solver.population=many", "solver.population must be a whole number"),
        ("+solver.patienc=3", "there is no setting solver.patienc"),
        ("departure=18:30", "needs start_time"),
        ("start_time=soon", "must be a clock time"),
        ("start_time=14:00 departure=18:30 deadline_s=5", "give one of them"),
        ("done=3", "resume and done go together"),
        ("synonyms.tenat=x", "did you mean 'tenant'"),
    ],
)
def test_wrong_settings(overrides, message):
    with pytest.raises(InputError, match=message):
        reader_for(read_settings(config_of(*overrides.split())))


def test_settings_are_tidied_at_the_edge():
    settings = read_settings(
        config_of("alpha=0.30000000000000004", "start_time=23:00", "departure=01:30")
    )
    assert (settings.alpha, settings.limits.deadline_s) == (0.3, 9000)


def test_a_planners_own_order_is_scored(tmp_path, manifest):
    (tmp_path / "mine.csv").write_text("container,wagon\nA,\nB,\nC,\n-D,1\nE,3")
    run(tmp_path, f"manifest={manifest}", f"plan={tmp_path}/mine.csv")
    # Five lifts and six hops end at 500 s. P's window is 0-380 s, and Q's 95-500 s.
    assert result_in(tmp_path)["own_plan_objective"] == (380 + 405 + 500) / 2


def test_a_broken_order_is_named_and_not_mended(tmp_path, manifest, capsys):
    (tmp_path / "mine.csv").write_text("container,wagon\n-D,1\nA,\nB,\nE,2")
    assert run(tmp_path, f"manifest={manifest}", f"plan={tmp_path}/mine.csv").exit_status == 0
    shown = capsys.readouterr().out
    assert "unload before load: -D is put on wagon 1" in shown
    assert "C is never lifted" in shown
    assert result_in(tmp_path)["own_plan_objective"] is None


@pytest.mark.parametrize("file", ["schedule.csv", "work-order.xlsx"])
def test_railcranes_own_papers_serve_as_a_plan(tmp_path, manifest, file):
    run(tmp_path / "first", f"manifest={manifest}", "language=ko", "start_time=14:00")
    run(tmp_path, f"manifest={manifest}", f"plan={tmp_path}/first/{file}")
    assert result_in(tmp_path)["own_plan_objective"] == result_in(tmp_path)["objective"]


def test_replanning_after_a_cancellation_an_addition_and_a_delay(tmp_path, manifest, capsys):
    (tmp_path / "old.csv").write_text(
        "step,container,move,tenant,wagon,start_s,end_s\n1,A,unload,'=P,1,0,70\n2,'-D,load,'=P,1,70,150\n"
        "3,B,unload,Q,2,175,245\n4,E,load,Q,2,245,315\n5,C,unload,Q,3,340,410\n"
    )
    changed = (
        SMALL.replace("unload,C,Q", "empty,,").replace("E,Q,,X,", "E,Q,,X,900") + "load,F,R,,X,\n"
    )
    manifest.write_text(changed)
    assert (
        run(tmp_path, f"manifest={manifest}", f"resume={tmp_path}/old.csv", "done=2").exit_status
        == 0
    )
    lifts = [(row["container"], row["end_s"]) for row in rows_in(tmp_path / "schedule.csv")]
    assert lifts[:2] == [("A", "70"), ("'-D", "150")]
    assert lifts[3:] == [("B", "900"), ("E", "970")]
    shown = capsys.readouterr().out
    assert "Q: was 175 s – 410 s, now 830 s – 970 s" in shown
    assert "R: was no lifts" in shown
    assert "=P: was" not in shown
    assert 'id="moved"' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_replanning_in_the_same_folder_keeps_the_old_schedule(tmp_path, manifest):
    run(tmp_path, f"manifest={manifest}", "solver=sweep")
    old = (tmp_path / "schedule.csv").read_bytes()
    assert run(tmp_path, f"manifest={manifest}", f"resume={tmp_path}", "done=5").exit_status == 0
    assert (tmp_path / "input" / "resume.csv").read_bytes() == old


def test_lifts_that_were_made_cannot_be_undone(tmp_path, manifest):
    run(tmp_path / "first", f"manifest={manifest}", "solver=sweep")
    resume = (f"manifest={manifest}", f"resume={tmp_path}/first")
    assert "has only 5 lifts" in run(tmp_path, *resume, "done=6").message
    manifest.write_text(SMALL.replace("unload,B,Q", "empty,,"))
    assert "the manifest has no container 'B'" in run(tmp_path, *resume, "done=5").message


def test_a_folder_from_a_newer_release_is_not_misread(tmp_path):
    run(tmp_path / "run", "solver=sweep")
    text = (tmp_path / "run" / "run.json").read_text(encoding="utf-8")
    (tmp_path / "run.json").write_text(
        text.replace('"format_version": 1', '"format_version": 2'), encoding="utf-8"
    )
    with pytest.raises(InputError, match="newer Railcrane"):
        Record.open(tmp_path)
