"""A folder in which Railcrane replaces its files all at once, and never touches anyone else's.

New files are written in a hidden subfolder. Only when all are there do the old ones move aside and
the new ones move in. If a move fails, those before it are taken back. If the process is killed
among the moves, the next writer finishes them.
"""

import errno
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from railcrane.pipeline.disk.faults import DamagedError, SaveError
from railcrane.pipeline.disk.files import (
    make_folder,
    read_json,
    replace_file,
    sync_folder,
    write_file,
    write_json,
)
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import listed, phrase

LEDGER = ".railcrane-files"
STAGING = ".new-"
MOVES = ".moves"
"""In the subfolder, once all its files are whole: which ones come, and which old ones go."""


class OwnFiles:
    """Each name goes in a ledger before its file is in place, so even a killed run's are known."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for moves in folder.glob(f"{STAGING}*/{MOVES}"):
            self._finish_moves(moves.parent)
        self._ledger = folder / LEDGER
        self.has_ledger = self._ledger.is_file()
        noted = self._ledger.read_text("utf-8", "replace") if self.has_ledger else ""
        self.earlier: list[str] = []
        self.count_as_ours(line for line in noted.splitlines() if line.isprintable())
        self._staging = folder / f"{STAGING}{secrets.token_hex(3)}"
        self._staged: list[str] = []

    def count_as_ours(self, names: Iterable[str]) -> None:
        """Count files as Railcrane's own, unless they are outside the folder."""
        self.earlier = list(dict.fromkeys([*filter(self._is_inside, names), *self.earlier]))

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse to go on if one of these names is a file that Railcrane did not write."""
        others = (name for name in names if name not in self.earlier)
        taken = [name for name in others if os.path.lexists(self.folder / name)]
        if taken:
            raise InputError(
                phrase(
                    "{folder} holds {names}, which no run of Railcrane wrote; move the files, "
                    "or choose another folder",
                    folder=self.folder,
                    names=listed(taken),
                )
            )

    def require_writable(self, size: int) -> None:
        """Raise SaveError unless so many bytes can be added, and the earlier files replaced."""
        with self._naming(self.folder):
            make_folder(self._staging)
            if shutil.disk_usage(self._staging).free < size:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        for path in (self.folder / name for name in self.earlier):
            with self._naming(path), suppress(FileNotFoundError):
                replace_file(path, path)  # Windows refuses even this while the file is open
                if path.stat().st_mode & stat.S_IWUSR:
                    path.open("r+b").close()

    def claim(self, name: str) -> Path:
        """Return where to write a file, which `commit` will put in its place."""
        self.require_free([name])
        path = self.staged(name)
        with self._naming(self.folder / name):
            path.parent.mkdir(parents=True, exist_ok=True)
        self._staged.append(name)
        return path

    def staged(self, name: str) -> Path:
        """Return where a claimed file lies until it is committed."""
        return self._staging / name

    @contextmanager
    def writing(self) -> Iterator[None]:
        """What is not committed within this is dropped. A failure names a file by its own place."""
        try:
            yield
        except SaveError as error:
            if (path := Path(error.filename)).is_relative_to(self._staging):
                name = path.relative_to(self._staging)
                raise SaveError.of(error, self.folder / name) from error
            raise
        finally:
            self._staged = []
            with suppress(OSError):
                if (self._staging / MOVES).exists():  # a second Ctrl-C has come among the moves
                    self._finish_moves(self._staging)
                shutil.rmtree(self._staging)

    def commit(self, dropped: Sequence[str] = ()) -> None:
        """Put the claimed files in place, in their order, and remove the `dropped` earlier ones.

        The last file goes first and comes last, so it can stand for the whole.
        """
        coming = [name for name in dict.fromkeys(self._staged) if self.staged(name).exists()]
        going = list(dict.fromkeys([*reversed(coming), *dropped]))
        self._note([*self.earlier, *coming])
        write_json(self._staging / MOVES, {"coming": coming, "going": going})
        aside = self._staging / ".old"
        there = (name for name in going if os.path.lexists(self.folder / name))
        moves = [(self.folder / name, aside / name) for name in there]
        self._move([*moves, *((self._staging / name, self.folder / name) for name in coming)])
        for folder in {(self.folder / name).parent for name in coming}:
            sync_folder(folder)
        with suppress(OSError):  # all is in place, and the next writer tidies up again
            (self._staging / MOVES).unlink()
            self._note([*(name for name in self.earlier if name not in going), *coming])
        for staging in self.folder.glob(f"{STAGING}*"):
            shutil.rmtree(staging, ignore_errors=True)

    def _move(self, moves: list[tuple[Path, Path]]) -> None:
        """Rename each source to its target. If one fails, those before it are taken back."""
        try:
            for made, (source, target) in enumerate(moves):  # noqa: B007
                with self._naming(target if source.is_relative_to(self._staging) else source):
                    target.parent.mkdir(parents=True, exist_ok=True)
                    replace_file(source, target)
        except SaveError:
            for source, target in reversed(moves[:made]):
                replace_file(target, source)
            (self._staging / MOVES).unlink()
            raise

    def _finish_moves(self, staging: Path) -> None:
        """Finish the moves of a process that was killed, whichever of them it had made."""
        with suppress(DamagedError):
            moves = read_json(staging / MOVES)
            for name in filter(self._is_inside, moves["going"]):
                if name not in moves["coming"] or (staging / name).exists():
                    (self.folder / name).unlink(missing_ok=True)
            for name in filter(self._is_inside, moves["coming"]):
                if (staging / name).exists():
                    (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
                    replace_file(staging / name, self.folder / name)
        (staging / MOVES).unlink()

    def _note(self, names: list[str]) -> None:
        self.earlier = list(dict.fromkeys(names))
        write_file(self._ledger, "".join(f"{name}\n" for name in self.earlier))

    def _is_inside(self, name: str) -> bool:
        return self.folder.resolve() in (self.folder / name).resolve().parents

    @staticmethod
    @contextmanager
    def _naming(path: Path) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise SaveError.of(error, path) from error


def set_aside_unlisted(folder: Path, names: Iterable[str]) -> None:
    """Move to a subfolder the files that may be those of a run that died, and kept no ledger."""
    found = [name for name in names if os.path.lexists(folder / name)]
    if not found or (folder / LEDGER).exists():
        return
    aside = Path(tempfile.mkdtemp(prefix="unfinished-", dir=folder))
    for name in found:
        (folder / name).rename(aside / name)
