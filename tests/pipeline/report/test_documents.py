"""The report in a real browser, and the work order read back."""

import base64
import io
import re
import warnings

import openpyxl
import pytest
from fontTools.ttLib import TTFont
from matplotlib.figure import Figure

from railcrane.pipeline.report.charts.drawing import as_png, chart_style
from railcrane.pipeline.report.words import Words
from railcrane.solvers.check.result import Result, Status
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.running import DATA, result_in, rows_in, run
from tests.support.trains import paper_example

AWKWARD = (
    "=1+1",
    "<b>x</b>",
    "${x}",
    "$\\frac$",
    "[red]x",
    "<r>&</r>",
    "_x",
    "<img src=x>",
    "{{7*7}}",
)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")
    run(folder, "alpha=0.3", "start_time=14:00")
    return folder


@pytest.fixture(scope="module")
def korean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("korean")
    run(folder, f"manifest={DATA}/korean-cp949.csv", "language=ko", "solver=sweep")
    return folder


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    rows = [f"unload,{name},{name},{n},{name},{name}" for n, name in enumerate(AWKWARD, 1)]
    (folder / "<i>.csv").write_text(
        "\n".join(["move,container,tenant,wagon,destination,train", *rows])
    )
    assert run(folder, f"manifest={folder}/<i>.csv", "solver=sweep").exit_status == 0
    return folder


def column(page, table, number):
    return page.locator(f"#{table} td:nth-child({number})").all_inner_texts()


@pytest.mark.slow
def test_what_the_report_shows(plain, open_page):
    page, lifts, result = (
        open_page(plain / "report.html"),
        rows_in(plain / "schedule.csv"),
        result_in(plain),
    )
    assert page.inner_text("#verdict").startswith("Optimal")
    assert column(page, "lifts", 2) == [lift["container"] for lift in lifts]
    assert column(page, "windows", 2)[0] == "14:00:00"
    assert len(column(page, "train", 1)) == 14
    saved = [(result[f"{rule}_objective"] - 2183.5) / 60 for rule in ("sweep", "by_tenant")]
    assert column(page, "savings", 4) == [f"{minutes:.1f}" for minutes in saved]
    assert (plain / "report.html").stat().st_size < 100_000


def test_pointing_at_a_lifts_marker_shows_its_details(plain, open_page):
    page, lift = open_page(plain / "report.html"), rows_in(plain / "schedule.csv")[4]
    spot = page.locator(".spot").nth(4)
    spot.hover()
    assert re.match(
        f"5. {lift['container']}.*{lift['start_time']}", page.inner_text("#tip"), re.DOTALL
    )
    markers = page.locator("svg use").evaluate_all(
        "all => all.map(u => [u.x.baseVal.value, u.y.baseVal.value])"
    )
    assert (
        pytest.approx([float(spot.get_attribute(axis)) for axis in ("cx", "cy")], abs=0.3)
        in markers
    )


def test_the_report_fits_a_phone_and_reads_without_scripts(plain, open_page):
    assert (
        open_page(plain / "report.html", 360).evaluate("document.documentElement.scrollWidth")
        == 360
    )
    page = open_page(plain / "report.html", java_script_enabled=False)
    assert page.locator(".spot title").count() == 21


def test_the_korean_report_brings_its_own_letters(korean, open_page):
    page = open_page(korean / "report.html")
    assert page.inner_text("h1").startswith("크레인 작업 계획")
    assert "71100" in column(page, "train", 2)
    packed = re.search(r"base64,([^)]+)", page.content())[1]
    letters = set(map(chr, TTFont(io.BytesIO(base64.b64decode(packed))).getBestCmap()))
    assert set(re.findall("[가-힣]", page.content())) <= letters


def test_charts_have_glyphs_for_korean():
    with chart_style(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = Figure()
        figure.suptitle("다솜로지스 α")
        as_png(figure)
    assert not [warning for warning in caught if "Glyph" in str(warning.message)]


def test_the_work_order(plain):
    book, lifts = openpyxl.load_workbook(plain / "work-order.xlsx"), rows_in(plain / "schedule.csv")
    assert book.sheetnames == ["Lifts", "Train", "Tenants"]
    rows = list(book["Lifts"].values)[4:]
    assert [(r[1], r[4], r[5]) for r in rows] == [
        (x["container"], int(x["wagon"]), x["start_time"]) for x in lifts
    ]
    leaving = {row[0]: row[3] for row in list(book["Train"].values)[4:]}
    assert all(x["container"] in leaving[int(x["wagon"])] for x in lifts if x["move"] == "load")
    queues = [row[2] for row in book["Tenants"].values if isinstance(row[0], int)]
    tenants = [row["tenant"] for row in rows_in(plain / "tenants.csv")]
    assert queues == [
        x["container"] for x in sorted(lifts, key=lambda x: tenants.index(x["tenant"]))
    ]
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)


def test_the_korean_work_order(korean):
    sheet = openpyxl.load_workbook(korean / "work-order.xlsx")["작업 순서"]
    assert list(sheet.values)[3][:6] == (
        "순서",
        "컨테이너번호",
        "작업구분",
        "입주사",
        "화차위치",
        "화차번호",
    )


def test_names_stay_text_in_files(awkward):
    assert "'=1+1" in [row["tenant"] for row in rows_in(awkward / "tenants.csv")]
    cells = [
        cell
        for sheet in openpyxl.load_workbook(awkward / "work-order.xlsx")
        for row in sheet
        for cell in row
    ]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert set(AWKWARD) <= {cell.value for cell in cells}


def test_names_stay_text_on_the_page(awkward, open_page):
    page = open_page(awkward / "report.html")
    assert set(column(page, "windows", 1)) == set(AWKWARD)
    assert set(AWKWARD) <= set(page.locator("svg text").all_text_contents())
    assert page.locator("td b, li b, p b, img, h1 i").count() == 0


def test_names_stay_text_on_the_console(awkward, tmp_path, capsys):
    run(tmp_path, f"manifest={awkward}/<i>.csv", "solver=sweep")
    assert set(AWKWARD) <= set(re.split(r"\s\s+", capsys.readouterr().out))


def test_the_gap_is_rounded_up():
    plan = solve(paper_example(), "sweep", Budget()).evaluation
    result = Result("exact", Status.FEASIBLE, plan, plan.objective / 1.01101)
    assert Words().verdict(result) == "At most 1.2% above the optimum"
