"""The wagon list and the load list as two files."""

import pytest

import railcrane
from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.run.reopening import reopen
from tests.support.running import railcrane as command
from tests.support.running import result_in, rows_in, run

FILES = {
    "units (1).csv": "Container;Wagon No;Weight (kg)\nA;318045520029;21000\nB;318045520011;9000",
    "화차.csv": "Wagon No,Car type\n318045520011,Sgns\n318045520029,Sggrss",
    "loads.csv": "Container,Wagon No,Size,Weight (t)\nL,318045520029,40,12",
}
LISTED = f"manifest=[{', '.join(FILES)}]"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


@pytest.mark.filterwarnings("ignore")
def test_the_wagon_list_gives_the_order_and_a_files_name_the_move():
    units = railcrane.read_manifest(list(FILES)).containers
    places = [(unit.name, unit.move, unit.wagon.position, unit.wagon.wagon_ft) for unit in units]
    assert places == [("A", "unload", 2, 80), ("B", "unload", 1, 60), ("L", "load", 2, 80)]


@pytest.mark.parametrize("arguments", [list(FILES), [LISTED]])
def test_a_finding_names_its_file(tmp_path, capsys, arguments):
    (tmp_path / "loads.csv").write_text(FILES["loads.csv"].replace("12", "heavy"))
    assert dispatch(["check", *arguments]) == 2
    assert "sheet 'loads.csv', row 2, column D" in capsys.readouterr().err


def test_a_run_keeps_every_file(tmp_path):
    record = run(tmp_path / "run", LISTED)
    for name in FILES:
        (tmp_path / name).unlink()
    assert record.train == " + ".join(FILES)
    assert reopen(tmp_path / "run").plan.objective == result_in(tmp_path / "run")["objective"]


@pytest.mark.slow
def test_a_sweep_reads_its_own_copies(tmp_path):
    sweep = "-m", LISTED, "alpha=0,1", "solver=fcfs", "tracking=none", "hydra.sweep.dir=sweep"
    assert command(tmp_path, *sweep).returncode == 0
    for name in FILES:
        (tmp_path / name).unlink()
    (tmp_path / "sweep/1/run.json").unlink()
    assert command(tmp_path, "continue", "sweep").stdout.count("done before") == 1
    jobs = rows_in(tmp_path / "sweep/summary.csv")
    assert [(job["instance"], bool(job["objective"])) for job in jobs] == [
        (" + ".join(FILES), True)
    ] * 2


def test_a_second_file_that_is_missing_is_named(capsys):
    assert dispatch(["check", next(iter(FILES)), "missing.csv"]) == 2
    message = capsys.readouterr().err
    assert ("missing.csv" in message, "SETTING=VALUE" in message) == (True, False)
