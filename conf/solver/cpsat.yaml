name: cpsat
start: anneal  # or rule, none
