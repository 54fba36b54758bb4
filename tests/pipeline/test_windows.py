"""What differs on Windows, as far as any system can test it. `make wine` runs the real thing."""

import errno
import nturl2path
import sys
from pathlib import PurePosixPath, PureWindowsPath
from urllib.parse import urlparse

from railcrane.pipeline.disk.faults import SaveError, explain
from railcrane.pipeline.settings.overrides import for_hydra
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.tracking.moving import folder_uri


def test_a_network_folder_has_an_address_without_a_host():
    uri = urlparse(folder_uri(PureWindowsPath(r"\\server\share\a b")))
    assert (uri.netloc, nturl2path.url2pathname(uri.path)) == ("", r"\\server\share\a b")
    assert folder_uri(PureWindowsPath(r"C:\runs")) == "file:///C:/runs"
    assert folder_uri(PurePosixPath("/runs")) == "file:///runs"


def test_a_backslash_before_an_interpolation_separates_folders(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr("os.sep", "\\")
        override = for_hydra(r"hydra.run.dir=C:\runs\${alpha}")
    assert override == r"hydra.run.dir='C:\runs/${alpha}'"


def test_a_path_that_is_too_long_is_not_called_missing(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        said = [explain(SaveError(errno.ENOENT, "Not found", "x" * size)) for size in (20, 250)]
    assert ["too long" in text for text in said] == [False, True]


def test_no_upload_is_named_after_a_device(tmp_path):
    store = RunStore(tmp_path)
    upload = store.add_upload([Source(f"{name}.csv", b"x") for name in ("CON", "lpt1", "cones")])
    assert [path.stem for path in store.upload(upload)[1]] == ["CON_", "lpt1_", "cones"]
