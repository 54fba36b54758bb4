"""Takes the files that a browser has sent."""

from collections.abc import Sequence
from pathlib import PureWindowsPath

from flask import abort, request

from railcrane.pipeline.settings.groups import MOST_FILES
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.web.app_state import app_state
from railcrane.solvers.model.errors import InputError


def dropped_files() -> list[Source]:
    """The request's files, or else its pasted cells."""
    files = [file for file in request.files.getlist("file") if file.filename]
    if files:
        return [Source(PureWindowsPath(f.filename or "").name[-120:], f.read()) for f in files]
    if (cells := request.form.get("cells", "")).strip():
        return [Source("pasted.csv", cells.encode("utf-8-sig"))]
    raise InputError(app_state().words()("nothing_given"))


def keep_upload(sources: Sequence[Source], example: str | None = None) -> str:
    """Store an upload, and return its id."""
    if len(sources) > MOST_FILES or sum(len(each.data) for each in sources) > limits.FILE_BYTES:
        abort(413)
    return app_state().store.add_upload(sources, example)
