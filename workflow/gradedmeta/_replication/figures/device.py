"""A device, as it draws itself."""

from gradedmeta._plots.device import draw

__all__ = ["draw"]
