"""Brute force's own statement of the track, and of where the past leaves the cranes.

A crane's *spot* is its coordinate less the room that the cranes before it take.
"""

import math


class Rail:
    def __init__(self, problem):
        lengths = [wagon.length_m for wagon in problem.wagons if wagon.length_m]
        self.problem = problem
        self.by_metres = bool(lengths and problem.speed_m_min)
        self.pace = 1 if self.by_metres else problem.travel_s
        self.spacing = problem.crane_gap + 1
        if self.by_metres:
            self.mean_m = sum(lengths) / len(lengths)
            apart_m = problem.crane_gap_m or self.spacing * self.mean_m
            self.spacing = math.ceil(apart_m * 60 / problem.speed_m_min)
        elif problem.crane_gap_m and lengths:
            self.spacing = math.ceil(problem.crane_gap_m / min(lengths))

    def of_wagon(self, wagon):
        if not self.by_metres:
            return wagon.position
        own = {w.position: w.length_m for w in self.problem.wagons if w.train == wagon.train}
        metres = [own.get(position) or self.mean_m for position in range(1, wagon.position + 1)]
        return round((sum(metres) - metres[-1] / 2) * 60 / self.problem.speed_m_min)

    def of_position(self, position):
        if not self.by_metres:
            return position
        near = min(self.problem.wagons, key=lambda w: (abs(w.position - position), w.position))
        beyond_m = (position - near.position) * self.mean_m
        return self.of_wagon(near) + round(beyond_m * 60 / self.problem.speed_m_min)

    def spot(self, crane, coordinate):
        return coordinate - crane * self.spacing


def in_the_way(crane, spot, other, there):
    """Whether two cranes cannot be at these spots at once."""
    return spot > there if crane < other else spot < there if crane > other else True


def whereabouts(problem):
    """By crane in service, if anything is known: its spot, and from when it is free there."""
    rail, now = Rail(problem), problem.now_s
    lifts = sorted(problem.done, key=lambda lift: lift.start_s)
    later = [lift for lift in lifts if now and lift.start_s >= now]
    known = {
        crane: (rail.spot(crane, rail.of_position(position)), 0)
        for crane, position in enumerate(problem.crane_start, 1)
    }
    _replay(rail, known, [lift for lift in lifts if lift not in later])
    for crane, position in enumerate(problem.crane_at, 1):
        free = max(known.get(crane, (0, 0))[1], now or past_until(problem))
        known[crane] = rail.spot(crane, rail.of_position(position)), free
    if now and rail.pace and problem.resumed is not None and not (later or problem.crane_at):
        _follow_resumed_plan(rail, known)
    _replay(rail, known, later)
    return {crane: seen for crane, seen in known.items() if crane <= problem.crane_count}


def past_until(problem):
    return max(
        (x.start_s if x.crane <= problem.crane_count else x.end_s for x in problem.done), default=0
    )


def _replay(rail, known, lifts):
    for lift in lifts:
        spot = rail.spot(lift.crane, rail.of_wagon(lift.wagon))
        for crane, (there, free) in known.items():
            if in_the_way(crane, there, lift.crane, spot) and free <= lift.start_s:
                known[crane] = spot, min(free + abs(there - spot) * rail.pace, lift.start_s)
        known[lift.crane] = spot, max(lift.end_s, known.get(lift.crane, (0, 0))[1])


def _follow_resumed_plan(rail, known):
    problem, now = rail.problem, rail.problem.now_s
    cranes = range(1, problem.crane_count + 1)
    made = {lift.container for lift in problem.done}
    ahead = sorted((x for x in problem.resumed if x.container not in made), key=lambda x: x.start_s)
    nexts = [next((x for x in ahead if x.crane == crane), None) for crane in cranes]
    needs = {
        x.crane: (rail.spot(x.crane, rail.of_wagon(x.wagon)), max(x.start_s - now, 0) / rail.pace)
        for x in filter(None, nexts)
    }
    facts = {c: (known[c][0], max(now - known[c][1], 0) / rail.pace) for c in cranes if c in known}
    still = {crane: (spot, 0) for crane, (spot, _) in facts.items()}
    for crane in cranes:
        if crane in needs and crane not in still:
            still[crane] = _within(needs[crane][0], crane, still), 0
    for crane, (spot, _) in still.items():
        if crane not in facts or known[crane][1] < now:
            known[crane] = _within(_within(spot, crane, needs), crane, facts), now


def _within(spot, crane, ranges):
    """The cranes before this one push it on, and those after it hold it back."""
    pushed = max([spot, *(at - slack for c, (at, slack) in ranges.items() if c <= crane)])
    return min([pushed, *(at + slack for c, (at, slack) in ranges.items() if c >= crane)])
