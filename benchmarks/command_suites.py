"""The whole command beside the last release's, and the page beside the command."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.board_suite import served_tab
from benchmarks.cases import paper_cases
from benchmarks.measuring import Finding

ROOT = Path(__file__).parents[1]
LAST_RELEASE = "22b8fa8"
TRAIN = ROOT / "conf/instance/trains/data05.csv"
REPEATS = 7
SOLVE_ALL = """
import sys
import railcrane as api
cases = [case.split() for case in sys.argv[1:]]
problems = [api.read_manifest(f"conf/instance/trains/{n}.csv", alpha=float(a)) for n, a in cases]
api.solve(problems[0])
print(sum(api.solve(problem).solve_s for problem in problems))
"""


class Times(NamedTuple):
    to_screen_s: float
    to_finish_s: float


def command() -> Iterator[Finding]:
    """Each release compiles into an empty cache and has a store of its own. They take turns."""
    with (
        TemporaryDirectory() as old,
        TemporaryDirectory() as old_work,
        TemporaryDirectory() as work,
    ):
        archive = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        both = (Path(old), Path(old_work)), (ROOT, Path(work))
        before, now = (_time_command(*release).to_screen_s for release in both)
        measured = f"{now:.2f} s against {before:.2f} s"
        yield Finding("first plan on a fresh install", "", measured, None)
        turns = [[_time_command(*release) for release in both] for _ in range(REPEATS)]
        for field, name in enumerate(("plan on screen", "command finished")):
            before, now = (median(turn[side][field] for turn in turns) for side in (0, 1))
            yield _compared(name, before, now, 1.2)
        totals = [[_time_cases(*release) for release in both] for _ in range(3)]
        before, now = map(min, zip(*totals, strict=True))
        yield _compared("solving the 50 cases", before, now, 1.1)


def page() -> Iterator[Finding]:
    with TemporaryDirectory() as work:
        command_s = median(_time_command(ROOT, Path(work), False).to_finish_s for _ in range(5))
    times = []
    with served_tab() as (address, tab):
        for _ in range(REPEATS):
            tab.goto(address)
            time.sleep(2)  # the plan before is still being written and logged
            started = time.perf_counter()
            tab.set_input_files("[name=file]", TRAIN)
            tab.focus("#plan")
            tab.keyboard.press("Enter")
            tab.wait_for_selector("#verdict")
            times.append(time.perf_counter() - started)
    yield _compared(
        "the page, from upload to plan, beside the command", command_s, median(times), 1 / 3
    )


def _compared(work: str, peer_s: float, ours_s: float, most: float) -> Finding:
    measured = f"{ours_s:.2f} s against {peer_s:.2f} s: {ours_s / peer_s:.2f}"
    return Finding(work, f"at most {most:.2f} of the time", measured, ours_s <= most * peer_s)


def _environment(work: Path) -> dict[str, str]:
    usual = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    return usual | {"NUMBA_CACHE_DIR": str(work / "cache"), "PYTHONUNBUFFERED": "1"}


def _time_command(release: Path, work: Path, own_cache: bool = True) -> Times:
    started = time.perf_counter()
    arguments = [sys.executable, str(release / "run.py"), f"manifest={TRAIN}"]
    environment = _environment(work) if own_cache else None
    with subprocess.Popen(arguments, cwd=work, env=environment, stdout=subprocess.PIPE) as process:
        shown = [time.perf_counter() for line in process.stdout or () if b"Objective" in line]
    assert process.returncode == 0
    return Times(shown[0] - started, time.perf_counter() - started)


def _time_cases(release: Path, work: Path) -> float:
    cases = (f"{case.train} {case.alpha}" for case in paper_cases())
    arguments = [sys.executable, "-c", SOLVE_ALL, *cases]
    return float(subprocess.check_output(arguments, cwd=release, env=_environment(work)))
