"""Puts times and a cost to a plan."""
