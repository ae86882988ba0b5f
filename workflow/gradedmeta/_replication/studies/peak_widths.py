"""How a peak's width follows the slope of the grading, for three ways of stopping a wave.

The slope s is the relative change of the graded value from one cell to the next. Widths are in
cells, at half the largest squared response:

    a band edge      Ai², so W (T/(α d² s))^(1/3), where W is the width of Ai²'s last peak
    a closing gap    a Gaussian, so √(2 ln 2/s), for springs k(1 ± δ) with δ rising by s a cell
    resonators       nκW(D) of `_devices.peaks`, where n goes as 1/s
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import airy

from gradedmeta._base.types import Array, Row
from gradedmeta._devices.peaks import LEAST_CELLS, half_widths, law_widths
from gradedmeta._devices.solving import observe
from gradedmeta._materials.material import read_material
from gradedmeta._waves.capabilities import HasBands, HasLaw, require
from gradedmeta._waves.kind import Kind

# Odd, so that the wave stops at a cell and not between two.
SIZES = 5, 7, 11, 15, 23, 33, 49, 71, 105, 153, 225, 331, 485, 711, 1041
DEPTH, TUNING, QUALITIES = 0.3, 500.0, (50, 10)
_CHAIN = {"period": 1, "span": [0.001, 1]}  # of unit masses and springs
_MASSES = _CHAIN | {
    "parameters": {"m": 1},
    "graded": "m",
    "circuit": [{"shunt": "2/s"}, {"series": "s*m"}, {"shunt": "2/s"}],
}
_SWAPPING = _CHAIN | {
    "parameters": {"delta": 0.1},
    "graded": "delta",
    "circuit": [
        *({"series": "s"}, {"shunt": "(1 + delta)/s"}),
        *({"series": "s"}, {"shunt": "(1 - delta)/s"}),
    ],
}
_DUCT = {"duct": {"area": "25 cm2", "speed": 343}, "period": "20 mm"}
# δ₀N: a mode that fills the same share of every chain, and that a wave can still reach.
_DECAY = 6.0


def width_rows() -> list[Row]:
    """A row for each case and size, with the full wave beside the law."""
    return [*_at_a_band_edge(), *_where_a_gap_closes(), *_in_resonators()]


def _row(case: str, law: float, slope: float, kind: Kind, values: Array, omega: float) -> Row:
    """The law's width in cells, beside the full wave's for these graded values."""
    parts = kind.parts(values.size, {kind.graded: values[:, None]})
    (found,) = observe(kind, parts, np.array([omega]))
    width = half_widths(np.arange(values.size, dtype=float), found.response)[1].item()
    row: Row = {"case": case, "law_width": law, "is_in_range": bool(law >= LEAST_CELLS)}
    row |= {"quality": None, "law_depth": None, "cells": values.size, "slope": slope}
    row["width"] = None if np.isnan(width) else width
    return row | {"absorptance": float(found.absorbed.sum())}


def _at_a_band_edge() -> Iterator[Row]:
    kind = require(read_material(_MASSES).kind(), HasBands, "the study")
    edge, x = kind.edges(1)[0], np.linspace(-2.3, 2, 4301)
    assert edge.T and edge.alpha
    airy_width = half_widths(x, airy(x)[0][:, None] ** 2)[1].item()
    for cells in SIZES:
        masses, slope = 1 + DEPTH * np.linspace(-1, 1, cells), 2 * DEPTH / (cells - 1)
        law = airy_width * (-edge.T / (edge.alpha * slope)) ** (1 / 3)
        yield _row("band edge", law, slope, kind, masses, edge.omega0)


def _where_a_gap_closes() -> Iterator[Row]:
    kind = read_material(_SWAPPING).kind()
    for cells in SIZES[:10]:
        end = min(_DECAY / cells, 0.95)
        slope = 2 * end / (cells - 1)
        law = np.sqrt(2 * np.log(2) / slope)
        yield _row("closing gap", law, slope, kind, np.linspace(-end, end, cells), np.sqrt(2))


def _in_resonators() -> Iterator[Row]:
    for quality in QUALITIES:
        resonator = {"frequency": TUNING, "volume": "2 ml", "quality": quality}
        kind = require(read_material(_DUCT | {"resonator": resonator}).kind(), HasLaw, "the study")
        for cells in SIZES[2:]:
            tunings = TUNING * (1 - DEPTH * np.linspace(-1, 1, cells))
            parts = kind.parts(cells, {kind.graded: tunings[:, None]})
            width, depth, faults = law_widths(kind, parts, np.array([TUNING]))
            law, slope = width.item() / kind.period, 2 * DEPTH / (cells - 1)
            row = _row("resonators", law, slope, kind, tunings, 2 * np.pi * TUNING)
            row["is_in_range"] = not any(faults.values())
            yield row | {"quality": quality, "law_depth": depth.item()}
