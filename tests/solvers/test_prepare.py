"""After `railcrane prepare`, nothing compiles."""

import subprocess
import sys
from pathlib import Path

import pytest

from railcrane.solvers import prepare
from railcrane.solvers.core import kernel_cache
from railcrane.solvers.prepare import KINDS, Preparation, PreparationError, missing_kinds
from tests.support.running import ROOT, railcrane


@pytest.mark.slow
def test_no_plan_or_replan_needs_a_kernel_that_is_not_prepared(tmp_path):
    command = [sys.executable, "-m", "tests.support.unprepared", tmp_path]
    printed = subprocess.check_output(command, cwd=ROOT, text=True)
    assert printed.splitlines()[-1] == "Not prepared: []"


@pytest.fixture
def copied_cache(tmp_path, monkeypatch):
    """A prepared cache that this test, and the processes that it starts, may spoil."""
    list(Preparation(2).run())
    copy = tmp_path / "cache" / "kernels"
    copy.mkdir(parents=True)
    for kind in KINDS:
        listing = prepare._list_of(kind)
        for entry in (listing, *kernel_cache.read_entry(listing).decode().split()):
            found = next(f / entry for f in kernel_cache.folders() if (f / entry).exists())
            (copy / entry).write_bytes(found.read_bytes())
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(copy.parent))
    monkeypatch.setattr(kernel_cache, "folders", lambda: [copy])
    return copy


@pytest.mark.slow
def test_prepare_compiles_again_only_what_is_damaged(copied_cache, tmp_path):
    assert missing_kinds() == []
    next(copied_cache.glob("breed-*")).write_bytes(b"")
    assert missing_kinds() == ["the genetic algorithm"]
    lines = railcrane(tmp_path, "prepare").stdout.splitlines()
    assert lines[0].startswith("Compiling 1 of 9 parts")
    assert lines[1].endswith(" s: the genetic algorithm")
    assert (lines[2:], missing_kinds()) == (["Everything is compiled."], [])


def test_a_cache_that_keeps_nothing_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(prepare, "KINDS", {"one crane": None})
    monkeypatch.setattr(prepare, "_prepare", str)
    monkeypatch.setattr(kernel_cache, "folders", lambda: [Path("here"), Path("there")])
    with pytest.raises(PreparationError, match="neither in here nor there"):
        list(Preparation(1).run())


def test_a_compiler_that_fails_is_named(monkeypatch):
    monkeypatch.setattr(prepare, "KINDS", {"no such kind": None})
    with pytest.raises(PreparationError, match="no such kind ended with status 1") as raised:
        list(Preparation(1).run())
    assert "KeyError" in raised.value.__notes__[0]
