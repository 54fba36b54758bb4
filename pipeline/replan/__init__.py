"""Earlier plans, and a user's own order of lifts."""
