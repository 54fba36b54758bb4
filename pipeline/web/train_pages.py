"""The pages before a plan: a file as it was understood, and its settings."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue

from railcrane.pipeline.manifest.entries import MOVES
from railcrane.pipeline.manifest.reader import Reading, inspect_manifest, reader_for
from railcrane.pipeline.report.screen.parse_report import ColumnMeaning, meanings_of
from railcrane.pipeline.run.load import manifests_of
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.settings.dialect import WEIGHT_UNITS
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings, with_changes
from railcrane.pipeline.settings.terminal_file import bundled_config, overlaid
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Diagnostic, notes_in, warnings_in
from railcrane.pipeline.sheets.sheet import Sheet
from railcrane.pipeline.tables.scanning import lines_of
from railcrane.pipeline.tables.table import Line, Table
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board.actions import FOR_SHIFT, take_export, token_of, version_in
from railcrane.pipeline.web.board.pages import to_plan_of
from railcrane.pipeline.web.board.reports import settings_change
from railcrane.pipeline.web.column_mapping.lessons import MEANINGS, lessons_in, tables_to_teach
from railcrane.pipeline.web.column_mapping.questions import earlier_answers, open_questions
from railcrane.pipeline.web.forms import (
    MOST_TRACKS,
    OF_THE_YARD,
    SUGGESTED_CHANGE_S,
    SWITCHES,
    Form,
    changed_settings,
    complaint,
    fields_of,
    with_form,
)
from railcrane.pipeline.web.guards import is_withheld
from railcrane.pipeline.web.uploads import dropped_files, keep_upload
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.terminal import Track

pages = Blueprint("trains", __name__)

WITH_A_YARD = ("stacks", "terminal-day")
"""The examples that bring the settings of their own terminal."""
EXAMPLES = ("data05", "real-train", "mixed-wagons", "double-stack", "twin-lift", *WITH_A_YARD)
ROWS_SHOWN = 150
WORDS_OFFERED = 8


@pages.post("/trains")
def add_train() -> ResponseReturnValue:
    """Keep a file, pasted cells or an example, and go to its page. A mended file keeps settings."""
    settings: dict[str, Any] = _settings_in(request.form) if "seen" in request.form else {}
    if (example := request.form.get("example")) in EXAMPLES:
        sources = manifests_of(_example_settings(example))
        settings = {"switches": 1, "twin_lift": 1} if example == "twin-lift" else {}
    else:
        sources = dropped_files()
    upload = keep_upload(sources, example if example in WITH_A_YARD else None)
    return redirect(f"/trains/{upload}?{urlencode(settings)}".rstrip("?"), 303)


@pages.get("/trains/<upload>")
def show_train(upload: str) -> ResponseReturnValue:
    """Show how an upload was understood, with the form to plan it."""
    return _train_page(upload, request.args)


@pages.post("/trains/<upload>/choices")
def keep_choices(upload: str) -> ResponseReturnValue:
    """Save the meanings and the unit that the planner chose for a file's words."""
    form = request.form
    try:
        _teach(upload, form)
        if (board := _board(upload, form)) and board.shift.id != upload:
            return _hand_to_shift(upload, board, form)
    except InputError as error:
        return _train_page(upload, form, complaint(error, app_state().words()))
    return redirect(f"/trains/{upload}?{urlencode(_settings_in(form))}", 303)


@pages.post("/trains/<upload>/plan")
def plan_train(upload: str) -> ResponseReturnValue:
    """Keep the choices and start a plan, unless the file or the form is wrong. A shift goes on."""
    form = request.form
    token = token_of(form) if "seen" in form else None
    try:
        _teach(upload, form)
        settings = _settings(upload, form)
        _remember_the_yard(upload, settings)
        if _read(upload, settings).refusal:
            return redirect(f"/trains/{upload}?{urlencode(_settings_in(form))}", 303)
        state = app_state()
        with state.changing:
            board = _board(upload) or state.new_board(upload, settings, state.words().language)
            if not board.shift.made_by(token):
                is_stale = "seen" in form and board.shift.has_begun
                seen = board.at(min(version_in(form), board.shift.version)) if is_stale else board
                if change := settings_change(board, seen, form, needs_start=True):
                    board = state.record(board, change)
                board = state.plan(board, token)
    except InputError as error:
        return _train_page(upload, form, complaint(error, app_state().words()))
    return to_plan_of(board, token)


def _teach(upload: str, form: Form) -> None:
    settings = _settings(upload, _without_settings(form))
    tables = tables_to_teach(_read(upload, settings), reader_for(settings))
    if lessons := lessons_in(form, tables):
        app_state().teach(lessons)


def _remember_the_yard(upload: str, settings: Settings) -> None:
    """Keep for later lists what a form has changed about the yard, unless that is an example's."""
    changed = changed_settings(_settings(upload, {}), settings)
    values = {name: value for name, value in changed.items() if name in OF_THE_YARD}
    if values and app_state().store.example_of(upload) is None:
        app_state().remember(values)


def _hand_to_shift(upload: str, board: Board, form: Form) -> ResponseReturnValue:
    """Give a shift its newer list, once no question about that is left."""
    if _read(upload, board.settings).refusal:
        return redirect(f"/trains/{upload}?{urlencode(_without_settings(form))}", 303)
    with app_state().changing:
        take_export(_board(upload, form) or abort(404), upload)
    return redirect(f"/shifts/{board.shift.id}#draft", 303)


def _board(upload: str, form: Form | None = None) -> Board | None:
    """Find an upload's own shift, or the one for which the form says that it is a newer list."""
    shift_id = (form or {}).get(FOR_SHIFT) or upload
    if is_withheld(app_state().store, shift_id):
        abort(404)
    return app_state().board(shift_id, app_state().words().language)


def _without_settings(form: Form) -> dict[str, str]:
    return {key: value for key, value in form.items() if key == FOR_SHIFT}


def _named(upload: str) -> tuple[str, list[Path]]:
    return app_state().store.upload(upload) or abort(404)


def _settings_in(form: Form) -> dict[str, str]:
    choices: tuple[str, ...] = (
        "text-",
        "meaning-",
        "was-",
        "table-",
        "weight_unit",
        "seen",
        "file",
    )
    choices += ("answer-", "earlier-", "typed-", "example-")
    return {key: value for key, value in form.items() if not key.startswith(choices)}


def _example_settings(name: str) -> Settings:
    own = bundled_config("instance", f"{name}.yaml")
    layer = own if "instance" in own else {"instance": own}
    return read_settings(overlaid(dict(app_state().defaults().written), layer, ()))


def _settings(upload: str, form: Form) -> Settings:
    """Make an upload's settings: its shift's, its example's or the terminal's, with a form's."""
    state = app_state()
    name, _ = _named(upload)
    example = state.store.example_of(upload)
    if board := _board(upload, form):
        settings = board.settings
    else:
        settings = _example_settings(example) if example in WITH_A_YARD else state.defaults()
    own = with_changes(settings, {"manifest": state.store.manifest_of(upload), "name": name})
    return with_form(own, form, state.words(), needs_start=True)


def _read(upload: str, settings: Settings) -> Reading:
    return inspect_manifest(app_state().store.sources(upload), settings)


def _train_page(upload: str, form: Form, error: str | None = None) -> str:
    try:
        settings = _settings(upload, form)
        reading = _read(upload, settings)
    except InputError as wrong:
        error = complaint(wrong, app_state().words())
        settings = _settings(upload, _without_settings(form))
        reading = _read(upload, settings)
    reasons = reading.refusal.diagnostics if reading.refusal else ()
    errors = [found for found in reasons if not found.answers]
    if all(found.message.code == "problems" for found in errors):
        errors = []
    moves = [unit.move for unit in reading.problem.containers] if reading.problem else []
    reader = reader_for(settings)
    tables = tables_to_teach(reading, reader)
    marked = set(map(_row_of, reasons))
    words = app_state().words()
    board = _board(upload)
    fields = fields_of(settings)
    if not (board or fields["change_s"] or "change_s" in form):
        fields["change_s"] = SUGGESTED_CHANGE_S
    return render(
        "train.html",
        words,
        upload=upload,
        reading=reading,
        error=error,
        shift=board and board.shift,
        fields=fields | (_typed_in(form) if error else {}),
        counts={"unloads": moves.count(Move.UNLOAD), "loads": moves.count(Move.LOAD)},
        at_stacks=moves.count(Move.COLLECT) + moves.count(Move.DELIVER),
        errors=[(found.text(words.language, on_page=True), _row_of(found)) for found in errors],
        alerts=warnings_in(reading.diagnostics, words.language, on_page=True),
        notes=notes_in(reading.diagnostics, words.language),
        tracks=_tracks_shown(settings, reading),
        largest=limits.FILE_BYTES,
        here=f"/trains/{upload}?{urlencode(_settings_in(form))}".rstrip("?"),
        questions=open_questions(reading, list(tables.values()), words),
        answers=earlier_answers(list(tables.values()), reader, words),
        for_shift=form.get(FOR_SHIFT),
        columns=_columns_of(tables.values())[: limits.COLUMNS],
        meanings=MEANINGS,
        moves=MOVES,
        unknown_moves=_texts_of("not_a_move", errors),
        weight_units=WEIGHT_UNITS,
        tables=tables,
        terminal=app_state().terminal.name,
        sheets=[(sheet, _lines_shown(sheet, marked)) for sheet in reading.sheets],
        marked=marked,
    )


def _tracks_shown(settings: Settings, reading: Reading) -> list[tuple[str, Track]]:
    """List the terminal's tracks, then any others that the list names, and a blank line or two."""
    named = (wagon.track for wagon in reading.problem.wagons) if reading.problem else ()
    tracks = {**settings.tracks, **{x: Track() for x in named if x and x not in settings.tracks}}
    return [*tracks.items(), ("", Track()), ("", Track())][:MOST_TRACKS]


def _columns_of(tables: Iterable[Table]) -> list[tuple[int, Table, ColumnMeaning]]:
    """List each table's columns, after its number. One heading may mean two things in two."""
    numbered = enumerate(tables)
    return [(at, table, column) for at, table in numbered for column in meanings_of(table)]


def _typed_in(form: Form) -> dict[str, str]:
    """Give the fields as a form had them. A box that is not ticked is not sent."""
    boxes = dict.fromkeys(SWITCHES, "") if "switches" in form else {}
    return boxes | dict(form.items())


def _lines_shown(sheet: Sheet, marked: set[tuple[str | None, int] | None]) -> list[Line]:
    lines = ((sheet.location(row).number, cells[:30]) for row, cells in lines_of(sheet))
    return [line for line in lines if line[0] <= ROWS_SHOWN or (sheet.name, line[0]) in marked]


def _row_of(found: Diagnostic) -> tuple[str | None, int] | None:
    """The sheet and the row as the page shows them."""
    return (found.location.sheet, found.location.number) if found.location else None


def _texts_of(code: str, diagnostics: Iterable[Diagnostic]) -> list[str]:
    """The first few words that were not understood in this way."""
    texts = (found.message.values["text"] for found in diagnostics if found.message.code == code)
    return list(dict.fromkeys(texts))[:WORDS_OFFERED]
