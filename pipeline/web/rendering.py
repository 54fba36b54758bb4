"""Renders one of the page's templates."""

from typing import Any

from flask import request

from railcrane.pipeline.report.page import environment
from railcrane.pipeline.report.words import Words


def render(template: str, words: Words, **values: Any) -> str:
    """Fill in one of the page's templates."""
    here = request.full_path.rstrip("?") if request.method == "GET" else "/"
    return environment(__package__).get_template(template).render(words=words, here=here, **values)
