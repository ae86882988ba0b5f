"""What a layer is made of, and the speed and the impedance of a wave in it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Complex
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._kinds.layers.optical.curves import Dispersion

SpeedAndImpedance = tuple[Complex, Complex]
CONSTANTS = "index", "extinction", "speed", "density", "loss_factor"
_SLACK = 1e-12  # a wavelength that went by way of a frequency may miss the data's end by rounding
# At a layer's critical angle q = 0 and its two waves become one, so q² is kept this far from 0,
# relative to its value outside. For s, the mean square field loses the rounding error over this.
_LEAST = {"s": 1e-10, "p": 1e-12}
_MOST_DROPPED = 0.05  # k/n of the surroundings, whose loss is left out


@dataclass(frozen=True, eq=False)
class Medium:
    """Either n + ik, or optical data, or a speed with a loss factor and perhaps a density.

    All are in SI, and what the medium is not given by is None.
    """

    name: str | None = None
    index: complex | None = None
    data: Dispersion | None = None
    source: str = ""  # of its data, as the user typed it
    speed: float | None = None
    density: float | None = None
    loss_factor: float | None = None
    keeps_loss: bool = True

    @property
    def lossy(self) -> bool:
        """Whether it absorbs anywhere."""
        absorbs = self.data.absorbs if self.data else np.imag(self.index or 0) or self.loss_factor
        return self.keeps_loss and bool(absorbs)

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest ω that its data cover."""
        if self.data is None:
            return 0.0, np.inf
        return omega_of(self.data.longest), omega_of(self.data.shortest)

    @property
    def kinks(self) -> Array:
        """The ω of each row of its data, where the interpolated index has a corner."""
        return omega_of(self.data.rows) if self.data else np.empty(0)

    def is_metal(self, omega: float) -> bool:
        """Whether the permittivity is negative, so that taking k away would leave no twin."""
        return self.speed is None and bool((n := self.index_at(np.array(omega))).imag >= n.real)

    def constant(self, name: str) -> float:
        """One of `CONSTANTS`, or NaN if the medium is not given by it."""
        values = {"speed": self.speed, "density": self.density, "loss_factor": self.loss_factor}
        if self.index is not None:
            values = {"index": self.index.real, "extinction": self.index.imag}
        return np.nan if (value := values.get(name)) is None else value

    def lossless(self) -> "Medium":
        """The same medium with k or η set to 0."""
        return replace(self, keeps_loss=False)

    def check(self, omega: Array) -> None:
        """Refuse frequencies outside its data, which are never extrapolated."""
        low, high = self.span
        outside = omega[(omega < low * (1 - _SLACK)) | (omega > high * (1 + _SLACK))]
        if self.data and outside.size:
            asked, shortest, longest = (
                with_unit(each, "m", 5)
                for each in (omega_of(outside[0]), self.data.shortest, self.data.longest)
            )
            raise InputError(
                f"the wavelength {asked} is outside the data of {self.source!r}, which run "
                f"from {shortest} to {longest} and are never extrapolated; stay inside them, or "
                "choose other data"
            )

    def index_at(self, omega: NDArray) -> Complex:
        """n + ik. Off the real axis, data are continued along their tangent."""
        if not (data := self.data):
            index = self.index or 0
            return np.full(omega.shape, index if self.keeps_loss else index.real, complex)

        def at(real: Array) -> Complex:
            wavelength = np.clip(omega_of(real), data.shortest, data.longest)
            found = data.index(np.ravel(wavelength)).reshape(np.shape(real))
            return found + 0j if self.keeps_loss else found.real + 0j

        if not np.iscomplexobj(omega):
            return at(omega)
        slope = (at(omega.real * (1 + 1e-6)) - at(omega.real * (1 - 1e-6))) / (2e-6 * omega.real)
        return at(omega.real) + 1j * omega.imag * slope


@dataclass(frozen=True, eq=False)
class Surroundings(Medium):
    """The medium through which the wave arrives. Its direction there sets that in every other."""

    angle: float = 0.0  # from the normal, in radians
    polarisation: str = "s"

    def wave(self, medium: Medium, omega: NDArray, is_layer: bool = False) -> SpeedAndImpedance:
        """The wave in any medium of the device, in the shape of `omega`."""
        if medium.speed is None:
            return self.light(medium.index_at(omega), omega, is_layer)
        speed = np.full(omega.shape, medium.speed)
        return sound_wave(speed, medium.density, (medium.loss_factor or 0) * medium.keeps_loss)

    def light(self, index: Complex, omega: NDArray, is_layer: bool) -> SpeedAndImpedance:
        """The speed along the normal, and the impedance, for indices (..., *omega.shape).

        With n₀ the index here, Snell's law gives q² = n² − n₀² sin²θ. The speed is c₀/q, and the
        impedance is q/c₀ for s and n²/(q c₀) for p: the tilted admittance of thin-film optics.
        """
        if not self.angle:  # q is then n + ik
            return SPEED_OF_LIGHT / index, 1 / (SPEED_OF_LIGHT / index)
        outer, is_s = self.lossless().index_at(omega), self.polarisation == "s"
        outside = (outer * np.cos(self.angle)) ** 2
        squared = (index - outer) * (index + outer) + outside  # which keeps its digits near 90°
        least = _LEAST[self.polarisation] if is_layer else 1e-40  # an endless medium has one wave
        q = np.sqrt(np.where(np.abs(squared) < least * np.abs(outside), -least * outside, squared))
        # The root that travels or decays onward. This test holds at a complex frequency too.
        q = np.where(q.real + q.imag < 0, -q, q)
        return SPEED_OF_LIGHT / q, (q if is_s else index**2 / q) / SPEED_OF_LIGHT

    def too_opaque(self, low: float, high: float) -> Iterator[str]:
        """A sentence if these surroundings would let no wave arrive, in this band of ω."""
        if not self.data:
            return
        rows = self.kinks
        omega = np.union1d(np.linspace(low, high, 65), rows[(rows > low) & (rows < high)])
        index = self.index_at(omega)
        is_metal = index.imag >= index.real
        faulty = omega[is_metal if is_metal.any() else index.imag > _MOST_DROPPED * index.real]
        if faulty.size:
            first, last = (
                f"{with_unit(each / (2 * np.pi), 'Hz', 4)} ({with_unit(omega_of(each), 'm', 4)})"
                for each in faulty[[0, -1]]
            )
            yield (
                f"from {first} to {last}, {self.source!r} "
                f"{'is a metal' if is_metal.any() else 'absorbs strongly'}, yet the wave is taken "
                "to arrive through it with no loss, since the surroundings are by default the "
                "first layer. Give transparent ones, as in 'surroundings: {index: 1}'"
            )


def sound_wave(
    speed: Array, density: Array | float | None, loss_factor: Array | float
) -> SpeedAndImpedance:
    """The speed c = c₀ √(1 − iη) of a modulus M(1 − iη), and the impedance ρc, or else 1/c."""
    lossy_speed = speed * np.sqrt(1 - 1j * loss_factor)
    return lossy_speed, 1 / lossy_speed if density is None else density * lossy_speed


def omega_of(wavelength: Any) -> Any:
    """The angular frequency of a wavelength in vacuum, and also the wavelength of a frequency."""
    return 2 * np.pi * SPEED_OF_LIGHT / wavelength
