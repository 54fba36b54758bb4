"""Runs a day as it happens: it is drawn or replayed, worked under a policy, and checked."""
