"""The checker, the measures of a plan, and the result that carries both. No Numba."""
