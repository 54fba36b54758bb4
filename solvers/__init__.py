"""Crane scheduling as a library: no configuration framework, files, plots or printing."""

import sys
from importlib import import_module

if sys.platform == "darwin":
    # CP-SAT is reported to deadlock on Apple Silicon if pandas loads pyarrow before this.
    import_module("ortools.sat.python.cp_model_helper")
