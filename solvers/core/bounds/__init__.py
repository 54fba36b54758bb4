"""Quick lower bounds, and quick proofs that no plan exists."""
