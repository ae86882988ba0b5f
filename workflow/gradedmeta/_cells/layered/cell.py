"""Uniform layers, perhaps lossy and dispersive, as a kind of cell. The field is u of `layers`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.chain import Chain, Junction, Waves, wall
from gradedmeta._cells.layered.airy import reflect_and_transmit
from gradedmeta._cells.layered.cell_problem import mean_product, standing_wave
from gradedmeta._cells.layered.edges import band_edges, dispersive_edges
from gradedmeta._cells.layered.layers import Layers, transfer_matrix
from gradedmeta._cells.layered.media import Medium
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.protocol import EXACT, Cell, Edge, Outline

MAX_LAYERS = 100_000


@dataclass(frozen=True, eq=False)
class Layered(Cell):
    """With no `substrate`, the stack ends in a rigid wall."""

    thicknesses: Sequence[float]
    media: Sequence[Medium]
    surroundings: Medium
    substrate: Medium | None

    graded = "thickness"
    edges_sought = "within the range of its optical data (a cell with a metal has no edges)"

    def __post_init__(self) -> None:
        data = [medium.data for medium in self._all_media if medium.data]
        lows, highs = zip(*(medium.span for medium in self._all_media), strict=True)
        vars(self).update(
            period=float(np.sum(self.thicknesses)),
            values=len(self.media),
            most_cells=min(self.most_cells, MAX_LAYERS // len(self.media)),
            lossy=any(medium.lossy for medium in self.media),
            span=(max(lows), min(highs)),
            kinks=np.unique(np.concatenate([medium.kinks for medium in self._all_media])),
            counts_modes=not any(medium.lossy or medium.data for medium in self.media),
            rigid=self.substrate is None,
            is_optical=self.media[0].speed is None,
            credits=tuple(dict.fromkeys(f"{d.source}: {d.credit}" for d in data if d.credit)),
        )

    @property
    def _all_media(self) -> list[Medium]:
        return [*self.media, self.surroundings, *filter(None, [self.substrate])]

    @property
    def _is_dispersive(self) -> bool:
        return any(medium.data for medium in self.media)

    def check(self, omega: Array) -> None:
        for medium in self._all_media:
            medium.check(omega)

    def lengths(self, factors: Array) -> Array:
        return (factors * np.array(self.thicknesses)[:, None]).sum(axis=1)

    def lossless(self) -> Self:
        return replace(self, media=[medium.lossless() for medium in self.media])

    def frozen(self, omega: Array, factor: float = 1.0) -> Layers:
        """For each frequency, the lossless cell with the constants that its media have there."""
        waves = np.real([medium.lossless().wave(np.asarray(omega, float)) for medium in self.media])
        speed, impedance = np.moveaxis(waves, 0, -1)
        thickness = np.broadcast_to(factor * np.array(self.thicknesses), speed.shape)
        return Layers(thickness, speed, impedance)

    @cached_property
    def _plain(self) -> Layers:
        """The cell itself, if it has no dispersion."""
        return self.frozen(np.array(1.0))

    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        if self._is_dispersive:
            edges = dispersive_edges(lambda omega: self.frozen(omega, factor), gaps, self.span)
        else:
            edges = band_edges(
                self._plain if factor == 1 else self.frozen(np.array(1.0), factor), gaps
            )
        return [
            edge
            for edge in edges
            if self.span[0] <= edge.omega0 <= self.span[1]
            and not any(medium.is_metal(edge.omega0) for medium in self.media)
        ]

    def bloch_cosine(self, omega: Array) -> Array:
        return np.trace(transfer_matrix(self.frozen(omega), omega)) / 2

    def _waves(self, omega: NDArray) -> tuple[Complex, Complex]:
        """The wavenumber and the impedance in each of the cell's layers."""
        speed, impedance = np.array([medium.wave(omega) for medium in self.media]).swapaxes(0, 1)
        return omega / speed, impedance

    def _faces(self, omega: NDArray, impedance: Complex) -> tuple[list[Junction], Array | float]:
        """The entrance, the face behind each layer of a cell, and the exit, with its power."""
        pairs = [(self.surroundings.wave(omega)[1], impedance[0])]
        pairs += zip(impedance, np.roll(impedance, -1, axis=0), strict=True)
        faces = [_face(*pair) for pair in pairs]
        if self.substrate is None:  # u is a displacement
            return [*faces, wall(1, omega.size, -1)], 0.0
        behind = self.substrate.wave(omega)[1]
        return [*faces, _face(impedance[-1], behind)], behind.real / np.abs(behind)

    def chain(self, omega: NDArray, factors: Array, tolerance: float = EXACT) -> Chain:
        wavenumber, impedance = self._waves(omega)
        (entrance, *faces, last), exit_power = self._faces(omega, impedance)
        weights = np.sqrt(self.surroundings.wave(omega)[1]) / np.sqrt(impedance)
        return Chain(
            wavenumber[:, None],
            weights[:, None],
            factors * np.array(self.thicknesses)[:, None],
            [entrance, *(faces * len(factors))[:-1], last],
            exit_power,
        )

    def powers(self, omega: Array, factors: Array) -> tuple[Array, Array]:
        return reflect_and_transmit(self.chain(omega, factors))

    def dissipation(self, omega: Array, factors: Array, waves: Waves) -> Array:
        """∫ ω Im(Z/c) |u|² − Im(Zc) |u'|² / ω, over the power that comes in."""
        if not self.lossy:
            return np.zeros(omega.size)
        wavenumber, impedance = self._waves(omega)
        apart, together = waves.field.squares
        inertial = (impedance * wavenumber).imag * (apart + together)
        elastic = (impedance * wavenumber.conj()).imag * (apart - together)
        return (inertial - elastic).sum(axis=(0, 1)) / self.surroundings.wave(omega)[1].real

    def amplitudes(self, edge: Edge, omega: NDArray, factors: Array, waves: Waves) -> Complex:
        """The projection on U₀, stretched to fit the cell, under the weight Z/c."""
        cell = self.frozen(np.array(edge.omega0))
        field = waves.field
        a, b = field.a[:, 0, 0], field.b[:, 0, 0] * field.crossing[:, 0, 0]
        states = np.array([a + b, 1j * cell.impedance[0] * (a - b)])
        # Stretching a cell is the same as raising the frequency in the unstretched one.
        local_omega = omega.real * self.lengths(factors) / self.period
        return mean_product(cell, states, local_omega, standing_wave(cell, edge), edge.omega0)

    def trapped_mode(self, edge: Edge, factors: Array) -> tuple[float, Array] | None:
        # Imported here, since it needs SciPy's root finder and a spectrum does not.
        from gradedmeta._cells.layered.stack import Stack
        from gradedmeta._cells.layered.trapped import trapped_mode

        mode = trapped_mode(Stack(self._plain, factors), edge)
        return (mode.omega, mode.envelope) if mode else None

    @property
    def _names(self) -> list[str]:
        return [medium.name or f"layer {k}" for k, medium in enumerate(self.media, 1)]

    def parts(self, factors: Array) -> Columns:
        thickness, cells = np.outer(factors, self.thicknesses).ravel(), factors.size
        constants = [medium.constants() for medium in self.media]
        keys = dict.fromkeys(key for each in constants for key in each)
        return {
            "layer": np.arange(1, thickness.size + 1),
            "cell_number": np.repeat(np.arange(1, cells + 1), self.values),
            "material": self._names * cells,
            "start_m": np.append(0.0, np.cumsum(thickness)[:-1]),
            "thickness_m": thickness,
        } | {key: [each.get(key) for each in constants] * cells for key in keys}

    def outlines(self, factors: Array) -> list[Outline]:
        thickness = np.outer(factors, self.thicknesses)
        middle = np.cumsum(thickness).reshape(thickness.shape) - thickness / 2
        height = thickness.sum() / 14  # layers have no edges, so any height is true
        return [
            Outline(name, "box", middle[:, k], 0.0, thickness[:, k], height)
            for k, name in enumerate(self._names)
        ]


def _face(left: Complex, right: Complex) -> Junction:
    """Between two impedances, for amplitudes √Z u."""
    reflected = ((left - right) / (left + right))[None, None]
    passed = (2 * np.sqrt(left) * np.sqrt(right) / (left + right))[None, None]
    return Junction(reflected, passed, -reflected)
