"""JSON files as sheets."""
