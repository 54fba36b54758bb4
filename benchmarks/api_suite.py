"""The API on a warm server that logs to MLflow: one client, and twenty at once."""

import csv
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import httpx

from benchmarks.measuring import Finding, served, wait_until_idle
from benchmarks.server_suite import TRAINS

PLANS = "/api/v1/plans"
MOST_ADDED_S = 0.3
CLIENTS = 20
ROUNDS = 3


def api() -> Iterator[Finding]:
    """The time is from sending a request to holding its schedule."""
    trains = [_rows(f"data{number:02}") for number in range(1, 11)]
    with (
        TemporaryDirectory() as work,
        served(Path(work)) as (address, server),
        httpx.Client(base_url=address, timeout=120, trust_env=False) as client,
    ):
        _seconds_added(client, trains[0])
        added_s = []
        for rows in trains * ROUNDS:
            wait_until_idle(server.pid)
            added_s.append(_seconds_added(client, rows))
        yield _judged(f"{len(added_s)} paper-sized trains, beyond their solving time", added_s)
        added_s = [_seconds_added(client, rows) for rows in trains * ROUNDS]
        yield _judged("each as soon as the last is done", added_s)
        wait_until_idle(server.pid)
        yield _at_once(client, trains[4])


def _at_once(client: httpx.Client, rows: list[dict[str, str]]) -> Finding:
    """A client that is turned away comes again when it is told to."""

    def own_plan(number: int) -> tuple[bool, int]:
        mark = f"client {number}"
        own = [row | {"tenant": row["tenant"] and f"{row['tenant']} of {mark}"} for row in rows]
        refusals = 0
        while (reply := client.post(PLANS, json={"rows": own})).status_code == 429:
            refusals += 1
            time.sleep(int(reply.headers["Retry-After"]))
        schedule = _ended(client, reply)["schedule"]
        return bool(schedule) and all(lift["tenant"].endswith(mark) for lift in schedule), refusals

    def count_plans() -> int:
        return len(client.get(PLANS, params={"limit": 100}).json()["plans"])

    before = count_plans()
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        are_own, refusals = zip(*clients.map(own_plan, range(CLIENTS)), strict=True)
    taken_s = time.perf_counter() - started
    made = count_plans() - before
    measured = (
        f"{sum(are_own)} got their own plan in {taken_s:.0f} s, {sum(map(bool, refusals))} of them "
        f"after a 429; {made} plans were made"
    )
    return Finding(
        f"{CLIENTS} clients at once", "none lost", measured, sum(are_own) == made == CLIENTS
    )


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((TRAINS / f"{name}.csv").read_text("utf-8-sig").splitlines()))


def _seconds_added(client: httpx.Client, rows: list[dict[str, str]]) -> float:
    started = time.perf_counter()
    plan = _ended(client, client.post(PLANS, json={"rows": rows}))
    return time.perf_counter() - started - plan["result"]["solve_s"]


def _ended(client: httpx.Client, accepted: httpx.Response) -> dict[str, Any]:
    address = accepted.raise_for_status().headers["Location"]
    while (plan := client.get(address, params={"wait": 30}).json())["state"] not in (
        "done",
        "failed",
    ):
        time.sleep(0.2)  # too many are waiting for this one to be held back
    return plan


def _judged(work: str, added_s: list[float]) -> Finding:
    measured = f"median {median(added_s):.2f} s, at most {max(added_s):.2f} s"
    return Finding(work, f"within {MOST_ADDED_S} s", measured, max(added_s) <= MOST_ADDED_S)
