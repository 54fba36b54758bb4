"""Finds the MLflow store, and creates a local one safely."""

import logging
import math
import os
import re
import secrets
import sqlite3
import sys
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

import psutil

from railcrane.pipeline.disk.files import replace_file
from railcrane.pipeline.disk.passwords import masked, unmasked
from railcrane.pipeline.tracking.moving import folder_uri, follow_move

if TYPE_CHECKING:
    from mlflow import MlflowClient

DEFAULT_DATABASE = Path("outputs/mlflow.db")
SQLITE = "sqlite:///"
LOCK_TIMEOUT_S = 120
MLFLOW_MB = 120
PANDAS_MB = 70
_OPTIONS = re.compile(r"\?\w+=[^/?]*$")
# MLflow's own defaults send telemetry, and wait four minutes for a server that is down.
ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "8",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
}


class TrackingError(Exception):
    """A run could not be logged. Its folder is whole."""


def import_mlflow() -> None:
    """Import MLflow with Railcrane's defaults for its environment and its logging."""
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    import mlflow  # noqa: F401

    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)


def require_memory(limit_mb: float) -> None:
    """Raise TrackingError if loading MLflow would take this process a tenth above its limit."""
    if "mlflow" in sys.modules:
        return
    added_mb = MLFLOW_MB + (0 if "pandas" in sys.modules else PANDAS_MB)
    needed_mb = psutil.Process().memory_info().rss / 1e6 + added_mb
    if needed_mb > 1.1 * limit_mb:
        least_mb = 10 * math.ceil(needed_mb / 10)
        raise TrackingError(f"memory_mb={limit_mb:g}, since MLflow needs memory_mb={least_mb}")


@dataclass(frozen=True)
class Store:
    uri: str
    database: Path | None = None
    """The file, if the store is SQLite."""

    @property
    def shown(self) -> str:
        """Its path or address for a message, with no password."""
        return str(self.database or masked(self.uri))

    @classmethod
    def at(cls, uri: str | None) -> "Store":
        """The store that a `tracking.uri` names, or the default one."""
        options = ""
        if not uri:
            path = DEFAULT_DATABASE
        elif uri.startswith(SQLITE):
            options = found[0] if (found := _OPTIONS.search(uri)) else ""
            path = Path(unquote(uri.removeprefix(SQLITE).removesuffix(options)))
        elif "://" not in uri and uri.endswith(".db"):
            path = Path(uri)
        else:
            return cls(unmasked(uri))
        path = path.expanduser().resolve()
        return cls(_sqlite_uri(path) + options, path)

    def artifacts(self, experiment_key: str) -> str | None:
        """An absolute place for a new experiment's files. A server chooses its own."""
        if self.uri.startswith(("http", "databricks")):
            return None
        return folder_uri(self._artifacts_folder() / experiment_key)

    def prepare(self) -> None:
        """The slow steps that wait on nothing outside this machine: the import, and a new store."""
        from filelock import FileLock

        import_mlflow()
        if self.database is None:
            return
        self.database.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(self.database.with_name(f".{self.database.name}.lock"), LOCK_TIMEOUT_S):
            if not self.database.exists() or not self.database.stat().st_size:
                self._create(self.database)
        # MLflow would go on retrying a file that is no database.
        with closing(sqlite3.connect(self.database)) as connection:
            connection.execute("pragma schema_version")
            follow_move(connection, self._artifacts_folder())

    def client(self) -> "MlflowClient":
        """An MLflow client for this store."""
        from mlflow import MlflowClient

        return MlflowClient(self.uri, self.uri)

    def _artifacts_folder(self) -> Path:
        database = self.database or DEFAULT_DATABASE.resolve()
        return database.with_name(f"{database.stem}-artifacts")

    def _create(self, database: Path) -> None:
        """Build it under another name, so that a killed process leaves no half-made store."""
        from mlflow.store.tracking.sqlalchemy_store import SqlAlchemyStore

        for leftover in database.parent.glob(".mlflow-*.partial*"):
            if leftover.name.partition(".partial")[2].startswith(f"-{database.name}"):
                leftover.unlink()
        partial = database.with_name(f".mlflow-{secrets.token_hex(4)}.partial-{database.name}")
        partial.touch()
        SqlAlchemyStore(_sqlite_uri(partial), self.artifacts("default")).engine.dispose()
        replace_file(partial, database)


def _sqlite_uri(path: Path) -> str:
    return SQLITE + path.as_posix().replace("%", "%25").replace("?", "%3F")
