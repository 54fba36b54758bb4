"""Splits the relaxation in two, where its cheapest walks disagree.

The bound is that of a mixture of walks, which may serve the tenants in different orders. But in
a plan each window opens once and closes once, and each unload is made once. So any division of
the ways to make one such *event* divides the plans, and each part gets multipliers of its own.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Ints, Records
from railcrane.solvers.proof.duals import Floats
from railcrane.solvers.proof.graph import CLOSES, STAYS, Graph
from railcrane.solvers.proof.instance import UNLOAD, Instance
from railcrane.solvers.proof.parameters import TUNING

OPENING = "opening"
CLOSING = "closing"
UNLOADING = "unloading"


class Split(NamedTuple):
    """An event, and a question about it: whether a tenant's flag is set by then, or else
    whether it is at or before a slot."""

    score: float
    event: str
    subject: int
    """A tenant, or for an unloading a batch."""
    flags: str = ""
    """The stages' field `started` or `closed`."""
    value: int = 0
    """The tenant whose flag it is, or the slot."""


def choose_split(instance: Instance, walks: list[Records], weights: Floats) -> Split | None:
    """Choose the question by which to split the search.

    Returns None if the walks agree on every event. Their weights sum to 1.
    """
    # Joining plain integers is many times quicker than joining records.
    steps = np.concatenate([walk.view(np.int64) for walk in walks]).view(walks[0].dtype)
    shares = np.repeat(weights, [len(walk) for walk in walks])
    made = np.asarray(instance.assignments)[steps["assignment"]]
    splits: list[Split] = []
    for tenant in range(len(instance.tenants)):
        own = made["tenant"] == tenant
        opening = own & (steps["started"] >> tenant & 1 == 0)
        for event, chosen in {OPENING: opening, CLOSING: own & (steps["closes"] == 1)}.items():
            subject = Split(1, event, tenant)
            splits += _by_order(instance, subject, steps[chosen], shares[chosen])
            splits += _by_slot(instance, subject, made["slot"][chosen], shares[chosen])
    best = max(splits, default=None)
    if best is None or best.score < TUNING.unloading_score:
        for batch in np.unique(made["batch"][made["kind"] == UNLOAD]).tolist():
            subject = Split(TUNING.unloading_score, UNLOADING, batch)
            chosen = made["batch"] == batch
            splits += _by_order(instance, subject, steps[chosen], shares[chosen])
    return max(splits, default=None)


def halves(instance: Instance, graph: Graph, split: Split) -> Iterator[NDArray[np.uint8]]:
    """The live lifts of each part."""
    assignments = np.asarray(instance.assignments)
    stages = np.asarray(graph.stages)
    subjects = assignments["batch" if split.event == UNLOADING else "tenant"]
    columns = np.flatnonzero(subjects == split.subject)
    applies = np.ones((len(stages), 1), np.bool_)
    if split.event == OPENING:
        applies = (stages["started"] >> split.subject & 1 == 0)[:, None]
    answer = (assignments["slot"][columns] <= split.value)[None, :]
    if split.flags:
        answer = (stages[split.flags] >> split.value & 1 == 1)[:, None]
    spared = np.uint8(STAYS if split.event == CLOSING else 0)
    for struck in (answer, ~answer):
        live = graph.live.copy()
        live[:, columns] &= np.where(applies & struck, spared, np.uint8(STAYS | CLOSES))
        yield live


def _by_order(
    instance: Instance, subject: Split, steps: Records, shares: Floats
) -> Iterator[Split]:
    """Yield the splits by the order of two events.

    The score is highest where half of the mixture answers each way.
    """
    tenants = np.arange(len(instance.tenants))
    if not len(steps):
        return
    for flags in ("started", "closed"):
        answers = steps[flags][:, None] >> tenants & 1
        minority = np.minimum(shares @ answers, shares @ (1 - answers))
        if minority.any():
            score = subject.score * min(2 * minority.max(), 1)
            yield subject._replace(score=score, flags=flags, value=int(minority.argmax()))


def _by_slot(instance: Instance, subject: Split, slots: Ints, shares: Floats) -> Iterator[Split]:
    """Cut between two wagons, at the mean. The score grows with the spread of the walks."""
    every = np.asarray(instance.slots)["position"]
    positions = every[slots]
    if len(slots) and positions.min() < positions.max():
        mean = np.clip(shares @ positions, positions.min(), positions.max() - 1)
        spread = shares @ np.abs(positions - mean) / (every[-1] - every[0])
        last_slot = int(np.searchsorted(every, mean, side="right")) - 1
        yield subject._replace(score=TUNING.slot_score * spread, value=last_slot)
