"""Where no plan exists, the reason is in a planner's words."""

import pytest

from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.trains import bundled, yard

HEADER = "move,container,tenant,wagon,destination,size,weight_t,payload_t,train,due_s,ready_s\n"


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("empty,,,1,X|load,A,P,,X|load,B,P,,X", "X: 2 containers, 1 wagon"),
        ("empty,,,1,X|load,A,P,,X,20|load,B,P,,X,40", "X: 3 TEU to load, room for 2 TEU"),
        ("empty,,,1,X,,,25|load,A,P,,X,40,30", "No wagon to X can carry A: it weighs 30 t"),
        ("stay,S,,1,X,20|load,A,P,,X,40", "No wagon to X has room for A"),
        (
            "empty,,,1,X,,,40|empty,,,2,X,,,40|load,A,P,,X,20,25|load,B,P,,X,20,25|load,C,P,,X,20,25",
            "X: its 3 containers cannot be fitted",
        ),
        ("unload,A,P,1,,,,,T1,100|unload,B,P,2,,,,,T1,100", "Train T1 cannot leave by 100 s"),
        ("empty,,,1,X,,,,T1,500|load,A,P,,X,,,,,,450", "A is not ready until 450 s"),
    ],
)
def test_reasons(rows, reason):
    result = solve(yard(HEADER + rows.replace("|", "\n")), "exact", Budget(60))
    assert result.status == "infeasible"
    assert reason in result.reason


def test_the_limit_that_is_in_the_way_is_named():
    # Each tenant's load needs the wagon that the other one frees.
    rows = "unload,A,P,1,X\nunload,B,Q,2,Y\nload,C,P,,Y\nload,D,Q,,X"
    result = solve(yard(HEADER + rows, max_tenants=1), "exact", Budget(60))
    assert result.status == "infeasible"
    assert "There is a plan if max_tenants is above 1" in result.reason


@pytest.mark.parametrize("name", ["exact", "ga"])
def test_an_impossible_deadline_gives_the_earliest_finish(name):
    result = solve(bundled("data01", deadline_s=1794), name, Budget(60))
    assert (result.status, result.earliest_finish_s) == ("infeasible", 21 * 70 + 13 * 25)
