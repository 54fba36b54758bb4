"""The annealer does not compile a kernel that the compiler process is already at work on."""

from railcrane.solvers.anneal import cooling
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.trains import bundled


def test_the_first_moves_wait_for_the_compiler_process(monkeypatch):
    events = []
    moves_for = cooling.moves_for

    def recorded(yard):
        def make_moves(*arguments):
            events.append(("called", make_moves))
            moves_for(yard)(*arguments)

        return make_moves

    monkeypatch.setattr(cooling, "moves_for", recorded)
    monkeypatch.setattr(cooling, "await_compiler", lambda moves: events.append(("awaited", moves)))
    solve(bundled("data05"), "anneal", Budget(work_limit=0.1, workers=1))
    kernel = events[0][1]
    assert events[:2] == [("awaited", kernel), ("called", kernel)]
