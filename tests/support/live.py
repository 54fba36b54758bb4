"""A small day for the gate and the cabs, and a simulator's policy that asks a real server."""

import json
import re
from dataclasses import replace
from urllib.request import ProxyHandler, Request, build_opener

from railcrane.pipeline.manifest.writer import manifest_rows
from railcrane.pipeline.run.stored_problem import adapter_of, read_plans, read_request
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.revision.events import CraneDown, LiftMade
from railcrane.solvers.model.revision.revise import with_arrivals
from railcrane.solvers.model.schedule import Lift, shift_of
from railcrane.solvers.simulation.days import Draw
from tests.support.board import text_of

DAY = """\
move,container,tenant,train,wagon,size,weight_t,hazard,stack,truck,ready_s,arrives_s,due_s,length_m
unload,IN1,Aram,T1,1,40,20,3,any,,,1800,14400,14
unload,IN2,Bada,T1,9,40,21,,any,,,1800,14400,14
load,OUT1,Aram,T1,,40,22,,3.1.1,,,,,
collect,LOW,Bada,,,40,23,,7.1.1,12GA3456,3600,,,
stored,TOP,,,,40,10,,7.1.2,,,,,
collect,FREE,Cheon,,,40,24,8,17.2.1,34NA5678,5400,,,
deliver,NEW,Cheon,,,40,25,,any,56DA7890,7200,,,
"""


class Cab:
    """Taps as a crane's screen does."""

    def __init__(self, client, shift_id, crane=1):
        self.client, self.address = client, f"/cab/{shift_id}/{crane}"

    def look(self):
        """The words of the current lift. A tap is then about that."""
        html = self.client.get(self.address).text
        self.given = re.search(r'data-given="(\d*)"', html)[1]
        return text_of(re.search(r'<form id="lift".*?</form>', html, re.S)[0])

    def tap(self, action, **fields):
        """Returns the error."""
        data = {"do": action, "given": self.given} | fields
        return self.client.post(self.address, data=data).json["error"]


def call(address, body=None):
    data = body and json.dumps(body).encode()
    request = Request(address, data, {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=900) as reply:
        return json.load(reply)


def rows_of_day(problem):
    return [{k: x for k, x in row.items() if x is not None} for row in manifest_rows(problem)]


def open_day(address, folder, problem, settings, noise):
    """Open a shift with a day's bookings. Returns its address, its first plan, and a drawn day."""
    rows = rows_of_day(Draw(problem, noise, 0, 0).booked)
    shift = call(f"{address}/api/v1/shifts", {"rows": rows, "settings": settings})
    (stored,) = folder.glob("outputs/*/*/problem.json")
    booked = read_request(stored).inputs.problem
    plan, _ = read_plans(stored.with_name("plan.json"), booked)
    _, all_rows = with_arrivals(booked.wagons, problem.containers, {})
    with_unbooked = replace(booked, containers=tuple(all_rows))
    return address + shift["url"], plan, Draw(with_unbooked, noise, 0, 0).day({})


class OverTheApi:
    """Stands in for a policy. It decides nothing."""

    def __init__(self, address, day):
        self.address = address
        self._units = {x.key: x for x in (*day.booked.containers, *day.actual.containers)}
        self._wagons = {wagon.key: wagon for wagon in day.booked.wagons}
        self._shifts = {}
        self._unsent = []

    def observe(self, events):
        """Events wait for the next question, since only that tells a policy the time."""
        self._send_unsent({})
        self._unsent = list(events)

    def _send_unsent(self, time):
        while self._unsent:
            event = self._unsent.pop(0)
            fields = adapter_of(type(event)).dump_python(event, mode="json", exclude_none=True)
            if isinstance(event, LiftMade):
                fields = {x: fields[x] for x in ("container", "move", "start_s", "end_s")}
            if isinstance(event, CraneDown):
                fields["wagon"] = fields.pop("at")
            self.send(fields | time | {"kind": event.kind})

    def send(self, event):
        call(f"{self.address}/events", event)

    def next_for(self, crane, now_s):
        self._send_unsent({"at": now_s})
        row = call(f"{self.address}/cranes/{crane}/next")["lift"]
        return row and [self._lift(row)]

    def _lift(self, row):
        name, move = row["container"], Move(row["move"])
        if move is Move.SHIFT:
            self._shifts[name] = self._shifts.get(name, 0) + 1
            unit = next(unit for unit in self._units.values() if unit.name == name)
            dug = shift_of(unit, self._shifts[name], row["stack"], row["to_stack"])
            return Lift(dug, None, 0, 0, crane=row["crane"])
        wagon = self._wagons.get((row["train"], row["wagon"]))
        lift = Lift(self._units[name, move], wagon, 0, 0, crane=row["crane"])
        unload = row["from_wagon"] and self._units[name, Move.UNLOAD]
        place = {x: row[x] for x in ("offset_ft", "tier", "stack")}
        return replace(lift, unload=unload, **place)
