"""A terminal's file, as people write it."""

import pytest

from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import with_terminal
from railcrane.pipeline.web.forms import fields_of, with_form
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.errors import InputError
from tests.support.running import config_of


def config_with(tmp_path, text):
    (tmp_path / "terminal.yaml").write_text(text, encoding="utf-8")
    return with_terminal(config_of(f"terminal={tmp_path}/terminal.yaml"), ())


def test_numbers_and_switches_may_stand_in_quotation_marks(tmp_path):
    text = 'alpha: "0.3"\ntime_limit: "5"\ncrane: {count: "2", twin_lift: "false"}'
    settings = with_form(read_settings(config_with(tmp_path, text)), {}, PageWords())
    assert (settings.alpha, settings.budget.time_limit, settings.crane.count) == (0.3, 5, 2)
    assert (settings.crane.twin_lift, fields_of(settings)["twin_lift"]) == (False, False)
    with pytest.raises(InputError, match=r"crane\.count must be a whole number"):
        read_settings(config_with(tmp_path, 'crane: {count: "2.5"}'))
