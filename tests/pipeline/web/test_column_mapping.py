"""What is taught on the page belongs to the layout of the list that it was taught on."""

import io
import re

import pytest

from railcrane.pipeline.tables.vocabulary import Vocabulary
from railcrane.pipeline.web.app import create_app
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.column_mapping.lessons import MEANINGS
from railcrane.pipeline.web.wording import PageWords
from tests.support.board import TRAIN, Planner
from tests.support.running import config_of

IN_KG = "Wg;Einheit;Masse;Status\n1;A;24000;Zoll\n2;B;18000;\n3;C;9000;"
IN_TONNES = "wagon,container,Weight,Status\n1,A,24,Zoll\n2,B,18,"
HOLD = '["statuses", "Zoll", "hold"]'
RELEASED = "# Ours.\nsynonyms: {wagon: Wg}\n"


@pytest.fixture
def client(tmp_path):
    (tmp_path / "terminal.yaml").write_text(RELEASED)
    app = create_app(AppState(config_of(), set(), tmp_path), 80)
    return app.test_client()


def drop(client, *texts):
    files = [(io.BytesIO(text.encode()), f"list {at}.csv") for at, text in enumerate(texts)]
    return client.post("/trains", data={"file": files}).location


def teach(client, address, **fields):
    return client.post(f"{address}/choices", data=fields, follow_redirects=True).text


def meanings(**by_text):
    fields = {f"text-{at}": text for at, text in enumerate(by_text)}
    return fields | {f"meaning-{at}": meaning for at, meaning in enumerate(by_text.values())}


def test_one_firms_kilograms_and_words_do_not_spoil_anothers_list(client, tmp_path):
    address = drop(client, IN_KG)
    assert "are these kilograms?" in teach(
        client, address, **meanings(Einheit="container", Masse="weight_t")
    )
    assert "is not understood" in teach(client, address, weight_unit="kg")
    assert "Unloads: 2" in teach(client, address, **{"answer-0-0": HOLD})
    assert "Unloads: 2" in client.get(drop(client, IN_KG.replace("A;", "D;"))).text
    other = client.get(drop(client, IN_TONNES)).text
    assert ("kilograms" in other, "is not understood" in other) == (False, True)
    kept = (tmp_path / "terminal.yaml").read_text()
    assert (kept.startswith(RELEASED), kept.count("headings")) == (True, 1)


def test_two_files_each_have_their_own_unit(client):
    address = drop(
        client, "Container,Wagon,Weight\nA,1,24\nB,2,9", "Wagon,Payload\n1,60000\n2,60000"
    )
    assert "are these kilograms?" in client.get(address).text
    fields = {"weight_unit-1": "kg", "answer-0-0": '["answers", "units_with_wagons", "unloads"]'}
    assert "Unloads: 2" in teach(client, address, weight_unit="t", **fields)


def test_a_recognised_column_can_be_switched_off_and_on(client):
    address = drop(client, "container,wagon,Size\nA,1,large")
    assert "Unloads: 1" in teach(client, address, **meanings(Size="ignore"))
    assert re.search("large.* is not a size", teach(client, address, **meanings(Size="size")))


def test_an_answer_can_be_seen_changed_and_taken_back(client):
    address = drop(client, IN_TONNES)
    assert "Status: Zoll" in teach(client, address, **{"answer-0-0": HOLD})
    fine = HOLD.replace("hold", "ok")
    page = teach(client, address, **{"earlier-0-kept0": HOLD, "answer-0-kept0": fine})
    assert ("Unloads: 2" in page, "Status: Zoll" in page) == (True, True)
    page = teach(client, address, **{"earlier-0-kept0": fine, "answer-0-kept0": ""})
    assert "is not understood" in page


def test_one_heading_may_mean_two_things_in_two_files(client):
    address = drop(client, "Reihung,Gattung,Nummer\n1,Sgns,31804961000", "Nummer,Spedition\nA,P")
    fields = {"text-1": "Nummer", "meaning-1": "wagon_number", "table-1": "0"}
    fields |= {"text-2": "Nummer", "meaning-2": "container", "table-2": "1"}
    assert "Loads: 1" in teach(client, address, **fields)


@pytest.mark.parametrize(
    "fields",
    [
        {"typed-0-0": "long", "example-0-0": '["answers", "wagon_length_m", "17.5"]'},
        {"answer-0-0": '["tracking", "uri", "elsewhere"]'},
        {"answer-0-0": '["synonyms", "nonsense", "Status"]'},
        {"answer-0-0": "7"},
    ],
)
def test_a_wrong_answer_is_refused_and_not_kept(client, tmp_path, fields):
    assert 'id="problems"' in teach(client, drop(client, IN_TONNES), **fields)
    assert (tmp_path / "terminal.yaml").read_text() == RELEASED


def test_a_newer_list_reaches_its_shift_once_it_is_answered(tmp_path, without_documents):
    planner = Planner(tmp_path / "outputs").open()
    newer = TRAIN.replace("hazard\n", "hazard,status\n").replace("40,10,,,", "40,10,,,,Zoll")
    data = {"partial": "", "file": (io.BytesIO(newer.encode()), "newer.csv")}
    address = planner.client.post(f"{planner.address}/list", data=data).json["questions"]
    assert "is not understood" in planner.client.get(address).text
    assert len(planner.shift.lists) == 1
    fields = {"for_shift": planner.id, "answer-0-0": HOLD}
    reply = planner.client.post(f"{address.partition('?')[0]}/choices", data=fields)
    assert reply.location.startswith(planner.address)
    assert "M" not in {unit.name for unit in planner.board.listed.containers}
    planner.state.jobs.close()


def test_each_korean_label_of_the_page_is_a_heading_for_its_column():
    words = PageWords("ko")
    labels = {words(f"column {name}"): name for name in MEANINGS} | {words("truck_at"): "ready_s"}
    assert {label: Vocabulary().heading(label).column for label in labels} == labels
