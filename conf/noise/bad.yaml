# These figures are assumed, and were not measured at any terminal.
name: bad
truck_sd_s: 1800
unbooked: 0.2
no_show: 0.05
handling: 0.4
pace: 0.25
train_late_s: 1800
outages: 0.5
outage_s: 2400
