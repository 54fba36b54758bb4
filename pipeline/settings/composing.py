"""A config from typed settings, for the commands that Hydra does not launch."""

from typing import Any, cast

from hydra import compose, initialize_config_module
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from railcrane.pipeline.settings.hydra_errors import explain
from railcrane.pipeline.settings.overrides import for_hydra, split_arguments
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.solvers.model.errors import InputError


def compose_config(arguments: list[str]) -> Config:
    """Compose Hydra's config, without the terminal's file, which `with_terminal` adds."""
    overrides, flags = split_arguments(arguments)
    if flags:
        raise InputError(f"'{flags[0]}' is not a setting of this command")
    try:
        with initialize_config_module("railcrane.conf", version_base="1.3"):
            return plain(compose("config", list(map(for_hydra, overrides))))
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(explain(error)) from error


def plain(composed: DictConfig) -> Config:
    """A composed config as plain values, with its interpolations resolved."""
    try:
        return cast(dict[str, Any], OmegaConf.to_container(composed, resolve=True))
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {str(error).splitlines()[0]}") from error
