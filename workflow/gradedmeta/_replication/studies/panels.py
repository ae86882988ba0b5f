"""Slit panels: ours, designed and then judged by finite elements, and those that others published.

We have seen neither source of the published devices, so their figures are second-hand.
- The panels are from tables 3 and 1 of Jiménez, Cox, Romero-García and Groby, Sci. Rep. 7, 5389
  (2017), by way of the tests of the `phonometry` package, which read the first pitch from a figure.
- The resonators were measured by Selamet et al., J. Acoust. Soc. Am. (1997). The diameter of their
  pipe is known only roughly.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gradedmeta._api.free_design import best_parts
from gradedmeta._api.outcome import Work
from gradedmeta._api.request import Request
from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._devices.picture import even_hertz
from gradedmeta._devices.solving import element_spectrum, spectrum
from gradedmeta._files.drawing import drawing_text
from gradedmeta._files.results import TableLike, as_dict
from gradedmeta._materials.material import read_material
from gradedmeta._waves.capabilities import HasSolid, require
from gradedmeta._waves.parts import Parts

_REACH, _PEAK_POINTS = 0.1, 401  # a peak is sought within this share of the published frequency
_FREQUENCIES = 281  # across the band

# Slit panels on a wall, in m.
_ONE_CELL = {
    "channel": {"width": 0.01},
    "neck": {"width": 0.0024, "length": 0.0694},
    "cavity": {"width": 0.029, "length": 0.0102},
    "period": 0.03,
    "pitch": 0.1,
}
_TWO_CELLS = {
    "channel": {"width": 0.0147},
    "neck": {"width": 0.0062, "length": 0.013},
    "cavity": {"width": 0.009, "length": 0.0164},
    "period": 0.01,
    "pitch": 0.07,
}
# Each with its cells, and the frequency in Hz at which it was published as reflecting nothing.
PANELS = {"panel, one cell": (_ONE_CELL, 1, 500), "panel, two cells": (_TWO_CELLS, 2, 2270)}
# The cavity's length over its diameter, and the frequency that was measured, in Hz.
RESONATORS = {"squat resonator": (1, 91), "long resonator": (10, 72)}
_PIPE, _NECK, _VOLUME = 0.049, {"diameter": 0.04044, "length": 0.085}, 4.5e-3  # m, and m³


def published_rows() -> list[Row]:
    """Each device's published frequency beside ours. A panel's is that of its peak."""
    rows: list[Row] = [{"name": name} | _panel(*each) for name, each in PANELS.items()]
    rows += [{"name": name} | _resonator(*each) for name, each in RESONATORS.items()]
    for row in rows:
        ours = row.get("elements_hz", row["quick_hz"])
        row |= {"difference": ours / row["published_hz"] - 1, "provenance": "second-hand"}
    return rows


def _panel(keys: Row, cells: int, published: float) -> Row:
    """The peak of the absorptance, by the quick model and by finite elements."""
    kind = require(read_material(keys | {"substrate": "rigid"}).kind(), HasSolid, "a panel")
    hertz = published * np.linspace(1 - _REACH, 1 + _REACH, _PEAK_POINTS)
    spectra = both_spectra(kind, kind.parts(cells, {}), hertz)
    row = {"source": "Jiménez et al. 2017", "published_hz": published, "published_absorptance": 1.0}
    for method, column in {"quick": "absorptance_quick", "elements": "absorptance"}.items():
        row[f"{method}_hz"] = hertz[spectra[column].argmax()]
        row[f"{method}_absorptance"] = spectra[column].max()
    return row


def _resonator(slenderness: float, measured: float) -> Row:
    """The resonator's own frequency. Round parts have no finite elements."""
    diameter = (4 * _VOLUME / (np.pi * slenderness)) ** (1 / 3)
    cavity = {"diameter": diameter, "length": slenderness * diameter}
    keys = {"channel": {"diameter": _PIPE}, "neck": _NECK, "cavity": cavity, "period": 2 * diameter}
    kind = read_material(keys).kind()
    (hertz,) = np.asarray(kind.table(kind.cell)["frequency_hz"]).tolist()
    return {"source": "Selamet et al. 1997", "published_hz": measured, "quick_hz": hertz}


def panel_files(entry: Mapping[str, Any]) -> dict[str, str | TableLike]:
    """The panel that absorbs most of its band, within the bounds of the entry's `vary`."""
    kind = require(read_material(entry["material"]).kind(), HasSolid, "a panel")
    asked = {key: entry[key] for key in ("cells", "vary", "band")}
    with naming(f"panel {entry['name']!r}", InputError):
        design = best_parts(Request(kind, metric="absorption", **asked), Work(), brief=True)
    device, parts = design.device, design.device.parts
    spectra = both_spectra(kind, parts, even_hertz(device.band, _FREQUENCIES))
    elements, quick = spectra["absorptance"], spectra["absorptance_quick"]
    table, outlines = device.table, kind.solid(parts)
    summary = {"name": entry["name"], "cells": device.cells, "thickness_m": device.length}
    summary |= dict(zip(("band_low_hz", "band_high_hz"), device.band.hertz, strict=True))
    summary |= {
        "pitch_m": entry["material"]["pitch"],
        "on_a_wall": kind.rigid,
        "absorption": float(np.trapezoid(elements) / (elements.size - 1)),
        "least_absorptance": float(elements.min()),
        "absorption_quick": design.averages.values["absorption"],
        "largest_difference": float(np.abs(elements - quick).max()),
        **straightness(np.asarray(table["frequency_hz"], dtype=float)),
        "out_of_range": "; ".join(design.out_of_range) or None,
    }
    corners = [{"outline": k, "x_m": x, "y_m": y} for k, own in enumerate(outlines) for x, y in own]
    files: dict[str, str | TableLike] = {"summary": [summary], "parts": table}
    files |= {"spectrum": spectra, "outline": corners}
    return files | {ending: drawing_text(outlines, f".{ending}") for ending in ("dxf", "svg")}


def both_spectra(kind: HasSolid, parts: Parts, hertz: Array) -> Columns:
    """R, T and the absorptance by finite elements, and the absorptance by the quick model."""
    quick = spectrum(kind, parts, hertz).absorptance
    return as_dict(element_spectrum(kind, parts, hertz)) | {"absorptance_quick": quick}


def straightness(tunings: Array) -> Row:
    """How close the resonators' frequencies, in Hz and evenly spaced, lie to a straight line.

    `off_line` is the largest distance from the least-squares line, as a share of their range.
    Any two points lie on a line, so it takes three that are not all alike.
    """
    row: Row = {"first_tuning_hz": float(tunings[0]), "last_tuning_hz": float(tunings[-1])}
    if tunings.size < 3 or not np.ptp(tunings):
        return row | dict.fromkeys(["off_line", "furthest_resonator", "r_squared"])
    place = np.arange(tunings.size)
    residuals = tunings - np.polyval(np.polyfit(place, tunings, 1), place)
    return row | {
        "off_line": float(np.abs(residuals).max() / np.ptp(tunings)),
        "furthest_resonator": int(np.abs(residuals).argmax()) + 1,
        "r_squared": float(1 - residuals.var() / tunings.var()),
    }
