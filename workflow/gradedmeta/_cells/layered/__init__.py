"""Cells of uniform layers."""
