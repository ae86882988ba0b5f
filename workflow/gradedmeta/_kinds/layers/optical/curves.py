"""n and k against the wavelength in vacuum, in metres."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Complex

# How a table of k that is shorter than the range of n is continued; see `_continued`.
_SLIVER = 0.02  # as a share of the wavelength
_OPAQUE = 0.1  # with this k, light fades to 1/e of its power within one wavelength in vacuum


class Curve(NamedTuple):
    """n or k as a function, the range in which it holds, and the wavelengths of a table's rows."""

    at: Callable[[Array], Array]
    shortest: float
    longest: float
    rows: Array = np.empty(0)


def tabulated(wavelengths: Array, values: Array) -> Curve:
    """Straight lines between the rows, in any order. A repeated wavelength makes a step."""
    order = np.argsort(wavelengths, kind="stable")
    rows, values = wavelengths[order], values[order]
    return Curve(lambda wavelength: np.interp(wavelength, rows, values), rows[0], rows[-1], rows)


def _continued(k: Curve, n: Curve) -> tuple[Curve, list[str]]:
    """k over as much of the range of n as is safe, and a remark on what was added.

    Measurers often list k only where they saw absorption, so beyond its table k is 0. But over a
    sliver it keeps its last value, and a table that ends opaque is not continued.
    """
    ends, beyond, added = [k.shortest, k.longest], [0.0, 0.0], []
    for side, (end, wanted) in enumerate(zip(tuple(ends), (n.shortest, n.longest), strict=True)):
        overhang = (end / wanted if side == 0 else wanted / end) - 1
        last = beyond[side] = float(k.at(np.array(end)))
        if overhang < 1e-9 or (overhang > _SLIVER and last >= _OPAQUE):
            continue
        ends[side], beyond[side] = wanted, last if overhang <= _SLIVER else 0.0
        added.append(f"{beyond[side]:.3g} from {_range(*sorted((end, wanted)))}")
    if not added:
        return k, []

    def at(wavelength: Array) -> Array:
        # The margins keep a wavelength that rounding moved past the table's end inside it.
        outside = [wavelength < k.shortest * (1 - 1e-9), wavelength > k.longest * (1 + 1e-9)]
        return np.select(outside, beyond, k.at(wavelength))

    remark = (
        f"k is given only from {_range(k.shortest, k.longest)}, and is taken as "
        f"{' and as '.join(added)}. If you work there and the loss matters, choose other data."
    )
    return Curve(at, ends[0], ends[1], k.rows), [remark]


class Dispersion:
    """An index over the wavelengths at which n is known, and k is known or can be continued."""

    def __init__(
        self, n: Curve | None, k: Curve | None, credit: str, remarks: Sequence[str]
    ) -> None:
        if n is None:
            raise InputError("these data hold no refractive index n. Choose data that do.")
        if k and n.shortest < n.longest:
            k, more = _continued(k, n)
            remarks = [*remarks, *more]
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
        """The range of wavelengths, in words."""
        return _range(self.shortest, self.longest)

    def index(self, wavelength: Array) -> Complex:
        """n + ik at wavelengths in metres."""
        k = self.k.at(wavelength) if self.k else 0.0
        return np.asarray(self.n.at(wavelength) + 1j * k, complex)

    def is_metal(self, extinction: float) -> bool:
        """Whether k > n over most of the range, with `extinction` added to k."""
        index = self.index(np.geomspace(self.shortest, self.longest, 101))
        return bool(np.mean(index.imag + extinction > index.real) > 0.5)

    def absorbing(self, extinction: float) -> "Dispersion":
        """The same n, with this k at every wavelength."""
        k = Curve(lambda at: np.full(at.shape, extinction), self.shortest, self.longest, self.rows)
        return Dispersion(self.n, k, self.credit, self.remarks)


def _range(shortest: float, longest: float) -> str:
    """Two wavelengths in metres, in words."""
    return f"{with_unit(shortest, 'm', 4)} to {with_unit(longest, 'm', 4)}"
