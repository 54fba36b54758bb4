"""The HTTP API, through which a terminal's own system asks for plans."""
