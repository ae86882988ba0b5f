"""A sonic crystal: endless rows of sound-hard cylinders, one in each cell, met head on.

The solvers in `planar` count lengths in pitches. They are imported on first use, since they need
SciPy and other kinds of cell do not.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.chain import Chain, Junction, Waves, wall
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.protocol import EXACT, Cell, Edge, FieldMap, Outline

RADII = (0.001, 0.49)  # in pitches
LONGEST_CELL = 50  # in pitches, for band edges
_GRAZING = 1e-10  # relatively nearer to speed/pitch, rounding spoils the ninth decimal of R
# Nearer rows would need over 90 multipoles, or over 70 diffraction orders.
_CLOSEST_DIAMETERS = 1.02
_LEAST_CLEARANCE = 0.08  # of √(length² − diameter²), in pitches
_PITCHES_SHOWN = 3
_MAP_STEPS = 48  # to a pitch
_MAP_COLUMNS = 2400
_BATCH_ENTRIES = 2**22  # of the matrices that one batch of frequencies keeps


@dataclass(eq=False)
class Crystal(Cell):
    """Channels are the diffraction orders. A cell's mean square is that of the travelling one."""

    radius: float
    pitch: float
    period: float
    speed: float
    rigid: bool = False

    most_cells = 2000
    edges_sought = "below speed / pitch, where a second diffraction order starts to travel"

    def __post_init__(self) -> None:
        for name in ("radius", "pitch", "period", "speed"):
            if not 0 < (value := getattr(self, name)) < math.inf:
                raise InputError(f"The crystal's {name} must be a positive number, not {value:g}.")
        diameter = 2 * self.radius
        for name in ("pitch", "period"):
            if (spacing := getattr(self, name)) <= diameter:
                raise InputError(
                    f"The cylinders touch or overlap: they are {_metres(diameter)} wide, and the "
                    f"{name} is {_metres(spacing)}. Use a smaller radius or a larger {name}."
                )
        self._radius = self.radius / self.pitch
        if not RADII[0] <= round(self._radius, 12) <= RADII[1]:
            raise InputError(
                f"The cylinders' radius is {self._radius:.4g} of their pitch, outside the "
                f"supported range of {RADII[0]} to {RADII[1]}. Change the radius or the pitch."
            )
        shortest = max(
            _CLOSEST_DIAMETERS * diameter, math.hypot(diameter, _LEAST_CLEARANCE * self.pitch)
        )
        self.smallest_factor = shortest / self.period * (1 - 1e-12)
        self.span = (0.0, 2 * np.pi * self.speed / self.pitch * (1 - _GRAZING))
        self._check_factor(1.0)

    def check(self, omega: Array) -> None:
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

    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        from gradedmeta._cells.planar.row_bands import band_edges

        self._check_factor(factor)
        length, rate = factor * self.period / self.pitch, self.speed / self.pitch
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
            for edge in band_edges(self._radius, length, gaps)
        ]

    def bloch_cosine(self, omega: Array) -> Array:
        from gradedmeta._cells.planar.row_bands import bloch_cosine

        return bloch_cosine(self._radius, self.period / self.pitch, self._reduced(omega).real)

    def chain(self, omega: NDArray, factors: Array, tolerance: float = EXACT) -> Chain:
        k = self._reduced(omega)
        channels, multipoles = self._truncation(k, factors, tolerance)
        junction, along = _row(self._radius, k.tobytes(), channels, multipoles)
        junctions: list[Junction | None] = [None, junction] * len(factors)
        junctions.append(wall(channels, len(k)) if self.rigid else None)
        return Chain(
            wavenumbers=np.array([along / self.pitch] * 2),
            weights=np.ones((2, 1, len(k)), dtype=complex),
            lengths=np.repeat(factors * (self.period / 2), 2, axis=1),
            junctions=junctions,
        )

    def powers(self, omega: Array, factors: Array) -> tuple[Array, Array]:
        """In batches, since each frequency keeps a few matrices for each row."""
        channels, multipoles = self._truncation(self._reduced(omega), factors, EXACT)
        step = max(1, _BATCH_ENTRIES // (channels * (channels * len(factors) + 2 * multipoles)))
        factors = np.broadcast_to(factors, (len(factors), 1, omega.size))
        batches = [
            Cell.powers(self, omega[start : start + step], factors[..., start : start + step])
            for start in range(0, omega.size, step)
        ]
        reflectance, transmittance = np.concatenate(batches, axis=1)
        return reflectance, transmittance

    def amplitudes(self, edge: Edge, omega: NDArray, factors: Array, waves: Waves) -> Complex:
        """The even or odd part of the travelling order, as it meets each row."""
        from gradedmeta._cells.planar.row_bands import is_odd

        k = edge.omega0 * self.pitch / self.speed
        sign = -1 if is_odd(self._radius, self.period / self.pitch, k, edge.parity) else 1
        return waves.from_left[1::2, 0] + sign * waves.from_right[1::2, 0]

    def parts(self, factors: Array) -> Columns:
        count = len(factors)
        return {
            "row": np.arange(1, count + 1),
            "position_m": self._positions(factors),
            "cell_length_m": factors * self.period,
            "radius_m": np.full(count, self.radius),
            "pitch_m": np.full(count, self.pitch),
        }

    def outlines(self, factors: Array) -> list[Outline]:
        across = (np.arange(_PITCHES_SHOWN) - (_PITCHES_SHOWN - 1) / 2) * self.pitch
        x, y = (axis.ravel() for axis in np.meshgrid(self._positions(factors), across))
        diameters = np.full(x.size, 2 * self.radius)
        return [Outline("cylinder", "disc", x, y, diameters, diameters)]

    def field_map(self, omega: float, factors: Array, waves: Waves) -> FieldMap:
        margin = max(self.pitch, self.period)
        end = self.period * factors.sum() + (0 if self.rigid else margin)
        columns = min(math.ceil((end + margin) / self.pitch * _MAP_STEPS) + 1, _MAP_COLUMNS)
        x = np.linspace(-margin, end, columns)
        y = np.linspace(-0.5, 0.5, _PITCHES_SHOWN * _MAP_STEPS + 1) * _PITCHES_SHOWN * self.pitch
        return FieldMap(x, y, self.pressure(omega, factors, waves, x, y))

    def pressure(self, omega: float, factors: Array, waves: Waves, x: Array, y: Array) -> Complex:
        """The first case of `waves` at each y by each x; NaN inside a cylinder."""
        from gradedmeta._cells.planar.row_field import pressure

        k, factors = self._reduced(np.array([omega])), factors.reshape(-1, 1, 1)
        return pressure(
            self._radius,
            k[0].real,
            self._positions(factors.ravel()) / self.pitch,
            np.array([waves.from_left[1::2, :, 0], waves.from_right[1::2, :, 0]]),
            self._truncation(k, factors, EXACT)[1],
            x / self.pitch,
            y / self.pitch,
        )

    def _positions(self, factors: Array) -> Array:
        return (np.cumsum(factors) - factors / 2) * self.period

    def _reduced(self, omega: NDArray) -> Complex:
        """The wavenumber times the pitch."""
        self.check(omega.real)
        if not np.all(np.abs(omega.imag) <= self.span[1]):
            raise ConvergenceError("The crystal's series do not reach so far off the real axis.")
        return np.asarray(omega, dtype=complex) * (self.pitch / self.speed)

    def _truncation(self, k: Complex, factors: Array, tolerance: float) -> tuple[int, int]:
        from gradedmeta._cells.planar.row import truncation

        self._check_factor(float(factors.min()))
        closest = np.min((factors[1:] + factors[:-1]) / 2, initial=np.inf)
        if self.rigid:  # the last row faces its own image
            closest = min(closest, factors[-1].min())
        distance = closest * self.period / self.pitch
        return truncation(self._radius, distance, float(np.abs(k).max()), tolerance)

    def _check_factor(self, factor: float) -> None:
        if not factor > self.smallest_factor:
            raise InputError(
                f"The crystal's rows are too close: cylinders of this radius and pitch need a cell "
                f"of at least {_metres(self.smallest_factor * self.period)}, and one is "
                f"{_metres(factor * self.period)} long. Use a longer period or a smaller radius."
            )


def _metres(length: float) -> str:
    return f"{length:.4g} m"


@lru_cache(maxsize=4)
def _row(
    radius: float, wavenumbers: bytes, channels: int, multipoles: int
) -> tuple[Junction, Complex]:
    """A row as a junction, and its channels' wavenumbers. Each distinct case is solved once."""
    from gradedmeta._cells.planar import row

    k, cases = np.unique(np.frombuffer(wavenumbers, dtype=complex), return_inverse=True)
    reflected, through = (
        np.ascontiguousarray(matrices[cases].transpose(1, 2, 0))
        for matrices in row.scattering(radius, k, row.Truncation(channels, multipoles))
    )
    return Junction(reflected, through, reflected), row.along(k, channels)[cases].T
