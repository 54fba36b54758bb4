# @package _global_
# What a third crane buys, in turn times and punctual trains, over the same uncertain days.
defaults:
  - override /instance: terminal-day
  - override /policy: live

days: 20
time_limit: 10

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      crane.count: 2,3
