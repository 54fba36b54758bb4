"""The planning board through its routes, without a browser."""

import io
import re
from html import unescape

from railcrane.pipeline.web.app import create_app
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.board.handles import handle_of, units_of
from tests.support.running import config_of

TRAIN = """move,container,tenant,wagon,size,weight_t,wagon_ft,payload_t,hazard
unload,A,P,1,40,20,40,40,
unload,B,P,2,40,20,40,40,3
unload,C,Q,5,40,20,40,40,
unload,D,Q,6,40,20,40,22,
unload,E,R,9,40,20,40,40,
load,K,P,,40,25,,,
load,L,Q,,40,25,,,
load,M,R,,40,10,,,
"""


def text_of(html):
    return " ".join(
        unescape(re.sub(r"<(style|title).*?</\1>|<[^>]+>", " ", html, flags=re.S)).split()
    )


class Planner:
    """Works as the board's script does, and waits for each plan."""

    def __init__(self, root, *settings):
        self.root = root
        self._config = config_of("work_limit=0.02", *settings)
        self.start()

    def start(self):
        self.state = AppState(self._config, set(), self.root)
        self.client = create_app(self.state, 80).test_client()
        self.state.take_up()
        self.wait()

    def restart(self):
        self.state.jobs.close()
        self.start()

    def open(self, text=TRAIN, **fields):
        self.train = self.client.post("/trains", data={"cells": text}).location
        self.id = self.train.rpartition("/")[2]
        self.client.post(f"{self.train}/plan", data={"start": "14:00"} | fields)
        self.wait()
        return self

    def wait(self):
        for job in self.state.jobs.unfinished():
            job.finished.wait()

    @property
    def address(self):
        return f"/shifts/{self.id}"

    @property
    def board(self):
        return self.state.board(self.id, "en")

    @property
    def shift(self):
        return self.board.shift

    @property
    def made(self):
        """The lifts that are ticked, as in "unload A"."""
        return [f"{move} {name}" for name, move in self.board.situation.made]

    @property
    def cancelled(self):
        return {f"{move} {name}" for name, move in self.board.situation.cancelled}

    @property
    def trucks(self):
        """By lift: the time that was typed for its truck."""
        board = self.board
        typed = board.situation.arrivals_s.items()
        return {f"{move} {name}": board.timetable.clock(at, False) for (name, move), at in typed}

    def stored(self):
        """The runs, the newest first."""
        runs = map(self.state.store.plan, self.state.store.plan_ids())
        return sorted(filter(None, runs), key=lambda run: -run.record.started)

    def page(self, path=""):
        reply = self.client.get(self.address + path)
        assert reply.status_code == 200, text_of(reply.text)
        return text_of(reply.text)

    def drawn(self):
        """What a tab that is opened now will send back."""
        board = self.board
        return {"seen": board.shift.version, "shown": board.shown_id}

    def handle(self, name):
        return next(handle_of(unit) for unit in units_of(self.board).values() if unit.name == name)

    def send(self, tab=None, **fields):
        reply = self.client.post(
            self.address, data=(tab or self.drawn()) | {"partial": ""} | fields
        )
        assert reply.status_code == 200, text_of(reply.text)
        self.wait()
        return reply.json

    def set(self, field, value, name=None, tab=None):
        """Returns the errors."""
        field = f"{field}-{self.handle(name)}" if name else field
        return self.send(tab, only=field, **{field: value})["errors"]

    def press(self, *words, tab=None, **fields):
        return self.send(tab, do=" ".join(map(str, words)), **fields)["errors"]

    def issue(self):
        return self.press("issue", self.shift.draft_id)

    def export(self, text):
        data = {"partial": "", "file": (io.BytesIO(text.encode()), "newer.csv")}
        return self.client.post(f"{self.address}/list", data=data).json["errors"]

    def lifts(self):
        """Of the shown plan, by name and in their order."""
        return {lift.container.name: lift for lift in self.board.shown.plan.schedule}
