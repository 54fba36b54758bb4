"""The shifts' file: its versions, and what follows from the changes in it."""

import sqlite3
from contextlib import closing

import pytest

from railcrane.pipeline.shift.changes import Change, Kind
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store import shifts as store
from railcrane.pipeline.store.shifts import ShiftStore
from railcrane.solvers.model.errors import InputError

OPEN = Change(Kind.OPEN, {"config": {"alpha": 0.5}, "upload": "u"})
CANCEL = Change(Kind.CANCEL, {"lifts": ["load '); DROP TABLE changes; --"]}, token="once")
LATER = ("ALTER TABLE changes RENAME TO old", "CREATE TABLE changes AS SELECT * FROM old")


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


@pytest.fixture
def path(tmp_path):
    ShiftStore(tmp_path / "shifts.db").append("s", Shift.of("s", []).after(OPEN, CANCEL).changes)
    return tmp_path / "shifts.db"


def test_changes_are_stored_all_or_none_and_a_token_only_once(path):
    shifts = ShiftStore(path)
    again = Shift.of("s", shifts.changes("s")).after(Change(Kind.NOW, {"time": "14:00"}), CANCEL)
    with pytest.raises(InputError, match="Nothing was saved"):
        shifts.append("s", again.changes[2:])
    assert [change.values for change in shifts.changes("s")] == [OPEN.values, CANCEL.values]


def test_a_migration_runs_once_and_keeps_the_changes(path, monkeypatch):
    before = ShiftStore(path).changes("s")
    monkeypatch.setattr(store, "MIGRATIONS", (*store.MIGRATIONS, LATER))
    ShiftStore(path)
    assert ShiftStore(path).changes("s") == before
    assert sql(path, "PRAGMA user_version") == [(len(store.MIGRATIONS),)]


def test_a_migration_that_fails_leaves_the_file_as_it_was(path, monkeypatch):
    before = path.read_bytes()
    monkeypatch.setattr(store, "MIGRATIONS", (*store.MIGRATIONS, (LATER[0], "nonsense")))
    with pytest.raises(InputError, match="cannot be used"):
        ShiftStore(path)
    assert path.read_bytes() == before


def test_a_newer_or_a_damaged_file_is_refused_and_left_alone(path):
    sql(path, "PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer Railcrane"):
        ShiftStore(path)
    path.write_text("not a database, but someone's notes")
    with pytest.raises(InputError, match="cannot be used"):
        ShiftStore(path)
    assert path.read_text().endswith("notes")


def test_an_undo_can_be_undone():
    shift = Shift.of("s", []).after(OPEN, CANCEL, Change(Kind.UNDO, {"change": 2}))
    assert (shift.cancelled, shift.undoable()) == (set(), {3})
    shift = shift.after(Change(Kind.UNDO, {"change": 3}))
    assert (len(shift.cancelled), shift.undoable()) == (1, {2, 4})


def test_a_revision_whose_issue_is_undone_keeps_its_number():
    issues = (Change(Kind.ISSUE, {"plan": name, "revision": at}) for at, name in enumerate("ab"))
    shift = Shift.of("s", []).after(OPEN, *issues, Change(Kind.UNDO, {"change": 3}))
    assert (shift.in_force, shift.next_revision) == ("a", 2)
