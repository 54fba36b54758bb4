"""Simulated annealing: first over who joins which pass, then over single lifts."""
