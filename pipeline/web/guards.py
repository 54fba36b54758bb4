"""Keeps the page to the person at this machine, and the API to them or to the token's holders."""

import hashlib
import hmac
from dataclasses import dataclass, field

from flask import Flask, Response, g, request
from werkzeug.exceptions import Forbidden, Unauthorized

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.store.runs import RunStore

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = limits.FILE_BYTES + 100_000
LARGEST_TAP = 10_000
HEADERS = {
    # Charts carry their styles inline. No script does.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


@dataclass(frozen=True)
class Access:
    """Who may use a server."""

    host: str = LOOPBACK
    """The address on which it listens."""
    token: str | None = field(default=None, repr=False)
    """If there is one, the API needs it, and so does each page of what the API has made."""
    is_api_only: bool = False
    """It then has no page, and may go by any name."""

    def __post_init__(self) -> None:
        assert self.token or not self.is_api_only

    def authority(self, port: int) -> str:
        """Give the server's host and port, as an address has them."""
        return f"[{self.host}]:{port}" if ":" in self.host else f"{self.host}:{port}"


def is_of_api(path: str) -> bool:
    """Whether a request is for the API, and not for the page."""
    return path.startswith("/api/")


def guard(app: Flask, port: int, access: Access, store: RunStore) -> None:
    """Make the app answer only those who may use it, and limit uploads."""
    names = f"{LOOPBACK}:{port}", f"localhost:{port}", access.authority(port)
    hosts = {name.removesuffix(":80") for name in names}
    app.config |= {"MAX_CONTENT_LENGTH": LARGEST_REQUEST, "MAX_FORM_MEMORY_SIZE": LARGEST_REQUEST}

    @app.before_request
    def turn_others_away() -> None:
        """Refuse other sites, which can point their name at 127.0.0.1 or send browsers here."""
        host = request.headers.get("Host", "").lower()
        is_named_right = access.is_api_only or host in hosts
        if not (is_named_right and _is_from_this_site(may_have_tls=access.is_api_only)):
            raise Forbidden("Railcrane does not answer other sites.")
        g.may_see_api = not access.token or _has_token(access.token)
        is_for_api = access.is_api_only or is_of_api(request.path)
        if (is_for_api and not g.may_see_api) or is_withheld(store, _upload_asked_for(store)):
            advice = "Send the server's token, as Authorization: Bearer TOKEN."
            raise Unauthorized(advice)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        if response.status_code == 401:  # Werkzeug would not quote the realm, as RFC 9110 asks
            response.headers["WWW-Authenticate"] = 'Bearer realm="Railcrane"'
        return response


def guard_cabs(app: Flask) -> None:
    """Make the cranes' app turn other sites away. It may go by any name, behind a proxy too."""
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_TAP

    @app.before_request
    def turn_others_away() -> None:
        if not _is_from_this_site(may_have_tls=True):
            raise Forbidden

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        if response.mimetype == "text/html":
            response.cache_control.no_store = True
        return response


def _is_from_this_site(may_have_tls: bool) -> bool:
    host = request.headers.get("Host", "").lower()
    origin = request.headers.get("Origin") or request.headers.get("Referer") or f"http://{host}"
    schemes = ("http", "https") if may_have_tls else ("http",)
    is_ours = f"{origin}/".startswith(tuple(f"{scheme}://{host}/" for scheme in schemes))
    return is_ours and request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")


def is_withheld(store: RunStore, upload: str | None) -> bool:
    """Whether an upload and its plans are the API's, and this request lacks the token."""
    return not g.may_see_api and store.is_from_api(upload)


def _upload_asked_for(store: RunStore) -> str | None:
    """Find the upload that a page's address names, itself or by one of its plans."""
    named = request.view_args or {}
    return named.get("upload") or named.get("shift_id") or store.upload_of(named.get("plan_id", ""))


def _has_token(token: str) -> bool:
    """Check the request's token. Digests are compared, so the time taken tells nothing of it."""
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    ours, theirs = (hashlib.sha256(text.encode()).digest() for text in (token, given.strip()))
    return hmac.compare_digest(ours, theirs) and scheme.lower() == "bearer"
