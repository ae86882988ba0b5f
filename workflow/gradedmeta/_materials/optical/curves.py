"""n and k against the wavelength in vacuum, in metres."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._cells.layered.media import IndexData
from gradedmeta._cells.matrices import Complex


class Curve(NamedTuple):
    at: Callable[[Array], Array]
    shortest: float
    longest: float
    rows: Array = np.empty(0)


def tabulated(wavelengths: Array, values: Array) -> Curve:
    """Straight lines between the rows, in any order. A repeated wavelength makes a step."""
    order = np.argsort(wavelengths, kind="stable")
    rows, values = wavelengths[order], values[order]
    return Curve(lambda wavelength: np.interp(wavelength, rows, values), rows[0], rows[-1], rows)


class Dispersion:
    """An index over the wavelengths at which both n and k are known."""

    def __init__(
        self, n: Curve | None, k: Curve | None, credit: str, remarks: Sequence[str]
    ) -> None:
        if n is None:
            raise InputError("these data hold no refractive index n. Choose data that do.")
        self.n, self.k, self.credit, self.remarks = n, k, credit, remarks
        both = [n, k] if k else [n]
        self.shortest = float(max(curve.shortest for curve in both))
        self.longest = float(min(curve.longest for curve in both))
        if self.shortest > self.longest and k:
            raise InputError(
                f"n is given for {_range(n.shortest, n.longest)} and k for "
                f"{_range(k.shortest, k.longest)}, so no wavelength has both. Choose other data."
            )
        if self.shortest == self.longest:
            only = self.index(np.array([self.shortest]))[0]
            typed = f"{only.real:.7g}" + (f"+{only.imag:.7g}j" if only.imag else "")
            raise InputError(
                f"these data give the index at {with_unit(self.shortest, 'm', 4)} only. To use it "
                f"at every wavelength, write 'index: {typed}'."
            )
        rows = np.unique(np.concatenate([curve.rows for curve in both]))
        self.rows = rows[(rows >= self.shortest) & (rows <= self.longest)]
        self.absorbs = bool(k and k.at(np.r_[self.shortest, self.rows, self.longest]).any())

    @property
    def range(self) -> str:
        return _range(self.shortest, self.longest)

    def index(self, wavelength: Array, extinction: float = 0.0) -> Complex:
        k = self.k.at(wavelength) if self.k else 0.0
        return np.asarray(self.n.at(wavelength) + 1j * (k + extinction), complex)

    def is_metal(self, extinction: float) -> bool:
        """Whether k > n over most of the range."""
        index = self.index(np.geomspace(self.shortest, self.longest, 101), extinction)
        return bool(np.mean(index.imag > index.real) > 0.5)

    def data(self, source: str, extinction: float) -> IndexData:
        return IndexData(
            source,
            self.credit,
            self.shortest,
            self.longest,
            index=lambda wavelength: self.index(wavelength, extinction),
            absorbs=self.absorbs or extinction > 0,
            rows=self.rows,
        )


def _range(shortest: float, longest: float) -> str:
    return f"{with_unit(shortest, 'm', 4)} to {with_unit(longest, 'm', 4)}"
