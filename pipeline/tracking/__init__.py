"""The only package that knows MLflow. It logs what a finished folder holds."""
