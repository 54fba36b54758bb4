# These figures are assumed, and were not measured at any terminal.
name: typical
truck_sd_s: 900
unbooked: 0.05
no_show: 0.02
handling: 0.25
pace: 0.1
train_late_s: 600
outages: 0.1
outage_s: 1200
