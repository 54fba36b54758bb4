import logging
import os
import subprocess
import sys

import pytest

from railcrane.solvers.core import jit
from tests.support.running import ROOT


def test_without_a_writable_folder_kernels_are_not_cached(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(jit, "_PACKAGE", tmp_path / "file")
    monkeypatch.setattr(jit.config, "CACHE_DIR", "")
    monkeypatch.setattr(jit.platformdirs, "user_cache_path", lambda _: tmp_path / "file")
    assert jit.cache_folder.__wrapped__("exact") is None


@pytest.mark.parametrize("package", ["core", "exact"])
def test_a_changed_constant_changes_the_cache(monkeypatch, tmp_path, package):
    (tmp_path / package).mkdir()
    monkeypatch.setattr(jit, "_PACKAGE", tmp_path)
    folders = set()
    for body in ("one", "two"):
        (tmp_path / package / "graph.py").write_text(f"LIMIT = {body!r}")
        folders.add(jit.cache_folder.__wrapped__("exact"))
    assert len(folders) == 2


def test_compiling_is_announced_and_kept_off_the_clock(monkeypatch, caplog):
    readings = []

    def double(number):
        return 2 * number

    class Reader(jit.event.Listener):
        def on_start(self, _):
            readings.append(jit.stopwatch.now())

        on_end = on_start

    double.__module__ = "railcrane.solvers.example"
    monkeypatch.setattr(jit, "cache_folder", lambda _: None)
    monkeypatch.setattr(jit.log, "handlers", [caplog.handler])
    caplog.set_level(logging.INFO, jit.log.name)
    with (
        jit.event.install_listener("numba:compile", Reader()),
        jit.event.install_listener("numba:compile", jit._Announcer()),
    ):
        assert jit.kernel(double)(2) == 4
    assert readings[0] == readings[-1]
    assert "Compiling" in caplog.text


def test_a_kernel_is_compiled_aside_once_and_can_be_awaited(monkeypatch, tmp_path):
    def double(number):
        return 2 * number

    monkeypatch.setattr(jit, "cache_folder", lambda _: tmp_path)
    compiled, task = jit.kernel(double), (tmp_path / "done").touch
    assert jit.compile_aside(compiled, "whole", task)
    assert not jit.compile_aside(compiled, "whole", task)
    jit.await_compiler(compiled)
    assert (tmp_path / "done").exists()
    assert compiled(2) == 4


def test_a_kernel_still_compiles_after_its_compiler_process_fails(monkeypatch, tmp_path):
    def triple(number):
        return 3 * number

    monkeypatch.setattr(jit, "cache_folder", lambda _: tmp_path)
    compiled = jit.kernel(triple)
    assert jit.compile_aside(compiled, "whole", (tmp_path / "no" / "folder").touch)
    jit.await_compiler(compiled)
    assert compiled(2) == 6


def test_a_kernel_is_loaded_the_usual_way_if_the_quick_one_fails(monkeypatch, tmp_path):
    def negate(number):
        return -number

    monkeypatch.setattr(jit, "cache_folder", lambda _: tmp_path)
    assert jit.kernel(negate)(2) == -2
    failures = [AttributeError()]

    def load(cache, *arguments):
        if failures:
            raise failures.pop()
        return jit.caching.FunctionCache._load_overload(cache, *arguments)

    monkeypatch.setattr(jit._QuickCache, "_load_overload", load)
    again = jit.kernel(negate)
    assert again(2) == -2
    assert (failures, sum(again.stats.cache_hits.values())) == ([], 1)


def test_the_kernels_run_as_plain_python():
    code = """
from railcrane import solve
from tests.support.small_days import KINDS, small_day
from tests.support.trains import basic_train
for problem in (*map(basic_train, range(3)), *(small_day(0, kind) for kind in KINDS)):
    solve(problem, "anneal", time_limit=0.2)
print(solve(basic_train(1), time_limit=60).status)
"""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=environment)
    assert printed.strip() == b"optimal"
