"""The shifts' file: its versions, and what follows from the changes in it."""

import sqlite3
from contextlib import closing

import pytest

from railcrane import InputError, LiftCancelled, Move
from railcrane.pipeline.shift.changes import ClockSet, Issued, Opened, Reported, Undone
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.database import Database
from railcrane.pipeline.store.migrations import MIGRATIONS
from railcrane.pipeline.store.shifts import ShiftStore

OPEN = Opened("u", {"alpha": 0.5})
CANCEL = Reported((LiftCancelled("'); DROP TABLE changes; --", move=Move.LOAD),), token="once")


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


def shifts_at(path, *later):
    return ShiftStore(Database(path.parent, [*MIGRATIONS, *later]))


def rebuild(connection, _):
    connection.execute("ALTER TABLE changes RENAME TO old")
    connection.execute("CREATE TABLE changes AS SELECT * FROM old")


@pytest.fixture
def path(tmp_path):
    shifts_at(tmp_path / "shifts.db").append("s", Shift.of("s", []).after(OPEN, CANCEL).changes)
    return tmp_path / "shifts.db"


def test_changes_are_stored_all_or_none_and_a_token_only_once(path):
    shifts = shifts_at(path)
    again = shifts.shift("s").after(ClockSet(0), CANCEL)
    with pytest.raises(InputError, match="Nothing was saved"):
        shifts.append("s", again.changes[2:])
    assert shifts.shift("s").changes == Shift.of("s", []).after(OPEN, CANCEL).changes


def test_a_migration_runs_once_keeps_the_changes_and_leaves_a_copy(path):
    before = shifts_at(path).shift("s")
    shifts_at(path, rebuild)
    assert shifts_at(path, rebuild).shift("s") == before
    assert sql(path, "PRAGMA user_version") == [(len(MIGRATIONS) + 1,)]
    (copy,) = path.parent.glob("shifts.v*.db")
    assert sql(copy, "SELECT count(*) FROM changes") == [(2,)]
    shifts_at(path, rebuild).remove(["s"])
    assert b"DROP TABLE" not in copy.read_bytes()


def test_a_migration_that_fails_leaves_the_file_as_it_was(path):
    before = path.read_bytes()
    with pytest.raises(InputError, match="cannot be used"):
        shifts_at(path, rebuild, lambda connection, _: connection.execute("nonsense"))
    assert path.read_bytes() == before


def test_a_newer_or_a_damaged_file_is_refused_and_left_alone(path):
    sql(path, "PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer Railcrane"):
        shifts_at(path)
    path.write_text("not a database, but someone's notes")
    with pytest.raises(InputError, match="cannot be used"):
        shifts_at(path)
    assert path.read_text().endswith("notes")


def test_a_transaction_is_synced_in_full_and_is_the_writer_from_its_start(path):
    with Database(path.parent, MIGRATIONS).writing() as connection:
        assert connection.execute("PRAGMA synchronous").fetchone() == (3,)
        with closing(sqlite3.connect(path, timeout=0)) as other:  # noqa: SIM117
            with pytest.raises(sqlite3.OperationalError, match="locked"):
                other.execute("BEGIN IMMEDIATE")


def test_an_undo_can_be_undone():
    shift = Shift.of("s", []).after(OPEN, CANCEL, Undone(2))
    assert (shift.reports, shift.undoable()) == ([], {3})
    shift = shift.after(Undone(3))
    assert (len(shift.reports), shift.undoable()) == (1, {2, 4})


def test_a_revision_whose_issue_is_undone_keeps_its_number():
    shift = Shift.of("s", []).after(OPEN, Issued("a", 0), Issued("b", 1), Undone(3))
    assert (shift.in_force, shift.next_revision) == ("a", 2)
