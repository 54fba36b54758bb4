"""How quickly a live shift takes an event and shows it, through a long day."""

import gc
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.board_suite import served_tab
from benchmarks.measuring import Finding
from railcrane import generate_day
from railcrane.solvers.simulation.noise import Noise
from railcrane.solvers.simulation.simulator import work_day
from tests.support.live import OverTheApi, call, open_day

DAY = {"hours": 24, "trains": 6, "wagons": 30, "inbound": 1, "outbound": 0.9, "trucks": 500}
SETTINGS = {"start_time": "06:00", "crane": {"count": 2}, "time_limit": 20}
NOISE = Noise(outages=2)
SAMPLE = 200
ON_DISK_S = 0.1
ON_SCREEN_S = 1.0
EVENTS = 2000
UPSETS = 10


class Timed(OverTheApi):  # type: ignore[misc]  # the tests have no annotations
    """Notes how long each event takes. Its answer comes once it is on disk."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.times_s: list[float] = []

    def send(self, event: dict[str, Any]) -> None:
        gc.disable()  # this process's own collections take 0.1 s, and are not the server's
        try:
            started = time.perf_counter()
            super().send(event)
            self.times_s.append(time.perf_counter() - started)
        finally:
            gc.enable()

    def now_s(self) -> float:
        return float(call(self.address)["now_s"])


class EndOfDay:
    """Serves more unbooked trucks, with a cab's screen open.

    Attributes:
        on_disk_s: By what has happened: the seconds until each such event was answered.
        on_screen_s: Likewise, until it had changed the screen.
    """

    def __init__(self, tab: Any, policy: Timed) -> None:
        self._tab = tab
        self._policy = policy
        self._names = (f"LATE{number}" for number in count())
        self.on_disk_s: defaultdict[str, list[float]] = defaultdict(list)
        self.on_screen_s: defaultdict[str, list[float]] = defaultdict(list)

    def serve_a_truck(self) -> None:
        self._let_in()
        self._made("the lift that was given")

    def upset_a_truck(self) -> None:
        """Cancel a lift and restore it, set its unit down elsewhere, and report its truck late."""
        name = self._let_in()
        self._send("a current lift is cancelled", "STOP", kind="lift_cancelled", container=name)
        self._acknowledge_stop()
        self._send("a lift is restored", name, kind="lift_restored", container=name)
        came_s = self._policy.now_s()
        self._made("a unit went elsewhere", set_down_at=self._bay())
        correction = {"kind": "truck_arrived", "container": name, "at": came_s - 60}
        self._send("an arrival is reported after its lift", None, **correction)
        self._catch_up()

    def report_a_lift_late(self) -> None:
        """Report a lift that crane 2 has made unasked, after a later one of crane 1."""
        name = self._add()
        self.serve_a_truck()
        lift = {"kind": "lift_made", "container": name, "crane": 2, "set_down_at": self._bay()}
        self._send("a lift is reported late", None, **lift, at=self._policy.now_s() - 100)
        self._catch_up()

    def upset_and_go_on(self) -> None:
        """Cancel a lift, and add a truck while the cranes' work is being worked out anew."""
        name = self._let_in()
        started = time.perf_counter()
        self._policy.send({"kind": "lift_cancelled", "container": name})
        self._add("an event comes right behind an upset")
        self._wait_for("STOP", "an upset has an event right behind it", started)
        self._acknowledge_stop()

    def _acknowledge_stop(self) -> None:
        self._tab.wait_for_timeout(1000)  # a cab ignores a tap that comes right after a change
        self._tab.click("[value=seen]")
        self._tab.wait_for_selector("#idle")

    def _catch_up(self) -> None:
        """Wait until the cranes' work has been worked out anew."""
        call(f"{self._policy.address}/cranes/1/next")

    def _bay(self) -> str:
        return str(len(self._policy.times_s) % 99 + 1)

    def _add(self, work: str = "an unbooked truck is added") -> str:
        name = next(self._names)
        unit = {"name": name, "move": "deliver", "tenant": "Late", "size": 20, "stack": "any"}
        self._send(work, None, kind="lift_added", unit=unit)
        return name

    def _let_in(self) -> str:
        name = self._add()
        self._send("a truck arrives", name, kind="truck_arrived", container=name)
        return name

    def _made(self, work: str, **fields: Any) -> None:
        at_s = self._policy.now_s() + 300
        self._send(work, "Nothing to do", kind="lift_made", crane=1, at=at_s, **fields)

    def _send(self, work: str, shown: str | None, **event: Any) -> None:
        """Time an event, and its way to the screen if it makes that show a text."""
        started = time.perf_counter()
        self._policy.send(event)
        self.on_disk_s[work].append(self._policy.times_s[-1])
        if shown:
            self._wait_for(shown, work, started)

    def _wait_for(self, shown: str, work: str, started: float) -> None:
        self._tab.wait_for_function("text => lift.textContent.includes(text)", arg=shown)
        self.on_screen_s[work].append(time.perf_counter() - started)


def live_shift() -> Iterator[Finding]:
    with TemporaryDirectory() as work, served_tab(Path(work)) as (address, tab):
        shift, _, day = open_day(address, Path(work), generate_day(0, **DAY), SETTINGS, NOISE)
        policy = Timed(shift, day)
        work_day(day, policy)
        times_s = policy.times_s
        yield _finding(f"on disk: all {len(times_s)} events of the day", times_s, ON_DISK_S)
        yield _finding(f"on disk: the last {SAMPLE} of those", times_s[-SAMPLE:], ON_DISK_S)
        tab.goto(f"{address}/cab/{shift.rpartition('/')[2]}/1")
        end = EndOfDay(tab, policy)
        while len(times_s) < EVENTS:
            end.serve_a_truck()
        for _ in range(UPSETS):
            end.upset_a_truck()
            end.report_a_lift_late()
            end.upset_and_go_on()
        for name, own_s in end.on_disk_s.items():
            yield _finding(f"on disk at the end: {name}", own_s, ON_DISK_S)
        for name, own_s in end.on_screen_s.items():
            yield _finding(f"on the cab's screen at the end: {name}", own_s, ON_SCREEN_S)


def _finding(work: str, times_s: list[float], most_s: float) -> Finding:
    measured = f"median {median(times_s):.3f} s, at most {max(times_s):.3f} s"
    measured += f"; {sum(x > most_s for x in times_s)} of {len(times_s)} over"
    return Finding(f"a live shift, {work}", f"{most_s} s", measured, max(times_s) <= most_s)
