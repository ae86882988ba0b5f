"""What instruments give: complex coefficients and third-octave bands."""

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band
from gradedmeta._devices.solving import observe
from gradedmeta._files.spectra.bands import band_edges, nominal_centres
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

_STEP = 3e-8  # relative, in frequency: fine enough for a Q of 1e5, and clear of rounding


def scattering(kind: Kind, parts: Parts, hertz: Array) -> Columns:
    """r, t, the delay d(arg r)/dω in s, and for sound the impedance (1 + r)/(1 − r).

    Time goes as exp(−iωt), so a delay is positive.
    """

    def coefficients(omega: Array) -> Complex:
        found = observe(kind, parts, omega)
        return np.hstack([kind.coefficients(each.omega, parts, each.waves) for each in found])

    omega = 2 * np.pi * hertz
    r, t = coefficients(omega)
    below = np.where(omega * (1 - _STEP) > kind.span[0], omega * (1 - _STEP), omega)
    above = np.where(omega * (1 + _STEP) < kind.span[1], omega * (1 + _STEP), omega)
    delay = np.angle(coefficients(above)[0] * coefficients(below)[0].conj()) / (above - below)
    table = {"frequency_hz": hertz, "reflection": r, "transmission": t, "group_delay_s": delay}
    if kind.is_sound:  # a wall's is endless, and comes out as the largest that rounding can tell
        table["impedance"] = (1 + r) / np.where(r == 1, 1e-16, 1 - r)
    return table


def thirds_of(device: Assembly) -> tuple[Array, Array]:
    """The third-octave bands whose names lie in the band: names, and (bands, 2) edges in Hz."""
    low, high = device.band.hertz
    numbers = np.arange(np.floor(10 * np.log10(low)), np.ceil(10 * np.log10(high)) + 1)
    centres, edges = nominal_centres(numbers), band_edges(10 ** (numbers / 10))
    lowest, highest = 2 * np.pi * edges.T
    is_named = (centres > low * (1 - 1e-9)) & (centres < high * (1 + 1e-9))
    is_solvable = (lowest > device.kind.span[0]) & (highest < device.kind.span[1])
    if not (kept := is_named & is_solvable).any():
        raise InputError(
            "the band holds no centre of a third-octave band that can be solved whole, such as "
            "400, 500 or 630 Hz; widen the band"
        )
    return centres[kept], edges[kept]


def band_averages(kind: Kind, parts: Parts, edges: Array) -> Columns:
    """R, T and the absorptance, averaged evenly between each pair of `edges` in Hz: (bands, 2)."""
    rows = []
    for low, high in 2 * np.pi * edges:
        found = Assembly(kind, parts, Band(low, high)).measured(["absorption", "blocking"])
        if found.reason:
            raise ConvergenceError(
                f"the band from {low / (2 * np.pi):.4g} Hz has no average: {found.reason}"
            )
        rows.append((found.values["absorption"], found.values["blocking"]))
    absorbed, blocked = np.array(rows).T
    passed = np.maximum(1 - blocked, 0) * (not kind.rigid)
    return {"reflectance": blocked - absorbed, "transmittance": passed, "absorptance": absorbed}
