"""Portbase's train composition is read with its assumptions said, and written back as loaded."""

import json
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.run.reopening import reopen
from railcrane.pipeline.sheets.diagnostics import notes_in, warnings_in
from railcrane.pipeline.sheets.source import Source
from tests.pipeline.manifest.test_json_rows import VALUES
from tests.support.compositions import cargo, cargo_in, message, random_message, wagon
from tests.support.running import rows_in, run

RIDER = cargo("S", "22G1", 8000)
GOODS = {"dangerousGoods": [{"unCode": "1203", "hazardClass": "3"}]}
LINE = {"shippingCompany": {"name": "Blue Line", "scacCode": "BLUE"}}
TRAIN = message(
    wagon(1, {1: cargo("A", kg=21_500, **LINE), 3: RIDER}, {1: cargo("K", **GOODS), 3: RIDER}),
    wagon(2, {}, {2: cargo("L", "22G1", **LINE)}),
    wagon(3, {1: cargo("B")}),
)
FLEET = {"xxxx 4553 xxxx": "Sgns"}


def reading(content, second=None, **terminal):
    sources = [Source("train.json", json.dumps(content).encode())]
    if second:
        sources.append(Source("more.csv", second.encode()))
    return Reader(**terminal).inspect(*sources)


def units_of(found):
    return {unit.name: unit for unit in found.accepted().containers}


def said(found):
    return "\n".join([*warnings_in(found.diagnostics), *notes_in(found.diagnostics)])


def planned(folder, content, second=None, *settings):
    """The message as it is written back, and the schedule by container."""
    files = []
    for name, own in (("train.json", content), ("more.json", second)):
        if own:
            (folder / name).write_text(json.dumps(own))
            files.append(str(folder / name))
    manifest = f"manifest=[{','.join(files)}]"
    record = run(folder / "run", manifest, "work_limit=0.05", *settings)
    assert record.exit_status == 0, record.message
    schedule = {row["container"]: row for row in rows_in(folder / "run" / "schedule.csv")}
    return json.loads((folder / "run" / "train-composition.json").read_bytes()), schedule


def written_back(folder, content, second=None):
    """By unit: its wagon and its slot, in a message that can be read again."""
    (folder / "fleet.yaml").write_text("fleet: {xxxx 455x xxxx: Sgns 60}")
    written, _ = planned(folder, content, second, f"terminal={folder}/fleet.yaml")
    assert reading(written, fleet={"xxxx 455x xxxx": "Sgns 60"}).refusal is None
    return {name: at[:2] for name, at in cargo_in(written, "outgoingCargo").items()}


def light(name, **data):
    return cargo(name, "22G1", 9000, **data)


def test_a_lawful_train_is_not_rewritten_with_explosives_beside_petrol(tmp_path):
    explosives = light("X", dangerousGoods=[{"hazardClass": "1.1D"}])
    loads = explosives, light("A"), light("P", **GOODS)
    train = message(*(wagon(at, {}, {1: load}) for at, load in enumerate(loads, 1)))
    places = written_back(tmp_path, train)
    assert abs(places["X"][0] - places["P"][0]) == 2


def test_no_slot_is_written_that_a_wagon_lacks(tmp_path):
    train = message(
        wagon(1, {}, {1: light("A"), 2: light("B")}, 2), wagon(2, {}, {1: light("C")}, 2)
    )
    assert written_back(tmp_path, train) == {"A": (1, 1), "B": (1, 2), "C": (2, 1)}


def test_a_shift_goes_to_the_slot_that_it_is_ordered_to(tmp_path):
    shifted = cargo("A") | {"type": "shift"}
    train = message(wagon(1, {1: shifted}, {3: light("B")}), wagon(2, {}, {1: shifted}))
    assert written_back(tmp_path, train)["A"] == (2, 1)


def test_cargo_of_unknown_hazards_stays_on_its_wagon_and_so_do_dangerous_goods():
    loads = light(None, handlingId="h1"), light("P", **GOODS), light("A")
    train = message(*(wagon(at, {}, {1: load}) for at, load in enumerate(loads, 1)))
    units = units_of(reading(train, fleet=FLEET))
    assert [unit.wagon and unit.wagon.position for unit in units.values()] == [1, 2, None]


def test_an_empty_unit_weighs_its_tare_and_a_size_is_an_iso_code():
    train = message(wagon(1, {}, {1: cargo("A", "22G1", None, full=False), 2: cargo("B", "32TN")}))
    units = units_of(reading(train, fleet=FLEET))
    assert (units["A"].weight_t, units["B"].size) == (3.5, 30)


def test_slots_give_moves_sizes_weights_hazards_and_places():
    found = reading(TRAIN)
    facts = {
        name: (
            unit.move,
            unit.wagon.position,
            unit.offset_ft,
            unit.size,
            unit.weight_t,
            unit.hazard,
        )
        for name, unit in units_of(found).items()
    }
    assert facts == {
        "A": ("unload", 1, 0, 40, 21.5, None),
        "S": ("stay", 1, 40, 20, 8, None),
        "K": ("load", 1, 0, 40, 20, "3"),
        "L": ("load", 2, 20, 20, 20, None),
        "B": ("unload", 3, 0, 40, 20, None),
    }
    wagons = [(w.number, w.wagon_ft, w.destination) for w in found.problem.wagons]
    assert wagons == [
        ("338545530001", 60, "DEDUI"),
        ("338545530002", 60, "DEDUI"),
        ("338545530003", 60, None),
    ]


def test_it_says_what_it_has_assumed():
    found = reading(TRAIN)
    assert "Each load stays on the wagon" in " ".join(warnings_in(found.diagnostics))
    for words in ("taken to be 60 ft long: 1; 2; 3.", "divide each wagon evenly", "payload"):
        assert words in said(found)
    assert "no_tenants" in [each.message.code for each in found.diagnostics]


def test_the_terminals_file_gives_types_and_tenants_and_so_frees_the_loads():
    found = reading(TRAIN, fleet=FLEET | {"338545530003": "Sgmmns"}, line_tenants={"blue": "Aram"})
    units = units_of(found)
    assert [(w.wagon_ft, w.payload_t) for w in found.problem.wagons] == [
        (60, 60),
        (60, 60),
        (40, 60),
    ]
    assert [units[name].tenant for name in "ALB"] == ["Aram", "Aram", ""]
    assert [(units[name].wagon, units[name].offset_ft) for name in "KL"] == [(None, None)] * 2


def test_one_unknown_wagon_that_leaves_loaded_keeps_all_loads_on_their_wagons():
    units = units_of(reading(TRAIN, fleet={"338545530001": "Sgns"}))
    assert [(units[name].wagon.position, units[name].offset_ft) for name in "KL"] == [
        (1, None),
        (2, 20),
    ]


def test_the_fleet_holds_for_any_list_but_gives_way_to_a_rows_own_type():
    text = "wagon_number,container,wagon_type\n3385 4553 001-1,A,\n338545530022,B,Sgmmns\n"
    problem, _ = Reader(fleet=FLEET).manifest(Source("train.csv", text.encode()))
    assert [own.wagon_ft for own in problem.wagons] == [60, 40]


def test_a_second_file_gives_types_tenants_times_and_holds():
    second = """Wagon no,Wagon type,Container,Haulier,ready_s,hold
338545530001,Sgns,,,,
,,A,Aram,,
,,K,Bada,600,
338545530002,Sgns,,,,
,,B,Bada,,yes
,,Z,Bada,,
338545539999,Sgns,,,,
"""
    found = reading(TRAIN, second)
    units = units_of(found)
    assert (units["A"].tenant, units["K"].ready_s, units["B"].move) == ("Aram", 600, "stay")
    assert (units["K"].wagon, units["A"].weight_t, "Z" in units) == (None, 21.5, False)
    assert "not in the train composition, and are not planned: Z" in said(found)
    assert "and are passed over: sheet 'more.csv', row 8" in said(found)


def test_a_second_file_that_names_some_of_the_units_is_no_cause_for_a_warning():
    found = reading(TRAIN, "container,tenant\nA,P\n", fleet=FLEET)
    assert warnings_in(found.diagnostics) == []


def test_a_row_that_a_second_file_cancels_is_said_to_be_planned_still():
    found = reading(TRAIN, "container,tenant,status\nA,P,\nK,P,cancelled\n")
    assert "K" in units_of(found)
    assert "still planned: sheet 'more.csv', row 3" in said(found)


@pytest.mark.parametrize(
    ("column", "cell"), [("weight_t", 30), ("size", 20), ("move", "load"), ("wagon", 2)]
)
def test_a_second_file_may_not_contradict_the_message(column, cell):
    refusal = str(reading(TRAIN, f"container,{column}\nA,{cell}\n").refusal)
    assert f"({column}): A has another value in sheet 'train.json', wagon 1, slot 1" in refusal


def test_a_unit_with_only_a_handling_is_named_by_that_and_sized_with_a_warning():
    bare = [cargo(None, None, None, handlingId=name) for name in ("H1", "H2", "H3")]
    found = reading(message(wagon(1, {1: bare[0], 2: bare[1]}), wagon(2, {1: bare[2]})))
    assert {name: unit.size for name, unit in units_of(found).items()} == {
        "H1": 20,
        "H2": 20,
        "H3": None,
    }
    assert "no size, and are taken to be 20 ft: H1" in " ".join(warnings_in(found.diagnostics))


def test_what_stays_keeps_the_facts_that_only_its_incoming_side_has():
    train = message(wagon(1, {1: cargo("S", **GOODS)}, {1: cargo("S", None, None)}))
    unit = units_of(reading(train))["S"]
    assert (unit.move, unit.size, unit.weight_t, unit.hazard) == ("stay", 40, 20, "3")


def test_a_misspelt_key_is_refused_a_remark_is_asked_about_and_a_strange_key_is_named():
    def of(unit, **others):
        return reading(message(wagon(1, {1: unit}, **others)))

    assert "must be spelt dangerousGoods" in str(of(cargo("A", dangerous_goods=[])).refusal)
    assert "synonyms.status=remarks" in str(of(cargo("A"), remarks="do not load").refusal)
    assert "are not read: 'colour'" in said(of(cargo("A", colour="red")))


@pytest.mark.parametrize(
    ("wagons", "words"),
    [
        ([wagon(1), wagon(1)], "/trainComposition/wagons/1/position: 1 is given twice"),
        ([wagon(100)], "/trainComposition/wagons/0/position: this is not as Portbase's"),
        ([wagon(1, slots=[{"number": 2}] * 2)], "/wagons/0/slots/1/number: 2 is given twice"),
        ([wagon(1, {1: {"dischargeTerminal": "X"}})], "incomingCargo/cargoData: this is not"),
        ([wagon(1, {1: cargo("A", "XYZ")})], "wagon 1, slot 1, incomingCargo (iso code): 'XYZ'"),
        ([wagon(1, {1: cargo("A") | {"type": "loading"}})], "A has the type 'loading'"),
        ([wagon(1, {1: cargo("A")}), wagon(2, {1: cargo("A")})], "A is already in wagon 1"),
        ([], "it is empty"),
    ],
)
def test_a_fault_is_named_with_its_place(wagons, words):
    assert words in str(reading(message(*wagons)).refusal)


def test_two_compositions_are_refused():
    assert "only one train composition" in str(reading(TRAIN, json.dumps(TRAIN)).refusal)


def paths_in(content, path=()):
    yield path
    keys = range(len(content)) if isinstance(content, list) else ()
    for key in content if isinstance(content, dict) else keys:
        yield from paths_in(content[key], (*path, key))


@given(st.sampled_from(list(paths_in(TRAIN))[1:]), VALUES)
def test_any_value_anywhere_gives_a_problem_or_a_refusal(path, value):
    part = spoilt = deepcopy(TRAIN)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    found = reading(spoilt)
    assert found.problem or found.refusal


def test_with_no_types_the_message_comes_back_as_it_was(tmp_path):
    written, schedule = planned(tmp_path, TRAIN)
    assert written == TRAIN
    assert float(schedule["A"]["end_s"]) <= float(schedule["K"]["start_s"])
    assert reopen(tmp_path / "run").plan.valid


def test_numbers_may_have_a_point_or_be_text(tmp_path, without_documents):
    train = message(wagon(1, {}, {"2": cargo("K", kg="9000")}) | {"position": 1.0})
    assert planned(tmp_path, train)[0] == train


def test_a_shifted_unit_comes_off_before_it_goes_on_again(tmp_path, without_documents):
    moved = cargo("A") | {"type": "shift"}
    train = message(wagon(1, {}, {1: moved}), wagon(2, {1: moved}))
    written, schedule = planned(tmp_path, train)
    assert [(name, row["wagon"]) for name, row in schedule.items()] == [
        ("A", "2"),
        ("A shifted", "1"),
    ]
    assert written == train


def test_a_load_that_is_left_behind_is_not_written(tmp_path, without_documents):
    heavy = message(wagon(1, {}, {1: cargo("K", kg=30_000), 3: cargo("L", "22G1", 30_000)}))
    limit = [{"position": 1, "wagon_ft": 60, "payload_t": 40}]
    written, _ = planned(tmp_path, heavy, limit, "allow.left_behind=true")
    assert list(cargo_in(written, "outgoingCargo")) == ["K"]


@pytest.mark.slow
@pytest.mark.parametrize("has_types", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_the_train_as_loaded_is_the_plans(tmp_path, without_documents, seed, has_types):
    train, types = random_message(seed)
    written, schedule = planned(tmp_path, train, types if has_types else None)
    assert has_types or written == train
    assert cargo_in(written, "incomingCargo") == cargo_in(train, "incomingCargo")
    before, after = (cargo_in(each, "outgoingCargo") for each in (train, written))
    assert after.keys() == before.keys()
    for name, (position, slot, own) in after.items():
        assert own == before[name][2]
        assert position == (int(schedule[name]["wagon"]) if name in schedule else before[name][0])
        assert 1 <= slot <= written["trainComposition"]["wagons"][position - 1]["numberOfSlots"]
    loads = [name for name in after if name in schedule]
    along = sorted(loads, key=lambda name: (after[name][0], int(schedule[name]["offset_ft"])))
    assert along == sorted(loads, key=lambda name: after[name][:2])
    assert reading(written).problem
