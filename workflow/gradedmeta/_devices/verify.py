"""The full-wave field of a graded stack beside the homogenised prediction."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.layered.scattering import scatter
from gradedmeta._cells.layered.stack import Stack, cell_amplitudes, envelope
from gradedmeta._cells.layered.trapped import trapped_mode
from gradedmeta._devices.device import Device
from gradedmeta._envelope.function_width import landmarks, last_top
from gradedmeta._envelope.solver import Envelope, envelopes
from gradedmeta._gradients.profile import Profile

_RAINBOW_FREQUENCIES = 161
_RAINBOW_POSITIONS = 200
_RAINBOW_DETUNING = 1.25  # a little past the two ends of the grading


@dataclass(frozen=True, eq=False)
class FullWave:
    """`omega` and `field` are None if nothing is trapped, and `fwhm` if the peak has no width."""

    stack: Stack
    predicted: Envelope
    omega: float | None = None
    field: Array | None = None
    fwhm: float | None = None
    reflectance: float | None = None
    transmittance: float | None = None


def full_wave(
    device: Device, profile: Profile, detuning: float, outside: float, margin: int = 0
) -> FullWave:
    """The trapped mode of a symmetric stack, or a wave sent into a monotonic one from the left."""
    stack = device.stack(profile, margin)
    (predicted,) = envelopes(profile, device.t, detuning)
    if profile.family == "symmetric":
        if (mode := trapped_mode(stack, device.edge)) is None:
            return FullWave(stack, predicted)
        return FullWave(stack, predicted, mode.omega, *_peak(stack.centres, mode.envelope))
    omega = float(device.omega(detuning))
    wave = scatter(stack.layers, omega, outside, outside, stack.cell_starts)
    field, fwhm = _peak(stack.centres, envelope(stack, device.edge, omega, wave.states[:, 0]))
    return FullWave(
        stack, predicted, omega, field, fwhm, wave.reflectance[0], wave.transmittance[0]
    )


def _peak(centres: Array, samples: Array) -> tuple[Array, float | None]:
    """The samples scaled to 1 at the largest peak of their spline, and that peak's width."""
    spline = CubicSpline(centres, samples)
    x = np.linspace(centres[0], centres[-1], 8 * centres.size)
    fine = spline(x)
    # Peaks in a flat part tie only as closely as they are sampled.
    tall = np.abs(fine) >= 0.997 * np.abs(fine).max()
    top = last_top(fine, tall)
    found = landmarks(spline, spline.derivative(), x, fine, top)
    return samples / fine[top], None if found is None else float(np.ptp(found))


def rainbow(
    device: Device, stack: Stack, outside: float, progress: Callable[[float], object]
) -> tuple[Columns, Columns]:
    """Over the graded range of frequency: the spectrum, and the amplitude along the stack.

    The amplitude is the root mean square in a cell for a unit wave sent in; a long stack gives
    the largest in each run of cells.
    """
    detuning = np.linspace(-_RAINBOW_DETUNING, _RAINBOW_DETUNING, _RAINBOW_FREQUENCIES)
    omega = np.sort(device.edge.omega0 / (1 - device.depth * detuning))
    runs = np.arange(0, stack.scales.size, -(-stack.scales.size // _RAINBOW_POSITIONS))
    cell = device.cell
    weight = np.sum(cell.thickness * cell.impedance / cell.speed) / cell.length
    spectrum, amplitude = [], []
    for block in np.array_split(omega, min(omega.size, len(stack.layers) // 1000 + 1)):
        wave = scatter(stack.layers, block, outside, outside, stack.cell_starts)
        sizes = np.abs(cell_amplitudes(stack, device.edge, block, wave.states)) / np.sqrt(weight)
        amplitude.append(np.maximum.reduceat(sizes, runs, axis=1))
        spectrum.append([wave.reflectance, wave.transmittance])
        progress(block.size / omega.size)
    reflectance, transmittance = np.concatenate(spectrum, axis=1)
    hertz = omega / (2 * np.pi)
    positions = np.add.reduceat(stack.centres, runs) / np.diff(runs, append=stack.scales.size)
    return (
        {"frequency_hz": hertz, "reflectance": reflectance, "transmittance": transmittance},
        {
            "frequency_hz": np.repeat(hertz, runs.size),
            "position_m": np.tile(positions, omega.size),
            "amplitude": np.concatenate(amplitude).ravel(),
        },
    )
