"""Puts Hydra's errors into a user's words."""

import re
from importlib.resources import files

from hydra.errors import MissingConfigException

from railcrane.pipeline.disk.record import params_of
from railcrane.pipeline.settings.catalogue import HYDRA_GROUPS, SETTINGS
from railcrane.pipeline.settings.terminal_file import bundled_config
from railcrane.solvers.model.errors import did_you_mean

EXTRAS = {"hydra/launcher/ray": "ray", "hydra/sweeper/optuna": "tune"}


def explain(error: BaseException) -> str:
    """Hydra's error, in words that a user can act on."""
    text = str(error).strip()
    if isinstance(error, MissingConfigException) and error.missing_cfg_file:
        return _unknown_choice(error.missing_cfg_file, list(error.options or ()))
    if found := re.search(r"Could not override '([^']+)'", text):
        return f"there is no setting {found[1]}{_advice(found[1])}"
    if found := re.search(r"Ambiguous value for argument '(.+)'", text):
        values = re.sub(r"^([^=]+)='(.*)'$", r"\1=\2", found[1].replace("','", ","))
        return f"{values} gives several values; add -m to run them all (decimals take a point)"
    if "See https://hydra.cc" in text and hasattr(error, "override"):
        return f"'{error.override}' cannot be read as SETTING=VALUE; see railcrane --help"
    return " ".join(text.splitlines()[:2]) or type(error).__name__


def _unknown_choice(path: str, options: list[str]) -> str:
    if extra := EXTRAS.get(path):
        return f"{path} needs an extra; in Railcrane's checkout, run: pip install '.[{extra}]'"
    group, _, choice = path.rpartition("/")
    listed = f"; choose from {', '.join(options)}" if options else ""
    return f"there is no {group} '{choice}'{did_you_mean(choice, options) or listed}"


def _advice(key: str) -> str:
    root = files("railcrane.conf")
    owners: dict[str, str] = {}
    for group in HYDRA_GROUPS:
        # A setting is said to belong to the plainest choice that has it.
        for file in sorted((root / group).iterdir(), key=lambda file: (len(file.name), file.name)):
            if file.name.endswith(".yaml"):
                names = dict(params_of({group: bundled_config(group, file.name)}))
                owners = dict.fromkeys(names, f"{group}={file.name.removesuffix('.yaml')}") | owners
    if key in owners:
        return f" here; it belongs to {owners[key].removesuffix('-cold')}"
    known = [*SETTINGS, *owners, "experiment"]
    return did_you_mean(key, known) or "; railcrane --help lists them"
