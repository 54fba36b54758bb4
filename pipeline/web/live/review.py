"""A shift's first plan, set against what has happened."""

from collections.abc import Callable
from functools import cached_property

from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.model.schedule import in_halves


class Review:
    def __init__(self, board: Board, words: PageWords) -> None:
        self._words = words
        self.first_id = board.shift.issues[0].plan
        first = board.workspace.plans.outcome(self.first_id) if board.shift.issues[1:] else None
        self._planned = (first or board.in_force).rows
        worked = evaluate(board.problem, board.problem.replan.done)
        self._actual = PlanRows(board.problem, worked, words.timetable)
        store = board.workspace.store
        self.folder = store.folder_of(self.first_id).relative_to(store.root.parent)
        self._trains_in = {x.train for x in board.problem.wagons if board.situation.is_in(x)}
        self._trains_in |= {x.wagon.train for x in board.problem.replan.done if x.wagon}
        self.left = len(board.problem.past.pending)

    @cached_property
    def figures(self) -> list[list[str]]:
        """A row for each figure: its name, as planned, and as it was."""
        words = self._words
        measures: dict[str, Callable[[Evaluation], str]] = {
            "trucks_served": lambda plan: str(len(plan.turns)),
            "turn_mean": lambda plan: self._minutes(plan.turn_mean_s),
            "turn_95": lambda plan: self._minutes(plan.turn_p95_s),
            "turn_longest": lambda plan: self._minutes(plan.turn_max_s),
            "lifts": lambda plan: str(len(plan.schedule)),
            "digs": lambda plan: str(plan.digs),
            "makespan": lambda plan: (
                words.minute(plan.makespan_s, up=True) if plan.schedule else "—"
            ),
        }
        both = self._planned, self._actual
        rows = [
            [words(name), *(measure(x.plan) for x in both)] for name, measure in measures.items()
        ]
        idle = [{row["crane"]: row["waiting_min"] for row in each.cranes()} for each in both]
        for crane in idle[0] | idle[1]:
            cells = (self._minutes(60 * each[crane] if crane in each else None) for each in idle)
            rows.append([words("idle_of_crane", crane=crane), *cells])
        return rows

    @cached_property
    def trains(self) -> list[list[str]]:
        """A row for each train: its arrival, its last lift and its lateness, in both."""
        names = dict.fromkeys(wagon.train for wagon in self._actual.problem.wagons)
        rows = []
        for name in names:
            planned, actual = (self._train(each, name) for each in (self._planned, self._actual))
            if name not in self._trains_in:
                actual[0] = "—"
            cells = (cell for pair in zip(planned, actual, strict=True) for cell in pair)
            rows.append([self._words.train(name), *cells])
        return rows

    def _train(self, rows: PlanRows, name: str | None) -> list[str]:
        words = self._words
        wagons = [wagon for wagon in rows.problem.wagons if wagon.train == name]
        own = (x for x in in_halves(rows.plan.schedule) if x.wagon and x.wagon.train == name)
        end_s = max((lift.end_s for lift in own), default=None)
        due_s = rows.problem.limits.departure_s(wagons)
        return [
            words.minute(min(wagon.arrives_s for wagon in wagons)) if wagons else "—",
            "—" if end_s is None else words.minute(end_s, up=True),
            self._minutes(max(end_s - due_s, 0) if end_s and due_s else None),
        ]

    def _minutes(self, seconds: float | None) -> str:
        return "—" if seconds is None else self._words.minutes(seconds)
