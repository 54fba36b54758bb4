name: random
seed: ${seed}
# For each train
unloads: 25
loads: 19
stays: 0
wagons: null  # as few as the containers need
destinations: 3
# For the yard
tenants: 6
trains: 1
twenty_ft: 0.0  # the share of containers
late_trucks: 0.0  # the share of loads
weights: false
departures: false
priorities: false
