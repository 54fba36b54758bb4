"""The API without a socket. Every reply is held against the description."""

import re
from functools import cache

from jsonschema import Draft202012Validator

from railcrane.pipeline.web.api import operations
from railcrane.pipeline.web.app import create_app
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.guards import Access
from tests.pipeline.manifest.test_json_rows import rows_of
from tests.support.board import TRAIN
from tests.support.running import ROOT, config_of

API = "/api/v1"
PLANS = f"{API}/plans"
ROWS = rows_of(TRAIN)
TOKEN = "a-token-for-these-tests-alone"
WITH_TOKEN = {"Authorization": f"Bearer {TOKEN}"}


def bundled_rows(name):
    return rows_of((ROOT / "conf" / "instance" / "trains" / f"{name}.csv").read_text("utf-8-sig"))


@cache
def description():
    return operations.description(operations.new_app(__name__, None))


def hold_against_description(method, address, reply):
    paths = description()["paths"]
    path = address.partition("?")[0]
    known = (own for own in paths if re.fullmatch(re.sub(r"{\w+}", "[^/]+", own), path))
    if operation := paths.get(next(known, None), {}).get(method.lower()):
        described = operation["responses"][str(reply.status_code)]
        assert all(name in reply.headers for name in described["headers"])
        schema = described["content"][reply.mimetype]["schema"]
        if schema.get("format") != "binary":
            whole = schema | {"components": description()["components"]}
            Draft202012Validator(whole).validate(reply.json)


class Integrator:
    def __init__(self, root, *settings, access=Access()):
        self.root = root
        self._config = config_of("work_limit=0.02", *settings)
        self._access = access
        self.start()

    def start(self):
        self.state = AppState(self._config, set(), self.root)
        self.client = create_app(self.state, 80, self._access).test_client()
        self.state.take_up()

    def restart(self):
        self.state.jobs.close()
        self.start()

    def send(self, method, address, **options):
        reply = self.client.open(address, method=method, **options)
        hold_against_description(method, address, reply)
        return reply

    def get(self, address, **options):
        return self.send("GET", address, **options)

    def post(self, address=PLANS, key=None, **body):
        headers = {"Idempotency-Key": key} if key else {}
        return self.send("POST", address, json=body, headers=headers)

    def wait(self):
        for job in self.state.jobs.unfinished():
            job.finished.wait()

    def plan(self, address=PLANS, **body):
        """Ask for one, and return it once it is saved."""
        reply = self.post(address, **body)
        assert reply.status_code == 202, reply.json
        self.wait()
        return self.get(reply.location).json

    def refusal(self, address=PLANS, status=422, **body):
        """The code and the pointer of each error."""
        reply = self.post(address, **body)
        assert reply.status_code == status, reply.json
        errors = (each for each in reply.json["findings"] if each["severity"] == "error")
        return [(each["code"], each["pointer"]) for each in errors]

    def folder_of(self, plan):
        return self.state.store.folder_of(plan["id"])
