"""Carries out one request to the board: its fields first, and then its button."""

import hashlib
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

from railcrane.pipeline.replan.edits import site_near
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.moving import Editor
from railcrane.pipeline.service.reporting import keys_through, list_taken, reported, ticks
from railcrane.pipeline.shift.changes import Change
from railcrane.pipeline.text.messages import label
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board import reports
from railcrane.pipeline.web.board.handles import pins_of, unit_named, units_of, words_of
from railcrane.pipeline.web.board.history import told
from railcrane.pipeline.web.forms import Form, complaint, number, whole_number
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.revision.events import (
    CraneRepaired,
    Event,
    PlacePinned,
    PlaceUnpinned,
    TurnPinned,
    TurnUnpinned,
)

SAVING_ALL = ("save", "replan", "longer")
"""The buttons that also take the groups of fields. The others leave them on the screen."""
FOR_SHIFT = "for_shift"
"""The field by which a list's page knows that it is a shift's newer list."""


@dataclass
class Request:
    """A form as it was sent, and what has become of it."""

    board: Board
    form: Form
    errors: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    """The names of the fields that are not saved."""
    taken: list[str] = field(default_factory=list)
    """The names of the grouped fields that are."""

    def carry_out(self, only: Collection[str] | None) -> None:
        """Save the form's fields, and then press its button.

        Args:
            only: The fields that the script has sent. Without it, those count that differ from the
                version that the form was drawn from.
        """
        board = self.board
        seen = board.at(min(version_in(self.form), board.shift.version) or board.shift.version)
        was = reports.fields_in(seen, units_of(board))
        now = reports.fields_in(board, units_of(board))
        if only is None:
            sent = (
                name for name in was if name in self.form or name.startswith(reports.TICK_BOXES)
            )
            only = [name for name in sent if self.form.get(name, "") != was[name]]
            self.notices += map(self._meanwhile, board.shift.changes[seen.shift.version :])
        for name in only:
            text = self.form.get(name, "")
            if name in was and was[name] != now[name] != text and now[name] not in ("", "on"):
                self.notices.append(self.words("replaced", was=now[name], now=text or "—"))
            self._save([name], reports.change_for, name, text, self.form.get("shown"))
        action, *arguments = self.form.get("do", "").split() or [""]
        if action in SAVING_ALL:
            self._save_groups()
        if action in BUTTONS and not self.errors:
            self._press(action, arguments)

    @property
    def words(self) -> PageWords:
        """The page's words, with the shift's clock."""
        return words_of(self.board)

    def _save_groups(self) -> None:
        for group, names in reports.GROUPS.items():
            is_filled = reports.is_filled(group, self.form)
            if is_filled and self._save(names, reports.group_change, group, self.form):
                self.taken += [name for name in names if name not in reports.PRESET]

    def _save(
        self, names: Iterable[str], make: Callable[..., Change | None], *given: object
    ) -> bool:
        """Record the change that some fields make. One that is wrong holds up no other."""
        try:
            if change := make(self.board, *given):
                self.board = app_state().record(self.board, change)
        except InputError as error:
            self.errors.append(complaint(error, self.words))
            self.refused += names
            return False
        return True

    def _press(self, action: str, arguments: list[str]) -> None:
        before = self.board.shift.version
        if self.board.shift.made_by(token_of(self.form)):
            return
        try:
            self.board = BUTTONS[action](self.board, self.form, *[*arguments, "", ""][:2])
        except InputError as error:
            self.errors.append(complaint(error, self.words))
        self.notices += [told(self.board, change) for change in self.board.shift.changes[before:]]

    def _meanwhile(self, change: Change) -> str:
        return self.words("meanwhile", what=told(self.board, change))


def version_in(form: Form) -> int:
    """Read the version of the shift that a form was drawn from, or 0."""
    return _count_in(form.get("seen", ""))


def _count_in(text: str) -> int:
    """Read a number that the page itself has put in a form. Anything else is 0."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 9 else 0


def token_of(form: Form) -> str:
    """Name a request, so that the same form from the same version counts once."""
    return hashlib.sha256(ascii(sorted(form.items())).encode()).hexdigest()[:24]


def take_export(board: Board, upload: str) -> Board:
    """Go on with a newer list, unless it is of another train or differs in nothing."""
    change = list_taken(board, upload)
    old, new = (board.read(each).accepted() for each in (board.shift.lists[-1], upload))
    if {unit.name for unit in old.containers}.isdisjoint(unit.name for unit in new.containers):
        raise InputError(label("another_train"))
    if not change.differences:
        raise InputError(label("same_list"))
    return app_state().record(board, change)


def _report(board: Board, events: list[Event]) -> Board:
    return app_state().record(board, reported(board, events)) if events else board


def _replan(board: Board, form: Form, *_: str) -> Board:
    return app_state().replan(board, token_of(form), is_quick=form["do"].split()[0] == "replan")


def _stop(board: Board, *_: object) -> Board:
    app_state().stop(board.shift.draft_id)
    return board


def _undo(board: Board, form: Form, which: str, _: str) -> Board:
    return app_state().undo(board, _count_in(which), token_of(form))


def _tick_through(board: Board, form: Form, handle: str, _: str) -> Board:
    shown = form.get("shown")
    keys = keys_through(board, unit_named(board, handle).key, shown)
    return _report(board, ticks(board, keys, shown))


def _repair(board: Board, _: Form, crane: str, *__: str) -> Board:
    number = _count_in(crane)
    is_down = number in board.situation.outages.keys() - board.situation.repairs.keys()
    return _report(board, [CraneRepaired(number, board.now_s)] if is_down else [])


def _pin(board: Board, _: Form, what: str, handle: str) -> Board:
    """Pin a lift's place or its turn, as the shown plan has it."""
    unit = unit_named(board, handle)
    ahead = board.shown.problem.past.ahead(board.shown.plan.schedule)
    lift = next((lift for lift in ahead if lift.container.key == unit.key), None)
    if lift is None or what not in ("place", "lift"):
        raise InputError(label("no_such_lift"))
    if what in pins_of(board.situation, unit.key):
        return board
    return _report(board, [PlacePinned.of(lift) if what == "place" else TurnPinned.of(lift, ahead)])


def _unpin(board: Board, _: Form, what: str, handle: str) -> Board:
    unit = unit_named(board, handle)
    if what not in pins_of(board.situation, unit.key):
        return board
    if what == "place":
        return _report(board, [PlaceUnpinned(unit.name, move=unit.move)])
    return _report(board, [TurnUnpinned(unit.name, move=unit.move)])


def _editor(board: Board, form: Form, handle: str) -> Editor:
    if app_state().jobs.solving(board.shift.draft_id):
        raise InputError(label("wait_for_draft"))
    if form.get("shown") != board.shown_id:
        raise InputError(label("plan_has_changed"))
    return Editor(app_state(), board, unit_named(board, handle).key)


def _move_load(board: Board, form: Form, handle: str, _: str) -> Board:
    """Move a load. The field `site` has the wagon's index, the feet along it, and the tier."""
    editor = _editor(board, form, handle)
    texts = [*form.get("site", "").split(), "", "", ""][:3]
    index, feet, tier = (number(text, "", words_of(board)) or 0 for text in texts)
    drawn = dict(enumerate(board.shown.problem.wagons)).get(int(index))
    wagon = next((each for each in editor.problem.wagons if drawn and each.key == drawn.key), None)
    if wagon is None or editor.unit.move is not Move.LOAD:
        raise InputError(label("no_such_lift"))
    return editor.move_load(site_near(wagon, editor.unit, feet, int(tier)), token_of(form))


def _move_lift(board: Board, form: Form, handle: str, _: str) -> Board:
    words = words_of(board)
    step = whole_number(form.get("step", ""), words("step"), words) or 1
    crane = whole_number(form.get("crane", ""), words("crane"), words) or 1
    require_range(words("crane"), crane, 1, board.settings.crane.count)
    return _editor(board, form, handle).move_lift(step, crane, token_of(form))


BUTTONS: dict[str, Callable[[Board, Form, str, str], Board]] = {
    "replan": _replan,
    "longer": _replan,
    "allow": lambda board, form, *ways: app_state().allow(
        board, ways, form.get("shown"), token_of(form)
    ),
    "issue": lambda board, _, plan_id, __: app_state().issue(board, plan_id),
    "discard": lambda board, _, plan_id, __: app_state().discard(board, plan_id),
    "stop": _stop,
    "undo": _undo,
    "through": _tick_through,
    "repair": _repair,
    "pin": _pin,
    "unpin": _unpin,
    "place": _move_load,
    "step": _move_lift,
}
"""By the first word of a button's value. Each takes up to two more."""
