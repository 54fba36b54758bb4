"""A crane's screen. On another machine it opens only with that crane's code."""

from functools import partial

from flask import Blueprint, current_app, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import NotFound

from railcrane.pipeline.service import yard_events
from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.service.floors import opens
from railcrane.pipeline.shift.changes import Acknowledged, Given
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.database import DatabaseError
from railcrane.pipeline.text.messages import label
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.forms import Form, complaint, number
from railcrane.pipeline.web.live.overview import LIFTS_AHEAD, Overview, stamp_of
from railcrane.pipeline.web.live.screens import NEWS_S, words_for
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.errors import InputError

pages = Blueprint("cab", __name__, url_prefix="/cab")

COOKIE = "railcrane-cab"
COOKIE_S = 2 * 86_400
NEEDS_CODES = "NEEDS_CAB_CODES"
"""The key of an app's config that says that it serves other machines."""


class NoAccessError(Exception):
    """A request for a crane's screen lacks that crane's code."""


@pages.get("")
def ask_for_code() -> ResponseReturnValue:
    """Show the field for a crane's code."""
    return render("cab_code.html", app_state().words(), is_wrong=False)


@pages.post("")
def take_code() -> ResponseReturnValue:
    """Open the screen of the crane whose code this is. The browser keeps it for that one alone."""
    code = "".join(filter(str.isalnum, request.form.get("code", "")[:40]))
    if not code.isascii() or (found := app_state().floors.crane_of(code)) is None:
        raise NoAccessError
    address = "/cab/{}/{}".format(*found)
    response = redirect(address, 303)
    response.set_cookie(COOKIE, code, COOKIE_S, path=address, httponly=True, samesite="Strict")
    return response


@pages.errorhandler(NoAccessError)
def ask_again(_: NoAccessError) -> ResponseReturnValue:
    """Answer a wrong code, a withdrawn one and an unknown shift alike."""
    return render("cab_code.html", app_state().words(), is_wrong=True, here="/cab"), 403


@pages.get("/<shift_id>/<int:crane>")
def show_cab(shift_id: str, crane: int) -> ResponseReturnValue:
    """Show a crane its lift. If its script names a stamp as `seen`, only once there is news."""
    _require_code(shift_id, crane)
    seen = request.args.get("seen")
    page = app_state().floors.awaited(shift_id, partial(_news, crane, seen), NEWS_S if seen else 0)
    return page or ("", 204)


@pages.post("/<shift_id>/<int:crane>")
def tap(shift_id: str, crane: int) -> ResponseReturnValue:
    """Take a driver's tap. It names its hoist, so one that is sent again counts once."""
    _require_code(shift_id, crane)
    with app_state().floors.reporting(shift_id) as floor:
        try:
            _carry_out(floor, crane, request.form)
        except DatabaseError:
            raise
        except InputError as error:
            return {"error": complaint(error, words_for(floor))}
    return {"error": None}


def _require_code(shift_id: str, crane: int) -> None:
    """Check the code before any work is done for a request."""
    if current_app.config.get(NEEDS_CODES):
        _require_open(app_state().shifts.shift(shift_id), crane)


def _require_open(shift: Shift, crane: int) -> None:
    """On the planner's own machine, every screen is open."""
    needs_code = current_app.config.get(NEEDS_CODES)
    if needs_code and not opens(shift, crane, request.cookies.get(COOKIE, "")):
        raise NoAccessError


def _news(crane: int, seen: str | None, floor: Floor) -> str | None:
    _require_open(floor.shift, crane)  # the code may have been withdrawn while this waited
    if crane not in floor.cranes:
        raise NotFound
    back = floor.shift.cabs.taken_back.get(crane)
    hoist = [] if back or not floor.dispatcher else floor.next_for(crane)
    if stamp_of(floor) == seen:
        return None
    words = words_for(floor)
    now = Overview(floor, words)
    return render(
        "cab.html",
        words,
        now=now,
        crane=crane,
        taken_back=back,
        given=floor.given_to(crane) if hoist else None,
        hoist=list(map(now.line, hoist)),
        ahead=list(map(now.line, floor.likely_next(LIFTS_AHEAD).get(crane, ()))),
        is_down=floor.situation.is_down(crane, now.now_s),
        here=f"/cab/{floor.shift.id}/{crane}",
    )


def _carry_out(floor: Floor, crane: int, form: Form) -> None:
    action = form.get("do")
    changes = (x for x in floor.shift.changes if isinstance(x, Given) and x.crane == crane)
    given = next((x for x in changes if str(x.number) == form.get("given")), None)
    if given is None:
        raise InputError(label("no_such_lift"))
    if action in ("done", "elsewhere"):
        # A tap may have waited on the tablet, while that had no connection.
        ago_s = max(number(form.get("ago_s", ""), "", words_for(floor)) or 0, 0)
        place = form.get("place", "") if action == "elsewhere" else None
        yard_events.made_by_driver(floor, given, max(floor.now_s - ago_s, given.at_s), place)
    elif action == "cannot" and (changes_made := yard_events.refused_by_driver(floor, given)):
        floor.save(*changes_made)
    elif action == "seen" and floor.shift.cabs.taken_back.get(crane) == given:
        floor.save(Acknowledged(crane))
