"""Mends a SQLite store whose folder has moved. MLflow keeps absolute paths to artifacts."""

import re
import sqlite3
from pathlib import Path, PurePath
from urllib.parse import urlparse
from urllib.request import url2pathname

PATH_COLUMNS = {"experiments": "artifact_location", "runs": "artifact_uri"}


def folder_uri(folder: PurePath) -> str:
    """MLflow refuses the usual `file://server/share`, so a share is named as part of the path."""
    return re.sub(r"^file://(?!/)", "file:///%5C", folder.as_uri())


def follow_move(connection: sqlite3.Connection, artifacts: Path) -> None:
    """Point experiments and runs at the artifacts' folder that now stands beside the store."""
    try:
        rows = connection.execute("select artifact_location from experiments")
        locations = [location for (location,) in rows]
    except sqlite3.OperationalError:
        return  # MLflow will say what it makes of this file
    marker = f"/{folder_uri(artifacts).rpartition('/')[2]}/"
    roots = {old[: old.rindex(marker) + len(marker)] for old in locations if old and marker in old}
    new = f"{folder_uri(artifacts)}/"
    for old in roots - {new}:
        is_gone = not Path(url2pathname(urlparse(old).path)).exists()
        if old.startswith("file:") and (is_gone or artifacts.exists()):
            with connection:
                for table, column in PATH_COLUMNS.items():
                    connection.execute(
                        f"update {table} set {column} = :new || substr({column}, length(:old) + 1) "
                        f"where substr({column}, 1, length(:old)) = :old",
                        {"old": old, "new": new},
                    )
