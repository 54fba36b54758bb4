"""What happens during a shift, and the problem that is left to solve after it."""
