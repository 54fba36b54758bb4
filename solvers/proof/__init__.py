"""The exact method: a Lagrangian relaxation, and a search of what it cannot rule out."""
