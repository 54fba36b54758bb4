"""The paper's two mathematical models. docs/solvers.md lists the misprints that are corrected."""
