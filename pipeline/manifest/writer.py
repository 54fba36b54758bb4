"""Writes a `Problem` as a manifest, so that a generated or edited train can be kept."""

from railcrane.pipeline.disk.files import csv_bytes
from railcrane.pipeline.tables.columns import COLUMNS, Owner, owned_by
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.stock.carrying_over import next_days_stock

BASIC_COLUMNS = ("move", "container", "tenant", "wagon", "destination")
STOCK_COLUMNS = (
    *("move", "container", "stack", "size", "kind", "weight_t", "net_t", "hazard", "leaves_s"),
)


def manifest_bytes(problem: ProblemData) -> bytes:
    """A problem as a CSV manifest, with only the columns that it needs."""
    rows = manifest_rows(problem)
    others = (name for name in COLUMNS if name not in BASIC_COLUMNS)
    used = [name for name in others if any(row.get(name) is not None for row in rows)]
    return csv_bytes([*BASIC_COLUMNS, *used], rows, guarded=_as_text)


def stock_bytes(problem: Problem, schedule: Schedule) -> bytes:
    """Write the stock after a schedule, as the list that the next day starts from."""
    rows = (_container_cells(problem, unit) for unit in next_days_stock(problem, schedule))
    return csv_bytes(STOCK_COLUMNS, rows, guarded=_as_text)


def manifest_rows(problem: ProblemData) -> list[dict[str, object]]:
    """A problem as the rows of a manifest, by column name."""
    rows = []
    later = {wagon.train for wagon in problem.wagons if wagon.arrives_s}
    for wagon in problem.wagons:
        aboard = [c for c in problem.containers if c.wagon == wagon and c.move is not Move.LOAD]
        cargo = [_container_cells(problem, container) for container in aboard]
        rows += [
            cells | _wagon_cells(wagon, wagon.train in later)
            for cells in cargo or [{"move": "empty"}]
        ]
    others = (unit for unit in problem.containers if unit.move not in (Move.UNLOAD, Move.STAY))
    return rows + [_container_cells(problem, unit) for unit in others]


def _as_text(text: str) -> str:
    """A spreadsheet shows this as the text itself, and so does the reader."""
    return f'="{text}"' if '"' not in text else f"'{text}"


def _own_cells(item: Wagon | Container, owner: Owner) -> dict[str, object]:
    """The columns whose fields differ from their defaults."""
    cells: dict[str, object] = {}
    for column in owned_by(owner):
        value = getattr(item, column.field_name)
        if value != getattr(type(item), column.field_name):
            value = ";".join(value) if isinstance(value, tuple) else value
            cells[column.name] = "yes" if value is True else value
    return cells


def _wagon_cells(wagon: Wagon, has_arrival: bool) -> dict[str, object]:
    """Make the cells that describe a wagon.

    Where its train `has_arrival`, a blank would stand for that, so even 0 is written.
    """
    return _own_cells(wagon, Owner.WAGON) | {
        "arrives_s": wagon.arrives_s if has_arrival else None,
        "wagon": wagon.position,
        "payload_t": None if wagon.default_payload else wagon.payload_t,
        "wagon_number": wagon.number,
        "destination": wagon.destination,
        "train": wagon.train,
        "due_s": wagon.due_s,
    }


def _container_cells(problem: ProblemData, container: Container) -> dict[str, object]:
    cells = _own_cells(container, Owner.CONTAINER)
    if container.assumed_tare_t:
        cells |= {"weight_t": None, "net_t": container.least_weight_t}
    return cells | {
        "move": container.move.value,
        "container": container.name,
        "wagon": container.wagon.position if container.wagon else None,
        "destination": container.destination,
        "train": container.wagon.train if container.wagon else container.train,
        "due_s": container.due_s,
        "priority": problem.priorities.get(container.tenant),
    }
