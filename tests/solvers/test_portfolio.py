"""How the default solver shares its time between the plan and the bound."""

import pytest

from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.trains import bundled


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
