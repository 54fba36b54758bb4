"""How the time to read a list grows with it, and how soon a hostile one is refused."""

import io
import time
from collections.abc import Iterator, Sequence

import xlsxwriter

from benchmarks.measuring import Finding
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.source import Source

HEADER = "Position,Wagon No,Container,Tenant,Size,Weight (kg),Car type,IMO Class,ETA,Status,Remarks"
USUAL_WAGONS = 40
REPEATS = 5
MOST_GROWTH = 12
MOST_REFUSAL_S = 2


def reading() -> Iterator[Finding]:
    for name, saved in (("CSV", _as_text), (".xlsx", _as_workbook)):
        usual_s, tenfold_s = (_read_s(saved(_rows(times * USUAL_WAGONS))) for times in (1, 10))
        measured = f"{usual_s:.3f} s, and {tenfold_s / usual_s:.1f} times that"
        work = f"{name}: a list of {4 * USUAL_WAGONS} units, and one of ten times as many"
        yield Finding(work, "about ten times", measured, tenfold_s <= MOST_GROWTH * usual_s)
    wide = [["container", "wagon", *(f"c{number}" for number in range(100_000))], ["A", "1"]]
    refusal_s = _read_s(_as_text(wide), is_refused=True)
    target = f"refused in {MOST_REFUSAL_S} s"
    yield Finding("100,000 columns", target, f"{refusal_s:.2f} s", refusal_s <= MOST_REFUSAL_S)


def _rows(wagons: int) -> list[list[str]]:
    """Two unloads and two loads for each wagon."""
    rows = [HEADER.split(",")]
    for number in range(4 * wagons):
        position = 1 + number // 2
        wagon = [str(position), str(318045520000 + position)] if position <= wagons else ["", ""]
        unit = [f"C{number}", f"Firm {number % 7}", "22G1", str(9000 + number % 40 * 100)]
        hazard = "" if number % 6 else "3"
        kind = "Sgns" if position <= wagons else ""
        rows.append([*wagon, *unit, kind, hazard, f"14:{number % 60:02}", "Released", "none"])
    return rows


def _as_text(rows: Sequence[Sequence[str]]) -> bytes:
    return "\n".join(map(",".join, rows)).encode()


def _as_workbook(rows: Sequence[Sequence[str]]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def _read_s(data: bytes, is_refused: bool = False) -> float:
    """The best of several."""
    reader = Reader(timetable=Timetable(14 * 3600))
    times_s = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        refusal = reader.inspect(Source("list", data)).refusal
        times_s.append(time.perf_counter() - started)
        assert bool(refusal) == is_refused, refusal
    return min(times_s)
