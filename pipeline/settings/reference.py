"""Writes `conf/config.yaml` and the reference from the declarations. `make settings` runs it."""

from pathlib import Path

import yaml

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.settings.catalogue import HYDRA_GROUPS, SETTINGS
from railcrane.pipeline.settings.terminal_file import nested
from railcrane.solvers.model.declaring import Declaration

MARK = "<!-- `make settings` writes what follows. -->\n"
SECTIONS = {
    "terminal": "What is planned",
    "encoding": "Reading a list\n\n[Your lists](lists.md) explains these.",
    "alpha": "The aim and the cranes\n\n[Wagons and cranes](wagons.md) explains these.",
    "stacks.bay_m": "The yard\n\n[Stacks and the whole day](stacks.md) explains these.",
    "deadline_s": "Limits\n\n[Wagons and cranes](wagons.md) explains these.",
    "start_time": "The clock and the documents",
    "plan": "Earlier plans\n\n[Re-planning](replanning.md) explains these.",
    "policy": "Uncertain days\n\n[The day as it happens](simulation.md) explains these.",
    "solver": "The search\n\nSee [the solvers](solvers.md) and [experiments](experiments.md).",
}
"""The reference's headings, each by the first setting under it."""
CONFIG_HEAD = """\
# `make settings` writes this file from the settings' declarations. docs/settings.md explains each.
# In YAML, put clock times in quotes: 18:30 without them is the number 1110.
defaults:
  - _self_
{groups}
  - policy: null
  - noise: null
  - metrics: null
  - experiment: null
  - override hydra/help: railcrane
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

"""
CONFIG_FOOT = """
hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}-${unique:}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}-${unique:}-sweep
  job:
    chdir: false
"""


def config_text() -> str:
    """Make the text of Hydra's main config, with every default."""
    groups = "\n".join(f"  - {name}: {SETTINGS[name].default}" for name in HYDRA_GROUPS)
    defaults = {name: each.default for name, each in SETTINGS.items() if name not in HYDRA_GROUPS}
    body = yaml.safe_dump(nested(defaults), sort_keys=False)
    return CONFIG_HEAD.format(groups=groups) + body + CONFIG_FOOT


def reference_text(page: str) -> str:
    """Return the text of docs/settings.md, with its last section written afresh."""
    lines = []
    for name, each in SETTINGS.items():
        if name in SECTIONS:
            lines.append(f"\n### {SECTIONS[name]}\n")
            lines += ["| Setting | Meaning | Values | Default |", "|---|---|---|---|"]
        default = "" if each.default in (None, [], {}) else str(each.default).lower()
        lines.append(f"| `{name}` | {each.meaning} | {_values_of(each.declared)} | {default} |")
    return page.partition(MARK)[0] + MARK + "\n".join(lines) + "\n"


def _values_of(declared: Declaration) -> str:
    if declared.between:
        return "{:,.10g} to {:,.10g}".format(*declared.between)
    return ", ".join(declared.choices)


if __name__ == "__main__":
    write_file(Path("conf/config.yaml"), config_text())
    path = Path("docs/settings.md")
    write_file(path, reference_text(path.read_text("utf-8")))
