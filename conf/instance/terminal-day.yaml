# @package _global_
instance:
  name: terminal-day
  seed: 0
  hours: 12
  trains: 3
  # For each train
  wagons: 24
  inbound: 0.7  # the share of decks that arrive loaded
  outbound: 0.7
  # At the stacks
  trucks: 300
  tenants: 40
start_time: "06:00"
crane:
  count: 2
  speed_m_min: 100
  trolley_m_min: 80
  start_stop_s: 8
tracks:
  A: {across_m: -5}
  B: {across_m: -9.5}
  C: {across_m: -14}
  D: {across_m: -18.5}
  E: {across_m: -23}
  F: {across_m: -27.5}
split_after: 12
windows:
  from: ready
time_limit: 30
