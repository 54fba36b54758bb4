"""The exact solver's tuning values. None of them can make a bound invalid."""

from typing import NamedTuple


class ExactParameters(NamedTuple):
    """Shares are of the time limit, from 0 to 1, unless said otherwise."""

    # Sharing out the time
    brief_share: float = 0.1
    """The most that goes on annealing before the proof. A better plan lets it prune more."""
    brief_lifts: int = 150
    """The size of train that gets a unit of that work, which grows with the square of the size."""
    proof_lifts: int = 120
    """Up to this size, a proof is likely enough to deserve most of the time."""
    proof_share: float = 0.97
    lone_proof_share: float = 0.85
    """The same, where no other core goes on annealing."""
    inexact_share: float = 0.6
    """Scales those two where the relaxation leaves out tenants."""
    bound_share: float = 0.2
    """What goes on a bound where a proof is out of reach."""
    proof_pass_share: float = 1 / 25
    """The most that one pass over the relaxation may take. More keeps more tenants."""
    bound_pass_share: float = 1 / 250
    cpsat_proof_lifts: int = 20
    """Up to this size, CP-SAT attempts the proofs that the relaxation cannot give."""
    cpsat_feasibility_lifts: int = 60
    carrying_share: float = 0.35
    """Of the time that is left, for the bound on lifts with two ends."""
    stretch_share: float = 0.85
    """Of the time for a bound with several cranes, what goes on each tenant by itself."""
    run_share: float = 0.9
    """Of the time that is left, for the shortest run of wagons that holds one tenant's lifts."""
    packing_share: float = 0.15
    """What goes on proving that no more can be loaded."""
    without_twins_share: float = 0.25
    """What goes on a first plan that has no twin lift."""
    interval_work: float = 0.25
    helper_share: float = 0.5
    """The annealing work that the proof may draw on for each unit of its own. More has it wait."""

    # Before a large relaxation is priced whole
    warm_up_pass_work: float = 0.07
    """Where one pass takes no more work than this, the trials cost more than they save."""
    warm_up_caps: tuple[int, ...] = (2, 3)
    """The most windows that are open at once, in one trial after another."""
    warm_up_roundings: int = 6
    """The walks of each trial that are rounded to plans."""

    # The search
    first_width: int = 300
    width_growth: int = 3
    """From 2. Each round's beam is this many times as wide as the last."""
    promotions_per_round: int = 8
    stages_per_width: float = 0.33
    """Promoting stops at this many stages for each state of the next search's width."""
    least_violation: float = 0.3
    """A lift that recent walks have repeated or skipped less often than this is not promoted."""
    width_per_visit_stage: int = 20
    """The width, for each stage, from which the tables of forced visits repay their cost."""
    whole_rounds: int = 2
    """The rounds that the whole relaxation gets before it is split."""
    hopeless_share: float = 0.97
    """A relaxation of some tenants is given up if it is below this share of another bound."""
    rounding_growth: float = 1.5
    """From 1. After a rounding that gains nothing, the parts must grow so much before the next."""
    mending_heat: float = 0.25
    mending_work: float = 0.1
    """What goes on annealing a walk into a plan of 100 lifts. It grows with the size squared."""

    # Splitting. A split's score is 1 where the walks are evenly divided about an order.
    slot_score: float = 4.0
    """The score of a spread over the whole length of the yard."""
    unloading_score: float = 0.03
    """The highest score of a split on an unload."""
    least_score: float = 0.02
    """Below this, a part is searched before it is split."""
    parts_per_search: int = 16
    """One part in so many is searched for plans, and at first the 1st, 2nd, 4th and so on."""

    # Pricing
    most_steps: int = 200
    fewest_steps: int = 3
    whole_precision: float = 0.03
    """Pricing stops when the cuts predict a gain below this share of the gap."""
    part_precision: float = 0.15
    long_precision: float = 0.05
    pruning_gap_share: float = 0.6
    """Pruning is repeated once the gap has fallen to this share of what it was the last time."""
    precedence_step_size: float = 0.9
    """These multipliers far outnumber the others, and would drown them at an equal step size."""

    # The bundle method. Gains and losses are shares of the predicted gain.
    first_step_size: float = 0.015
    """In costs of a lift. Longer steps overshoot, and shorter ones crawl."""
    part_step_size: float = 0.035
    long_step_size: float = 1.5
    """For a part whose splits all score low. It crosses plateaus."""
    serious_gain: float = 0.05
    """The least that moves the centre."""
    good_gain: float = 0.5
    """The least that lengthens the step size, by `step_size_growth`."""
    bad_loss: float = 3.0
    """The least that shortens it, by `step_size_decay`."""
    step_size_growth: float = 1.5
    step_size_decay: float = 0.97
    most_cuts: int = 50
    most_shifts: int = 80
    """For each step: the most times that weight is moved between two cuts."""
    cut_tolerance: float = 0.2
    """Weighing stops once the lowest cut is within this share of the predicted gain."""


TUNING = ExactParameters()
