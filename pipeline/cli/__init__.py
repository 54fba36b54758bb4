"""The command line: Hydra's entry point, exit statuses and messages."""
