"""How quickly a live shift takes an event and shows it, through a long day."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.board_suite import served_tab
from benchmarks.measuring import Finding
from railcrane import generate_day
from railcrane.solvers.simulation.simulator import work_day
from tests.support.live import OverTheApi, call, open_day

DAY = {"hours": 24, "trains": 6, "trucks": 720}
SETTINGS = {"start_time": "06:00", "crane": {"count": 2}, "time_limit": 5}
SAMPLE = 200
ON_DISK_S = 0.1
ON_SCREEN_S = 1.0
REPEATS = 7


class Timed(OverTheApi):  # type: ignore[misc]  # the tests have no annotations
    """Notes how long each event takes. Its answer comes once it is on disk."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.times_s: list[float] = []

    def send(self, event: dict[str, Any]) -> None:
        started = time.perf_counter()
        super().send(event)
        self.times_s.append(time.perf_counter() - started)


def live_shift() -> Iterator[Finding]:
    with TemporaryDirectory() as work, served_tab(Path(work)) as (address, tab):
        shift, _, day = open_day(address, Path(work), generate_day(0, **DAY), SETTINGS)
        policy = Timed(shift, day.booked)
        work_day(day, policy)
        times_s = policy.times_s
        for part, own in (("first", times_s[:SAMPLE]), ("last", times_s[-SAMPLE:])):
            yield _finding(f"on disk: the {part} {SAMPLE} of {len(times_s)} events", own, ON_DISK_S)
        tab.goto(f"{address}/cab/{shift.rpartition('/')[2]}/1")
        shown_s = [_until_shown(tab, shift, number) for number in range(REPEATS)]
        yield _finding("on the cab's screen, after that day", shown_s, ON_SCREEN_S)


def _until_shown(tab: Any, shift: str, number: int) -> float:
    """Let an unbooked truck in, and time the way from the event to its lift on the screen."""
    name = f"LATE{number}"
    unit = {"name": name, "move": "deliver", "tenant": "Late", "size": 20, "stack": "any"}
    call(f"{shift}/events", {"kind": "lift_added", "unit": unit})
    tab.wait_for_selector("#idle")
    started = time.perf_counter()
    call(f"{shift}/events", {"kind": "truck_arrived", "container": name})
    tab.wait_for_function("name => lift.textContent.includes(name)", arg=name)
    shown_s = time.perf_counter() - started
    now_s = call(shift)["now_s"]
    call(f"{shift}/events", {"kind": "lift_made", "crane": 1, "at": now_s + 300})
    return shown_s


def _finding(work: str, times_s: list[float], most_s: float) -> Finding:
    measured = f"median {median(times_s):.3f} s, at most {max(times_s):.3f} s"
    return Finding(f"a live shift, {work}", f"{most_s} s", measured, max(times_s) <= most_s)
