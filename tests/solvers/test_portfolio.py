"""How the default solver shares its time between the plan and the bound."""

from dataclasses import replace

import pytest

from railcrane.solvers import portfolio
from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.trains import bundled

DAY = Recipe(unloads=38, loads=37, wagons=33, tenants=5, twenty_ft=0.5, weights=True)


@pytest.mark.slow
def test_a_large_yard_gets_no_short_runs_on_account_of_its_bound(monkeypatch):
    limits, allotted, construct = [], set(), Cooler.construct

    def note(cooler, effort, clock, allots):
        limits.append(clock.limit)
        allotted.add(allots)
        return construct(cooler, effort, clock, allots)

    monkeypatch.setattr(Cooler, "construct", note)
    result = solve(bundled("tenfold"), "exact", Budget(work_limit=2))
    assert result.bound_method == "sharing"
    whole_run = 2 * TUNING.large_run_share * TUNING.large_construction_share
    assert limits == pytest.approx([whole_run] * len(limits))
    assert allotted == {False, True}


def test_the_sharing_bound_stands_in_for_a_relaxation_that_has_run_out_of_time(monkeypatch):
    monkeypatch.setattr(portfolio, "tenants_to_keep", lambda *_: list(range(DAY.tenants)))
    result = solve(replace(generate(DAY), alpha=0.3), "exact", Budget(work_limit=0.1))
    assert result.bound_method == "sharing"


def test_late_trucks_leave_the_proof_all_of_its_time(monkeypatch):
    limits = []

    def note(search, kept, memory, clock, plan_for):
        limits.append(clock.limit)
        raise InterruptedError

    monkeypatch.setattr(portfolio, "Proof", note)
    for late_trucks in (0, 0.1):
        with pytest.raises(InterruptedError):
            solve(generate(replace(DAY, late_trucks=late_trucks)), "exact", Budget(work_limit=10))
    assert limits[1] == pytest.approx(limits[0], rel=0.05)
