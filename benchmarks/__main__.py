"""python -m benchmarks [SUITE ...] [--quay FOLDER]"""

import argparse
import sys
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path

from benchmarks import (
    api_suite,
    board_suite,
    command_suites,
    crane_suites,
    estimates_suite,
    largest,
    live_suite,
    loading_suites,
    policy_suite,
    proof_suites,
    reading_suite,
    search_suites,
    server_suite,
    shift_suite,
    stack_suites,
    stock_suites,
    yard_suites,
)
from benchmarks.measuring import Finding
from railcrane.pipeline.disk.files import write_csv
from railcrane.pipeline.report.screen import console
from railcrane.solvers.model.budget import core_count
from railcrane.solvers.prepare import Preparation

USUAL = (
    *(proof_suites.proofs, proof_suites.ordinary, proof_suites.gaps, yard_suites.yards),
    *(loading_suites.exports, loading_suites.loadings, loading_suites.tiers_and_twins),
    *(stack_suites.stacks, stack_suites.stack_days, stack_suites.terminal_day),
    *(crane_suites.cranes, shift_suite.shifts, command_suites.command, command_suites.page),
    *(search_suites.anneal, search_suites.ga, search_suites.limits, yard_suites.small),
    *(yard_suites.days, proof_suites.memory, proof_suites.pareto, search_suites.redundant),
    *(reading_suite.reading, board_suite.board, yard_suites.replanned_days),
    *(live_suite.live_shift, estimates_suite.live_estimates),
    *(search_suites.cpsat, loading_suites.loads_only),
    *(proof_suites.fresh_days, yard_suites.fresh_yards, crane_suites.crane_gaps),
    *(server_suite.weeks, server_suite.home_page, largest.largest, largest.memory_of_cpsat),
    *(api_suite.api, stack_suites.turn_times, yard_suites.cargo_days),
    *(policy_suite.policies, policy_suite.simulation_speed, policy_suite.margins),
    *(stock_suites.bays, stock_suites.week, stock_suites.large_stock),
)
SUITES: dict[str, Callable[[], Iterator[Finding]]] = {
    suite.__name__: suite for suite in (*USUAL, yard_suites.long_runs)
}
VERDICTS = {True: "met", False: "MISSED", None: ""}
RESULTS = Path("outputs/benchmark.csv")


def main() -> int:
    parser = argparse.ArgumentParser(description="Measures the targets. Exits 1 if one is missed.")
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--quay", type=Path, metavar="FOLDER", help="published crane problems")
    options = parser.parse_args()
    names = options.suites or [suite.__name__ for suite in USUAL if not options.quay]
    if unknown := set(names) - set(SUITES):
        parser.error(f"there is no suite {unknown.pop()}; choose from {', '.join(SUITES)}")
    suites = [SUITES[name] for name in names]
    if options.quay:
        if not (options.quay / "published.csv").is_file():
            parser.error(f"{options.quay} has no published.csv; see docs/benchmarks.md")
        suites.append(partial(crane_suites.quay, options.quay))
    list(Preparation(core_count()).run())
    findings: list[Finding] = []
    RESULTS.parent.mkdir(exist_ok=True)
    for finding in (finding for suite in suites for finding in suite()):
        findings.append(finding)
        console.say(f"{finding.work}: {finding.measured} {VERDICTS[finding.met]}", "bold")
        write_csv(RESULTS, ["work", "target", "measured", "met"], map(asdict, findings))
    console.say()
    rows = ((found.work, found.target, found.measured, VERDICTS[found.met]) for found in findings)
    console.show_table(["Work", "Target", "Measured", ""], rows, names=4)
    return int(any(finding.met is False for finding in findings))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
