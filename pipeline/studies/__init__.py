"""What spans runs: sweeps, the paper's tables, the trade-off curve and the benchmark."""
