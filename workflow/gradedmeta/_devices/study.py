"""Everything reported about one device, with warnings where the model does not apply."""

from collections.abc import Callable, Collection, Sequence

import numpy as np

from gradedmeta._base.types import Row, Table
from gradedmeta._devices.device import Device, layer_table
from gradedmeta._devices.verify import FullWave, full_wave, rainbow
from gradedmeta._gradients.profile import Profile
from gradedmeta._materials.material import Material

_SHIFT_SHARE = 1 / 3  # of the gap
_LEAST_CELLS = 5
_END_AMPLITUDE = 0.1
_MISMATCH = 0.1


def study(
    material: Material,
    device: Device,
    profiles: Sequence[Profile],
    candidates: Collection[str],
    detuning: float,
    progress: Callable[[float], object] = lambda share: None,
) -> dict[str, Table]:
    """Rank the profiles, build the best of the candidates (of all, if none), and check it."""
    ranking = device.ranking(profiles, detuning)
    chosen = next(row for row in ranking if not candidates or row["gradient"] in candidates)
    profile = next(each for each in profiles if each.name == chosen["gradient"])
    outside = material.surroundings.impedance
    wave = full_wave(device, profile, detuning, outside)
    stack = wave.stack
    summary = {
        "family": profile.family,
        "gradient": profile.name,
        "gap": device.edge.gap,
        "side": device.edge.side,
        "cells": device.cells,
        "depth": device.depth,
        "length_m": stack.layers.length,
        "t_over_alpha": device.t,
        "frequency_hz": chosen["frequency_hz"],
        "frequency_full_wave_hz": wave.omega and wave.omega / (2 * np.pi),
        "fwhm_m": chosen["fwhm_m"],
        "fwhm_full_wave_m": wave.fwhm,
        "reflectance": wave.reflectance,
        "transmittance": wave.transmittance,
        "warnings": " ".join(_warnings(device, wave, chosen)) or None,
    }
    tables: dict[str, Table] = {
        "summary": [summary],
        "ranking": ranking,
        "layers": layer_table(material, stack),
        "field": {
            "position_m": stack.centres,
            "scale": stack.scales,
            "predicted": wave.predicted(device.centres()),
            "full_wave": wave.field,
        },
    }
    if profile.family == "monotonic":
        tables["spectrum"], tables["rainbow"] = rainbow(device, stack, outside, progress)
    return tables


def _warnings(device: Device, wave: FullWave, predicted: Row) -> list[str]:
    found = []
    share = np.ptp(wave.stack.scales) / device.gap_width
    if share > _SHIFT_SHARE:
        found.append(
            f"The grading moves the band edge by {share:.0%} of the gap's width, and the model "
            f"needs less than {_SHIFT_SHARE:.0%}: use less depth."
        )
    cells_wide = predicted["fwhm_m"] / device.cell.length
    if cells_wide < _LEAST_CELLS:
        found.append(
            f"The peak is only {cells_wide:.1f} cells wide, and the model needs at least "
            f"{_LEAST_CELLS}: use more cells or less depth."
        )
    left, _, right = wave.predicted.landmarks
    if left < -1 or right > 1 or abs(wave.predicted(np.ones(1))[0]) > _END_AMPLITUDE:
        found.append(
            "The mode reaches an end of the stack, while the model has no ends: use more cells "
            "or more depth, or a gradient or a detuning that puts the peak further in."
        )
    if wave.omega is None:
        found.append("The stack traps no mode in this gap: its well is too shallow or too deep.")
    elif wave.fwhm is None:
        found.append("The full-wave peak does not fall to half its height inside the stack.")
    elif abs(mismatch := wave.fwhm / predicted["fwhm_m"] - 1) > _MISMATCH:
        found.append(f"The full-wave width differs from the prediction by {mismatch:+.0%}.")
    return found
