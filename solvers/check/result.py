"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum

from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import counted, listed, minutes_and_seconds


class Status(StrEnum):
    """How a solve ended.

    Attributes:
        OPTIMAL: No better plan exists. That is proved, for what is left behind or late too.
        FEASIBLE: There is a plan, which is not proved best.
        UNSAFE: There is a plan, but a wagon must not leave. The gap says how good the plan is.
        INFEASIBLE: It is proved that there is no plan.
        UNKNOWN: No plan was found, and none is ruled out.
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    UNSAFE = "unsafe"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


def status_of_plan(plan: Evaluation, is_best: bool) -> Status:
    """Return the status of a valid plan. `is_best` says that no plan is better, by a proof."""
    if plan.unsafe:
        return Status.UNSAFE
    return Status.OPTIMAL if is_best else Status.FEASIBLE


class Method(StrEnum):
    """What a plan or a bound can come from. docs/solvers.md says what each is."""

    START = "start"
    RULE = "rule"
    ANNEALING = "annealing"
    RELAXATION = "relaxation"
    CPSAT_PHASES = "cpsat_phases"
    CPSAT_PAIRS = "cpsat_pairs"
    GA = "ga"
    MILP = "milp"
    NMIP = "nmip"
    OWN = "own"
    WORKLOAD = "workload"
    SHARING = "sharing"
    SHORTEST_RUN = "shortest_run"
    CARRYING = "carrying"


@dataclass(frozen=True)
class Progress:
    """The best plan's value and the bound, at one moment of a solve."""

    elapsed_s: float
    objective: float | None
    lower_bound: float | None


@dataclass(frozen=True)
class WayOut:
    """What a short search found with one or both of the `allow` settings, in feet and seconds."""

    allow: tuple[str, ...]
    left_behind: tuple[str, ...]
    left_ft: int
    late_s: float

    def __str__(self) -> str:
        loads = f"{counted(len(self.left_behind), 'load')} behind, {self.left_ft} ft in all"
        costs = []
        if self.left_behind:
            costs.append(f"leaves {loads} ({listed(self.left_behind)})")
        if self.late_s:
            costs.append(f"is {minutes_and_seconds(self.late_s)} late")
        flags = " and ".join(f"allow.{name}=true" for name in self.allow)
        plan = f"With {flags} there is a plan"
        return f"{plan} that {' and '.join(costs)}" if costs else plan


@dataclass(frozen=True)
class Result:
    """A solver's answer.

    Attributes:
        solver: The solver's name.
        status: Whether there is a plan, and what is proved.
        evaluation: The plan, checked and measured, or None if there is none.
        lower_bound: No plan has a lower objective, unless it loads less, is later or breaks
            promises by more than this one. None for a solver that gives no bound.
        solve_s: The seconds that solving took, compiling apart.
        reason: Why there is no plan.
        earliest_finish_s: When the deadline cannot be met, the proved earliest end of the last
            lift, in seconds.
        start_objective: The objective of the plan that `cpsat` started from.
        interrupted: Whether the solve was stopped before its limit.
        trace: The best objective and the bound, each time that one of them changed.
        most_loadable_ft: Where loads of equal claims are left behind, a proved limit on
            `loaded_ft`.
        ways_out: Where there is no plan, what leaving loads behind or running late would cost.
        plan_method: What found the plan, such as `annealing`, or None if there is none.
        bound_method: Likewise what gave the bound.
        is_best: Whether it is proved that no plan is better. An unsafe train's may be too.
    """

    solver: str
    status: Status
    evaluation: Evaluation | None = field(default=None, repr=False)
    lower_bound: float | None = None
    solve_s: float = 0.0
    reason: str | None = None
    earliest_finish_s: float | None = None
    start_objective: float | None = None
    interrupted: bool = False
    trace: tuple[Progress, ...] = field(default=(), repr=False)
    most_loadable_ft: int | None = None
    ways_out: tuple[WayOut, ...] = ()
    plan_method: str | None = None
    bound_method: str | None = None
    is_best: bool = False

    @property
    def schedule(self) -> Schedule | None:
        """The plan's lifts, or None if there is no plan."""
        return self.evaluation.schedule if self.evaluation else None

    @property
    def objective(self) -> float | None:
        """The plan's objective in seconds, or None if there is no plan."""
        return self.evaluation.objective if self.evaluation else None

    @property
    def gap(self) -> float | None:
        """The most that the plan can be above the optimum, as a fraction of the bound."""
        if self.is_best:
            return 0.0
        if self.objective is None or not self.lower_bound:
            return None
        return self.objective / self.lower_bound - 1
