"""A user's file: its bytes, and the sheets that they hold."""

import hashlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.decoding import decode
from railcrane.pipeline.sheets.delimited import KnownWords, split_text
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import is_composition, sheet_of_composition
from railcrane.pipeline.sheets.json.rows import sheet_of_rows
from railcrane.pipeline.sheets.json.text import is_json, parse_json
from railcrane.pipeline.sheets.sheet import Sheet
from railcrane.solvers.model.errors import InputError, did_you_mean

ZIP_SIGNATURE = b"PK\x03\x04"
OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_OPENING_TAG = re.compile(rb"<[^/]")


@dataclass(frozen=True)
class Source:
    """Read once, so that what is planned, copied and hashed is the same."""

    name: str
    data: bytes = field(repr=False)

    @classmethod
    def read(cls, path: Path) -> "Source":
        """Read a file. Raises InputError if it is missing or too large."""
        findings = Findings(str(path))
        try:
            with path.open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
        except FileNotFoundError:
            others = [other.name for other in path.parent.glob("*.*")]
            raise findings.refusal("no_such_file", hint=did_you_mean(path.name, others)) from None
        except OSError as error:
            raise findings.refusal("unreadable_file", reason=error.strerror) from None
        if len(data) > limits.FILE_BYTES:
            raise findings.refusal("large_file", megabytes=limits.FILE_BYTES // 1_000_000)
        return cls(path.name.encode(errors="replace").decode(), data)

    @property
    def sha256(self) -> str:
        """The checksum of its bytes."""
        return hashlib.sha256(self.data).hexdigest()

    def sheets(
        self, vocabulary: KnownWords, encoding: str | None, findings: Findings
    ) -> list[Sheet]:
        """Read the file's sheets. Its content decides how, whatever its name."""
        if self.data.startswith((ZIP_SIGNATURE, OLD_OFFICE_SIGNATURE)):
            return self._workbook(findings)
        text = decode(self.data, encoding, findings)
        if text.lstrip().lower().startswith(("<html", "<table", "<?xml", "<!doctype")):
            raise findings.refusal("web_page")
        if is_json(self.name, text):
            content = parse_json(text, findings)
            lay_out = sheet_of_composition if is_composition(content) else sheet_of_rows
            return [lay_out(content, findings)]
        return [split_text(text, vocabulary, findings)]

    def _workbook(self, findings: Findings) -> list[Sheet]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
                return self._read_workbook(findings)
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # a damaged file raises errors of every kind, and panics
            raise findings.refusal("unreadable_workbook") from error

    def _read_workbook(self, findings: Findings) -> list[Sheet]:
        from railcrane.pipeline.sheets.ods import read_ods
        from railcrane.pipeline.sheets.xls import read_xls
        from railcrane.pipeline.sheets.xlsx import read_xlsx

        if self.data.startswith(OLD_OFFICE_SIGNATURE):
            return list(read_xls(self.data, findings))
        with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            _require_modest(archive, findings)
            if "content.xml" in archive.namelist():
                return list(read_ods(archive, findings))
            return list(read_xlsx(self.data, archive, findings))


def _require_modest(archive: zipfile.ZipFile, findings: Findings) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise findings.refusal("unpacks_too_large", megabytes=limits.UNPACKED_BYTES // 1_000_000)
    parts = (member for member in archive.infolist() if member.filename.endswith(".xml"))
    elements = (1 for part in parts for _ in _OPENING_TAG.finditer(archive.read(part)))
    if sum(elements) > limits.CELLS:
        raise findings.too_many("cells_and_styles", limits.CELLS)


def sheets_of(
    sources: Sequence[Source],
    vocabulary: KnownWords,
    encoding: str | None,
    findings: Findings,
    has_others: bool = False,
) -> list[Sheet]:
    """Read files as the sheets of one. Among several, or if it `has_others`, a file is named."""
    sheets = []
    for source in sources:
        own = source.sheets(vocabulary, encoding, replace(findings, file_name=source.name))
        if len(sources) == 1 and not has_others:
            return own
        stem = re.sub(r"[\W_]+", " ", Path(source.name).stem)
        for sheet in own:
            name = f"{source.name}: {sheet.name}" if len(own) > 1 else source.name
            own_name = sheet.title if len(own) > 1 else stem
            sheets.append(replace(sheet, name=name, own_name=own_name))
    if len(sheets) > limits.SHEETS:
        raise findings.too_many("sheets", limits.SHEETS)
    return sheets


def joint_name(sources: Iterable[Source]) -> str:
    """What one or several files are called together."""
    return " + ".join(source.name for source in sources)
