# `make settings` writes this file from the settings' declarations. docs/settings.md explains each.
# In YAML, put clock times in quotes: 18:30 without them is the number 1110.
defaults:
  - _self_
  - instance: data01
  - solver: exact
  - tracking: mlflow
  - policy: null
  - noise: null
  - metrics: null
  - experiment: null
  - override hydra/help: railcrane
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

terminal: null
manifest: null
stock: null
problem: null
name: null
encoding: null
sheet: null
synonyms: {}
statuses: {}
answers: {}
sizes: {}
wagon_types: {}
fleet: {}
line_tenants: {}
units:
  weight: t
layouts: []
alpha: 0.5
crane:
  handling_s: 70
  travel_s: 25
  speed_m_min: null
  count: 1
  gap: 1
  gap_m: null
  start: null
  at: null
  reach: null
  twin_lift: false
  max_lift_t: 40
  dig_s: 120
  trolley_m_min: null
  start_stop_s: 0
  out: null
stacks:
  bay_m: 6.1
  start_m: 0
  row_m: 2.9
  across_m: 0
  bays: null
  rows: 17
  tiers: 4
  zones: []
  places: best
  work_ahead: true
tracks: {}
split_after: null
windows:
  from: first_lift
  per_train: false
deadline_s: null
breaks: []
max_tenants: null
max_axle_t: 22.5
max_bogie_ratio: 3
max_train_t: null
separation: []
dangerous_goods: rid
allow:
  left_behind: false
  late: false
start_time: null
departure: null
timezone: null
language: en
warnings: []
plan: null
keep_plan: false
resume: null
done: null
events: null
now: null
made_by_now: false
promises: keep
change_s: 0
ring_s: 120
revision: null
policy: null
days: 10
actual: null
next_days: null
noise:
  name: null
  truck_sd_s: 900
  unbooked: 0.05
  no_show: 0.02
  handling: 0.25
  pace: 0.1
  train_late_s: 600
  outages: 0.1
  outage_s: 1200
reliability: null
time_limit: 10
work_limit: null
workers: null
memory_mb: 2000
seed: 0
metrics: {}
study: null

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}-${unique:}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}-${unique:}-sweep
  job:
    chdir: false
