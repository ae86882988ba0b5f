"""A device at many frequencies, solved a block at a time so that memory stays small."""

import warnings
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array
from gradedmeta._cells.chain import Scatterer, Waves
from gradedmeta._cells.matrices import FEW, Complex
from gradedmeta._cells.protocol import EXACT, Cell

BALANCE = 1e-9  # how far R + T + the dissipation may miss 1
_CACHED, _NUMBERS = 2**17, 2**21  # in the largest array of a block: at best, and at most
_FREQUENCIES = 1024  # in a block of a spectrum, which keeps no field


class Size(NamedTuple):
    """Of one case."""

    stretches: int
    channels: int

    @property
    def work(self) -> float:
        """In units of one stretch with one channel, as measured. A count, so results repeat."""
        return self.stretches * self.channels ** (1 if self.channels <= FEW else 1.5)

    def blocks(self, count: int, cases_each: int = 1) -> list[slice]:
        """Small enough for the cache, unless too few cases would leave NumPy idle."""
        numbers = self.stretches * self.channels**2
        cases = np.clip(_CACHED // numbers, np.clip(_NUMBERS // numbers, 17, 170), 2048)
        step = -(-count // -(-count * cases_each // cases)) if count else 1
        return [slice(first, first + step) for first in range(0, count, step)]


def size_of(cell: Cell, omega: float, factors: Array, tolerance: float = EXACT) -> Size:
    # Two cells, since the channels that matter depend on how close neighbours come.
    sample = cell.chain(np.array([omega]), np.full((2, 1, 1), factors.min()), tolerance)
    stretches, channels, _ = sample.wavenumbers.shape
    return Size(stretches * len(factors), channels)


def lit(cell: Cell, omega: Array, factors: Array, tolerance: float = EXACT) -> Waves:
    """A unit wave sent in from the left."""
    return Scatterer(cell.chain(omega, factors, tolerance)).lit()


class Spectrum(NamedTuple):
    frequency_hz: Array
    reflectance: Array
    transmittance: Array
    absorptance: Array


def spectrum(
    cell: Cell, factors: Array, hertz: Array, progress: Progress = no_progress
) -> Spectrum:
    """For one factor a cell. Without loss, R and T are found apart, so their sum tests both."""
    omega, factors = 2 * np.pi * hertz, factors[:, None, None]
    cell.check(omega)
    reflectance, transmittance = np.empty((2, omega.size))
    for block in np.array_split(np.arange(omega.size), -(-omega.size // _FREQUENCIES)):
        reflectance[block], transmittance[block] = cell.powers(omega[block], factors)
        progress(block.size / omega.size)
    missing = 1 - reflectance - transmittance
    absorptance = np.maximum(missing, 0) * cell.lossy
    _check_balance(hertz, missing - absorptance)
    return Spectrum(hertz, reflectance, transmittance, absorptance)


def balanced(cell: Cell, factors: Array, omega: float) -> tuple[Waves, Array]:
    """One frequency's waves, and their R, T and dissipation, whose sum is checked."""
    case = np.array([omega]), factors[:, None, None]
    waves = lit(cell, *case)
    shares = np.array([waves.reflectance, waves.transmittance, cell.dissipation(*case, waves)])
    _check_balance(case[0] / (2 * np.pi), 1 - shares.sum(axis=0))
    return waves, shares[:, 0]


def field(cell: Cell, factors: Array, hertz: float) -> tuple[Array, Complex]:
    """Positions and values for one factor a cell, close enough to follow the wave."""
    omega = 2 * np.pi * hertz
    cell.check(np.array([omega]))
    waves, _ = balanced(cell, factors, omega)
    phase = np.abs(waves.field.k[:, 0] * waves.field.lengths).max()
    return waves.field.samples(int(min(8 + 5 * phase, _NUMBERS // len(waves.to_left))))


def _check_balance(hertz: Array, imbalance: Array) -> None:
    worst = np.abs(imbalance).argmax()
    if not abs(imbalance[worst]) <= BALANCE:
        warnings.warn(
            f"at {hertz[worst]:.15g} Hz a resonance is so sharp that the powers balance only to "
            f"{abs(imbalance[worst]):.0e}, where {BALANCE:g} is the rule",
            stacklevel=1,
        )
