"""The problem as users state it, and what follows from it directly. No Numba."""
