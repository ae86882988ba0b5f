"""A sonic crystal: endless rows of sound-hard cylinders, one in each cell, met head on.

The channels are the diffraction orders, and `row` gives each row's S-matrix by Rayleigh's
multipoles. The field that is measured is the pressure of the travelling order. The modules
`row`, `row_bands` and `row_check` count lengths in pitches.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.crystal import row, row_bands
from gradedmeta._kinds.crystal.rows import LONGEST_CELL, PITCHES_SHOWN, CrystalRows
from gradedmeta._waves.capabilities import HasBands, HasDerivatives, HasSecondMethod, SecondOpinion
from gradedmeta._waves.chain import Chain, SMatrix, Waves, wall
from gradedmeta._waves.edges import Edge
from gradedmeta._waves.kind import BATCH_ENTRIES, EXACT, ChainSize, FieldMap
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.sensitivity import Sensitivity

_ROWS = slice(1, None, 2)  # their junctions; the even ones are the faces between cells
_SHORT = 20  # rows, up to which a search can follow every start to its end
_MAP_STEPS = 48  # to a pitch
_MAP_COLUMNS = 2400


class Crystal(CrystalRows, HasBands, HasDerivatives, HasSecondMethod):
    """The waves among the rows, and their bands. Hard cylinders in an ideal fluid have no loss."""

    edges_sought = "below speed / pitch, where a second diffraction order starts to travel"

    def is_expensive(self, cells: int) -> bool:
        """No loss blunts a long crystal's many resonances, and each solve keeps several orders."""
        return cells > _SHORT

    def scaled(self, factor: float) -> Self:
        return replace(self, period=factor * self.period)

    def check(self, omega: Array) -> None:
        """Refuse frequencies at which a second diffraction order travels. Below, all is exact."""
        if not np.all(omega < self.span[1]):
            highest, limit = (
                with_unit(value / (2 * np.pi), "Hz") if np.isfinite(value) else str(value)
                for value in (np.max(omega), self.span[1])
            )
            raise InputError(
                f"At {highest} a second diffraction order travels through the crystal, which is "
                f"not supported. Stay below speed/pitch = {limit}, or use a smaller pitch."
            )
        if not np.all(omega > 0):
            raise InputError("A crystal's frequencies must be positive.")

    def _reduced(self, omega: NDArray) -> Complex:
        """The wavenumber times the pitch."""
        self.check(omega.real)
        if not np.all(np.abs(omega.imag) <= self.span[1]):
            raise ConvergenceError("The crystal's series do not reach so far off the real axis.")
        return np.asarray(omega, dtype=complex) * (self.pitch / self.speed)

    def _truncation(self, k: Complex, parts: Parts, tolerance: float) -> row.Truncation:
        """How many channels and multipoles the closest pair of rows needs."""
        distances, touching = (each / self.pitch for each in self._neighbours(parts))
        if not np.all(distances > touching):
            raise InputError("The crystal's rows overlap. Move them apart.")
        radius = parts["radius"] / self.pitch
        highest = float(np.abs(k).max())
        return row.truncation(radius, touching - radius, distances, highest, tolerance)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """Two segments a cell, with as many orders as the tolerance needs."""
        channels, _ = self._truncation(self._reduced(np.array([omega])), parts, tolerance)
        return ChainSize(2 * len(parts), channels)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """Each cell is a segment, the row's S-matrix, and a second segment."""
        k = self._reduced(omega)
        size = self._truncation(k, parts, tolerance)
        radii = [each.tobytes() for each in parts["radius"] / self.pitch]
        rows = {each: _cached_row(each, k.tobytes(), size) for each in set(radii)}
        junctions: list[SMatrix | None] = [None] * (2 * len(parts) + 1)
        junctions[_ROWS] = [rows[each] for each in radii]
        junctions[-1] = wall(size.channels, len(k)) if self.rigid else None
        halves, offset = parts["cell_length"] / 2, parts["offset"]
        lengths = np.stack([halves + offset, halves - offset], axis=1)
        return Chain(
            wavenumbers=row.along(k, size.channels).T[None] / self.pitch,
            lengths=lengths.reshape(2 * len(parts), -1),
            junctions=junctions,
            cell_starts=np.arange(0, 2 * len(parts), 2),
            start=float(parts["start"][0, 0]),
        )

    def batch(self, omega: Array, parts: Parts) -> int:
        """Each frequency keeps a few matrices for each row, and the multipoles."""
        channels, multipoles = self._truncation(self._reduced(omega), parts, EXACT)
        return BATCH_ENTRIES // (channels * (channels * len(parts) + 2 * multipoles))

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """Lengths and offsets move the segments, and a radius changes its row's S-matrix."""
        before, after = sensitivity.by_lengths[0::2], sensitivity.by_lengths[1::2]
        found = {"cell_length": (before + after) / 2, "offset": before - after, "start": 0 * after}
        if "radius" in names:
            k = self._reduced(omega)
            multipoles = self._truncation(k, parts, 1e-8).multipoles
            size = row.Truncation(sensitivity.waves.chain.channels, multipoles)
            by_blocks = np.stack(sensitivity.by_junctions(_ROWS), axis=1)
            found["radius"] = np.empty(before.shape)
            for j, radius in enumerate(parts["radius"] / self.pitch):
                by_log = _blocks(row.scattering_slope, radius, k, size)
                change = (by_blocks[j] * by_log).real.sum(axis=(0, 1, 2))
                found["radius"][j] = change / parts["radius"][j]
        return found

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """By finite elements, for rows that stand in the middle of their cells."""
        from gradedmeta._kinds.crystal.row_check import crystal_by_elements

        assert not parts["offset"].any()
        radii, lengths = (parts[name][:, 0] / self.pitch for name in ("radius", "cell_length"))
        wavenumbers = 2 * np.pi * hertz / self.speed * self.pitch
        found = [crystal_by_elements(radii, lengths, k) for k in wavenumbers]
        return SecondOpinion("finite elements", 1e-9, *np.array(found).T)

    def gap_scale(self, parts: Parts) -> Array:
        """Bragg's condition: half a wave fits a cell."""
        return np.pi * self.speed / parts["cell_length"]

    def edges(self, gaps: int) -> list[Edge]:
        length, rate = self.period / self.pitch, self.speed / self.pitch
        if length > LONGEST_CELL:
            raise InputError(
                f"The crystal's cell is {length:.4g} pitches long, and band edges are found for "
                f"at most {LONGEST_CELL}. Use a shorter period or a larger pitch."
            )
        return [
            replace(
                edge,
                omega0=edge.omega0 * rate,
                T=edge.T and edge.T * self.speed**2,
                alpha=edge.alpha and edge.alpha * rate**2,
            )
            for edge in row_bands.band_edges(self.radius / self.pitch, length, gaps)
        ]

    def bloch_cosine(self, omega: Array) -> Array:
        """Of the least evanescent Bloch wave."""
        lattice = self.radius / self.pitch, self.period / self.pitch
        return row_bands.bloch_cosine(*lattice, self._reduced(omega).real)

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The even or odd part of the travelling order, as it meets each row."""
        lattice = self.radius / self.pitch, self.period / self.pitch
        k = edge.omega0 * self.pitch / self.speed
        sign = -1 if row_bands.is_odd(*lattice, k, edge.parity) else 1
        return waves.from_left[_ROWS, 0] + sign * waves.from_right[_ROWS, 0]

    def field_map(self, omega: float, parts: Parts, waves: Waves) -> FieldMap:
        """The pressure over a few pitches, from a little before the crystal to a little behind."""
        margin = max(self.pitch, self.period)
        end = parts["cell_length"].sum() + (0 if self.rigid else margin)
        columns = min(math.ceil((end + margin) / self.pitch * _MAP_STEPS) + 1, _MAP_COLUMNS)
        x = parts["start"][0, 0] + np.linspace(-margin, end, columns)
        y = np.linspace(-0.5, 0.5, PITCHES_SHOWN * _MAP_STEPS + 1) * PITCHES_SHOWN * self.pitch
        return FieldMap(x, y, self.pressure(omega, parts, waves, x, y))

    def pressure(self, omega: float, parts: Parts, waves: Waves, x: Array, y: Array) -> Complex:
        """The first case of `waves` at each y by each x, in m; NaN inside a cylinder.

        Each point sees the waves that meet its nearest row, and what that row radiates.
        """
        k = self._reduced(np.array([omega]))
        multipoles = self._truncation(k, parts, EXACT).multipoles
        radii, rows = parts["radius"][:, 0], self.layout(parts).positions[:, 0]
        radii, rows, x, y = (each / self.pitch for each in (radii, rows, x, y))
        nearest = np.searchsorted((rows[:-1] + radii[:-1] + rows[1:] - radii[1:]) / 2, x)
        arriving = np.array([waves.from_left[_ROWS, :, 0], waves.from_right[_ROWS, :, 0]])
        field = np.empty((y.size, x.size), dtype=complex)
        for radius in np.unique(radii[nearest]).tolist():
            own = radii[nearest] == radius
            meeting, offsets = arriving[:, nearest[own]], (x - rows[nearest])[own]
            field[:, own] = row.field_around(radius, k[0].real, meeting, multipoles, offsets, y)
        return field


def _blocks(
    solve: Callable[..., tuple[Complex, Complex]], radius: Array, k: Complex, size: row.Truncation
) -> Complex:
    """A row's s11, s21 and s22, or their slopes, from `solve`: (3, channels, channels, cases).

    The radius is (cases or 1) and k is (cases,), both in pitches. Equal cases are solved once.
    """
    blocks = np.empty((2, size.channels, size.channels, k.size), dtype=complex)
    for each in np.unique(radius).tolist():
        has_it = np.broadcast_to(radius == each, k.shape)
        distinct, cases = np.unique(k[has_it], return_inverse=True)
        solved = np.array(solve(each, distinct, size))
        blocks[..., has_it] = solved[:, cases].transpose(0, 2, 3, 1)
    return blocks[[0, 1, 0]]  # a row is its own mirror image


@lru_cache(maxsize=4)
def _cached_row(radius: bytes, k: bytes, size: row.Truncation) -> SMatrix:
    """A row's S-matrix, kept since a search comes back to the same frequencies."""
    return SMatrix(*_blocks(row.scattering, np.frombuffer(radius), np.frombuffer(k, complex), size))
