"""A solver, a policy and a metric of one's own. The YAML files beside this one name them."""

import math

import railcrane


class UnloadsFirst:
    """A solver: unload the whole train, and then load it on the way back."""

    def __init__(self, from_the_head=True):
        self.heading = 1 if from_the_head else -1

    def solve(self, problem, budget, start):
        """Take the places of a quick plan, and put its lifts in another order."""
        lifts = start or railcrane.solve(problem, "sweep").schedule
        if lifts is None:
            return None
        return railcrane.time_order(problem, sorted(lifts, key=self.turn))

    def turn(self, lift):
        """Give a lift's sort key."""
        along = self.heading * lift.wagon.position
        return (1, -along) if lift.container.move is railcrane.Move.LOAD else (0, along)


class Patience:
    """A policy: the lift that ends soonest, unless a truck has been waiting for too long."""

    def __init__(self, most_wait_s):
        self.most_wait_s = most_wait_s

    def choose(self, crane, options, now_s):
        """Pick the next lift of an idle crane."""
        longest = min(options, key=lambda option: option.waiting_since_s or math.inf)
        if now_s - (longest.waiting_since_s or now_s) > self.most_wait_s:
            return longest
        return min(options, key=lambda option: option.lift.end_s)


class LongStays:
    """A metric: how many windows and turns at the stacks last longer than some minutes."""

    def __init__(self, minutes):
        self.minutes = minutes

    def measure(self, problem, plan):
        """Count them in a checked plan."""
        return sum(stay.length_s > 60 * self.minutes for stay in plan.stays)
