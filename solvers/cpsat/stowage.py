"""The variables and constraints that choose places. They read only the table of places."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, product

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints
from railcrane.solvers.core.tables.spacing import too_close
from railcrane.solvers.core.tables.yard import (
    FILLS,
    MUST_HAVE_LOAD,
    NEEDS_LOAD,
    NOWHERE,
    UNMENDED_WORTH,
    Limits,
    Spacing,
    Yard,
    options_of,
)

Literal = cp_model.IntVar
Expression = cp_model.LinearExpr | int


class Stowage:
    """For some lifts: whether each is made, and at which place."""

    def __init__(
        self,
        model: cp_model.CpModel,
        yard: Yard,
        lifts: Sequence[int],
        kept: Mapping[int, int] | None = None,
    ) -> None:
        """Add the choice of places for some lifts. Those in `kept` have only that place."""
        kept = kept or {}
        self._model = model
        self._yard = yard
        self.places = np.asarray(yard.places)
        self.weight: list[int] = yard.lifts.weight.tolist()
        self.at: dict[int, dict[int, Literal]] = {}
        """By lift and place."""
        self.made: dict[int, Literal] = {}
        self.loads_on: defaultdict[int, list[tuple[int, int, Literal]]] = defaultdict(list)
        """By wagon: each load and place that it could have, and whether it does."""
        self._mended: list[Literal] = []
        for lift in lifts:
            self._add_lift(lift, [kept[lift]] if lift in kept else options_of(yard, lift).tolist())
        for wagon in self.loads_on:
            self._fit_wagon(wagon)
        if yard.limits is not None:
            self._keep_wagon_limits(yard.limits)
            self._keep_train_weights(yard.limits)
            self._keep_hazards_apart(yard.limits.spacing)
            self._keep_long_tops_apart(yard.limits.spacing)

    def shortfall(self) -> Expression:
        """Express the shortfall, as `Aims` defines it."""
        worth = self._yard.lifts.worth.tolist()
        left = sum(worth[lift] * (1 - made) for lift, made in self.made.items())
        return left + UNMENDED_WORTH * sum(1 - mended for mended in self._mended)

    def read(self, solution: cp_model.CpSolverSolutionCallback, place_of: Ints) -> None:
        """Write a solution's places into `place_of`."""
        for lift, at in self.at.items():
            chosen = (place for place, literal in at.items() if solution.value(literal))
            place_of[lift] = next(chosen, NOWHERE)

    def hint(self, place_of: Ints) -> None:
        """Hint these places to the model."""
        for lift, at in self.at.items():
            self._model.add_hint(self.made[lift], int(place_of[lift] != NOWHERE))
            for place, literal in at.items():
                self._model.add_hint(literal, int(place == place_of[lift]))

    def by_cell(self, wagon: int) -> Iterator[list[Literal]]:
        """Yield, for each cell of a wagon, the choices that would fill it."""
        choices = self.loads_on[wagon]
        cells = [int(self.places["cells"][place]) for _, place, _ in choices]
        for cell in range(max(cells).bit_length()):
            yield [at for (*_, at), own in zip(choices, cells, strict=True) if own >> cell & 1]

    def in_the_way(self) -> Iterator[tuple[int, int, Literal]]:
        """Yield each unload, a load, and whether that has a place in which it must wait for it."""
        for unload in self._yard.unloads.tolist():
            own = self.places[next(iter(self.at[unload]))]
            for load, place, at in self.loads_on.get(own["wagon"], ()):
                if own["cells"] & self.places[place]["in_the_way"]:
                    yield unload, load, at

    def long_tops_on(self, wagon: int) -> list[tuple[int, Literal]]:
        """List each load that would jut out from a well's top, and whether it goes there."""
        assert self._yard.limits is not None
        well_ft = self._yard.limits.spacing.well_ft[wagon]
        feet = self._yard.lifts.feet
        return [(load, at) for load, _, at in self.loads_on.get(wagon, ()) if feet[load] > well_ft]

    def keep_payloads(self, when: Sequence[cp_model.IntVar], never: int) -> None:
        """Keep each wagon within its payload at every moment.

        A wagon is a resource: an unload holds it until `when` it is lifted, a load from then.
        """
        model = self._model
        weight = self.weight
        for index, choices in self.loads_on.items():
            wagon = self._yard.wagons[index]
            is_shared = wagon.inbound_weight and wagon.place_count > 1
            if not is_shared or wagon.payload >= UNLIMITED // 2:
                continue
            unloads = range(wagon.first_unload, wagon.first_unload + wagon.unload_count)
            stays = [
                model.new_fixed_size_interval_var(when[lift] - never, never, f"{lift}_aboard")
                for lift in unloads
            ]
            stays += [
                model.new_optional_fixed_size_interval_var(when[lift], never, at, f"{lift}_aboard")
                for lift, _, at in choices
            ]
            demands = [*(weight[lift] for lift in unloads), *(weight[lift] for lift, *_ in choices)]
            # A wagon may arrive overloaded. The excess is then barred from its first load on.
            if excess := max(int(wagon.inbound_weight - wagon.payload), 0):
                since = model.new_int_var(0, never, f"wagon_{index}_is_loaded_from")
                for lift, _, at in choices:
                    model.add(since <= when[lift]).only_enforce_if(at)
                stays.append(model.new_fixed_size_interval_var(since, never, f"excess_{index}"))
                demands.append(excess)
            model.add_cumulative(stays, demands, int(wagon.payload) + excess)

    def _add_lift(self, lift: int, places: list[int]) -> None:
        model = self._model
        yard = self._yard
        at = self.at[lift] = {p: model.new_bool_var(f"lift_{lift}_at_place_{p}") for p in places}
        made = self.made[lift] = model.new_bool_var(f"lift_{lift}_is_made")
        model.add_exactly_one([*at.values(), ~made])
        if not yard.lifts.optional[lift]:
            model.add(made == 1)
        if yard.lifts.effect[lift] == FILLS:
            for place, literal in at.items():
                self.loads_on[int(self.places["wagon"][place])].append((lift, place, literal))

    def _fit_wagon(self, wagon: int) -> None:
        choices = self.loads_on[wagon]
        for rivals in self.by_cell(wagon):
            self._model.add_at_most_one(rivals)
        if (payload := int(self._yard.wagons.payload[wagon])) < UNLIMITED // 2:
            self._model.add(sum(self.weight[load] * at for load, _, at in choices) <= payload)

    def _keep_wagon_limits(self, limits: Limits) -> None:
        least_weight = self._yard.lifts.least_weight.tolist()
        for wagon, choices in self.loads_on.items():
            applies = self._model.new_bool_var(f"limits_of_wagon_{wagon}_apply")
            is_sound_if_bare = limits.headroom[wagon].min(initial=0) >= 0
            if is_sound_if_bare or limits.if_bare[wagon] == MUST_HAVE_LOAD:
                self._model.add(applies == 1)
            else:
                self._model.add_max_equality(applies, [at for *_, at in choices])
            if limits.if_bare[wagon] == NEEDS_LOAD:
                self._mended.append(applies)
            for limit, headroom in enumerate(limits.headroom[wagon].tolist()):
                per_kg = limits.per_kg[:, limit]
                per_unit = limits.per_unit[:, limit]
                used: Expression = 0
                for load, place, at in choices:
                    worst = self.weight[load] if per_kg[place] > 0 else least_weight[load]
                    used += int(per_kg[place] * worst + per_unit[place]) * at
                self._model.add(used <= headroom).only_enforce_if(applies)

    def _keep_train_weights(self, limits: Limits) -> None:
        for train, headroom in enumerate(limits.train_headroom.tolist()):
            wagons = [wagon for wagon in self.loads_on if self._yard.wagons.train[wagon] == train]
            choices = [choice for wagon in wagons for choice in self.loads_on[wagon]]
            if headroom < UNLIMITED // 2:
                self._model.add(sum(self.weight[load] * at for load, _, at in choices) <= headroom)

    def _keep_hazards_apart(self, spacing: Spacing) -> None:
        model = self._model
        train = self._yard.wagons.train
        carries: defaultdict[int, dict[int, Literal]] = defaultdict(dict)
        for wagon, choices in self.loads_on.items():
            for kind in sorted({int(spacing.hazard_of[load]) for load, *_ in choices} - {0}):
                literals = [at for load, _, at in choices if spacing.hazard_of[load] == kind]
                carries[kind][wagon] = model.new_bool_var(f"wagon_{wagon}_carries_hazard_{kind}")
                model.add_max_equality(carries[kind][wagon], literals)
                if spacing.distance[kind, kind]:
                    model.add_at_most_one(literals)
        for one, other in combinations_with_replacement(carries, 2):
            for here in carries[one] if spacing.distance[one, other] else ():
                is_near = too_close(
                    spacing, spacing.distance[one, other], here, train == train[here]
                )
                for there in carries[other]:
                    if is_near[there] and (one, here) != (other, there):
                        model.add_bool_or([~carries[one][here], ~carries[other][there]])

    def _keep_long_tops_apart(self, spacing: Spacing) -> None:
        for wagon, (_, behind) in enumerate(spacing.wells_beside.tolist()):
            if behind != NONE:
                for (_, one), (_, other) in product(
                    self.long_tops_on(wagon), self.long_tops_on(behind)
                ):
                    self._model.add_bool_or([~one, ~other])
