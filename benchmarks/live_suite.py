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

DAY = {"hours": 24, "trains": 6, "wagons": 30, "inbound": 1, "outbound": 0.9, "trucks": 500}
SETTINGS = {"start_time": "06:00", "crane": {"count": 2}, "time_limit": 20}
SAMPLE = 200
ON_DISK_S = 0.1
ON_SCREEN_S = 1.0
EVENTS = 2000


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
        booked_s = list(policy.times_s)
        yield _finding(f"on disk: all {len(booked_s)} events of the day", booked_s, ON_DISK_S)
        yield _finding(f"on disk: the last {SAMPLE} of those", booked_s[-SAMPLE:], ON_DISK_S)
        tab.goto(f"{address}/cab/{shift.rpartition('/')[2]}/1")
        shown_s: list[float] = []
        while len(policy.times_s) < EVENTS:
            shown_s.append(_until_shown(tab, policy, f"LATE{len(shown_s)}"))
        added_s = policy.times_s[len(booked_s) :: 3]
        yield _finding(f"on disk: unbooked trucks, up to event {EVENTS}", added_s, ON_DISK_S)
        yield _finding("on the cab's screen: those trucks' arrivals", shown_s, ON_SCREEN_S)


def _until_shown(tab: Any, policy: Timed, name: str) -> float:
    """Serve an unbooked truck in three events, and time the way from its arrival to the screen."""
    unit = {"name": name, "move": "deliver", "tenant": "Late", "size": 20, "stack": "any"}
    policy.send({"kind": "lift_added", "unit": unit})
    tab.wait_for_selector("#idle")
    started = time.perf_counter()
    policy.send({"kind": "truck_arrived", "container": name})
    tab.wait_for_function("name => lift.textContent.includes(name)", arg=name)
    shown_s = time.perf_counter() - started
    policy.send({"kind": "lift_made", "crane": 1, "at": call(policy.address)["now_s"] + 300})
    return shown_s


def _finding(work: str, times_s: list[float], most_s: float) -> Finding:
    measured = f"median {median(times_s):.3f} s, at most {max(times_s):.3f} s"
    measured += f"; {sum(x > most_s for x in times_s)} over"
    return Finding(f"a live shift, {work}", f"{most_s} s", measured, max(times_s) <= most_s)
