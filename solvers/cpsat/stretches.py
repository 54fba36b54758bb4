"""Bounds a tenant's window by sharing its lifts among the cranes, which may start anywhere.

Each crane covers one stretch of the rail, and takes at least

    the handling of its lifts + the length of its stretch.

The longest of these bounds the window, and their sum the cranes' work. That cranes are in each
other's way is left out, which can only lower both.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.bounds.sharing import Alone, each_alone
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.cpsat.runner import LINEAR, optimise
from railcrane.solvers.cpsat.stowage import Expression, Literal, Stowage

MOST_OPTIONS = 5000


def solve_each_alone(search: Search, clock: Clock) -> dict[int, Alone]:
    """Solve each tenant's stretch on its own.

    For the plans that leave no load behind, of which the search must have one.
    """
    yard = search.yard
    alone = each_alone(yard)
    if len(yard.options) > MOST_OPTIONS:
        return alone
    # Small tenants are solved at once, and leave their time to the large ones.
    by_size = sorted(alone, key=lambda tenant: yard.tenants.lift_count[tenant])
    for number, tenant in enumerate(by_size):
        if clock.expired:
            break
        turn = clock.portion(clock.left / (len(by_size) - number))
        model = cp_model.CpModel()
        times = _crane_times(model, yard, np.flatnonzero(yard.lifts.tenant == tenant).tolist())
        longest = model.new_int_var(0, search.model.horizon, "longest")
        for time in times:
            model.add(longest >= time)
        work = _least(model, sum(times), alone[tenant].work, search, turn.portion(turn.left / 2))
        window = max(alone[tenant].window, -(-work // yard.crane_count))
        alone[tenant] = Alone(_least(model, longest, window, search, turn), work)
    return alone


def _least(
    model: cp_model.CpModel, measure: Expression, known: int, search: Search, clock: Clock
) -> int:
    bounds = [known]
    model.minimize(measure)
    optimise(model, lambda _: None, bounds.append, search, clock, **LINEAR)
    return max(bounds)


def _crane_times(model: cp_model.CpModel, yard: Yard, lifts: list[int]) -> list[Expression]:
    # A load may need another tenant's to balance its wagon, so those limits do not hold for a part.
    stowage = Stowage(model, yard._replace(limits=None), lifts)
    model.add_bool_and(stowage.made.values())
    alike: defaultdict[tuple[int, int], list[Literal]] = defaultdict(list)
    for lift, choices in stowage.at.items():
        for place, at in choices.items():
            alike[int(stowage.places["position"][place]), int(yard.lifts.handling[lift])].append(at)
    stops = sorted({position for position, _ in alike})
    stretches = [Stretch(model, stops) for _ in range(yard.crane_count)]
    for one, other in pairwise(stretches):
        for stop in stops:  # the cranes are alike, so they may as well begin in order
            model.add_implication(other.has_begun[stop], one.has_begun[stop])
    times = [stretch.length for stretch in stretches]
    for (stop, handling), chosen in alike.items():
        counts = [model.new_int_var(0, len(chosen), "lifts") for _ in stretches]
        model.add(sum(counts) == sum(chosen))
        for crane, count in enumerate(counts):
            model.add(count <= len(chosen) * stretches[crane].covers(stop))
            times[crane] += handling * count
    _cover_each_choice(model, yard, stowage, stretches)
    return times


def _cover_each_choice(
    model: cp_model.CpModel, yard: Yard, stowage: Stowage, stretches: list["Stretch"]
) -> None:
    """Make the stretches cover each chosen place.

    This is implied, and is what the linear relaxation's strength comes from.
    """

    def cranes_at(wagon: int) -> Expression:
        return sum(stretch.covers(int(yard.wagons.position[wagon])) for stretch in stretches)

    for unload in sorted(stowage.at.keys() & yard.unloads.tolist()):
        model.add(cranes_at(yard.lifts.wagon[unload]) >= 1)
    for wagon in stowage.loads_on:
        for rivals in stowage.by_cell(wagon):
            model.add(sum(rivals) <= cranes_at(wagon))


class Stretch:
    """A part of the rail, from one stop to another or to the same."""

    def __init__(self, model: cp_model.CpModel, stops: list[int]) -> None:
        self.has_begun = {stop: model.new_bool_var(f"begins_by_{stop}") for stop in stops}
        self.reaches = {stop: model.new_bool_var(f"ends_from_{stop}") for stop in stops}
        model.add_bool_and([self.has_begun[stops[-1]], self.reaches[stops[0]]])
        self.lowest: Expression = stops[-1]
        self.highest: Expression = stops[0]
        for stop, following in pairwise(stops):
            model.add_implication(self.has_begun[stop], self.has_begun[following])
            model.add_implication(self.reaches[following], self.reaches[stop])
            model.add_bool_or([self.has_begun[stop], self.reaches[following]])
            self.lowest -= (following - stop) * self.has_begun[stop]
            self.highest += (following - stop) * self.reaches[following]
        self.length = self.highest - self.lowest

    def ends_around(self, stop: int) -> tuple[Literal, Literal]:
        """Return the two literals that both hold if the stretch includes a stop."""
        return self.has_begun[stop], self.reaches[stop]

    def covers(self, stop: int) -> Expression:
        """Return an expression that is 1 if the crane's stretch includes a stop."""
        return sum(self.ends_around(stop)) - 1
