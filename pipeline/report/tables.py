"""The tables that people read, in their language. The work order and the pages share them."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from railcrane.pipeline.replan.orders import TWIN_JOINT
from railcrane.pipeline.report.driver_notes import driver_notes
from railcrane.pipeline.report.left_behind import left_behind
from railcrane.pipeline.report.outcome import Changes
from railcrane.pipeline.report.rows import PlanRows, Row, columns_in_use
from railcrane.pipeline.report.words import Words
from railcrane.solvers.check.waits import Window
from railcrane.solvers.model.cargo.geometry import Place
from railcrane.solvers.model.equipment import Container, LiftKey, Move, Wagon
from railcrane.solvers.model.schedule import Lift

Cell = str | float | None

WAGON = "train wagon wagon_number"
TIMES = "start_time end_time start_s end_s"


@dataclass(frozen=True)
class Grid:
    columns: list[str]
    headings: list[str]
    rows: list[list[Cell]]
    marks: list[set[str]] = field(default_factory=list)
    """By row, in a list of lifts: its move, and `hazard` and `made` where they apply."""


class PlanTables:
    def __init__(self, plan_rows: PlanRows, words: Words, changes: Changes | None = None) -> None:
        self.plan_rows = plan_rows
        self._words = words
        self._changes = changes

    @cached_property
    def crane_numbers(self) -> list[int]:
        """The cranes that the documents list."""
        return [row["crane"] for row in self.plan_rows.cranes()]

    def lifts(
        self, crane: int | None = None, with_ticks: bool = False, for_reading_back: bool = False
    ) -> Grid:
        """A line for each lift of one crane, or of all. A twin lift is one line.

        A work order that may come back with ticks and corrections needs its figures too.
        """
        times = TIMES if for_reading_back else self._times
        exact = "offset_ft tier stack to_stack" if for_reading_back else ""
        unit = f"container move tenant pickup setdown {WAGON} place size kind weight_t hazard"
        columns = f"step crane {unit} {times} ready_s due_s note {exact}"
        shown = columns_in_use(self._lines, columns)
        if "pickup" in shown and not for_reading_back:
            # The two ends name the wagon already.
            shown = [column for column in shown if column != "wagon"]
        if with_ticks or for_reading_back or self.plan_rows.problem.replan.done:
            shown.append("done")
        return self._fill([row for row in self._lines if crane in (None, row["crane"] or 1)], shown)

    def for_driver(self, crane: int, made: Collection[LiftKey] = ()) -> Grid:
        """A crane's lifts that are left, with a box to tick. `made` has keys of newer ticks."""
        own = (row for row in self._lines if (row["crane"] or 1) == crane)
        left = [row for row in own if not row["done"] and row["lift"].container.key not in made]
        unused = ("crane", "end_time", "end_s", "ready_s")
        return self._fill(left, [c for c in self.lifts(crane, True).columns if c not in unused])

    def windows(self) -> Grid:
        """Make the table of the tenants' windows."""
        per_train = self.plan_rows.problem.windows.per_train
        rows = [
            row | {"window_of": self._words.train(row["train"]) if per_train else None}
            for row in self.plan_rows.tenants()
        ]
        return self._grid(rows, f"tenant window_of {self._times} window_min lift_count priority")

    def trucks(self, longest: int | None = None) -> Grid:
        """Make the table of the trucks' turns as they arrive, or of only the `longest`."""
        rows = self.plan_rows.trucks()
        if longest:
            rows = sorted(rows, key=lambda row: -row["turn_s"])[:longest]
        for row in rows:
            row["container"] = row["containers"]
            row["truck"] = None if row["truck"] == row["container"] else row["truck"]
            row["arrival"] = self._words.moment(row["ready_s"])
            row["leaves_at"] = self._words.moment(row["end_s"])
        return self._grid(rows, "tenant truck container arrival leaves_at turn_min")

    def queue(self, window: Window) -> Grid:
        """The containers of a tenant's window, in the order that its trucks should come."""
        lifts = set(window.lifts)
        own = (row for row in self._lines if row["lift"] in lifts)
        rows = [row | {"queue": turn} for turn, row in enumerate(own, 1)]
        columns = f"step crane container move {WAGON} stack size {self._times} done"
        return self._fill(rows, ["queue", *columns_in_use(self._lines, columns)])

    def wagons(self) -> Grid:
        """Make the table of the wagons, with their units."""
        rows = self.plan_rows.wagons()
        for row, wagon in zip(rows, self.plan_rows.problem.wagons, strict=True):
            for side in ("arrives", "leaves"):
                cargo = (self._cargo(wagon, *unit) for unit in row[side])
                row[side] = "\n".join(cargo) or self._words("empty")
            if wagon.defective:
                row["leaves"] += f"\n{self._words('takes_no_load')}"
        limits = "weight_t payload_t axle_t max_axle_t due_s"
        return self._grid(rows, f"{WAGON} wagon_type destination arrives leaves {limits}")

    def cranes(self) -> Grid:
        """How each crane spends its time."""
        has_stacks = self.plan_rows.problem.layout.has_stacks
        moving = "digging_min carry_min empty_min" if has_stacks else "travel_min"
        columns = f"crane lift_count lifting_min {moving} waiting_min"
        return self._grid(self.plan_rows.cranes(), columns)

    def left_behind(self) -> Grid:
        """The loads that stay behind, and why."""
        rows = left_behind(self.plan_rows, self._words)
        return self._grid(rows, "container tenant size weight_t reason")

    def moved_windows(self) -> Grid:
        """The tenants whose times differ from the earlier plan's."""
        interval = self._words.window
        changes = self._changes.windows if self._changes else ()
        is_known = self._changes and self._changes.knows_windows
        unknown = None if is_known else self._words("not_known")
        rows = [
            {
                "tenant": self._words.visit(c.visit, self.plan_rows.problem),
                "was": unknown or interval(c.before),
                "now": interval(c.after),
            }
            for c in changes
        ]
        return self._grid(rows, "tenant was now")

    def new_places(self) -> Grid:
        """The loads whose places differ from the earlier plan's."""
        rows = [
            {
                "container": new.container.name,
                "tenant": new.container.tenant,
                "was": self._words.site(old.container, old.site)
                if old
                else self._words("not_planned"),
                "now": self._words.site(new.container, new.site),
            }
            for old, new in (self._changes.places if self._changes else ())
        ]
        return self._grid(rows, "container tenant was now")

    @property
    def _times(self) -> str:
        return "start_time end_time" if self.plan_rows.timetable else "start_s end_s"

    @cached_property
    def _lines(self) -> list[Row]:
        problem = self.plan_rows.problem
        schedule = self.plan_rows.plan.schedule
        row_of = dict(zip(schedule, self.plan_rows.lifts(), strict=True))
        notes = driver_notes(problem, schedule, self._words)
        moved = {new for _, new in self._changes.places} if self._changes else set()
        dug_for = {dig: key[0] for key, digs in self.plan_rows.digs.items() for dig in digs}
        lines = []
        for hoist in self.plan_rows.plan.hoists:
            halves = [row_of[lift] | self._in_words(lift) for lift in hoist]
            remarks = [self._words("new_place")] if moved.intersection(hoist) else []
            if name := dug_for.get(hoist[0]):
                remarks.append(self._words("dug_for", container=name))
            remarks += notes[hoist[0]]
            lines.append(_joined(halves) | {"note": ". ".join(remarks) or None})
        return lines

    def _in_words(self, lift: Lift) -> Row:
        """Word where a driver finds a unit, and where it goes."""
        unit = lift.container
        place = self.plan_rows.place_of(lift)
        pickup, setdown = self._words.ends(lift)
        has_stacks = self.plan_rows.problem.layout.has_stacks
        return {
            "lift": lift,
            "tenant": unit.tenant if unit.has_truck else None,
            "place": self._words.place(lift.wagon, place) if lift.wagon and place else None,
            "kind": self._kind(unit),
            "pickup": pickup if has_stacks else None,
            "setdown": setdown if has_stacks else None,
        }

    def _kind(self, unit: Container) -> str | None:
        """Name a unit's kind, if a driver lifts it with other gear than a container."""
        return self._words(unit.kind) if unit.kind in ("swap_body", "trailer") else None

    def _grid(self, rows: list[Row], columns: str) -> Grid:
        return self._fill(rows, columns_in_use(rows, columns))

    def _fill(self, rows: list[Row], columns: list[str]) -> Grid:
        cells = [[self._cell(row[column], column) for column in columns] for row in rows]
        marks = [_marks(row) for row in rows if "lift" in row]
        return Grid(columns, list(map(self._words, columns)), cells, marks)

    def _cell(self, value: Cell, column: str) -> Cell:
        if value is None:
            return None
        if column == "move":
            return self._words(str(value))
        if column == "tenant":
            return self._words.tenant(str(value))
        if column == "hazard":
            return self._words("hazard_class", classes=value)
        if column == "tier":
            return self._words("top" if value == 2 else "bottom")
        return self._words.moment(float(value)) if column in ("ready_s", "due_s") else value

    def _cargo(self, wagon: Wagon, container: Container, place: Place) -> str:
        size = f"{container.size} ft" if container.size else ""
        stays = self._words("stay") if container.move is Move.STAY else ""
        has_choice = place.length_ft < wagon.loading_ft or wagon.tiers > 1
        where = self._words.place(wagon, place) if has_choice else ""
        details = ", ".join(
            filter(None, (container.tenant, size, self._kind(container), where, stays))
        )
        return f"{container.name} ({details})" if details else container.name


def _marks(row: Row) -> set[str]:
    applies = {row["move"]: True, "hazard": row["hazard"], "made": row["done"]}
    return {mark for mark, holds in applies.items() if holds}


def _joined(halves: list[Row]) -> Row:
    if len(halves) == 1:
        return halves[0]
    line = dict(halves[0])
    for column in ("step", "container", "place", "offset_ft", "hazard"):
        cells = (str(half[column]) for half in halves if half[column] is not None)
        line[column] = TWIN_JOINT.join(cells) or None
    line["weight_t"] = round(sum(half["weight_t"] or 0 for half in halves), 3) or None
    return line
