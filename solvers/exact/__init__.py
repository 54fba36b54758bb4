"""Proves plans optimal. docs/proof.md explains the method and why its bound is valid."""
