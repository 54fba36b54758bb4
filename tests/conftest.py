import compileall
import os
import shutil
import subprocess

import pytest
from hypothesis import settings

from railcrane.pipeline.run.folder import RunFolder
from railcrane.solvers.model.budget import core_count
from tests.support.running import COMMAND, ROOT

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("quick")
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ["RAILCRANE_LOG"] = os.devnull

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
QUIET = (
    *("--disable-background-networking", "--disable-component-update"),
    *("--disable-sync", "--disable-quic", "--no-first-run"),
)
MOST_TEST_PROCESSES = 4


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    config.option.dist = "worksteal"
    return min(core_count(), MOST_TEST_PROCESSES)


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Before all tests, compile once, rather than in whichever process comes to it first."""
    config = session.config
    is_whole_suite = config.args_source == pytest.Config.ArgsSource.TESTPATHS
    if is_whole_suite and not (hasattr(config, "workerinput") or config.option.collectonly):
        for folder in ("pipeline", "solvers"):
            compileall.compile_dir(ROOT / folder, quiet=1)
        subprocess.run([*COMMAND, "prepare"], check=True)


@pytest.fixture
def without_documents(monkeypatch):
    """They take most of a small run's time."""
    monkeypatch.setattr(RunFolder, "write_documents", lambda *_: None)


@pytest.fixture(scope="session")
def browser():
    """Chromium from PATH, or else the one that Playwright has downloaded."""
    from playwright.sync_api import Error, sync_playwright

    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        except Error:
            missing = (
                "NOT TESTED IN A BROWSER: install Chromium, or run `playwright install chromium`"
            )
            (pytest.fail if os.environ.get("RAILCRANE_REQUIRE_BROWSER") else pytest.skip)(missing)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """Opens a file, and fails the test if it logs an error, opens a dialog or asks for anything."""
    faults, pages = [], []

    def open_file(path, width=1100, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        own = (path.as_uri(), "data:")
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_file
    for page in pages:
        page.close()
    assert not faults
