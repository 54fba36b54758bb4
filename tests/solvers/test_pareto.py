import pytest

from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import trace_curve
from tests.support.brute_force import optimum, outcomes
from tests.support.running import rows_in, run
from tests.support.small_yards import small_yard
from tests.support.trains import basic_train, bundled


def traced(problem, solver="exact", work_limit=None):
    return trace_curve(problem, solver, Budget(600, work_limit))


def unbeaten(pairs):
    return sorted(
        a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)
    )


def measures(points):
    return [(point.makespan_s, point.tenant_time_s) for point in points]


@pytest.mark.slow
@pytest.mark.parametrize("make", [basic_train, small_yard])
def test_equal_to_brute_force(make):
    longest = 0
    for seed in range(30):
        problem = make(seed, most_lifts=6)
        (result, curve), truth = traced(problem), unbeaten(outcomes(problem))
        assert measures(curve.points if curve else []) == truth, seed
        assert result.objective == pytest.approx(optimum(problem)), seed
        assert not truth or (curve.complete and all(point.proved for point in curve.points))
        longest = max(longest, len(truth))
    assert longest > 2


@pytest.mark.slow
def test_only_what_is_proved_is_called_proved():
    problem = bundled("data02")
    full = traced(problem)[1]
    assert full.complete
    assert any(point.alphas is None for point in full.points)
    hurried = traced(problem, work_limit=0.02)[1]
    assert not hurried.complete
    assert set(measures(point for point in hurried.points if point.proved)) <= set(
        measures(full.points)
    )
    assert not any(point.proved for point in traced(problem, "anneal", 0.3)[1].points)


@pytest.mark.slow
def test_picking_a_point_shows_its_plan_and_its_cost(tmp_path, open_page):
    assert run(tmp_path, "experiment=pareto").exit_status == 0
    first, second, *others = rows_in(tmp_path / "pareto.csv")
    lifts = rows_in(tmp_path / second["schedule"])
    assert lifts[-1]["end_s"] == second["makespan_s"]
    page = open_page(tmp_path / "pareto.html")
    assert f"complete and proved: {2 + len(others)} in all" in page.inner_text("#verdict")
    page.locator(".point").nth(1).click()
    crane, tenants = (
        abs(float(second[key]) - float(first[key])) / 60 for key in ("makespan_s", "tenant_time_s")
    )
    assert f"{crane:.1f} more crane minutes save tenants {tenants:.1f}" in page.inner_text(
        ".plan:visible .cost"
    )
    assert page.locator(".plan:visible td:nth-child(2)").all_text_contents() == [
        x["container"] for x in lifts
    ]
