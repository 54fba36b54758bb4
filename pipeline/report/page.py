"""report.html: one file that needs no network. The planner's page shows the same parts."""

from functools import cache
from typing import Any

import jinja2

from railcrane.pipeline.report.alerts import alerts, holding_lines, issue_line, promise_verdict
from railcrane.pipeline.report.charts.fonts import embedded_font
from railcrane.pipeline.report.charts.palette import colour
from railcrane.pipeline.report.charts.svg_chart import Chart
from railcrane.pipeline.report.charts.train_drawing import TIER_FT, train_pictures
from railcrane.pipeline.report.charts.yard_plan import WIDTH, yard_plan
from railcrane.pipeline.report.notices import notices
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.search_notes import stand_in_note
from railcrane.pipeline.report.tables import PlanTables
from railcrane.pipeline.report.words import Words, in_minutes
from railcrane.pipeline.sheets.diagnostics import notes_in

FONT_SLOT = "<style id=font></style>"
SHARED = {"colour": colour, "in_minutes": in_minutes, "TIER_FT": TIER_FT, "YARD_WIDTH": WIDTH}


def report_page(outcome: Outcome, chart: Chart) -> str:
    """The report as one HTML file that needs no other."""
    return render("report.html", outcome.words, **report_parts(outcome, chart, outcome.words))


def report_parts(outcome: Outcome, chart: Chart | None, words: Words) -> dict[str, Any]:
    """What the macros of sections.html draw on."""
    return {
        "outcome": outcome,
        "chart": chart,
        "plan_tables": PlanTables(outcome.rows, words, outcome.changes),
        "alerts": list(map(words.plainly, alerts(outcome, words))),
        "issue": issue_line(outcome, words),
        "stand_in": stand_in_note(outcome, words),
        "holding_lines": list(holding_lines(outcome, words)),
        "promise_verdict": promise_verdict(outcome, words),
        "notices": notices(outcome, words),
        "trains": train_pictures(outcome.rows),
        "yard": yard_plan(outcome.rows, words),
        "file_notes": list(
            map(words.plainly, notes_in(outcome.inputs.diagnostics, words.language))
        ),
    }


def render(template: str, words: Words, **values: Any) -> str:
    """Fill in a template, and embed a font if its text needs one."""
    page = environment().get_template(template).render(words=words, **values)
    font = embedded_font(page)
    face = f"<style>@font-face{{font-family:Korean;src:url(data:font/woff;base64,{font})}}</style>"
    return page.replace(FONT_SLOT, face if font else "", 1)


@cache
def environment(*packages: str) -> jinja2.Environment:
    """Make the Jinja environment, with these packages' templates and the report's own."""
    loaders = [jinja2.PackageLoader(package) for package in (*packages, __package__)]
    jinja = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.globals |= SHARED
    jinja.filters["css_text"] = _css_text
    return jinja


def _css_text(text: str) -> str:
    """Escape every letter of a text, so that none can end its string in a style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)
