"""No run is lost or overwritten, each can be repeated from its folder, and no password is kept."""

import json
import os
import shutil
import socket
import sqlite3
import time
from contextlib import closing

import pytest

import railcrane as api
from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.disk.passwords import masked, unmasked
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.run.reopening import reopen
from railcrane.pipeline.run.stored_run import StoredRun
from tests.support.running import (
    DATA,
    TERMINATE,
    logged,
    railcrane,
    result_in,
    rows_in,
    run,
    start,
    wait_for,
)

QUIET = "tracking=none"


def test_check_shows_how_a_file_is_understood_and_writes_nothing(tmp_path):
    done = railcrane(
        tmp_path,
        "check",
        f"{DATA}/export.csv",
        f"terminal={DATA}/terminal.yaml",
        PYTHONPROFILEIMPORTTIME="1",
    )
    lines = [line.split() for line in done.stdout.splitlines()]
    assert done.stdout.startswith("export.csv: 0 unloads, 6 loads, 3 wagons")
    assert ["H", "Cargo", "net_t", "given", "20000"] in lines
    assert ["A", "Call", "ignored", "7"] in lines
    assert ("numba" in done.stderr, list(tmp_path.iterdir()), done.returncode) == (False, [], 0)
    assert railcrane(tmp_path, "check", f"{DATA}/export.csv").returncode == 2


def test_version(capsys):
    assert dispatch(["--version"]) == 0
    assert capsys.readouterr().out == f"railcrane {api.__version__}\n"


@pytest.mark.slow
def test_rerun_reads_only_the_folder_wherever_it_is(tmp_path):
    for name in ("export.csv", "terminal.yaml"):
        shutil.copy(DATA / name, tmp_path)
    files = "manifest=export.csv", "terminal=terminal.yaml", "allow.left_behind=true"
    railcrane(tmp_path, *files, "solver=anneal", "work_limit=0.1", QUIET, "hydra.run.dir=run")
    for name in ("export.csv", "terminal.yaml"):
        (tmp_path / name).unlink()
    (tmp_path / "run").rename(tmp_path / "moved")
    done = railcrane(tmp_path, "rerun", "moved", "solver.patience=12", "hydra.run.dir=again")
    assert done.stdout.startswith("export.csv: ")
    assert rows_in(tmp_path / "again" / "schedule.csv") == rows_in(
        tmp_path / "moved" / "schedule.csv"
    )
    railcrane(tmp_path, "rerun", "again", "alpha=0.1", "solver=sweep", "hydra.run.dir=again")
    assert (result_in(tmp_path / "again")["alpha"], result_in(tmp_path / "again")["solver"]) == (
        0.1,
        "sweep",
    )


@pytest.mark.slow
def test_continue_keeps_to_its_own_config_and_files(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "train.csv").write_bytes(bundled_train("data02").data)
    (tmp_path / "mine" / "own.yaml").write_text(
        "defaults: [config, _self_]\nmanifest: train.csv\nalpha: 0.3"
    )
    own = "--config-dir", "mine", "--config-name", "own"
    assert (
        railcrane(
            tmp_path, "-m", *own, "solver=sweep,by_tenant", QUIET, "hydra.sweep.dir=s"
        ).returncode
        == 0
    )
    first, second = (tmp_path / "s/0/run.json").read_bytes(), result_in(tmp_path / "s/1")
    shutil.rmtree(tmp_path / "s/1")
    shutil.rmtree(tmp_path / "mine")
    (tmp_path / "train.csv").write_bytes(bundled_train("data03").data)
    (tmp_path / "s").rename(tmp_path / "moved")
    assert railcrane(tmp_path, "continue", "moved").returncode == 0
    assert (tmp_path / "moved/0/run.json").read_bytes() == first
    assert result_in(tmp_path / "moved/1")["objective"] == second["objective"]


@pytest.mark.parametrize("name", ["schedule.csv", "config.yaml", "run.json", "input/manifest.csv"])
def test_a_users_file_is_never_written_over(tmp_path, name):
    (tmp_path / "input").mkdir()
    (tmp_path / name).write_text("mine")
    record = run(tmp_path, "solver=sweep")
    assert (record.exit_status, name in record.message) == (2, True)
    assert [path.read_text() for path in tmp_path.rglob("*") if path.is_file()] == ["mine"]


@pytest.mark.slow
@pytest.mark.parametrize("sweep", [(), ("-m", "seed=0,1", "hydra/launcher=joblib")])
def test_sigterm_is_as_ctrl_c(tmp_path, sweep):
    where = "hydra.sweep.dir=run" if sweep else "hydra.run.dir=run/0"
    process = start(tmp_path, *sweep, "instance=tenfold", "time_limit=3600", where)
    wait_for((tmp_path / "run/0/.hydra").exists, process)
    time.sleep(2)  # for the job to get past its start
    process.send_signal(TERMINATE)
    process.communicate(timeout=120)
    assert process.returncode == 130
    assert result_in(tmp_path / "run/0")["interrupted"]
    assert {run.info.status for run in logged(tmp_path)[1]} == {"KILLED"}


@pytest.mark.slow
@pytest.mark.parametrize("login", ["me:ab/hunter2", "me@corp.example:hunter2"])
@pytest.mark.parametrize("sweep", [(), ("-m",)])
def test_a_password_is_in_no_file_and_no_log(tmp_path, login, sweep):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        uri = f"http://{login}@127.0.0.1:{unheard.getsockname()[1]}"
        done = railcrane(tmp_path, *sweep, "solver=sweep", f"tracking.uri={uri}")
    assert "not logged" in done.stderr
    kept = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert b"hunter2" not in kept + (done.stdout + done.stderr).encode()


def test_a_masked_address_is_never_sent_as_it_is(monkeypatch):
    monkeypatch.setenv("RAILCRANE_TRACKING_ADDRESSES", "")
    assert unmasked("http://me:***@127.0.0.1:5000") == "http://127.0.0.1:5000"
    assert unmasked("postgresql://me:***@127.0.0.1/db") == "postgresql://me@127.0.0.1/db"
    assert (
        unmasked(masked("postgresql://me:a/b@127.0.0.1/db")) == "postgresql://me:a%2Fb@127.0.0.1/db"
    )


@pytest.mark.slow
def test_mlflows_own_variables_are_used_and_a_notebooks_settings_are_not(tmp_path):
    (tmp_path / "matplotlibrc").write_text("savefig.bbox: tight")
    shutil.copy(DATA / "korean-cp949.csv", tmp_path / "b.csv")
    environment = {
        "MLFLOW_TRACKING_URI": "sqlite:///x.db?timeout=30",
        "MLFLOW_EXPERIMENT_NAME": "theirs",
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }
    done = railcrane(tmp_path, "manifest=b.csv", "hydra.run.dir=run", **environment)
    assert "in the experiment 'theirs' at x.db" in done.stdout
    _, (logged_run,) = logged(tmp_path, "theirs", "x.db")
    assert "instance" not in logged_run.data.params
    assert logged_run.data.metrics["best_so_far"] == logged_run.data.metrics["objective"]
    assert int.from_bytes((tmp_path / "run/schedule.png").read_bytes()[16:20]) == 1100


@pytest.mark.slow
def test_a_sweep_with_a_folder_for_each_solver_on_a_western_terminal(tmp_path):
    sweep = (
        "-m",
        "solver=sweep,by_tenant",
        "hydra/launcher=joblib",
        "hydra.sweep.dir=s/${solver.name}",
    )
    assert railcrane(tmp_path, *sweep, QUIET, PYTHONIOENCODING="cp1252").returncode == 0
    assert {job["job"] for job in rows_in(tmp_path / "s/summary.csv")} == {"sweep/0", "by_tenant/1"}


@pytest.mark.slow
def test_each_job_exports_its_own_model(tmp_path):
    railcrane(
        tmp_path,
        "-m",
        "solver=milp",
        "solver.export=x.mps",
        "alpha=0.3,0.7",
        "time_limit=0.01",
        QUIET,
        "hydra.sweep.dir=s",
    )
    assert (tmp_path / "s/0/x.mps").read_text() != (tmp_path / "s/1/x.mps").read_text()


def test_a_full_disk_is_no_fault_of_the_users(monkeypatch):
    def fill(*_):
        raise OSError(28, os.strerror(28))

    monkeypatch.setattr("railcrane.pipeline.cli.hydra_app.run_hydra", fill)
    assert dispatch(["-m", "alpha=0.3,0.7"]) == 1


@pytest.mark.slow
def test_what_the_first_release_stored_opens_after_it_has_moved(tmp_path):
    shutil.copytree(DATA / "release-1", tmp_path / "outputs")
    with closing(sqlite3.connect(tmp_path / "outputs/mlflow.db")) as database:
        database.executescript((tmp_path / "outputs/mlflow.sql").read_text("utf-8"))
    assert "Logged 0 runs; 3 there already" in railcrane(tmp_path, "log", "outputs").stdout
    client, runs = logged(tmp_path)
    old = next(run for run in runs if run.data.params.get("solver") == "exact")
    assert "result.json" in [file.path for file in client.list_artifacts(old.info.run_id)]
    assert railcrane(tmp_path, "rerun", "outputs/run", "hydra.run.dir=again").returncode == 0
    assert result_in(tmp_path / "again")["objective"] == old.data.metrics["objective"]
    assert all(run.info.artifact_uri.startswith(tmp_path.as_uri()) for run in logged(tmp_path)[1])
    assert railcrane(tmp_path, "continue", "outputs/sweep").stdout.count("done before") == 2


@pytest.mark.slow
def test_a_sweep_of_the_first_release_goes_on_from_a_job_that_died_before_its_record(tmp_path):
    sweep = shutil.copytree(DATA / "release-1/sweep", tmp_path / "sweep")
    shutil.copy(sweep / "0/input/manifest.csv", tmp_path / "train.csv")
    (sweep / "1/run.json").unlink()
    stored = json.loads((sweep / "sweep.json").read_text())
    (sweep / "sweep.json").write_text(json.dumps(stored | {"files": []}))
    left = (sweep / "1/schedule.csv").read_bytes()
    done = railcrane(tmp_path, "continue", "sweep", QUIET)
    assert (done.returncode, done.stdout.count("done before")) == (0, 1), done.stderr
    assert [job["status"] for job in rows_in(sweep / "summary.csv")] == ["feasible"] * 2
    assert [path.read_bytes() for path in sweep.glob("1/unfinished-*/schedule.csv")] == [left]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("input/manifest.csv", "Garam", "Other", "input/manifest.csv has been changed"),
        ("config.yaml", "alpha: 0.5", "alpha: 0.4", "config.yaml (alpha) has been changed"),
    ],
)
def test_rerun_says_what_has_been_edited(tmp_path, name, old, new, said):
    run(tmp_path / "run", "solver=sweep", "instance=data05")
    path = tmp_path / "run" / name
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    assert f"Warning: {said}" in railcrane(tmp_path, "rerun", "run", "hydra.run.dir=again").stdout
    assert result_in(tmp_path / "again")["warnings"][0].startswith(said)


def test_a_run_that_is_as_it_was_stored_is_not_called_edited(tmp_path):
    files = f"manifest={DATA}/export.csv", f"terminal={DATA}/terminal.yaml"
    run(tmp_path, *files, "solver=sweep", "alpha=0.00001", "start_time=14:00", "name=no")
    for folder in (tmp_path, DATA / "release-1/run", DATA / "release-1/sweep/0"):
        assert StoredRun.open(folder).edits() == []


@pytest.fixture
def second_release(tmp_path):
    """A run under two cranes, its re-plan, a sweep and their store."""
    shutil.copytree(DATA / "release-2", tmp_path / "outputs")
    with closing(sqlite3.connect(tmp_path / "outputs/mlflow.db")) as database:
        database.executescript((tmp_path / "outputs/mlflow.sql").read_text("utf-8"))
    return tmp_path / "outputs"


@pytest.mark.slow
def test_the_store_and_the_sweep_of_the_second_release_open_whole(second_release, tmp_path):
    assert "Logged 0 runs; 4 there already" in railcrane(tmp_path, "log", "outputs").stdout
    client, runs = logged(tmp_path)
    plans = [run for run in runs if "objective" in run.data.metrics]
    assert len(plans) == 4
    for plan in plans:
        assert "schedule.csv" in [file.path for file in client.list_artifacts(plan.info.run_id)]
    assert railcrane(tmp_path, "continue", "outputs/sweep").stdout.count("done before") == 2


@pytest.mark.slow
@pytest.mark.parametrize("name", ["run", "replan"])
def test_a_run_of_the_second_release_reopens_and_repeats(second_release, tmp_path, name):
    old = second_release / name
    assert StoredRun.open(old).edits() == []
    plan = reopen(old).plan
    assert (plan.valid, plan.objective) == (True, result_in(old)["objective"])
    assert railcrane(tmp_path, "rerun", str(old), "hydra.run.dir=again", QUIET).returncode == 0
    assert result_in(tmp_path / "again")["objective"] <= plan.objective
