"""The files of runs and sweeps, and how they are written safely."""
