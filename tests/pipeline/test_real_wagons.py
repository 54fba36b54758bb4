"""A terminal's own export, from its file to the work order."""

import openpyxl
import pytest

import railcrane
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.running import DATA, result_in, rows_in, run
from tests.support.trains import read, yard

EXPORT = f"manifest={DATA}/export.csv", f"terminal={DATA}/terminal.yaml", "work_limit=0.5"
HEADER = "move,container,wagon,wagon_type,wagon_ft,size,weight_t,offset_ft,hazard,must_go,tier\n"


def planned(rows, **settings):
    return solve(yard(HEADER + rows.replace("|", "\n"), **settings), "exact", Budget(60))


@pytest.mark.parametrize(
    "rows",
    [
        "empty,,1,Sggrss|load,A,,,,45|load,B,,,,45",
        "stay,S,1,Sgns,,20,10,20|load,A,,,,40",
        "empty,,1,Sgns|load,A,1,,,20,30,0",
        "empty,,1,Sgns|load,A,,,,30,34|load,B,,,,30,34",
        "empty,,1,Well 40|load,A,1,,,40,10,,,,1|load,B,1,,,40,20,,,,2",
    ],
)
def test_loadings_that_cannot_exist(rows):
    result = planned(rows)
    assert result.status == "infeasible"
    assert "allow.left_behind=true" in result.reason


@pytest.mark.slow
@pytest.mark.parametrize("payload", ["", "60"])
def test_a_default_payload_that_leaves_a_load_behind_is_named(tmp_path, payload):
    loads = "".join(f"load,{name},,,,20,22\n" for name in "ABC")
    header = "move,container,wagon,wagon_type,payload_t,size,weight_t\n"
    (tmp_path / "t.csv").write_text(f"{header}empty,,1,Sgns,{payload}\n{loads}")
    refusal = run(tmp_path / "whole", f"manifest={tmp_path}/t.csv").message
    run(tmp_path / "most", f"manifest={tmp_path}/t.csv", "allow.left_behind=true")
    (left,) = rows_in(tmp_path / "most" / "left-behind.csv")
    assert ["default" in reason for reason in (refusal, left["reason"])] == [not payload] * 2


def test_a_heavy_unit_goes_where_the_bogies_balance():
    (lift,) = planned("empty,,1,Sgns|load,A,,,,20,30").schedule
    assert lift.offset_ft in (10, 20, 30)


def test_a_load_waits_only_for_what_is_in_its_way():
    text = "move,container,tenant,wagon,wagon_ft,size,ready_s,offset_ft\n"
    text += "unload,A,P,1,60,20,900,0\nunload,B,Q,1,,40,,20\nload,C,Q,,,40,,"
    schedule = solve(yard(text), "exact", Budget(60)).schedule
    assert [(x.container.name, x.offset_ft) for x in schedule] == [("B", 20), ("C", 20), ("A", 0)]


def test_hazards_weight_and_must_go_decide_what_stays():
    rows = "empty,,1,Sgns|empty,,2,Sgns|load,A,,,,40,20,,3|load,B,,,,20,20,,5.1,yes|load,C,,,,30,20"
    apart = planned(rows, separation=[(3, 5.1, 1)], allow_left_behind=True)
    light = planned(rows, max_train_t=85, allow_left_behind=True)
    left = [[load.name for load in result.evaluation.left_behind] for result in (apart, light)]
    assert (left, apart.status, light.status) == ([["A"], ["C"]], "optimal", "optimal")


def test_travel_goes_by_metres_between_centres():
    rows = "unload,A,1,Sgns,,40|empty,,2,Sggmrss|unload,B,3,Sgns,,40"
    assert planned(rows, speed_m_min=60).evaluation.travel_s == round(19.7 + 29.6)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("empty,,1,Zacns", "the wagon type 'Zacns' is unknown"),
        (
            "unload,A,1,Well 40,,40,,,,,1|stay,B,1,,,40,,,,,2",
            "A cannot come off wagon 1 from under B",
        ),
        ("unload,A,1,Well 40,,40,,,,,2", "A is on top on wagon 1, with nothing under it"),
    ],
)
def test_refusals(rows, message):
    with pytest.raises(InputError, match=message):
        yard(HEADER + rows.replace("|", "\n"))


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("SGNS", "Sgns 60"),
        ("Sgns60", "Sgns 60"),
        ("PCC-SGNS", "Sgns 60"),
        ("SGGMRS 104'", "Sggmrss 104"),
    ],
)
def test_freely_typed_types(typed, title):
    assert Catalogue().named(typed).title == title


def test_a_row_wins_over_the_catalogue_and_a_terminal_adds_pins():
    problem, notes = read(HEADER + "empty,,1,Sggmrs,80")
    assert (problem.wagons[0].loading_ft, problem.wagons[0].decks) == (80, 2)
    assert any("wagon_ft 90, but the row's 80 is used" in note for note in notes)
    pinned = Catalogue({"Sgns": {"pins": {20: [25]}}})
    problem, _ = read(HEADER + "empty,,1,SGNSS\nload,A,,,,20,9", catalogue=pinned)
    assert solve(problem, "exact", Budget(60)).schedule[0].offset_ft == 25


@pytest.mark.parametrize(("language", "word"), [("en", "Trailer"), ("ko", "트레일러")])
def test_a_trailer_and_a_closed_wagon_show_on_the_work_order_which_comes_back(
    tmp_path, language, word
):
    rows = "empty,,1,T3000e,,,Bad order\nempty,,2,T3000e,,,\nload,A,,,trailer,30,\n"
    (tmp_path / "t.csv").write_text(f"move,container,wagon,wagon_type,kind,weight_t,status\n{rows}")
    settings = f"manifest={tmp_path}/t.csv", f"language={language}"
    run(tmp_path / "first", *settings)
    order = tmp_path / "first" / "work-order.xlsx"
    lifts, train, *_ = (list(sheet.values) for sheet in openpyxl.load_workbook(order))
    assert word in lifts[-1]
    assert [any("\n⚠" in str(cell) for cell in row) for row in train[-2:]] == [True, False]
    run(tmp_path / "again", *settings, f"resume={order}", "done=1")
    assert rows_in(tmp_path / "again/schedule.csv") == rows_in(tmp_path / "first/schedule.csv")


def test_an_overbooked_export(tmp_path):
    assert "allow.left_behind=true" in run(tmp_path, *EXPORT).message
    assert run(tmp_path, *EXPORT, "allow.left_behind=true").exit_status == 0
    result, wagons = result_in(tmp_path), rows_in(tmp_path / "loading.csv")
    assert result["loaded_ft"] == sum(int(wagon["loaded_ft"]) for wagon in wagons) == 186
    assert all(float(wagon["axle_t"]) <= 22.5 for wagon in wagons)
    (left,) = rows_in(tmp_path / "left-behind.csv")
    assert (left["container"], left["reason"][:7]) == ("Booking 1", "No room")
    cells = {
        cell
        for row in openpyxl.load_workbook(tmp_path / "work-order.xlsx")["Lifts"].values
        for cell in row
    }
    assert "rear deck, full length" in cells
    assert any(str(cell).startswith("⚠ Left behind: Booking 1") for cell in cells)


def test_a_work_order_warns_where_dangerous_goods_are_not_kept_apart(tmp_path):
    run(tmp_path, *EXPORT, "allow.left_behind=true", "dangerous_goods=none")
    rows = openpyxl.load_workbook(tmp_path / "work-order.xlsx")["Lifts"].values
    warning = "⚠ Dangerous goods are not kept apart"
    assert any(str(cell).startswith(warning) for row in rows for cell in row)


def test_own_and_resumed_plans_keep_their_places(tmp_path):
    run(tmp_path / "first", *EXPORT, "allow.left_behind=true")
    order = tmp_path / "first" / "work-order.xlsx"
    run(tmp_path, *EXPORT, "allow.left_behind=true", f"resume={order}", "done=2")
    assert rows_in(tmp_path / "schedule.csv") == rows_in(tmp_path / "first" / "schedule.csv")
    (tmp_path / "mine.csv").write_text("container,wagon,offset_ft\nDEMU1000010,1,5")
    run(tmp_path, *EXPORT, "allow.left_behind=true", f"plan={tmp_path}/mine.csv")
    assert "where no place of 45 ft starts" in result_in(tmp_path)["own_plan_violations"][0]


def test_the_command_line_wins_over_the_terminals_file_which_names_its_faults(tmp_path):
    file = tmp_path / "t.yaml"
    file.write_text("alpha: 0.3\nstart_time: 14:00\ncrane: {handling_s: 90}\nsolver: sweep")
    record = run(tmp_path / "run", f"terminal={file}", "alpha=0.7")
    used = [record.params[name] for name in ("alpha", "start_time", "crane.handling_s", "solver")]
    assert used == [0.7, "14:00", 90, "sweep"]
    assert (tmp_path / "run" / "input" / "terminal.yaml").read_text() == file.read_text()
    file.write_text("crane: {cuont: 2}")
    with pytest.raises(
        InputError, match=r"t\.yaml: there is no setting crane\.cuont; did you mean 'crane\.count'"
    ):
        run(tmp_path / "run", f"terminal={file}")


@pytest.mark.filterwarnings("ignore")
def test_the_api_takes_a_terminals_file():
    problem = railcrane.read_manifest(
        DATA / "export.csv", terminal=DATA / "terminal.yaml", crane={"count": 2}
    )
    assert (problem.crane.count, problem.containers[0].weight_t) == (2, 24.4)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ko"])
def test_tiers_and_twin_lifts_reach_the_driver_and_come_back(tmp_path, language):
    (tmp_path / "t.csv").write_text(
        HEADER + "empty,,1,Well 40\nload,A,,,,20,9\nload,B,,,,20,9\nload,C,,,,40,9"
    )
    settings = f"manifest={tmp_path}/t.csv", "crane.twin_lift=true", f"language={language}"
    run(tmp_path / "first", *settings)
    lifts = rows_in(tmp_path / "first" / "schedule.csv")
    assert [(x["tier"], x["end_s"]) for x in lifts] == [("1", "70"), ("1", "70"), ("2", "140")]
    order = tmp_path / "first" / "work-order.xlsx"
    *_, twin, top = openpyxl.load_workbook(order).worksheets[0].values
    assert twin[1] in ("A + B", "B + A")
    assert {"en": "top", "ko": "상단"}[language] in top
    run(tmp_path / "again", *settings, f"resume={order}", "done=2")
    assert rows_in(tmp_path / "again" / "schedule.csv") == lifts


def test_a_long_top_is_drawn_whole(tmp_path):
    (tmp_path / "t.csv").write_text(HEADER + "stay,A,1,Well 40,,40,20\nload,B,,,,53,9")
    run(tmp_path / "run", f"manifest={tmp_path}/t.csv")
    assert 'viewBox="-7.5 -1 55.0 ' in (tmp_path / "run/report.html").read_text("utf-8")
