"""Brute force's own statement of how far apart dangerous goods and long tops must stand."""

from itertools import permutations

EXPLOSIVES = {"1", "1.1", "1.2", "1.3", "1.5", "1.6"}
FLAMMABLE = {"2", "2.1", "3", "4", "4.1", "4.2", "4.3", "5", "5.1", "5.2"}


def are_spaced(problem, wagons, units, loads):
    """`units` has the wagon of each unit that leaves on this train. Only `loads` can be faulted."""
    for one, other in permutations(units, 2):
        if one in loads or other in loads:
            if _are_too_close(problem, wagons, one, units[one], other, units[other]):
                return False
            if tops_collide(one, units[one], other, units[other]):
                return False
    for unit in units.keys() & loads:
        ahead = [_metres(wagon) for wagon in wagons if wagon.position < units[unit].position]
        for name, other, least in problem.limits.separation:
            if other == "locomotive" and _is(unit, name) and not _suffice(ahead, least):
                return False
    return True


def tops_collide(one, here, other, there):
    pairs = (one, here), (other, there)
    both_jut = all(w.tiers == 2 and (u.size or 0) > (w.wagon_ft or 40) for u, w in pairs)
    next_door = here.train == there.train and abs(here.position - there.position) == 1
    return bool(both_jut and next_door and None in (here.top_ft, there.top_ft))


def _are_too_close(problem, wagons, one, here, other, there):
    at = {wagon.position: wagon for wagon in wagons}
    low, high = sorted((here.position, there.position))
    gap = [at.get(position) for position in range(low + 1, high)]
    metres = list(map(_metres, gap))
    if problem.limits.dangerous_goods == "rid" and one.hazard in EXPLOSIVES:
        has_barrier = len(gap) > 1 or any(wagon and (wagon.axles or 0) >= 4 for wagon in gap)
        if other.hazard in FLAMMABLE and not has_barrier and sum(metres) < 18:
            return True
    for first, second, least in problem.limits.separation:
        is_other = one.hazard != other.hazard if second == "cargo" else _is(other, second)
        if _is(one, first) and is_other and (low == high or not _suffice(metres, least)):
            return True
    return False


def _is(unit, name):
    if unit.hazard is None:
        return False
    is_whole_class = "." not in name or "." not in unit.hazard
    return name in ("dangerous", unit.hazard) or (is_whole_class and name[0] == unit.hazard[0])


def _suffice(metres, least):
    return sum(metres) >= float(least[:-1]) if isinstance(least, str) else len(metres) >= least


def _metres(wagon):
    if wagon is None:
        return 20 * 0.3048
    return wagon.length_m or (wagon.wagon_ft or 20 * wagon.teu) * 0.3048
