"""The planner's desk for a whole day: what matters now, and afterwards how it went."""

import datetime
import io
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, abort, redirect, request, send_file
from flask.typing import ResponseReturnValue

from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.service import yard_events
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.service.floors import new_code
from railcrane.pipeline.shift.changes import (
    Acknowledged,
    CabCodeSet,
    Change,
    ClockSet,
    DispatchChosen,
    Held,
)
from railcrane.pipeline.shift.record import as_recorded
from railcrane.pipeline.store.database import DatabaseError
from railcrane.pipeline.text.messages import label
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.forms import Form, clock_text, complaint, shift_time
from railcrane.pipeline.web.live.review import Review
from railcrane.pipeline.web.live.screens import screen, with_overview, words_for
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.revision.events import TrainArrived, TrainExpected
from railcrane.solvers.model.wording import DAY_S

pages = Blueprint("desk", __name__, url_prefix="/shifts/<shift_id>")

LATEST_START_S = 18 * 3600
"""Later in a shift than this, the computer's clock is taken to be before its start."""


@pages.get("/now")
def show_desk(shift_id: str) -> ResponseReturnValue:
    """Show the day as it stands."""
    return screen(shift_id, _desk)


@pages.post("/now")
def act(shift_id: str) -> ResponseReturnValue:
    """Press one of the desk's buttons. A new code is shown at once, and never again."""
    form = request.form
    action = ACTIONS.get(form.get("do", "")) or abort(404)
    floors = app_state().floors
    with floors.working(shift_id) as floor:
        try:
            if code := action(floor, form):
                return _desk(floor, code=(_crane_in(floor, form), code))
        except DatabaseError:
            raise
        except InputError as error:
            return _desk(floor, error=complaint(error, words_for(floor))), 422
    return redirect(f"/shifts/{shift_id}{'/now' if form.get('back') == 'now' else ''}", 303)


@pages.get("/review")
def show_review(shift_id: str) -> ResponseReturnValue:
    """Set the first plan against what has happened."""
    board = _board(shift_id)
    words = app_state().words(board.timetable)
    return render("review.html", words, board=board, review=Review(board, words))


@pages.get("/actual.csv")
def download_actual(shift_id: str) -> ResponseReturnValue:
    """Hand out the shift with its true times, for the simulator to replay."""
    board = _board(shift_id)
    content = manifest_bytes(as_recorded(board.problem, board.situation))
    return send_file(io.BytesIO(content), as_attachment=True, download_name="actual.csv")


def _board(shift_id: str) -> Board:
    return app_state().board(shift_id, app_state().words().language) or abort(404)


def _desk(floor: Floor, code: tuple[int, str] | None = None, error: str | None = None) -> str:
    values = {"code": code, "error": error, "cabs_at": app_state().cab_address}
    return with_overview("desk.html", floor, **values, here=f"/shifts/{floor.shift.id}/now")


def _crane_in(floor: Floor, form: Form) -> int:
    return next((x for x in floor.cranes if str(x) == form.get("crane")), None) or abort(404)


def _choose_dispatch(is_live: bool, floor: Floor, _: Form) -> None:
    """Live dispatch needs a clock that runs. Unless the shift has a time, it is this computer's."""
    changes: list[Change] = [DispatchChosen(is_live)]
    if is_live and floor.shift.clock is None:
        now = datetime.datetime.now()
        since_s = (
            3600 * now.hour + 60 * now.minute + now.second - floor.board.timetable.start_s
        ) % DAY_S
        changes.append(ClockSet(floor.now_s or (since_s if since_s < LATEST_START_S else 0)))
    if is_live != floor.shift.cabs.is_live:
        floor.change(*changes)


def _set_time(floor: Floor, form: Form) -> None:
    words = words_for(floor)
    if (now_s := shift_time(form.get("now", ""), words("now_field"), words)) is not None:
        floor.change(ClockSet(now_s))


def _set_train_times(floor: Floor, form: Form) -> None:
    """Report those of a train's times that differ from what its form showed."""
    words = words_for(floor)
    times: dict[str, Any] = {}
    for name in ("arrives_s", "due_s"):
        text = form.get(name, "")
        if clock_text(text, words(f"column {name}"), words) not in (None, form.get(f"was_{name}")):
            times[name] = _later_in_the_day(floor, text, name)
    if times:
        yard_events.take(floor, TrainExpected(form.get("train") or None, **times), None)


def _later_in_the_day(floor: Floor, text: str, name: str) -> float | None:
    """Read a train's time, which on a whole day may be over twelve hours after the start."""
    words = words_for(floor)
    assert words.timetable is not None
    last_s = max(wagon.due_s or wagon.arrives_s for wagon in floor.situation.lists[-1].wagons)
    words.timetable = words.timetable._replace(busy_until_s=max(last_s, floor.now_s))
    return shift_time(text, words(f"column {name}"), words)


def _train_is_in(floor: Floor, form: Form) -> None:
    yard_events.take(floor, TrainArrived(form.get("train") or None, floor.now_s), None)


def _lift_is_made(floor: Floor, form: Form) -> None:
    """Tick a crane's current hoist, for a driver who has said so by radio."""
    given = floor.given_to(_crane_in(floor, form))
    if given is None or str(given.number) != form.get("given"):
        raise InputError(label("no_such_lift"))
    yard_events.made_by_driver(floor, given, floor.now_s, None)


def _release(floor: Floor, form: Form) -> None:
    if (name := form.get("container", "")) in floor.shift.cabs.held:
        floor.save(Held(name, is_held=False))


ACTIONS: dict[str, Callable[[Floor, Form], str | None]] = {
    "live": partial(_choose_dispatch, True),
    "paper": partial(_choose_dispatch, False),
    "time": _set_time,
    "train_times": _set_train_times,
    "train_in": _train_is_in,
    "made": _lift_is_made,
    "told": lambda floor, form: floor.save(Acknowledged(_crane_in(floor, form))),
    "release": _release,
    "code": lambda floor, form: new_code(floor, _crane_in(floor, form)),
    "no_code": lambda floor, form: floor.save(CabCodeSet(_crane_in(floor, form))),
}
