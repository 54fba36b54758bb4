"""Builds the plan of given passes, as a construction does."""

import numpy as np

from railcrane.solvers.anneal.allotment import new_allotment
from railcrane.solvers.anneal.chain import Weights, new_chain
from railcrane.solvers.anneal.construction import Construction, anneal_passes
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.rules.builder import for_allotting, new_builder, one_pass


def construct(model, joins, allots):
    """`joins` is by tenant and departure group. The first pass goes from head to tail."""
    yard = model.yard
    builder = for_allotting(model) if allots else new_builder(model)
    passes, trial = one_pass(yard, builder), one_pass(yard, builder)
    passes.joins[:] = np.reshape(joins, passes.joins.shape)
    chain = new_chain(yard, new_random_state(0))
    allotment = new_allotment(yard, passes)
    weights = Weights(*[1.0] * len(Weights._fields))
    state = Construction(yard, chain, weights, builder, passes, trial, allotment, allots)
    anneal_passes(state, 0.0, 1)
    return state


def steps(problem, joins, allots=False):
    """The plan's lifts in their order, each as its name and its wagon, such as "A1 B3"."""
    model = Model(problem)
    plan = construct(model, joins, allots).chain.trial
    wagons = (model.wagons[model.yard.places.wagon[place]] for place in plan.place_of[plan.order])
    names = (model.containers[lift].name for lift in plan.order)
    return " ".join(f"{name}{wagon.position}" for name, wagon in zip(names, wagons, strict=True))
