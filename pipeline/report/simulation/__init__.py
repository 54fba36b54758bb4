"""What is shown of simulated days."""
