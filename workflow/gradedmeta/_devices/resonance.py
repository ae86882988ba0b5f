"""Resonances: the complex frequencies at which a device rings with no wave coming in.

Near one, the response to any source is ψ ψᵀ / (ω − pole). So the reciprocal of the source's overlap
with its own response is nearly linear in ω, the more so the closer the source is to the mode ψ.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._devices.measures.measure import Observed
from gradedmeta._devices.solving import blocks_of
from gradedmeta._waves.capabilities import HasBands
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.kind import COMPLEX, EXACT, Kind
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.scattering import Scatterer

_ROUGH = 1e-3  # enough to find a first guess
_CLEAR_OF_ROUNDING = 4e-9  # a relative step in frequency
_SCAN = np.geomspace(3e-5, 1, 64)  # of a well's depth
_BROADENING = 0.18  # a little over the scan's step, so that no resonance falls between two points


class Drive(NamedTuple):
    """Travelling waves that are added at each junction: (junctions, cases)."""

    from_left: NDArray
    from_right: NDArray

    @classmethod
    def shaped_like(cls, waves: Waves) -> "Drive":
        """The time reverse of these waves, which drives them best."""
        size = np.abs(waves.to_left[:, 0]).max(axis=0)
        return cls(waves.to_left[:, 0].conj() / size, waves.to_right[:, 0].conj() / size)

    @classmethod
    def at(cls, junction: Indices, junctions: int) -> "Drive":
        """A unit wave from the left at one junction, which is given for each case."""
        from_left = (np.arange(junctions)[:, None] == junction).astype(float)
        return cls(from_left, 0 * from_left)

    def of_cases(self, chosen: Indices | slice) -> "Drive":
        """That of some cases."""
        return Drive(self.from_left[:, chosen], self.from_right[:, chosen])


def respond(
    kind: Kind, omega: NDArray, parts: Parts, drive: Drive, tolerance: float = EXACT
) -> tuple[Waves, Complex]:
    """The waves that a drive raises, and their overlap with it for each case."""
    scatterer = Scatterer(kind.chain(omega, parts, tolerance))
    from_left, from_right = scatterer.zero_sources(), scatterer.zero_sources()
    from_left[:, 0], from_right[:, 0] = drive
    waves = scatterer.solve(from_left, from_right)
    overlap = drive.from_left * waves.to_left[:, 0] + drive.from_right * waves.to_right[:, 0]
    return waves, overlap.sum(axis=0)


@np.errstate(all="ignore")  # a search that strays is reported as lost
def poles(
    kind: Kind, guess: NDArray, step: Array, parts: Parts, drive: Drive, tolerance: float = EXACT
) -> Complex:
    """The pole near each guess, as a root of 1/overlap by the secant method. NaN if it is lost.

    The method's second point lies `step` above the guess, off the real axis. All are in rad/s.
    """
    found = np.full(guess.size, np.nan, dtype=complex)
    active = np.flatnonzero(np.isfinite(guess) & (COMPLEX in kind.knows))
    before, now = guess[active] + 1j * step[active], guess[active] + 0j
    value_before = None
    for _ in range(40):
        if not active.size:
            break
        problem = parts.of_cases(active), drive.of_cases(active), tolerance
        if value_before is None:
            value_before = 1 / respond(kind, before, *problem)[1]
        value = 1 / respond(kind, now, *problem)[1]
        before, now = now, now - value * (now - before) / (value - value_before)
        is_done = np.abs(now - before) <= 1e-3 * tolerance * np.abs(now)
        found[active[is_done]] = now[is_done]
        is_near = np.abs(now - guess[active]) < 0.4 * np.abs(guess[active])
        going = ~is_done & is_near & (now.real > kind.span[0]) & (now.real < kind.span[1])
        active, before, now, value_before = active[going], before[going], now[going], value[going]
    return found


class SharpResonances(NamedTuple):
    """Resonances too narrow for the frequency itself to resolve. The last axis counts them."""

    omega: Array  # NaN if none was found
    half_width: Array  # γ, in rad/s
    entrance_share: Array  # of the mode's decay, the part that goes out through the entrance
    mode: Observed  # ψ
    error: Array  # relative, in the size of ψ²


@np.errstate(all="ignore")
def sharp_resonances(kind: Kind, guess: Array, reach: Array, parts: Parts) -> SharpResonances:
    """The resonance within about `reach` of each guess.

    The slope of 1/overlap sets the size of ψ. The width then comes from the energy balance
    2γ = what ψ radiates at both ends + what it absorbs, which holds however small γ is.
    """
    junctions = kind.size(guess.max(), parts).segments + 1
    # Any uneven drive finds where the mode lives. One put just there leaves its tails exact.
    uneven = np.cos(np.arange(junctions) ** 2)[:, None] * np.ones(guess.size)
    waves, _ = respond(kind, guess, parts, Drive(uneven, 0 * uneven))
    drive = Drive.at(np.abs(waves.to_left[:, 0]).argmax(axis=0), junctions)
    pole = poles(kind, guess, reach, parts, drive).real
    omega = np.where(np.isfinite(pole), pole, guess)

    def slope(step: Array) -> Array:
        high, low = omega + step, omega - step
        above, below = (1 / respond(kind, at, parts, drive)[1] for at in (high, low))
        return np.abs(above - below) / (high - low)

    step = np.maximum(30 * reach, _CLEAR_OF_ROUNDING * omega)
    steepness = slope(step)
    error = np.abs(slope(2 * step) / steepness - 1)
    waves, overlap = respond(kind, omega, parts, drive)
    mode = Observed(kind, omega, parts, waves.scaled(1 / (np.sqrt(steepness) * np.abs(overlap))))
    # As amplitudes, since their squares may be below the range of floating point.
    left = np.abs(mode.waves.to_left[0, 0])
    right = np.abs(mode.waves.to_right[-1, 0]) * np.sqrt(waves.chain.exit_power)
    whole = np.hypot(np.hypot(left, right), np.sqrt(np.abs(mode.absorbed.sum(axis=0))))
    return SharpResonances(pole, whole**2 / 2, (left / whole) ** 2, mode, error)


@np.errstate(all="ignore")
def fundamental(
    kind: HasBands, bottom: Array, top: Array, entry: Indices, parts: Parts
) -> tuple[Complex, Drive]:
    """The first resonance that is felt in the part `entry`, going from a well's bottom to its top.

    It is found without loss, where resonances stand apart, and then followed into the loss. Each
    array has an entry for each case, and frequencies are in rad/s. Returns the pole, which is
    NaN if there is none, and a drive in the shape of its mode.
    """
    lossless, cases = kind.lossless(), np.arange(bottom.size)
    offset = np.outer(top - bottom, _SCAN)
    along = np.clip(bottom[:, None] + offset, *np.multiply(kind.span, [1 + 1e-3, 1 - 1e-3]))
    scan = along + 1j * _BROADENING * np.abs(offset)
    size = kind.size(scan.real.max(), parts, _ROUGH)
    junction = entry * size.segments // len(parts)
    drive = Drive.at(junction, size.segments + 1)
    case_of, felt = np.repeat(cases, _SCAN.size), np.empty(scan.shape)
    for block in blocks_of(size, scan.size):
        own = case_of[block]
        problem = parts.of_cases(own), drive.of_cases(own), _ROUGH
        waves, _ = respond(lossless, scan.ravel()[block], *problem)
        felt.flat[block] = np.abs(waves.to_left[junction[own], 0, np.arange(own.size)])

    is_peak = np.zeros(scan.shape, dtype=bool)
    is_peak[:, 1:-1] = (felt[:, 1:-1] > felt[:, :-2]) & (felt[:, 1:-1] >= felt[:, 2:])
    strength = np.where(is_peak, felt * scan.imag, 0)
    first_strong = (strength > 0.2 * strength.max(axis=1, keepdims=True)).argmax(axis=1)
    guess = scan[cases, first_strong]
    pole, step = np.where(is_peak.any(axis=1), guess.real, np.nan), guess.imag / 3
    for material in [lossless, kind] if kind.sinks(parts) else [lossless]:
        drive = Drive.shaped_like(respond(lossless, guess, parts, drive)[0])
        pole = poles(material, pole, step, parts, drive)
        guess = np.where(np.isfinite(pole), pole + 1e-6j * step, guess)
    return pole, Drive.shaped_like(respond(kind, guess, parts, drive)[0])
