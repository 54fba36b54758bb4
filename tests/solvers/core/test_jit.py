import errno
import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from railcrane.solvers.core import jit, kernel_cache
from tests.support.running import ROOT


@pytest.fixture(autouse=True)
def folders(monkeypatch, tmp_path):
    """A cache of this test's own."""
    both = [tmp_path / "beside", tmp_path / "users"]
    monkeypatch.setattr(kernel_cache, "folders", lambda: both)
    monkeypatch.setattr(jit, "_compilers", {})
    return both


def negate(number):
    return -number


def is_loaded(number=2):
    """Whether a process that starts now finds the kernel in the cache. It works either way."""
    compiled = jit.kernel(negate)
    assert compiled(number) == -number
    return bool(compiled.stats.cache_hits)


def entry_in(folder):
    (entry,) = (path for path in folder.iterdir() if not path.suffix)
    return entry


def test_each_signature_is_compiled_once():
    assert [is_loaded(number) for number in (2, 2.0, 3, 3.0)] == [False, False, True, True]


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: whole[: len(whole) // 2],
        lambda whole: bytes(len(whole)),
        lambda whole: whole[:2000] + bytes([whole[2000] ^ 1]) + whole[2001:],
    ],
)
def test_a_damaged_entry_is_a_miss_and_is_mended(folders, damage):
    is_loaded()
    entry = entry_in(folders[0])
    entry.write_bytes(damage(entry.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_a_whole_entry_that_cannot_be_loaded_is_a_miss(folders):
    is_loaded()
    kernel_cache.write_entry(entry_in(folders[0]).name, b"no kernel")
    assert [is_loaded(), is_loaded()] == [False, True]


def test_the_users_folder_stands_in_for_one_that_cannot_be_written(folders):
    folders[0].touch()
    assert [is_loaded(), is_loaded()] == [False, True]
    assert entry_in(folders[1]).name.startswith("negate-")


def test_without_a_writable_folder_kernels_are_not_cached(folders):
    for folder in folders:
        folder.touch()
    assert [is_loaded(), is_loaded()] == [False, False]


def test_a_disk_that_fills_during_a_save_spoils_nothing(monkeypatch):
    write_bytes = Path.write_bytes

    def fill(path, content):
        write_bytes(path, content[:100])
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as full:
        full.setattr(Path, "write_bytes", fill)
        assert not is_loaded()
    assert [is_loaded(), is_loaded()] == [False, True]


@pytest.mark.parametrize("package", ["core", "rules", "proof"])
def test_a_changed_constant_changes_the_entry(monkeypatch, tmp_path, package):
    (tmp_path / package).mkdir()
    monkeypatch.setattr(kernel_cache, "PACKAGE", tmp_path)
    uncached = kernel_cache.checksum_of_sources.__wrapped__
    monkeypatch.setattr(kernel_cache, "checksum_of_sources", uncached)
    monkeypatch.setattr(negate, "__module__", "railcrane.solvers.proof.graph")
    entries = set()
    for body in ("one", "two"):
        (tmp_path / package / "graph.py").write_text(f"LIMIT = {body!r}")
        entries.add(kernel_cache.KernelCache(negate).entry_for("int64"))
    assert len(entries) == 2


def test_a_kernel_that_is_being_compiled_elsewhere_is_awaited_and_loaded(folders):
    is_loaded()
    entry = entry_in(folders[0])
    whole = entry.read_bytes()
    entry.unlink()
    loaded = []
    waiting = threading.Thread(target=lambda: loaded.append(is_loaded()))
    with kernel_cache.sole_compiler(entry.name):
        waiting.start()
        waiting.join(1)
        entry.write_bytes(whole)
    waiting.join()
    assert loaded == [True]


def test_compiling_is_announced_and_kept_off_the_clock(monkeypatch, caplog):
    readings = []

    def double(number):
        return 2 * number

    class Reader(jit.event.Listener):
        def on_start(self, _):
            readings.append(jit.stopwatch.now())

        on_end = on_start

    double.__module__ = "railcrane.solvers.example"
    monkeypatch.setattr(jit.log, "handlers", [caplog.handler])
    caplog.set_level(logging.INFO, jit.log.name)
    with (
        jit.event.install_listener("numba:compile", Reader()),
        jit.event.install_listener("numba:compile", jit._Announcer()),
    ):
        assert jit.kernel(double)(2) == 4
    assert readings[0] == readings[-1]
    assert "Compiling" in caplog.text


def test_a_kernel_is_compiled_aside_once_and_only_if_it_is_missing(tmp_path):
    compiled, task = jit.kernel(negate), (tmp_path / "done").touch
    is_loaded(2.0)
    whole, real = (jit.signature_of(compiled, number) for number in (2, 2.0))
    begun = [jit.compile_aside(compiled, signature, task) for signature in (real, whole, whole)]
    assert begun == [False, True, False]
    assert [process.wait() for process in jit._compilers.values()] == [0]
    assert (tmp_path / "done").exists()
    assert compiled(2) == -2


def test_a_kernel_still_compiles_after_its_compiler_process_fails(tmp_path):
    compiled, task = jit.kernel(negate), (tmp_path / "no" / "folder").touch
    assert jit.compile_aside(compiled, jit.signature_of(compiled, 2), task)
    assert [process.wait() for process in jit._compilers.values()] == [1]
    assert compiled(2) == -2


@pytest.mark.slow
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
