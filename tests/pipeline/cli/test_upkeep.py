"""When something goes wrong: one message, the log, the bug report and damaged runs."""

import logging
import shutil

import pytest

from railcrane.pipeline import main
from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.disk import log_file
from tests.support.running import railcrane, rows_in, run

SECRETS = "MSKU1234565 of Hanul, at postgresql://me:hunter2@127.0.0.1/db"


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.setenv("RAILCRANE_LOG", str(tmp_path / "logs" / "railcrane.log"))
    for name in ("railcrane", "waitress"):
        for attribute in ("handlers", "propagate", "level"):
            logger = logging.getLogger(name)
            monkeypatch.setattr(logger, attribute, getattr(logger, attribute))
    monkeypatch.setattr("threading.excepthook", None)
    log_file.start_log()
    return log_file.log_path()


def break_down(*_, **__):
    raise KeyError(SECRETS)


@pytest.mark.slow
@pytest.mark.parametrize("sweep", [(), ("-m", "seed=0,1")])
def test_a_misspelt_key_in_a_terminals_file_gets_one_plain_line(tmp_path, sweep):
    (tmp_path / "terminal.yaml").write_text("alhpa: 0.3")
    done = railcrane(tmp_path, *sweep, "terminal=terminal.yaml")
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line.startswith("Error: "), "alhpa" in line) == (2, True, True)


def test_a_fault_in_a_run_gets_one_line_and_the_log_has_the_rest(tmp_path, log, monkeypatch):
    monkeypatch.setattr("railcrane.pipeline.run.stages.solve", break_down)
    record = run(tmp_path / "run")
    assert record.message.startswith(f"A fault in Railcrane (KeyError). The details are in {log}")
    logged = log.read_text("utf-8")
    assert ("in break_down" in logged, "MSKU1234565" in logged) == (True, True)
    assert "hunter2" not in logged


def test_a_fault_in_the_documents_keeps_the_plan(tmp_path, log, monkeypatch):
    monkeypatch.setattr("railcrane.pipeline.report.workbook.work_order.work_order", break_down)
    record = run(tmp_path, "solver=sweep")
    assert (record.exit_status, len(rows_in(tmp_path / "schedule.csv"))) == (1, 21)
    assert "error.txt" in record.files
    assert all((tmp_path / name).exists() for name in record.files)


def test_a_fault_anywhere_else_gets_one_line_too(log, monkeypatch, capsys):
    monkeypatch.setattr("railcrane.pipeline.cli.commands.dispatch", break_down)
    for name in ("gc.set_threshold", "gc.freeze", "signal.signal"):
        monkeypatch.setattr(name, lambda *_: None)
    with pytest.raises(SystemExit, match="1"):
        main.main()
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("Error: A fault in Railcrane (KeyError)")
    assert "in break_down" in log.read_text("utf-8")


def test_a_bug_report_has_the_log_but_no_list_and_no_password(tmp_path, log, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_PASSWORD", "hunter2")
    monkeypatch.setattr("railcrane.pipeline.run.stages.solve", break_down)
    run(tmp_path / "run")
    logging.getLogger("waitress").error(f"Could not serve {SECRETS}")
    logging.getLogger("railcrane.solvers").debug("Gave up on %s", f"two lines:\n{SECRETS}")
    assert dispatch(["bug-report", str(tmp_path / "report.txt")]) == 0
    report = (tmp_path / "report.txt").read_text("utf-8")
    wanted = "in break_down", "KeyError", "numba 0.", "Not compiled: ", "MLFLOW_TRACKING_PASSWORD"
    assert [text for text in wanted if text not in report] == []
    assert [text for text in ("MSKU", "Hanul", "hunter2") if text in report] == []
    assert dispatch(["bug-report", str(tmp_path / "report.txt")]) == 2


def test_the_log_stays_small_and_may_be_unwritable(log, monkeypatch):
    monkeypatch.setattr(log_file, "MOST_BYTES", 1000)
    log_file.start_log()
    for _ in range(200):
        log_file.report_fault(ValueError("again"))
    assert [path.stat().st_size < 1200 for path in log.parent.glob(f"{log.name}*")] == [True, True]
    shutil.rmtree(log.parent)
    log.parent.touch()
    assert "A fault in Railcrane" in log_file.report_fault(ValueError())


@pytest.mark.slow
def test_damaged_jobs_are_named_by_log_and_run_again_by_continue(tmp_path):
    railcrane(tmp_path, "-m", "solver=sweep", "seed=0,1,2", "tracking=none", "hydra.sweep.dir=s")
    (tmp_path / "s/0/run.json").write_bytes(b"")
    (tmp_path / "s/1/result.json").write_bytes(b'{"stat')
    done = railcrane(tmp_path, "log", "s")
    assert (done.returncode, done.stderr.count("is damaged")) == (2, 2)
    assert "Logged 1 run;" in done.stdout
    assert railcrane(tmp_path, "continue", "s").stdout.count("done before") == 1
    assert [job["status"] for job in rows_in(tmp_path / "s/summary.csv")] == ["feasible"] * 3
