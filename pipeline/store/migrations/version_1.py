"""Version 1: a log of each shift's changes."""

import sqlite3
from pathlib import Path


def migrate(connection: sqlite3.Connection, _root: Path) -> None:
    """Make the table of changes."""
    connection.execute(
        """CREATE TABLE changes (
            shift TEXT NOT NULL,
            number INTEGER NOT NULL,
            kind TEXT NOT NULL,
            "values" TEXT NOT NULL,
            token TEXT,
            made_at REAL NOT NULL,
            PRIMARY KEY (shift, number),
            UNIQUE (shift, token)
        )"""
    )
