name: patience
_target_: my_methods.Patience
most_wait_s: 120
