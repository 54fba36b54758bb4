"""A run from its request to its record. A failure is recorded, and never raised."""

import logging
import re
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from railcrane.pipeline.disk.faults import explain
from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.disk.record import (
    Exit,
    Record,
    method_of,
    params_of,
    shareable,
    train_of,
)
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.run.folder import FAULT_FILE, RunFolder
from railcrane.pipeline.run.stages import Watcher, run_stages
from railcrane.pipeline.run.stored_problem import problem_id
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.solvers.check.result import Result, Status
from railcrane.solvers.model.errors import InputError

Written = Mapping[str, Any]

log = logging.getLogger(__name__)


class Lineage(NamedTuple):
    """Where a run comes from.

    Attributes:
        varied: The overrides that its sweep varies, as they were typed for it.
        rerun_of: The id of the run that it repeats.
    """

    varied: tuple[str, ...] = ()
    rerun_of: str | None = None


ON_ITS_OWN = Lineage()


def run_job(
    make_request: Callable[[], PlanRequest],
    written: Written,
    path: Path,
    watcher: Watcher,
    *,
    sweep: Sweep | None = None,
    lineage: Lineage = ON_ITS_OWN,
    has_documents: bool = True,
) -> Record:
    """Make a run in a folder, and return its record. A failure is recorded, and never raised.

    Args:
        make_request: Gives what is to be solved, or raises InputError.
        written: The settings as the user gave them, which are recorded even if they are wrong.
        path: The run's folder.
        watcher: Follows the run, and can stop it.
        sweep: The sweep that it is a job of.
        lineage: What its record says of where it comes from.
        has_documents: Whether the documents for people are written too.
    """
    record = _new_record(written, sweep)
    record.varied = shareable(lineage.varied)
    record.rerun_of = lineage.rerun_of
    folder = None
    try:
        folder = RunFolder(path, record, has_documents)
        with folder.writing():
            _attempt(make_request, folder, watcher)
            record.name = _name(record)
            # A mistyped command must not spoil an earlier run in the same folder.
            if sweep or record.train:
                folder.save(written)
    except InputError as error:
        _note_failure(record, Exit.BAD_INPUT, error.args[0])
    except OSError as error:
        log.error("A run could not be saved", exc_info=error)
        _note_failure(record, Exit.FAILED, explain(error))
        if not (folder and _saves_the_reason(folder, written)):
            record.train = ""  # as for any run that has left nothing to show or to log
            record.files = []
    record.name = record.name or _name(record)
    return record


def give_up(written: Written, path: Path, reason: str) -> Record:
    """Record a run as failed, without attempting it."""
    record = _new_record(written, None)
    _note_failure(record, Exit.FAILED, reason)
    with suppress(InputError, OSError):
        _saves_the_reason(RunFolder(path, record), written)
    return record


def _new_record(written: Written, sweep: Sweep | None) -> Record:
    return Record(dict(params_of(shareable(written))), sweep=sweep.id if sweep else None)


def _saves_the_reason(folder: RunFolder, written: Written) -> bool:
    """Try to save the record alone, unless that would replace an earlier run."""
    if folder.has_earlier_run:
        return False
    folder.record.name = _name(folder.record)
    with suppress(OSError, InputError), folder.writing():
        folder.save(written)
        return True
    return False


def _attempt(make_request: Callable[[], PlanRequest], folder: RunFolder, watcher: Watcher) -> None:
    """Run the stages, and note how that ended. Raises only OSError, which may have cost files."""
    record = folder.record
    try:
        request = make_request()
        record.problem = problem_id(request)
        _note_result(record, run_stages(request, folder, watcher), request.settings.language)
    except InputError as error:
        _note_failure(record, Exit.BAD_INPUT, error.args[0])
    except OSError:
        raise
    except Exception as error:
        _note_failure(record, Exit.FAILED, report_fault(error))
        with suppress(InputError):
            write_file(folder.file(FAULT_FILE), shareable(traceback.format_exc()))


def _note_failure(record: Record, status: Exit, text: object) -> None:
    record.exit_status = status
    record.reasons = {language: shareable(in_words(text, language)) for language in LANGUAGES}
    record.message = record.reasons.get(str(record.params.get("language")), record.reasons["en"])


def _note_result(record: Record, result: Result, language: str) -> None:
    steps = [(step.elapsed_s, step.objective, step.lower_bound) for step in result.trace]
    if result.evaluation:
        steps.append((result.solve_s, result.objective, result.lower_bound))
    record.trace = [[round(elapsed_s, 4), *values] for elapsed_s, *values in steps]
    if result.reason:
        record.reasons = {each: in_words(result.reason, each) for each in LANGUAGES}
    record.message = record.reasons.get(language)
    record.exit_status = Exit.OK if result.evaluation else Exit.NO_PLAN
    if result.status is Status.UNSAFE:
        record.exit_status = Exit.UNSAFE
    if result.interrupted:
        record.exit_status = Exit.INTERRUPTED


def _name(record: Record) -> str:
    """Name a run by what tells it from others in MLflow's comparison view."""
    params = record.params
    train = record.train or Path(train_of(params)).name
    solver = "pareto" if params.get("study") == "pareto" else method_of(params)
    if policy := params.get("policy"):
        noise = "actual" if params.get("actual") else f"noise={params.get('noise') or 'typical'}"
        solver = f"policy={policy} {noise}"
    seed = f" seed={params['seed']}" if params.get("seed") else ""
    cranes = f" cranes={params['crane.count']}" if params.get("crane.count", 1) != 1 else ""
    revision = f" revision {record.revision}" if record.revision else ""
    revision = f" draft of{revision}" if record.is_draft else revision
    name = f"{train} {solver} α={params.get('alpha')}{cranes}{seed}{revision}"
    return " ".join([name, *(each for each in record.varied if not _is_named(each, name))])


def _is_named(override: str, name: str) -> bool:
    """Say whether a run's name shows an override already."""
    key, _, value = override.partition("=")
    if key in ("instance", "solver", "policy", "noise"):
        return value in re.split("[ =]", name)
    if key == "manifest":
        return Path(value).stem == name.partition(" α=")[0].rpartition(" ")[0] and "/" not in value
    return key in ("alpha", "seed", "crane.count")
