"""Resonances: the complex frequencies at which a device rings with no wave coming in.

Near one, the response to any source is ψ ψᵀ / (ω − pole). So the reciprocal of the source's overlap
with its own response is nearly linear in ω, the more so the closer the source is to the mode ψ.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Indices
from gradedmeta._cells.chain import Scatterer, Waves
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.protocol import EXACT, Cell
from gradedmeta._devices.solving import size_of

_ROUGH = 1e-3  # enough to find a first guess
_CLEAR_OF_ROUNDING = 4e-9  # a relative step in frequency
_SCAN = np.geomspace(3e-5, 1, 64)  # of a well's depth
_BROADENING = 0.18  # a little over the scan's step, so that no resonance falls between two points


class Source(NamedTuple):
    """Travelling waves added at each junction: (junctions, cases)."""

    from_left: NDArray
    from_right: NDArray

    @classmethod
    def like(cls, waves: Waves) -> "Source":
        size = np.abs(waves.to_left[:, 0]).max(axis=0)
        return cls(waves.to_left[:, 0].conj() / size, waves.to_right[:, 0].conj() / size)

    @classmethod
    def at(cls, junction: Indices, junctions: int) -> "Source":
        from_left = (np.arange(junctions)[:, None] == junction).astype(float)
        return cls(from_left, 0 * from_left)

    def of(self, cases: Indices | slice) -> "Source":
        return Source(self.from_left[:, cases], self.from_right[:, cases])


def respond(
    cell: Cell, omega: NDArray, factors: Array, source: Source, tolerance: float = EXACT
) -> tuple[Waves, Complex]:
    """The response, and its overlap with the source."""
    scatterer = Scatterer(cell.chain(omega, factors, tolerance))
    from_left, from_right = scatterer.silence(), scatterer.silence()
    from_left[:, 0], from_right[:, 0] = source
    waves = scatterer.response(from_left, from_right)
    overlap = source.from_left * waves.to_left[:, 0] + source.from_right * waves.to_right[:, 0]
    return waves, overlap.sum(axis=0)


@np.errstate(all="ignore")  # a search that strays is reported as lost
def poles(
    cell: Cell,
    guess: NDArray,
    step: Array,
    factors: Array,
    source: Source,
    tolerance: float = EXACT,
) -> Complex:
    """The pole near each guess, by the secant method. NaN where the search was lost."""
    found = np.full(guess.size, np.nan, dtype=complex)
    active = np.flatnonzero(np.isfinite(guess))
    before, now = guess[active] + 1j * step[active], guess[active] + 0j
    earlier = None
    for _ in range(40):
        if not active.size:
            break
        chosen = factors[..., active], source.of(active), tolerance
        earlier = 1 / respond(cell, before, *chosen)[1] if earlier is None else earlier
        value = 1 / respond(cell, now, *chosen)[1]
        before, now = now, now - value * (now - before) / (value - earlier)
        is_done = np.abs(now - before) <= 1e-3 * tolerance * np.abs(now)
        found[active[is_done]] = now[is_done]
        is_near = np.abs(now - guess[active]) < 0.4 * np.abs(guess[active])
        going = ~is_done & is_near & (now.real > cell.span[0]) & (now.real < cell.span[1])
        active, before, now, earlier = active[going], before[going], now[going], value[going]
    return found


class Sharp(NamedTuple):
    """Resonances too narrow for the frequency itself to resolve. The last axis counts them."""

    omega: Array
    half_width: Array
    lit_share: Array  # of the mode's decay, the part that goes out through the entrance
    means: Array  # ψ's mean square in each cell
    dissipation: Array
    error: Array  # relative, in the size of ψ²


@np.errstate(all="ignore")
def sharp(cell: Cell, guess: Array, reach: Array, factors: Array) -> Sharp:
    """The resonance within about `reach` of each guess. Its width comes from its energy balance."""
    junctions = size_of(cell, guess.max(), factors).stretches + 1
    # Any uneven source finds where the mode lives. One put just there leaves its tails exact.
    uneven = np.cos(np.arange(junctions) ** 2)[:, None] * np.ones(guess.size)
    waves, _ = respond(cell, guess, factors, Source(uneven, 0 * uneven))
    source = Source.at(np.abs(waves.to_left[:, 0]).argmax(axis=0), junctions)
    pole = poles(cell, guess, reach, factors, source).real
    omega = np.where(np.isfinite(pole), pole, guess)

    def slope(step: Array) -> Array:
        high, low = omega + step, omega - step
        above, below = (1 / respond(cell, at, factors, source)[1] for at in (high, low))
        return np.abs(above - below) / (high - low)

    step = np.maximum(30 * reach, _CLEAR_OF_ROUNDING * omega)
    steepness = slope(step)
    error = np.abs(slope(2 * step) / steepness - 1)
    waves, overlap = respond(cell, omega, factors, source)
    scale = 1 / (np.sqrt(steepness) * np.abs(overlap))
    mode = replace(waves, **{key: scale * v for key, v in vars(waves).items() if key != "chain"})
    lost = cell.dissipation(omega, factors, mode)
    left = np.abs(mode.to_left[0, 0])
    right = np.abs(mode.to_right[-1, 0]) * np.sqrt(mode.chain.exit_power)
    whole = np.hypot(np.hypot(left, right), np.sqrt(np.abs(lost)))
    return Sharp(pole, whole**2 / 2, (left / whole) ** 2, mode.field.means, lost, error)


class Fundamental(NamedTuple):
    """For each case: the pole, NaN if there is none, and a source in the shape of its mode."""

    pole: Complex
    source: Source


@np.errstate(all="ignore")
def fundamental(
    cell: Cell, bottom: Array, top: Array, deepest: Indices, factors: Array
) -> Fundamental:
    """The first resonance that a well's `deepest` cell feels, going from its bottom to its top.

    It is found without loss, where resonances stand apart, and then followed into the loss.
    """
    lossless, cases = cell.lossless(), np.arange(bottom.size)
    offset = np.outer(top - bottom, _SCAN)
    along = np.clip(bottom[:, None] + offset, *np.multiply(cell.span, [1 + 1e-3, 1 - 1e-3]))
    trial = along + 1j * _BROADENING * np.abs(offset)
    size = size_of(cell, trial.real.max(), factors, _ROUGH)
    entry = deepest * (size.stretches // len(factors))
    source = Source.at(entry, size.stretches + 1)
    owner, felt = np.repeat(cases, _SCAN.size), np.empty(trial.shape)
    for block in size.blocks(trial.size):
        own = owner[block]
        waves, _ = respond(
            lossless, trial.ravel()[block], factors[..., own], source.of(own), _ROUGH
        )
        felt.flat[block] = np.abs(waves.to_left[entry[own], 0, np.arange(own.size)])
    is_peak = np.pad((felt[:, 1:-1] > felt[:, :-2]) & (felt[:, 1:-1] >= felt[:, 2:]), [(0,), (1,)])
    strength = np.where(is_peak, felt * trial.imag, 0)
    first = (strength > 0.2 * strength.max(axis=1, keepdims=True)).argmax(axis=1)
    guess = trial[cases, first]
    pole, step = np.where(is_peak.any(axis=1), guess.real, np.nan), guess.imag / 3
    for medium in [lossless, cell] if cell.lossy else [lossless]:
        source = Source.like(respond(lossless, guess, factors, source)[0])
        pole = poles(medium, pole, step, factors, source)
        guess = np.where(np.isfinite(pole), pole + 1e-6j * step, guess)
    return Fundamental(pole, Source.like(respond(cell, guess, factors, source)[0]))
