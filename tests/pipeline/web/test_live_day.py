"""A day in real browsers: a gate, two cabs and a planner, and a server that is killed."""

import re
import socket
from functools import partial

import pytest
from playwright.sync_api import expect

from tests.support.live import DAY
from tests.support.running import serving, start_page

expect.set_options(timeout=60_000)

SETTINGS = "tracking=none", "work_limit=0.02", "crane.count=2", "stacks.work_ahead=false"
TABLET = {"width": 768, "height": 1024}
SETTLED_MS = 750
"""A cab ignores a tap that comes right after a new lift."""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def scan(gate, number):
    gate.fill("#number", number)
    gate.keyboard.press("Enter")
    expect(gate.locator(".answer")).to_contain_text(number)


def open_cab(tab, desk, crane, address):
    desk.locator("#cabs [value=code]").nth(crane - 1).click()
    expect(desk.locator("#code")).to_contain_text(f"crane {crane}")
    cab = tab(address)
    cab.set_viewport_size(TABLET)
    cab.fill("[name=code]", desk.locator("#code b").inner_text())
    cab.keyboard.press("Enter")
    expect(cab.locator("h1")).to_have_text(f"Crane {crane}")
    return cab


def with_lift(cabs):
    while not (cab := next((x for x in cabs if x.locator("#done").count()), None)):
        cabs[0].wait_for_timeout(50)
    cab.wait_for_timeout(SETTLED_MS)
    return cab


@pytest.mark.slow
def test_a_live_day(tmp_path, tab):
    tab = partial(tab, may_be_cut_off=True)  # each has a request open when the server is killed
    (tmp_path / "day.csv").write_text(DAY)
    for_cabs = f"127.0.0.1:{free_port()}"
    settings = "--cabs", for_cabs, *SETTINGS
    process, address = start_page(tmp_path, *settings)
    try:
        desk = tab(address)
        desk.set_input_files("[name=file]", tmp_path / "day.csv")
        desk.fill("[name=start]", "06:00")
        desk.click("#plan")
        desk.wait_for_selector("#board")
        if desk.locator("#more").count():
            desk.click("#more summary")
        desk.get_by_role("button", name="Switch to live dispatch").click()
        desk.fill("#now", "06:10")
        desk.keyboard.press("Enter")
        expect(desk.locator("#now")).to_have_attribute("placeholder", "06:10")
        desk.fill("#find", "34na")
        expect(desk.locator("#day-lifts tbody tr:visible")).to_have_count(1)
        cabs = [open_cab(tab, desk, crane, f"http://{for_cabs}") for crane in (1, 2)]
        gate = tab(desk.url.replace("/now", "/gate"))
        scan(gate, "FREE")
        expect(desk.locator("#waiting")).to_contain_text("FREE")
        busy = with_lift(cabs)
        expect(busy.locator("#lift")).to_contain_text(re.compile(r"FREE.*24 t.*17\.2\.1", re.S))
    finally:
        process.kill()
        process.communicate()
    expect(busy.locator("#lost")).to_be_visible()
    expect(desk.locator("#lost")).to_be_visible()
    busy.click("#done")
    expect(busy.locator("#kept")).to_be_visible()
    with serving(tmp_path, *settings, port=address.rpartition(":")[2]):
        expect(desk.locator("#day-lifts .made")).to_contain_text("FREE")
        expect(busy.locator("#kept")).to_be_hidden()
        expect(gate.locator("#lost")).to_be_hidden()
        scan(gate, "LOW")
        scan(gate, "NEW")
        desk.get_by_role("button", name="It is in").click()
        for _ in range(6):  # a dig, two trucks and the train's three
            cab = with_lift(cabs)
            given = cab.locator("#lift").get_attribute("data-given")
            cab.click("#done")
            expect(cab.locator("#lift")).not_to_have_attribute("data-given", given)
        expect(desk.locator("#trains")).to_contain_text("3 of 3")
        expect(gate.locator("#waiting")).to_contain_text("Trucks waiting: 0")
        desk.get_by_role("link", name="Planned and actual").click()
        expect(desk.locator("#figures")).to_contain_text(re.compile(r"Trucks served\s*3\s*3"))
        for page in (desk, gate, *cabs):
            page.close()
