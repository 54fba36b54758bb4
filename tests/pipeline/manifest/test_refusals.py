"""Nothing is misread in silence, and no file gets a traceback."""

import io
import re
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from tests.pipeline.manifest.test_forms import workbook
from tests.support.running import DATA
from tests.support.trains import read

HEADER = "move,container,tenant,wagon,destination,size,weight_t,payload_t,ready_s,train,priority\n"
SAMPLES = [path.read_bytes() for path in sorted(DATA.glob("*.*")) if path.suffix != ".yaml"]


def refusal(content):
    with pytest.raises(InputError) as caught:
        read(content)
    return str(caught.value)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "empty,,,1,Busanjin|load,A,P,,Busnjin",
            "row 3, column E (destination): no wagon goes to 'Busnjin'; did you mean 'Busanjin'?",
        ),
        (
            "unload,A,P,1|unload,A,P,2",
            "row 3, column B (container): container A is already in row 2",
        ),
        ("unlod,A,P,1", "'unlod' is not a move; did you mean 'unload'?"),
        (",A,P,1", "say whether it is an unload"),
        ("unload,A,P|empty,,,1", "needs a wagon"),
        ("empty,,,1,X|load,A,P", "A has no destination"),
        ("empty,A,P,1", "an empty wagon cannot carry A"),
        ("unload,A,P,0", "'0' is not a wagon"),
        ("unload,A,P,2.5", "'2.5' is not a wagon"),
        ("unload,A,P,2001", "from 1 to 2,000"),
        ("unload,A,P,1|unload,B,P,1000000000", "the limit on positions is 2,000"),
        ("unload,A,P,1|unload,B,P,1", "wagon 1 has no room for A and B"),
        ("unload,A,P,1,X,20|unload,B,P,1,Y,20", "wagon 1 has 'Y' here, but 'X' in row 2"),
        ("empty,,,1,X|load,A,P,1,Y", "A is pinned to wagon 1, which goes to 'X'"),
        ("unload,A,P,1,X,60", "'60' is not a size"),
        ("unload,A,P,1,X,,24500", "'weight (kg)' sets the unit"),
        ("unload,A,P,1,X,,nan", "'nan' is not a number"),
        ("unload,A,P,1,X,,30,25", "arrives with 30 t, over its payload of 25 t"),
        ('unload,A,P,1,X,,,,"1,200"', "could be 1200 or 1.2"),
        ("unload,A,P,1,X,,,,14:30", "set start_time"),
        ("unload,A,P,1,X,,,,0.6041", "looks like a clock time"),
        ("unload,A,P,1,X,,,,-5", "is not from 0"),
        ("empty,,,1,X,,,,,T1|empty,,,1,X,,,,,T2|empty,,,2,X", "say which train"),
        ("empty,,,1,X,,,,,T1|load,A,P,,X,,,,,T9", "no wagon is in train 'T9'"),
        ("unload,A,P,1,,,,,,,2|unload,B,P,2,,,,,,,3", "P has priority 3 here, but 2 above"),
        ("unload,A,P,1,X,,,,,,,more", "more cells than the header"),
        ('unload,"A,P,1|unload,B,P,2', "row 2 cannot be read"),
    ],
)
def test_wrong_rows(rows, message):
    assert message in refusal(HEADER + rows.replace("|", "\n"))


def test_all_problems_come_at_once_with_their_sheet():
    rows = [
        ["move", "container", "tenant", "wagon"],
        ["unlod", "A", "P", 1],
        ["unload", "B", "=D1", 2],
    ]
    lines = refusal(workbook(Train=[*rows, ["unload", "#N/A", "P", 3]])).splitlines()
    assert lines[0] == "train.csv has 3 problems:"
    assert sorted(re.findall(r"sheet 'Train', row (\d), column (\w)", "".join(lines))) == [
        ("2", "A"),
        ("3", "C"),
        ("4", "B"),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "it is empty"),
        (b"a,b\n1,2", "no row has headings"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "Save As > Excel Workbook"),
        (b"PK\x03\x04 and no more", "not a workbook that can be read"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" * 9, "save it as"),
        (b"container,tenant,wagon\n", "no wagon and no container"),
        (b"container,haulier,carrier,wagon\nA,P,Q,1", "columns B and C both mean tenant"),
        (b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n<< /Type /Catalog >>", "save it as"),
    ],
)
def test_wrong_files(content, message):
    assert message in refusal(content)


def test_a_damaged_line_of_a_stated_encoding_is_named():
    content = "container,tenant,wagon\nA,아람물류,1\nB,".encode() + b"\xff,2"
    with pytest.raises(InputError, match="line 3 is not utf-8"):
        read(content, encoding="utf-8")


def test_limits(tmp_path):
    (tmp_path / "big.csv").write_bytes(bytes(limits.FILE_BYTES + 1))
    with pytest.raises(InputError, match="larger than 5 MB"):
        Source.read(tmp_path / "big.csv")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.UNPACKED_BYTES + 1))
    assert "unpacks to more than 20 MB" in refusal(packed.getvalue())
    assert "more than 10,000 rows" in refusal(HEADER + "empty,,,1\n" * 10_001)
    assert "more than 200 tenants" in refusal(
        HEADER + "".join(f"unload,C{n},T{n},{n}\n" for n in range(1, 202))
    )
    assert "more than 200 characters" in refusal(HEADER + f"unload,{'A' * 201},P,1")


def test_small_files_that_would_take_long():
    assert "more than 100 tables" in refusal("".join(f"move,wagon,x{n}\n" for n in range(101)))
    far_cells = [{"XFD": "x"} for _ in range(200)]
    assert "goes beyond" in refusal(workbook(Train=[["move", "wagon"], *far_cells]))


def assert_read_or_refused(content):
    with suppress(InputError):
        assert isinstance(read(content)[0], Problem)


@given(st.binary(max_size=300))
def test_any_bytes(content):
    assert_read_or_refused(content)


@pytest.mark.slow
@given(st.sampled_from(SAMPLES), st.integers(0, 6000), st.integers(0, 40), st.binary(max_size=6))
def test_damaged_files(sample, place, length, patch):
    place %= len(sample)
    assert_read_or_refused(sample[:place] + patch + sample[place + length :])


CELLS = [
    "",
    "",
    "1",
    "2",
    "20",
    "76001",
    "X",
    "P",
    "load",
    "unload",
    "stay",
    "empty",
    "1e99",
    "²",
    "1,5",
    "Total",
]


@given(st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=3), max_size=11), max_size=6))
def test_any_cells(rows):
    text = HEADER.replace(",", ";") + "\n".join(map(";".join, rows))
    assert_read_or_refused(text.encode())
