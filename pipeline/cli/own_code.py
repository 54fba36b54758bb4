"""Builds the user's own solver, policy and metrics. No other module runs a `_target_`."""

import pkgutil
import sys
from collections.abc import Iterable
from typing import Any

from railcrane.pipeline.inputs import OwnCode
from railcrane.pipeline.report.json_files import ResultFile
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.own_code import TARGET, Target
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.own_code import blaming


def make_importable(folders: Iterable[str]) -> None:
    """Let `_target_` find modules in some folders, after those that are installed."""
    sys.path += [folder for folder in folders if folder not in sys.path]


def build(settings: Settings) -> OwnCode:
    """Make an object of each class that the settings name. Raises InputError if one fails."""
    own = settings.own
    metrics = {}
    for name, target in settings.metrics.items():
        if name in ResultFile.__annotations__ or name in ("day", "job", "instance", "message"):
            raise InputError(f"metrics.{name} has the name of one of Railcrane's own figures")
        metrics[name] = _built(f"metrics.{name}", target, "measure")
    solver = _built(f"solver={settings.solver}", own.solver, "solve") if own.solver else None
    policy = _built(f"policy={settings.policy}", own.policy, "choose") if own.policy else None
    return OwnCode(solver, policy, metrics)


def _built(name: str, target: Target, method: str) -> Any:
    from hydra.utils import instantiate

    try:
        with blaming(name):
            pkgutil.resolve_name(str(target[TARGET]))
    except InputError as error:
        if isinstance(cause := error.__cause__, ImportError | AttributeError | ValueError):
            hint = "its module must be in this folder, in --config-dir or on PYTHONPATH"
            raise InputError(f"{name}: {target[TARGET]} is not found ({cause}); {hint}") from None
        raise
    with blaming(name):
        made = instantiate(dict(target), _convert_="all")
    if not callable(getattr(made, method, None)):
        raise InputError(f"{name}: {target[TARGET]} has no method `{method}`")
    return made
