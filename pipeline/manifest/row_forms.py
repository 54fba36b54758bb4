"""Rewrites the forms that real lists use as plain rows, each of one unit or one empty wagon."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.cells.sizes import is_size, read_size
from railcrane.pipeline.tables.columns import MARKED, WAGON_LABELS
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.tables.vocabulary import fold, is_word
from railcrane.pipeline.text.messages import Message

WAGON_FACTS = ("wagon_type", "wagon_ft", "wagon_teu", "platform", "slot")
ONE_EACH = ("weight_t", "net_t", "unit_tare_t", "offset_ft", "stack")
"""Two units in one cell cannot share one of these."""
PLAIN_WAGON_FT = 40
_UNIT_NUMBER = re.compile(r"[A-Za-z]{4} ?\d{6}(?:[ -]?\d)?")
_BETWEEN_UNITS = re.compile(r"(?:[\s,;/+&|]|and|und)*")
# In a UIC number of twelve digits, 90 to 99 stand for traction and track machines.
_TRACTION = re.compile(r"9\d{11}")


def make_plain(table: Table, move: str | None, findings: Findings) -> None:
    """Rewrite a table's rows into their plain form.

    `move` is the one that the table's title stands for, if any.
    """
    rows = []
    for row in table.rows:
        if _is_locomotive(row):
            table.left_out.append((row.number, "is_locomotive"))
            findings.note("left_out", row.location(), reason=Message("is_locomotive"))
        else:
            rows.append(_without_stand_in(_with_marks(row), findings))
    table.rows = [part for row in rows for part in _units_in(row, findings)]
    if move != "load":
        _fill_down(table, move, findings)


def count_from_one(rows: list[Row], findings: Findings) -> None:
    """Beside painted numbers, a position of 0 is the head of the train."""
    for column in ("position", "serial"):
        numbered = [row for row in rows if whole(row[column]).isdecimal()]
        painted = (row for row in numbered if row["wagon"] or row["wagon_number"])
        if head := next((row for row in painted if not int(whole(row[column]))), None):
            findings.warn("counted_from_zero", head.location(column))
            for row in numbered:
                row.cells[column] = str(int(whole(row[column])) + 1)


def _with_marks(row: Row) -> Row:
    for mark, columns in MARKED.items():
        name = next((name for name in columns if row[name]), None)
        if name and row[mark] and row[name][0].isdigit():
            row = replace(row, cells=row.cells | {name: f"{row[mark].upper()} {whole(row[name])}"})
    return row


def _is_locomotive(row: Row) -> bool:
    def says_so(cell: str) -> bool:
        return is_word(fold(cell.partition(" ")[0]), "locomotives")

    if row["container"] and not says_so(row["container"]):
        return False
    cells = (cell for name, cell in row.cells.items() if name not in ("tenant", "destination"))
    numbers = (fold(row[name]) for name in ("wagon", "wagon_number"))
    return any(map(says_so, cells)) or any(map(_TRACTION.fullmatch, numbers))


def _without_stand_in(row: Row, findings: Findings) -> Row:
    """A word such as EMPTY or BAD ORDER may stand where a container's number would."""
    text = row["container"]
    is_status = row.table.vocabulary.status(text) in ("defective", "barred") and len(text) > 3
    if not (is_status or is_word(fold(text), "nothing")):
        return row
    findings.note("no_container_meant", row.location("container"), text=text)
    cells = {name: cell for name, cell in row.cells.items() if name != "container"}
    status = Row(row.table, row.number, {"status": text}, {"status": row.columns["container"]})
    return replace(row, cells=cells, repeats=(*row.repeats, status) if is_status else row.repeats)


def _units_in(row: Row, findings: Findings) -> list[Row]:
    """A row for each number in its container's cell. Other cells may list a value for each."""
    numbers = _UNIT_NUMBER.findall(row["container"])
    if len(numbers) < 2:
        if re.search(r"\w [/+&] \w", row["container"]):
            findings.warn("perhaps_several", row.location("container"))
        return [row]
    if not _BETWEEN_UNITS.fullmatch(_UNIT_NUMBER.sub("", row["container"])):
        findings.error(row.location("container"), "several_units", text=row["container"])
        return []
    findings.note("split_cell", row.location("container"))
    own = {"container": numbers}
    for name in (name for name in ("size", "tenant", "tier", *ONE_EACH) if row[name]):
        parts = re.split(r"\s*[/+;|]\s*", row[name])
        if len(parts) == len(numbers) and name != "stack":
            own[name] = parts
        elif name in ONE_EACH:
            findings.error(row.location(name), "one_for_several", text=row[name])
    return [
        replace(row, cells=row.cells | {name: parts[index] for name, parts in own.items()})
        for index in range(len(numbers))
    ]


def _fill_down(table: Table, move: str | None, findings: Findings) -> None:
    """Give each unit the wagon that is written above it.

    A wagon may be written once, above its units. But a unit without a wagon may be a load.

    Unless the list says that they arrive, such rows are read so only where they stand between
    the wagons, and fit on them.
    """
    labels = [name for name in WAGON_LABELS if name in table.columns]
    labels = [name for name in labels if name != "serial"] or labels
    wagon_rows = [row.number for row in table.rows if any(map(row.cells.get, labels))]
    unsaid = []
    for run in _runs(table.rows, labels):
        if not (move or any(row["move"] for row in run[1:])):
            unsaid.append(run)
        elif _could_arrive(run):
            _give_wagon(run, findings)
    inner = [run for run in unsaid if run[-1].number < wagon_rows[-1]]
    are_arrivals = all(_could_arrive(run) for run in inner)
    for run in unsaid if inner else ():
        if are_arrivals and _could_arrive(run):
            _give_wagon(run, findings)
        else:
            for row in run[1:]:
                findings.warn("read_as_loads", row.location("wagon"))


def _runs(rows: list[Row], labels: list[str]) -> Iterator[list[Row]]:
    """Yield each row that names a wagon, with the units right under it that name none."""
    run: list[Row] = []
    for row in rows:
        has_wagon = any(map(row.cells.get, labels))
        if run and not has_wagon and row["container"] and row.number <= run[-1].number + 1:
            run.append(row)
            continue
        if len(run) > 1:
            yield run
        run = [row] if has_wagon else []
    if len(run) > 1:
        yield run


def _could_arrive(run: list[Row]) -> bool:
    """Whether nothing says that its units are loads, or that its wagon cannot hold them."""
    moves = {row.table.vocabulary.move(row["move"]) for row in run if row["move"]}
    sizes = [row["size"] for row in run if row["container"]]
    if not moves <= {"unload", "stay"}:
        return False
    if len(sizes) == 1 or any(run[0][name] for name in WAGON_FACTS):
        return len(sizes) == 1 or all(sizes)
    return all(map(is_size, sizes)) and sum(read_size(size)[0] for size in sizes) <= PLAIN_WAGON_FT


def _give_wagon(run: list[Row], findings: Findings) -> None:
    first, *others = run
    for row in others:
        findings.warn("wagon_from_above", row.location("wagon"))
        for name in (*WAGON_LABELS, "platform", "train", "move"):
            if first[name] and not (name == "platform" and row["slot"]):
                row.cells.setdefault(name, first[name])
