"""Gives an editable install the links that mypy and editors need. The rest is in pyproject.toml.

They look for `railcrane.solvers` in `railcrane/solvers`, and cannot follow a package's `__path__`.
Railcrane itself never uses the links, so where none can be made it runs all the same.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from setuptools import setup
from setuptools.command.editable_wheel import editable_wheel

FOLDERS = ("conf", "pipeline", "solvers")


def link_into_package(folder: str) -> None:
    """Make `railcrane/FOLDER` lead to the top-level folder of that name."""
    link = Path("railcrane", folder)
    if os.path.lexists(link):
        return
    if sys.platform == "win32":
        # Unlike a symbolic link, a junction needs no special rights.
        subprocess.run(["cmd", "/c", "mklink", "/J", link, folder], check=False)
    else:
        link.symlink_to(Path("..", folder))


class EditableWithLinks(editable_wheel):
    def run(self) -> None:
        for folder in FOLDERS:
            with suppress(OSError):
                link_into_package(folder)
        super().run()


setup(cmdclass={"editable_wheel": EditableWithLinks})
