"""Keeps the page to the person at this machine."""

from flask import Flask, Response, abort, request

from railcrane.pipeline.sheets import limits

LARGEST_REQUEST = limits.FILE_BYTES + 100_000
HEADERS = {
    # Charts carry their styles inline. No script does.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def guard(app: Flask, port: int) -> None:
    """Make the app answer only its own page on this computer, and limit uploads."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
    app.config |= {"MAX_CONTENT_LENGTH": LARGEST_REQUEST, "MAX_FORM_MEMORY_SIZE": LARGEST_REQUEST}

    @app.before_request
    def turn_others_away() -> None:
        """Another site can point its own name at 127.0.0.1, or send its visitors' browsers here."""
        host = request.headers.get("Host", "").lower()
        origin = request.headers.get("Origin") or request.headers.get("Referer") or f"http://{host}"
        ours = f"{origin}/".startswith(f"http://{host}/")
        site = request.headers.get("Sec-Fetch-Site", "none")
        if host not in hosts or not ours or site not in ("none", "same-origin"):
            advice = f"Type its address into the browser: http://127.0.0.1:{port}"
            text = f"This page does not answer other sites. {advice}\n"
            abort(Response(text, 403, mimetype="text/plain"))

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response
