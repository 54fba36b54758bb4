"""A page that runs for weeks: what hundreds of plans leave behind, and thousands of stored runs."""

import re
import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import urlencode
from urllib.request import urlopen

import psutil

from benchmarks.measuring import Finding, served

TRAINS = Path(__file__).parents[1] / "conf" / "instance" / "trains"
PLANS = 500
SETTLED = 100
"""By then the page's caches of recent plans are full."""
MOST_GROWTH = 1.05
STORED = 50, 5000
REPEATS = 30


class Usage(NamedTuple):
    megabytes: float
    threads: int
    open_files: int


def weeks() -> Iterator[Finding]:
    """Each train gets a plan and three re-plans, and each is logged to MLflow."""
    usage = {}
    with TemporaryDirectory() as work, served(Path(work), "time_limit=0.3") as (address, server):
        for number in range(PLANS):
            if number % 4 == 0:
                cells = (TRAINS / f"data{1 + number // 4 % 10:02}.csv").read_text("utf-8")
                plan = _post(f"{_post(f'{address}/trains', cells=cells)}/plan", start="14:00")
            else:
                plan = _post(f"{plan}/replan", now=f"14:{number % 4 * 5:02}")
            _get(f"{plan}/files/work-order.xlsx")
            _get(plan)
            if number + 1 in (SETTLED, PLANS):
                time.sleep(3)  # for the last one to be logged
                usage[number + 1] = _usage_of(psutil.Process(server.pid))
    for field, early, late in zip(Usage._fields, usage[SETTLED], usage[PLANS], strict=True):
        measured = f"{early:.0f} after {SETTLED}, and {late:.0f} after {PLANS}"
        work = f"plans and re-plans on one page: {field.replace('_', ' ')}"
        yield Finding(work, "flat", measured, late <= MOST_GROWTH * early)


def home_page() -> Iterator[Finding]:
    """The runs are copies of one, and all of one day, which is the slowest case."""
    medians = []
    with TemporaryDirectory() as work, served(Path(work), "tracking=none") as (address, _):
        plan = _post(f"{_post(f'{address}/trains', example='data05')}/plan", start="14:00")
        _get(f"{plan}/files/work-order.xlsx")
        (run,) = Path(work).glob("outputs/????-??-??/*")
        for count in STORED:
            for number in range(len(list(run.parent.iterdir())), count):
                copy = run.with_name(f"00-00-00-{number:06x}")
                shutil.copytree(run, copy, ignore=shutil.ignore_patterns("*.png", "*.html"))
            assert len(re.findall('href="/plans/', _get(address).decode())) == STORED[0]
            medians.append(median(_seconds_for(address) for _ in range(REPEATS)))
    few_s, many_s = medians
    measured = f"{1000 * many_s:.0f} ms against {1000 * few_s:.0f} ms"
    work = f"the home page with {STORED[1]:,} runs, beside {STORED[0]}"
    yield Finding(work, "within 10 ms", measured, many_s <= few_s + 0.01)


def _usage_of(process: psutil.Process) -> Usage:
    files = process.num_handles() if psutil.WINDOWS else process.num_fds()  # type: ignore[attr-defined]
    return Usage(process.memory_info().rss / 1e6, process.num_threads(), files)


def _post(address: str, **fields: str) -> str:
    """Where it leads, once any plan there is ready."""
    with urlopen(address, urlencode(fields).encode()) as reply:
        target = reply.url
    while "/plans/" in target and b"false" in _get(f"{target}/progress"):
        pass
    return target


def _get(address: str) -> bytes:
    with urlopen(address) as reply:
        return reply.read()


def _seconds_for(address: str) -> float:
    started = time.perf_counter()
    _get(address)
    return time.perf_counter() - started
