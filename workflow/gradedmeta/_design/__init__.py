"""Bounds on any design, and the optimisers."""
