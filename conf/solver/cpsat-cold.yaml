# CP-SAT without a starting plan, as one choice of a sweep
defaults:
  - cpsat
  - _self_

start: none
