"""Real MLflow, on a real SQLite store."""

import hashlib
import shutil
import socket
import sqlite3
from contextlib import closing

import pytest

from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.cli.running import track
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.tracking import watchdog
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import Store, TrackingError
from tests.support.running import DATA, logged, railcrane, result_in, run, start, wait_for


@pytest.fixture
def finished(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "run", run(tmp_path / "run", "solver=sweep")


@pytest.mark.slow
def test_a_run_is_logged_whole(tmp_path):
    folder = tmp_path / "what? 100%20 작업"
    folder.mkdir()
    done = railcrane(folder, "solver=cpsat", "alpha=0.3", "time_limit=1", "hydra.run.dir=run")
    assert (done.returncode, "Warning" in done.stderr) == (0, False)
    client, (logged_run,) = logged(folder)
    info, data = logged_run.info, logged_run.data
    assert (info.run_name, info.status) == ("data01 cpsat α=0.3", "FINISHED")
    params = {"solver": "cpsat", "solver.start": "none", "alpha": "0.3", "instance": "data01"}
    assert data.params.items() >= (params | {"crane.handling_s": "70"}).items()
    numbers = {
        key: value
        for key, value in result_in(folder / "run").items()
        if type(value) in (int, float)
        and key not in ("seed", "alpha", "revision", "format_version")
    }
    assert data.metrics.items() >= numbers.items()
    history = client.get_metric_history(info.run_id, "best_so_far")
    assert min(metric.value for metric in history) == numbers["objective"]
    assert data.tags["manifest.sha256"] == hashlib.sha256(bundled_train("data01").data).hexdigest()
    files = "config.yaml input loading.csv notices.txt plan.json problem.json report.html"
    assert sorted(file.path for file in client.list_artifacts(info.run_id)) == [
        *files.split(),
        *("result.json", "schedule.csv", "schedule.json", "schedule.png", "tenants.csv"),
        "work-order.xlsx",
    ]
    assert sorted(path.name for path in folder.iterdir()) == ["outputs", "run"]
    assert list(tmp_path.iterdir()) == [folder]


@pytest.mark.slow
def test_four_processes_on_an_empty_folder_all_log(tmp_path):
    processes = [start(tmp_path, "solver=sweep", "tracking.experiment=race's") for _ in range(4)]
    outputs = [process.communicate(timeout=300)[0] for process in processes]
    assert len(logged(tmp_path, "race's")[1]) == 4, outputs
    assert len(list(tmp_path.glob("outputs/20*/*"))) == 4


@pytest.mark.slow
def test_a_process_killed_while_it_creates_the_store_spoils_nothing(tmp_path):
    run(tmp_path / "run", "solver=sweep")
    process = start(tmp_path, "log", "run")
    wait_for(lambda: any(tmp_path.glob("outputs/.*.partial-*.db-journal")), process)
    process.kill()
    process.communicate()
    assert railcrane(tmp_path, "solver=sweep").returncode == 0
    assert len(logged(tmp_path)[1]) == 1
    assert not list(tmp_path.glob("outputs/.*partial*"))


@pytest.mark.slow
def test_a_server_that_is_down_costs_a_warning_and_its_password_is_not_kept(tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        uri = f"http://me:hunter2@127.0.0.1:{unheard.getsockname()[1]}"
        done = railcrane(tmp_path, "solver=sweep", f"tracking.uri={uri}", "hydra.run.dir=run")
    assert done.returncode == 0
    assert "railcrane log run" in done.stderr
    kept = [
        (tmp_path / "run" / name).read_text(encoding="utf-8")
        for name in ("run.json", "config.yaml")
    ]
    assert "hunter2" not in "".join([done.stderr, *kept])


def test_a_step_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(watchdog, "STALL_S", 0.01)
    ours, theirs = socket.socketpair()

    def hang():
        yield ours.recv(1)

    with pytest.raises(TrackingError, match="no answer"):
        watchdog.run_steps(Store("unused"), hang)
    theirs.close()


@pytest.mark.slow
def test_log_waits_for_a_step_that_a_run_would_give_up(finished, monkeypatch):
    monkeypatch.setattr(watchdog, "STALL_S", 1e-6)
    assert not track(Tracking(), *finished)
    assert dispatch(["log", "run"]) == 0


@pytest.mark.slow
def test_a_read_only_folder_is_logged(finished, tmp_path, monkeypatch):
    monkeypatch.setattr("railcrane.pipeline.tracking.runs.is_writable", lambda _: False)
    (tmp_path / "run" / ".lock").symlink_to("no/such/folder")  # even root cannot write this
    assert dispatch(["log", "run"]) == 0
    assert len(logged(tmp_path)[1]) == 1


@pytest.mark.slow
def test_a_name_that_mlflow_would_refuse_as_a_key_is_logged(tmp_path):
    (tmp_path / "train.csv").write_text("container,wagon,length_m\nA,1,20\n")
    (tmp_path / "yard.yaml").write_text("tracks:\n  Spoor 1 (noord): {start_m: 0}\n")
    railcrane(tmp_path, "manifest=train.csv", "terminal=yard.yaml", "solver=sweep")
    _, (logged_run,) = logged(tmp_path)
    assert "Spoor 1 (noord)" in logged_run.data.params["tracks"]


@pytest.mark.slow
def test_runs_are_logged_afterwards_once_each(finished, tmp_path, capsys):
    run(tmp_path / "other", "solver=by_tenant")
    assert [dispatch(["log", "run"]), dispatch(["log", "."])] == [0, 0]
    assert "Logged 1 run; 1 there already" in capsys.readouterr().out
    assert len(logged(tmp_path)[1]) == 2


@pytest.mark.slow
def test_a_folder_of_format_1_opens_whole(tmp_path, monkeypatch):
    shutil.copytree(DATA / "format-1", tmp_path / "old")
    monkeypatch.chdir(tmp_path)
    assert Record.open(tmp_path / "old" / "0").finished
    assert dispatch(["log", "old"]) == 0
    parent, child = sorted(logged(tmp_path)[1], key=lambda run: len(run.data.params))
    assert (child.data.metrics["objective"], child.data.tags["mlflow.parentRunId"]) == (
        2220,
        parent.info.run_id,
    )
    assert run(tmp_path / "new", "resume=old/0", "done=10").exit_status == 0


def test_a_deleted_experiment_is_explained(finished, tmp_path, capsys):
    assert track(Tracking(), *finished)
    client, (logged_run,) = logged(tmp_path)
    client.delete_experiment(logged_run.info.experiment_id)
    assert not track(Tracking(), *finished)
    assert "mlflow experiments restore --experiment-id" in capsys.readouterr().err


@pytest.mark.slow
def test_a_store_of_another_version_gets_mlflows_advice(finished, tmp_path, capsys):
    Store.at("old.db").prepare()
    with closing(sqlite3.connect("old.db")) as database, database:
        database.execute("update alembic_version set version_num = '451aebb31d03'")
    assert not track(Tracking(uri="sqlite:///old.db"), *finished)
    assert "mlflow db upgrade" in capsys.readouterr().err


def test_a_file_that_is_no_store_is_left_alone(finished, tmp_path, capsys):
    (tmp_path / "notes.db").write_text("my notes" * 99)
    assert not track(Tracking(uri="sqlite:///notes.db"), *finished)
    assert "not a database" in capsys.readouterr().err
    assert (tmp_path / "notes.db").read_text() == "my notes" * 99


@pytest.mark.slow
def test_a_kept_plan_is_not_logged_under_a_solver(tmp_path, without_documents):
    run(tmp_path / "first", "solver=sweep")
    record = run(tmp_path / "kept", f"plan={tmp_path / 'first' / 'schedule.csv'}", "keep_plan=true")
    MlflowLogger(Tracking(uri=str(tmp_path / "mlflow.db"))).log_run(tmp_path / "kept", record)
    (kept,) = logged(tmp_path, database="mlflow.db")[1]
    assert kept.data.params["solver"] == kept.data.tags["method"] == "own_plan"
