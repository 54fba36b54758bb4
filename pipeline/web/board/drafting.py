"""Asks for plans, and issues or discards them."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from railcrane.pipeline.replan.edits import still_to_make
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.settings.groups import Resumption, read_settings
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.sheets.diagnostics import FileError
from railcrane.pipeline.shift.changes import Change, Kind, key_of, place_in, undone
from railcrane.pipeline.shift.notifications import unrung
from railcrane.pipeline.shift.revising import Revision
from railcrane.pipeline.shift.state import PINS
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.board.board import Board, without_places
from railcrane.pipeline.web.board.opening import find_board
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.schedule import by_crane, hoists_of

QUICK_DRAFT_S = 1.2


def plan(board: Board, token: str | None, issues: bool = False, is_quick: bool = False) -> Board:
    """A first plan, which is issued at once, until the shift has begun. From then on, a re-plan."""
    if board.shift.in_force and board.shift.has_begun:
        return replan(board, token, issues, is_quick)
    manifest = board.state.store.manifest_of(board.shift.lists[-1])
    unused = {name: getattr(Resumption, name) for name in ("change_s", "ring_s")}
    return _start(board, board.config | unused | {"manifest": manifest}, token, issues=True)


def replan(board: Board, token: str | None, issues: bool = False, is_quick: bool = False) -> Board:
    """A draft around the pins, which is no worse than the draft before it."""
    revision = board.revision(pinned=True)
    try:
        problem = revision.inputs().problem
    except FileError as error:
        raise InputError(without_places(error, board.words)) from None
    if board.draft and (order := still_to_make(problem, board.draft.plan.schedule)):
        revision = revision.starting_from(order)
    if is_quick:
        revision.config["time_limit"] = min(board.settings.budget.time_limit, QUICK_DRAFT_S)
    return start_draft(board, revision, token, issues=issues)


def start_draft(board: Board, revision: Revision, token: str | None, **values: Any) -> Board:
    """Write a revision's files, and have it run."""
    config = revision.written_to(board.state.store.new_inputs(board.shift.id))
    return _start(board, config, token, **values)


def allow(board: Board, ways: Iterable[str], token: str | None, issues: bool = False) -> Board:
    """Take the ways out of a day that cannot be met, and plan again."""
    settings = {f"allow.{way}": True for way in ("left_behind", "late") if way in ways}
    if settings:
        board = board.record(Change(Kind.SETTINGS, {"settings": settings}))
    return plan(board, token, issues, is_quick=not issues)


def issue(board: Board, plan_id: str) -> Board:
    """Make the draft the plan in force. Its run must have been saved."""
    shift = board.shift
    if plan_id == shift.in_force:
        return board
    if plan_id != shift.draft_id or not board.draft:
        raise InputError(board.words("not_the_draft"))
    is_first = not (board.draft.inputs.revision or (shift.in_force and shift.has_begun))
    if not (is_first or (board.draft.inputs.revision and holds(board))):
        raise InputError(board.words("draft_outdated"))
    values: dict[str, Any] = {"plan": plan_id, "revision": board.draft.inputs.revision}
    if shift.issues:
        values["unrung"] = unrung(board.draft, shift.issues[-1])
    return board.record(Change(Kind.ISSUE, values))


def discard(board: Board, plan_id: str) -> Board:
    """Drop the draft, and the pins that were set on it."""
    if plan_id != board.shift.draft_id:
        return board
    stop(board)
    since = board.shift.changes[board.shift.issues[-1].number :]
    void = undone(board.shift.changes)
    pins: dict[str, list[str]] = {name: [] for name in PINS}
    for move in (change.values.get("move") for change in since if change.number not in void):
        if move:
            pins[move["pin"]].append(move["lift"])
    return board.record(Change(Kind.DISCARD, {"pins": pins}))


def stop(board: Board) -> Board:
    """End the search for a draft, which keeps its best plan."""
    if job := board.state.plans.solving(board.shift.draft_id):
        job.stop.set()
    return board


def holds(board: Board) -> bool:
    """Whether all that has happened since the draft was asked for is its own first lifts."""
    shift = board.shift
    assert shift.draft is not None
    assert board.draft is not None
    problem = board.draft.problem
    made = {key_of(lift.container) for lift in problem.replan.done}
    if shift.draft.values["facts"] != shift.facts or not made <= shift.ticks.keys():
        return False
    for hoists in by_crane(hoists_of(problem.past.ahead(board.draft.plan.schedule))).values():
        for lift in (lift for hoist in hoists for lift in hoist):
            if shift.ticks.get(key_of(lift.container)) != place_in(lift):
                break
            made.add(key_of(lift.container))
    return made == shift.ticks.keys()


def settle(board: Board, for_issue: bool = False) -> None:
    """Wait for a draft that is as good as made. Do not hold `state.changing` meanwhile."""
    draft = board.shift.draft
    job = board.state.jobs.get(draft.values["plan"]) if draft else None
    if job and job.showable.is_set() and (for_issue or job.on_saved):
        job.finished.wait()


def take_up_unfinished(state: AppState) -> None:
    """Go on with the plans that were asked for when a server was killed."""
    for shift_id in state.shifts.shift_ids():
        board = find_board(state, shift_id, state.language)
        if not (board and (draft := board.shift.draft)):
            continue
        plan_id = draft.values["plan"]
        if state.store.plan(plan_id):
            if draft.values.get("issues") and draft.number == board.shift.version:
                _issue_when_saved(state, shift_id, plan_id)
        elif config := state.store.asked_for(plan_id):
            _submit(board, plan_id, config | {"tracking": board.config["tracking"]}, draft)


def _start(board: Board, config: Config, token: str | None, **values: Any) -> Board:
    read_settings(config)
    if board.state.jobs.is_full:
        raise InputError(board.words("busy"))
    plan_id, _ = board.state.store.new_plan(board.shift.id, config)
    values |= {"plan": plan_id, "facts": board.shift.facts, "revision": config.get("revision") or 0}
    draft = Change(Kind.DRAFT, values, token)
    board = board.record(draft)
    _submit(board, plan_id, config, draft)
    return board


def _submit(board: Board, plan_id: str, config: Config, draft: Change) -> None:
    state = board.state
    job = Job(plan_id, board.shift.id, config, state.store.folder_of(plan_id))
    if draft.values.get("issues"):
        job.on_saved = partial(_issue_when_saved, state, board.shift.id, plan_id)
    state.jobs.submit(job)


def _issue_when_saved(state: AppState, shift_id: str, plan_id: str) -> None:
    """It stays a draft if the shift has moved on meanwhile."""
    with state.changing, suppress(InputError):
        if board := find_board(state, shift_id, state.language):
            issue(board, plan_id)
