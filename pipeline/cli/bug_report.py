"""The text of `railcrane bug-report`. It reads no run, no list and no setting."""

import locale
import os
import platform
import shutil
from collections.abc import Iterator
from importlib.metadata import distributions
from pathlib import Path

import railcrane
from railcrane.pipeline.disk.log_file import shareable_lines
from railcrane.solvers.model.budget import core_count

MOST_LOG_LINES = 3000
VARIABLES = ("MLFLOW_", "NUMBA_", "RAILCRANE_", "HYDRA_", "PYTHON", "UV_")


def report_text() -> str:
    """Write the bug report. The home folder, which often has the user's name, becomes ~."""
    libraries = sorted({f"{each.name} {each.version}" for each in distributions()}, key=str.lower)
    sections = {
        "System": list(_system()),
        "Compile cache": list(_cache()),
        "Libraries": libraries,
        "Log, without the errors' own words": shareable_lines()[-MOST_LOG_LINES:],
    }
    text = "\n\n".join("\n".join([f"== {name}", *lines]) for name, lines in sections.items())
    home = os.path.expanduser("~")
    return f"{text.replace(home, '~') if len(home) > 1 else text}\n"


def _system() -> Iterator[str]:
    yield f"Railcrane {railcrane.__version__} in {Path(railcrane.__file__).parent}"
    yield f"Python {platform.python_version()} on {platform.platform()}, {locale.getencoding()}"
    yield f"{core_count()} cores, {shutil.disk_usage(Path()).free // 10**6:,} MB free on this disk"
    names = sorted(name for name in os.environ if name.startswith(VARIABLES))
    yield f"Variables that are set: {', '.join(names) or 'none'}"


def _cache() -> Iterator[str]:
    try:
        from railcrane.solvers.core import kernel_cache
        from railcrane.solvers.prepare import missing_kinds
    except Exception as error:  # this may be the very fault that is to be reported
        yield f"The solvers cannot be loaded: {error!r}"
        return
    for folder in kernel_cache.folders():
        entries = [path for path in folder.glob("*") if not path.suffix]
        damaged = [path.name for path in entries if kernel_cache.read_entry(path.name) is None]
        yield f"{folder}: {len(entries)} entries; damaged: {', '.join(damaged) or 'none'}"
    yield f"Not compiled: {', '.join(missing_kinds()) or 'nothing'}"
