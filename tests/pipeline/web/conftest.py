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

    def open_tab(address, may_be_cut_off=False):
        # A board goes on asking while its server is down.
        expected = "ERR_(CONNECTION|EMPTY)_" + ("|ERR_SOCKET_NOT_CONNECTED" * may_be_cut_off)

        def on_console(message):
            if message.type == "error" and not re.search(expected, message.text):
                faults.append(message.text)

        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: "//127.0.0.1:" in sent.url or faults.append(sent.url))
        page.goto(address)
        return page

    yield open_tab
    context.close()
    assert not faults
