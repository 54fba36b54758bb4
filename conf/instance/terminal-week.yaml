# @package _global_
instance:
  name: terminal-week
  seed: 0
  days: 7  # without a policy, the first is planned
  hours: 14
  # For each day
  trains: 2
  wagons: 10
  fill: 0.6  # the share of the stacks that is taken
  stay_h: 28  # the median
  tenants: 40

start_time: "06:00"
crane:
  count: 2
  speed_m_min: 100
  trolley_m_min: 80
  start_stop_s: 8
stacks:
  bays: 40
  rows: 4
tracks:
  A: {across_m: -5}
  C: {across_m: -9.5}
windows:
  from: ready
