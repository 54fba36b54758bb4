"""Puts the pages together, with their guards and what they say when something is wrong."""

import io
import logging
import mimetypes
from collections.abc import Callable
from importlib.resources import files

from flask import Flask, Response, redirect, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from railcrane.pipeline.config.translation import LANGUAGES
from railcrane.pipeline.report.charts.fonts import korean_web_font
from railcrane.pipeline.web import home_pages, plan_pages, train_pages
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.board import pages as board_pages
from railcrane.pipeline.web.forms import complaint
from railcrane.pipeline.web.guards import guard
from railcrane.pipeline.web.wording import render
from railcrane.solvers.model.errors import InputError

YEAR_S = 365 * 86_400
MESSAGES = {404: "not_found", 405: "not_found", 413: "too_large"}


def create_app(state: AppState, port: int) -> Flask:
    """The planner's page as a Flask app, guarded for this port."""
    app = Flask(__name__)
    app.extensions["state"] = state
    # On Windows the registry may call a script plain text, and browsers then refuse to run it.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    guard(app, port)
    app.register_blueprint(home_pages.pages)
    app.register_blueprint(train_pages.pages)
    app.register_blueprint(plan_pages.pages)
    app.register_blueprint(board_pages.pages)
    app.add_url_rule("/report.css", "styles", _report_part("page.css", "text/css"))
    app.add_url_rule("/tips.js", "tips", _report_part("tips.js", "text/javascript"))
    app.add_url_rule("/korean.ttf", view_func=_korean_font)
    app.add_url_rule("/language", view_func=_choose_language, methods=["POST"])

    @app.after_request
    def keep_pages_fresh(response: Response) -> Response:
        """So that Back shows the shift as it stands."""
        if response.mimetype == "text/html":
            response.cache_control.no_store = True
        return response

    @app.errorhandler(Exception)
    def explain(error: Exception) -> ResponseReturnValue:
        words = state.words()
        if isinstance(error, InputError):
            return render(
                "sorry.html", words, message=complaint(error, words), may_go_back=True
            ), 422
        status = error.code or 500 if isinstance(error, HTTPException) else 500
        if status == 500:
            logging.getLogger(__name__).error("A request failed", exc_info=error)
        message = words(MESSAGES.get(status, "went_wrong"))
        return render("sorry.html", words, message=message, may_go_back=False), status

    return app


def _report_part(name: str, mimetype: str) -> Callable[[], Response]:
    path = files("railcrane.pipeline.report") / "templates" / name
    return lambda: Response(path.read_bytes(), mimetype=mimetype)


def _korean_font() -> Response:
    return send_file(io.BytesIO(korean_web_font()), "font/ttf", max_age=YEAR_S)


def _choose_language() -> ResponseReturnValue:
    back = request.form.get("back", "")
    is_own_page = back.startswith(("/trains/", "/plans/", "/shifts/")) and back.isprintable()
    response = redirect(back if is_own_page else "/", 303)
    if (language := request.form.get("language")) in LANGUAGES:
        response.set_cookie("railcrane-language", language, max_age=YEAR_S, samesite="Strict")
    return response
