"""Wagon types: those of the catalogue, those read by their letters, and what is said of them."""

import pytest

from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.solvers.model.cargo.geometry import places_for
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.errors import InputError
from tests.support.trains import read

HEADER = "move,container,wagon,wagon_type,size,weight_t,tier,kind,wagon_ft,axles\n"


def train(rows, **options):
    return read(HEADER + rows.replace("|", "\n"), **options)


def wagon_of(name, cells="", **options):
    return train(f"empty,,1,{name},,,,,{cells}", **options)[0].wagons[0]


@pytest.mark.parametrize(
    "title", [title for title in Catalogue().titles if wagon_of(title).has_axle_loads]
)
def test_a_types_own_figures_fit_together(title):
    wagon = wagon_of(title)
    assert wagon.tare_t + wagon.payload_t <= wagon.axles * (wagon.axle_limit_t or 22.5)
    if wagon.bogies == 3:
        buffers_m = wagon.length_m - 2 * (wagon.bogie_span_m + wagon.bogie_inset_m)
        assert buffers_m == pytest.approx(1.24, abs=0.02)


def test_four_swap_bodies_arrive_on_the_wagon_that_is_built_for_them():
    rows = "|".join(f"unload,{name},1,Sggmrss 104,26,14" for name in "ABCD")
    problem, _ = train(rows)
    places = problem.past.arrived[problem.wagons[0]].values()
    assert [place.offset_ft for place in places] == [0, 26, 52, 78]
    with pytest.raises(InputError, match="no room"):
        train(rows.replace("104", "90"))


@pytest.mark.parametrize("name", ["Sdggmrss", "T3000e"])
def test_a_double_pocket_wagon_brings_two_trailers(name):
    problem, notes = train(f"unload,A,1,{name},,33,,trailer|unload,B,1,,,33,,Semi-trailer")
    assert [(unit.kind, unit.size) for unit in problem.containers] == [("trailer", 45)] * 2
    assert any("payload_t 85" in note and "cautious guesses" in note for note in notes)


def test_of_two_lengths_in_a_name_the_shorter_counts():
    assert wagon_of("SGGMRS104S90").wagon_ft == 90


def test_korails_wagon_has_a_length_but_no_payload_is_made_up():
    problem, notes = train("empty,,1,컨테이너 화차")
    assert (problem.wagons[0].wagon_ft, problem.wagons[0].payload_t) == (40, None)
    assert any("No payload is known" in note for note in notes)


def test_a_terminals_own_type_takes_nothing_from_an_assumed_one_of_that_name():
    own = Catalogue({"Sdggmrss": {"wagon_ft": 80, "axles": 6}})
    wagon = wagon_of("Sdggmrss", catalogue=own)
    assert (wagon.wagon_ft, wagon.pockets, wagon.tare_t) == (80, False, None)


def test_a_two_axle_wagon_of_another_length_stays_a_light_one():
    assert wagon_of("Lgs", "60").payload_t == 25


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("SGGNS", (80, 4, 60, None)),
        ("SGGOS", (80, 6, 60, None)),
        ("SGMS", (48, 4, 50, 20)),
        ("SGJS", (60, 4, 50, 20)),
        ("PCC-RGS", (60, 4, 50, 20)),
        ("Sgkkmms", (40, 4, 40, 20)),
        ("Sdgnss", (60, 4, 60, None)),
        ("Sggrrs", (80, 8, 60, None)),
        ("Lgns", (40, 2, 30, None)),
        ("SSFFGGMRRSS", (106, 8, 85, 16)),
    ],
)
def test_a_name_that_the_catalogue_lacks_is_read_by_its_letters(name, figures):
    problem, notes = train(f"unload,A,1,{name},20,10")
    (wagon,) = problem.wagons
    assert (wagon.wagon_ft, wagon.axles, wagon.payload_t, wagon.axle_limit_t) == figures
    assert wagon.has_axle_loads
    assert wagon.pockets == (name == "Sdgnss")
    assert any(f"'{name}' is taken to have wagon_ft {figures[0]}," in note for note in notes)


@pytest.mark.parametrize("name", ["Sgks", "Sggoos", "Lgmms", "Long", "Sliding", "Rs", "Eaos"])
def test_a_name_whose_letters_promise_too_little_is_asked_about(name):
    with pytest.raises(InputError, match=f"'{name}' is unknown; give its wagon_ft"):
        wagon_of(name)


def test_a_name_of_two_builds_gets_no_place_that_either_lacks_until_the_row_says_which():
    unit = Container("A", Move.LOAD, size=40)
    assert [place.offset_ft for place in places_for(wagon_of("Sggns"), unit)] == [0, 40]
    assert wagon_of("Sggns", "90,6").decks == 2


def test_the_older_builds_keep_to_twenty_tonnes_an_axle():
    limits_t = [wagon_of(name).axle_limit_t for name in ("Sgss", "Sgmms", "Sgnss", "Sggrss")]
    assert limits_t == [20, 20, None, None]


def test_a_pocket_wagon_of_another_length_keeps_its_pockets():
    assert (wagon_of("Sdggmrss", "90").pockets, wagon_of("Sdggmrss", "80").pockets) == (True, False)


@pytest.mark.parametrize(
    ("code", "size", "kind"),
    [
        ("22T1", 20, "tank"),
        ("A2T6", 24, "tank"),
        ("26TK", 26, "tank"),
        ("26SB", 26, "swap_body"),
        ("45TR", 45, "trailer"),
        ("Trailer", 45, "trailer"),
        ("45G1", 40, "container"),
    ],
)
def test_the_size_code_gives_the_kind(code, size, kind):
    (unit,) = train(f"unload,A,1,,{code}")[0].containers
    assert (unit.size, unit.kind) == (size, kind)


def test_a_trailer_cannot_have_come_on_a_flat_wagon():
    with pytest.raises(InputError, match=r"row 2.*A is a trailer, but wagon 1 has no pocket"):
        train("unload,A,1,Sgns,Trailer")


def test_an_arrival_over_a_default_payload_is_a_warning_and_the_default_is_not_written_out():
    problem, notes = train("unload,A,1,Sgns,30,32|unload,B,1,,30,32")
    assert "over the default payload of its type, 60 t" in " ".join(notes)
    assert read(manifest_bytes(problem))[0].wagons[0].default_payload


@pytest.mark.parametrize(("name", "feet"), [("Megafret", 90), ("Sgkkms", 60), ("Sgns", 80)])
def test_a_length_that_contradicts_the_type_raises_none_of_its_limits(name, feet):
    usual = wagon_of(name)
    wagon = wagon_of(name, f"{feet},")
    assert wagon.payload_t <= usual.payload_t
    assert (wagon.axle_limit_t or 22.5) <= (usual.axle_limit_t or 22.5)
