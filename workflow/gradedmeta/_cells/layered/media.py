"""What a layer is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._cells.matrices import Complex

SPEED_OF_LIGHT = 299_792_458.0
_SLACK = 1e-12  # a wavelength that went by way of a frequency may miss the data's end by rounding


@dataclass(frozen=True, eq=False)
class IndexData:
    """A refractive index against the wavelength in vacuum, in metres."""

    source: str  # as the user typed it
    credit: str  # whose data they are; empty for a user's own table
    shortest: float
    longest: float
    index: Callable[[Array], Complex]  # n + ik, within that range
    absorbs: bool
    rows: Array = field(default_factory=lambda: np.empty(0))  # tabulated wavelengths


@dataclass(frozen=True, eq=False)
class Medium:
    """Either an index, or a speed with perhaps a density and a loss factor. All are in SI."""

    name: str | None = None
    index: complex | IndexData | None = None
    speed: float | None = None
    density: float | None = None
    loss_factor: float = 0.0
    keeps_loss: bool = True

    @property
    def data(self) -> IndexData | None:
        return self.index if isinstance(self.index, IndexData) else None

    @property
    def lossy(self) -> bool:
        absorbs = (
            self.index.absorbs if isinstance(self.index, IndexData) else np.imag(self.index or 0)
        )
        return self.keeps_loss and bool(absorbs or self.loss_factor)

    @property
    def span(self) -> tuple[float, float]:
        if self.data is None:
            return 0.0, np.inf
        return omega_of(self.data.longest), omega_of(self.data.shortest)

    @property
    def kinks(self) -> Array:
        return omega_of(self.data.rows) if self.data else np.empty(0)

    def is_metal(self, omega: float) -> bool:
        """Whether the permittivity is negative, so that taking k away would leave no twin."""
        index = self.index_at(np.array(omega))
        return self.speed is None and bool(index.imag >= index.real)

    def constants(self) -> dict[str, float | str]:
        """What it is given by, as columns of a table of parts."""
        if isinstance(self.index, IndexData):
            return {"index_data": self.index.source}
        index = complex(self.index or 0)
        given = {"index": index.real, "extinction": index.imag, "speed_m_s": self.speed}
        given |= {"density_kg_m3": self.density, "loss_factor": self.loss_factor}
        return {key: value for key, value in given.items() if value}

    def lossless(self) -> "Medium":
        return replace(self, keeps_loss=False)

    def check(self, omega: Array) -> None:
        low, high = self.span
        outside = omega[(omega < low * (1 - _SLACK)) | (omega > high * (1 + _SLACK))]
        if self.data and outside.size:
            asked, shortest, longest = (
                with_unit(each, "m", 5)
                for each in (omega_of(outside[0]), self.data.shortest, self.data.longest)
            )
            raise InputError(
                f"the wavelength {asked} is outside the data of {self.data.source!r}, which run "
                f"from {shortest} to {longest} and are never extrapolated; stay inside them, or "
                "choose other data"
            )

    def index_at(self, omega: NDArray) -> Complex:
        """n + ik. Off the real axis, data are continued along their tangent."""
        if not isinstance(data := self.index, IndexData):
            return np.full(omega.shape, data if self.keeps_loss else np.real(data or 0), complex)

        def at(real: Array) -> Complex:
            wavelength = np.clip(omega_of(real), data.shortest, data.longest)
            found = data.index(np.ravel(wavelength)).reshape(np.shape(real))
            return found + 0j if self.keeps_loss else found.real + 0j

        if not np.iscomplexobj(omega):
            return at(omega)
        slope = (at(omega.real * (1 + 1e-6)) - at(omega.real * (1 - 1e-6))) / (2e-6 * omega.real)
        return at(omega.real) + 1j * omega.imag * slope

    def wave(self, omega: NDArray) -> tuple[Complex, Complex]:
        """The speed c and the impedance Z: ρc, or 1/c with no density."""
        if self.speed is None:
            speed = SPEED_OF_LIGHT / self.index_at(omega)
        else:
            modulus = 1 - 1j * self.loss_factor * self.keeps_loss
            speed = np.full(omega.shape, self.speed * np.sqrt(modulus))
        return speed, self.density * speed if self.density else 1 / speed


def omega_of(wavelength: Any) -> Any:
    """The angular frequency of a wavelength in vacuum, and also the wavelength of a frequency."""
    return 2 * np.pi * SPEED_OF_LIGHT / wavelength
