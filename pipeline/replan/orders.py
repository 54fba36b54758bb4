"""Reads a list of lifts: a planner's own order, a work order, or an earlier run's schedule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from railcrane.pipeline.disk.files import as_cell
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.cells.names import container_name, name_key
from railcrane.pipeline.tables.cells.values import Values
from railcrane.pipeline.tables.cells.wagon_labels import WagonLabel, label_of
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.scanning import find_tables
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import fold, is_word
from railcrane.solvers.model.equipment import Container, Move, Wagon, read_stack_place
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, shift_of
from railcrane.solvers.model.visits import Visit, visit_of

TWIN_JOINT = " + "
"""Between the two halves of a cell, on the work order's line for a twin lift."""


@dataclass
class OrderFile:
    rows: list[Row]
    """As they stand in the file."""
    values: Values
    directory: "Directory"
    title: str
    """All that stands above the first table."""

    def by_step(self) -> list[Row]:
        """The rows by their step numbers, or as listed if any has none."""
        if not all(row["step"] for row in self.rows):
            return self.rows
        return sorted(self.rows, key=lambda row: self.values.read(row, "step") or 0)

    def lift(self, row: Row, findings: Findings) -> Lift | None:
        """Read a row as a lift, with its seconds, or with times of 0 if it has none."""
        if (found := self.directory.step(row, findings)) is None:
            return None
        names = "start_s", "end_s", "offset_ft", "tier", "crane"
        start_s, end_s, offset_ft, tier, crane = (self.values.read(row, name) for name in names)
        times = round(start_s or 0, 3), round(end_s or 0, 3)
        unit, wagon = found
        lift = Lift(unit, wagon, *times, offset_ft, tier, crane or 1)
        if is_shift(row):
            return replace(lift, container=self._shift(row, unit, findings))
        unload = self.directory.problem.piles.unload_of(unit)
        if unload and unload not in self._listed:
            return replace(lift, unload=unload)
        return replace(lift, stack=self.stack_of(row, unit))

    def stack_of(self, row: Row, unit: Container) -> str | None:
        """Read a row's place in the stacks. The manifest's pile for a set-down wins over it."""
        place = read_stack_place(row["stack"]) if unit.stack else None
        given = unit.stack_place if unit.enters_stack else None
        return None if place is None or (given and given[:2] != place[:2]) else str(place)

    def _shift(self, row: Row, unit: Container, findings: Findings) -> Container:
        origin, destination = (read_stack_place(row[name]) for name in ("stack", "to_stack"))
        if row["to_stack"] and not destination:
            findings.error(row.location("to_stack"), "not_a_stack_place", text=row["to_stack"])
        number = self._shifts[unit.name].index(id(row)) + 1
        return shift_of(unit, number, str(origin or unit.stack), destination and str(destination))

    @cached_property
    def _shifts(self) -> dict[str, list[int]]:
        """By each unit's name: the ids of the rows that shift it, in their order."""
        shifts: dict[str, list[int]] = {}
        for row in filter(is_shift, self.by_step()):
            if unit := self.directory.container(row):
                shifts.setdefault(unit.name, []).append(id(row))
        return shifts

    @cached_property
    def _listed(self) -> set[Container | None]:
        return {self.directory.container(row) for row in self.rows if not is_shift(row)}


def is_shift(row: Row) -> bool:
    """Say whether a row of an order is a lift from stack to stack."""
    return is_word(fold(row["move"]), "shifts")


def open_order(
    source: Source, problem: Problem, conventions: Conventions, findings: Findings
) -> OrderFile:
    """Find the rows of lifts in a schedule or a work order."""
    sheets = source.sheets(conventions.vocabulary, conventions.encoding, findings)
    tables = find_tables(sheets, conventions, findings)
    if not (tables := [table for table in tables if "container" in table.columns]):
        raise findings.refusal("order_without_containers")
    # A work order has a sheet for each crane, and lists its containers again on later sheets.
    first = tables[0]
    by_crane = "crane" in first.columns
    lists = (t for t in tables if t.sheet is first.sheet or (by_crane and t.header == first.header))
    directory = Directory(problem)
    rows = [half for table in lists for row in table.rows for half in _halves(row, directory)]
    if len(rows) > limits.LIFTS:
        raise findings.too_many("lifts", limits.LIFTS)
    title = " ".join(cell for row in first.sheet.rows[: first.header_row] for cell in row)
    return OrderFile(rows, Values(rows, conventions, findings), directory, title)


def read_order(source: Source, problem: Problem, conventions: Conventions) -> list[Lift]:
    """The lifts in the order given."""
    findings = Findings(source.name)
    order = open_order(source, problem, conventions, findings)
    lifts = [order.lift(row, findings) for row in order.by_step()]
    findings.raise_errors()
    return [lift for lift in lifts if lift]


def _halves(row: Row, directory: "Directory") -> Iterator[Row]:
    if row["container"].count(TWIN_JOINT) != 1 or directory.container(row):
        yield row
        return
    split = [name for name in ("container", "step", "offset_ft") if TWIN_JOINT in row[name]]
    for half in (0, -1):
        own = {name: row[name].split(TWIN_JOINT)[half] for name in split}
        yield replace(row, cells=row.cells | own)


class Directory:
    """Finds the container and the wagon that a row means."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._wagons = problem.wagons
        self._containers: dict[str, list[Container]] = {}
        for container in sorted(problem.containers, key=lambda unit: not unit.enters_stack):
            self._containers.setdefault(container.name, []).append(container)
        # Railcrane's own CSV files guard a name such as =1+1 with an apostrophe.
        self._containers = {
            as_cell(name): own for name, own in self._containers.items()
        } | self._containers
        self._tenants = {as_cell(tenant): tenant for tenant in problem.tenants}

    def container(self, row: Row) -> Container | None:
        """The manifest's container that a row names, if it has one.

        Of a unit's two rows, this is the one with the row's move, or else they go in turn.
        """
        name = container_name(row["container"])
        if len(units := self._containers.get(name, [])) < 2:
            return next(iter(units), None)
        move = row.table.vocabulary.move(row["move"])
        if stated := next((unit for unit in units if unit.move == move), None):
            return stated
        above = (x for x in row.table.rows if x.number < row.number and not is_shift(x))
        is_second = any(container_name(other["container"]) == name for other in above)
        return units[is_second]

    def visit(self, row: Row) -> Visit | None:
        """Whose window a row's lift was in. The manifest may have lost that lift since."""
        problem = self.problem
        if is_shift(row):
            return None
        if (found := self.step(row, Findings(""))) and found[0].is_lifted:
            return visit_of(problem, *found)
        container = self.container(row)
        move = row.table.vocabulary.move(row["move"])
        at_stacks = move in (Move.COLLECT, Move.DELIVER)
        if at_stacks or row["stack"] or (problem.layout.has_stacks and not row["tenant"]):
            return None
        is_unnamed = row["tenant"].startswith("(") and row["tenant"] not in self._tenants
        tenant = "" if is_unnamed else self._tenants.get(row["tenant"], row["tenant"])
        tenant = container.tenant if container and container.is_lifted else tenant
        return Visit(tenant, row["train"] if problem.windows.per_train else "")

    def step(self, row: Row, findings: Findings) -> tuple[Container, Wagon | None] | None:
        """A row's container and wagon, or None after an error has gone to `findings`."""
        if (container := self.container(row)) is None:
            code = "unlisted_container" if row["container"] else "blank"
            hint = findings.hint(row["container"], self._containers)
            findings.error(row.location("container"), code, name=row["container"], hint=hint)
            return None
        if is_shift(row) and not container.stack:
            findings.error(row.location("container"), "not_in_the_stacks", name=container.name)
            return None
        if is_shift(row) or not container.goes_by_train:
            return container, None
        label = label_of(row, False, findings)
        if label is None and container.wagon is None:
            findings.error(row.location("wagon"), "which_wagon", name=container.name)
        wagon = container.wagon if label is None else self._wagon(row, label, container, findings)
        return (container, wagon) if wagon else None

    def _wagon(
        self, row: Row, label: WagonLabel, container: Container, findings: Findings
    ) -> Wagon | None:
        if label.position:
            there = [wagon for wagon in self._wagons if wagon.position == label.position]
        elif label.number:
            there = [w for w in self._wagons if WagonLabel("", number=w.number).key == label.key]
        else:
            return None
        if train := name_key(row["train"]):
            there = [wagon for wagon in there if _is_in(wagon, train)]
        elif len(there) > 1:
            there = [wagon for wagon in there if _suits(container, wagon)] or there
        if len(there) == 1:
            return there[0]
        if there:
            findings.error(row.location("train"), "which_train")
        else:
            findings.error(row.location(label.column), "unlisted_wagon", name=row[label.column])
        return None


def _is_in(wagon: Wagon, train: str) -> bool:
    return not wagon.train or train in (name_key(wagon.train), name_key(as_cell(wagon.train)))


def _suits(container: Container, wagon: Wagon) -> bool:
    return container.wagon == wagon if container.wagon else container.is_bound_for(wagon)
