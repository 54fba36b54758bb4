"""What a driver gets on paper."""

import openpyxl
import pytest

from railcrane.pipeline.report.workbook.printed_sheet import WIDEST_PAGE
from tests.support.running import rows_in, run

PAGE_PX = 1046
"""A4 on its side, within the margins."""
WIDEST = """move,container,tenant,train,wagon,wagon_number,\
wagon_type,size,kind,weight_t,hazard,stack,ready_s,due_s
unload,DEMU1000013,Smith & Sons Haulage,T&X,1,33 68 4552 001-2,Sggmrss,26,swap_body,12.5,3;6.1,,,
unload,DEMU1000029,,T&X,2,33 68 4552 002-0,Sgns,20,,20,,09.02.1,,
load,DEMU1000034,,,,,,20,,21.75,,05.01.1,,9000
stored,DEMU1000040,,,,,,20,,,,05.01.2,,
deliver,DEMU1000055,Smith & Sons Haulage,,,,,40,,9,8,12.03.1,3000,
"""


@pytest.fixture(scope="module")
def revised(tmp_path_factory):
    """A revision with every column that a work order can have, and one lift made."""
    folder = tmp_path_factory.mktemp("paper")
    (folder / "list.csv").write_text(WIDEST)
    day = f"manifest={folder}/list.csv", "start_time=14:00", "crane.count=2", "solver=fcfs"
    run(folder / "first", *day)
    run(folder / "second", *day, f"resume={folder}/first", "done=1")
    run(folder / "third", *day, f"resume={folder}/second/work-order.xlsx")
    return folder / "second"


def lines_of(sheet):
    """The rows under the headings, each as its cells by heading."""
    rows = list(sheet.iter_rows())
    top = next(at for at, row in enumerate(rows) if row[0].value == "Step")
    return [
        dict(zip((cell.value for cell in rows[top]), row, strict=True)) for row in rows[top + 1 :]
    ]


def test_every_page_of_the_workbook_says_whose_it_is_and_fits(revised):
    book = openpyxl.load_workbook(revised / "work-order.xlsx")
    for sheet in book:
        assert f"list.csv · T&&X · {sheet.title} · Revision 1" in sheet.oddFooter.left.text
        assert "&P / &N" in sheet.oddFooter.right.text
        shown = [column for column in sheet.column_dimensions.values() if not column.hidden]
        widths = (int(column.width) * (column.max - column.min + 1) for column in shown)
        assert sum(widths) <= WIDEST_PAGE


def test_the_workbook_marks_loads_and_hazards_and_hides_what_is_made(revised):
    book = openpyxl.load_workbook(revised / "work-order.xlsx")
    lines = [line for name in ("Crane 1", "Crane 2") for line in lines_of(book[name])]
    assert len(lines) == 5
    for line in lines:
        move = line["Move"]
        assert move.parent.row_dimensions[move.row].hidden == bool(line["Done"].value)
        assert (move.fill.fgColor.rgb == "FF222222") == (move.value in ("load", "deliver"))
    assert "◆ DANGER class 3;6.1" in [line["Hazard"].value for line in lines]


def test_the_hidden_lifts_are_still_read_back(revised):
    assert rows_in(revised.with_name("third") / "schedule.csv") == rows_in(revised / "schedule.csv")


def test_the_report_prints_at_nine_points_or_more_without_what_is_made(revised, open_page):
    page = open_page(revised / "report.html", width=PAGE_PX)
    page.emulate_media(media="print")
    points = """elements => elements
        .filter(element => element.checkVisibility() && element.firstChild?.nodeValue?.trim())
        .map(element => {
            const {a, b} = element.getScreenCTM?.() ?? {a: 1, b: 0};
            return parseFloat(getComputedStyle(element).fontSize) * 0.75 * Math.hypot(a, b);
        })"""
    assert min(page.locator("main *:not(title, style)").evaluate_all(points)) >= 9
    assert page.evaluate("document.documentElement.scrollWidth") == PAGE_PX
    assert page.locator("#lifts tbody tr:visible").count() == 4
