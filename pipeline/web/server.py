"""`railcrane serve`: the planner's page on this machine, and the API."""

import argparse
import errno
import gc
import ipaddress
import logging
import os
import re
import socket
import sys
import threading
import webbrowser
from contextlib import suppress

from waitress.server import create_server

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.report.charts.plan_chart import plan_chart
from railcrane.pipeline.report.page import environment
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.service.floors import MOST_WAITING
from railcrane.pipeline.settings.catalogue import PER_RUN, unused_settings
from railcrane.pipeline.settings.composing import compose_config
from railcrane.pipeline.settings.overrides import names_in
from railcrane.pipeline.store.runs import OUTPUTS, FolderInUseError, RunStore
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError
from railcrane.pipeline.web.api.operations import PREFIX
from railcrane.pipeline.web.api.problems import ProblemChannel
from railcrane.pipeline.web.app import create_app, create_cab_app
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.guards import LARGEST_REQUEST, LARGEST_TAP, LOOPBACK, Access
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.solve import solve

DEFAULT_PORT = 8400
THREADS = 16 + MOST_WAITING
ADDRESS_FILE = ".page.address"
TOKEN_VARIABLE = "RAILCRANE_TOKEN"
SAFE_TOKEN_LENGTH = 20
COLLECTOR_THRESHOLDS = (30_000, 1)
"""About one plan's garbage, and little of it left to grow old."""
SWITCH_INTERVAL_S = 0.0005
"""How long a request waits for a busy thread after each read or write. With Python's usual 5 ms,
those waits add a fifth of a second to an event that comes while a dispatcher is being made."""


def serve(arguments: list[str]) -> Exit:
    """The command `railcrane serve`."""
    parser = argparse.ArgumentParser("railcrane serve", description="Start the page and the API.")
    needs_token = f"needs {TOKEN_VARIABLE}, and serves only the API"
    parser.add_argument("--host", default=LOOPBACK, help=f"any but loopback {needs_token}")
    parser.add_argument("--api-only", action="store_true", help=f"behind a proxy: {needs_token}")
    parser.add_argument("--port", type=int, default=DEFAULT_PORT, help="0 picks a free one")
    for_cabs = "also serve the cranes' screens, and only those, to tablets at this address"
    parser.add_argument("--cabs", metavar="HOST:PORT", help=for_cabs)
    parser.add_argument("--open", action="store_true", help="show the page in the browser")
    parser.add_argument("settings", nargs="*", metavar="SETTING=VALUE")
    options = parser.parse_intermixed_args(arguments)
    typed = names_in(options.settings)
    runs = RunStore(OUTPUTS)
    if options.open and (address := _running_at(runs)):
        console.say(f"Railcrane is running already, at {address}")
        webbrowser.open(address)
        return Exit.OK
    try:
        access = _access(options.host, options.api_only)
        if options.open and access.is_api_only:
            raise InputError("--open has no page to show, since only the API is served")
        with _listen(access.host, options.port) as listener, runs.claim():
            state = AppState(compose_config(options.settings), typed, OUTPUTS)
            for warning in unused_settings(typed, [*PER_RUN, "hydra"], "by the page"):
                console.warn(warning)
            if options.cabs:
                _serve_cabs(state, options.cabs)
            _answer(state, listener, access, options.open)
    except InputError as error:
        console.complain(f"Error: {error}")
        return Exit.BAD_INPUT
    return Exit.OK


def _access(host: str, is_api_only: bool) -> Access:
    """Work out who may use the server. The token leaves the environment, so no child has it."""
    token = os.environ.pop(TOKEN_VARIABLE, "").strip() or None
    try:
        address = ipaddress.ip_address(LOOPBACK if host == "localhost" else host)
    except ValueError:
        raise InputError(f"--host must be an IP address, such as 10.0.0.5, not '{host}'") from None
    if not token and (is_api_only or not address.is_loopback):
        flag = "--api-only" if is_api_only else f"--host {host}"
        raise InputError(f"{flag} is for other machines, so it needs a token in {TOKEN_VARIABLE}")
    if token and not re.fullmatch("[!-~]+", token):
        raise InputError(f"{TOKEN_VARIABLE} must be ASCII, with no spaces, to fit in a header")
    if token and len(token) < SAFE_TOKEN_LENGTH:
        console.warn(f"{TOKEN_VARIABLE} could be guessed: give it {SAFE_TOKEN_LENGTH} characters.")
    return Access(str(address), token, is_api_only or not address.is_loopback)


def _serve_cabs(state: AppState, address: str) -> None:
    """Serve the cranes' screens at an address of their own, until the process ends."""
    host, _, port = address.rpartition(":")
    try:
        access, number = Access(str(ipaddress.ip_address(host.strip("[]")))), int(port)
    except ValueError:
        advice = "an IP address and a port, such as 10.0.0.5:8401"
        raise InputError(f"--cabs must be {advice}, not '{address}'") from None
    listener = _listen(access.host, number)
    state.cab_address = f"http://{access.authority(listener.getsockname()[1])}"
    app = create_cab_app(state)
    server = create_server(
        app, sockets=[listener], threads=THREADS, max_request_body_size=LARGEST_TAP
    )
    threading.Thread(target=server.run, daemon=True).start()


def _answer(state: AppState, listener: socket.socket, access: Access, opens_browser: bool) -> None:
    """Serve requests until Ctrl-C."""
    port = listener.getsockname()[1]
    address = f"http://{access.authority(port)}" + (f"{PREFIX}/" if access.is_api_only else "")
    with suppress(OSError):
        write_file(state.store.root / ADDRESS_FILE, address)
    console.show_solver_notices()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app = create_app(state, port, access)
    server = create_server(
        app, sockets=[listener], threads=THREADS, max_request_body_size=LARGEST_REQUEST
    )
    server.channel_class = ProblemChannel  # type: ignore[union-attr]
    try:
        state.compiler.start()
        threading.Thread(target=_warm_up, args=[state], daemon=True).start()
        state.take_up()
        console.say(f"Railcrane is at {address} (Ctrl-C stops it)", "bold")
        if state.cab_address:
            console.say(f"The cranes' screens are at {state.cab_address}")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
    except KeyboardInterrupt:
        pass  # it has come just before the server's own loop, which returns at Ctrl-C
    finally:
        state.compiler.stop()
        state.jobs.close()


def _running_at(runs: RunStore) -> str | None:
    """Find the address of a page that is using this folder, for a second double-click."""
    with suppress(InputError, OSError, ValueError):
        try:
            with runs.claim():
                return None
        except FolderInUseError:
            return (runs.root / ADDRESS_FILE).read_text("ascii")
    return None


def _listen(host: str, port: int) -> socket.socket:
    require_range("--port", port, 0, 65_535)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
            raise InputError(f"--host {host} is not an address of this machine") from None
        fault = f"cannot be used: {error.strerror}"
        if error.errno == errno.EADDRINUSE:
            fault = "is in use, perhaps by another Railcrane"
        advice = f"choose another, as in --port {port % 65_535 + 1}"
        raise InputError(f"port {port} {fault}; {advice}") from None


def _warm_up(state: AppState) -> None:
    """Load the solver, the charts and MLflow, so that the first plan is as quick as any."""
    with state.jobs.turn:
        if not state.compiler.progress:
            problem, _ = Reader().manifest(bundled_train("data05"))
            plan = solve(problem, "exact", Budget(1)).evaluation
            assert plan is not None
            plan_chart(problem, plan, Words())
        templates = environment(__package__)
        for name in templates.list_templates(["html"]):
            templates.get_template(name)
    _open_store(state)
    _shorten_collector_pauses()
    sys.setswitchinterval(SWITCH_INTERVAL_S)


def _shorten_collector_pauses() -> None:
    """Make garbage collections short. `main` has made them rare, and half a second long."""
    gc.collect()
    gc.freeze()  # the libraries stay, and need not be searched again
    gc.set_threshold(*COLLECTOR_THRESHOLDS)


def _open_store(state: AppState) -> None:
    tracking = state.defaults().tracking
    if tracking.name == "mlflow":
        with suppress(TrackingError):  # each plan's page says so
            MlflowLogger(tracking).open()
