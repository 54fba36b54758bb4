# @package _global_
# The study of Kim et al. (2018) on the bundled trains, with proved optima beside it.
study: paper
time_limit: 10
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(data*)
      alpha: 0.1,0.3,0.5,0.7,0.9
      solver: exact,ga,milp,nmip,cpsat
