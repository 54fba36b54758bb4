"""A planner's day in a real browser, and what the server turns away."""

import http.client
import re
import socket

import openpyxl
import pytest
from playwright.sync_api import expect

from railcrane.pipeline.disk.files import write_csv
from tests.support.running import DATA, logged, railcrane, rows_in, serving

expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    with serving(folder, "tracking=none", "time_limit=1") as address:
        yield address, folder


def plan(page, **fields):
    for name, value in ({"start": "14:00"} | fields).items():
        page.fill(f"[name={name}]", value)
    page.click("#plan")


def paste(page, cells):
    page.click("summary")
    page.fill("textarea", cells)
    page.get_by_role("button", name="Read these cells").click()


@pytest.mark.slow
def test_a_day_with_a_korean_workbook(tmp_path, tab):
    with serving(tmp_path, "time_limit=2") as address:
        page = tab(address)
        page.set_input_files("[name=file]", DATA / "two-sheets.xlsx")
        expect(page.locator("#counts")).to_contain_text("Unloads: 14 · Loads: 7")
        page.get_by_label("Trucks wait less").check()
        plan(page, departure="14:50")
        expect(page.locator("#verdict")).to_contain_text("Optimal")
        expect(page.locator("#drawing figure")).to_have_count(14)
        page.click("#notices summary")
        page.locator(".copyable button").first.click()
        expect(page.locator(".copyable button").first).to_contain_text("Copied")
        assert "are from 14:00 to" in page.evaluate("navigator.clipboard.readText()")
        with page.expect_download() as download:
            page.get_by_text("Download the workbook").click()
        download.value.save_as(tmp_path / "order.xlsx")
        assert openpyxl.load_workbook(tmp_path / "order.xlsx").sheetnames[0] == "Lifts"
        page.get_by_text("Print the work order").click()
        expect(page.locator("#lifts tbody tr")).to_have_count(21)
        page.wait_for_load_state()
        assert page.evaluate("document.fonts.ready.then(() => window.printed)")
        page.get_by_text("Back to the plan").click()

        page.locator(".through").nth(4).click()
        expect(page.locator("#ticks .made")).to_have_count(5)
        loads = page.locator("#ticks tr.load:not(.made)")
        loads.first.locator(".clock").fill("15:00")
        loads.last.locator("[name^=cancel]").check()
        page.get_by_text("Add a load").click()
        page.fill("[name=new_name]", "<b>=NEW</b>")
        page.fill("[name=new_tenant]", "새봄")
        destination = page.locator("[name=new_destination] option").all_inner_texts()[-1]
        page.select_option("[name=new_destination]", destination)
        page.click("#replan")
        expect(page.locator("#reasons")).to_contain_text("is not ready until 15:00")
        expect(page.locator("#ways")).to_contain_text("Late by")
        page.get_by_role("button", name=re.compile("run late", re.I)).click()
        expect(page.locator("#moved")).to_contain_text("새봄")
        page.click("#issue-draft")
        expect(page.locator("#issue")).to_contain_text("Revision 1")
        expect(page.locator("#ticks .made")).to_have_count(5)
        expect(page.locator("#new-places")).to_contain_text("<b>=NEW</b>")
        windows = page.inner_text("#windows")
    assert len(logged(tmp_path)[1]) == 3

    with serving(tmp_path, "tracking=none") as address:
        page = tab(address)
        page.locator("#plans a").first.click()
        assert page.inner_text("#windows") == windows
        folder = re.search(r"Kept in (\S+)\.", page.inner_text("footer"))[1]
        page.get_by_role("link", name=re.compile("First plan")).click()
        expect(page.locator("#newer")).to_be_visible()
        page.get_by_role("button", name="한국어").click()
        expect(page.locator("#verdict")).to_contain_text("최적")
    assert (
        railcrane(tmp_path, "rerun", folder, "tracking=none", "hydra.run.dir=again").returncode == 0
    )
    assert (
        rows_in(tmp_path / "again/schedule.csv")[:5]
        == rows_in(tmp_path / folder / "schedule.csv")[:5]
    )


@pytest.mark.slow
def test_an_export_is_taught_once_and_known_tomorrow(server, tab):
    address, folder = server
    page = tab(address)
    page.set_input_files("[name=file]", DATA / "export.csv")
    expect(page.locator("#problems")).to_contain_text("no row has headings")
    meanings = {
        "Place No": "position",
        "Kind Of Wagon": "wagon_type",
        "Box Id": "container",
        "Box Code": "size",
    }
    for heading, meaning in (
        meanings | {"Cargo": "net_t", "Box Tare": "unit_tare_t", "Doing": "move"}
    ).items():
        page.get_by_label(heading, exact=True).select_option(meaning)
    page.select_option("[name=weight_unit]", "kg")
    page.click("#keep")
    page.get_by_text("Show the row").first.click()
    expect(page.locator(".marked:target")).to_contain_text("DEMU 100001 0")
    page.select_option("[name=meaning-move-1]", "load")
    page.click("#keep")
    for heading in ("Own Weight", "Danger"):
        page.get_by_role("group", name=f"({heading})").get_by_role("radio").first.check()
    page.click("#answer")
    plan(page, crane_count="2")
    page.get_by_role("button", name="Leave loads behind").click()
    expect(page.locator("#left-behind")).to_contain_text("Booking 1")
    expect(page.get_by_text(re.compile("Print for crane"))).to_have_count(2)
    assert "laden" in (folder / "outputs/terminal.yaml").read_text()
    page.goto(address)
    page.set_input_files("[name=file]", DATA / "export.csv")
    expect(page.locator("#counts")).to_contain_text("Loads: 6 · Wagons: 3")


@pytest.mark.slow
def test_stopping_keeps_the_best_and_another_tab_is_undisturbed(server, tab):
    slow, other = tab(server[0]), tab(server[0])
    slow.get_by_text("33 wagons with late trucks").click()
    slow.get_by_text("Other settings").click()
    plan(slow, time_limit="500")
    expect(slow.get_by_role("status")).to_contain_text("Best so far")
    paste(other, "container\ttenant\twagon\n<img src=x>\t{{7*7}}\t1")
    other.focus("[name=start]")
    other.keyboard.press("Enter")
    expect(other.get_by_role("status")).to_contain_text("Waiting")
    slow.click("#stop")
    expect(slow.locator("main")).to_contain_text("Stopped early")
    expect(other.locator("#windows")).to_contain_text("{{7*7}}")
    slow.wait_for_load_state()
    for width in (768, 380):
        slow.set_viewport_size({"width": width, "height": 900})
        assert slow.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.slow
def test_a_failed_solve_is_explained_and_the_server_goes_on(server, tab):
    page = tab(server[0])
    page.get_by_text("A short train").click()
    plan(page, departure="soon")
    expect(page.locator("#problems")).to_contain_text("Departure: 'soon' is not a time")
    page.get_by_text("Other settings").click()
    plan(page, departure="", handling_s="86400.0", travel_s="0.001", breaks_field="15:00-15:10")
    expect(page.locator("h1")).to_contain_text("data05.csv: ")


def ask(address, method, path, body=None, **headers):
    connection = http.client.HTTPConnection(address.removeprefix("http://"))
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(
        method, path, body, {"Content-Type": "application/x-www-form-urlencoded"} | headers
    )
    return connection.getresponse()


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/", {}, 200),
        ("GET", "/", {"Host": "other.example"}, 403),
        ("GET", "/", {"Sec_Fetch_Site": "cross-site"}, 403),
        ("POST", "/trains", {"Origin": "http://other.example"}, 403),
        ("POST", "/trains", {"Origin": "null"}, 403),
        ("POST", "/trains", {"Content_Length": "900000000"}, 413),
        ("GET", "/static/../app.py", {}, 404),
        ("GET", "/trains/..", {}, 404),
        ("GET", "/shifts/..", {}, 404),
        ("POST", "/shifts/0123456789ab", {"Origin": "http://other.example"}, 403),
        ("GET", "/plans/.._../files/report.html", {}, 404),
    ],
)
def test_guards(server, method, path, headers, status):
    assert ask(server[0], method, path, **headers).status == status


def test_a_browser_cannot_name_a_file_or_a_setting(server):
    address, folder = server
    train = ask(address, "POST", "/trains", "example=data05").getheader("Location")
    fields = "start=14:00&manifest=terminal.yaml&hydra.run.dir=elsewhere&solver=ga"
    planned = ask(address, "POST", f"{train}/plan", fields).getheader("Location")
    while b"false" in ask(address, "GET", f"{planned}/progress").read():
        pass
    assert ask(address, "GET", f"{planned}/files/config.yaml").status == 404
    assert b'id="verdict"' in ask(address, "GET", planned).read()
    assert b"solver exact" in ask(address, "GET", f"{planned}/files/report.html").read()
    assert not (folder / "elsewhere").exists()


def planned_example(server):
    """The address of a new plan that is saved, and its folder."""
    address, folder = server
    train = ask(address, "POST", "/trains", "example=data05").getheader("Location")
    planned = ask(address, "POST", f"{train}/plan", "start=14:00").getheader("Location")
    while b"false" in ask(address, "GET", f"{planned}/progress").read():
        pass
    assert ask(address, "GET", f"{planned}/files/work-order.xlsx").status == 200
    return planned, folder.joinpath("outputs", *planned.removeprefix("/plans/").split("_"))


def test_a_stored_plan_that_breaks_a_rule_is_neither_shown_nor_printed(server):
    planned, folder = planned_example(server)
    lifts = rows_in(folder / "schedule.csv")
    load = next(lift for lift in lifts if lift["move"] == "load")
    load["wagon"] = str(int(load["wagon"]) % 15 + 1)
    write_csv(folder / "schedule.csv", list(load), lifts)
    for page in ("", "/orders/1", "/files/work-order.xlsx", "/files/schedule.csv"):
        reply = ask(server[0], "GET", planned + page)
        text = reply.read().decode()
        assert (reply.status, load["container"] in text, "Optimal" in text) == (422, True, False)


def test_a_stored_plan_that_is_changed_within_the_rules_is_no_longer_called_optimal(server):
    planned, folder = planned_example(server)
    lifts = rows_in(folder / "schedule.csv")
    lifts[-1] |= {time: float(lifts[-1][time]) + 60 for time in ("start_s", "end_s")}
    write_csv(folder / "schedule.csv", list(lifts[0]), lifts)
    text = ask(server[0], "GET", planned).read().decode()
    assert ("schedule.csv has been changed" in text, "Optimal" in text) == (True, False)
    report = ask(server[0], "GET", f"{planned}/files/report.html").read().decode()
    assert ("schedule.csv has been changed" in report, "Optimal" in report) == (True, False)


@pytest.mark.slow
def test_the_planner_says_where_the_crane_stands(server, tab):
    page = tab(server[0])
    paste(page, "container\twagon\nA\t1\nB\t2")
    plan(page)
    page.locator(".through").first.click()
    expect(page.locator("#ticks .made")).to_have_count(1)
    page.fill("[name=now]", "14:30")
    page.click("#day summary")
    page.fill("[name=crane_at]", "26")
    page.click("#replan")
    page.click("#issue-draft")
    expect(page.locator("#issue")).to_contain_text("Revision 1")
    expect(page.locator("#ticks tbody tr").last).to_contain_text("14:40")


@pytest.mark.slow
def test_a_port_in_use_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = railcrane(tmp_path, "serve", "--port", str(taken.getsockname()[1]))
    assert (done.returncode, "is in use" in done.stderr) == (2, True)


@pytest.mark.slow
def test_a_second_server_on_one_folder_is_refused(server):
    done = railcrane(server[1], "serve", "--port", "0")
    assert (done.returncode, "another Railcrane page is using" in done.stderr) == (2, True)


@pytest.mark.slow
def test_a_finding_is_in_korean_and_the_browser_takes_the_font_for_it(tmp_path, tab):
    (tmp_path / "train.csv").write_text("move,container,wagon,weight\nunload,A,1,heavy\n")
    with serving(tmp_path, "tracking=none", "language=ko") as address:
        page = tab(address)
        page.set_input_files("[name=file]", tmp_path / "train.csv")
        expect(page.locator("body")).to_contain_text("'heavy'은(는) 숫자가 아닙니다")
        page.wait_for_load_state()  # the text may come before the stylesheet that names the font
        loading = "document.fonts.load('15px Korean', '숫').then(fonts => fonts[0].status)"
        assert page.evaluate(loading) == "loaded"


@pytest.mark.slow
def test_a_train_from_the_stacks_is_planned_shown_and_replanned(server, tab):
    page = tab(server[0])
    page.get_by_role("button", name="A train loaded from the stacks").click()
    expect(page.locator("[name=split_after]")).to_have_value("13")
    plan(page)
    expect(page.locator("#yard .on-track")).to_have_count(24)
    expect(page.locator("#cranes")).to_contain_text("Loaded travel")
    expect(page.locator("#savings")).to_contain_text("The nearest waiting truck")
    order = tab(f"{page.url}/orders/1")
    expect(order.locator("#lifts tbody tr").first).to_contain_text(re.compile("Stack .*Wagon"))

    page.locator("#ticks .through").nth(4).click()
    cancelled = page.locator("#ticks tbody tr", has_text=re.compile(r"\d\.\d\d\.1")).last
    name = cancelled.locator("a").inner_text()
    cancelled.locator("[name^=cancel-]").check()
    page.click("#replan")
    page.click("#issue-draft")
    expect(page.locator("#issue")).to_contain_text("Revision 1")
    expect(page.locator("#ticks tr.made")).to_have_count(5)
    assert f"{name}: stored" in page.locator("#yard").text_content()
