"""Portbase's train composition, from its rows to a manifest, and back as loaded."""
