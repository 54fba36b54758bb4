"""Words for users, in their language."""
