# @package _global_
# Optuna tunes the genetic algorithm. It needs the `tune` extra.
defaults:
  - override /instance: data10
  - override /solver: ga
  - override /hydra/sweeper: optuna

study: tune
hydra:
  mode: MULTIRUN
  sweeper:
    direction: minimize
    n_trials: 30
    n_jobs: 1
    sampler:
      seed: 0
    params:
      solver.population: int(interval(50, 1000))
      solver.crossover: interval(0.0, 1.0)
      solver.mutation: interval(0.0, 1.0)
