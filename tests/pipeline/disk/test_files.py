"""A file is written whole or not at all."""

import errno
from pathlib import Path

import pytest

from railcrane.pipeline.disk.faults import SaveError
from railcrane.pipeline.disk.files import RETRY_PAUSES_S, write_file


def hold_files(monkeypatch, refusals):
    """Refuse so many renames, as Windows does while another program has the file open."""
    replace = Path.replace
    left = iter(range(refusals))

    def refuse_at_first(new, path):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(new, path)

    monkeypatch.setattr(Path, "replace", refuse_at_first)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def fill_the_disk(path, content):
        with path.open("wb") as file:
            file.write(content[:1])
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "plan.csv", "old")
    monkeypatch.setattr("pathlib.Path.write_bytes", fill_the_disk)
    with pytest.raises(OSError, match=r"plan\.csv"):
        write_file(tmp_path / "plan.csv", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path, monkeypatch):
    write_file(tmp_path / "plan.csv", "old")
    hold_files(monkeypatch, refusals=len(RETRY_PAUSES_S))
    write_file(tmp_path / "plan.csv", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


def test_a_file_that_stays_open_is_named_and_left_whole(tmp_path, monkeypatch):
    write_file(tmp_path / "plan.csv", "old")
    hold_files(monkeypatch, refusals=len(RETRY_PAUSES_S) + 1)
    with pytest.raises(SaveError, match=r"plan\.csv") as raised:
        write_file(tmp_path / "plan.csv", "new")
    assert isinstance(raised.value.__cause__, PermissionError)
    assert raised.value.errno == raised.value.__cause__.errno
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
