"""Plan a train: `python run.py --help`. Any Python 3 can read this file, and say what it lacks."""

import sys
from importlib.util import find_spec

ADVICE = "`uv run railcrane` brings the right Python and all libraries; see README.md"


def main() -> None:
    """Run the `railcrane` command, if this Python can."""
    if not (3, 11) <= sys.version_info[:2] <= (3, 13):
        version = ".".join(map(str, sys.version_info[:2]))
        sys.exit("Error: Railcrane needs Python 3.11 to 3.13, not " + version + ". " + ADVICE)
    if not all(map(find_spec, ("hydra", "numba", "ortools"))):
        sys.exit("Error: " + sys.executable + " lacks Railcrane's libraries. " + ADVICE)
    from railcrane.pipeline.main import main as run_command

    run_command()


if __name__ == "__main__":
    main()
