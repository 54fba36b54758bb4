"""The way that a terminal works without a planner, which a plan's saving is measured against."""

from dataclasses import dataclass
from typing import ClassVar

from railcrane.solvers.anneal.first_plans import fullest_loading
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import Ints, integers
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.model.features import FULL_YARD, Features
from railcrane.solvers.rules.dispatch import arrival_ranks, dispatch
from railcrane.solvers.rules.solver import STUCK, first_fit


@dataclass(frozen=True)
class FirstComeFirstServed:
    """Trucks are served as they come. In between, each train is worked from head to tail."""

    VALID_FOR: ClassVar[Features] = FULL_YARD

    def run(self, search: Search, clock: Clock) -> None:
        """The places take no account of the stacks: the first that fit, or any that hold all.

        Only where neither is found are they those of the starting plan.
        """
        model = search.model
        routed = Search(Model(model.problem, routed=True), search.budget, search.seed)
        positions = integers([wagon.position for wagon in routed.model.wagons])

        def follow(place_of: Ints | None) -> None:
            if place_of is not None:
                rank = arrival_ranks(routed.yard, place_of, positions)
                plan = dispatch(routed.yard, place_of, rank)
                routed.offer(plan._replace(alone=plan.alone + 1), Method.RULE)

        follow(first_fit(routed.model))
        if (routed.best is None or routed.best.aims.shortfall) and len(routed.yard.loads):
            follow(fullest_loading(routed, clock))
        if (
            routed.best is None
            and search.start
            and (start := search.score(search.start, Method.START))
        ):
            follow(routed.model.plan(model.schedule(start.plan, start.steps)).place_of)
        if routed.best is not None:
            search.adopt(routed)
        search.reason = STUCK
