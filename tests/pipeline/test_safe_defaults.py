"""With no setting, a list that could end in an unsafe or a false plan does not."""

from dataclasses import replace

import pytest

from railcrane import Crane, InputError, Lift, Move, Track, solve
from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.manifest.writer import manifest_bytes
from tests.support.running import logged, railcrane, result_in, rows_in, run
from tests.support.short_names import with_values
from tests.support.trains import read, rows, timed

FLATS = "empty - 1 Sgns|empty - 2 Sgns|empty - 3 Sgns"
THROUGH = "deliver A stack=2.1.1 tenant=P {}|load A {}"
OVERLOADED = """move,container,wagon,size,weight_t,payload_t
stay,A,1,20,30,50
stay,B,1,20,30,
empty,,2,,,50
load,C,,20,10,
"""


def wagons_of(result):
    return {x.container.name: x.wagon.position for x in result.schedule if x.wagon}


def moves_in(problem):
    return [(unit.name, unit.move) for unit in problem.containers]


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize(
    ("cells", "fact", "value"),
    [
        ("hazard=1.1", "hazard", "1.1"),
        ("20ft", "size", 20),
        ("45ft kind=trailer", "kind", "trailer"),
        ("31t", "weight_t", 31),
    ],
)
def test_a_unit_has_the_facts_of_either_row(cells, fact, value, first):
    given = (cells, "") if first else ("", cells)
    problem = rows(f"{FLATS}|{THROUGH.format(*given)}")
    assert [getattr(unit, fact) for unit in problem.containers] == [value, value]


@pytest.mark.parametrize(
    "cells",
    [("30t", "3t"), ("20ft", "40ft"), ("hazard=3", "hazard=8"), ("kind=tank", "kind=trailer")],
)
def test_rows_that_contradict_each_other_are_refused(cells):
    with pytest.raises(InputError, match=r"row 6.*A has .* here, but .* in row 5"):
        rows(f"{FLATS}|{THROUGH.format(*cells)}")


def test_a_problem_built_in_python_has_one_set_of_facts_too():
    problem = rows(f"{FLATS}|{THROUGH.format('', '')}")
    first, second = problem.containers
    shared = replace(problem, containers=(replace(first, hazard="3"), second))
    assert shared.containers[1].hazard == "3"
    with pytest.raises(InputError, match="contradict each other in weight_t"):
        replace(problem, containers=(replace(first, weight_t=30), replace(second, weight_t=3)))


def test_explosives_that_pass_through_a_stack_are_kept_from_petrol():
    problem = rows(f"{FLATS}|{THROUGH.format('20ft 9t hazard=1.1', '')}|load B 20ft 9t hazard=3")
    assert sorted(wagons_of(solve(problem)).values()) == [1, 3]
    together = solve(replace(problem, limits=replace(problem.limits, dangerous_goods="none")))
    assert len(set(wagons_of(together).values())) == 1


def test_one_short_wagon_of_two_axles_is_no_barrier_whatever_separation_says():
    short = "wagon_ft=40 axles=2 length_m=14"
    text = f"stay X 1 {short} 40ft hazard=1.1|empty - 2 {short}|empty - 3 {short}|load B hazard=3"
    result = solve(rows(text, separation=[(1, 3, 1)]))
    assert (result.status, "dangerous goods" in result.reason) == ("infeasible", True)


@pytest.mark.slow
def test_an_unsafe_train_has_its_own_status_and_exit_status(tmp_path):
    (tmp_path / "train.csv").write_text(OVERLOADED)
    done = railcrane(tmp_path, "manifest=train.csv")
    assert (done.returncode, "optimal" in done.stdout) == (4, False)
    (result,) = tmp_path.glob("outputs/*/*/result.json")
    assert result_in(result.parent)["status"] == "unsafe"
    assert logged(tmp_path)[1][0].data.tags["status"] == "unsafe"


@pytest.mark.slow
def test_a_sweep_over_an_unsafe_train_says_so(tmp_path):
    (tmp_path / "train.csv").write_text(OVERLOADED)
    done = railcrane(tmp_path, "-m", "manifest=train.csv", "alpha=0,1", "tracking=none")
    (summary,) = tmp_path.glob("outputs/*/*/summary.csv")
    assert (done.returncode, {row["status"] for row in rows_in(summary)}) == (4, {"unsafe"})


@pytest.mark.parametrize(
    ("text", "moves"),
    [
        ("unload A 1 Sgns status=cancelled|unload B 2 Sgns", "A stay, B unload"),
        (
            f"{FLATS}|collect A stack=5.1.1 status=cancelled|deliver B stack=5.1.1",
            "A stored, B deliver",
        ),
        (f"{FLATS}|load A stack=5.1.1 status=cancelled|load B", "A stored, B load"),
        (f"{FLATS}|{THROUGH.format('status=cancelled', '')}|load B", "B load"),
        (f"{FLATS}|{THROUGH.format('', 'status=cancelled')}", "A deliver"),
        ("unload A 1 Sgns stack=2.1.1 status=cancelled|collect A stack=2.1.1", "A stay"),
    ],
)
def test_a_cancelled_move_leaves_its_unit_where_it_is_and_cancels_what_needed_it(text, moves):
    assert moves_in(rows(text)) == [tuple(pair.split()) for pair in moves.split(", ")]


def test_no_load_is_put_where_a_cancelled_unload_still_stands():
    problem = rows("unload A 1 40ft status=cancelled|load B 40ft")
    assert solve(problem).status == "infeasible"


@pytest.mark.parametrize(
    ("cells", "heaviest_t"),
    [
        ("20ft net_t=20", 23.5),
        ("40ft net_t=20", 25),
        ("20ft net_t=20 kind=tank", 28),
        ("20ft net_t=20 unit_tare_t=2.2", 22.2),
        ("20ft", 36),
        ("20ft kind=tank", 39),
        ("kind=trailer", 40),
    ],
)
def test_an_unknown_weight_or_tare_is_taken_at_the_heavy_end(cells, heaviest_t):
    problem = rows(f"empty - 1 payload_t=60|load A {cells}")
    assert problem.heaviest_t(*problem.containers) == heaviest_t
    assert read(manifest_bytes(problem))[0].containers == problem.containers


def test_an_assumed_tare_never_helps_to_bear_a_top():
    text = "stay S 1 Well 40ft net_t=20|load A 40ft {}t"
    assert [solve(rows(text.format(t))).status for t in (20, 21)] == ["optimal", "infeasible"]


def test_a_load_that_was_promised_a_place_keeps_one():
    problem = rows("empty - 1|load OLD 20ft ready_s=600 tenant=P|load NEW 40ft tenant=Q")
    old, _ = problem.containers
    promised = (Lift(old, problem.wagons[0], 600, 670),)
    free = with_values(problem, allow_left_behind=True)
    assert [*wagons_of(solve(free)), *wagons_of(solve(with_values(free, resumed=promised)))] == [
        "NEW",
        "OLD",
    ]


def test_a_load_in_the_yard_goes_before_one_that_is_only_expected(tmp_path, capsys):
    path = tmp_path / "train.csv"
    path.write_text(
        "move,container,size,wagon,wagon_type,stack\n"
        "empty,,,1,Sgns,\nload,HERE,40,,,1.1.1\nload,LATER,45,,,\n"
    )
    assert (
        run(tmp_path / "run", f"manifest={path}", "allow.left_behind=true").exit_status == Exit.OK
    )
    assert [row["container"] for row in rows_in(tmp_path / "run" / "schedule.csv")] == ["HERE"]
    assert "no firm and no arrival time: LATER" in " ".join(capsys.readouterr().out.split())


def test_the_solver_chooses_which_wells_take_long_tops():
    wells = "|".join(
        f"stay B{at} {at} Well 40ft destination={to}" for at, to in enumerate("XYYY", 1)
    )
    tops = "load S 53ft destination=Y|load T 53ft destination=Y"
    assert sorted(wagons_of(solve(rows(f"{wells}|{tops}"))).values()) == [2, 4]
    assert solve(rows(f"{wells}|{tops}|load U 53ft destination=X")).status == "infeasible"


def test_two_trains_cannot_stand_on_one_track_at_once():
    text = "unload A 1 Sgns train=S track=A due_s=3600|unload B 1 Sgns train=T track=A arrives_s={}"
    assert len(rows(text.format(3600)).wagons) == 2
    with pytest.raises(InputError, match="trains S and T are both on track A"):
        rows(text.format(3599))


def test_a_trains_times_hold_for_its_wagons_that_give_none():
    text = "empty - 1 train=S arrives_s=600 due_s=900|empty - 2 train=S|empty - 3 train=T|load A"
    times = [(wagon.arrives_s, wagon.due_s) for wagon in rows(text).wagons]
    assert times == [(600, 900), (600, 900), (0, None)]


def test_a_unit_cannot_have_left_a_stack_that_it_has_not_reached():
    problem = rows(f"{FLATS}|{THROUGH.format('20ft', '')}")
    assert problem.containers[1].move is Move.LOAD
    with pytest.raises(InputError, match="A is said to have left the stack, but its deliver"):
        with_values(problem, done=timed(problem, "A' 1 0"))


@pytest.mark.parametrize("where", [{"at": (1, 9)}, {"at": (1, 3)}, {"start": (1, 3)}])
def test_cranes_cannot_stand_against_what_is_said_of_a_broken_one(where):
    with pytest.raises(InputError, match="while crane 1 is out at wagon 6"):
        rows("unload A 9", crane=Crane(count=2, out=[(1, 6)], **where))


def test_an_outage_outweighs_where_that_crane_usually_parks():
    problem = rows("unload A 9", crane=Crane(count=2, out=[(1, 6)], start=(1, 12)))
    assert [lift.crane for lift in solve(problem).schedule] == [2]


def test_a_crane_out_of_reach_of_the_train_is_explained_by_the_head_of_the_rail():
    crane = Crane(count=2, out=[(2, 13)])
    problem = rows(
        "unload A 1 Sgns|unload B 10 Sgns", crane=crane, tracks={"A": Track(reversed=True)}
    )
    assert "head of the rail, which is the end with wagon 10" in solve(problem).reason
