"""Collects the diagnostics of a file while it is read."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Diagnostic, FileError, Location, Remedy, Severity
from railcrane.solvers.model.errors import did_you_mean

Case = Location | str
"""Where something was found, or an example of it."""


@dataclass
class Findings:
    """Reading goes on after an error, so that the user hears of them all at once."""

    file_name: str
    errors: list[Diagnostic] = field(default_factory=list)
    _cases: dict[Diagnostic, list[Case]] = field(default_factory=dict)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes. Those with one message and several cases are one."""
        general = [found for found, cases in self._cases.items() if not cases]
        return general + [_with_cases(*pair) for pair in self._cases.items() if pair[1]]

    def error(self, location: Location, message: str, remedy: Remedy | None = None) -> None:
        """Record a fault, for `raise_errors`."""
        self.errors.append(Diagnostic(Severity.ERROR, message, location, remedy))

    def warn(self, message: str, case: Case | None = None, remedy: Remedy | None = None) -> None:
        """Record something that bears on safety."""
        self._add(Diagnostic(Severity.WARNING, message, remedy=remedy), case)

    def note(self, message: str, case: Case | None = None) -> None:
        """Record something that was skipped or inferred."""
        self._add(Diagnostic(Severity.NOTE, message), case)

    def refusal(self, message: str, location: Location | None = None) -> FileError:
        """The error to raise for a fault that stops the reading."""
        return FileError.of(Diagnostic(Severity.ERROR, message, location, file_name=self.file_name))

    def too_many(self, things: str, limit: int) -> FileError:
        """The error to raise for a file that is over a limit."""
        return self.refusal(f"it has more than {limit:,} {things}, which is the limit")

    def suggestion(self, word: str, choices: Iterable[str]) -> str:
        """Suggestions are slow, so an error that will not be listed gets none."""
        return did_you_mean(word, choices) if len(self.errors) < limits.LISTED_ERRORS else ""

    def raise_errors(self, *advice: str) -> None:
        """Raise one FileError for all the errors so far, if there are any."""
        errors = list(dict.fromkeys(self.errors))
        if not errors:
            return
        lines = [replace(errors[0], file_name=self.file_name)]
        if len(errors) > 1:
            heading = f"{self.file_name} has {len(errors):,} problems:"
            lines = [Diagnostic(Severity.ERROR, heading), *errors[: limits.LISTED_ERRORS]]
        if len(errors) > limits.LISTED_ERRORS:
            advice = (f"and {len(errors) - limits.LISTED_ERRORS:,} more", *advice)
        raise FileError.of(*lines, *(Diagnostic(Severity.NOTE, line) for line in advice))

    def _add(self, found: Diagnostic, case: Case | None) -> None:
        cases = self._cases.setdefault(found, [])
        if case is not None and case not in cases[-3:]:
            cases.append(case)


def _with_cases(found: Diagnostic, cases: list[Case]) -> Diagnostic:
    listed = "; ".join(map(str, cases[: limits.LISTED_PLACES]))
    if len(cases) > limits.LISTED_PLACES:
        listed += f" and {len(cases) - limits.LISTED_PLACES} more"
    return replace(found, message=f"{found.message}: {listed}.")
