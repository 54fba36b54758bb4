"""What every solver shares: the problem, its numeric model, the clock and the checker."""
