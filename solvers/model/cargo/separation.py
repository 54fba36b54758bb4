"""The words and the figures of the rules that keep dangerous goods apart.

The checker and the solvers each apply these for themselves. docs/wagons.md explains them.
"""

import re
from typing import NamedTuple

from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.wording import phrase

DANGEROUS = "dangerous"
"""In place of a class: any class."""
CARGO = "cargo"
"""In place of a class: any unit that does not have the same classes as the other one."""
LOCOMOTIVE = "locomotive"
"""In place of a class: the locomotive, which stands ahead of wagon 1."""
WORDS = (DANGEROUS, CARGO, LOCOMOTIVE)

# RID 7.5.3: these explosives are kept from these classes by 18 m, or by wagons with four axles in
# all. Division 1.4 is exempt.
RID_EXPLOSIVES = ("1.1", "1.2", "1.3", "1.5", "1.6")
RID_KEPT_AWAY = ("2.1", "3", "4.1", "4.2", "4.3", "5.1", "5.2")
RID_METRES = 18
RID_AXLES = 4

_METRES = re.compile(r"(\d+(?:\.\d+)?) ?m")


class Separation(NamedTuple):
    """One entry of the setting `separation`."""

    one: str
    """A class, or `DANGEROUS`."""
    other: str
    """A class, or one of the `WORDS`."""
    least: int | str
    """The number of wagons between them, or their length as text such as "18m"."""

    @property
    def metres(self) -> float | None:
        """The least length of the wagons between them, if the rule is given so."""
        return float(self.least[:-1]) if isinstance(self.least, str) else None


def separation_from(one: object, other: object, least: object) -> Separation:
    """Check one entry of the setting, and put its class first. Raises InputError."""
    first, second = sorted((str(one), str(other)), key=lambda name: name in (CARGO, LOCOMOTIVE))
    if first in (CARGO, LOCOMOTIVE):
        raise InputError(
            phrase(
                "separation needs a class or '{dangerous}' beside '{second}'",
                dangerous=DANGEROUS,
                second=second,
            )
        )
    if metres := _METRES.fullmatch(str(least)):
        require_range("the metres between two hazard classes", float(metres[1]), 0, 10_000)
        return Separation(first, second, f"{float(metres[1]):g}m")
    if not re.fullmatch(r"-?\d+(\.0)?", str(least)):
        raise InputError(
            phrase(
                "separation needs a number of wagons, or metres such as 18m, not '{least}'",
                least=least,
            )
        )
    wagons = int(float(str(least)))
    require_range("the wagons between two hazard classes", wagons, 0, 1000)
    return Separation(first, second, wagons)
