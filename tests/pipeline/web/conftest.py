import re

import pytest

from tests.support.board import Planner


@pytest.fixture
def planner(tmp_path):
    planner = Planner(tmp_path)
    yield planner
    planner.state.jobs.close()


@pytest.fixture
def tab(browser):
    """Opens a tab. The test fails on any console error, or a request to anywhere else."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], has_touch=True)
    context.set_default_timeout(120_000)
    context.add_init_script("window.print = () => (window.printed = true)")
    faults = []

    def on_console(message):
        # A board goes on asking while its server is down.
        if message.type == "error" and not re.search("ERR_(CONNECTION|EMPTY)_", message.text):
            faults.append(message.text)

    def open_tab(address):
        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: "//127.0.0.1:" in sent.url or faults.append(sent.url))
        page.goto(address)
        return page

    yield open_tab
    context.close()
    assert not faults
