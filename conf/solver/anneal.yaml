name: anneal
patience: 12  # stop once this many restarts have ended at the best value
