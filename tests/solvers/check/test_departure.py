"""A wagon is judged whole, as it will leave, and an unknown weight is never a light one."""

import pytest

from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.short_names import with_values
from tests.support.trains import rows, timed

SOLVERS = ("exact", "cpsat", "anneal")


def planned(problem, name="exact"):
    return solve(problem, name, Budget(work_limit=0.3))


def made(problem, *steps):
    return with_values(problem, done=timed(problem, *steps))


def unsafe(plan):
    return [(fault.rule, [wagon.position for wagon in fault.wagons]) for fault in plan.unsafe]


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(
    ("cargo", "steps", "rule"),
    [
        ("empty - 1 payload_t=40|load A 20ft 28t|load B 20ft 12.001t", "A 1 0|B 1 70", "payload"),
        ("stay A 1 20ft 28t payload_t=40|stay B 1 20ft 28t", "", "payload"),
        ("empty - 1 Well|load A 40ft 5t|load B 40ft 5.001t", "A 1 0|B 1 70 tier=2", "double stack"),
        ("stay A 1 Well 40ft 5t|stay B 1 40ft 30t tier=2", "", "double stack"),
        ("empty - 1 Well|load A 20ft 9t|load B 40ft 5t", "A 1 0|B 1 70 tier=2", "double stack"),
        ("unload A 1 Well 40ft 9t|load B 40ft 5t", "B 1 0 tier=2", "double stack"),
        ("stay A 1 Sgns 20ft 30t offset_ft=0", "", "bogie balance"),
        ("empty - 1 Sgns|load A 20ft 30t", "A 1 0 offset_ft=0", "bogie balance"),
        ("empty - 1 Sgns|load A 40ft 58t", "A 1 0 offset_ft=0", "axle load"),
        ("empty - 1|load A 40ft|load B 20ft", "A 1 0|B 1 70", "wagon length"),
        ("empty - 1|load A 20ft", "A 1 0 offset_ft=5", "place"),
    ],
)
def test_the_rest_is_planned_and_the_wagon_is_named(name, cargo, steps, rule):
    problem = made(rows(f"{cargo}|unload Z 2"), *filter(None, steps.split("|")))
    plan = planned(problem, name).evaluation
    assert plan.valid
    assert plan.schedule[-1].container.name == "Z"
    assert (rule, [1]) in unsafe(plan)


@pytest.mark.parametrize(
    ("cargo", "steps"),
    [
        ("empty - 1 payload_t=40|load A 20ft 28t|load B 20ft 12t", "A 1 0|B 1 70"),
        ("empty - 1 Well|load A 40ft 5t|load B 40ft 5t", "A 1 0|B 1 70 tier=2"),
        ("stay A 1 Sgns 20ft|stay B 1 20ft|stay C 1 20ft 9t", ""),
        ("stay A 1 Well 40ft|stay B 1 40ft 30t tier=2", ""),
        ("stay A 1 Well 40ft 1t|stay B 1 40ft tier=2", ""),
    ],
)
def test_a_wagon_at_its_limit_or_only_in_doubt_is_not_called_unsafe(cargo, steps):
    problem = made(rows(cargo), *filter(None, steps.split("|")))
    assert evaluate(problem, problem.replan.done).unsafe == ()


def test_a_load_on_the_wrong_wagon_is_named():
    problem = rows("empty - 1 destination=X|empty - 2 destination=Y|load A destination=Y")
    assert unsafe(planned(made(problem, "A 1 0")).evaluation) == [("destination", [1])]
    assert unsafe(planned(made(problem, "A 2 0")).evaluation) == []
    problem = rows("empty - 1 train=S|empty - 2 train=T|load A train=T")
    assert unsafe(planned(made(problem, "A 1 0")).evaluation) == [("destination", [1])]


@pytest.mark.parametrize("name", SOLVERS)
def test_what_is_wrong_with_a_whole_train_stops_no_unload(name):
    cargo = "stay A 1 9t hazard=3|stay B 2 9t hazard=5.1|unload Z 3 9t"
    problem = rows(cargo, separation=[(3, 5.1, 1)], max_train_t=17.999)
    assert unsafe(planned(problem, name).evaluation) == [
        ("hazard separation", [1, 2]),
        ("train weight", []),
    ]
    assert unsafe(planned(rows(cargo, max_train_t=18), name).evaluation) == []


@pytest.mark.parametrize("name", SOLVERS)
def test_a_wagon_is_mended_if_it_can_be_though_another_is_nearer(name):
    problem = rows(
        "empty - 1 Sgns|empty - 9 Sgns|load A 20ft 30t|load B 20ft 20t|unload Z 9 20ft 9t"
    )
    plan = planned(made(problem, "A 1 0 offset_ft=0", "Z 9 270"), name).evaluation
    assert (plan.schedule[-1].wagon.position, plan.unsafe) == (1, ())


@pytest.mark.parametrize("name", ["exact", "cpsat"])
def test_with_one_counterweight_for_two_wagons_the_other_is_named(name):
    problem = rows("empty - 1 Sgns|empty - 2 Sgns|load A 20ft 30t|load B 20ft 30t|load C 20ft 20t")
    result = planned(made(problem, "A 1 0 offset_ft=0", "B 2 95 offset_ft=0"), name)
    assert (result.status, unsafe(result.evaluation)) == ("unsafe", [("bogie balance", [1])])
    assert result.is_best


@pytest.mark.parametrize("name", ["exact", "cpsat"])
def test_a_wagon_that_there_is_no_time_to_mend_is_named(name):
    problem = rows("empty - 1 Sgns|unload Z 9 Sgns 20ft 9t|load A 20ft 30t|load B 20ft 20t")
    late = with_values(made(problem, "A 1 0 offset_ft=0", "Z 9 270"), deadline_s=410)
    result = planned(late, name)
    assert (result.status, unsafe(result.evaluation)) == ("unsafe", [("bogie balance", [1])])
    assert result.is_best


def test_a_plan_never_makes_a_sound_wagon_unsafe():
    problem = rows("stay A 1 Sgns 20ft 30t offset_ft=0|unload B 1 20ft 20t offset_ft=40")
    result = planned(problem)
    assert (result.status, "With only what stays aboard" in result.reason) == ("infeasible", True)
    plan = evaluate(problem, timed(problem, "B 1 0"))
    assert ([fault.rule for fault in plan.violations], plan.unsafe) == (["bogie balance"], ())


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(
    "cargo",
    [
        "stay A 1 20ft 9.521t payload_t=40|load X 20ft",
        "stay A 1 20ft payload_t=40|load X 20ft 9.521t",
        "stay A 1 20ft 36t payload_t=70|load X 20ft",
        "stay A 1 Well 40ft 30t|load X 40ft",
        "stay A 1 Well 40ft|load X 40ft 1t",
        "stay A 1 Sgns 20ft offset_ft=40|load X 1 20ft 30t offset_ft=0",
        "stay S 1 Well 30ft 20t offset_ft=0 wagon_ft=53|load L 20ft 10t must_go=yes|load X 40ft 9t",
    ],
)
def test_a_load_that_might_be_unsafe_is_left_behind(name, cargo):
    plan = planned(rows(cargo, allow_left_behind=True), name).evaluation
    assert [load.name for load in plan.left_behind] == ["X"]


def test_an_unweighed_load_goes_where_any_weight_is_safe_and_a_refusal_says_why():
    assert planned(rows("stay A 1 20ft 4t payload_t=40|load X 20ft")).status == "optimal"
    reason = planned(rows("stay A 1 20ft 10t payload_t=40|load X 20ft")).reason
    assert "with no full weight given, X may weigh up to 36 t" in reason


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(
    ("weights", "end_s"), [(("1t", "1t"), 70), (("1t", ""), 140), (("", ""), 70)]
)
def test_an_unweighed_unit_is_not_twin_lifted_where_weights_are_given(name, weights, end_s):
    problem = rows("unload A 1 20ft {}|unload B 1 20ft {}".format(*weights), twin_lift=True)
    assert planned(problem, name).evaluation.makespan_s == end_s
