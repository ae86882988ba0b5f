"""A device at many frequencies, solved a block at a time so that memory stays small."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array, Columns
from gradedmeta._devices.measures.measure import Observed
from gradedmeta._waves.capabilities import HasSolid, require_waves
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.kind import EXACT, FIELD, ChainSize, Kind
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.scattering import Scatterer

BALANCE = 1e-9  # how far R + T + the absorbed power may miss 1
_CACHED, _NUMBERS = 2**18, 2**21  # in the largest array of a block: at best, and at most
_FEW_CHANNELS = 4  # up to which the work counts as linear in them
_FREQUENCIES = 1024  # in a block of a spectrum, which keeps no field
_MOST_RESPONSES = 20_000_000  # rows of a table
Solution = tuple[Scatterer, Observed]


def work_of(size: ChainSize) -> float:
    """The cost of solving one case, in units of one segment with one channel, as measured.

    Limits on work are counts and not clocks, so that results repeat.
    """
    return size.segments * size.channels ** (1 if size.channels <= _FEW_CHANNELS else 1.5)


def blocks_of(size: ChainSize, count: int, cases_each: int = 1) -> list[slice]:
    """`count` items of so many cases each, cut into even blocks that are solved at once.

    A block fits the processor's cache, unless so few cases would leave NumPy idle. Several
    channels take many more calls for each junction, and so need more cases.
    """
    numbers_per_case = size.segments * size.channels**2
    fewest_cases = min(max(_NUMBERS // numbers_per_case, 17), 510 if size.channels == 1 else 400)
    cases = min(max(_CACHED // numbers_per_case, fewest_cases), 2048)
    block_count = max(math.ceil(count * cases_each / cases), 1)
    step = max(math.ceil(count / block_count), 1)
    return [slice(first, first + step) for first in range(0, count, step)]


def solve_incident(kind: Kind, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Waves:
    """The waves when one of amplitude 1 comes in from the left."""
    return Scatterer(kind.chain(omega, parts, tolerance)).solve_incident()


def solution(kind: Kind, omega: Array, parts: Parts, tolerance: float = EXACT) -> Solution:
    """What the cells show under that wave, and the scatterer, which also solves the adjoint."""
    scatterer = Scatterer(kind.chain(omega, parts, tolerance))
    return scatterer, Observed(kind, omega, parts, scatterer.solve_incident())


class Spectrum(NamedTuple):
    """Shares of the incident power, for each frequency."""

    frequency_hz: Array
    reflectance: Array
    transmittance: Array
    absorptance: Array


def spectrum(kind: Kind, parts: Parts, hertz: Array, progress: Progress = no_progress) -> Spectrum:
    """The spectrum of one device. R and T are found apart, so without loss their sum tests both."""
    omega = 2 * np.pi * hertz
    kind.check(omega)
    reflectance, transmittance = np.empty((2, omega.size))
    for block in np.array_split(np.arange(omega.size), math.ceil(omega.size / _FREQUENCIES)):
        reflectance[block], transmittance[block] = kind.powers(omega[block], parts)
        progress(block.size / omega.size)
    missing = 1 - reflectance - transmittance
    absorptance = np.maximum(missing, 0) * bool(kind.sinks(parts))
    _check_balance(hertz, missing - absorptance)
    return Spectrum(hertz, reflectance, transmittance, absorptance)


def element_spectrum(
    kind: HasSolid, parts: Parts, hertz: Array, progress: Progress = no_progress
) -> Spectrum:
    """The spectrum of the drawn geometry, by finite elements."""
    kind.check(2 * np.pi * hertz)
    reflectance, transmittance = kind.by_elements(parts, hertz, progress)
    return Spectrum(hertz, reflectance, transmittance, 1 - reflectance - transmittance)


def observe(kind: Kind, parts: Parts, omega: Array) -> Iterator[Observed]:
    """What one device's cells show, a block of frequencies at a time. The powers must balance."""
    kind.check(omega)
    imbalance = np.empty(omega.size)
    for block in blocks_of(kind.size(omega.max(), parts), omega.size):
        observed = solution(kind, omega[block], parts)[1]
        imbalance[block] = observed.imbalance
        yield observed
    _check_balance(omega / (2 * np.pi), imbalance)


def responses(kind: Kind, parts: Parts, hertz: Array) -> Columns:
    """A row for each frequency and cell of one device: its response and its shares of power."""
    positions = kind.layout(parts).positions[:, 0]
    if hertz.size * positions.size > _MOST_RESPONSES:
        raise InputError(
            f"{hertz.size:,} frequencies in {positions.size:,} cells make over "
            f"{_MOST_RESPONSES:,} rows; ask for fewer frequencies"
        )
    names = ["response", "absorbed", *["harvested"] * kind.has_loads]
    observed = observe(kind, parts, 2 * np.pi * hertz)
    blocks = [[getattr(each, name) for name in names] for each in observed]
    values = np.maximum(np.concatenate(blocks, axis=-1), 0)
    return {
        "frequency_hz": np.repeat(hertz, positions.size),
        "cell": np.tile(np.arange(1, positions.size + 1), hertz.size),
        "position_m": np.tile(positions, hertz.size),
        **{name: each.T.ravel() for name, each in zip(names, values, strict=True)},
    }


def require_field(kind: Kind) -> None:
    """Refuse a kind that knows a cell only from outside."""
    require_waves(kind, "the field")
    if FIELD not in kind.knows:
        raise InputError(f"this material does not give {FIELD}; ask for its response instead")


def field(kind: Kind, parts: Parts, hertz: float) -> Columns:
    """Positions along one device, close enough to follow the wave, and the field there."""
    require_field(kind)
    (observed,) = observe(kind, parts, np.array([2 * np.pi * hertz]))
    chain, host = observed.waves.chain, observed.waves.field
    largest_phase = np.abs(host.k[:, 0] * host.lengths).max()
    x, u = host.samples(int(min(8 + 5 * largest_phase, _NUMBERS // len(chain.junctions))))
    # The incident wave has its phase of 0 at x = 0, wherever the device starts.
    u = u * np.exp(1j * host.k[0, 0, 0] * chain.start)
    return {"position_m": chain.start + x, "field": u, "amplitude": np.abs(u)}


def _check_balance(hertz: Array, imbalance: Array) -> None:
    """Warn if the powers miss 1 by more than `BALANCE` at any frequency."""
    worst = np.abs(imbalance).argmax()
    if not abs(imbalance[worst]) <= BALANCE:
        warn(
            f"at {hertz[worst]:.15g} Hz a resonance is so sharp that the powers balance only to "
            f"{abs(imbalance[worst]):.0e}, where {BALANCE:g} is the rule"
        )
