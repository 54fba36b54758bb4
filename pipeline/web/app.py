"""Puts the pages and the API together, with their guards and their answers to errors."""

import io
import logging
import mimetypes
from collections.abc import Callable
from importlib.resources import files

from flask import Flask, Response, redirect, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import Forbidden, HTTPException, Unauthorized

from railcrane.pipeline.disk.faults import SaveError, explain
from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.report.charts.fonts import korean_web_font
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.pipeline.web import home_pages, plan_pages, train_pages
from railcrane.pipeline.web.api import routes, shifts  # noqa: F401  (importing registers them)
from railcrane.pipeline.web.api.operations import new_app
from railcrane.pipeline.web.api.problems import problem_for
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.board import pages as board_pages
from railcrane.pipeline.web.forms import complaint
from railcrane.pipeline.web.guards import Access, guard, guard_cabs, is_of_api
from railcrane.pipeline.web.live import cab, desk, gate
from railcrane.pipeline.web.wording import PageWords, render
from railcrane.solvers.model.errors import InputError

YEAR_S = 365 * 86_400
MESSAGES = {404: "not_found", 405: "not_found", 413: "too_large"}


def create_app(state: AppState, port: int, access: Access = Access()) -> Flask:
    """Make the app: the API, and the page unless `access` leaves it out, guarded for a port."""
    app = new_app(__name__, None if access.is_api_only else "static")
    app.extensions["state"] = state
    app.url_map.merge_slashes = False  # its redirect would lead past a proxy's TLS
    guard(app, port, access, state.store)
    if not access.is_api_only:
        _add_pages(app)

    @app.after_request
    def keep_fresh(response: Response) -> Response:
        """Forbid caching, so that Back shows the shift as it stands and no proxy keeps a plan."""
        if response.mimetype == "text/html" or is_of_api(request.path):
            response.cache_control.no_store = True
        return response

    @app.errorhandler(Exception)
    def answer_error(error: Exception) -> ResponseReturnValue:
        if access.is_api_only or is_of_api(request.path) or isinstance(error, Unauthorized):
            return problem_for(error)
        if isinstance(error, Forbidden):
            advice = f"Type its address into the browser: http://{access.authority(port)}"
            text = f"This page does not answer other sites. {advice}\n"
            return Response(text, 403, mimetype="text/plain")
        return _apology(error, state.words())

    return app


def _add_pages(app: Flask) -> None:
    app.register_blueprint(home_pages.pages)
    app.register_blueprint(train_pages.pages)
    app.register_blueprint(plan_pages.pages)
    app.register_blueprint(board_pages.pages)
    app.register_blueprint(desk.pages)
    app.register_blueprint(gate.pages)
    app.register_blueprint(cab.pages)
    _add_styles_and_words(app)


def create_cab_app(state: AppState) -> Flask:
    """Make the app for other machines. It has only the cranes' screens, each behind its code."""
    app = Flask(__name__)
    app.extensions["state"] = state
    app.config[cab.NEEDS_CODES] = True
    guard_cabs(app)
    app.register_blueprint(cab.pages)
    app.add_url_rule("/", "start", lambda: redirect("/cab", 303))
    _add_styles_and_words(app)

    @app.errorhandler(Exception)
    def answer_error(error: Exception) -> ResponseReturnValue:
        """Tell another machine nothing but the status."""
        if isinstance(error, HTTPException):
            return Response(error.name, error.code, mimetype="text/plain")
        report_fault(error)
        return Response("Railcrane cannot answer now.", 503, mimetype="text/plain")

    return app


def _add_styles_and_words(app: Flask) -> None:
    # On Windows the registry may call a script plain text, and browsers then refuse to run it.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app.add_url_rule("/report.css", "styles", _report_part("page.css", "text/css"))
    app.add_url_rule("/tips.js", "tips", _report_part("tips.js", "text/javascript"))
    app.add_url_rule("/korean.ttf", view_func=_korean_font)
    app.add_url_rule("/language", view_func=_choose_language, methods=["POST"])


def _apology(error: Exception, words: PageWords) -> ResponseReturnValue:
    if isinstance(error, InputError):
        return render("sorry.html", words, message=complaint(error, words), may_go_back=True), 422
    if isinstance(error, HTTPException):
        status = error.code or 500
        message = words(MESSAGES.get(status, "went_wrong"))
    elif isinstance(error, OSError):
        logging.getLogger(__name__).error("A file could not be used", exc_info=error)
        status = 507 if isinstance(error, SaveError) else 500
        message = words.said(explain(error))
    else:
        status = 500
        message = f"{words('went_wrong')}\n{words.said(report_fault(error))}"
    return render("sorry.html", words, message=message, may_go_back=False), status


def _report_part(name: str, mimetype: str) -> Callable[[], Response]:
    path = files("railcrane.pipeline.report") / "templates" / name
    return lambda: Response(path.read_bytes(), mimetype=mimetype)


def _korean_font() -> Response:
    return send_file(io.BytesIO(korean_web_font()), "font/ttf", max_age=YEAR_S)


def _choose_language() -> ResponseReturnValue:
    back = request.form.get("back", "")
    is_own_page = (
        back.startswith(("/trains/", "/plans/", "/shifts/", "/cab")) and back.isprintable()
    )
    response = redirect(back if is_own_page else "/", 303)
    if (language := request.form.get("language")) in LANGUAGES:
        response.set_cookie("railcrane-language", language, max_age=YEAR_S, samesite="Strict")
    return response
