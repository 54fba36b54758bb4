"""A stock list: matched with the manifest, written at the end, and carried through a week."""

import json
import re

import pytest

import railcrane
from railcrane.pipeline.run.reopening import reopen
from tests.support.running import result_in, rows_in, run

TRAIN = "move,container,wagon,wagon_type,size,weight_t,stack\nempty,,1,Sgns,,,\nload,LOW,,,,20,\n"
STOCK = "container,size,stack,leaves_s\nLOW,20,05.01.1,\nTOP,20,05.01.2,200000\n"
WEEK = ("instance=terminal-week", "instance.days=3", "instance.wagons=3", "stacks.bays=24")
WEEK += ("stacks.rows=3", "crane.count=1", "work_limit=0.05", "solver=anneal")


def files(folder, train=TRAIN, stock=STOCK):
    (folder / "train.csv").write_text(train)
    (folder / "yard.csv").write_text(stock)
    return f"manifest={folder / 'train.csv'}", f"stock={folder / 'yard.csv'}", "work_limit=0.1"


def read(folder, *texts, **settings):
    files(folder, *texts)
    with pytest.warns(UserWarning):  # noqa: PT030
        return railcrane.read_manifest(folder / "train.csv", stock=folder / "yard.csv", **settings)


def test_the_stock_gives_a_load_its_place_and_is_written_for_the_next_day(tmp_path):
    assert run(tmp_path / "one", *files(tmp_path)).exit_status == 0
    shift, load = rows_in(tmp_path / "one/schedule.csv")
    assert (shift["move"], shift["stack"], load["stack"]) == ("shift", "05.01.2", "05.01.1")
    (left,) = rows_in(tmp_path / "one/stock.csv")
    assert (left["container"], left["stack"]) == ("TOP", shift["to_stack"])
    assert float(left["leaves_s"]) == 200_000 - 86_400
    assert reopen(tmp_path / "one").plan.digs == 1

    (tmp_path / "next.csv").write_text("move,container,tenant\ncollect,TOP,Aram\n")
    second = f"manifest={tmp_path / 'next.csv'}", f"stock={tmp_path / 'one/stock.csv'}"
    assert run(tmp_path / "two", *second).exit_status == 0
    assert [row["stack"] for row in rows_in(tmp_path / "two/schedule.csv")] == [shift["to_stack"]]
    assert rows_in(tmp_path / "two/stock.csv") == []


def test_a_stock_among_the_manifests_files_is_matched_too(tmp_path):
    files(tmp_path, stock="move,container,size,stack\nstored,LOW,20,5.1.1\nstored,TOP,20,5.1.2\n")
    with pytest.warns(UserWarning):  # noqa: PT030
        problem = railcrane.read_manifest([tmp_path / "train.csv", tmp_path / "yard.csv"])
    assert [(u.name, u.move, u.size, u.stack) for u in problem.containers] == [
        ("LOW", "load", 20, "5.1.1"),
        ("TOP", "stored", 20, "5.1.2"),
    ]


def test_a_hold_in_the_stock_keeps_its_unit_off_the_train(tmp_path):
    problem = read(tmp_path, TRAIN, "container,stack,hold\nLOW,5.1.1,customs\n")
    assert [unit.move for unit in problem.containers] == ["stored"]


@pytest.mark.parametrize(
    ("cell", "hours"), [("2026-03-05 09:00", 75), ("2026-03-04", 54), ("2026-03-01 06:00", -24)]
)
def test_a_leaving_time_may_be_a_date(tmp_path, cell, hours):
    problem = read(tmp_path, TRAIN, STOCK.replace("200000", cell), start_time="2026-03-02 06:00")
    assert problem.containers[-1].leaves_s == 3600 * hours


@pytest.mark.parametrize(
    ("train", "stock", "settings", "said"),
    [
        (
            TRAIN.replace("20,\n", "20,7.1.1\n"),
            STOCK,
            (),
            r"row 3.*7.1.1 here, but the stock.*row 2",
        ),
        (TRAIN.replace(",,20,", ",40,20,"), STOCK, (), r"yard.csv.*row 2.*LOW has '20' here"),
        (TRAIN + "deliver,TOP,,,,,any\n", STOCK, (), r"row 3.*TOP is in the stock, but.*row 4"),
        (TRAIN, STOCK + "TOP,20,9.1.1,\n", (), r"row 4.*TOP is already in"),
        (TRAIN, "container,size\nLOW,20\n", (), "yard.csv: a stock list needs the columns"),
        (TRAIN, STOCK.replace("200000", "2026-03-05"), (), "row 3.*start_time needs one too"),
        (
            TRAIN,
            STOCK.replace("05.", "01."),
            ("stacks.bays=1", "stacks.rows=1"),
            "row 3.*the stacks are full.*TOP.*has to be dug away",
        ),
        (TRAIN, STOCK, ("stacks.zones=[{use:tanks}]",), "row 3.*TOP has no lawful place"),
    ],
)
def test_what_cannot_be_gets_its_cause_and_its_row(tmp_path, train, stock, settings, said):
    record = run(tmp_path / "run", *files(tmp_path, train, stock), *settings)
    assert (record.exit_status, bool(re.search(said, record.message))) == (2, True), record.message


@pytest.mark.parametrize("file", ["schedule.csv", "work-order.xlsx"])
def test_a_change_of_trains_is_read_and_its_one_lift_is_read_back(tmp_path, file):
    (tmp_path / "two.csv").write_text(
        "move,container,size,train,wagon,wagon_type,destination\n"
        "unload,X,40,IN,1,Sgns,\nempty,,,OUT,2,Sgns,Basel\nload,X,40,,,,Basel\n"
    )
    day = f"manifest={tmp_path / 'two.csv'}", "work_limit=0.1"
    assert run(tmp_path / "one", *day).exit_status == 0
    (lift,) = rows_in(tmp_path / "one/schedule.csv")
    assert (lift["from_train"], lift["from_wagon"], lift["train"]) == ("IN", "1", "OUT")
    again = f"resume={tmp_path / 'one' / file}", "done=1"
    assert run(tmp_path / "two", *day, *again).exit_status == 0
    assert rows_in(tmp_path / "two/schedule.csv") == [lift]


@pytest.mark.slow
def test_a_week_is_worked_from_each_days_stock(tmp_path):
    assert run(tmp_path / "week", *WEEK, "policy=live", "noise.no_show=0.2").exit_status == 0
    assert (result_in(tmp_path / "week")["days"], len(rows_in(tmp_path / "week/days.csv"))) == (
        3,
        3,
    )
    last = rows_in(next((tmp_path / "week/input/next_days-2").iterdir()))
    left = {row["container"] for row in rows_in(tmp_path / "week/stock.csv")}
    assert {row["container"] for row in last if row["move"] == "unload"} <= left
    assert left.isdisjoint(row["container"] for row in last if row["move"] == "load")

    lists = [str(path) for path in sorted((tmp_path / "week/input").glob("next_days-*/*"))]
    own = f"manifest={tmp_path / 'week/input/manifest.csv'}", f"next_days={json.dumps(lists)}"
    assert run(tmp_path / "own", *WEEK, *own, "policy=live", "noise.no_show=0.2").exit_status == 0
    assert rows_in(tmp_path / "own/days.csv") == rows_in(tmp_path / "week/days.csv")
