"""Printed paths can be pasted into the system's own shell."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from railcrane.pipeline.report.screen import console


@pytest.mark.parametrize(
    ("path", "printed"),
    [
        (r"outputs\2026-03-02\14-00-00-a1b2c3", r"outputs\2026-03-02\14-00-00-a1b2c3"),
        (r"D:\작업\run", r"D:\작업\run"),
        (r"C:\My plans\run", r'"C:\My plans\run"'),
        (r"R&D\run", r'"R&D\run"'),
        (r"O'Neil\run(1)", '"O\'Neil\\run(1)"'),
        ("\\\\server\\our plans\\", r'"\\server\our plans\."'),
    ],
)
def test_a_windows_path_has_double_quotes_where_it_needs_any(path, printed):
    assert console.quoted_for_windows(path) == printed


@pytest.mark.parametrize(("system", "printed"), [("win32", '"my run"'), ("linux", "'my run'")])
def test_the_quotes_are_those_of_the_system(monkeypatch, system, printed):
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform=system))
    assert console.as_argument(Path.cwd() / "my run") == printed
