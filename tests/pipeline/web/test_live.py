"""The gate, the cabs and the planner's desk, through their routes."""

import re

import pytest

from railcrane.pipeline.web.app import create_cab_app
from tests.support.board import text_of
from tests.support.live import DAY, Cab
from tests.support.running import rows_in, run


@pytest.fixture
def day(planner):
    planner.open(DAY, start="06:00")
    desk(planner, "time", now="06:10")
    desk(planner, "live")
    return planner


@pytest.fixture
def cab(day):
    return Cab(day.client, day.id)


def desk(day, action, status=303, **fields):
    reply = day.client.post(f"{day.address}/now", data={"do": action, "back": "now"} | fields)
    assert reply.status_code == status, text_of(reply.text)
    return reply.text


def gate(day, number, **fields):
    data = {"number": number} | fields
    return text_of(day.client.post(f"{day.address}/gate", data=data, follow_redirects=True).text)


def work(day, cab):
    """Make every lift that there is for now, each in two minutes."""
    while "Done" in cab.look():
        minutes = int(day.shift.clock.now_s // 60) + 362
        desk(day, "time", now=f"{minutes // 60}:{minutes % 60:02}")
        assert cab.tap("done") is None


@pytest.mark.parametrize("typed", ["FREE", " free ", "34NA5678", "34 na-5678"])
def test_the_gate_takes_either_number_and_says_where_to_wait(day, typed):
    assert re.search(r"FREE · .* Bay 17 About \d min", gate(day, typed), re.I)
    assert "Trucks waiting: 1" in gate(day, typed)
    assert [name for name, _ in day.board.situation.arrived_s] == ["FREE"]


def test_a_truck_with_two_lifts_is_one_truck(planner):
    planner.open(DAY.replace("56DA7890,7200", "34NA5678,5400"), start="06:00")
    said = gate(planner, "34NA5678")
    assert re.search("FREE · .* NEW · .* Trucks waiting: 1", said)


def test_the_board_does_not_say_that_a_live_shift_waits_for_an_issue(day):
    gate(day, "FREE")
    assert not day.export(DAY.replace("40,24,8", "40,26,8"))
    board = day.page("?plan")
    assert re.search("go by the newer list.* FREE.* 24 → 26", board)
    assert "drivers' plan" not in board
    assert "until you issue" not in board


def test_an_unbooked_truck_is_added_at_the_gate(day, cab):
    assert "Or is it FREE" in gate(day, "FREEE")
    assert "needs its size" in gate(day, "<b>X1", move="deliver")
    assert "not in the stacks" in gate(day, "X2", move="collect")
    for _ in range(2):
        said = gate(day, "<b>X1", move="deliver", size="20", tenant="Dara", hazard="3")
        assert "Trucks waiting: 1" in said
    assert "<b>X1" in day.page("/now")
    work(day, cab)
    assert "deliver <b>X1" in day.made
    gate(day, "<b>X1", move="collect", tenant="Dara")
    work(day, cab)
    assert "collect <b>X1" in day.made


def test_without_stacks_an_unbooked_truck_brings_a_load_for_the_train(planner):
    desk(planner.open(), "live")
    form = planner.client.post(f"{planner.address}/gate", data={"number": "X1"}).text
    assert re.findall(r'<option value="([^"]*)"', form) == ["load"]
    assert re.search(r"X1 · load Wagon \d", gate(planner, "X1", move="load", size="40", weight="9"))


def test_a_cab_digs_first_and_a_tap_sent_twice_counts_once(day, cab):
    gate(day, "LOW")
    assert re.search(r"TOP .*10 t.* 7\.1\.2", cab.look())
    assert (cab.tap("done"), cab.tap("done")) == (None, None)
    assert len(day.made) == 1
    assert "LOW" in cab.look()


def test_the_lifts_that_a_cab_shows_as_next_follow(day, cab):
    for number in ("FREE", "LOW"):
        gate(day, number)
    ahead = day.client.get(cab.address).text.partition('id="ahead"')[2]
    assert re.findall(r"<li><b>(\w+)", ahead) == ["TOP", "LOW"]
    work(day, cab)
    assert day.made == ["collect FREE", "shift TOP #1", "collect LOW"]


def test_a_cab_keeps_its_lift_through_other_trucks_and_a_restart(day, cab):
    gate(day, "LOW")
    shown = cab.look()
    gate(day, "FREE")
    desk(day, "train_in", train="T1")
    day.restart()
    again = Cab(day.client, day.id)
    assert (again.look(), again.given) == (shown, cab.given)


@pytest.mark.parametrize("answer", ["seen", "done"])
def test_a_lift_is_not_taken_away_in_silence(day, cab, answer):
    gate(day, "FREE")
    assert "FREE" in cab.look()
    assert not day.set("cancel", "on", "FREE")
    gate(day, "LOW")
    assert "STOP. Do not lift FREE" in cab.look()
    assert "the driver has not confirmed it" in day.page("/now")
    assert cab.tap(answer) is None
    assert "TOP" in cab.look()
    assert ("collect FREE" in day.made) == (answer == "done")


def test_a_lift_that_cannot_be_made_waits_for_the_planner(day, cab):
    gate(day, "LOW")
    cab.look()
    assert cab.tap("cannot") is None
    assert "Nothing to do" in cab.look()
    assert "A driver cannot lift TOP" in day.page("/now")
    desk(day, "release", container="TOP")
    assert "TOP" in cab.look()


def test_a_unit_that_went_elsewhere_is_found_there(day, cab):
    gate(day, "LOW")
    cab.look()
    assert "nowhere" in cab.tap("elsewhere", place="nowhere")
    assert cab.tap("elsewhere", place="17.2.2") is None
    assert "LOW" in cab.look()
    gate(day, "FREE")
    cab.tap("done")
    assert re.search(r"TOP .* 17\.02\.2", cab.look())


def test_a_load_keeps_the_wagon_that_the_list_gives_it(planner):
    planner.open(DAY, start="06:00")
    other = 10 - planner.lifts()["OUT1"].wagon.position
    planner.open(DAY.replace("OUT1,Aram,T1,,", f"OUT1,Aram,T1,{other},"), start="06:00")
    desk(planner, "time", now="06:30")
    desk(planner, "live")
    desk(planner, "train_in", train="T1")
    work(planner, Cab(planner.client, planner.id))
    assert planner.board.situation.made["OUT1", "load"].wagon == other


def test_a_load_that_is_dragged_in_mid_shift_goes_there(day, cab):
    for number in ("LOW", "NEW"):
        gate(day, number)
    work(day, cab)
    other = 10 - day.lifts()["OUT1"].wagon.position
    assert day.press("place", day.handle("OUT1"), site=f"{int(other == 9)} 20 1") == []
    desk(day, "train_in", train="T1")
    work(day, cab)
    assert day.board.situation.made["OUT1", "load"].wagon == other


def test_a_late_train_is_not_worked_and_its_departure_is_at_risk(day, cab):
    times = {"arrives_s": "9:58", "was_arrives_s": "06:30", "due_s": "10:00", "was_due_s": "10:00"}
    desk(day, "train_times", train="T1", **times)
    assert "does not fit before it leaves" in day.page("/now")
    assert {wagon.arrives_s for wagon in day.board.problem.wagons} == {14_280}
    assert "IN1" not in cab.look()
    desk(day, "train_times", status=422, train="T1", **times | {"arrives_s": "soon"})


def test_back_on_paper_the_driver_is_told_and_the_rest_is_planned(day, cab):
    gate(day, "LOW")
    cab.look()
    cab.tap("done")
    assert "LOW" in cab.look()
    desk(day, "paper")
    assert "STOP. Do not lift LOW" in cab.look()
    cab.tap("seen")
    assert "paper work order" in cab.look()
    assert "Re-plan, and issue new work orders" in day.page()
    assert "Print" not in day.page()
    assert not day.press("replan")
    assert not day.issue()
    assert not day.board.in_force.plan.violations
    assert "Print" in day.page()


def test_a_code_opens_one_screen_until_it_is_withdrawn(day):
    code = re.search(r"\w{4}-\w{4}-\w{4}(?=</b>)", desk(day, "code", 200, crane=1))[0]
    tablet = create_cab_app(day.state).test_client()
    own = f"/cab/{day.id}/1"
    assert tablet.get(own).status_code == 403
    assert tablet.post("/cab", data={"code": "2222-2222-2222"}).status_code == 403
    assert tablet.post("/cab", data={"code": code.lower()}).location == own
    assert tablet.get(own).status_code == 200
    tablet.set_cookie("railcrane-cab", code)
    assert tablet.get(f"/cab/{day.id}/2").status_code == 403
    for path in (day.address, f"{day.address}/gate", f"/api/v1{day.address}", "/api/v1/plans"):
        assert tablet.get(path).status_code == 404
    assert tablet.post(own, headers={"Origin": "http://other.example"}).status_code == 403
    assert code not in day.page("/now")
    assert code.replace("-", "") not in repr(day.shift.changes)
    desk(day, "no_code", crane=1)
    assert (tablet.get(own).status_code, tablet.post(own).status_code) == (403, 403)


def test_the_shift_is_reviewed_and_replayed(day, cab, tmp_path):
    assert re.search("not over.* T1 06:30 — ", day.page("/review"))
    desk(day, "train_in", train="T1")
    for number in ("LOW", "FREE", "NEW"):
        gate(day, number)
    work(day, cab)
    assert "through the gate" not in day.page("?plan").partition("History")[0]
    review = day.page("/review")
    assert "not over" not in review
    assert re.search(r"Trucks served 3 3 .* Digs 1 1 ", review)
    (tmp_path / "day.csv").write_text(DAY)
    (tmp_path / "actual.csv").write_bytes(day.client.get(f"{day.address}/actual.csv").data)
    ready_s = {row["container"]: row["ready_s"] for row in rows_in(tmp_path / "actual.csv")}
    assert 600 <= float(ready_s["FREE"]) < 900
    files = f"manifest={tmp_path / 'day.csv'}", f"actual={tmp_path / 'actual.csv'}"
    run(tmp_path / "replay", *files, "policy=nearest", "work_limit=0.02")
    assert len(rows_in(tmp_path / "replay" / "trucks.csv")) == 3


def test_every_screen_speaks_korean(day, cab):
    gate(day, "LOW")
    day.client.post("/language", data={"language": "ko", "back": "/"})
    assert "대기 중인 트럭: 1" in day.page("/now")
    assert "트럭 번호" in day.page("/gate")
    assert "실적" in day.page("/review")
    assert "실시간 배정" in day.page("?plan")
    assert "작업할 수 없음" in cab.look()


def test_a_train_leaves_no_later_than_the_shifts_departure(planner):
    planner.open(DAY, start="06:00", departure="09:00")
    assert 'name="due_s" value="09:00"' in planner.client.get(f"{planner.address}/now").text


def test_the_desk_says_in_plain_words_that_a_unit_has_no_place(planner):
    zone = "stacks: {zones: [{use: dangerous, bays: [1, 1]}]}"
    (planner.root / "terminal.yaml").write_text(zone)
    day = planner.open(DAY.replace("20,3,any", "20,,any"), start="06:00")
    desk(day, "live")
    gate(day, "X1", move="deliver", size="40", hazard="3")
    said = day.page("/now")
    assert "X1 has no lawful place" in said
    assert "stacks." not in said
