"""What a sweep concludes from its jobs. They are made in this process, which is quick."""

import json
import shutil
from statistics import mean, stdev

import openpyxl
import pytest

from railcrane.pipeline.cli.running import run_config
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.run.stages import Watcher
from railcrane.pipeline.sweeps import answer_charts, charts
from railcrane.pipeline.sweeps.comparing import open_jobs, show_comparison
from railcrane.pipeline.sweeps.jobs import jobs_of
from railcrane.pipeline.sweeps.profiles import profile_tables
from railcrane.pipeline.sweeps.summary import summarise
from tests.support.running import DATA, config_of, result_in, rows_in, run


@pytest.fixture
def swept(tmp_path, monkeypatch, without_documents):
    """Runs a job for each line of overrides, and sums them up without drawing."""
    for name in ("gap_by_solver", "against_alpha", "against_time"):
        monkeypatch.setattr(charts, name, lambda *_: b"")
    for name in ("profiles", "differences"):
        monkeypatch.setattr(answer_charts, name, lambda *_: b"")

    def sweep_of(*lines, name="sweep"):
        sweep = Sweep(tmp_path / name)
        sweep.save()
        for number, line in enumerate(lines):
            (folder := sweep.folder / str(number)).mkdir()
            run_config(config_of(*line.split()), folder, Watcher(), sweep)
        summarise(sweep)
        return sweep.folder

    return sweep_of


def row_of(path, **cells):
    (row,) = (row for row in rows_in(path) if cells.items() <= row.items())
    return row


def test_differences_are_paired_by_list_and_seeds_add_no_confidence(swept, capsys):
    """The interval is Student's, over three lists, however many seeds each has."""
    lists, solvers = ("data01", "data02", "data03"), ("sweep", "by_tenant")
    folder = swept(
        *(f"instance={x} solver={s} seed={n}" for x in lists for s in solvers for n in "01")
    )
    objectives = [float(row["objective"]) for row in rows_in(folder / "summary.csv")]
    gains = [objectives[at + 2] - objectives[at] for at in (0, 4, 8)]
    row = row_of(folder / "paired.csv", figure="objective")
    assert (row["value"], row["against"], row["samples"]) == ("by_tenant", "sweep", "3")
    assert float(row["difference"]) == pytest.approx(mean(gains), abs=1e-3)
    half = 4.302653 * stdev(gains) / 3**0.5
    assert float(row["interval"]) == pytest.approx(half, abs=0.01)
    assert row["within_noise"] == str(abs(mean(gains)) <= half)
    own = row_of(folder / "means.csv", figure="objective", solver="sweep")
    assert float(own["mean"]) == pytest.approx(mean(objectives[::4]), abs=1e-3)
    assert "would probably find the best" in capsys.readouterr().out


@pytest.mark.parametrize("change", ["windows.from=ready", "crane.handling_s=50", "max_tenants=3"])
def test_only_objectives_of_one_problem_are_compared(swept, change):
    folder = swept("solver=fcfs", f"solver=fcfs {change}", "solver=fcfs seed=1 time_limit=9")
    jobs = rows_in(folder / "summary.csv")
    assert jobs[0]["problem"] == jobs[2]["problem"] != jobs[1]["problem"]
    assert {job["above_best_pct"] for job in jobs} <= {"0", ""}


def test_another_file_of_the_same_train_is_the_same_problem(tmp_path, without_documents):
    first = run(tmp_path / "a", "solver=sweep")
    copy = shutil.copy(tmp_path / "a" / "input" / "manifest.csv", tmp_path / "mine.csv")
    assert run(tmp_path / "b", "solver=by_tenant", f"manifest={copy}").problem == first.problem
    again = run(tmp_path / "c", "solver=sweep", f"problem={tmp_path / 'a' / 'problem.json'}")
    assert again.problem == first.problem


def test_a_stored_run_without_an_id_gets_that_of_its_problem(tmp_path, without_documents):
    stored = open_jobs(DATA / "release-3" / "sweep")[0]
    assert not stored.record.problem
    same = f"manifest={stored.folder}/input/manifest.csv", f"alpha={stored.setting('alpha')}"
    assert stored.problem == run(tmp_path / "new", "solver=sweep", *same).problem


def test_a_later_plan_is_not_ranked_by_its_lower_objective(swept):
    late = "deadline_s=600 allow.late=true alpha=0.9"
    folder = swept(f"solver=by_tenant {late}", f"solver=sweep {late}")
    jobs = rows_in(folder / "summary.csv")
    assert float(jobs[0]["objective"]) < float(jobs[1]["objective"])
    assert float(jobs[0]["late_s"]) > float(jobs[1]["late_s"])
    assert [job["above_best_pct"] for job in jobs] == ["", "0"]
    assert "objective" not in {row["figure"] for row in rows_in(folder / "paired.csv")}


def test_a_profile_counts_a_method_without_a_plan_as_never_near(swept):
    folder = swept("solver=sweep", "solver=by_tenant", "solver=ga solver.population=0")
    jobs = jobs_of(Sweep.open(folder))
    above, slower = profile_tables(jobs[:2], ["solver"])
    values = [job.measures["objective"] for job in jobs[:2]]
    assert above.iloc[0].tolist() == pytest.approx([100 * (x / min(values) - 1) for x in values])
    assert sorted(slower.iloc[0]) == [1, float("inf")]
    jobs[2].record.problem = jobs[0].problem
    assert profile_tables(jobs, ["solver"])[0].ga.tolist() == [float("inf")]


def test_another_crane_is_shown_with_its_gaps_and_its_lateness(swept, capsys):
    lines = [f"work_limit=0.02 instance=data05 crane.count={n}" for n in "12"]
    one, two = rows_in(swept(*lines) / "cranes.csv")
    bounds, values = ([float(x[name]) for x in (one, two)] for name in ("lower_bound", "objective"))
    assert float(two["gap_pct"]) == round(100 * (values[1] / bounds[1] - 1), 1)
    assert float(two["saved_least_pct"]) == round(100 * (1 - values[1] / bounds[0]), 1)
    assert float(two["saved_most_pct"]) == round(100 * (1 - bounds[1] / values[0]), 1)
    assert "a better plan for fewer cranes may exist" in capsys.readouterr().out
    late = swept(*(f"{line} deadline_s=900 allow.late=true" for line in lines), name="late")
    one, two = rows_in(late / "cranes.csv")
    assert (one["status"], two["status"], two["objective_saved_pct"]) == ("late", "late", "")
    assert (one["punctual_pct"], float(one["late_min"]) > float(two["late_min"])) == ("0", True)


def test_each_tenant_has_its_window_its_start_and_its_waits(swept, capsys):
    folder = swept("alpha=0.1", "alpha=0.9")
    lifts = [x for x in rows_in(folder / "0" / "schedule.csv") if x["tenant"] == "Aram"]
    starts, ends = ([float(lift[name]) for lift in lifts] for name in ("start_s", "end_s"))
    waits = [start - end for start, end in zip(starts[1:], ends, strict=False)]
    low, high = (row_of(folder / "tenants.csv", tenant="Aram", alpha=x) for x in ("0.1", "0.9"))
    figures = [float(low[x]) for x in ("start_s", "tenant_time_s", "wait_s", "longest_wait_s")]
    assert figures == [starts[0], ends[-1] - starts[0], sum(waits), max(waits)]
    difference = float(low["tenant_time_s"]) - float(high["tenant_time_s"])
    assert float(low["loss_s"]) - float(high["loss_s"]) == difference
    worst = max(x["longest_wait_s"] for x in result_in(folder / "0")["tenants"])
    assert result_in(folder / "0")["wait_max_s"] == worst
    assert "Who fares worst" in capsys.readouterr().out


def test_cpsat_says_when_the_plan_is_not_its_own_and_a_hybrid_is_named(swept, capsys):
    too_large = "solver=cpsat instance=three-trains memory_mb=400 work_limit=0.05"
    folder = swept(too_large, "solver=anneal+cpsat work_limit=0.05")
    fallback, hybrid = rows_in(folder / "summary.csv")
    assert (fallback["solver"], fallback["status"]) == ("cpsat", "feasible")
    assert "CP-SAT found no plan within its limits" in fallback["notes"]
    assert "solver=exact" not in fallback["notes"]
    assert hybrid["solver"] == "anneal+cpsat (hybrid)"
    assert "found no plan" not in hybrid["notes"]
    assert "#0: CP-SAT found no plan" in capsys.readouterr().out


def test_a_sweep_that_was_stored_without_saying_keeps_the_hybrid(tmp_path):
    assert Sweep.open(DATA / "release-3" / "sweep").cpsat_start == "anneal"
    Sweep(tmp_path).save()
    assert Sweep.open(tmp_path).cpsat_start == "none"


def test_compare_names_what_differs(swept, capsys):
    first = swept("solver=sweep alpha=0.1", "solver=sweep alpha=0.9", name="a")
    second = swept("solver=by_tenant alpha=0.9", "solver=by_tenant alpha=0.5", name="b")
    record = json.loads((second / "0" / "run.json").read_bytes())
    record["versions"]["ortools"] = "0.1"
    (second / "0" / "run.json").write_text(json.dumps(record))
    capsys.readouterr()
    show_comparison(open_jobs(first), open_jobs(second))
    said = " ".join(capsys.readouterr().out.split())
    then, now = result_in(first / "1")["objective"], result_in(second / "0")["objective"]
    assert f"differs by {100 * (now / then - 1):+.3g}%" in said
    assert "solver sweep by_tenant" in said
    assert f"ortools {Record.open(first / '0').versions['ortools']} 0.1" in said
    assert "Only in A: data01 sweep α=0.1" in said
    show_comparison(open_jobs(first / "0"), open_jobs(first / "1"))
    assert "their objectives do not compare" in capsys.readouterr().out


@pytest.mark.slow
def test_each_point_of_a_curve_has_its_own_work_order(tmp_path):
    small = "instance.unloads=5", "instance.loads=4", "instance.tenants=4"
    run(tmp_path, "experiment=pareto", "instance=random", *small)
    points = rows_in(tmp_path / "pareto.csv")
    assert len(points) > 1
    for point in points:
        order = [lift["container"] for lift in rows_in(tmp_path / point["schedule"])]
        sheet = openpyxl.load_workbook(tmp_path / point["work_order"]).worksheets[0]
        assert [cell for row in sheet.values for cell in row if cell in order] == order
        assert f"Plan {point['plan']}" in sheet["A1"].value
        assert f'href="{point["work_order"]}"' in (tmp_path / "pareto.html").read_text("utf-8")
