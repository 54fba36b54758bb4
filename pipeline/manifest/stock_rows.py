"""Reads a list of the stock, and matches its units with the manifest's by their numbers."""

from collections import defaultdict
from dataclasses import replace

from railcrane.pipeline.manifest.cancelled_rows import PICK_UP
from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.manifest.shared_facts import share_unit_facts
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source, sheets_of
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.scanning import find_tables
from railcrane.pipeline.tables.table import Table
from railcrane.solvers.model.equipment import ANY_PLACE, read_stack_place


def stock_tables(source: Source, conventions: Conventions, findings: Findings) -> list[Table]:
    """Find the tables of a stock list. Each of its units is stored, whatever move it gives."""
    sheets = sheets_of([source], conventions.vocabulary, conventions.encoding, findings, True)
    own = replace(findings, file_name=source.name)
    tables = find_tables(sheets, conventions, own)
    if not (tables := [x for x in tables if {"container", "stack"} <= x.columns.keys()]):
        raise own.refusal("stock_without_places")
    for table in tables:
        table.is_stock = True
        table.left_out += [(row.number, "is_unread") for row in table.rows if not row["container"]]
        table.rows = [row for row in table.rows if row["container"]]
        for row in (*table.rows, *table.cancelled):
            row.cells["move"] = "stored"
    return tables


def matched_with_stock(entries: list[Entry], findings: Findings) -> list[Entry]:
    """Fold each stored unit's row into the row that takes it away, or that lists it elsewhere."""
    rows_of: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in (entry for entry in entries if entry.container):
        rows_of[entry.container].append(entry)
    folded = set()
    for rows in (rows for rows in rows_of.values() if len(rows) > 1):
        kept, *others = sorted(rows, key=lambda entry: entry.move == "stored")
        for stored in (entry for entry in others if entry.move == "stored"):
            if kept.move == "stored" and kept.row.table is stored.row.table:
                continue  # it is refused as a repeat
            folded.add(id(stored))
            if arrives := next((x for x in rows if x.move not in (*PICK_UP, "stored")), None):
                values = {"name": stored.container, "location": arrives.row.location()}
                findings.error(stored.row.location("container"), "stocked_before_arrival", **values)
            else:
                _fold(stored, kept, findings)
    return [entry for entry in entries if id(entry) not in folded]


def _fold(stored: Entry, kept: Entry, findings: Findings) -> None:
    share_unit_facts([kept, stored], findings)
    kept.values["in_stock"] = stored
    if kept["leaves_s"] is None:
        kept.values["leaves_s"] = stored["leaves_s"]
    there, here = (read_stack_place(entry["stack"] or "") for entry in (stored, kept))
    if there is None:
        return
    is_from_a_truck = kept.row["stack"] and not kept["stack"]
    parts = zip(there, here or (), strict=False)
    if is_from_a_truck or any(one and other and one != other for one, other in parts):
        values = {"name": kept.container, "here": kept.row["stack"], "there": stored["stack"]}
        where = kept.row.location("stack")
        findings.error(where, "stocked_elsewhere", location=stored.row.location(), **values)
    if not (here and here.tier):
        kept.values["stack"] = stored["stack"]


def pair_changes_of_train(entries: list[Entry]) -> None:
    """Send a unit by way of `any` place if it comes on one train, and must leave on another."""
    unloads = {x.container: x for x in entries if x.move == "unload" and not x.row["stack"]}
    for load in (x for x in entries if x.move == "load" and x.container in unloads):
        unload = unloads[load.container]
        at_wagons = (x for x in entries if x.label and x.move != "load")
        trains = {x["train"] for x in at_wagons if load["destination"] in (None, x["destination"])}
        if load["train"]:
            trains = {load["train"]}
        if load["stack"] in (None, ANY_PLACE) and trains and unload["train"] not in trains:
            unload.values["stack"] = load.values["stack"] = ANY_PLACE
