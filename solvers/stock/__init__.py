"""Chooses places in the stacks, digs, and plans a day in which there are such choices."""
