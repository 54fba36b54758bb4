"""The gate: one field for a container's or a truck's number, and a form for an unbooked truck."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue

from railcrane.pipeline.service import yard_events
from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.store.database import DatabaseError
from railcrane.pipeline.tables.cells.names import container_name, right_check_digit
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.pipeline.text.messages import label
from railcrane.pipeline.web.app_state import app_state
from railcrane.pipeline.web.board.reports import facts_typed
from railcrane.pipeline.web.forms import Form, complaint
from railcrane.pipeline.web.live.screens import screen, with_overview, words_for
from railcrane.solvers.model.cargo.facts import stated_facts
from railcrane.solvers.model.equipment import ANY_PLACE, Container, Move
from railcrane.solvers.model.errors import InputError, closest_to
from railcrane.solvers.model.revision.events import LiftAdded, TruckArrived

pages = Blueprint("gate", __name__, url_prefix="/shifts/<shift_id>/gate")

LONGEST_NUMBER = 40


@pages.get("")
def show_gate(shift_id: str) -> ResponseReturnValue:
    """Show the field, where the last truck should wait, and those that are waiting."""
    return screen(shift_id, lambda floor: _gate(floor, last=request.args.get("last", "")))


@pages.post("")
def let_in(shift_id: str) -> ResponseReturnValue:
    """Mark a truck as arrived. One that the shift lacks is added, once its form is filled in."""
    form = request.form
    number = name_in_manifest(form.get("number", "")[:LONGEST_NUMBER])
    with app_state().floors.reporting(shift_id) as floor:
        try:
            if "move" in form:
                _add_unbooked(floor, number, form)
            elif number and not _mark_as_arrived(floor, number):
                return _gate(floor, unbooked=_proposal(floor, number))
        except DatabaseError:
            raise
        except InputError as error:
            unbooked = _proposal(floor, number, form) if "move" in form else None
            return _gate(floor, unbooked=unbooked, error=complaint(error, words_for(floor))), 422
    return redirect(f"/shifts/{shift_id}/gate?{urlencode({'last': number})}", 303)


def _gate(floor: Floor, last: str = "", **values: Any) -> str:
    floor.take_up_hoists()
    situation = floor.situation
    units = yard_events.lifts_of_truck(floor, last) if last else []
    arrived = [x for x in units if x.key in situation.arrived_s and x.key not in situation.made]
    keys = dict.fromkeys(key for unit in arrived for key in situation.on_same_truck(unit.key))
    let_in = [situation.units[key] for key in keys if key not in situation.made]
    here = f"/shifts/{floor.shift.id}/gate?{urlencode({'last': last})}"
    return with_overview(
        "gate.html", floor, **{"unbooked": None, "error": None} | values, let_in=let_in, here=here
    )


def _mark_as_arrived(floor: Floor, number: str) -> bool:
    """Let a booked truck in, and return whether there is one. A second scan changes nothing."""
    situation = floor.situation
    units = [x for x in yard_events.lifts_of_truck(floor, number) if x.key not in situation.made]
    if not units:
        return False
    unit = units[0]
    if any(each.key in situation.arrived_s for each in units):
        return True
    if unit.key in situation.cancelled:
        raise InputError(label("lift_is_cancelled", container=unit.name))
    yard_events.take(floor, TruckArrived(unit.name, floor.now_s, move=unit.move), None)
    return True


def _row_in_the_stacks(floor: Floor, name: str) -> Container | None:
    """Find the row by which a unit lies in the stacks or will, unless another takes it away."""
    rows = [unit for unit in floor.situation.units.values() if unit.name == name and unit.stack]
    return rows[0] if rows and not any(unit.leaves_stack for unit in rows) else None


def _proposal(floor: Floor, number: str, typed: Form | None = None) -> dict[str, Any]:
    """Fill in the form for an unbooked truck, and say if its number may be mistyped."""
    words = words_for(floor)
    names = {unit.name for unit in floor.situation.units.values()}
    doubts = []
    if number not in names and (close := closest_to(number, names)):
        doubts.append(words("did_you_mean_unit", name=close))
    if digit := right_check_digit(container_name(number)):
        doubts.append(words("wrong_check_digit", digit=digit))
    moves = _moves_on_offer(floor)
    move = "collect" if _row_in_the_stacks(floor, number) else next(iter(moves))
    blank = dict.fromkeys(("tenant", "truck", "size", "weight", "hazard"), "")
    fields = blank | {"number": number, "move": move} | dict(typed or {})
    return fields | {"moves": moves, "doubts": doubts}


def _moves_on_offer(floor: Floor) -> dict[str, tuple[Move, str | None]]:
    """List what an unbooked truck can come for: by the form's value, a move and a destination."""
    newest = floor.situation.lists[-1]
    moves: dict[str, tuple[Move, str | None]] = {}
    if any(unit.stack for unit in newest.containers):
        moves = {move.value: (move, None) for move in (Move.DELIVER, Move.COLLECT)}
    for wagon in newest.wagons:
        moves[f"load {wagon.destination or ''}".strip()] = Move.LOAD, wagon.destination
    return moves


def _add_unbooked(floor: Floor, name: str, form: Form) -> None:
    situation, now_s = floor.situation, floor.now_s
    move, destination = _moves_on_offer(floor).get(form["move"]) or abort(400)
    if not name:
        raise InputError(label("needs_name"))
    if (name, move) in situation.arrived_s and (name, move) not in situation.made:
        return  # the form was sent twice
    unit = Container(
        name,
        move,
        form.get("tenant", "").strip(),
        destination=destination,
        ready_s=now_s,
        stack=None if move is Move.LOAD else ANY_PLACE,
    )
    if move is Move.COLLECT:
        if (lying := _row_in_the_stacks(floor, name)) is None:
            raise InputError(label("is_not_stacked", container=name))
        unit = replace(unit, stack=lying.stack, **stated_facts(lying))
    elif situation.rows_of(name):
        raise InputError(label("already_listed", container=name))
    elif move is Move.DELIVER and not form.get("size", "").strip():
        raise InputError(label("needs_size"))
    else:
        unit = replace(unit, **facts_typed(form, words_for(floor)))
    truck = form.get("truck", "").strip()
    # A truck that has been here before is on another visit.
    is_known = any(other.truck == truck for other in situation.units.values())
    unit = replace(unit, truck=f"{truck} ({name})" if is_known else truck or None)
    floor.report([LiftAdded(unit), TruckArrived(name, now_s, move=move)], now_s)
