"""What is found wrong, doubtful or merely worth saying about a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from railcrane.pipeline.sheets import limits
from railcrane.solvers.model.errors import InputError, did_you_mean


class Doubt(str):
    """A note that bears on safety. It is shown as a warning, above everything else."""


@dataclass
class Findings:
    """Collects a file's problems, so that the user hears of them all at once."""

    file_name: str
    problems: list[str] = field(default_factory=list)
    _notes: dict[str, None] = field(default_factory=dict)
    _repeats: dict[tuple[str, bool], list[str]] = field(default_factory=dict)

    @property
    def notes(self) -> list[str]:
        gathered = []
        for (message, is_doubt), places in self._repeats.items():
            more = len(places) - limits.LISTED_PLACES
            where = "; ".join(places[: limits.LISTED_PLACES]) + (
                f" and {more} more" if more > 0 else ""
            )
            gathered.append((Doubt if is_doubt else str)(f"{message}: {where}."))
        return [*self._notes, *gathered]

    def problem(self, place: str, message: str) -> None:
        self.problems.append(f"{place}: {message}")

    def note(self, message: str, place: str | None = None) -> None:
        """Notes with one message and different places become one."""
        self._add(message, place, is_doubt=False)

    def doubt(self, message: str, place: str | None = None) -> None:
        self._add(message, place, is_doubt=True)

    def refusal(self, message: str) -> InputError:
        """For a fault that stops the reading."""
        return InputError(f"{self.file_name}: {message}")

    def too_many(self, things: str, limit: int) -> InputError:
        return self.refusal(f"it has more than {limit:,} {things}, which is the limit")

    def suggestion(self, word: str, choices: Iterable[str]) -> str:
        """Suggestions are slow, so a problem that will not be listed gets none."""
        return did_you_mean(word, choices) if len(self.problems) < limits.LISTED_PROBLEMS else ""

    def raise_problems(self, *advice: str) -> None:
        problems = list(dict.fromkeys(self.problems))
        if not problems:
            return
        lines = [f"{self.file_name}, {problems[0]}"]
        if len(problems) > 1:
            lines = [f"{self.file_name} has {len(problems):,} problems:"]
            lines += problems[: limits.LISTED_PROBLEMS]
        if len(problems) > limits.LISTED_PROBLEMS:
            lines.append(f"and {len(problems) - limits.LISTED_PROBLEMS:,} more")
        raise InputError("\n  ".join([*lines, *advice]))

    def _add(self, message: str, place: str | None, is_doubt: bool) -> None:
        if place is None:
            self._notes[Doubt(message) if is_doubt else message] = None
        elif place not in (places := self._repeats.setdefault((message, is_doubt), []))[-3:]:
            places.append(place)


def doubts_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if isinstance(note, Doubt)]


def remarks_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if not isinstance(note, Doubt)]
