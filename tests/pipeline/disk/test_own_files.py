"""Whatever goes wrong while a run is saved, its folder holds the earlier run or the new one."""

import errno
import itertools
import os
import random
import shutil
import time
from pathlib import Path

import pytest

from railcrane.pipeline.disk.own_files import LEDGER, OwnFiles
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.run.reopening import reopen
from tests.support.running import result_in, run, start, wait_for

EARLIER = "solver=sweep", "instance=data01", "allow.left_behind=true"
NEWER = "solver=sweep", "instance=data02"
WRITES = (Path, "write_bytes"), (Path, "replace"), (Path, "mkdir"), (os, "fsync")


@pytest.fixture
def earlier(tmp_path, monkeypatch):
    """A finished run, with a file that the newer one lacks. Its documents are only names."""
    report = "railcrane.pipeline.report"
    monkeypatch.setattr(f"{report}.workbook.work_order.work_order", lambda made: made.inputs.name)
    monkeypatch.setattr(f"{report}.page.report_page", lambda made, _: made.inputs.name)
    monkeypatch.setattr(f"{report}.charts.plan_chart.plan_pictures", lambda _: (None, b"png"))
    monkeypatch.setattr("railcrane.pipeline.disk.files.RETRY_PAUSES_S", ())
    assert run(tmp_path / "earlier", *EARLIER).exit_status == 0
    (tmp_path / "earlier" / "mine.txt").write_text("mine")
    return tmp_path / "earlier"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LEDGER)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def before_each_write(monkeypatch, act):
    def after_acting(usual):
        def write(*arguments, **options):
            act()
            return usual(*arguments, **options)

        return write

    for owner, name in WRITES:
        monkeypatch.setattr(owner, name, after_acting(getattr(owner, name)))


def whole_run_in(folder):
    """Its train."""
    record = Record.open(folder)
    shown = {name for name in contents(folder) if not name.startswith(".")}
    assert shown - {"mine.txt"} == {"run.json", *record.files}
    assert reopen(folder).plan.objective == result_in(folder)["objective"]
    return record.train


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "said"),
    [(errno.ENOSPC, "There is no room on the disk for"), (errno.EACCES, "in another program")],
)
def test_a_fault_at_any_write_is_said_and_loses_nothing(earlier, tmp_path, fault, said):
    failures = 0
    for failing in itertools.count(2):  # the first is this test's own mkdir
        folder = shutil.copytree(earlier, tmp_path / str(failing))
        writes = itertools.count(1)

        def fail_once(writes=writes, failing=failing):
            if next(writes) == failing:
                raise OSError(fault, os.strerror(fault))

        with pytest.MonkeyPatch.context() as patch:
            before_each_write(patch, fail_once)
            record = run(folder, *NEWER)
        if record.exit_status:
            failures += 1
            assert (record.exit_status, record.files) == (1, [])
            assert said in record.message
            assert ".new-" not in record.message
            assert contents(folder) == contents(earlier)
        else:
            assert whole_run_in(folder) == "data02"
        if next(writes) <= failing:
            break
    assert failures > 60


@pytest.mark.slow
def test_a_kill_at_any_write_leaves_one_whole_run(earlier, tmp_path):
    moments = []

    def photograph():
        moments.append(shutil.copytree(earlier, tmp_path / str(len(moments))))

    with pytest.MonkeyPatch.context() as patch:
        before_each_write(patch, photograph)
        run(earlier, *NEWER)
    trains = []
    for folder in moments:
        shown = whole_run_in(folder) if (folder / "run.json").exists() else None
        OwnFiles(folder)
        trains.append((shown, whole_run_in(folder)))
        assert run(folder, *NEWER).exit_status == 0
        assert not list(folder.glob(".new-*"))
    assert set(trains) == {
        *(("data01", "data01"), ("data01", "data02")),
        *((None, "data02"), ("data02", "data02")),
    }


@pytest.mark.slow
def test_a_process_that_is_killed_at_random_moments_leaves_one_whole_run(tmp_path):
    folder = tmp_path / "run"
    run(folder, *EARLIER)
    draw = random.Random(0)
    for _ in range(4):
        leftovers = set(folder.glob(".new-*"))
        process = start(tmp_path, *NEWER, "tracking=none", "hydra.run.dir=run")
        wait_for(lambda old=leftovers: set(folder.glob(".new-*")) - old, process)
        time.sleep(draw.uniform(0, 1.5))
        process.kill()
        process.communicate()
        OwnFiles(folder)
        assert whole_run_in(folder) in ("data01", "data02")
    assert run(folder, *NEWER).exit_status == 0


def forbid_solving(monkeypatch):
    monkeypatch.setattr("railcrane.pipeline.run.stages.solve", lambda *_, **__: pytest.fail("late"))


def test_an_open_work_order_is_named_before_solving(earlier, monkeypatch):
    before = contents(earlier)
    replace = Path.replace

    def as_on_windows(path, target):
        if path.name == "work-order.xlsx":
            raise PermissionError(errno.EACCES, "It is being used by another process")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    forbid_solving(monkeypatch)
    record = run(earlier, *NEWER)
    assert record.message.startswith(f"{earlier / 'work-order.xlsx'} is open in another program")
    assert (record.exit_status, contents(earlier)) == (1, before)


def test_a_nearly_full_disk_is_said_before_solving(tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=40_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    forbid_solving(monkeypatch)
    record = run(tmp_path, *NEWER, "language=ko")
    assert (record.exit_status, "공간이 없습니다" in record.message) == (1, True)
    assert Record.open(tmp_path).reasons["en"].startswith("There is no room on the disk")


@pytest.mark.parametrize("name", ["run.json", "result.json", LEDGER])
def test_a_damaged_run_is_replaced_by_the_next(earlier, name):
    (earlier / name).write_bytes(b"\0\xff")
    assert run(earlier, *NEWER).exit_status == 0
    assert whole_run_in(earlier) == "data02"


def test_a_ledger_cannot_have_a_file_elsewhere_deleted(earlier, tmp_path):
    (tmp_path / "elsewhere.txt").touch()
    with (earlier / LEDGER).open("a") as ledger:
        ledger.write("../elsewhere.txt\n\n.\n")
    assert run(earlier, *NEWER).exit_status == 0
    assert (tmp_path / "elsewhere.txt").exists()
