"""A whole shift on the board, in a real browser, with two tabs and a killed server."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.board import TRAIN
from tests.support.running import railcrane, rows_in, serving, start_page

expect.set_options(timeout=120_000)

SETTINGS = "tracking=none", "time_limit=1"


def middle(locator):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 3}


def drag(page, source, target):
    source.evaluate("element => element.scrollIntoView({block: 'center'})")
    page.mouse.move(**middle(source))
    page.mouse.down()
    page.mouse.move(**middle(target), steps=3)
    page.mouse.up()


def drag_by_finger(page, source, target):
    source.evaluate("element => element.scrollIntoView({block: 'center'})")
    session = page.context.new_cdp_session(page)
    for kind, points in (("Start", [source]), ("Move", [target]), ("End", [])):
        touch = {"type": f"touch{kind}", "touchPoints": list(map(middle, points))}
        session.send("Input.dispatchTouchEvent", touch)


def load(page, name):
    return page.locator("g[data-load]", has=page.locator(f"text:text-is('{name}')"))


def row(page, name):
    return page.locator("#ticks tr", has=page.get_by_role("link", name=name, exact=True))


def history(page):
    return page.locator("#history")


@pytest.mark.slow
def test_a_whole_shift(tmp_path, tab):
    (tmp_path / "train.csv").write_text(TRAIN)
    process, address = start_page(tmp_path, *SETTINGS)
    try:
        desk = tab(address)
        desk.set_input_files("[name=file]", tmp_path / "train.csv")
        desk.fill("[name=start]", "1400")
        desk.get_by_role("button", name="한국어").click()
        desk.get_by_role("button", name="English").click()
        expect(desk.locator("[name=start]")).to_have_value("1400")
        desk.dblclick("#plan")
        expect(history(desk)).to_contain_text("Issued the first plan")
        assert len(list(tmp_path.glob("outputs/*/*/page.json"))) == 2  # the upload, and one plan
        tablet = tab(desk.url)
        tablet.set_viewport_size({"width": 768, "height": 1024})
        desk.go_back()
        expect(desk.locator("[name=start]")).to_have_value("14:00")
        desk.go_forward()
        _before_the_crash(desk, tablet)
    finally:
        process.kill()
        process.communicate()
    desk.set_input_files("#board [type=file]", tmp_path / "train.csv")
    expect(desk.locator("#messages")).to_contain_text("The file was not sent")
    desk.get_by_label("Truck comes at: M").fill("3:10 pm")
    desk.keyboard.press("Enter")
    expect(desk.locator("#messages")).to_contain_text("Not saved yet")
    with serving(tmp_path, *SETTINGS, port=address.rpartition(":")[2]):
        _after_the_crash(desk, tablet, tmp_path)
        folder = re.search(r"Kept in (\S+)\.", desk.inner_text("footer"))[1]
    assert railcrane(tmp_path, "rerun", folder, "hydra.run.dir=again").returncode == 0
    assert rows_in(tmp_path / "again/schedule.csv") == rows_in(tmp_path / folder / "schedule.csv")


def _before_the_crash(desk, tablet):
    desk.locator("[name^=done]").first.dblclick()
    tablet.get_by_label("Cancelled: L", exact=True).tap()
    for page in (desk, tablet):
        expect(row(page, "L")).to_have_class(re.compile("gone"))
        expect(page.locator("#ticks .made")).to_have_count(1)
    desk.get_by_text("Change the settings").click()
    expect(desk.locator("#goes-on")).to_be_visible()
    desk.go_back()
    expect(desk.get_by_label("Cancelled: L", exact=True)).to_be_checked()

    desk.get_by_label("Truck comes at: M").fill("1500")
    desk.keyboard.press("Enter")
    expect(desk.get_by_label("Truck comes at: M")).to_have_value("15:00")
    expect(desk.locator("#draft h2")).to_have_text("Not in the drivers' plan yet")
    desk.fill("#now", "14:02")
    desk.dblclick("#replan")
    expect(tablet.locator("#moved")).to_contain_text("R")
    desk.dblclick("#issue-draft")
    expect(tablet.locator("#issue")).to_contain_text("Revision 1")
    assert history(tablet).inner_text().count("Issued revision") == 1
    desk.click("#replan")
    expect(history(desk)).to_contain_text("Asked for a draft of revision 2")


def _after_the_crash(desk, tablet, folder):
    expect(tablet.get_by_label("Truck comes at: M")).to_have_value("15:10")
    expect(desk.locator("#outdated")).to_be_visible()
    desk.click("#discard")
    desk.get_by_role("button", name="Undo: Cancelled: L.").click()
    expect(desk.get_by_label("Cancelled: L", exact=True)).not_to_be_checked()
    (folder / "newer.csv").write_text(TRAIN.replace("M,R,,40,10", "M,R,,40,12"))
    desk.set_input_files("[name=file]", folder / "newer.csv")
    expect(desk.locator("#differences")).to_have_text("M: Unit's gross weight 10 → 12")
    desk.click("#replan")
    expect(desk.locator("#issue-draft")).to_be_visible()

    drag(desk, load(desk, "K"), desk.locator("[data-wagon='3']"))
    expect(desk.locator("#messages")).to_contain_text("over its 22 t")
    expect(load(tablet, "L")).to_be_visible()
    drag_by_finger(tablet, load(tablet, "M"), tablet.locator("[data-wagon='3']"))
    expect(tablet.locator("#messages")).to_contain_text("Moved M to wagon 6, and pinned it: finish")
    expect(desk.locator("[data-wagon='3'] [data-state~=pinned]")).to_contain_text("M")
    last = desk.locator("tr.unload[data-step] a").last.inner_text()
    drag(desk, row(desk, last).locator(".grip"), desk.locator("[data-step]").first)
    expect(row(desk, last)).to_contain_text("turn pinned")

    load(desk, "K").focus()
    desk.keyboard.press("Enter")
    expect(desk.locator("dialog #why")).to_contain_text("It ")
    for key in ("Tab", "Tab", "Enter"):
        desk.keyboard.press(key)
    expect(row(desk, "K")).to_contain_text("place pinned")
    desk.dblclick("#issue-draft")
    expect(tablet.locator("#issue")).to_contain_text("Revision 2")
    expect(tablet.locator("#ticks .made")).to_have_count(1)
    tablet.wait_for_load_state()
    assert tablet.evaluate("document.documentElement.scrollWidth") == 768
    tablet.get_by_text("Print the work order").tap()
    expect(tablet.locator("#lifts tbody tr")).to_have_count(7)
