"""The trucks that bring and fetch units."""

from collections.abc import Iterable
from dataclasses import dataclass

from railcrane.solvers.model.equipment import Container


@dataclass(frozen=True, eq=False)
class Truck:
    """One truck's visit to the terminal, with the rows of all its lifts."""

    units: tuple[Container, ...]

    @property
    def name(self) -> str:
        """The value of its column `truck`, or else the name of its one container."""
        return self.units[0].truck or self.units[0].name

    @property
    def tenant(self) -> str:
        """The firm that sends it."""
        return self.units[0].tenant

    @property
    def arrives_s(self) -> float:
        """When it arrives, in seconds."""
        return min(unit.ready_s for unit in self.units)

    @property
    def at_stacks(self) -> bool:
        """Whether it collects or delivers at the stacks, and so counts by its turn time."""
        return not all(unit.goes_by_train for unit in self.units)


def trucks_by_unit(containers: Iterable[Container]) -> dict[Container, Truck]:
    """Find the truck of each lift that has one. A lift that names none has a truck of its own."""
    rows: dict[object, list[Container]] = {}
    for unit in containers:
        if unit.has_truck:
            rows.setdefault(unit.truck or unit.key, []).append(unit)
    trucks = [Truck(tuple(units)) for units in rows.values()]
    return {unit: truck for truck in trucks for unit in truck.units}
