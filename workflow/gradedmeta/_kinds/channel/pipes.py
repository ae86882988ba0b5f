"""The quick model of a round cell: plane waves in viscous, conducting air, and end corrections.

Each end correction is an inertance L. Its viscous loss follows Wheeler's rule, as in `slits`:
L becomes L + ℓ dL/dn, where n is how far every wall is moved into the air.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.section import Cells, CrossSection, Host, nudges, runs, with_slope
from gradedmeta._waves.matrices import phasor

# A side hole's shunt and series lengths over its radius, in powers of its ratio to the pipe's
# (Dubos, Kergomard and others, Acta Acustica 85, 1999; Dalmont and others, 2002).
_SHUNT = (0.82, -0.193, -1.09, 1.27, -0.71)
_SERIES = (0.0, 0.0, -0.37, 0.087)
# I₁(1/z)/I₀(1/z) in powers of z: good to ten digits up to |z| = 0.04, and quicker than Bessel's.
_THIN_LAYER = (1, -1 / 2, -1 / 8, -1 / 8, -25 / 128, -13 / 32, -1073 / 1024, -103 / 32)
_RATIOS, _MODES, _PROFILES = 40, 60, 6  # of the table of coaxial steps


class Pipes(CrossSection):
    """A pipe with resonators on its side, between lossless pipes of diameter `outside`."""

    channels = 1

    def area(self, width: NDArray) -> NDArray:
        return np.pi / 4 * width**2

    def perimeter(self, width: NDArray) -> NDArray:
        return np.pi * width

    def slowed(self, width: NDArray, length: Complex) -> Complex:
        """2 J₁(x) / (x J₀(x)), with x = i radius/length."""
        thin = 2 * length / width
        slowed = 2 * thin * polyval(thin, _THIN_LAYER)
        if (is_thick := np.abs(thin) > 0.04).any():
            x = 1j / thin[is_thick]
            slowed[is_thick] = 2 * scipy.special.jve(1, x) / (x * scipy.special.jve(0, x))
        return slowed

    def host(self, omega: NDArray, cells: Cells, wind: bool = False) -> Host:
        """Between x ≤ x′, a length d of pipe has Z = −ρ cos κx cos κ(d − x′) / (area κ sin κd)."""
        sizes, before, after = cells
        width, area = sizes.channel, self.area(sizes.channel)
        density, compressibility = self.effective(omega, width)
        bare = self._step_wall(width, before) + self._step_wall(width, after)
        heated = self.air.thermal_length(omega) * (bare - self.area(sizes.neck))
        compressibility = compressibility + heated / (area * self.period)
        phase = omega / self.air.speed * self.period * np.sqrt(density * compressibility)
        half = phasor(phase / 2)
        cosine, sine = (half + 1 / half) / 2, (half - 1 / half) / 2j
        far = -density * self.period / (area * phase * 2 * sine * cosine)
        near, middle = far * (cosine**2 - sine**2), far * cosine
        series = self.series(omega, sizes) / 4
        shunt, cavity_end = self.branch(omega, sizes)
        left, right = (near + series + self.half_step(omega, width, b) for b in (before, after))
        impedance = [
            [left, far - series, middle],
            [far - series, right, middle],
            [middle, middle, middle * cosine + shunt],
        ]
        winding = np.angle(1 - half**4) - phase.real + np.pi / 2 if wind else 0.0
        return Host(np.array(impedance), cavity_end, winding)

    def mouth(self, omega: NDArray, width: Array) -> Complex:
        """The outer half of the step to the pipe outside."""
        return self.half_step(omega, width, self.outside + 0 * width)[..., None, None, :]

    def branch(self, omega: NDArray, sizes: Dimensions) -> tuple[Complex, Complex]:
        """The moved walls also lengthen the neck at both ends, and shorten the cavity."""
        neck, in_neck = sizes.neck, self.viscous_length(omega, sizes.neck)
        lower = self._lossy(omega, _shunt_inertance, neck, sizes.channel)
        upper = self._lossy(omega, _into_cavity, neck, sizes.cavity, sizes.cavity_length)
        lengthened = np.abs(1 / self.area(neck) - 1 / self.area(sizes.cavity))
        return lower + in_neck / self.area(neck), upper + in_neck * lengthened

    def series(self, omega: NDArray, sizes: Dimensions) -> Complex:
        """What a side hole adds to the pipe's own inertance. It is negative: the pipe is wider."""
        return self._lossy(omega, _series_inertance, sizes.neck, sizes.channel)

    def _lossy(self, omega: NDArray, inertance: Callable[..., Array], *sizes: Array) -> Complex:
        """L + ℓ dL/dn, for a function of dimensions that each lie between two walls."""
        distinct, which = runs(*sizes)
        t = nudges(*distinct)
        value, slope = with_slope(inertance(*(size - 2 * t for size in distinct)), t)
        return value[..., which] + slope[..., which] * self.viscous_length(omega, sizes[0])

    def half_step(self, omega: NDArray, width: Array, neighbour: Array) -> Complex:
        """Half the inertance of the step to a neighbour, which has the other half."""
        neighbour = np.where(neighbour > 0, neighbour, width)  # no flow crosses a wall
        narrow, wide = np.minimum(width, neighbour), np.maximum(width, neighbour)
        per_length = 1 / self.area(width) - 1 / self.area(neighbour)
        face = self.viscous_length(omega, narrow) * (self.shift(width, neighbour) * per_length)
        return (self._lossy(omega, coaxial_step, narrow, wide) + face) / 2

    def _step_wall(self, width: Array, neighbour: Array) -> Array:
        """The area of a step's face, if it looks into this cell."""
        return (1 - self.shift(width, neighbour)) / 2 * (self.area(width) - self.area(neighbour))


def _shunt_inertance(hole: Array, pipe: Array) -> Array:
    """Of a side hole whose flow leaves both ways along the pipe, from diameters, in 1/m.

    The polynomial counts from the pipe's curved wall, and a neck's length from its crown. The air
    between the two adds b δ (1 + 0.207 δ³)/8, for a hole of radius b and δ = hole/pipe.
    """
    ratio = hole / pipe
    under_the_crown = ratio * (1 + 0.207 * ratio**3) / 8
    return (polyval(ratio, _SHUNT) + under_the_crown) / (np.pi * hole / 2)


def _series_inertance(hole: Array, pipe: Array) -> Array:
    """Of the flow past a side hole, from diameters, in 1/m."""
    return polyval(hole / pipe, _SERIES) * hole / (np.pi * pipe**2 / 2)


def coaxial_step(narrow: Array, wide: Array) -> Array:
    """The inertance of a step between two long pipes of these diameters, in 1/m."""
    return _step_lengths()(np.maximum(1 - narrow / wide, 0)) / (np.pi * narrow / 2)


def _into_cavity(neck: Array, cavity: Array, length: Array) -> Array:
    """A step, and what the cavity's back adds to each of its modes for a uniform flow."""
    zeros = _zeros()[:_MODES]
    u = zeros * np.minimum(neck / cavity, 1)[..., None]
    echo = 1 / np.tanh(zeros * (2 * length / cavity)[..., None]) - 1
    seen = 2 * scipy.special.j1(u) / (u * scipy.special.j0(zeros))
    return coaxial_step(neck, cavity) + (seen**2 * echo / zeros).sum(axis=-1) / (np.pi * cavity / 2)


@cache
def _zeros() -> Array:
    """Those of J₁. A pipe's modes are J₀(zero × r/radius)."""
    return scipy.special.jn_zeros(1, _RATIOS * _MODES)


@cache
def _step_lengths() -> "scipy.interpolate.CubicSpline":
    """A step's end correction over the narrow radius, against 1 − the ratio of the radii.

    It is Galerkin's method as in `near_fields`, with Zernike's polynomials for the profiles, whose
    overlaps with the modes are 2 J₂ⱼ₊₁(u)/u.
    """

    def into_pipe(ratio: float) -> Array:
        zeros = _zeros()[: round(_MODES / ratio)]
        u = zeros * ratio
        seen = 2 * scipy.special.jv(2 * np.arange(_PROFILES)[:, None] + 1, u) / u
        return ratio * (seen / (zeros * scipy.special.j0(zeros) ** 2)) @ seen.T

    steps, narrow = np.arange(_RATIOS) / _RATIOS, into_pipe(1.0)
    lengths = [1 / np.linalg.inv(narrow + into_pipe(1 - step))[0, 0] for step in steps[1:]]
    return scipy.interpolate.CubicSpline(steps, [0.0, *lengths], bc_type=("clamped", "not-a-knot"))
