"""Sweeps and the named experiments, through the real command."""

import time
from importlib.util import find_spec

import pytest

from railcrane.solvers.model.budget import core_count
from tests.support.running import (
    logged,
    press_ctrl_c,
    railcrane,
    result_in,
    rows_in,
    start,
    wait_for,
)

HERE = "hydra.sweep.dir=sweep"


@pytest.mark.slow
def test_a_sweep_goes_on_past_failures_under_one_parent(tmp_path):
    done = railcrane(
        tmp_path, "-m", "solver=ga,exact", "alpha=2,0.3", "seed=0,1", "work_limit=0.1", HERE
    )
    assert done.returncode == 2
    assert "4 of 8 jobs failed" in done.stderr
    assert done.stderr.count("alpha must be from 0 to 1") == 4
    jobs = rows_in(tmp_path / "sweep" / "summary.csv")
    assert [job["status"] == "failed" for job in jobs] == [True, True, False, False] * 2
    ga = [float(job["objective"]) for job in jobs[2:4]]
    spread = rows_in(tmp_path / "sweep" / "summary-seeds.csv")[1]
    assert float(spread["objective_sd"]) == pytest.approx(abs(ga[0] - ga[1]) / 2**0.5)
    assert float(jobs[2]["above_best_pct"]) == pytest.approx(100 * (ga[0] / 2183.5 - 1), abs=1e-3)
    client, runs = logged(tmp_path)
    (parent,) = (run for run in runs if "mlflow.parentRunId" not in run.data.tags)
    assert [run.data.tags.get("mlflow.parentRunId") for run in runs].count(parent.info.run_id) == 8
    assert parent.info.status == "FAILED"
    files = {file.path for file in client.list_artifacts(parent.info.run_id)}
    assert files >= {"summary.csv", "gap-by-solver.png", "against-alpha.png", "against-time.png"}


@pytest.mark.slow
@pytest.mark.parametrize("launcher", ["basic", "joblib"])
def test_an_interrupted_sweep_can_be_continued(tmp_path, launcher):
    sweep, jobs = (
        tmp_path / "sweep",
        ("solver=ga", "solver.generations=1,1000000000", "time_limit=5"),
    )
    process = start(tmp_path, "-m", *jobs, f"hydra/launcher={launcher}", HERE)
    wait_for(lambda: (sweep / "0" / "run.json").exists() and (sweep / "1").exists(), process)
    assert "railcrane continue sweep" in press_ctrl_c(process)
    assert process.returncode == 130
    assert "RUNNING" not in {run.info.status for run in logged(tmp_path)[1]}
    first = (sweep / "0" / "run.json").read_bytes()

    assert railcrane(tmp_path, "continue", "sweep").returncode == 0
    assert (sweep / "0" / "run.json").read_bytes() == first
    assert not result_in(sweep / "1")["interrupted"]
    runs = [run for run in logged(tmp_path)[1] if run.info.status == "FINISHED"]
    assert len(runs) == 3
    workers = {run.data.params.get("workers") for run in runs} - {None}
    assert workers == {"1" if launcher == "joblib" else str(core_count())}
    assert "holds another sweep" in railcrane(tmp_path, "-m", "solver=sweep", HERE).stderr


@pytest.mark.slow
def test_ctrl_c_with_idle_workers_keeps_the_busy_ones_plan(tmp_path):
    jobs = ("solver=ga", "solver.generations=1,1000000000", "time_limit=3600", "tracking=none")
    process = start(tmp_path, "-m", *jobs, "hydra/launcher=joblib", HERE)
    assert any(line.startswith("#0") for line in process.stdout)
    wait_for((tmp_path / "sweep" / "1" / ".hydra").exists, process)
    time.sleep(1)  # for the job to get past its start
    press_ctrl_c(process)
    assert result_in(tmp_path / "sweep" / "1")["interrupted"]


@pytest.mark.slow
def test_the_papers_study_at_a_small_size(tmp_path):
    done = railcrane(
        tmp_path,
        "experiment=paper",
        "instance=data01",
        "alpha=0.3",
        "time_limit=1",
        "tracking=none",
        HERE,
    )
    assert done.returncode == 0
    assert "synthetic" in done.stdout
    sweep = tmp_path / "sweep"
    objective = {job["solver"]: job["objective"] for job in rows_in(sweep / "summary.csv")}
    assert list(objective) == ["exact", "ga", "milp", "nmip", "cpsat"]
    ((table_2,), (table_3,)) = rows_in(sweep / "table2.csv"), rows_in(sweep / "table3.csv")
    assert (table_2["paper_ga_vs_nmip_pct"], table_2["paper_ga_vs_milp_pct"]) == ("-32.2", "-6.5")
    assert float(table_3["exact"]) == round(result_in(sweep / "0")["mean_tenants"], 2)
    (distance,) = rows_in(sweep / "distance.csv")
    assert float(distance["ga_pct"]) == round(100 * (float(objective["ga"]) / 2183.5 - 1), 2)
    assert (sweep / "figure5.png").stat().st_size > 10_000


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("optuna"), reason="needs the `tune` extra")
def test_tuning_at_a_small_size(tmp_path):
    small = ("hydra.sweeper.n_trials=3", "solver.generations=20", "instance=data01")
    done = railcrane(tmp_path, "experiment=tune", *small, "tracking=none", HERE)
    trials = rows_in(tmp_path / "sweep" / "summary.csv")
    assert (done.returncode, len({trial["solver.mutation"] for trial in trials})) == (0, 3)
    assert f"Best: {min(float(trial['objective']) for trial in trials):g} with" in done.stdout
