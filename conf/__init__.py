"""Hydra configs and the bundled trains. A package, so that a wheel carries them."""
