"""Keeps the password in a tracking address out of every file and message."""

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

from railcrane.pipeline.disk.files import write_file

MASK = "***"
# Jobs in other processes inherit the environment, so the real addresses travel in it.
KEPT = "RAILCRANE_TRACKING_ADDRESSES"
_IN_TEXT = re.compile(r"(?<=://)([^\s:/]*):(?!\d+(?:/|\s|$))(\S*)@")
_IN_ADDRESS = re.compile(r"(?<=://)([^:/]*):(.*)@")
_IN_QUERY = re.compile(r"(?i)([?&;](?:password|passwd|pwd|token|secret)=)([^&;\s'\"]*)")


def masked(address: str) -> str:
    """Remembers the real address, for `unmasked` and `without_password`."""
    hidden = _IN_QUERY.sub(rf"\1{MASK}", _IN_ADDRESS.sub(rf"\1:{MASK}@", address))
    if hidden != address and address not in _known():
        os.environ[KEPT] = "\n".join([*os.environ.get(KEPT, "").splitlines(), address])
    return hidden


def unmasked(address: str) -> str:
    """Put an address's password back, if this process knows it.

    Libraries also read the environment.
    """
    real = next((known for known in _known() if masked(known) == address), address)
    if MASK in real:
        return re.sub(rf"[&;]?\w+={re.escape(MASK)}", "", _without_masked_login(real))
    return _IN_ADDRESS.sub(lambda found: f"{_escaped(found[1])}:{_escaped(found[2])}@", real)


def without_password(text: str) -> str:
    """Text with the passwords in its addresses masked."""
    for address in _known():
        text = text.replace(address, masked(address))
    return _IN_QUERY.sub(rf"\1{MASK}", _IN_TEXT.sub(rf"\1:{MASK}@", text))


def scrubbed(content: bytes) -> bytes:
    """A settings file without its passwords."""
    text = content.decode("utf-8", "surrogateescape")
    return without_password(text).encode("utf-8", "surrogateescape")


def scrub_file(path: Path) -> None:
    """Take the passwords out of a file, such as Hydra's copy of a user's config."""
    if path.is_file() and (clean := scrubbed(content := path.read_bytes())) != content:
        write_file(path, clean)


def without_secrets(message: str) -> str:
    """Take the passwords out of a library's message, which may quote one on its own."""
    for found in filter(None, map(_IN_ADDRESS.search, _known())):
        for form in {found[2], _escaped(found[2]), unquote(found[2])} - {""}:
            message = message.replace(form, MASK)
    return without_password(message)


def _known() -> list[str]:
    addresses = [*os.environ.get(KEPT, "").splitlines(), os.environ.get("MLFLOW_TRACKING_URI", "")]
    return [address for address in addresses if address and MASK not in address]


def _escaped(part: str) -> str:
    return quote(unquote(part), safe="")


def _without_masked_login(address: str) -> str:
    """A database driver finds the password by the user's name. MLflow's client wants both."""
    keeps_user = not address.startswith("http")
    return _IN_ADDRESS.sub(lambda found: f"{_escaped(found[1])}@" * keeps_user, address)
