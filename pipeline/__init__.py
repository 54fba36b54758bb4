"""From a manifest to files and MLflow: load, solve, evaluate, report, track."""

import logging

# Without a handler, Python would print each logged traceback on the terminal.
logging.getLogger(__name__).addHandler(logging.NullHandler())
