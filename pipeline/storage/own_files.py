"""A folder in which Railcrane writes, but never over a file that it did not write."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import listed

LEDGER = ".railcrane-files"


class OwnFiles:
    """Each name goes in a ledger before its file is written, so even a killed run's are known."""

    def __init__(self, folder: Path, listed_before: Iterable[str] = ()) -> None:
        self.folder = folder
        self._ledger = folder / LEDGER
        noted = self._ledger.read_text("utf-8").splitlines() if self._ledger.is_file() else []
        self.earlier = list(dict.fromkeys([*listed_before, *noted]))
        self._ours = set(self.earlier)

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse to go on if one of these names is a file that Railcrane did not write."""
        others = (name for name in names if name not in self._ours)
        taken = [name for name in others if os.path.lexists(self.folder / name)]
        if taken:
            raise InputError(
                f"{self.folder} holds {listed(taken)}, which no run of Railcrane wrote; "
                "move the files, or choose another folder"
            )

    def claim(self, name: str) -> Path:
        """Record a name as Railcrane's own, and give its path."""
        self.require_free([name])
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        with self._ledger.open("a", encoding="utf-8") as ledger:
            ledger.write(f"{name}\n")
        self._ours.add(name)
        return self.folder / name

    def clear(self, spared: Iterable[Path]) -> None:
        """Remove what earlier runs wrote."""
        kept = {path.resolve() for path in spared}
        for name in self.earlier:
            path = (self.folder / name).resolve()
            if path.is_relative_to(self.folder.resolve()) and path not in kept:
                path.unlink(missing_ok=True)
                self._ours.discard(name)
        self._ledger.write_text("".join(f"{name}\n" for name in sorted(self._ours)), "utf-8")


def set_aside_unlisted(folder: Path, names: Iterable[str]) -> None:
    """Move to a subfolder the files that may be those of a run that died, and kept no ledger."""
    found = [name for name in names if os.path.lexists(folder / name)]
    if not found or (folder / LEDGER).exists():
        return
    aside = Path(tempfile.mkdtemp(prefix="unfinished-", dir=folder))
    for name in found:
        (folder / name).rename(aside / name)
