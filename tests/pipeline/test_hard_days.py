"""Days on which a proof or a plan could easily be wrong, from their files to their documents."""

import openpyxl
import pytest

from tests.support.running import DATA, result_in, rows_in, run

DAYS = DATA / "days"
CAPPED = "crane.count=2", "max_tenants=5", "deadline_s=320"


def day(folder, name, *settings, exit_status=0):
    """Settings name the other files of the day as {days}/FILE."""
    named = (setting.format(days=DAYS) for setting in settings)
    record = run(folder, f"manifest={DAYS / name}.csv", "work_limit=1", *named)
    assert record.exit_status == exit_status, record.message
    return result_in(folder)


def times(folder):
    rows = rows_in(folder / "schedule.csv")
    return {row["container"]: (float(row["start_s"]), float(row["end_s"])) for row in rows}


def test_a_cap_that_never_binds_does_not_make_a_resumed_plan_impossible(tmp_path):
    first = day(tmp_path / "first", "cap", *CAPPED)
    again = day(tmp_path, "cap", *CAPPED, f"resume={tmp_path}/first", "done=2")
    assert (again["status"], again["objective"]) == ("optimal", first["objective"])


def test_a_quick_crane_meets_the_deadline(tmp_path):
    day(tmp_path, "fast", "resume={days}/fast-done.csv", "deadline_s=500")
    assert times(tmp_path)["C"] == (345, 415)


@pytest.mark.parametrize(
    ("language", "heading"),
    [("en", "Wagon 1 must not leave so"), ("ko", "1번 화차: 이대로 출발하면 안 됩니다")],
)
def test_an_overloaded_wagon_heads_every_document(tmp_path, capsys, language, heading):
    settings = "resume={days}/reweighed-done.csv", f"language={language}"
    result = day(tmp_path, "reweighed", *settings, exit_status=4)
    warning = "Wagon 1 must not leave so. Wagon 1 leaves with 56 t, over its payload of 40 t."
    assert "C" in times(tmp_path)
    assert next(iter(result.values()))[0].startswith(warning)
    assert result["warnings"][0].startswith(warning)
    screen, report = capsys.readouterr().out, (tmp_path / "report.html").read_text("utf-8")
    assert screen.index(warning) < screen.index("Revision 1")
    assert report.index(heading) < report.index('id="changes"')
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "work-order.xlsx").active.values]
    assert cells[2].startswith(f"⚠ {heading}")
    for text in (screen, report.partition("<body")[2], str(cells)):
        assert "optimal" not in text.lower()
        assert "최적" not in text


def test_units_that_stay_aboard_over_the_payload_are_warned_of_and_not_refused(tmp_path):
    manifest = "move,container,wagon,size,weight_t,payload_t\nstay,A,1,40,45,40\nunload,B,2,40,9,40"
    (tmp_path / "t.csv").write_text(manifest)
    assert run(tmp_path, f"manifest={tmp_path}/t.csv").exit_status == 4
    assert result_in(tmp_path)["unsafe"][0].startswith("Wagon 1 must not leave so")


def test_a_gap_in_metres_is_kept_without_a_speed(tmp_path):
    day(tmp_path, "gap", "crane.count=2", "crane.gap_m=60")
    (_, first_ends), (second_starts, _) = sorted(times(tmp_path).values())
    assert second_starts >= first_ends
    day(tmp_path, "gap", "crane.count=2", "crane.gap_m=28")
    assert set(times(tmp_path).values()) == {(0, 70)}


def test_a_gap_in_metres_is_refused_without_lengths(tmp_path):
    record = run(tmp_path, "crane.count=2", "crane.gap_m=60")
    assert (record.exit_status, record.message[:28]) == (2, "crane.gap_m needs the wagons")


def test_a_unit_without_a_weight_is_lifted_alone(tmp_path):
    assert day(tmp_path, "unweighed-twins", "crane.twin_lift=true")["makespan_s"] == 140


def test_twin_lifts_with_no_weights_at_all_are_warned_of(tmp_path):
    (tmp_path / "t.csv").write_text("container,wagon,size\nA,1,20\nB,1,20")
    run(tmp_path, f"manifest={tmp_path}/t.csv", "crane.twin_lift=true")
    assert result_in(tmp_path)["makespan_s"] == 70
    assert "crane.max_lift_t" in result_in(tmp_path)["warnings"][0]


def test_a_30_ft_unit_is_no_part_of_a_full_bottom(tmp_path):
    assert day(tmp_path, "well-30ft", "allow.left_behind=true")["status"] == "optimal"
    assert list(times(tmp_path)) == ["L"]


@pytest.mark.parametrize(
    ("settings", "objective"),
    [
        ((), 590),
        (("crane.start=[7]",), 590),
        (("crane.count=2", "crane.start=[1,20]"), 590),
    ],
)
def test_an_own_order_goes_on_from_the_past(tmp_path, settings, objective):
    files = "resume={days}/breakdown-done.csv", "plan={days}/breakdown-own.csv"
    result = day(tmp_path, "breakdown", *files, *settings)
    assert (result["own_plan_violations"], result["own_plan_objective"]) == ([], objective)


def test_an_own_order_starts_an_idle_crane_from_its_start(tmp_path):
    (tmp_path / "done.csv").write_text("container,wagon,start_s,end_s,crane,done\nA,1,0,70,1,x")
    (tmp_path / "mine.csv").write_text("container,crane\nB,2\nC,2")
    files = f"resume={tmp_path}/done.csv", f"plan={tmp_path}/mine.csv"
    result = day(tmp_path, "breakdown", *files, "crane.count=2", "crane.start=[1,9]")
    assert (result["own_plan_violations"], result["own_plan_objective"]) == ([], 250 + 165)


def test_in_an_own_order_a_tenant_waits_for_room_in_the_yard(tmp_path):
    (tmp_path / "mine.csv").write_text("container,crane\nA,1\nB,2\nC,2")
    result = day(tmp_path, "cap", f"plan={tmp_path}/mine.csv", "crane.count=2", "max_tenants=1")
    assert (result["own_plan_violations"], result["own_plan_objective"]) == ([], 465)


@pytest.mark.slow
def test_no_firm_is_kept_through_lunch(tmp_path):
    run(tmp_path, "instance=data05", "start_time=11:50", "breaks=[12:00-13:00]", "work_limit=1")
    assert result_in(tmp_path)["objective"] <= 4692.5


@pytest.mark.parametrize(
    ("settings", "start_s", "said"),
    [((), 2000, "crane.at=[1] is assumed"), (("crane.at=[30]",), 2000 + 29 * 25, "")],
)
def test_a_plan_for_now_starts_from_where_the_crane_stands(
    tmp_path, capsys, settings, start_s, said
):
    day(tmp_path, "fast", "resume={days}/fast-done.csv", "now=2000", *settings)
    assert times(tmp_path)["C"][0] == start_s
    assert said in capsys.readouterr().out


def test_a_lift_that_is_new_since_the_plan_waits_for_the_crane_to_get_there(tmp_path):
    manifest = (DAYS / "fast.csv").read_text().replace("C,Aram,1", "N,Aram,31")
    (tmp_path / "t.csv").write_text(manifest)
    run(tmp_path, f"manifest={tmp_path}/t.csv", f"resume={DAYS}/fast-done.csv", "now=2000")
    assert times(tmp_path)["N"][0] == 2000 + 29 * 25
