"""From overrides and settings files to typed `Settings`."""
