"""Brute force's own statement of the yard's shape, and of where the past leaves the cranes.

A crane's *spot* is its coordinate less the room that the cranes before it take.
"""

import math


class Rail:
    def __init__(self, problem):
        lengths = [wagon.length_m for wagon in problem.wagons if wagon.length_m]
        self.problem = problem
        stacked = any(unit.stack for unit in problem.containers)
        started = any(track.start_m or track.reversed for track in problem.tracks.values())
        self.shaped = stacked or problem.tracks or problem.split_after
        self.shaped = self.shaped or any(wagon.track for wagon in problem.wagons)
        self.by_metres = bool(lengths and (problem.crane.speed_m_min or stacked or started))
        self.pace = 1 if self.by_metres else problem.crane.travel_s
        self.spacing = problem.crane.gap + 1
        self.mean = self.scale = 1
        if self.by_metres:
            self.mean = sum(lengths) / len(lengths)
            self.scale = (
                60 / problem.crane.speed_m_min
                if problem.crane.speed_m_min
                else problem.crane.travel_s / self.mean
            )
            apart_m = problem.crane.gap_m or self.spacing * self.mean
            self.spacing = math.ceil(apart_m * self.scale)
        elif problem.crane.gap_m and lengths:
            self.spacing = math.ceil(problem.crane.gap_m / min(lengths))

    def track_of(self, wagon):
        """Its name, or a number for one that a train is split onto and that has none."""
        names = list(self.problem.tracks) or [None]
        head = min(
            (w for w in self.problem.wagons if w.train == wagon.train), key=lambda w: w.position
        )
        own, heads = (w.track or names[0] for w in (wagon, head))
        if own != heads or wagon.position <= (self.problem.split_after or math.inf):
            return own
        return [*names, 2][names.index(own) + 1] if own in names else 2

    def _track(self, wagon, name, otherwise=0):
        return getattr(self.problem.tracks.get(self.track_of(wagon)), name, otherwise)

    def _length_to(self, wagon):
        """From the start of its track to its rear. A missing position is on the next one's."""
        train = {w.position: w for w in self.problem.wagons if w.train == wagon.train}
        split, total = self.problem.split_after or math.inf, 0
        for position in range(1, wagon.position + 1):
            owner = train[min(at for at in train if at >= position)]
            same_part = (position > split) == (owner.position > split)
            if same_part and self.track_of(owner) == self.track_of(wagon):
                total += (self.by_metres and position in train and owner.length_m) or self.mean
        return total

    def of_wagon(self, wagon):
        if not self.by_metres:
            return round(self._length_to(wagon)) if self.shaped else wagon.position
        centre = self._length_to(wagon) - (wagon.length_m or self.mean) / 2
        start = self._track(wagon, "start_m")
        if not self._track(wagon, "reversed"):
            return round((start + centre) * self.scale)
        mates = (w for w in self.problem.wagons if w.train == wagon.train)
        total = max(self._length_to(w) for w in mates if self.track_of(w) == self.track_of(wagon))
        return round(((start or total) - centre) * self.scale)

    def of_position(self, position):
        near = min(self.problem.wagons, key=lambda w: (abs(w.position - position), w.position))
        beyond = (position - near.position) * self.mean
        backwards = self.by_metres and self._track(near, "reversed")
        return self.of_wagon(near) + round((-beyond if backwards else beyond) * self.scale)

    def ends(self, unit, wagon):
        """The pick-up and the set-down, each as a coordinate and the trolley's seconds across."""
        problem, stacks = self.problem, self.problem.stacks
        per_metre = 60 / problem.crane.trolley_m_min if problem.crane.trolley_m_min else 0
        points = [(self.of_wagon(wagon), self._track(wagon, "across_m"))] if wagon else []
        if unit.stack:
            bay, row, _ = place_of(unit)
            source = next(u for u in problem.containers if u.name == unit.name and (bay or u.wagon))
            along = round((stacks.start_m + (bay - 0.5) * stacks.bay_m) * self.scale)
            along = along if bay else self.of_wagon(source.wagon)
            points.append((along, stacks.across_m + (max(row, 1) - 0.5) * stacks.row_m))
        points = [(along, round(across_m * per_metre)) for along, across_m in points]
        return (points[-1], points[0]) if unit.move == "load" else (points[0], points[-1])

    def run(self, distance):
        return distance * self.pace + self.problem.crane.start_stop_s if distance > 0 else 0

    def travel(self, here, there):
        return max(self.run(abs(here[0] - there[0])), abs(here[1] - there[1]))

    def reaches(self, crane, unit, wagon):
        if unit.pinned_crane not in (None, crane):
            return False
        for out in (out for out in self.problem.crane.out if out.until_s is None):
            stands = self.spot(out.crane, self.of_position(out.at))
            own = (self.spot(crane, at) for at, _ in self.ends(unit, wagon))
            if any(in_the_way(crane, spot, out.crane, stands) for spot in own):
                return False
        if not self.problem.crane.reach:
            return True
        first, last = self.problem.crane.reach[crane - 1]
        if not self.shaped:
            return first <= wagon.position <= last
        stops = [self.of_wagon(w) for w in self.problem.wagons if first <= w.position <= last]
        stops += [self.of_position(first), self.of_position(last)]
        half = self.mean * self.scale / 2
        return all(min(stops) - half <= at <= max(stops) + half for at, _ in self.ends(unit, wagon))

    def spot(self, crane, coordinate):
        return coordinate - crane * self.spacing


def place_of(unit):
    """Its bay, row and tier in the stacks, with 0 for what is not given."""
    parts = unit.stack.split(".") if unit.stack not in (None, "any") else []
    return (*map(int, parts), 0, 0, 0)[:3]


def in_the_way(crane, spot, other, there):
    """Whether two cranes cannot be at these spots at once."""
    return spot > there if crane < other else spot < there if crane > other else True


def whereabouts(problem):
    """By crane in service, if anything is known: its spot, and from when it is free there."""
    rail, now = Rail(problem), problem.replan.now_s
    lifts = sorted(problem.replan.done, key=lambda lift: lift.start_s)
    later = [lift for lift in lifts if now and lift.start_s >= now]
    known = {
        crane: (rail.spot(crane, rail.of_position(position)), 0)
        for crane, position in enumerate(problem.crane.start, 1)
    }
    earlier = [lift for lift in lifts if lift not in later]
    since = max(now, past_until(problem))
    over = [out for out in problem.crane.out if out.until_s is not None and out.until_s <= since]
    for out in sorted(over, key=lambda out: out.until_s):
        _replay(rail, known, [lift for lift in earlier if lift.start_s < out.until_s])
        earlier = [lift for lift in earlier if lift.start_s >= out.until_s]
        _break_down(rail, known, out, out.until_s)
    _replay(rail, known, earlier)
    for crane, position in enumerate(problem.crane.at, 1):
        free = max(known.get(crane, (0, 0))[1], now or past_until(problem))
        known[crane] = rail.spot(crane, rail.of_position(position)), free
    if now and rail.pace and problem.replan.resumed is not None and not (later or problem.crane.at):
        _follow_resumed_plan(rail, known)
    _replay(rail, known, later)
    for out in problem.crane.out:
        if out not in over:
            _break_down(rail, known, out, out.until_s or now)
    return {crane: seen for crane, seen in known.items() if crane <= problem.crane.count}


def _break_down(rail, known, out, until):
    stands = rail.spot(out.crane, rail.of_position(out.at))
    for crane, (spot, free) in known.items():
        known[crane] = (stands if in_the_way(crane, spot, out.crane, stands) else spot), free
    known[out.crane] = stands, max(known.get(out.crane, (0, 0))[1], until)


def past_until(problem):
    return max(
        (x.start_s if x.crane <= problem.crane.count else x.end_s for x in problem.replan.done),
        default=0,
    )


def _replay(rail, known, lifts):
    for lift in lifts:
        source, target = (
            rail.spot(lift.crane, at) for at, _ in rail.ends(lift.container, lift.wagon)
        )
        for crane, (there, free) in known.items():
            spot = max(source, target) if crane > lift.crane else min(source, target)
            if in_the_way(crane, there, lift.crane, spot) and free <= lift.start_s:
                needed = lift.start_s if spot == source else lift.end_s
                known[crane] = spot, min(free + abs(there - spot) * rail.pace, needed)
        known[lift.crane] = target, max(lift.end_s, known.get(lift.crane, (0, 0))[1])


def _follow_resumed_plan(rail, known):
    problem, now = rail.problem, rail.problem.replan.now_s
    cranes = range(1, problem.crane.count + 1)
    made = {lift.container for lift in problem.replan.done}
    ahead = sorted(
        (x for x in problem.replan.resumed if x.container not in made), key=lambda x: x.start_s
    )
    nexts = [next((x for x in ahead if x.crane == crane), None) for crane in cranes]
    needs = {
        x.crane: (
            rail.spot(x.crane, rail.ends(x.container, x.wagon)[0][0]),
            max(x.start_s - now - problem.crane.start_stop_s, 0) / rail.pace,
        )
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
