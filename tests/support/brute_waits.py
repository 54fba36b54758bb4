"""Brute force's own statement of which lift waits for which."""

from railcrane.solvers.model.equipment import Move


def is_set_down(unit):
    return bool(unit.stack) and unit.move in (Move.UNLOAD, Move.DELIVER)


def is_picked_up(unit):
    return bool(unit.stack) and unit.move in (Move.LOAD, Move.COLLECT)


def waits_for(unit, other):
    if other.name in unit.after:
        return True
    turns = other.pinned_turn, unit.pinned_turn
    if None not in turns and turns[0] < turns[1] and other.turn_group == unit.turn_group:
        return True
    return is_picked_up(unit) and is_set_down(other) and other.name == unit.name
