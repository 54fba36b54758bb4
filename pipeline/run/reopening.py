"""A finished run's outcome, read back from its folder."""

import datetime
from dataclasses import replace
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.comparison import changes_since
from railcrane.pipeline.run.load import load
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.groups import Settings, read_settings
from railcrane.pipeline.settings.terminal_file import add_warnings
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Severity, error_text
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.vocabulary import IGNORE, fold
from railcrane.pipeline.text.messages import Message, in_words
from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Result, Status, status_of_plan
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import MOST_NAMED, phrase, series

PLAN_AGAIN = phrase("Undo any change to its files, or plan again.")
EDITED = Diagnostic(Severity.WARNING, Message("edited_schedule"))
DAMAGED = Diagnostic(Severity.WARNING, Message("damaged_result"))


class OutdatedError(InputError):
    """A run is unchanged, but its list is read otherwise now, and its plan does not hold."""

    def reasons(self, language: str) -> list[str]:
        """Its lines in a language."""
        assert isinstance(self.__cause__, InputError)
        text = error_text(self.__cause__, language)
        return text.removesuffix(in_words(PLAN_AGAIN, language)).strip().splitlines()


def reopen(folder: Path) -> Outcome | None:
    """None if the run has no plan. The plans that it was compared with are not kept.

    The plan is checked again, and InputError is raised if it breaks a rule.
    """
    kept = StoredRun.open(folder)
    if not kept.record.has_plan:
        return None
    try:
        return _reopened(kept)
    except InputError as error:
        if _has_todays_rules(kept) or is_edited(folder):
            raise
        raise OutdatedError(str(error).removesuffix(PLAN_AGAIN).strip()) from error


def _has_todays_rules(kept: StoredRun) -> bool:
    """Whether a run read its list and scored its plan as a run does today."""
    return "answers" in kept.config


def _settings_of(kept: StoredRun) -> Settings:
    """A config that lacks a setting is from a run that read its list without what came with it."""
    config = {"ring_s": 0} | kept.config | kept.copies(set())
    add_warnings(config, *kept.edits())
    if "statuses" in config:
        return read_settings(config).as_accepted()
    settings = read_settings(config | {"timezone": "UTC"}).as_accepted()  # no change of clocks
    earlier = read_bundled(Path(__file__).with_name("earlier_reading.yaml"))
    dialect = settings.dialect
    taught = {fold(word) for words in dialect.synonyms.values() for word in words}
    unknown = tuple(text for text in earlier["unknown_headings"] if fold(text) not in taught)
    at_stacks = () if "stacks" in config else ("stack", "track", "arrives_s")
    dialect = replace(
        dialect,
        synonyms={**dialect.synonyms, IGNORE: unknown},
        unread=(*earlier["unread"], *at_stacks),
        catalogue=earlier["wagon_types"],
    )
    return replace(settings, dialect=dialect, timezone=None)


def _reopened(kept: StoredRun) -> Outcome:
    folder = kept.folder
    settings = _settings_of(kept)
    inputs = load(settings)
    if "at" not in kept.config.get("crane", {}):
        # A run without this setting let its cranes be wherever they could have got to by `now`.
        replan = replace(inputs.problem.replan, resumed=None)
        inputs = replace(inputs, problem=replace(inputs.problem, replan=replan))
    problem = inputs.problem
    plan = _checked_plan(kept, problem, settings)
    try:
        measures = kept.record.measures(folder)
    except DamagedError:
        measures = _measures_without_result(kept, plan)
        inputs = replace(inputs, diagnostics=[DAMAGED, *inputs.diagnostics])
    is_as_made = not is_edited(folder) and plan.objective == measures["objective"]
    is_best = is_as_made and measures.get("gap") == 0 and measures["status"] != Status.FEASIBLE
    result = Result(
        settings.method,
        status_of_plan(plan, is_best),
        plan,
        lower_bound=measures["lower_bound"],
        solve_s=measures["solve_s"],
        interrupted=measures["interrupted"],
        most_loadable_ft=measures.get("most_loadable_ft"),
        is_best=is_best,
    )
    # Without a checksum, only its score shows that a schedule has been edited.
    is_rescored = not kept.record.schedule_sha256 and plan.objective != measures["objective"]
    if _is_schedule_edited(kept) or (is_rescored and not kept.edits()):
        inputs = replace(inputs, diagnostics=[EDITED, *inputs.diagnostics])
    if not is_as_made:
        result = replace(result, lower_bound=None, most_loadable_ft=None)
    earlier = inputs.earlier
    changes = changes_since(earlier, problem, plan, measures["promise_cost"]) if earlier else None
    issued = datetime.datetime.fromisoformat(measures["issued"])
    return Outcome(settings, inputs, result, plan, (), changes, None, issued)


def _measures_without_result(kept: StoredRun, plan: Evaluation) -> dict[str, Any]:
    """The plan has just passed the checker again, so a shift can go on. Only its proof is lost."""
    ended = datetime.datetime.fromtimestamp(kept.record.ended)
    known = {"status": Status.FEASIBLE, "objective": plan.objective, "issued": ended.isoformat()}
    return known | {"lower_bound": None, "promise_cost": None, "solve_s": 0, "interrupted": False}


def is_edited(folder: Path) -> bool:
    """Whether a run's plan, inputs or settings are known to have changed since it was made."""
    kept = StoredRun.open(folder)
    return _is_schedule_edited(kept) or bool(kept.edits())


def _is_schedule_edited(kept: StoredRun) -> bool:
    written = kept.record.schedule_sha256
    return bool(written) and written != Source.read(kept.folder / "schedule.csv").sha256


def _checked_plan(kept: StoredRun, problem: Problem, settings: Settings) -> Evaluation:
    folder = kept.folder
    lifts = read_order(Source.read(folder / "schedule.csv"), problem, reader_for(settings))
    plan = evaluate(problem, [*problem.replan.done, *problem.past.ahead(lifts)])
    if not _has_todays_rules(kept) and kept.record.schedule_sha256 and not is_edited(folder):
        # It kept this rule for the places that it took the inbound units to have.
        faults = (fault for fault in plan.violations if fault.rule != "unload before load")
        plan = replace(plan, violations=tuple(faults))
    if plan.violations:
        opening = phrase(
            "The plan in {folder} breaks these rules, so it is not shown or printed:",
            folder=folder.name,
        )
        raise InputError(
            series(
                [opening, *(fault.described for fault in plan.violations[:MOST_NAMED]), PLAN_AGAIN],
                "\n",
            )
        )
    return plan
