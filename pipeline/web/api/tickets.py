"""Accepted requests. Each is on disk before it is answered, and so outlasts a killed server."""

import datetime
import hashlib
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import partial

from railcrane.pipeline.disk.files import write_file, write_json
from railcrane.pipeline.disk.record import FORMAT_VERSION, open_stored
from railcrane.pipeline.report.data_files import schedule_rows
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.service.jobs import Job
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.store.runs import TICKET_FILE, RunStore
from railcrane.pipeline.web.api.asking import Asked, own_files
from railcrane.pipeline.web.api.bodies import Finding
from railcrane.pipeline.web.app_state import AppState
from railcrane.solvers.model.errors import InputError

ANSWER_FILE = "answered.json"
"""The schedule, from the moment that it can be fetched. Its run is saved a little later."""


@dataclass(frozen=True)
class Ticket:
    """It lies in the folder of its upload, and is cleared with that."""

    id: str
    """The plan's."""
    upload: str
    name: str
    accepted: str
    fingerprint: str
    """Of the request, to tell a repeat from another request with the same key."""
    revises: str | None = None
    findings: list[Finding] = field(default_factory=list)
    has_ended: bool = False
    """Whether its run is over, and has been offered to MLflow."""
    failure: str | None = None
    """Why, if that left no run."""
    format_version: int = FORMAT_VERSION

    @classmethod
    def of_upload(cls, store: RunStore, upload: str) -> "Ticket | None":
        """None also if it is damaged."""
        with suppress(InputError, OSError, TypeError):
            if stored := open_stored(store.folder_of_upload(upload) / TICKET_FILE, cls):
                return cls(**stored)
        return None

    @classmethod
    def of_plan(cls, store: RunStore, plan_id: str) -> "Ticket | None":
        """None for a plan that the page has made, which may be a mere draft."""
        upload = store.upload_of(plan_id)
        ticket = cls.of_upload(store, upload) if upload else None
        return ticket if ticket and ticket.id == plan_id else None

    def save(self, store: RunStore) -> None:
        """Write it whole or not at all."""
        write_json(store.folder_of_upload(self.upload) / TICKET_FILE, asdict(self))


def upload_for(key: str) -> str:
    """An idempotency key names its request's upload, so it needs no index."""
    return hashlib.sha256(key.encode()).hexdigest()[:12]


def accept(
    state: AppState,
    asked: Asked,
    key: str | None,
    fingerprint: str,
    findings: list[Finding],
    revises: str | None,
) -> Ticket:
    """Save a request and queue its plan. It counts once its ticket, which comes last, is there."""
    store = state.store
    named = upload_for(key) if key else None
    if named:  # a kill may have left the beginning of it
        shutil.rmtree(store.folder_of_upload(named), ignore_errors=True)
    upload = store.add_upload(list(asked.lists.values()), upload=named)
    config = asked.config | {"manifest": store.manifest_of(upload)}
    for setting, source in asked.others.items():
        path = store.folder_of_upload(upload) / source.name
        write_file(path, source.data)
        config[setting] = str(path)
    plan_id, _ = store.new_plan(upload, config)
    now = datetime.datetime.now().astimezone().isoformat(timespec="milliseconds")
    name = str(config["name"] or "")
    ticket = Ticket(plan_id, upload, name, now, fingerprint, revises, findings)
    ticket.save(store)
    state.jobs.submit(_job_for(store, ticket, config))
    return ticket


def tickets_before(store: RunStore, plan_id: str | None) -> Iterator[Ticket]:
    """The newest first, to the second."""
    return filter(None, map(partial(Ticket.of_plan, store), store.plan_ids(plan_id)))


def take_up_requests(state: AppState) -> None:
    """Go on with those that an earlier server had accepted, and had not seen to their end."""
    store = state.store
    tickets = filter(None, map(partial(Ticket.of_upload, store), store.upload_ids()))
    for ticket in sorted((t for t in tickets if not t.has_ended), key=lambda t: t.accepted):
        if not (config := store.asked_for(ticket.id)):
            _end(store, ticket, "Its folder has been damaged or removed.")
            continue
        config = config | own_files(state.config())
        answer = store.folder_of_upload(ticket.upload) / ANSWER_FILE
        if answer.exists():  # cranes may be working to it
            config |= {"plan": str(answer), "keep_plan": True}
        job = _job_for(store, ticket, config)
        if run := store.plan(ticket.id):
            state.jobs.log(job, run.record)
        else:
            state.jobs.submit(job)


def _job_for(store: RunStore, ticket: Ticket, config: Config) -> Job:
    def keep_answer(outcome: Outcome) -> None:
        path = store.folder_of_upload(ticket.upload) / ANSWER_FILE
        write_json(path, schedule_rows(outcome.rows))

    folder = store.folder_of(ticket.id)
    job = Job(ticket.id, ticket.upload, config, folder, can_wait=True, on_outcome=keep_answer)
    job.on_logged = lambda record: _end(store, ticket, record.failure)
    return job


def _end(store: RunStore, ticket: Ticket, failure: str | None) -> None:
    with suppress(OSError):  # the next server then looks at it again
        replace(ticket, has_ended=True, failure=failure).save(store)
