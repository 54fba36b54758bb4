"""A known train, written in random office forms, comes back the same or is refused by place."""

import csv
import io
import random
import re

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.manifest.writer import manifest_rows
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.solvers.generate.generator import Recipe, generate
from tests.pipeline.manifest.test_forms import same

START_S = 22 * 3600
NAMES = (
    "move",
    "container",
    "tenant",
    "wagon",
    "destination",
    "size",
    "weight_t",
    "payload_t",
    "ready_s",
)
MOVES = {
    "unload": ["Unload", "하차", "discharge"],
    "load": ["LOAD", "상차"],
    "empty": ["empty", "공차"],
    "stay": ["stay", "통과"],
}


class Office:
    """One office's habits."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.columns = draw.sample(NAMES, len(NAMES))
        self.in_kg, self.comma, self.dittos = (draw.random() < 0.4 for _ in range(3))
        self.clock = draw.choice(["{h}:{m:02}", "{h:02}:{m:02}:00", "{h}시 {m}분", "{h:02}{m:02}"])

    def table(self, problem):
        draw, header = self.draw, [self.heading(name) for name in self.columns]
        rows, above = [["Load list", "train 3001"], []][draw.randint(0, 2) :], {}
        rows.append([*header, "Remark"])
        for row in manifest_rows(problem):
            cells = [self.cell(name, row.get(name), above.get(name)) for name in self.columns]
            above |= {name: value for name, value in row.items() if value is not None}
            rows.append([*cells, draw.choice(["", "", "door, rear", "9'6\"", "a\nb"])])
            rows += [[[], [*header, "Remark"]][draw.randint(0, 1)]] * (draw.random() < 0.1)
        return rows + [[], ["Total", "12"], ["Prepared by the day shift"]][draw.randint(0, 3) :]

    def heading(self, name):
        words = [word.strip() for word in COLUMNS[name].synonyms.split(",")]
        if name == "ready_s":
            return self.draw.choice(["ETA", "Truck arrival", "도착시각"])
        word = self.draw.choice(words)
        return (
            f"{word} (kg)"
            if self.in_kg and name.endswith("_t")
            else self.draw.choice([word.title(), name])
        )

    def cell(self, name, value, above):
        if value is None:
            return self.draw.choice(["", "", "-"])
        if self.dittos and name in ("tenant", "destination") and value == above:
            return "〃"
        if name.endswith("_t"):
            text = str(round(1000 * value)) if self.in_kg else f"{value:g}"
            return text.replace(".", ",") if self.comma else text
        minutes = (START_S + int(value)) // 60 if name == "ready_s" else 0
        forms = {
            "move": MOVES.get(value, []),
            "container": [value, f"{str(value)[:4].lower()} {str(value)[4:-1]}-{str(value)[-1]}"],
            "size": [f"{value}", f"{value}'", f"{value}DV", {20: "22G1", 40: "4510"}.get(value)],
            "ready_s": [self.clock.format(h=minutes // 60 % 24, m=minutes % 60)],
        }
        return self.draw.choice(forms.get(name, [f"{value}", f" {value} "]))

    def save(self, rows):
        if self.draw.random() < 0.3:
            content = io.BytesIO()
            with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
                sheet = book.add_worksheet()
                for number, row in enumerate(rows, 2):
                    sheet.write_row(
                        number, 1, [int(c) if re.fullmatch(r"[1-9]\d*", c) else c for c in row]
                    )
            return content.getvalue()
        text = io.StringIO()
        csv.writer(text, delimiter=self.draw.choice(",;\t")).writerows(rows)
        return text.getvalue().encode(self.draw.choice(["utf-8", "utf-8-sig", "utf-16"]))


def written(seed):
    recipe = Recipe(
        seed, unloads=6, loads=5, stays=1, tenants=2, twenty_ft=0.5, weights=True, late_trucks=0.4
    )
    office, problem = Office(seed), generate(recipe)
    source = Source("train", office.save(office.table(problem)))
    return problem, Reader(timetable=Timetable(START_S)).inspect(source)


@pytest.mark.slow
@given(st.integers(0, 10**6))
def test_the_same_train_or_a_refusal_that_names_the_place(seed):
    problem, reading = written(seed)
    if reading.problem is None:
        assert re.search(r"rows? \d", str(reading.refusal))
        return
    assert same(reading.problem, problem)
    for table in reading.tables:
        filled = {n for n, row in enumerate(table.sheet.rows) if any(row) and n > table.header_row}
        headers = {n for n in filled if table.sheet.rows[n] == table.sheet.rows[table.header_row]}
        assert filled - headers == {row.number for row in table.rows} | dict(table.left_out).keys()


def test_most_forms_are_read():
    assert sum(written(seed)[1].problem is not None for seed in range(100)) >= 90
