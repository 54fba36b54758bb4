"""Real wagons: how full they are loaded, and double stack and twin lifts."""

from collections.abc import Iterator
from dataclasses import replace

from ortools.sat.python import cp_model

from benchmarks.cases import FIRST_FRESH_SEED, TRAINS
from benchmarks.measuring import Finding, percent_above, run, run_command
from benchmarks.mixed_trains import Mix, flat_train, stack_train
from railcrane import Allow, Crane
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.cpsat.stowage import Stowage
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem

LEAST_LOADED_FT = {"fits": 1553, "tight": 1592, "overbooked": 1786}
PEER_S = 40


def exports() -> Iterator[Finding]:
    for name, least_ft in LEAST_LOADED_FT.items():
        files = f"manifest={TRAINS / name}.csv", f"terminal={TRAINS / 'terminal.yaml'}"
        runs = [run_command(*files, "allow.left_behind=true", f"seed={seed}") for seed in range(3)]
        loaded = [done.result["loaded_ft"] for done in runs]
        peak_mb = max(done.peak_mb for done in runs)
        yield Finding(
            f"exact, 10 s, {name}.csv, 3 seeds",
            f"{least_ft} ft; under 500 MB",
            f"{', '.join(map(str, loaded))} ft; {peak_mb:.0f} MB",
            min(loaded) >= least_ft and peak_mb < 500,
        )


def loads_only() -> Iterator[Finding]:
    files = f"manifest={TRAINS / 'fits.csv'}", f"terminal={TRAINS / 'terminal.yaml'}"
    results = [run_command(*files, f"seed={seed}").result for seed in range(3)]
    proved = [result["solve_s"] for result in results if result["status"] == "optimal"]
    yield _proved("fits.csv, 3 seeds", proved, 3)
    proved = []
    for number in range(9):
        booked = (0.6, 0.75, 0.82)[number % 3]
        train = flat_train(Mix(FIRST_FRESH_SEED + number, tenants=1, inbound=0, booked=booked))
        result = run(f"loads only {number}", train, "exact", 10, seed=number // 3)
        proved += [result.solve_s] * (result.status == "optimal")
    yield _proved("9 generated trains with loads only", proved, 9)


def _proved(work: str, times_s: list[float], count: int) -> Finding:
    measured = f"{len(times_s)} proved, in at most {max(times_s, default=0):.1f} s"
    return Finding(f"exact, 10 s, {work}", "proved", measured, len(times_s) == count)


def loadings() -> Iterator[Finding]:
    """The peer is not run where nothing is left behind, since it cannot load more."""
    gains = []
    for number in range(20):
        mix = Mix(FIRST_FRESH_SEED + number, booked=(0.85, 0.92, 1.0, 1.1)[number % 4])
        problem = replace(flat_train(mix), allow=Allow(left_behind=True))
        plan = run(f"train {number}", problem, "exact", 10).evaluation
        assert plan is not None
        left_ft = sum(load.feet for load in plan.left_behind)
        gains.append(left_ft and _plain_cpsat_left_ft(problem) - left_ft)
    yield Finding(
        "exact, 10 s, 20 generated trains of real wagons",
        f"as full as plain CP-SAT in {PEER_S} s",
        f"fuller in {sum(gain > 0 for gain in gains)}; "
        f"less full in {sum(gain < 0 for gain in gains)}; "
        f"{min(gains):+} to {max(gains):+} ft",
        min(gains) >= 0,
    )


def _plain_cpsat_left_ft(problem: Problem) -> int:
    """A variable for each unit, wagon and place, with no order, no times and no hint."""
    yard = Model(problem).yard
    model = cp_model.CpModel()
    solver = cp_model.CpSolver()
    model.minimize(Stowage(model, yard, yard.loads.tolist()).shortfall())
    solver.parameters.max_time_in_seconds = PEER_S
    solver.parameters.num_workers = Budget().threads
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value)


def tiers_and_twins() -> Iterator[Finding]:
    stack = stack_train(Mix(FIRST_FRESH_SEED, wagons=60, tenants=6, inbound=0.9, booked=0.9))
    boxes = Recipe(FIRST_FRESH_SEED, unloads=60, loads=60, tenants=4, twenty_ft=0.9, weights=True)
    twin = replace(generate(boxes), crane=Crane(twin_lift=True))
    for kind, problem in {"double stack": stack, "twin lift": twin}.items():
        ours, long = (run(kind, problem, "exact", limit_s).objective for limit_s in (10, 120))
        cold = run(kind, problem, "cpsat", 10).objective
        above = percent_above(ours, long)
        peer = percent_above(cold, ours)
        yield Finding(
            f"exact, 10 s, {kind}, {len(problem.to_lift)} lifts",
            "within 1% of a 120 s run; better than CP-SAT from cold",
            f"{above:+.2f}%; CP-SAT {peer:+.1f}%",
            above <= 1 and peer > 0,
        )
