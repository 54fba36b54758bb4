"""What a planner is asked about a list on its page, and how the answers are kept."""
