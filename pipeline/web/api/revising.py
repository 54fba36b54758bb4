"""Turns a request for a revision into changes to its plan's shift."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.manifest.entries import LIFTS
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.replan.reports import Reports, naming_rows, read_lifts_made, refuse_repeats
from railcrane.pipeline.report.json_files import ScheduledLift
from railcrane.pipeline.service import requests
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.reporting import list_taken, reported
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.settings.catalogue import TABLES
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import with_changes
from railcrane.pipeline.settings.terminal_file import flattened
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.shift.changes import Change, SettingsChanged, Undone
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.pipeline.web.api import bodies
from railcrane.pipeline.web.api.asking import (
    as_file,
    lists_in,
    refusing,
    require_runnable,
    settings_in,
    with_request,
)
from railcrane.pipeline.web.api.findings import error_at, pointer_to
from railcrane.pipeline.web.api.problems import RefusalError
from railcrane.solvers.model.revision.events import CranesSeen, LiftMade
from railcrane.solvers.ordering import timed

OF_THIS_RUN = ("made_by_now", "keep_plan")
"""The settings that the next revision does not take over. Nor does it take `crane.at`."""


def revision_of(
    service: Service, board: Board, body: bodies.RevisionRequest
) -> tuple[Board, PlanRequest]:
    """Work out what a request makes of a shift. Only a newer list is saved yet.

    Returns:
        A preview of the shift with the request's changes, and what is then to be solved.
    """
    given = settings_in(body, has_list=True)
    _require_sound_reports(body.done)
    board = service.preview(board, *_taking_back(board))
    with refusing(body, board.language):
        base = with_changes(board.settings, dict.fromkeys(OF_THIS_RUN, False) | {"crane.at": None})
        settings = with_request(base, given, service.defaults())
        board = _with_settings(service, board, settings)
        board = _with_list(service, board, lists_in(body))
        board = _with_events(service, board, body, settings.crane.at)
        problem = board.revised(made_by_now=settings.replan.made_by_now)
        own_plan = None
        if body.order is not None:
            order = read_order(as_file("order", body.order), problem, reader_for(settings))
            own_plan = timed(problem, order)
        values = {"made_by_now": settings.replan.made_by_now, "keep_plan": settings.keep_plan}
        request = requests.revision(board, problem, own_plan, False, **values)
        require_runnable(request)
    return board, request


def _taking_back(board: Board) -> list[Change]:
    """Undo what came with a revision that has no plan, so that it leaves no trace."""
    draft = board.shift.draft
    if draft is None or board.draft:
        return []
    return [Undone(number) for number in draft.came_with if number in board.shift.undoable()]


def _with_settings(service: Service, board: Board, settings: Settings) -> Board:
    old, new = dict(flattened(board.settings.written)), dict(flattened(settings.written))
    names = [name for name in old | new if old.get(name) != new.get(name)]
    # A solver's settings, and those of a table, are replaced as a whole.
    whole = {name.partition(".")[0] for name in names} & {"solver", *TABLES}
    values = {name: settings.written[name] for name in whole}
    for name in names:
        if name.partition(".")[0] not in whole and name not in (*OF_THIS_RUN, "crane.at"):
            values[name] = new.get(name)
    if not values:
        return board
    return Board(service, board.shift.after(SettingsChanged(values)), settings.language)


def _with_list(service: Service, board: Board, files: dict[str, Source]) -> Board:
    """Take a request's rows or its composition, beside whichever of them it leaves as it was."""
    if not files:
        return board
    last = service.store.sources(board.shift.lists[-1])
    is_of_request = service.store.is_from_api(board.shift.lists[-1])
    kept = {source.name: source for source in last if is_of_request}
    sources = [source for _, source in sorted((kept | files).items())]
    replace(reader_for(board.settings), is_replan=True).inspect(*sources).accepted()
    upload = service.store.add_upload(sources, is_from_api=True)
    return service.preview(board, list_taken(board, upload))


def _with_events(
    service: Service, board: Board, body: bodies.RevisionRequest, positions: tuple[int, ...]
) -> Board:
    rows: Reports = []
    source = as_file("done", [_stated(report) for report in body.done])
    if body.done:
        rows = read_lifts_made(source, board.problem, reader_for(board.settings))
    events = [*(report for _, report in rows), *body.events]
    if positions or board.situation.positions:
        events.insert(len(rows), CranesSeen(positions))
    with naming_rows(rows, source.name):
        change = reported(board, events)
        findings = Findings(source.name)
        completed = (each for each in change.events if isinstance(each, LiftMade))
        refuse_repeats(
            [(row, each) for (row, _), each in zip(rows, completed, strict=False)], findings
        )
        findings.raise_errors()
        return service.preview(board, change) if events else board


def _stated(report: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in report.items() if key in bodies.MADE_COLUMNS}


def _require_sound_reports(reports: list[dict[str, Any]]) -> None:
    for index, report in enumerate(reports):
        for key, code, message in _faults_of(report):
            raise RefusalError.of([error_at(pointer_to("done", index, key), code, message)])


def _faults_of(report: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Yield the key, the code and the message of each fault that the reader would pass over."""
    columns = bodies.MADE_COLUMNS
    for key in sorted(report.keys() - {*columns, *ScheduledLift.__annotations__}):
        yield key, "unknown_key", f"A lift has no '{key[:40]}'. It has {', '.join(columns)}"
    name = report.get("container")
    if not (isinstance(name, str | int) and name_in_manifest(str(name))):
        yield "container", "blank", "A lift needs its container"
    if report.get("move") not in (None, *LIFTS, "shift"):
        yield "move", "not_a_move", f"A lift's move is one of {', '.join(LIFTS)} or shift"
