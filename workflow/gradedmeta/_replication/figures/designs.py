"""The designed profiles, as a design draws itself."""

from gradedmeta._plots.designs import draw

__all__ = ["draw"]
