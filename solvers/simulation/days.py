"""A day as it was booked and as it really goes: drawn from noise, or taken from a record."""

import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from railcrane.solvers.model.cargo.cancelling import without_moves
from railcrane.solvers.model.equipment import LONGEST_LIFT_S, LONGEST_S, Container, LiftKey, Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.revise import with_arrivals, without_idle_waits
from railcrane.solvers.simulation.noise import Noise

USUAL_CYCLE_S = 120
"""From one lift to the next. It gives a length to a day that has no times of its own."""


class Breakdown(NamedTuple):
    """A crane stops after the lift that it has at `start_s`, and is repaired at `end_s`."""

    crane: int
    start_s: float
    end_s: float


@dataclass(frozen=True)
class Day:
    """One day. A policy is given `booked`, and learns the rest as it happens.

    Attributes:
        booked: What is known beforehand.
        actual: The lifts that there really are, with their true times.
        breakdowns: Those that were not known beforehand.
        called_s: By lift: when its firm was told to come to the train.
    """

    booked: Problem
    actual: Problem
    breakdowns: tuple[Breakdown, ...] = ()
    called_s: Mapping[LiftKey, float] = field(default_factory=dict)


def loose_trucks(problem: Problem) -> list[Container]:
    """List the lifts of the trucks at the stacks for which no other lift has to wait."""
    awaited = {unit for own in problem.awaited.values() for unit in own}
    loose = []
    for unit, truck in problem.truck_of.items():
        is_tied = any(own in awaited or own.goes_by_train for own in truck.units)
        if not is_tied and unit.pinned_turn is None:
            loose.append(unit)
    return loose


def without_lifts(problem: Problem, units: Iterable[Container]) -> Problem:
    """Return a problem in which some lifts are not made, nor any that depend on them."""
    if not (units := list(units)):
        return problem
    rows = without_idle_waits(without_moves(problem.containers, units))
    return replace(problem, containers=rows)


class Draw:
    """One day's luck. Each truck, lift, train and crane has its own, whatever the settings."""

    def __init__(self, problem: Problem, noise: Noise, seed: int, number: int) -> None:
        """Draw the day with this number, and hide its unbooked trucks from `booked`."""
        self._problem = problem
        self._noise = noise
        self._name = f"{seed} {number}"
        self._unbooked = set()
        for unit in loose_trucks(problem) if noise.unbooked else ():
            if self._luck("booking", problem.truck_of[unit].name).random() < noise.unbooked:
                self._unbooked.add(unit)
        self.booked = without_lifts(problem, self._unbooked)

    def day(self, called_s: Mapping[LiftKey, float]) -> Day:
        """Make the day, given when each lift's firm was told to come to the train."""
        problem, noise = self._problem, self._noise
        pace = 1 + noise.pace * self._luck("pace").random()
        rows, absent = [], []
        for unit in problem.containers:
            row = self._with_true_times(unit, pace, called_s) if unit.is_lifted else unit
            rows.append(row)
            if self._is_absent(unit):
                absent.append(row)
        arrivals_s = {}
        for wagon in problem.wagons:
            late_s = noise.train_late_s * self._luck("train", wagon.train).expovariate(1)
            arrivals_s[wagon.key] = min(wagon.arrives_s + round(late_s), LONGEST_S)
        rows = list(without_idle_waits(without_moves(rows, absent)))
        wagons, rows = with_arrivals(problem.wagons, rows, arrivals_s)
        actual = replace(problem, wagons=wagons, containers=tuple(rows))
        return Day(self.booked, actual, tuple(self._breakdowns()), called_s)

    def _luck(self, *subject: object) -> random.Random:
        return random.Random(f"{self._name} {subject}")

    def _with_true_times(
        self, unit: Container, pace: float, called_s: Mapping[LiftKey, float]
    ) -> Container:
        problem, noise = self._problem, self._noise
        slower = noise.handling * self._luck("lift", unit.name, unit.move.value).uniform(-1, 1)
        handling_s = problem.lift_time_s(unit)
        if slower or pace != 1:
            handling_s = min(max(round(handling_s * pace * (1 + slower)), 1), LONGEST_LIFT_S)
        ready_s = unit.ready_s
        if truck := problem.truck_of.get(unit):
            subject = "truck", truck.name, truck.units[0].move.value
            if not (truck.at_stacks or truck.arrives_s):  # its firm sends all its trucks together
                subject = "firm", unit.tenant, ""
                ready_s = 0 if problem.windows.from_ready else called_s.get(unit.key, 0)
            ready_s += round(noise.truck_sd_s * self._luck(*subject).gauss())
        return replace(unit, handling_s=handling_s, ready_s=min(max(ready_s, 0), LONGEST_S))

    def _is_absent(self, unit: Container) -> bool:
        truck = self._problem.truck_of.get(unit)
        if not (self._noise.no_show and truck and truck.at_stacks) or unit in self._unbooked:
            return False
        if any(own.move is Move.UNLOAD for own in truck.units):
            return False
        return self._luck("showing", truck.name).random() < self._noise.no_show

    def _breakdowns(self) -> Iterator[Breakdown]:
        problem, noise = self._problem, self._noise
        times_s = [unit.ready_s for unit in problem.containers]
        times_s += [wagon.due_s or wagon.arrives_s for wagon in problem.wagons]
        length_s = max([*times_s, 0]) or USUAL_CYCLE_S * len(problem.to_lift)
        broken = {outage.crane for outage in problem.crane.out}
        for crane in range(1, problem.crane.count + 1):
            luck = self._luck("crane", crane)
            now_s = 0.0
            while noise.outages and crane not in broken:
                now_s += round(length_s / noise.outages * luck.expovariate(1))
                if now_s >= length_s:
                    break
                end_s = now_s + 1 + round(noise.outage_s * luck.expovariate(1))
                yield Breakdown(crane, now_s, end_s)
                now_s = end_s + 1
