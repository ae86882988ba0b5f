"""The full wave in the two arrays of figure 1, whose cylinders stand for rows with a pitch of 1."""

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._devices.solving import solve_incident
from gradedmeta._files.results import Rows, as_rows
from gradedmeta._kinds.crystal.kind import Crystal

_STEPS = 24  # to a pitch
_MOST_COLUMNS = 600
_FOUND = "reflectance", "transmittance", "peak", "peak_x", "turning_x", "note"


def cell_lengths(separations: Array) -> Array:
    """Of cells whose middles are so far apart. They run linearly if the separations do."""
    lengths = [1.5 * separations[0] - 0.5 * separations[1]]
    for separation in separations:
        lengths.append(2 * separation - lengths[-1])
    return np.array(lengths)


def array_fields(arrays: Rows) -> dict[str, list[Row]]:
    """For a unit wave from the left. An array that cannot be solved has a note and no field."""
    tables: dict[str, list[Row]] = {"fields": [], "waves": []}
    for family in dict.fromkeys(row["family"] for row in arrays):
        pairs = [row for row in arrays if row["family"] == family]
        wave = {"family": family, "frequency": pairs[0]["frequency"]} | dict.fromkeys(_FOUND)
        try:
            found, field = _solved(pairs)
            tables["fields"] += as_rows({"family": family} | field)
        except InputError:
            found = {"note": "a second diffraction order travels, or the cylinders are too close"}
        tables["waves"].append(wave | found)
    return tables


def _solved(pairs: Rows) -> tuple[Row, Columns]:
    lengths = cell_lengths(np.array([row["separation"] for row in pairs]))
    omega, period = pairs[0]["frequency"], lengths.max()
    crystal = Crystal(pairs[0]["radius"], 1.0, period, 1.0)
    parts = crystal.parts(lengths.size, {"cell_length": lengths[:, None]})
    if any(clearance.room.min() < 0 for clearance in crystal.clearances(parts)):
        raise InputError("the cylinders are too close")
    waves = solve_incident(crystal, np.array([omega]), parts)
    last = pairs[-1]["right"]
    x = np.linspace(-1.5, last + 1.5, min(int(_STEPS * (last + 3)), _MOST_COLUMNS))
    y = np.linspace(-1, 1, 2 * _STEPS + 1)
    size = np.abs(crystal.pressure(omega, parts, waves, x + lengths[0] / 2, y))
    size = np.nan_to_num(size).round(4)
    stopped = [row["left"] for row in pairs if not row["travels"]]
    found = {
        "reflectance": waves.reflectance.item(),
        "transmittance": waves.transmittance.item(),
        "peak": float(size.max()),
        "peak_x": float(x[size.max(axis=0).argmax()]),
        "turning_x": stopped[0] if stopped else None,
    }
    across, along = np.meshgrid(y, x.round(6), indexing="ij")
    return found, {"x": along.ravel(), "y": across.ravel().round(6), "amplitude": size.ravel()}
