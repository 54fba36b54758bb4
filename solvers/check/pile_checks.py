"""The checker's rules for the stacks: what can be picked up, and where a unit may be set down."""

from collections.abc import Iterator

from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.cargo.stock import ON_THE_GROUND, Pile, Stock, castings_ft
from railcrane.solvers.model.equipment import Container, StackPlace
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.terminal import Stacks
from railcrane.solvers.model.wording import listed, phrase


def check_piles(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Replay the lifts at the stacks. The planned lifts must be in the order of time."""
    at_stacks = [lift for lift in planned if lift.container.stack or lift.is_shift]
    if not at_stacks:
        return
    stock = problem.past.stock.copy()
    free_s: dict[str | Pile, float] = {}
    for lift in at_stacks:
        unit = lift.container
        if lift.unload:
            yield from _change_of_trains(problem, lift)
            continue
        if unit.name not in stock.units:
            yield Violation("pile", phrase("the stacks have no unit {name}", name=unit.name))
            continue
        faults = [] if unit.enters_stack else list(_pick_up(stock, lift))
        is_chosen = lift.is_shift and stock.units[unit.name] != unit
        if (unit.enters_stack or is_chosen) and not faults:
            faults += _set_down(problem.stacks, stock, lift)
        touched: list[str | Pile] = [unit.name, *stock.apply(lift)]
        if not faults and any(lift.start_s < free_s.get(x, 0) - TOLERANCE for x in touched):
            text = phrase(
                "{name} is lifted before the last lift in its pile has ended", name=unit.name
            )
            faults.append(Violation("pile", text))
        free_s |= dict.fromkeys(touched, lift.end_s)
        yield from faults


def _change_of_trains(problem: Problem, lift: Lift) -> Iterator[Violation]:
    if lift.unload != problem.piles.unload_of(lift.container):
        text = phrase("{name} cannot go straight from train to train", name=lift.container.name)
        yield Violation("set down first", text)


def _pick_up(stock: Stock, lift: Lift) -> Iterator[Violation]:
    name = lift.container.name
    taken = phrase("{name} is picked up at {stack}", name=name, stack=lift.stack_name)
    if name not in stock.place_of:
        text = phrase("{taken} before it has been set down there", taken=taken)
        yield Violation("set down first", text)
    elif lift.stack_place != stock.place_of[name]:
        there = str(stock.place_of[name])
        yield Violation("pile", phrase("{taken}, but lies at {there}", taken=taken, there=there))
    elif higher := stock.above(name):
        yield Violation("pile", phrase("{taken} from under {top}", taken=taken, top=listed(higher)))


def _set_down(stacks: Stacks, stock: Stock, lift: Lift) -> Iterator[Violation]:
    unit, place = lift.container, lift.destination
    if not isinstance(place, StackPlace):
        yield Violation("pile", phrase("{name} is given no place in the stacks", name=unit.name))
        return
    given = unit.stack_place if unit.enters_stack else None
    if given and (place[:2] != given[:2] or bool(place.tier) != bool(given.tier)):
        fault: str | None = phrase("but belongs at {stack}", stack=unit.stack)
    elif not given and not (place.tier and _is_within(stacks, stock.covered(unit.name, place))):
        fault = phrase("which is no place of the stacks")
    else:
        fault = fault_of_place(stacks, stock, unit.name, place, given)
    if fault:
        put = phrase("{name} is set down at {stack}", name=unit.name, stack=str(place))
        yield Violation("pile", phrase("{put}, {fault}", put=put, fault=fault))


def _is_within(stacks: Stacks, piles: tuple[Pile, ...]) -> bool:
    return all(bay <= stacks.last_bay and row <= stacks.rows for bay, row in piles)


def fault_of_place(
    stacks: Stacks, stock: Stock, name: str, place: StackPlace, given: StackPlace | None = None
) -> str | None:
    """Say why a unit may not be set down at a place, as the end of a sentence.

    Args:
        stacks: Their height and their zones.
        stock: What lies there.
        name: The unit's.
        place: Where it is to go.
        given: The place that its row names. That is taken as word of any unlisted units under it.
    """
    unit, piles = stock.units[name], stock.covered(name, place)
    use = stacks.use_for(unit)
    for pile in piles:
        uses = {zone.use for zone in stacks.zones if zone.holds(*pile)}
        if "nothing" in uses or (use not in uses if use else uses):
            return phrase("which is not in a zone for it")
    if place.tier is None:
        return None
    if name in {other for pile in piles for other in stock.piles.get(pile, {}).values()}:
        return phrase("where it lies already")
    if place.tier > stacks.tiers:
        return phrase("above the highest tier, which is {tiers}", tiers=stacks.tiers)
    if place.tier > 1 and unit.kind in ON_THE_GROUND:
        return phrase("but it must stand on the ground")
    return _fault_of_footing(stock, name, place, given)


def _fault_of_footing(
    stock: Stock, name: str, place: StackPlace, given: StackPlace | None
) -> str | None:
    """Say why what is under a place cannot take a unit."""
    unit, piles = stock.units[name], stock.covered(name, place)
    assert place.tier is not None
    for pile in piles:
        height = stock.heights.get(pile, 0)
        if place.tier <= height:
            return phrase("which is taken")
        is_on_trust = given and pile not in stock.heights and place.tier <= (given.tier or 0)
        if place.tier > height + 1 and not is_on_trust:
            return phrase("with nothing under it")
    bearers = dict.fromkeys(filter(None, map(stock.top_of, piles)))
    for bearer in bearers:
        is_covered = set(stock.piles_of[bearer]) <= set(piles)
        if not (
            is_covered and _can_bear(stock.units[bearer], unit, stock.piles_of[bearer] == piles)
        ):
            return phrase("on {name}, which cannot bear it", name=bearer)
    return None


def _can_bear(lower: Container, upper: Container, has_same_piles: bool) -> bool:
    """Corner castings must meet: those of one unit, or the outer ones of two of 20 ft."""
    if lower.kind in ON_THE_GROUND:
        return False
    if lower.size is None or upper.size is None:
        return True
    castings = castings_ft(lower.size), castings_ft(upper.size)
    return castings[0] == castings[1] if has_same_piles else castings == (20, 40)
