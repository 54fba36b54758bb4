"""Hands out a plan's documents. Those for people are made when they are asked for."""

from dataclasses import replace

from railcrane.pipeline.report.documents import PAPERS, make_papers
from railcrane.pipeline.report.notices import notices
from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.run.folder import DOCUMENTS
from railcrane.pipeline.run.reopening import OutdatedError
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.store.runs import StoredPlan


def outcome_for_papers(service: Service, run: StoredPlan, language: str | None) -> Outcome | None:
    """Get a plan as its papers show it: with its standing, and unsafe if the news makes it so.

    Raises:
        InputError: Its folder holds no valid plan.
    """
    outcome = service.plans.outcome(run.id)
    if outcome is None:
        return None
    if board := service.board(run.upload, language):
        outcome = board.with_standing(run.id, outcome)
        if outcome.standing is Standing.IN_FORCE:
            outcome = board.as_it_stands(outcome)
    return replace(
        outcome, settings=replace(outcome.settings, language=language or outcome.settings.language)
    )


def document_names(service: Service, run: StoredPlan) -> list[str]:
    """List the documents that a run has."""
    stored = [name for name in run.record.files if name in DOCUMENTS]
    try:
        outcome = service.plans.outcome(run.id)
    except OutdatedError:
        return stored
    if outcome is None:
        return stored
    papers = [name for name in PAPERS if name != "notices.txt" or notices(outcome, outcome.words)]
    return list(dict.fromkeys([*stored, *papers]))


def document(service: Service, run: StoredPlan, name: str, language: str | None) -> bytes | None:
    """Get one of a run's documents, or None if it has no such one.

    An older release's plan that does not hold today has its files as they were made.

    Raises:
        InputError: The plan's files have been edited, so that it breaks a rule.
    """
    try:
        outcome = outcome_for_papers(service, run, language)
    except OutdatedError:
        outcome = None
    if outcome and name in PAPERS:
        return dict(make_papers(outcome, [name])).get(name)
    path = run.folder / name
    if name in DOCUMENTS and path.is_file() and not path.is_symlink():
        return path.read_bytes()
    return None
