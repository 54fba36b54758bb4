"""An interval model of the whole problem, on CP-SAT."""
