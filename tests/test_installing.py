"""Railcrane starts from any checkout, and says so when the Python is the wrong one."""

import shutil
import subprocess
import sys
import tomllib

import pytest

from tests.support.running import ROOT


def python(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


def test_a_checkout_without_links_runs_its_own_code(tmp_path):
    for folder in ("conf", "pipeline", "solvers"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("kernels"))
    (tmp_path / "railcrane").mkdir()
    for file in ("run.py", "railcrane/__init__.py"):
        shutil.copy(ROOT / file, tmp_path / file)
    config = tmp_path / "conf/config.yaml"
    config.write_text(config.read_text("utf-8").replace("ring_s: 120", "ring_s: 77"), "utf-8")
    assert "ring_s: 77" in python(tmp_path, "run.py", "--cfg", "job").stdout
    found = python(tmp_path, "-c", "import railcrane.solvers as s; print(s.__file__)").stdout
    assert found.strip() == str(tmp_path / "solvers" / "__init__.py")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a clone")
def test_git_holds_no_link_and_no_name_that_windows_refuses():
    listed = subprocess.check_output(["git", "ls-files", "-sz"], cwd=ROOT, encoding="utf-8")
    entries = [entry.split("\t") for entry in listed.split("\0") if entry]
    assert [name for facts, name in entries if facts.startswith("120000")] == []
    assert [name for _, name in entries if set(name) & set('<>:"|?*') or len(name) > 120] == []
    assert len({name.lower() for _, name in entries}) == len(entries)


@pytest.mark.parametrize("minor", [9, 10, 14])
def test_a_wrong_python_gets_one_line(minor):
    code = f"import run, sys; sys.version_info = (3, {minor}, 0); run.main()"
    done = python(ROOT, "-c", code)
    (line,) = done.stderr.splitlines()
    assert line.startswith(f"Error: Railcrane needs Python 3.11 to 3.13, not 3.{minor}. `uv run")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert (done.returncode, project["requires-python"]) == (1, ">=3.11,<3.14")


def test_a_python_without_the_libraries_gets_one_line():
    (line,) = python(ROOT, "-S", "run.py").stderr.splitlines()
    assert "lacks Railcrane's libraries. `uv run railcrane`" in line
