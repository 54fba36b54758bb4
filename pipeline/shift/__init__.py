"""A shift as data: its changes, the state that follows from them, and how it is going."""
