"""How a day differs from its bookings, and how a plan fares on such days."""

from dataclasses import dataclass

from railcrane.solvers.model.declaring import check_declared, setting
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.visits import Visit

HOUR_S = 3600
MOST_DAYS = 10_000
MOST_LIFTS_TRIED = 300
PRESETS = ("none", "typical", "bad")


@dataclass(frozen=True, kw_only=True)
class Noise:
    """What is drawn for each simulated day. The defaults are `noise=typical`, and are assumed.

    Attributes:
        name: The preset that was chosen.
        truck_sd_s: The standard deviation of a truck's arrival around its booking.
        unbooked: The share of the trucks at the stacks that come without a booking.
        no_show: The share of the booked trucks at the stacks that do not come.
        handling: The share by which each lift's handling may be quicker or slower.
        pace: The share by which all of a day's handling may be slower.
        train_late_s: How late a train arrives, on average. Its departure stays.
        outages: How often each crane breaks down in a day, on average.
        outage_s: How long a breakdown lasts, on average.
    """

    name: str | None = setting(None, choices=PRESETS, describes_yard=False)
    truck_sd_s: float = setting(900.0, between=(0, 6 * HOUR_S), describes_yard=False)
    unbooked: float = setting(0.05, between=(0, 1), describes_yard=False)
    no_show: float = setting(0.02, between=(0, 1), describes_yard=False)
    handling: float = setting(0.25, between=(0, 0.9), describes_yard=False)
    pace: float = setting(0.1, between=(0, 2), describes_yard=False)
    train_late_s: float = setting(600.0, between=(0, 6 * HOUR_S), describes_yard=False)
    outages: float = setting(0.1, between=(0, 10), describes_yard=False)
    outage_s: float = setting(1200.0, between=(1, 6 * HOUR_S), describes_yard=False)

    def __post_init__(self) -> None:
        check_declared(self, "noise.")


def can_be_tried(problem: ProblemData) -> bool:
    """Say whether a plan for a problem can be tried on drawn days: a first plan of one train."""
    is_small = len(problem.to_lift) <= MOST_LIFTS_TRIED and len(problem.trains) <= 1
    return is_small and not problem.is_revision


@dataclass(frozen=True)
class Holding:
    """How a plan fares on drawn days.

    Attributes:
        on_time_share: The share of the days on which no train is late. None without a departure.
        reliability: The share of the days for which the times below hold, if one was asked for.
        finish_s: When the last lift has ended, on that share of the days.
        ends_s: The same for each window.
    """

    on_time_share: float | None
    reliability: float | None = None
    finish_s: float | None = None
    ends_s: tuple[tuple[Visit, float], ...] = ()

    @property
    def falls_short(self) -> bool:
        """Whether the departure is kept less often than was asked for."""
        return self.on_time_share is not None and self.on_time_share < (self.reliability or 0)
