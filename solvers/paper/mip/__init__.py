"""The paper's linear and nonlinear models."""
