"""A problem as tables of integers."""
