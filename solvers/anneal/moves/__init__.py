"""The moves of the annealer, and the estimates that sift them."""
