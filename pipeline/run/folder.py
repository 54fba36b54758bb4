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
from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.report.data_files import result_fields, write_data_files
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.settings.groups import FILE_SETTINGS, Settings
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.errors import InputError

FAULT_FILE = "error.txt"
CONFIG_FILE = "config.yaml"
DOCUMENTS = (
    *("schedule.csv", "tenants.csv", "trucks.csv", "loading.csv", "left-behind.csv"),
    *("notices.txt", "schedule.json", "result.json", "train-composition.json"),
    *("work-order.xlsx", "schedule.png", "report.html"),
)
USUAL_FILES = (*DOCUMENTS, CONFIG_FILE)
RUN_FILES = (*USUAL_FILES, FAULT_FILE, "input", "plans", "pareto.csv", "pareto.html")
# Room for the documents, and for what each lift adds to them.
BYTES_PER_RUN = 1_000_000
BYTES_PER_LIFT = 4_000


class RunFolder:
    """Writes a run's files and lists them in its record. Only `save` changes an earlier run's."""

    def __init__(self, path: Path, record: Record) -> None:
        """Raises InputError if the folder has a run.json that is not Railcrane's."""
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
        """Whatever is not saved within this is dropped."""
        self.record.files = []
        return self._files.writing()

    def require_room(self, settings: Settings, inputs: Inputs) -> None:
        """Said before solving, so that no time is lost."""
        read = *settings.manifest, settings.plan, settings.replan.resume, settings.terminal
        self._read = {path.resolve() for path in read if path}
        self._files.require_free([*USUAL_FILES, *starmap(self._copy_name, inputs.sources.items())])
        copies = sum(len(source.data) for source in inputs.sources.values())
        lifts = len(inputs.problem.containers)
        self._files.require_writable(BYTES_PER_RUN + BYTES_PER_LIFT * lifts + copies)

    def file(self, name: str) -> Path:
        """The path for a file of this run, which the record then lists."""
        path = self._files.claim(name)
        self.record.files.append(name)
        return path

    def write_result(
        self, settings: Settings, inputs: Inputs, result: Result, outcome: Outcome | None
    ) -> None:
        """Write the data files, and copies of the inputs."""
        self.record.train = inputs.name
        self.record.revision = inputs.revision
        if outcome:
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
        """Write the work order, the chart and the report."""
        # These libraries take a second to load, and the plan is on the screen by now.
        from railcrane.pipeline.report.charts.plan_chart import plan_pictures
        from railcrane.pipeline.report.curve import write_curve
        from railcrane.pipeline.report.page import report_page
        from railcrane.pipeline.report.work_order import work_order

        write_file(self.file("work-order.xlsx"), work_order(outcome))
        chart, picture = plan_pictures(outcome)
        write_file(self.file("schedule.png"), picture)
        write_file(self.file("report.html"), report_page(outcome, chart))
        if outcome.curve:
            write_curve(outcome, outcome.curve, self.file)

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
