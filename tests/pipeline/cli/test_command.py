"""The real command, in a subprocess."""

import shutil

import pytest

from railcrane.pipeline.settings.composing import compose_config
from railcrane.pipeline.settings.overrides import for_hydra
from railcrane.pipeline.settings.parsing import read_settings
from tests.support.running import DATA, config_of, press_ctrl_c, railcrane, result_in, start


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("manifest=none.csv", 2, "none.csv: no such file"),
        ("alpha=2", 2, "alpha must be from 0 to 1"),
        ("alpah=0.3", 2, "did you mean 'alpha'?"),
        ("solver=exat", 2, "did you mean 'exact'?"),
        ("solver.start=rule", 2, "belongs to solver=cpsat"),
        ("alpha=0.1,0.3", 2, "add -m"),
        ("alpha=(", 2, "cannot be read"),
        ("train.csv", 2, "did you mean manifest=train.csv?"),
        ("deadline_s=100", 3, "the earliest possible finish is 1795 s"),
    ],
)
def test_one_message_and_a_status(tmp_path, arguments, status, message):
    done = railcrane(tmp_path, "tracking=none", *arguments.split())
    (line,) = (x for x in done.stderr.splitlines() if not x.startswith(("Compiling", "With allow")))
    assert message in line
    assert done.returncode == status


@pytest.mark.slow
def test_help_is_for_users(tmp_path):
    done = railcrane(tmp_path, "--help")
    assert done.returncode == 0
    assert "railcrane manifest=train.xlsx" in done.stdout


@pytest.mark.parametrize(
    "name",
    [
        "작업.csv",
        "~/a.csv",
        "a (1) [2].csv",
        "a=b.csv",
        "2024_01",
        "it's.csv",
        "${oc.env:HOME}",
        "a\\${b}\\",
        "1e3",
    ],
)
def test_a_files_name_reaches_the_config_unchanged(name):
    assert config_of(f"manifest={name}")["manifest"] == name


def test_a_comma_separates_files_unless_it_is_in_a_name(tmp_path):
    (tmp_path / "a,b.csv").touch()
    assert for_hydra("manifest=a.csv,b.csv") == "manifest='a.csv','b.csv'"
    assert for_hydra(f"manifest={tmp_path}/a,b.csv") == f"manifest='{tmp_path}/a,b.csv'"


@pytest.mark.slow
def test_a_korean_file_under_home_on_an_ascii_terminal(tmp_path):
    shutil.copy(DATA / "korean-cp949.csv", tmp_path / "작업 (1).csv")
    arguments = ("manifest=~/작업 (1).csv", "alpha=0.3", "tracking=none")
    assert (
        railcrane(tmp_path, *arguments, HOME=str(tmp_path), PYTHONIOENCODING="ascii").returncode
        == 0
    )
    (folder,) = (tmp_path / "outputs").glob("*/*")
    assert result_in(folder)["objective"] == 2183.5


@pytest.mark.slow
def test_ctrl_c_saves_the_best_plan(tmp_path):
    process = start(
        tmp_path, "instance=tenfold", "time_limit=3600", "tracking=none", "hydra.run.dir=run"
    )
    assert process.stdout.readline().startswith("tenfold")
    press_ctrl_c(process)
    assert process.returncode == 130
    assert result_in(tmp_path / "run")["status"] == "feasible"
    assert (tmp_path / "run" / "work-order.xlsx").exists()


def test_size_codes_can_be_typed_one_by_one():
    settings = read_settings(compose_config(["sizes.45GP=40", "sizes.2210=20"]))
    assert settings.dialect.sizes == {"45GP": 40, "2210": 20}


def test_a_wagon_type_may_start_with_a_digit():
    typed = ["wagon_types.60ft.wagon_ft=60", "wagon_types.60ft.axles=4", "wagon_types.L.like=Sgns"]
    types = read_settings(compose_config(typed)).dialect.wagon_types
    assert types == {"60ft": {"wagon_ft": 60, "axles": 4}, "L": {"like": "Sgns"}}
