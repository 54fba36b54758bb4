"""Warns of overrides that the kind of command leaves unused."""

from railcrane.pipeline.report.screen import console
from railcrane.pipeline.settings.catalogue import unused_settings

ONLY_IN_SWEEPS = ("hydra.sweep", "hydra.launcher", "hydra/launcher", "hydra.sweeper")


def warn_of_unused(typed: set[str], is_sweep: bool, study: object = None) -> None:
    """Warn of typed settings that this kind of run does not use."""
    if is_sweep:
        warnings = unused_settings(typed, ["hydra.run"], "in a sweep; see hydra.sweep.dir")
    else:
        warnings = unused_settings(typed, ONLY_IN_SWEEPS, "in a single run; -m makes a sweep")
        if study in ("paper", "tune") and "study" in typed:
            warnings.append(f"study={study} is not used in a single run; -m makes a sweep.")
    if "manifest" in typed:
        warnings += unused_settings(typed, ["instance"], "beside manifest")
    for warning in warnings:
        console.warn(warning)
