"""The annealer's tuning values. Compiled code reads them as constants."""

from typing import NamedTuple


class AnnealParameters(NamedTuple):
    """Shares and chances are from 0 to 1. Temperatures are in lifts, unless said otherwise."""

    # Restarts
    run_share: float = 1 / 16
    """The most of the time limit that one run takes. More gives fewer, colder runs."""
    exploring_share: float = 0.5
    """The part of the time in which slow restarts are still made, before only reheats are."""
    construction_share: float = 0.35
    """The most of a run that goes on its first plan."""
    effort_growth: float = 1.3
    """From 1. Each restart makes this many times the moves of the one before."""
    most_effort: float = 10.0
    elite_size: int = 5
    """The plans that are kept for reheating. Their number falls to 1 as time runs out."""
    heats: tuple[float, float] = (0.7, 1.4)
    """First temperatures, in means of a lift and a hop. Hotter forgets more of the start."""

    # Large yards, whose runs are always cut short by the clock
    large_lifts: int = 150
    large_run_share: float = 1 / 14
    large_construction_share: float = 0.65
    """The order in which windows open and close is found there, and hardly changes later."""
    large_heat: float = 0.5
    """Scales the first temperature, since there is less time to recover. Likewise at the stacks."""
    kicks: float = 0.85
    """The chance that a reheat begins by squeezing a tenant's window."""
    kick_heat: float = 0.4
    kick_share: float = 0.2
    """The length of such a reheat, as a share of a run."""

    # One run
    moves: int = 40
    """At an effort of 1, the moves for each pair of lifts."""
    coldest: float = 0.08
    """The last temperature, as a share of the shorter of a lift and a hop."""
    construction_moves: int = 10
    """At an effort of 1, the moves for each pair of tenants and departure groups."""
    construction_cooling: float = 0.05
    """A construction's last temperature, as a share of its first."""
    allotting_heat: float = 2.0
    """Scales the temperatures of a construction that allots the places first."""
    construction_fault: float = 6.0
    """In lifts: the price of a fault there, which is mostly a load that has found no room."""

    # Prices
    tightening: float = 7.0
    """Over a run, a broken rule's price can grow by e to this power. Faster wrecks the plan."""
    easing: float = 7.0
    """Likewise the fall in its price while it is kept."""
    least_strictness: float = 0.3
    foot_price: float = 3.0
    """In lifts, for each foot left behind. Lower gives up loads for a shorter path."""
    aim_strictness: float = 30.0
    """The least price of a tick of lateness, where it competes with loads left behind."""
    early_share: float = 0.2
    """The price of a broken promise, as a share of that of lateness."""
    change_price: float = 0.002
    """In lifts, for each change to a plan that is being revised. It only breaks ties."""

    # The mix of moves for one crane. A roll below each of the first three picks that kind.
    reversals: float = 0.15
    segments: float = 0.5
    relocations: float = 0.995
    hopeful_share: float = 0.2
    """The moves that are scored in the hope of gaining the slack."""
    same_place_share: float = 0.3
    """The relocations that move a lift in the order alone."""
    level_segments: float = 0.1
    """The share that is made of the segment moves which change no cost. They are very common."""
    level_relocations: float = 0.3
    nearby_steps: int = 5
    nearby_wagons: int = 3
    window_margin: int = 3
    """How many gaps outside its tenant's window a lift may be inserted."""

    # Several cranes
    crane_relocations: float = 0.55
    crane_segments: float = 0.85
    crane_slices: float = 0.91
    """As for one crane. The rest of the moves are resweeps."""
    crane_heat: float = 0.5
    """Scales the first temperature."""
    balance_share: float = 0.15
    """The share of the makespan's weight that goes on the cranes' mean end, to smooth plateaus."""

    # All cranes one way
    one_way_moves: int = 100
    """At an effort of 1, the moves for each pair of lifts."""
    one_way_temperatures: tuple[float, float] = (0.15, 0.01)
    one_way_balance: float = 0.5
    """The weight of the cranes' mean end beside the makespan."""
    one_way_chaining: float = 0.3
    """The chance of another hand-over in the same move."""
    one_way_draws: int = 4
    """The tries to find a lift near another crane's, before any lift will do."""

    # Lifts with two ends
    carrying_mix: tuple[float, float, float] = (0.7, 0.985, 0.993)
    """In place of the three rolls for several cranes. Sweeps seldom help."""
    carrying_hope: float = 2.0
    """The most travel, in lifts, that a move may add in the hope of a wait less."""
    carrying_heat: float = 0.3
    """Scales the first temperature. A better order saves only seconds of travel."""
    carrying_coldest: float = 0.015
    carrying_run_share: float = 0.45
    """For a large yard, in place of `large_run_share`."""
    carrying_exploring_share: float = 0.9
    """Where most lifts are at the stacks. A reheat then seldom beats the plan that it began at."""
    dispatch_steps: tuple[float, ...] = (0.05, 0.3)
    """In lifts: by how much a first plan prefers one tenant or train to the next."""
    dispatch_tilt: float = 0.5
    """How much it prefers one end of the rail, against travel. No move turns a whole plan round."""
    near_placement_moves: int = 50
    """At an effort of 1, the moves for each pair of loads."""
    near_placement_temperatures: tuple[float, float] = (0.3, 0.03)

    # Days with turn times
    turn_lifts: int = 30
    """From so many lifts on, such a day has the moves and the pacing below."""
    turn_mix: tuple[float, float] = (0.7, 0.9)
    """A roll below the first moves a lift in time, one below the second relocates, else 2-opt."""
    truck_doublings: int = 3
    """A truck's lift moves by up to 2 steps, doubled fewer than so many times."""
    train_doublings: int = 6
    exchange_share: float = 0.3
    handover_share: float = 0.4
    preview_steps: int = 40
    """The most steps that an estimate times, beyond the last that a move changes."""
    turn_temperatures: tuple[float, float] = (0.3, 0.03)
    turn_run_share: float = 0.97
    """One long run on each core beats several short ones."""
    turn_construction_share: float = 0.03
    work_price: float = 0.3
    """A tick of crane work, as a share of a tick of turn time. Less work leaves room for trucks."""
    queueing_price: float = 0.3
    """Likewise a tick that a truck waits at a wagon, where no window counts it."""

    # Filling the wagons
    filling_moves: int = 150
    """For each pair of loads, in the first run."""
    filling_temperatures: tuple[float, float] = (3.0, 0.5)
    """The first and the last, in feet."""
    filling_share: float = 0.35
    """The most of the time limit that goes on it."""


TUNING = AnnealParameters()
