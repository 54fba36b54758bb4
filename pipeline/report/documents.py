"""The documents for people. Each says whether its plan is a draft, in force or replaced.

Their libraries take a second to load, so each is imported when its document is asked for.
"""

from collections.abc import Collection, Iterator

from railcrane.pipeline.report.notices import notices
from railcrane.pipeline.report.outcome import Outcome

PAPERS = ("notices.txt", "work-order.xlsx", "schedule.png", "report.html")


def make_papers(outcome: Outcome, names: Collection[str] = PAPERS) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the content of each of some documents that a plan has."""
    if "notices.txt" in names and (texts := notices(outcome, outcome.words)):
        yield "notices.txt", ("\n\n".join(texts.values()) + "\n").encode()
    if "work-order.xlsx" in names:
        from railcrane.pipeline.report.workbook.work_order import work_order

        yield "work-order.xlsx", work_order(outcome)
    if "schedule.png" in names or "report.html" in names:
        from railcrane.pipeline.report.charts.plan_chart import plan_pictures
        from railcrane.pipeline.report.page import report_page

        chart, picture = plan_pictures(outcome)
        if "schedule.png" in names:
            yield "schedule.png", picture
        if "report.html" in names:
            yield "report.html", report_page(outcome, chart).encode()
