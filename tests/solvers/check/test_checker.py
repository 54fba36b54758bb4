"""The paper's example, and each rule broken on purpose."""

from dataclasses import replace

import pytest

from railcrane.solvers.check.checker import check
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.equipment import Wagon
from tests.support.short_names import with_values
from tests.support.trains import lifts, paper_example, yard

IN_ORDER = (("1", 1), ("3", 1), ("5", 2), ("2", 2), ("4", 3), ("6", 3))
PAIRS = """
    move,container,tenant,wagon,destination,size,weight_t,payload_t,ready_s,due_s
    unload,A,P,1,X,20,10,40,,
    unload,B,Q,1,X,20,20,40,,
    empty,,,2,X,,,,,400
    load,C,P,,X,20,25,,100,
    load,D,Q,,X,20,5,,,500
"""


def broken(problem, schedule):
    return [violation.rule for violation in check(problem, schedule)]


def test_the_papers_example():
    problem = paper_example(alpha=0.3)
    plan = evaluate(problem, lifts(problem, *IN_ORDER))
    assert plan.valid
    assert plan.schedule[3].end_s == 4 * 70 + 25
    # Aram has the first four lifts; Bada's two follow after one more hop.
    assert [(w.tenant, w.start_s, w.end_s) for w in plan.windows] == [
        ("Aram", 0, 305),
        ("Bada", 330, 470),
    ]
    assert (plan.makespan_s, plan.tenant_time_s, plan.travel_s) == (470, 305 + 140, 50)
    assert plan.objective == pytest.approx(0.3 * 445 + 0.7 * 470)
    assert (plan.mean_tenants, plan.peak_tenants) == (445 / 470, 1)


def test_priority_weighs_the_objective_but_not_the_tenant_time():
    problem = paper_example(alpha=1, priorities={"Bada": 3})
    plan = evaluate(problem, lifts(problem, *IN_ORDER))
    assert (plan.objective, plan.tenant_time_s) == (305 + 3 * 140, 445)


@pytest.mark.parametrize(
    ("steps", "rule"),
    [
        (IN_ORDER[:-1], "each container once"),
        ((*IN_ORDER, ("1", 1)), "each container once"),
        ((("3", 1), ("1", 1), *IN_ORDER[2:]), "unload before load"),
        ((("1", 1), ("5", 2), ("2", 1), ("3", 2), *IN_ORDER[4:]), "destination"),
        ((*IN_ORDER[:4], ("4", 2)), "own wagon"),
    ],
)
def test_a_wrong_order_or_wagon(steps, rule):
    problem = paper_example()
    assert rule in broken(problem, lifts(problem, *steps))


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"start_s": 150, "end_s": 220}, "travel time"),
        ({"start_s": 100, "end_s": 170}, "one lift at a time"),
        ({"end_s": 200}, "lift time"),
        ({"wagon": Wagon(2, "elsewhere")}, "known wagon"),
    ],
)
def test_a_wrong_lift(change, rule):
    problem = paper_example()
    schedule = list(lifts(problem, *IN_ORDER))
    schedule[2] = replace(schedule[2], **change)
    assert rule in broken(problem, tuple(schedule))


def test_the_deadline_may_be_met_exactly():
    schedule = lifts(paper_example(), *IN_ORDER)
    assert broken(paper_example(deadline_s=470), schedule) == []
    assert broken(paper_example(deadline_s=469.999), schedule) == ["deadline"]


def test_the_cap_on_tenants():
    problem = paper_example(max_tenants=1)
    assert broken(problem, lifts(problem, *IN_ORDER)) == []
    assert broken(problem, lifts(problem, ("4", 3), *IN_ORDER[:4], ("6", 3))) == [
        "tenants in the yard"
    ]


def test_lifts_already_made_stay_first():
    problem = paper_example()
    problem = with_values(problem, done=lifts(problem, ("5", 2)))
    assert "lifts already made" in broken(problem, lifts(problem, *IN_ORDER))


@pytest.mark.parametrize(
    ("steps", "rules"),
    [
        ("B1 D1 A1 C1", []),  # D goes on while A is still aboard
        ("A1 D2 C1 B1", ["payload"]),  # B and C weigh 45 t
        ("D1 A1 B1 C1", ["unload before load"]),
        ("C2 A1 B1 D1", ["ready time"]),
    ],
)
def test_length_weight_and_ready_times(steps, rules):
    problem = yard(PAIRS)
    assert broken(problem, lifts(problem, *((s[0], int(s[1])) for s in steps.split()))) == rules


@pytest.mark.parametrize("last", [("C", 2), ("D", 1)])
def test_a_wagons_or_a_loads_due_time(last):
    # The fourth lift ends after 520 s.
    problem = yard(PAIRS.replace("20,10,40,,", "20,10,40,,900"), handling_s=130)
    third = ("D", 1) if last[0] == "C" else ("C", 1)
    assert broken(problem, lifts(problem, ("A", 1), ("B", 1), third, last)) == ["due time"]


def test_pins_trains_and_containers_that_stay():
    problem = yard("""
        move,container,tenant,wagon,destination,train
        stay,S,,1,X,T1
        empty,,,2,X,T1
        empty,,,3,X,T1
        empty,,,4,X,T2
        load,A,P,2,X,T1
        load,B,P,,X,T1
    """)
    assert broken(problem, lifts(problem, ("A", 2), ("B", 3))) == []
    assert broken(problem, lifts(problem, ("A", 3), ("B", 2))) == ["pinned wagon"]
    assert broken(problem, lifts(problem, ("A", 2), ("B", 4))) == ["train"]
    (violation,) = check(problem, lifts(problem, ("A", 2), ("B", 1)))
    assert str(violation) == "wagon length: B is put on wagon 1 of train T1, which still carries S"
