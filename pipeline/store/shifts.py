"""Each shift's log of changes. None is ever rewritten."""

import sqlite3
import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from railcrane.pipeline.run.stored_problem import adapter_of
from railcrane.pipeline.shift.changes import KINDS, CabCodeSet, Change
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.database import Database, connected
from railcrane.pipeline.store.jobs import JobRow, insert_job

COLUMNS = {"token", "number", "made_at"}
"""The fields of a change that have columns of their own. The others are JSON."""


class ShiftStore:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._saved = threading.Condition()
        self.saves = 0

    def shift_ids(self) -> list[str]:
        """List the ids of all shifts."""
        with self._database.reading() as connection:
            rows = connection.execute("SELECT shift FROM changes WHERE number = 1")
            return [shift_id for (shift_id,) in rows]

    def shift(self, shift_id: str) -> Shift:
        """Read a shift. One that does not exist has no changes."""
        query = 'SELECT kind, "values", token, number, made_at FROM changes WHERE shift = ?'
        with self._database.reading() as connection:
            rows = connection.execute(f"{query} ORDER BY number", [shift_id]).fetchall()
        return Shift.of(shift_id, [_change_from(*row) for row in rows])

    def version_of(self, shift_id: str) -> int:
        """Find the number of a shift's last change, or 0."""
        with self._database.reading() as connection:
            query = "SELECT max(number) FROM changes WHERE shift = ?"
            return connection.execute(query, [shift_id]).fetchone()[0] or 0

    def with_cab_code(self, checksum: str) -> str | None:
        """Find the id of the shift that has issued a code, whether or not that still holds."""
        with self._database.reading() as connection:
            query = "SELECT shift FROM changes WHERE kind = ? AND token = ?"
            row = connection.execute(query, [CabCodeSet.kind, checksum]).fetchone()
        return row and row[0]

    def wait_for_change(self, seen: int, most_s: float) -> None:
        """Wait until any shift has changed, since `saves` was `seen`."""
        with self._saved:
            self._saved.wait_for(lambda: self.saves != seen, most_s)

    def append(self, shift_id: str, changes: Sequence[Change], job: JobRow | None = None) -> None:
        """Save numbered changes, and the job that one of them asks for: all or none."""
        with self._database.writing() as connection:
            insert_changes(connection, shift_id, changes)
            if job:
                insert_job(connection, job)
        with self._saved:
            self.saves += 1
            self._saved.notify_all()

    def remove(self, shift_ids: Iterable[str]) -> None:
        """Delete whole shifts with their jobs, from the file's earlier copies too."""
        rows = [[shift_id] for shift_id in shift_ids]
        with self._database.writing() as connection:
            connection.executemany("DELETE FROM changes WHERE shift = ?", rows)
            connection.executemany("DELETE FROM jobs WHERE shift = ?", rows)
        for copy in self._database.copies:
            with connected(copy) as connection:
                connection.executemany("DELETE FROM changes WHERE shift = ?", rows)


def insert_changes(
    connection: sqlite3.Connection, shift_id: str, changes: Iterable[Change]
) -> None:
    """Add a shift's changes, within a transaction."""
    for change in changes:
        values = adapter_of(type(change)).dump_json(change, exclude=COLUMNS, warnings=False)
        row = shift_id, change.number, change.kind, values.decode(), change.token, change.made_at
        connection.execute("INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?)", row)


@lru_cache(maxsize=20_000)
def _change_from(kind: str, values: str, token: str | None, number: int, made_at: float) -> Change:
    """Parse a row. Every request reads its whole shift, so each row is parsed only once."""
    change = adapter_of(KINDS[kind]).validate_json(values)
    return replace(change, token=token, number=number, made_at=made_at)
