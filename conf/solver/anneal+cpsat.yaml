# CP-SAT from the annealer's plan, as one choice of a sweep
defaults:
  - cpsat
  - _self_

start: anneal
