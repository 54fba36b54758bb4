"""Small trains for tests: written out by hand, or drawn at random with chosen features."""

import random
import re
from dataclasses import replace
from textwrap import dedent

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.run.load import bundled_train
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.schedule import Lift
from tests.support.short_names import problem_of, with_values


def paper_example(**settings):
    """Wagons A, B, C hold inbound 1, 5, 4 and receive outbound 3, 2, 6."""
    wagons = tuple(Wagon(position, name) for position, name in enumerate("ABC", 1))
    containers = []
    for wagon, inbound, outbound in zip(wagons, "154", "326", strict=True):
        tenant = "Bada" if wagon.destination == "C" else "Aram"
        containers.append(Container(inbound, Move.UNLOAD, tenant, wagon))
        containers.append(Container(outbound, Move.LOAD, tenant, destination=wagon.destination))
    return problem_of(wagons, tuple(containers), **settings)


def lifts(problem, *steps):
    """A schedule from (container, position) pairs, each lift as early as the crane allows."""
    containers = {container.name: container for container in problem.containers}
    wagons = {wagon.position: wagon for wagon in problem.wagons}
    schedule, clock, here = [], 0, steps[0][1]
    for name, position in steps:
        start = clock + abs(position - here) * problem.crane.travel_s
        clock, here = start + problem.lift_time_s(containers[name]), position
        schedule.append(Lift(containers[name], wagons[position], start, clock))
    return tuple(schedule)


def timed(problem, *steps):
    """A schedule from steps such as "A 20 150 2 tier=1": container, position, start and crane.

    A position of 0 is no wagon, and A' is the second row of A.
    """
    containers = {}
    for unit in problem.containers:
        containers[unit.name + "'" * (unit.name in containers)] = unit
    wagons = {wagon.position: wagon for wagon in problem.wagons} | {0: None}
    schedule = []
    for step in steps:
        name, position, start, *others = step.split()
        container, start_s = containers[name], float(start)
        pairs = (word.split("=") if "=" in word else ("crane", word) for word in others)
        traits = {"end_s": round(start_s + problem.lift_time_s(container), 3)}
        traits |= {key: float(value) for key, value in pairs}
        schedule.append(Lift(container, wagons[int(position)], start_s, **traits))
    return tuple(schedule)


def basic_train(seed, most_lifts=7):
    """Any α and crane times, lift times, pins, stays, gaps, split blocks and deadlines."""
    draw = random.Random(seed)
    tenants = "PQRS"[: draw.randint(1, 4)]
    positions = sorted(draw.sample(range(1, 10), draw.randint(2, 5)))
    wagons = [
        Wagon(position, draw.choice(["X", "X", "X", "Y", "Y", None])) for position in positions
    ]
    containers = []

    def add(move, **traits):
        if sum(container.move is not Move.STAY for container in containers) < most_lifts:
            handling_s = draw.choice([None, None, None, 40, 95.5])
            name, tenant = f"C{len(containers)}", draw.choice(tenants)
            containers.append(Container(name, move, tenant, handling_s=handling_s, **traits))

    for wagon in draw.sample(wagons, len(wagons)):
        roll = draw.random()
        if roll < 0.08:
            add(Move.STAY, wagon=wagon)
            continue
        if roll < 0.85:
            add(Move.UNLOAD, wagon=wagon)
        if wagon.destination and draw.random() < 0.8:
            add(
                Move.LOAD,
                destination=wagon.destination,
                wagon=wagon if draw.random() < 0.15 else None,
            )
    problem = problem_of(
        tuple(wagons),
        tuple(containers),
        alpha=draw.choice([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1, 0.137]),
        handling_s=draw.choice([70, 70, 10, 33.3]),
        travel_s=draw.choice([25, 25, 0, 7.25, 120]),
    )
    if draw.random() < 0.35:
        length = positions[-1] - positions[0]
        travel_s = draw.uniform(0.7, 1.6) * length * problem.crane.travel_s
        problem = with_values(
            problem, deadline_s=sum(map(problem.lift_time_s, problem.to_lift)) + travel_s
        )
    return problem


def bundled(name, **settings):
    return with_values(Reader().manifest(bundled_train(name))[0], **settings)


def read(text, **options):
    """A manifest typed in a test. Returns the problem and the reader's notes."""
    problem, diagnostics = diagnose(text, **options)
    return problem, [diagnostic.text() for diagnostic in diagnostics]


def diagnose(text, **options):
    data = dedent(text).lstrip("\n").encode() if isinstance(text, str) else text
    return Reader(**options).manifest(Source("train.csv", data))


def yard(text, **settings):
    return with_values(read(text)[0], **settings)


def rows(text, **settings):
    """A problem from rows such as "unload A 1 Sgns 20ft 9t hazard=3|empty - 2|load B"."""
    shorthand = {
        r"\d+": "wagon={}",
        r"(\d+)ft": "size={}",
        r"([\d.]+)t": "weight_t={}",
        "Sgns": "wagon_type={}",
        "Well": "wagon_type=Well 40",
        r".*=.*": "{}",
    }
    table = []
    for row in text.split("|"):
        move, name, *words = row.split()
        cells = {"move": move, "container": name.strip("-")}
        for word in words:
            found = next(filter(None, (re.fullmatch(form, word) for form in shorthand)))
            cell = shorthand[found.re.pattern].format(found[found.re.groups])
            cells.update([cell.split("=")])
        table.append(cells)
    columns = list(dict.fromkeys(name for cells in table for name in cells))
    lines = [columns, *([cells.get(name, "") for name in columns] for cells in table)]
    problem = yard("\n".join(map(",".join, lines)), **settings)
    # In a list, 0 t means that a unit is not weighed. Here it means just that weight.
    weightless = {cells["container"] for cells in table if cells.get("weight_t") == "0"}
    units = (replace(c, weight_t=0) if c.name in weightless else c for c in problem.containers)
    return replace(problem, containers=tuple(units))
