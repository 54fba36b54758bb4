"""Gives an editable install the links that mypy and editors need. The rest is in pyproject.toml.

They look for `railcrane.solvers` in `railcrane/solvers`, and cannot follow a package's `__path__`.
Railcrane itself never uses the links, so it also runs where none can be made.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LinkFolders(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Make `railcrane/FOLDER` lead to each top-level folder of that name."""
        if version != "editable":
            return
        for folder in ("conf", "pipeline", "solvers"):
            link = Path("railcrane", folder)
            if os.path.lexists(link):
                continue
            with suppress(OSError):
                if sys.platform == "win32":
                    # Unlike a symbolic link, a junction needs no special rights.
                    subprocess.run(["cmd", "/c", "mklink", "/J", link, folder], check=False)
                else:
                    link.symlink_to(Path("..", folder))
