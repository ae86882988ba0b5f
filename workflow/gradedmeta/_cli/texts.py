"""Phrases and columns that the printed results of devices share."""

import math

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._cli.terminal import Shown
from gradedmeta._devices.assembly import Assembly

SPREAD: Shown = {
    "mean": ("mean", "#.5g"),
    "median": ("median", "#.5g"),
    "percentile_5": ("5 %", "#.5g"),
    "percentile_95": ("95 %", "#.5g"),
}


def frequency_text(hertz: float, is_optical: bool, digits: int = 9) -> str:
    """A frequency with its unit. Light is also given by its wavelength in vacuum."""
    wavelength = f" ({with_unit(SPEED_OF_LIGHT / hertz, 'm', digits)})" if is_optical else ""
    return with_unit(hertz, "Hz", digits) + wavelength


def band_text(device: Assembly, is_weighted: bool = True) -> str:
    """The band, with enough digits to tell its ends apart."""
    digits = max(4, 3 - int(math.log10(1 - device.band.low / device.band.high)))
    low, high = (frequency_text(each, device.kind.is_optical, digits) for each in device.band.hertz)
    source = device.band.source if is_weighted else None
    return f"from {low} to {high}" + (f", weighted by {source.name}" if source else "")


def size_text(device: Assembly) -> str:
    """The number of cells, and the length."""
    return f"{device.cells} cell{'s' * (device.cells > 1)}, {with_unit(device.length, 'm')} long"
