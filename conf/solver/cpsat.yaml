name: cpsat
start: none  # or, as a hybrid, anneal or rule
model: auto  # or pairs
