"""How quickly the planning board answers, in a real browser."""

import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measuring import Finding, served

TRAIN = Path(__file__).with_name("trains") / "day1.csv"
REPEATS = 7
PAUSE_S = 2.5
"""Between two actions, unless they are back to back. The plan before is logged meanwhile."""
TARGETS_S = {"a tick is saved": 0.1, "a dragged load is judged": 0.3, "a draft shows": 3.0}
STOPWATCH = """([event, selector]) => {
  document.getElementById("messages").replaceChildren();
  window.taken = new Promise((resolve) => addEventListener(event, () => {
    const started = performance.now();
    const look = () => document.querySelector(selector) && resolve(performance.now() - started);
    new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
  }, { once: true, capture: true }));
}"""
"""In the page itself: the milliseconds from an event until an element is there."""


def board() -> Iterator[Finding]:
    with served_tab() as (address, tab):
        tab.goto(address)
        tab.set_input_files("[name=file]", TRAIN)
        tab.fill("[name=start]", "14:00")
        tab.click("#plan")
        tab.wait_for_selector("#board", timeout=120_000)
        measures: list[Callable[[Any, int], float]] = [_tick, _drag, _draft]
        for (work, most_s), measure in zip(TARGETS_S.items(), measures, strict=True):
            measure(tab, REPEATS)  # the first of its kind may have to compile
            times = [measure(tab, number) for number in range(REPEATS)]
            measured = f"median {median(times):.2f} s, at most {max(times):.2f} s"
            yield Finding(f"the board: {work}", f"{most_s} s", measured, median(times) <= most_s)
        tab.click("#discard")
        time.sleep(PAUSE_S)
        times = [_drag(tab, number, pause_s=0) for number in range(REPEATS)]
        most_s = TARGETS_S["a dragged load is judged"]
        measured = f"median {median(times):.2f} s, at most {max(times):.2f} s"
        yield Finding(
            "the board: drags back to back", f"{most_s} s", measured, max(times) <= most_s
        )


@contextmanager
def served_tab(folder: Path | None = None) -> Iterator[tuple[str, Any]]:
    """The address of a new server, by default in a temporary folder, and a browser's tab."""
    from playwright.sync_api import sync_playwright

    with (
        TemporaryDirectory() as work,
        sync_playwright() as playwright,
        served(folder or Path(work)) as (address, _),
    ):
        quiet = ["--disable-background-networking", "--disable-component-update"]
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        yield address, chromium.new_page(viewport={"width": 1280, "height": 1200})


def _timed(
    tab: Any, act: Callable[[], None], event: str, selector: str, pause_s: float = PAUSE_S
) -> float:
    tab.evaluate(STOPWATCH, [event, selector])
    act()
    seconds = tab.evaluate("window.taken") / 1000
    tab.wait_for_selector("#board:not([aria-busy])")
    time.sleep(pause_s)
    return float(seconds)


def _tick(tab: Any, _: int) -> float:
    return _timed(
        tab, tab.locator("[name^=done]:not(:checked)").first.click, "click", "#messages p"
    )


def _drag(tab: Any, number: int, pause_s: float = PAUSE_S) -> float:
    """Onto the next load, with which it changes places if the rules allow."""
    loads = tab.locator("g[data-load]")
    loads.nth(3 * number).evaluate("load => load.scrollIntoView({block: 'center'})")
    for load in (loads.nth(3 * number), loads.nth(3 * number + 1)):
        box = load.bounding_box()
        tab.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        if not tab.locator("#ghost").count():
            tab.mouse.down()
    return _timed(tab, tab.mouse.up, "pointerup", "#messages p", pause_s)


def _draft(tab: Any, number: int) -> float:
    """After a late truck."""
    if tab.locator("#discard").count():
        tab.click("#discard")
    tab.locator("tr.load[data-step] .clock").nth(number).fill("15:30")
    tab.keyboard.press("Enter")
    time.sleep(PAUSE_S)
    return _timed(tab, partial(tab.click, "#replan"), "click", "#side-by-side")
