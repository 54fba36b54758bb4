"""The start page, with the plans so far, and clearing the old ones."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store import clearing
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.tracking.store import TrackingError
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.guards import is_withheld
from railcrane.pipeline.web.train_pages import EXAMPLES
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.errors import InputError

pages = Blueprint("home", __name__)

PLANS_PER_PAGE = 50


@dataclass(frozen=True)
class Row:
    """A line in the list of plans. One whose record is damaged has only its id."""

    id: str
    run: StoredPlan | None = None
    shift: Shift | None = None
    is_damaged: bool = True
    measures: dict[str, Any] = field(default_factory=dict)


@pages.get("/")
def home() -> ResponseReturnValue:
    """Show the start page. It opens only the runs that it lists, however many there are."""
    state = app_state()
    rows = list(islice(_rows(request.args.get("before")), PLANS_PER_PAGE + 1))
    shown = rows[:PLANS_PER_PAGE]
    return render(
        "home.html",
        state.words(),
        examples=EXAMPLES,
        rows=sorted(shown, key=_moment_of, reverse=True),
        older=shown[-1].id if len(rows) > len(shown) else None,
        running=[x for x in state.jobs.unfinished() if not is_withheld(state.store, x.upload)],
        compiling=state.compiler.progress,
        largest=limits.FILE_BYTES,
    )


@pages.get("/clear")
def ask_to_clear() -> ResponseReturnValue:
    """Name what would be deleted. Nothing is yet."""
    days = _days_in(request.args.get("days", ""))
    old = _old_lists(days)
    servers = clearing.remote_stores(old)
    return render("clear.html", app_state().words(), days=days, old=old, servers=servers)


@pages.post("/clear")
def clear() -> ResponseReturnValue:
    """Delete the old lists with their plans, but of the shifts in force only those chosen."""
    state = app_state()
    ticked = request.form.getlist("shift")
    with state.changing:
        old = _old_lists(_days_in(request.form.get("days", "")))
        chosen = [x for x in old if not x.is_in_force or x.id in ticked or "all" in ticked]
        try:
            faults = clearing.delete(chosen, state.store, state.shifts)
        except TrackingError as error:
            raise InputError(state.words()("not_cleared", reason=error)) from None
    if faults:
        raise faults[0]
    return redirect("/#earlier", 303)


def _rows(before: str | None) -> Iterator[Row]:
    state = app_state()

    shift_of = cache(state.shifts.shift)

    for plan_id in state.store.plan_ids(before):
        if is_withheld(state.store, state.store.upload_of(plan_id)):
            continue
        try:
            run = state.store.open_plan(plan_id)
        except (InputError, OSError):
            yield Row(plan_id)
            continue
        if run is None:
            continue
        shift = shift_of(run.upload)
        if (
            run.record.revision
            and shift.standing_of(run.id) is Standing.DRAFT
            and run.id != shift.draft_id
        ):
            continue  # a draft that was dropped
        if run.is_damaged:
            yield Row(plan_id, run, shift)
        else:
            yield Row(plan_id, run, shift, False, run.record.measures(run.folder))


def _moment_of(row: Row) -> tuple[str, float]:
    """Make a key to sort plans by when they began. An id tells only the second."""
    return row.id.rpartition("-")[0], row.run.record.started if row.run else 0


def _days_in(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise InputError(app_state().words()("days_wanted")) from None


def _old_lists(days: int) -> list[clearing.Stored]:
    """List what the page may clear. That is never a run or a sweep of the command line."""
    state = app_state()
    old = clearing.older_than(days, state.store, state.shifts)
    return [each for each in old if each.kind == "list" and not is_withheld(state.store, each.id)]
