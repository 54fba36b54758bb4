"""From a manifest to files and MLflow: load, solve, evaluate, report, track."""
