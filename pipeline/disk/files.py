"""Writes files whole or not at all, and keeps text from turning into formulas."""

import csv
import hashlib
import io
import json
import os
import secrets
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from railcrane.pipeline.disk.faults import DamagedError, SaveError

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
RETRY_PAUSES_S = (0.01, 0.03, 0.1, 0.3, 0.6)


def write_file(path: Path, content: str | bytes) -> None:
    """Write a file whole or not at all."""
    partial = path.with_name(f".{secrets.token_hex(4)}.partial")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        with partial.open("r+b") as file:
            os.fsync(file)  # or a power cut could leave the new name on an empty file
        replace_file(partial, path)
        sync_folder(path.parent)
    except OSError as error:
        raise SaveError.of(error, path) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def make_folder(folder: Path) -> None:
    """Make a folder and those above it, so that they outlast a power cut."""
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)


def sync_folder(folder: Path) -> None:
    """Make the names in a folder outlast a power cut, where the system allows that."""
    with suppress(OSError):  # Windows cannot open a folder, and some file servers cannot sync one
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def is_writable(folder: Path) -> bool:
    """Say whether files can be made in a folder. Windows' rights show only by trying."""
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def replace_file(new: Path, path: Path) -> None:
    """Rename `new` to `path`. Windows refuses while a virus scanner holds either, so try again."""
    for pause_s in RETRY_PAUSES_S:
        try:
            new.replace(path)
        except PermissionError:
            time.sleep(pause_s)
        else:
            return
    new.replace(path)


def write_json(
    path: Path, content: Mapping[str, Any] | Sequence[Any], indent: int | None = 2
) -> None:
    """Write JSON whole or not at all. Without an `indent` it is one line, which is quicker."""
    write_file(path, json.dumps(content, indent=indent, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    """Read the object in a JSON file. Raises DamagedError if it holds none."""
    with suppress(ValueError):
        if isinstance(content := json.loads(path.read_bytes()), dict):
            return content
    raise DamagedError.at(path)


def checksum_of(path: Path) -> str:
    """A file's SHA-256."""
    return hashlib.sha256(path.read_bytes()).hexdigest()


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    """Write these columns of the rows, whole or not at all."""
    write_file(path, csv_bytes(columns, rows))


def write_frame(path: Path, frame: Any) -> None:
    """Write a pandas table as `write_csv` would."""
    write_csv(path, list(frame.columns), frame.to_dict("records"))


def csv_bytes(
    columns: Sequence[str],
    rows: Iterable[Mapping[str, object]],
    guarded: Callable[[str], str] = "'{}".format,
) -> bytes:
    """Make a CSV file. It has a byte-order mark, without which Excel garbles Korean."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([as_cell(row.get(column), guarded) for column in columns] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def as_cell(value: object, guarded: Callable[[str], str] = "'{}".format) -> str:
    """Turn a value into a cell's text. What a spreadsheet would run as a formula is `guarded`."""
    if isinstance(value, str):
        return guarded(value) if value.startswith(FORMULA_STARTS) else value
    if isinstance(value, float):
        return "" if value != value else f"{value:.12g}"
    return "" if value is None else str(value)


@cache
def read_bundled(path: Path) -> dict[str, Any]:
    """Read a YAML file that comes with Railcrane, once. Do not change what is returned."""
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
