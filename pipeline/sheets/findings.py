"""Collects the diagnostics of a file while it is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.answers import Answer
from railcrane.pipeline.sheets.diagnostics import Diagnostic, FileError, Location, Severity
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.errors import did_you_mean


@dataclass
class Findings:
    """Reading goes on after an error, so that the user hears of them all at once.

    Each is given by a code of `messages.yaml` and its values. The `case` of a warning or a note
    is where it was found, or an example of it.
    """

    file_name: str
    errors: list[Diagnostic] = field(default_factory=list)
    may_ask: bool = True
    """Not for a list that has been planned already. Its questions are then only warnings."""
    questions: dict[object, Diagnostic] = field(default_factory=dict)
    _cases: dict[Diagnostic, list[object]] = field(default_factory=dict)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes. Those with one message and several cases are one."""
        found = [replace(each, cases=tuple(cases)) for each, cases in self._cases.items()]
        return sorted(found, key=lambda each: bool(each.cases))

    def error(self, location: Location, code: str, /, **values: object) -> None:
        """Record a fault, for `raise_errors`."""
        self.fault(location, Message(code, **values))

    def fault(self, location: Location | None, message: Message) -> None:
        """Record an error whose message is made already."""
        self.errors.append(Diagnostic(Severity.ERROR, message, location))

    def ask(
        self, code: str, at: Location, answers: Sequence[Answer] = (), /, **values: object
    ) -> None:
        """Record a fact that bears on safety or on the times, and that is not understood.

        Args:
            code: The question's code in `messages.yaml`.
            at: The cell that raises it. Of several with the same answers, the first is named.
            answers: The settings that settle it. With none, the list has to be corrected.
            values: Those of its message.
        """
        message = Message(code, **values)
        if self.may_ask:
            question = Diagnostic(Severity.ERROR, message, at, answers=tuple(answers))
            self.questions.setdefault((code, at.sheet, question.answers or at), question)
        else:
            self._add(Diagnostic(Severity.WARNING, Message("not_asked", question=message)), at)

    def warn(self, code: str, case: object = None, /, **values: object) -> None:
        """Record something that bears on safety."""
        self._add(Diagnostic(Severity.WARNING, Message(code, **values)), case)

    def note(self, code: str, case: object = None, /, **values: object) -> None:
        """Record something that was skipped or inferred."""
        self._add(Diagnostic(Severity.NOTE, Message(code, **values)), case)

    def refusal(self, code: str, at: Location | None = None, /, **values: object) -> FileError:
        """The error to raise for a fault that stops the reading."""
        message = Message(code, **values)
        return FileError.of(Diagnostic(Severity.ERROR, message, at, file_name=self.file_name))

    def too_many(self, things: str, limit: int) -> FileError:
        """The error to raise for a file that is over a limit."""
        return self.refusal("too_many", things=Message(things), limit=limit)

    def too_large(self, sheet_name: str | None = None) -> FileError:
        """Make the refusal of a sheet that is too large."""
        sheet = Message("sheet", name=sheet_name) if sheet_name else Message("a_sheet")
        most = {"rows": limits.ROWS, "columns": limits.COLUMNS, "cells": limits.CELLS}
        return self.refusal("sheet_too_large", sheet=sheet, **most)

    def hint(self, word: str, choices: Iterable[str]) -> str:
        """Looking for a close word is slow, so an error that will not be listed gets none."""
        return did_you_mean(word, choices) if len(self.errors) < limits.LISTED_ERRORS else ""

    def raise_errors(self, *advice: Message) -> None:
        """Raise one FileError for all the questions and errors so far, if there are any."""
        errors = [*self.questions.values(), *dict.fromkeys(self.errors)]
        if not errors:
            return
        lines = [replace(errors[0], file_name=self.file_name)]
        if len(errors) > 1:
            heading = Message("problems", file=self.file_name, count=len(errors))
            lines = [Diagnostic(Severity.ERROR, heading), *errors[: limits.LISTED_ERRORS]]
        if len(errors) > limits.LISTED_ERRORS:
            advice = (Message("and_more", count=len(errors) - limits.LISTED_ERRORS), *advice)
        raise FileError.of(*lines, *(Diagnostic(Severity.NOTE, line) for line in advice))

    def _add(self, found: Diagnostic, case: object) -> None:
        cases = self._cases.setdefault(found, [])
        if case is not None and case not in cases[-3:]:
            cases.append(case)
