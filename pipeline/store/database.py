"""The one SQLite file of a server, with its shifts and its queue, and its versions."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from railcrane.pipeline.disk.faults import NewerError
from railcrane.pipeline.disk.files import make_folder
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

DATABASE_FILE = "shifts.db"

Migration = Callable[[sqlite3.Connection, Path], None]
"""Leads from one version to the next, given the connection and the server's folder."""


class DatabaseError(InputError):
    """The file cannot be read or written."""


class Database:
    def __init__(self, root: Path, migrations: Sequence[Migration]) -> None:
        """Make the file in a folder, or bring it up to date and keep a copy of it as it was.

        Raises:
            InputError: The file cannot be used. It is then left as it is.
        """
        self.path = root / DATABASE_FILE
        make_folder(root)
        with self.writing() as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > len(migrations):
                raise NewerError.at(self.path)
            if 0 < version < len(migrations):
                self._keep_copy(version)
            for migrate in migrations[version:]:
                migrate(connection, root)
            connection.execute(f"PRAGMA user_version = {len(migrations)}")

    @property
    def copies(self) -> list[Path]:
        """The copies that were kept of its earlier versions."""
        return sorted(self.path.parent.glob(f"{self.path.stem}.v*.db"))

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Open a connection for a query."""
        with connected(self.path) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Open a transaction. All of it or none is on the disk when it ends."""
        with connected(self.path) as connection, connection:
            # A transaction that only later asks to write would not wait for another writer.
            connection.execute("BEGIN IMMEDIATE")
            yield connection

    def _keep_copy(self, version: int) -> None:
        copy = self.path.with_name(f"{self.path.stem}.v{version}.db")
        with connected(self.path) as source, connected(copy) as target:
            source.backup(target)


@contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    """Connect to a file, and turn any fault of SQLite's into DatabaseError."""
    try:
        with closing(sqlite3.connect(path, isolation_level=None)) as connection:
            connection.execute("PRAGMA synchronous = EXTRA")  # the journal's removal too
            connection.execute("PRAGMA secure_delete = ON")
            yield connection
    except sqlite3.Error as error:
        text = phrase(
            "Nothing was saved: {path} cannot be used ({fault})", path=path, fault=str(error)
        )
        raise DatabaseError(text) from error
