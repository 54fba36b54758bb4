"""A run's folder, and which file goes where in it."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from itertools import starmap
from pathlib import Path
from typing import Any

import yaml

from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.disk.files import checksum_of, write_file, write_json
from railcrane.pipeline.disk.own_files import OwnFiles
from railcrane.pipeline.disk.passwords import scrubbed
from railcrane.pipeline.disk.record import RECORD_FILE, Record, shareable, versions
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.data_files import result_fields, write_data_files
from railcrane.pipeline.report.documents import PAPERS, make_papers
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.run.comparison import outcomes_along
from railcrane.pipeline.run.stored_problem import (
    PLAN_FILE,
    PROBLEM_FILE,
    outcome_as_data,
    request_as_data,
)
from railcrane.pipeline.settings.catalogue import FILE_SETTINGS
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.errors import InputError

FAULT_FILE = "error.txt"
CONFIG_FILE = "config.yaml"
DATA_FILES = (
    *("schedule.csv", "tenants.csv", "trucks.csv", "loading.csv", "left-behind.csv", "stock.csv"),
    *("schedule.json", "result.json", "train-composition.json"),
)
DOCUMENTS = (*DATA_FILES, *PAPERS)
USUAL_FILES = (*DOCUMENTS, CONFIG_FILE, PROBLEM_FILE, PLAN_FILE)
RUN_FILES = (*USUAL_FILES, FAULT_FILE, "input", "plans", "pareto.csv", "pareto.html", "days.csv")
# Room for the documents, and for what each lift adds to them.
BYTES_PER_RUN = 1_000_000
BYTES_PER_LIFT = 6_000


class RunFolder:
    """Writes a run's files and lists them in its record. Only `save` changes an earlier run's."""

    def __init__(self, path: Path, record: Record, has_documents: bool = True) -> None:
        """Open a folder. Raises InputError if it has a run.json that is not Railcrane's.

        Args:
            path: The folder.
            record: The new run's.
            has_documents: Whether the documents for people are written too. A server makes them
                when they are asked for.
        """
        self.has_documents = has_documents
        self.path = path
        self.record = record
        self._files = OwnFiles(path)
        self._read: set[Path] = set()
        self.has_earlier_run = False
        try:
            if earlier := Record.open(path):
                self._files.count_as_ours([RECORD_FILE, *earlier.files])
                self.has_earlier_run = True
        except DamagedError:
            if not self._files.has_ledger:
                raise
            self._files.count_as_ours([RECORD_FILE])

    def writing(self) -> AbstractContextManager[None]:
        """Begin to write. Whatever is not saved within this context is dropped."""
        self.record.files = []
        return self._files.writing()

    def require_room(self, request: PlanRequest) -> None:
        """Raise before solving, so that no time is lost, if the run could not be saved."""
        settings, inputs = request.settings, request.inputs
        replan = settings.replan
        read = *settings.manifest, settings.plan, replan.resume, replan.events, settings.terminal
        others = settings.stock, settings.actual, *settings.next_days
        self._read = {path.resolve() for path in (*read, *others) if path}
        self._files.require_free([*USUAL_FILES, *starmap(self._copy_name, inputs.sources.items())])
        copies = sum(len(source.data) for source in inputs.sources.values())
        lifts = len(inputs.problem.containers)
        self._files.require_writable(BYTES_PER_RUN + BYTES_PER_LIFT * lifts + copies)

    def file(self, name: str) -> Path:
        """Return where to write a file of this run, and list it in the record."""
        path = self._files.claim(name)
        self.record.files.append(name)
        return path

    def write_result(self, request: PlanRequest, result: Result, outcome: Outcome | None) -> None:
        """Write the problem, the data files, and copies of the user's files."""
        settings, inputs = request.settings, request.inputs
        self.record.is_draft = request.is_draft
        self.record.train = inputs.name
        self.record.revision = inputs.revision
        write_json(self.file(PROBLEM_FILE), request_as_data(request), indent=None)
        if outcome:
            write_json(self.file(PLAN_FILE), outcome_as_data(outcome), indent=None)
            write_data_files(outcome, self.file)
            self.record.schedule_sha256 = self._checksum_of("schedule.csv")
        write_json(self.file("result.json"), result_fields(settings, inputs, result, outcome))
        json_files = (name for name in self.record.files if name.endswith(".json"))
        self.record.json_sha256 = {name: self._checksum_of(name) for name in json_files}
        for setting, source in inputs.sources.items():
            data = source.data
            if setting == "terminal":
                data = scrubbed(data)
            write_file(self.file(self._copy_name(setting, source)), data)
            self.record.sha256[setting] = source.sha256

    def write_documents(self, outcome: Outcome) -> None:
        """Write the documents for people."""
        if outcome.simulation:  # no driver is to work by a day that was only drawn
            from railcrane.pipeline.report.simulation.page import simulation_page

            write_file(self.file("report.html"), simulation_page(outcome, outcome.simulation))
            return
        for name, content in make_papers(outcome):
            write_file(self.file(name), content)
        if outcome.curve:
            from railcrane.pipeline.report.curve import write_curve

            write_curve(outcome, outcomes_along(outcome, outcome.curve), self.file)

    def save(self, config: Mapping[str, Any]) -> None:
        """Add the config and the record, and put all in the place of an earlier run's files."""
        with suppress(InputError):  # the name is taken, and the run has been refused for that
            text = yaml.safe_dump(shareable(config), allow_unicode=True, sort_keys=False, width=200)
            write_file(self.file(CONFIG_FILE), text)
        self.record.files = [x for x in self.record.files if self._files.staged(x).exists()]
        self.record.versions = versions()
        self.record.save(self._files.claim(RECORD_FILE))
        # Otherwise a run with no plan would leave an old work order looking like its own.
        earlier = self._files.earlier
        self._files.commit([x for x in earlier if (self.path / x).resolve() not in self._read])

    def _checksum_of(self, name: str) -> str:
        return checksum_of(self._files.staged(name))

    @staticmethod
    def _copy_name(setting: str, source: Source) -> str:
        if setting not in FILE_SETTINGS:  # one of several, whose name may say what it holds
            return f"input/{setting}/{source.name}"
        return f"input/{setting}{Path(source.name).suffix[:8]}"
