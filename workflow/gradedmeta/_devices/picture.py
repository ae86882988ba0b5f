"""What a device's plot shows, as tables: its parts, spectrum, rainbow, sketch and plane."""

import math

import numpy as np

from gradedmeta._base.prefixes import is_wide
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band
from gradedmeta._devices.solving import observe, solve_incident, spectrum
from gradedmeta._devices.trust import Prediction, predict
from gradedmeta._devices.widths import EnvelopePeak, peaks
from gradedmeta._files.results import TableLike, as_rows
from gradedmeta._waves.kind import HEAT, LOAD, WAVES, Kind, Outline
from gradedmeta._waves.parts import Parts

SPECTRUM_POINTS = 1001
_RAINBOW_FREQUENCIES = 161
_RAINBOW_POSITIONS = _TURNING_POSITIONS = 200
_MOST_SKETCHED = 2000  # pieces; more would be thinner than any printer's dot


def picture(device: Assembly, progress: Progress = no_progress) -> dict[str, TableLike]:
    """The tables that `_plots.device` draws. A graded device also shows its envelope."""
    kind, parts, band = device.kind, device.parts, device.band
    peak, predicted = EnvelopePeak(), None
    if device.graded:
        question, profile = device.graded
        (peak,) = peaks(question, question.factors(profile))
        predicted = predict(question, profile)
    if predicted and WAVES not in kind.knows:
        return _turning(predicted)
    title, unit, values = _along(kind, parts)
    envelope = None
    if predicted and predicted.cells_wide >= 2:  # or its samples would only alias
        envelope = predicted.envelope(predicted.question.plan.centres())
    field = {  # the graded value and any envelope, cell by cell
        "position_m": kind.layout(parts).positions[:, 0],
        "value": values,
        "graded": title,
        "unit": unit,
        "frequency_hz": peak.omega and peak.omega / (2 * np.pi),
        "predicted": envelope,
        "full_wave": peak.envelope,
        "fwhm_m": peak.fwhm,
    }
    return {
        "field": field,
        "spectrum": spectrum(kind, parts, drawn_hertz(band), part_of(progress, 0.4)),
        "rainbow": _rainbow(kind, parts, band, part_of(progress, 0.6)),
        "sketch": sketch(kind, parts),
        "plane": _plane(kind, parts, peak.omega or (band.low + band.high) / 2),
    }


def _turning(predicted: Prediction) -> dict[str, TableLike]:
    """The same where only the bands are known. A wave turns where it meets the local band edge.

    The table "turning" has the gap's edges, the graded value and the envelope along the device.
    """
    plan, rows = predicted.question.plan, []
    kind, centres = plan.periodic, plan.centres()
    x = np.linspace(centres[0], centres[-1], _TURNING_POSITIONS)
    factors = plan.factors(predicted.profile(x), predicted.profile.name)
    for at, factor, envelope in zip(x, factors, predicted.envelope(x), strict=True):
        row: Row = {"position_m": plan.position(at)}
        row |= {side: edge.omega0 for side, edge in plan.sides(factor).items()}
        row |= {"value": factor * kind.cell[kind.graded].item(), "predicted": envelope}
        row |= {"graded": plan.column.words, "unit": plan.column.unit}
        rows.append(row | {"frequency_hz": predicted.frequency_hz})
    return {"bands": kind.bands(plan.gap), "edges": as_rows(kind.edges(plan.gap)), "turning": rows}


def _along(kind: Kind, parts: Parts) -> tuple[str, str, Array]:
    """The name, unit and values of what is drawn for each cell: if possible, one that varies."""
    if kind.parts_per_cell > 1:
        return "cell length", "m", kind.layout(parts).lengths[:, 0]
    if np.ptp(parts[kind.graded]) == 0:
        for column in kind.columns:
            is_shown = column.name in parts.values and column.role == "free"
            if is_shown and column.name != "position" and np.ptp(parts[column.name]) > 0:
                return column.name.replace("_", " "), column.unit, parts[column.name][:, 0]
    return kind.graded_title, kind.column(kind.graded).unit, parts[kind.graded][:, 0]


def even_hertz(band: Band, count: int = SPECTRUM_POINTS) -> Array:
    """Evenly spaced frequencies across the band, with both its ends, in Hz."""
    return np.linspace(*band.hertz, count)


def drawn_hertz(band: Band, count: int = SPECTRUM_POINTS) -> Array:
    """The same for a plot, whose axis is logarithmic if the band is wide."""
    return np.geomspace(*band.hertz, count) if is_wide(band.hertz) else even_hertz(band, count)


def _rainbow(kind: Kind, parts: Parts, band: Band, progress: Progress) -> Columns:
    """Each cell's response against frequency. A long device gives the largest of each run."""
    omega, layout = 2 * np.pi * drawn_hertz(band, _RAINBOW_FREQUENCIES), kind.layout(parts)
    positions = layout.positions[:, 0]
    runs = np.arange(0, positions.size, math.ceil(positions.size / _RAINBOW_POSITIONS))
    middles = np.add.reduceat(positions, runs) / np.diff(runs, append=positions.size)
    faces = np.min(layout.start) + np.append(0, np.cumsum(layout.lengths))
    responses, harvests = [], []
    for observed in observe(kind, parts, omega):
        responses.append(np.maximum.reduceat(observed.response, runs))
        harvests.append(observed.power(LOAD))
        progress(observed.omega.size / omega.size)
    table = {
        "frequency_hz": np.repeat(omega / (2 * np.pi), runs.size),
        "position_m": np.tile(middles, omega.size),
        "start_m": np.tile(faces[runs], omega.size),
        "end_m": np.tile(np.append(faces[runs[1:]], faces[-1]), omega.size),
        "response": np.maximum(np.hstack(responses), 0).T.ravel(),
    }
    if kind.sinks(parts) == {HEAT, LOAD}:
        table["harvested"] = np.repeat(np.concatenate(harvests), runs.size)
    if kind.is_optical:
        table["wavelength_m"] = np.repeat(2 * np.pi * SPEED_OF_LIGHT / omega, runs.size)
    return table


def sketch(kind: Kind, parts: Parts) -> list[Row]:
    """A row for each piece of the kind's outlines, and one for any wall."""
    layout = kind.layout(parts)
    start, length = float(np.min(layout.start)), float(layout.lengths.sum())
    pieces = [row for each in kind.outlines(parts) for row in as_rows(each)]
    if len(pieces) > _MOST_SKETCHED:
        label = f"{len(layout.lengths):,} cells"
        pieces = as_rows(Outline(label, "box", start + length / 2, 0.0, length, length / 14))
    if kind.rigid:
        low = min(piece["y"] - piece["height"] / 2 for piece in pieces)
        high = max(piece["y"] + piece["height"] / 2 for piece in pieces)
        x, y = start + 1.006 * length, (low + high) / 2
        pieces += as_rows(Outline("wall", "box", x, y, 0.012 * length, high - low))
    return pieces


def _plane(kind: Kind, parts: Parts, omega: float) -> Columns | list[Row]:
    """|field| for a unit wave, to the digits that a picture needs. It is 0 inside a scatterer."""
    found = kind.field_map(omega, parts, solve_incident(kind, np.array([omega]), parts))
    if found is None:  # the field does not vary across the device
        return []
    x, y = np.meshgrid(found.x, found.y)
    return {
        "frequency_hz": omega / (2 * np.pi),
        "x": x.ravel(),
        "y": y.ravel(),
        "amplitude": np.nan_to_num(np.abs(found.values)).round(4).ravel(),
    }
