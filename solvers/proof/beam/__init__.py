"""The beam search over true states, which the relaxation bounds."""
