"""Settles each unit's weight, and asks once where a whole column's unit is in doubt."""

from collections import Counter
from typing import Any

from railcrane.pipeline.sheets.diagnostics import Diagnostic
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.text.messages import Shortlist
from railcrane.solvers.model.cargo.facts import WEIGHING_ERROR_T
from railcrane.solvers.model.cargo.weights import heaviest_tare_t

HEAVIEST_UNIT_T = 40
"""A loaded semi-trailer weighs a little less."""


def check_units(table: Table, findings: Findings) -> None:
    """Check that each unit of weight in a heading is known, unless the terminal chose one."""
    for at, heading in table.headings.items():
        if heading.unit and heading.unit not in COLUMNS[heading.column].units:
            where = table.sheet.location(table.header_row, at, table.header[at])
            if table.weight_unit == "t":
                raise findings.refusal("unknown_unit", where, unit=heading.unit)
            findings.warn("unknown_unit_replaced", where, unit=heading.unit, used=table.weight_unit)


def ask_about_units(rows: list[Row], findings: Findings) -> None:
    """Raise one question in place of the errors, if most weights of a column cannot be."""
    errors = [error for error in findings.errors if error.message.code == "weight_out_of_range"]
    by_cell = {error.location: error for error in errors}
    filled: Counter[str] = Counter()
    wrong: dict[str, list[Diagnostic]] = {}
    for row in rows if errors else ():
        weights = (name for name in row.cells if COLUMNS[name].unit == "t")
        for name in sorted(weights, key=row.columns.__getitem__):
            filled[row.title_of(name)] += row[name] != "0"
            if error := by_cell.get(row.location(name)):
                wrong.setdefault(row.title_of(name), []).append(error)
    doubted = [heading for heading, own in wrong.items() if 2 * len(own) > filled[heading]]
    if doubted and len(errors) > 1:
        first = wrong[doubted[0]][0]
        code = "weights_too_high" if first.message.values["is_high"] else "weights_too_low"
        headings = Shortlist(tuple(f"'{heading}'" for heading in doubted))
        text = first.message.values["text"]
        raise findings.refusal(code, first.location, headings=headings, text=text)


def settle_weight(row: Row, values: dict[str, Any], findings: Findings) -> None:
    """Put a unit's gross weight into `values`, if its row gives all of it. Nothing weighs 0."""
    gross, net, tare = (values.get(name) for name in ("weight_t", "net_t", "unit_tare_t"))
    total = round((net or 0) + (tare or 0), 3)
    values["weight_t"] = gross or (total if net is not None and tare else None)
    column = "weight_t" if gross or not total else "net_t" if net else "unit_tare_t"
    if gross and total > gross + WEIGHING_ERROR_T:
        values["weight_t"] = total
        findings.warn("above_gross", row.location(column))
    if (gross or total) > HEAVIEST_UNIT_T:
        findings.warn("unlikely_weight", row.location(column), most_t=HEAVIEST_UNIT_T)
    if gross == 0 and not total:
        findings.warn("zero_weight", row.location("weight_t"))


def complete_weight(row: Row, values: dict[str, Any], findings: Findings) -> None:
    """Work out a gross weight that is still missing, once the unit's kind and size are settled."""
    net, tare = values.get("net_t"), values.get("unit_tare_t")
    if values.get("weight_t") or (net is None and not tare):
        return
    if net is None:
        findings.warn("no_net_weight", row.location("net_t"))
        return
    if not (net or tare):
        findings.warn("zero_weight", row.location("net_t"))
        return
    if not tare:
        tare = heaviest_tare_t(values.get("kind") or "container", values.get("size"))
        values["assumed_tare_t"] = tare
        findings.warn("no_unit_tare", row.location("unit_tare_t"), tare_t=tare)
    values["weight_t"] = round(net + tare, 3)
