"""The inertance of the air around the openings of a slit cell, by Galerkin's aperture method.

An inertance matrix L gives the pressures on some openings from the flows into them, as
p = −iωρ L q. For slits it has no unit: a length of channel over its width. Each opening carries a
few `Profiles`, and each rectangle of air answers with a sum over its modes cos(mπx/width):

    L = Σ (2/πm) ⟨f cos⟩ ⟨f cos⟩ᵀ × coth or 1/sinh of (mπ depth/width).

An opening spans −1 ≤ t ≤ 1. The first profile is uniform, and carries all the flow. The others
have no net flow, and gather at the edges as the flow round a corner does: cosh βt less its mean,
and sinh βt. They are Galerkin's trial functions, so the rates β set how fast the method converges
and not what it converges to. ⟨ ⟩ is the mean over the opening.

Nothing here depends on frequency. Every array of dimensions is in metres and has the same shape,
and the matrices take two more axes after it.
"""

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick

from gradedmeta._base.types import Array

MODES = 32  # of a duct, that are summed one by one. The rest are summed as an integral.
ORDERS = np.arange(1, MODES + 1)
# With these weights the sum ends at MODES − ½, whether all orders count or only every other one.
_WEIGHTS = np.array([1.0] * (MODES - 2) + [0.75, 0.25])


class Profiles:
    """Velocities: the uniform one, then even and odd ones with rates β, each near 1 at t = 1."""

    def __init__(self, even: tuple[float, ...], odd: tuple[float, ...] = ()) -> None:
        self.even, self.odd = np.array(even)[:, None], np.array(odd)[:, None]
        self.count = 1 + len(even) + len(odd)
        self.is_odd = np.arange(self.count) > len(even)

    def fourier(self, u: Array) -> Array:
        """⟨f cos ut⟩ of each even profile and ⟨f sin ut⟩ of each odd one.

        `u` is (..., modes) and positive, and the result is (..., profiles, modes).
        """
        u = u[..., None, :]
        sine, cosine = np.sin(u), np.cos(u)
        uniform, tanh = sine / u, np.tanh(self.even)
        even = (self.even * tanh * cosine + u * sine) / (self.even**2 + u**2)
        odd = (self.odd / np.tanh(self.odd) * sine - u * cosine) / (self.odd**2 + u**2)
        return np.concatenate([uniform, even - tanh / self.even * uniform, odd], axis=-2)

    def laplace(self, g: Array) -> Array:
        """⟨f exp(g(t − 1))⟩, shaped as in `fourier`. It cannot overflow."""
        g = g[..., None, :]
        rates = np.vstack([self.even, self.odd])
        sign = np.where(self.is_odd[1:, None], -1.0, 1.0)
        # The same mean for exp(β(t − 1)) and for exp(−β(t + 1)), which make up cosh and sinh.
        rising = _faded(g + rates)
        falling = _faded(np.abs(g - rates) + 1e-300) * np.exp(-2 * np.minimum(g, rates))
        shaped = (rising + sign * falling) / (1 + sign * np.exp(-2 * rates))
        uniform = _faded(g)
        means = np.where(sign > 0, np.tanh(rates) / rates, 0)
        return np.concatenate([uniform, shaped - means * uniform], axis=-2)

    @cached_property
    def moments(self) -> Array:
        """⟨f⟩, ⟨f t⟩ and ⟨f t²⟩: (3, profiles)."""
        even, odd = self.even[:, 0], self.odd[:, 0]
        first = [0.0, *(0 * even), *(1 / (odd * np.tanh(odd)) - 1 / odd**2)]
        tanh = np.tanh(even)
        second = [1 / 3, *(2 * tanh / (3 * even) - 2 / even**2 + 2 * tanh / even**3), *(0 * odd)]
        return np.array([np.eye(self.count)[0], first, second])

    def on_wall(self, opening: Array, width: Array, centre: Array) -> Array:
        """⟨f cos(mπx/width)⟩ for an opening about x = `centre`: (..., profiles, MODES)."""
        wavenumbers = np.pi * ORDERS / width[..., None]
        phase = (wavenumbers * centre[..., None])[..., None, :]
        turned = np.where(self.is_odd[:, None], -np.sin(phase), np.cos(phase))
        return self.fourier(wavenumbers * opening[..., None] / 2) * turned

    def tail(self, step: Array) -> Array:
        """Σ F Fᵀ/m over the orders m after MODES, where F = `fourier`(m × step), as an integral.

        Even and odd profiles do not mix in it. The result is (..., profiles, profiles).
        """
        start = np.log((MODES - 0.5) * step)
        return self._integrals(np.clip(start, *self._integrals.x[[0, -1]]))

    @cached_property
    def _integrals(self) -> "scipy.interpolate.CubicSpline":
        """∫ F Fᵀ du/u from u to infinity, against ln u."""
        logs = np.linspace(-9, 7, 8001)
        values = self.fourier(np.exp(logs)).T
        products = values[:, :, None] * values[:, None] * (self.is_odd[:, None] == self.is_odd)
        upto = scipy.integrate.cumulative_trapezoid(products, logs, axis=0, initial=0)
        return scipy.interpolate.CubicSpline(logs[::20], (upto[-1] - upto)[::20])


def _faded(rate: Array) -> Array:
    """⟨exp(rate (t − 1))⟩."""
    return np.expm1(-2 * rate) / (-2 * rate)


def mode_sum(left: Array, right: Array, kernel: Array | float = 1.0) -> Array:
    """Σ left rightᵀ kernel/m over the orders m ≤ MODES, which are the last axis of all three."""
    return (left * (kernel * _WEIGHTS / ORDERS)[..., None, :]) @ right.swapaxes(-1, -2)


# A face's opening is mirrored in the flat wall, so its profiles gather at the upper corner only.
FACE = Profiles(even=(1.25, 3.5))
NECK = Profiles(even=(3.0, 12.0), odd=(3.0, 12.0))
PORTS = 2 * FACE.count + 1  # the left face's profiles, the right face's, and the neck's flow


class Rectangle(NamedTuple):
    """The channel in one cell."""

    length: Array
    width: Array
    left: Array  # the height of the opening in each face
    right: Array
    neck: Array  # the width of the opening in the top
    centre: Array  # of that opening, from the left face


def channel_inertance(box: Rectangle) -> tuple[Array, list[Array]]:
    """The rectangle's matrix over all profiles of its left face, its right face and its neck.

    It is the static Green's function without the uniform mode, whose part is the air's stiffness.
    Also each opening's overlap with the modes along its own wall, (..., profiles, modes):
    ⟨f cos(nπy/width)⟩ on the two faces, and ⟨f cos(mπx/length)⟩ on the neck.
    """
    steps = np.pi * np.array([box.left, box.right]) / box.width
    left, right = faces = FACE.fourier(steps[..., None] * ORDERS)
    top = NECK.on_wall(box.neck, box.length, box.centre)
    length, width = box.length[..., None], box.width[..., None]
    wavenumbers = np.pi * ORDERS / width
    decay = np.exp(-wavenumbers * length)
    echoes = 1 / (1 - decay**2)
    # The plane mode between x ≤ x′ gives (length/3 − x′ + (x² + x′²)/(2 length)) / width.
    plane = (length / width)[..., None] * np.outer(FACE.moments[0], FACE.moments[0])
    own = plane / 3 + 2 / np.pi * mode_sum(faces, faces, 2 * echoes - 1)
    own += 2 / np.pi * FACE.tail(steps)
    across = -plane / 6 + 2 / np.pi * mode_sum(left, right, 2 * decay * echoes)

    half, parity = box.neck[..., None] / 2, np.where(NECK.is_odd, -1.0, 1.0)
    gathered = NECK.laplace(wavenumbers * half)
    to_neck = []
    for face, centre, toward in (
        (left, box.centre[..., None], parity),
        (right, length - box.centre[..., None], np.ones(NECK.count)),
    ):
        # `toward` is −1 for a profile that turns over when it is seen from this face.
        direct = np.exp(-wavenumbers * (centre - half))[..., None, :]
        echo = np.exp(-wavenumbers * (2 * length - centre - half))[..., None, :]
        reach = gathered * (direct + echo * parity[:, None]) * toward[:, None]
        mean, first, second = NECK.moments * toward * parity
        x = centre * mean + half * first
        squared = centre**2 * mean + 2 * centre * half * first + half**2 * second
        level = (length / 3 * mean - x + squared / (2 * length)) / width
        block = 2 / np.pi * mode_sum(face, reach, (-1.0) ** ORDERS * echoes)
        block[..., 0, :] += level
        to_neck.append(block)
    neck = _into_duct(NECK, top, box.neck / box.length, box.width / box.length)
    neck[..., 0, 0] += box.width / (3 * box.length)
    matrix = _symmetric([[own[0], across, to_neck[0]], [own[1], to_neck[1]], [neck]])
    return matrix, [left, right, top]


def _into_duct(profiles: Profiles, seen: Array, opening: Array, depth: Array) -> Array:
    """The higher modes of a closed duct, from one end. Both lengths are over the duct's width."""
    coth = 1 / np.tanh(np.pi * ORDERS * depth[..., None])
    return (2 * mode_sum(seen, seen, coth) + profiles.tail(np.pi * opening / 2)) / np.pi


def _symmetric(upper: list[list[Array]]) -> Array:
    """A symmetric matrix, from the rows of its blocks on and above the diagonal."""
    rows = [
        np.concatenate([upper[j][i - j].swapaxes(-1, -2) for j in range(i)] + row, axis=-1)
        for i, row in enumerate(upper)
    ]
    return np.concatenate(rows, axis=-2)


def condensed(matrix: Array, kept: int) -> tuple[Array, Array]:
    """The matrix over its first profiles when the others take the values of least energy.

    Also all profiles' values for a unit value of each kept one: (..., profiles, kept).
    """
    following = -np.linalg.solve(matrix[..., kept:, kept:], matrix[..., kept:, :kept])
    identity = np.broadcast_to(np.eye(kept), (*matrix.shape[:-2], kept, kept))
    least = matrix[..., :kept, :kept] + matrix[..., :kept, kept:] @ following
    return least, np.concatenate([identity, following], axis=-2)


def resonator_inertance(
    neck: Array, neck_length: Array, cavity: Array, cavity_length: Array
) -> tuple[Array, Array]:
    """What a neck and its cavity add to their plane waves.

    Returns a matrix over the profiles at the neck's lower end, and the end correction at its
    upper end, as an inertance. In a short neck the two ends feel each other.
    """
    one = np.ones(())
    filling, slender = NECK.on_wall(one, one, one / 2), neck_length / neck
    own = _into_duct(NECK, filling, one, slender)
    decay = np.exp(-np.pi * ORDERS * slender[..., None])
    through = 2 / np.pi * mode_sum(filling, filling, 2 * decay / (1 - decay**2))
    # A neck that a builder made slightly too wide has no step worth counting.
    cavity = np.maximum(cavity, neck)
    seen = NECK.on_wall(neck, cavity, cavity / 2)
    upper = own + _into_duct(NECK, seen, neck / cavity, cavity_length / cavity)
    # The profiles are the flow, the lower end's others, and the upper end's others.
    blocks = [
        [upper[..., :1, :1], 0 * upper[..., :1, 1:], upper[..., :1, 1:]],
        [own[..., 1:, 1:], -through[..., 1:, 1:]],
        [upper[..., 1:, 1:]],
    ]
    lower, _ = condensed(_symmetric(blocks), NECK.count)
    end = condensed(lower, 1)[0][..., 0, 0]
    lower[..., 0, 0] -= end
    return lower, end


@cache
def face_channels() -> Array:
    """The mixtures of a face's profiles that pass between cells, as columns of weights.

    The first is the uniform one. The others have a unit matrix for their inertance in a long slit.
    """
    seen = FACE.fourier(np.pi * ORDERS.astype(float))
    slit = 2 / np.pi * (mode_sum(seen, seen) + FACE.tail(np.array(np.pi)))
    weights = np.eye(FACE.count)
    weights[1:, 1:] = np.linalg.inv(np.linalg.cholesky(slit[1:, 1:])).T
    return weights


# The mouth has corners on both sides. Its profiles span the face's, which have twice the rate.
_RATES = (*(FACE.even[:, 0] / 2), 20.0)
MOUTH = Profiles(even=_RATES, odd=_RATES)


@cache
def _mouth_basis() -> tuple[Array, Array]:
    """The face's channels and then the mouth's others, as columns of weights on `MOUTH`.

    Also the inertance that the others meet in a long slit, which stands in for the first cell.
    They are chosen to make no pressure there on the face's profiles.
    """
    # cosh β(t + 1)/2 = cosh(β/2) cosh(βt/2) + sinh(β/2) sinh(βt/2)
    basis, one = np.eye(MOUTH.count), np.ones(())
    for i, rate in enumerate(FACE.even[:, 0], start=1):
        basis[i, i] = np.cosh(rate / 2) ** 2 / np.cosh(rate)
        basis[i + len(_RATES), i] = np.sinh(rate / 2) ** 2 / np.cosh(rate)
    slit = _into_duct(MOUTH, MOUTH.on_wall(one, one, one / 2), one, np.inf * one)
    shared, others = basis[:, 1 : FACE.count], basis[:, FACE.count :]
    others -= shared @ np.linalg.solve(shared.T @ slit @ shared, shared.T @ slit @ others)
    basis[:, : FACE.count] = basis[:, : FACE.count] @ face_channels()
    return basis, np.pad(others.T @ slit @ others, (FACE.count, 0))


def mouth_inertance(width: Array, pitch: float) -> tuple[Array, Array]:
    """The open air before a row of slits, over the face's channels, without its plane wave.

    Also each Floquet order's overlap with them: (..., cosine and sine, profiles, MODES).
    """
    (basis, inside), step = _mouth_basis(), np.pi * width / pitch
    seen = MOUTH.fourier(step[..., None] * ORDERS)
    waves = np.stack([seen * ~MOUTH.is_odd[:, None], seen * MOUTH.is_odd[:, None]], axis=-3)
    outside = (mode_sum(waves, waves).sum(axis=-3) + MOUTH.tail(step)) / np.pi
    inertance, shapes = condensed(basis.T @ outside @ basis + inside, FACE.count)
    return inertance, (basis @ shapes).swapaxes(-1, -2)[..., None, :, :] @ waves
