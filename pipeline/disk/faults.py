"""What can go wrong with a stored file, in a user's words."""

import errno
import sys
from pathlib import Path

from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
LONG_FOR_WINDOWS = 220
"""Unless long paths are switched on, it takes 259 letters, with a temporary name's among them."""


class DamagedError(InputError):
    """A file that Railcrane stored cannot be understood any more."""

    @classmethod
    def at(cls, path: Path) -> "DamagedError":
        """Make the error for a file."""
        return cls(phrase("{path} is damaged, or is not Railcrane's; move it away", path=path))


class NewerError(InputError):
    """A file was stored by a later release."""

    @classmethod
    def at(cls, path: Path) -> "NewerError":
        """Make the error for a file."""
        return cls(phrase("{path} is from a newer Railcrane; upgrade to open it", path=path))


class SaveError(OSError):
    """A file cannot be written or replaced."""

    @classmethod
    def of(cls, error: OSError, path: Path) -> "SaveError":
        """Restate a fault for the file that the user knows, and not its temporary name."""
        return cls(error.errno, error.strerror or str(error), str(path))


def explain(error: OSError) -> str:
    """Put a fault of the disk into words: its cause, its place and what to do."""
    path = error.filename or phrase("a file")
    if error.errno in NO_ROOM:
        return phrase(
            "There is no room on the disk for {path}. Free some space, and try again", path=path
        )
    is_long = sys.platform == "win32" and len(str(path)) > LONG_FOR_WINDOWS
    if error.errno == errno.ENAMETOOLONG or (is_long and error.errno == errno.ENOENT):
        return phrase("The path {path} is too long. Use a folder with a shorter one", path=path)
    if isinstance(error, SaveError) and error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
        return phrase(
            "{path} is open in another program, or may not be written. Close it, and try again",
            path=path,
        )
    return phrase("{path} cannot be used: {fault}", path=path, fault=error.strerror or str(error))
