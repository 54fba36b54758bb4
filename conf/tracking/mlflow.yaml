name: mlflow
uri: null  # SQLite under outputs/
experiment: railcrane
