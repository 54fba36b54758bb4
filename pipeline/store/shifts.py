"""Keeps every shift's changes in one SQLite file. None is ever rewritten."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from railcrane.pipeline.shift.changes import Change, Kind
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

SHIFTS_FILE = "shifts.db"
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE changes (
            shift TEXT NOT NULL,
            number INTEGER NOT NULL,
            kind TEXT NOT NULL,
            "values" TEXT NOT NULL,
            token TEXT,
            made_at REAL NOT NULL,
            PRIMARY KEY (shift, number),
            UNIQUE (shift, token)
        )""",
    ),
)
"""The statements that lead to each version from the one before. Only ever add to these."""


class ShiftStore:
    def __init__(self, path: Path) -> None:
        """Makes the file, or brings it up to date. Raises InputError if it cannot be used."""
        self._path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        with self._transaction() as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > len(MIGRATIONS):
                raise InputError(f"{path} is from a newer Railcrane; upgrade to open it")
            for statement in (each for step in MIGRATIONS[version:] for each in step):
                database.execute(statement)
            database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    def shift_ids(self) -> list[str]:
        """Of all shifts."""
        with self._transaction() as database:
            return [
                row[0] for row in database.execute("SELECT shift FROM changes WHERE number = 1")
            ]

    def remove(self, shifts: Iterable[str]) -> None:
        """Delete whole shifts, all or none."""
        with self._transaction() as database:
            database.execute("PRAGMA secure_delete = ON")
            database.executemany("DELETE FROM changes WHERE shift = ?", ([x] for x in shifts))

    def changes(self, shift: str) -> list[Change]:
        """In their order."""
        query = 'SELECT kind, "values", token, number, made_at FROM changes WHERE shift = ?'
        with self._transaction() as database:
            rows = database.execute(f"{query} ORDER BY number", [shift]).fetchall()
        return [Change(Kind(kind), json.loads(values), *rest) for kind, values, *rest in rows]

    def append(self, shift: str, changes: Sequence[Change]) -> None:
        """All or none. They are on the disk when this returns."""
        rows = [
            (shift, c.number, c.kind, json.dumps(c.values), c.token, c.made_at) for c in changes
        ]
        with self._transaction() as database:
            database.executemany("INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?)", rows)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self._path, isolation_level=None)) as database, database:
                database.execute("BEGIN")
                yield database
        except sqlite3.Error as error:
            text = phrase(
                "Nothing was saved: {path} cannot be used ({fault})",
                path=self._path,
                fault=str(error),
            )
            raise InputError(text) from error
