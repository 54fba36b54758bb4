"""Keeps compiled kernels on disk. An entry that is damaged, or cannot be saved, is only a miss.

Each entry is one file, named after all that it depends on, and begins with its own checksum. So a
half-written one is never loaded, and there is no index that two processes could spoil.
"""

import hashlib
import logging
import os
import pickle
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core import caching, compiler, config, registry, serialize

PACKAGE = Path(__file__).parents[1]
CHECKSUM_BYTES = hashlib.sha256().digest_size
LONGEST_COMPILE_S = 300

log = logging.getLogger(__name__)
used_entries: set[str] = set()
"""Those that this process has loaded or compiled."""


class KernelCache(caching.NullCache):
    """One kernel's entries, with the methods by which Numba asks for them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__.strip("_")
        self._module = function.__module__
        # Numba alone would miss a change to an inlined function or a constant in another file.
        package = self._module.split(".")[2]
        drawn_on = ("core",) if package == "core" else ("core", "rules", package)
        self._sources = checksum_of_sources(*drawn_on)

    def entry_for(self, signature: Any) -> str:
        """The name of the entry for these types of arguments."""
        return entry_name(self._name, self._module, self._sources, str(signature))

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None."""
        entry = self.entry_for(signature)
        used_entries.add(entry)
        if (content := read_entry(entry)) is None:
            return None
        try:
            # Numba's own cache first sets up the compiler, which takes a third of a second.
            return compiler.CompileResult._rebuild(context, *pickle.loads(content))
        except Exception:
            log.debug("The compile cache's %s cannot be loaded", entry, exc_info=True)
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a kernel that has just been compiled."""
        write_entry(self.entry_for(signature), serialize.dumps(compiled._reduce()))


def folders() -> list[Path]:
    """List the cache's folders. All are read, and the first that can be written takes new entries.

    An entry is code, so a folder in which another user could have put one is left out.
    """
    chosen = config.CACHE_DIR  # type: ignore[attr-defined]
    first = Path(chosen) if chosen else PACKAGE / "__pycache__"
    homes = first, platformdirs.user_cache_path("railcrane", False)
    return [home / "kernels" for home in homes if _is_trusted(home, home / "kernels")]


def _is_trusted(*paths: Path) -> bool:
    """Whether only this user, the system and whoever installed Railcrane can write to these."""
    if sys.platform == "win32":  # its rights are not in a file's mode
        return True
    for path in paths:
        try:
            status = path.stat()
            # Many systems give each user a group of their own, and let it write.
            is_shared = status.st_mode & stat.S_IWGRP and path.group() != path.owner()
        except OSError:
            continue  # nothing can be read there
        except KeyError:  # a group without a name may hold anyone
            is_shared = True
        is_foreign = status.st_uid not in (os.getuid(), 0, PACKAGE.stat().st_uid)
        if is_shared or is_foreign or status.st_mode & stat.S_IWOTH:
            _warn_of(path)
            return False
    return True


@cache
def _warn_of(path: Path) -> None:
    log.warning("The compile cache in %s is not used, because other users can write there", path)


@cache
def checksum_of_sources(*packages: str) -> str:
    """Of these packages of `solvers`, or else of all of it."""
    tops = [PACKAGE / name for name in packages] or [PACKAGE]
    paths = sorted({path for top in tops for path in top.rglob("*.py")})
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def entry_name(label: str, *depends_on: str) -> str:
    """Name a kernel's file in the cache.

    It tells processors and libraries apart too, and is short, as Windows needs.
    """
    processor = registry.cpu_target.target_context.codegen().magic_tuple()
    versions = sys.version_info[:2], numba.__version__, np.__version__
    key = repr((processor, versions, depends_on))
    return f"{label}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def read_entry(entry: str) -> bytes | None:
    """Read a cached kernel. Returns None unless a whole copy is there."""
    for folder in (folder for folder in folders() if _is_trusted(folder / entry)):
        with suppress(OSError):
            stored = (folder / entry).read_bytes()
            checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                return content
            log.debug("The compile cache's %s is damaged", folder / entry)
    return None


def write_entry(entry: str, content: bytes) -> None:
    """Cache a kernel. If no folder takes it, the next run compiles again."""
    for folder in folders():
        try:
            _make(folder)
            (folder / entry).touch(0o644)
            (folder / entry).write_bytes(hashlib.sha256(content).digest() + content)
        except OSError as error:
            log.debug("The compile cache's %s cannot be written: %s", folder / entry, error)
        else:
            return


def _make(folder: Path) -> None:
    """Make a folder of the cache that can be trusted, whatever the umask."""
    for path in (folder.parent, folder):
        path.mkdir(0o755, parents=True, exist_ok=True)


@contextmanager
def sole_compiler(entry: str) -> Iterator[None]:
    """Wait for any other process that is compiling a missing entry, and keep the next one out."""
    with ExitStack() as held:
        if read_entry(entry) is None:
            from filelock import FileLock

            # Without the lock, the worst that happens is that both compile.
            for path in (folder / f"{entry}.lock" for folder in folders()):
                with suppress(OSError, NotImplementedError):
                    _make(path.parent)
                    path.touch()  # on Windows, filelock takes a read-only folder for a held lock
                    held.enter_context(FileLock(path, LONGEST_COMPILE_S))
                    break
        yield
