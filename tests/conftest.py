import os
import shutil

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("quick")
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ["RAILCRANE_LOG"] = os.devnull

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
QUIET = (
    *("--disable-background-networking", "--disable-component-update"),
    *("--disable-sync", "--disable-quic", "--no-first-run"),
)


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
