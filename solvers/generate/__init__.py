"""Synthetic trains. No Numba."""
