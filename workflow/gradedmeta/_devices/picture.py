"""What a device's plot shows, as tables: its spectrum, rainbow, envelope, sketch and plane."""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._cells.protocol import Outline
from gradedmeta._devices.lobes import Peak
from gradedmeta._devices.question import Question
from gradedmeta._devices.solving import Spectrum, lit, size_of, spectrum
from gradedmeta._devices.trust import Prediction
from gradedmeta._files.results import as_rows

SPECTRUM_POINTS = 1001
_RAINBOW_FREQUENCIES = 161
_RAINBOW_POSITIONS = 200
_MOST_SKETCHED = 2000  # pieces; more would be thinner than any printer's dot


class Picture(NamedTuple):
    field: Columns  # the grading and the envelope, cell by cell
    spectrum: Spectrum
    rainbow: Columns
    sketch: list[Row]
    plane: Columns | list[Row]  # empty, unless the field varies across the device


def picture(
    question: Question,
    factors: Array,
    peak: Peak,
    predicted: Prediction | None,
    progress: Progress = no_progress,
) -> Picture:
    plan = question.plan
    is_smooth = predicted and predicted.cells_wide >= 2  # or its samples would only alias
    field = {
        "position_m": plan.positions(factors),
        "scale": factors,
        "graded": plan.cell.graded,
        "frequency_hz": peak.omega and peak.omega / (2 * np.pi),
        "predicted": predicted.envelope(plan.centres()) if predicted and is_smooth else None,
        "full_wave": peak.envelope,
    }
    return Picture(
        field,
        band_spectrum(question, factors, part_of(progress, 0.4)),
        _rainbow(question, factors, part_of(progress, 0.6)),
        sketch(question, factors),
        plane(question, factors, peak.omega or sum(question.band) / 2),
    )


def band_spectrum(question: Question, factors: Array, progress: Progress = no_progress) -> Spectrum:
    hertz = np.linspace(*question.band.hertz, SPECTRUM_POINTS)
    return spectrum(question.plan.cell, factors, hertz, progress)


def _rainbow(question: Question, factors: Array, progress: Progress) -> Columns:
    """Each cell's root mean square for a unit wave; a long device gives the largest of each run."""
    plan, omega = question.plan, np.linspace(*question.band, _RAINBOW_FREQUENCIES)
    runs = np.arange(0, plan.cells, -(-plan.cells // _RAINBOW_POSITIONS))
    cases, means = factors[:, None, None], []
    for block in size_of(plan.cell, omega[-1], cases).blocks(omega.size):
        means.append(np.maximum.reduceat(lit(plan.cell, omega[block], cases).field.means, runs))
        progress(omega[block].size / omega.size)
    positions = np.add.reduceat(plan.positions(factors), runs) / np.diff(runs, append=plan.cells)
    return {
        "frequency_hz": np.repeat(omega / (2 * np.pi), runs.size),
        "position_m": np.tile(positions, omega.size),
        "amplitude": np.sqrt(np.maximum(np.hstack(means), 0)).T.ravel(),
    }


def sketch(question: Question, factors: Array) -> list[Row]:
    cell, length = question.plan.cell, question.plan.length(factors)
    pieces = [row for each in cell.outlines(factors) for row in as_rows(each)]
    if len(pieces) > _MOST_SKETCHED:
        pieces = as_rows(
            Outline(f"{factors.size:,} cells", "box", length / 2, 0.0, length, length / 14)
        )
    if cell.rigid:
        low, high = (
            f(p["y"] + sign * p["height"] / 2 for p in pieces) for f, sign in [(min, -1), (max, 1)]
        )
        pieces += as_rows(
            Outline("wall", "box", 1.006 * length, (low + high) / 2, 0.012 * length, high - low)
        )
    return pieces


def plane(question: Question, factors: Array, omega: float) -> Columns | list[Row]:
    """|field| for a unit wave, to the digits that a picture needs. It is 0 inside a scatterer."""
    cell = question.plan.cell
    found = cell.field_map(omega, factors, lit(cell, np.array([omega]), factors[:, None, None]))
    if found is None:
        return []
    x, y = np.meshgrid(found.x, found.y)
    size = np.nan_to_num(np.abs(found.values)).round(4)
    return {
        "frequency_hz": omega / (2 * np.pi),
        "x": x.ravel(),
        "y": y.ravel(),
        "amplitude": size.ravel(),
    }
