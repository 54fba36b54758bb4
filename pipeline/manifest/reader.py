"""From a user's file to a `Problem`, in the order that the modules beside this one are used."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from railcrane.pipeline.manifest.assembly import assemble
from railcrane.pipeline.manifest.cancelled_rows import PICK_UP
from railcrane.pipeline.manifest.entries import Entry, read_entries
from railcrane.pipeline.manifest.look_alikes import ask_about_look_alikes
from railcrane.pipeline.manifest.plausibility import check_plausibility
from railcrane.pipeline.manifest.portbase.completion import completed, composition_among
from railcrane.pipeline.manifest.setting_checks import check_settings
from railcrane.pipeline.manifest.shared_facts import share_facts
from railcrane.pipeline.manifest.statuses import with_statuses
from railcrane.pipeline.manifest.stock_rows import (
    matched_with_stock,
    pair_changes_of_train,
    stock_tables,
)
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.manifest.wagons.fleet import add_fleet_types
from railcrane.pipeline.manifest.wagons.well_cars import with_platforms
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.sheets.diagnostics import Diagnostic, FileError, Location, with_subjects
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import CompositionSheet
from railcrane.pipeline.sheets.sheet import Sheet
from railcrane.pipeline.sheets.source import Source, joint_name, sheets_of
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.scanning import find_tables
from railcrane.pipeline.tables.table import Table
from railcrane.pipeline.tables.unread_columns import account_for_columns
from railcrane.pipeline.tables.vocabulary import Vocabulary
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.errors import InputError, did_you_mean
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.terminal import Stacks


@dataclass
class Reading:
    """How a file was understood, as far as it could be."""

    name: str
    sheets: list[Sheet] = field(default_factory=list)
    tabs: list[str] = field(default_factory=list)
    """The titles of all its workbooks' sheets, even of those that are not read."""
    tables: list[Table] = field(default_factory=list)
    problem: Problem | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    """The warnings and notes."""
    refusal: FileError | None = None
    composition: CompositionSheet | None = None
    """Portbase's message, if that is one of the files."""
    rows: dict[str, Location] = field(default_factory=dict)
    """By each unit's name: its first row."""

    def accepted(self) -> Problem:
        """Return the problem that was read, or raise the list's refusal."""
        if self.refusal:
            raise self.refusal
        assert self.problem is not None
        return self.problem


@dataclass(frozen=True)
class Reader(Conventions):
    catalogue: Catalogue = field(default_factory=Catalogue)
    fleet: Mapping[str, str] = field(default_factory=dict)
    line_tenants: Mapping[str, str] = field(default_factory=dict)
    stacks: Stacks = Stacks()
    stock: Source | None = None
    """What lies in the stacks at the start."""
    absent: Collection[str] = ()
    """The units that should have come on an earlier day, and did not. Nobody takes them away."""
    is_replan: bool = False
    """Whether work on the train has begun."""
    is_accepted: bool = False
    """Whether the list has been planned already. What would be a question is then a warning."""

    def manifest(
        self, *sources: Source, may_be_empty: bool = False
    ) -> tuple[Problem, list[Diagnostic]]:
        """The problem, and notes on whatever was skipped, inferred or doubtful."""
        reading = self.inspect(*sources, may_be_empty=may_be_empty)
        return reading.accepted(), reading.diagnostics

    def inspect(self, *sources: Source, may_be_empty: bool = False) -> Reading:
        """Read a list as far as it can be. A fault becomes the reading's `refusal`."""
        reading = Reading(joint_name(sources))
        files = [*sources, self.stock] if self.stock else sources
        findings = Findings(joint_name(files), may_ask=not self.is_accepted)
        subjects: dict[tuple[str | None, int], object] = {}
        try:
            sheets = sheets_of(sources, self.vocabulary, self.encoding, findings, bool(self.stock))
            reading.tabs = [sheet.title for sheet in sheets if sheet.is_of_workbook]
            reading.sheets = self._chosen(sheets, findings)
            reading.tables = find_tables(reading.sheets, self, findings)
            reading.tables += stock_tables(self.stock, self, findings) if self.stock else []
            account_for_columns(reading.tables, self.timetable, findings)
            entries = read_entries(reading.tables, self, findings)
            has_rows = bool(entries)
            stock = [entry for entry in entries if entry.row.table.is_stock]
            entries = self._completed(entries[: len(entries) - len(stock)], reading, findings)
            entries = with_platforms(entries, self.catalogue, findings)
            entries = [x for x in entries if not (x.move in PICK_UP and x.container in self.absent)]
            entries = matched_with_stock([*entries, *stock], findings)
            pair_changes_of_train(entries)
            ask_about_look_alikes(entries, findings)
            share_facts(entries, findings)
            as_listed = entries
            entries = with_statuses(as_listed, findings)
            problem = assemble(entries, self.catalogue, self.stacks, self.is_replan, findings)
            if not (has_rows or may_be_empty):
                raise findings.refusal("only_header")
            check_plausibility(entries, problem, reading.composition is not None, findings)
            reading.problem = problem
            reading.rows = {x.container: x.row.location() for x in reversed(entries)}
            subjects = _subjects_of_rows(as_listed)
        except FileError as error:
            reading.refusal = error
        except InputError as error:
            reading.refusal = Findings("").refusal("as_given", text=str(error))
        reading.diagnostics = [with_subjects(found, subjects) for found in findings.diagnostics]
        return reading

    def _completed(self, entries: list[Entry], reading: Reading, findings: Findings) -> list[Entry]:
        """Add what the terminal knows of the wagons, and what a train composition lacks."""
        reading.composition = sheet = composition_among(reading.tables, findings)
        if sheet:
            known = self.catalogue, self.fleet, self.line_tenants
            tables = [table for table in reading.tables if not table.is_stock]
            return completed(entries, tables, sheet, *known, findings)
        if self.line_tenants:
            findings.note("no_effect", setting="line_tenants", reason=Message("no_composition"))
        add_fleet_types(entries, self.fleet, findings)
        return entries

    def _chosen(self, sheets: list[Sheet], findings: Findings) -> list[Sheet]:
        """The setting `sheet` chooses among the sheets of workbooks. Other files are all read."""
        tabs = {sheet.title.casefold(): sheet.title for sheet in sheets if sheet.is_of_workbook}
        if self.sheets and not tabs:
            findings.note("no_effect", setting="sheet", reason=Message("is_text_file"))
        if self.encoding and all(sheet.is_of_workbook for sheet in sheets):
            findings.note("no_effect", setting="encoding", reason=Message("is_workbook"))
        if not self.sheets or not tabs:
            return sheets
        for wanted in (wanted for wanted in self.sheets if wanted.casefold() not in tabs):
            others = Message("its_sheets", names=", ".join(tabs.values()))
            hint = did_you_mean(wanted, tabs.values()) or others
            raise findings.refusal("no_such_sheet", name=wanted, hint=hint)
        chosen = {tabs[wanted.casefold()] for wanted in self.sheets}
        return [sheet for sheet in sheets if not sheet.is_of_workbook or sheet.title in chosen]


def _subjects_of_rows(entries: list[Entry]) -> dict[tuple[str | None, int], object]:
    """By sheet and row: its unit and its wagon, as someone beside the train would know them."""
    subjects: dict[tuple[str | None, int], object] = {}
    for entry in entries:
        subject: object = entry.container
        if entry.label:
            wagon = Message("wagon", name=entry.label.position or entry.label.number)
            if entry["train"]:
                wagon = Message("wagon_of_train", wagon=wagon, train=entry["train"])
            subject = Message("unit_on", name=entry.container, wagon=wagon) if subject else wagon
        subjects.setdefault((entry.row.table.sheet.name, entry.row.number), subject)
    return subjects


def reader_for(settings: Settings) -> Reader:
    """A reader with the terminal's words, units and wagon types."""
    dialect = settings.dialect
    vocabulary = Vocabulary(dialect.synonyms, dialect.statuses)
    vocabulary.taught_too(dialect.layouts)  # so that a wrong key is refused on any day
    return Reader(
        vocabulary=vocabulary,
        encoding=dialect.encoding,
        timetable=settings.timetable,
        weight_unit=dialect.units.weight,
        sizes=dialect.sizes,
        sheets=dialect.sheet,
        answers=dialect.answers,
        layouts=dialect.layouts,
        catalogue=Catalogue(dialect.wagon_types),
        fleet=dialect.fleet,
        line_tenants=dialect.line_tenants,
        stacks=settings.stacks,
        is_replan=settings.replan.resume is not None,
    )


def inspect_manifest(sources: Sequence[Source], settings: Settings) -> Reading:
    """How a run with these settings would understand a file."""
    stock = Source.read(settings.stock) if settings.stock else None
    reading = replace(reader_for(settings), stock=stock).inspect(*sources)
    if reading.problem:
        reading.problem = settings.applied_to(reading.problem)
        reading.diagnostics += check_settings(settings, reading.problem)
    return reading
