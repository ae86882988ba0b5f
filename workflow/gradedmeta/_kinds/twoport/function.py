"""A user's Python function as a two-port. It gets real frequencies, and one cell at a time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.twoport.smatrix import NOISE, from_abcd
from gradedmeta._waves.chain import SMatrix


def where(values: Mapping[str, float], hertz: Array) -> str:
    """The parameters and the frequencies at which something went wrong."""
    ends = " to ".join(dict.fromkeys(f"{each:.6g}" for each in (hertz.min(), hertz.max())))
    return f"at {', '.join(f'{name} = {each:.6g}' for name, each in values.items())} and {ends} Hz"


@dataclass(frozen=True)
class UsersFunction:
    function: Callable[..., Any]
    form: str  # "abcd" or "s"
    time: str  # "+jwt" or "-iwt"

    def __call__(self, ports: float, omega: Array, values: Mapping[str, Array]) -> SMatrix:
        """`omega` is (cases,), and each value (cells, cases or 1)."""
        table = np.stack(np.broadcast_arrays(*values.values()), axis=-1)
        found = np.empty((len(table), omega.size, 2, 2), dtype=complex)
        # Cases with the same parts follow each other, and share one call for each cell.
        starts = np.flatnonzero(np.r_[True, np.diff(table, axis=1).any(axis=(0, 2))])
        for start, end in zip(starts, [*starts[1:], omega.size], strict=True):
            hertz, order = np.unique(omega[start:end] / (2 * np.pi), return_inverse=True)
            for cell, numbers in enumerate(table[:, start].tolist()):
                own = dict(zip(values, numbers, strict=True))
                found[cell, start:end] = self._matrices(hertz, own)[order]
        found = found.conj() if self.time == "+jwt" else found
        (m11, m12), (m21, m22) = found.transpose(2, 3, 0, 1)
        with np.errstate(all="ignore"):
            if self.form == "s":
                s, apart = SMatrix(m11, (m12 + m21) / 2, m22), np.abs(m12 - m21)
            else:
                s = from_abcd(m11, m12 / ports, m21 * ports, m22)
                # S12 = (AD − BC) S21. Deep in a gap, that difference is lost to rounding.
                rounding = 1e-13 * np.abs(m11 * m22)
                apart = np.abs(s.s21) * (np.abs(m11 * m22 - m12 * m21 - 1) - rounding)
        if (apart > NOISE).any():
            row, case = np.unravel_index(np.nanargmax(apart), apart.shape)
            own = dict(zip(values, table[row, min(case, table.shape[1] - 1)], strict=True))
            raise InputError(
                f"{where(own, omega[[case]] / (2 * np.pi))}, S12 and S21 differ by "
                f"{apart[row, case]:.2g}. Only a reciprocal cell can be solved, so check the "
                "function, and whether form is 'abcd' or 's'."
            )
        return s

    def _matrices(self, hertz: Array, values: dict[str, float]) -> Complex:
        """One call: (frequencies, 2, 2)."""
        try:
            with np.errstate(all="ignore"):
                matrices = np.asarray(self.function(hertz.copy(), **values), dtype=complex)
        except Exception as error:
            raise InputError(
                f"{where(values, hertz)}, the function raised {type(error).__name__}: {error}"
            ) from error
        if matrices.shape != (hertz.size, 2, 2):
            raise InputError(
                f"{where(values, hertz)}, the function returned the shape {matrices.shape}. It "
                f"must return one 2 × 2 matrix for each frequency, here {(hertz.size, 2, 2)}."
            )
        return matrices
