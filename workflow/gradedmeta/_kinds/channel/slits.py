"""The quick model of a slit cell: its near fields, with their loss and their frequency added.

A rectangle of air answers with a sum over its modes φ, Z = Σ φφᵀ / (area (λ − k²)). This is split
into the uniform mode, the static sum of `near_fields`, and what frequency adds to each mode, which
fades as 1/λ². The lowest modes keep their poles, and the rest give a term in k².

Viscous loss follows Wheeler's incremental rule (Proc. IRE 30, 412, 1942): to the flow, every wall
stands the complex length ℓ further into the air, so L becomes L + ℓ dL/dn. The two matrices are
made diagonal together. Each of their directions then loses as a slit of some width does, and takes
that slit's effective density, which stays right when the layers fill a narrow channel.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._kinds.channel import near_fields
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.near_fields import FACE, NECK, ORDERS, PORTS, Rectangle
from gradedmeta._kinds.channel.section import Cells, CrossSection, Host, nudges, runs, with_slope
from gradedmeta._waves.matrices import phasor

# The rectangle's modes, by their half waves along and across the channel. The first have poles.
_POLES = [(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3)]
_OTHERS = [(m, n) for m in range(8) for n in range(8) if (m, n) not in [(0, 0), *_POLES]]
_ALONG, _ACROSS = np.transpose(_POLES + _OTHERS)
_HALF_WAVES = np.arange(1, 4)[:, None]
_EXACT_ORDERS = 4  # Floquet orders at the mouth that are not taken as static
_BLOCK = 512  # cells whose near fields are found at once


class _Statics(NamedTuple):
    """What a cell is at every frequency."""

    # (cells, runs, terms, PORTS, PORTS): the directions of L, the uniform mode, the poles, and k².
    terms: Array
    starts: Indices  # the first case of each run
    rates: Array  # (cells, PORTS, cases or 1): d ln L/dn of each direction, in 1/m
    cavity_end: Array  # (cells, 2, cases or 1): the end correction and its d/dn


class Slits(CrossSection):
    """A panel that repeats every `outside` across the wave."""

    channels = FACE.count

    def area(self, width: NDArray) -> NDArray:
        """Per metre in the third direction."""
        return width

    def perimeter(self, width: NDArray) -> NDArray:
        """Two walls, per metre in the third direction."""
        return np.full(width.shape, 2.0)

    def slowed(self, width: NDArray, length: Complex) -> Complex:
        """tanh(x)/x, with x = width/(2 length)."""
        return _slowed(2 / width, length)

    def host(self, omega: NDArray, cells: Cells, wind: bool = False) -> Host:
        """The module's sum. Each of its terms is a fixed matrix times a factor."""
        statics, d = self._statics(cells), self.period
        (width, neck, *_), before, after = cells
        k, viscous = omega / self.air.speed, self.air.viscous_length(omega)
        density, compressibility = self.effective(omega, width)
        # To the flow the rectangle has moved walls, and to compression it has its true ones.
        stretch = self.shift(width, before) + self.shift(width, after)
        per_area = density / (width * (d + viscous * stretch))
        openings = np.array([self._opening(width, before), self._opening(width, after)])
        bare = 2 * width - openings.sum(axis=0) - neck
        volume = width * d * compressibility + self.air.thermal_length(omega) * bare
        k_squared = k**2 * volume * per_area

        factors = np.empty((len(width), statics.terms.shape[2], omega.size), dtype=complex)
        factors[:, :PORTS] = 1 / (1 - _slowed(statics.rates, viscous))
        factors[:, PORTS] = -1 / (k**2 * volume)
        factors[:, -1] = per_area * k_squared
        along = (np.pi * _HALF_WAVES / d) ** 2
        along = along * (1 - 2 * viscous * stretch[:, None] / d) - k_squared[:, None]
        across, residues = self._cross_modes(omega, width, neck, openings)
        # A band edge can be a pole, and the search for it then lands there to the last bit.
        along, across = along - 1e-100j, across - 1e-100j
        factors[:, PORTS + 1 : -1] = np.hstack([factors[:, -1:] / along, residues / across])
        winding = -np.abs(np.angle([along, across])).sum(axis=(0, 2)) if wind else 0.0
        return Host(_summed(statics, factors), self._end(omega, statics, neck), winding)

    def _cross_modes(
        self, omega: NDArray, width: Array, neck: Array, openings: Array
    ) -> tuple[Complex, Complex]:
        """λ − k² of the modes cos(nπy/width), and the factor of their poles: (cells, n, cases).

        These modes are smooth, so their loss is taken straight from the walls: λ falls by
        ℓv ∮ |∇φ|² and k² rises by ℓt k² ∮ φ², for ∫ φ² = 1. They slide only along a step's face.
        """
        width, area = width[:, None], self.period * width[:, None]
        wavenumber = np.pi * _HALF_WAVES / width
        steps = 2 * width - openings.sum(axis=0)[:, None]
        ripple = np.sin(2 * wavenumber * openings[:, :, None]).sum(axis=0) / (2 * wavenumber)
        slide = (steps + ripple) / area * self.air.viscous_length(omega)
        touch = (steps - ripple + 4 * self.period - 2 * neck[:, None]) / area
        k_squared = (omega / self.air.speed) ** 2 * (1 + touch * self.air.thermal_length(omega))
        return wavenumber**2 * (1 - slide) - k_squared, k_squared * (1 + slide) / area

    def mouth(self, omega: NDArray, width: Array) -> Complex:
        """Floquet's orders. Order m adds (2/pitch) ⟨f e⟩⟨f e⟩ᴴ / √((2πm/pitch)² − k²)."""
        ((distinct,), which), pitch = runs(width), self.outside
        t = nudges(distinct)
        pair, seen = near_fields.mouth_inertance(distinct - 2 * t, pitch)
        inertance, slope = with_slope(pair, t)
        # The panel's face moves out as well, which lengthens the slit and shortens the open air.
        slope[..., 0, 0] += self.shift(distinct, pitch) * (1 / distinct - 1 / pitch)
        inertance, slope = np.moveaxis(np.array([inertance, slope]), -3, -1)[..., which]
        static = inertance + slope * self.viscous_length(omega, width)[..., None, None, :]
        seen = seen.mean(axis=0)[..., :_EXACT_ORDERS]
        orders = np.einsum("...csim,...csjm->...mijc", seen, seen)[..., which]
        across = 2 * np.pi * ORDERS[:_EXACT_ORDERS, None] / pitch
        added = 1 / np.sqrt(across**2 - (omega / self.air.speed) ** 2 + 0j) - 1 / across
        return static + 2 / pitch * (orders * added[:, None, None]).sum(axis=-4)

    def branch(self, omega: NDArray, sizes: Dimensions) -> tuple[Complex, Complex]:
        """The cell's static matrix, less the plane waves from its neck to its faces."""
        statics = self._statics(Cells(sizes, sizes.channel, sizes.channel))
        densities = 1 / (1 - _slowed(statics.rates, self.air.viscous_length(omega)))
        inertance = _summed(statics, densities).transpose(2, 3, 0, 1)
        # Half the neck's flow leaves by each face, beyond which the channel has no end.
        faces = [i for i in range(PORTS - 1) if i % FACE.count]
        flows = np.eye(PORTS)[:, [-1, *faces]]
        flows[[0, FACE.count], 0] = -0.5
        matrix = flows.T @ inertance @ flows
        matrix[..., 1:, 1:] += np.eye(len(faces))
        plane = self.effective(omega, sizes.channel)[0] * self.period / (4 * sizes.channel)
        lower = near_fields.condensed(matrix, 1)[0][..., 0, 0] - plane
        return lower, self._end(omega, statics, sizes.neck)

    def _end(self, omega: NDArray, statics: _Statics, neck: Array) -> Complex:
        """The end correction between the neck and the cavity, with its loss."""
        inertance, slope = statics.cavity_end.swapaxes(0, 1)
        return inertance + slope * self.viscous_length(omega, neck)

    def _opening(self, width: Array, neighbour: Array) -> Array:
        """The lesser of two widths, with the same smoothing as `shift`."""
        return (width + neighbour - (neighbour - width) * self.shift(width, neighbour)) / 2

    def _statics(self, cells: Cells) -> _Statics:
        """The near fields of each cell and case. A run of equal cases is worked out once."""
        table, which = runs(*cells.sizes, cells.before, cells.after)
        rows = table.reshape(len(table), -1)
        firsts = range(0, rows.shape[1], _BLOCK)
        blocks = [self._near(rows[:, i : i + _BLOCK].tobytes()) for i in firsts]
        terms, rates, end = (
            np.concatenate(parts).reshape(*table.shape[1:], *parts[0].shape[1:])
            for parts in zip(*blocks, strict=True)
        )
        starts = np.flatnonzero(np.diff(which, prepend=-1))
        return _Statics(terms, starts, rates[:, which].swapaxes(1, 2), end[:, which].swapaxes(1, 2))

    def _channel(self, width: Array, neck: Array, before: Array, after: Array) -> tuple[Array, ...]:
        """The rectangle over all its profiles: L, dL/dn, and the overlaps with its modes."""
        shifts = [self.shift(width, beside) for beside in (before, after)]
        # No flow crosses a closed face, so any opening will do there.
        openings = [self._opening(width, np.where(b > 0, b, width)) for b in (before, after)]
        t = nudges(neck, *openings)
        box = Rectangle(
            self.period + t * (shifts[0] + shifts[1]),
            width - 2 * t,
            openings[0] - 2 * t,
            openings[1] - 2 * t,
            np.minimum(neck, 0.999 * self.period) - 2 * t,
            self.period / 2 + t * shifts[0],
        )
        pair, seen = near_fields.channel_inertance(box)
        inertance, slope = with_slope(pair, t)
        # The slice that a narrow channel gains goes to the wide one, whose wall makes that loss.
        for port, shift, opening in zip((0, FACE.count), shifts, openings, strict=True):
            slope[:, port, port] -= shift / opening
        return inertance, slope, _modes([each.mean(axis=0) for each in seen])

    @lru_cache(maxsize=8)  # noqa: B019 (each table is solved at many frequencies in turn)
    def _near(self, rows: bytes) -> tuple[Array, Array, Array]:
        """The terms, the rates and the cavity's end of `_Statics`, for a flat list of cells."""
        table = np.frombuffer(rows).reshape(len(Dimensions._fields) + 2, -1)
        width, neck, neck_length, cavity, cavity_length, before, after = table
        whole, slope, modes = _once_each(self._channel, width, neck, before, after)
        lower, lower_slope, end = _once_each(_resonator, neck, neck_length, cavity, cavity_length)
        whole[:, -NECK.count :, -NECK.count :] += lower
        slope[:, -NECK.count :, -NECK.count :] += lower_slope
        ports = np.eye(PORTS)
        ports[:-1, :-1] = np.kron(np.eye(2), near_fields.face_channels())
        shapes = near_fields.condensed(whole, PORTS)[1] @ ports
        inertance, slope = shapes.swapaxes(1, 2) @ np.array([whole, slope]) @ shapes

        root = np.linalg.cholesky(inertance)
        inverse = np.linalg.inv(root)
        rates, turn = np.linalg.eigh(inverse @ slope @ inverse.swapaxes(1, 2))
        directions = (root @ turn).swapaxes(1, 2)
        uniform = np.broadcast_to(np.arange(PORTS) % FACE.count == 0, (width.size, 1, PORTS))
        modes = modes @ shapes
        eigenvalues = np.pi**2 * ((_ALONG / self.period) ** 2 + (_ACROSS / width[:, None]) ** 2)
        poles = modes[:, : len(_POLES)] / np.sqrt(eigenvalues[:, : len(_POLES), None])
        others = modes[:, len(_POLES) :] / eigenvalues[:, len(_POLES) :, None]
        vectors = np.concatenate([directions, uniform, poles], axis=1)
        terms = vectors[..., None] * vectors[:, :, None]
        return np.hstack([terms, (others.swapaxes(1, 2) @ others)[:, None]]), rates, end


def _resonator(neck: Array, length: Array, cavity: Array, depth: Array) -> tuple[Array, ...]:
    """L and dL/dn over the profiles at a neck's lower end, and both for its upper end."""
    t = nudges(neck, length, depth)
    moved = neck - 2 * t, length + 2 * t, cavity - 2 * t, depth - 2 * t
    lower, end = near_fields.resonator_inertance(*moved)
    (lower, slope), (end, end_slope) = with_slope(lower, t), with_slope(end, t)
    # The moved walls also lengthen the neck at both ends, and shorten the cavity.
    slope[:, 0, 0] += 1 / neck
    return lower, slope, np.stack([end, end_slope + np.abs(1 / neck - 1 / cavity)], axis=-1)


def _once_each(function: Callable[..., tuple[Array, ...]], *columns: Array) -> list[Array]:
    """The function's results for every row of the columns, with equal rows worked out once."""
    places: dict[tuple[float, ...], int] = {}
    which = [places.setdefault(row, len(places)) for row in zip(*columns, strict=True)]
    return [result[which] for result in function(*np.transpose(list(places)))]


def _modes(seen: list[Array]) -> Array:
    """Each mode's overlap with every profile, for a mean square of 1: (cells, modes, profiles)."""
    # `seen` starts at mode 1. Mode 0 overlaps the uniform profile alone.
    left, right, neck = (np.insert(each, 0, np.eye(each.shape[1])[0], axis=2) for each in seen)
    parts = [
        left[..., _ACROSS],
        right[..., _ACROSS] * (-1.0) ** _ALONG,
        neck[..., _ALONG] * (-1.0) ** _ACROSS,
    ]
    scale = np.sqrt((1.0 + (_ALONG > 0)) * (1 + (_ACROSS > 0)))
    return (np.concatenate(parts, axis=1) * scale).swapaxes(1, 2)


def _slowed(rate: NDArray, length: Complex) -> Complex:
    """tanh(x)/x, with 1/x = rate × length and the sign of `rate`. A slit has rate = 2/width."""
    thin = rate * length
    # Elsewhere tanh x is 1 to twelve digits.
    is_thick = np.abs(rate) * np.abs(length) > 0.05
    if is_thick.any():
        chosen = thin[is_thick]
        fade = phasor(2j * np.sign(chosen.real) / chosen)
        thin[is_thick] = chosen * (1 - fade) / (1 + fade)
    return thin


def _summed(statics: _Statics, factors: Complex) -> Complex:
    """Σ terms × factors, over as many terms as `factors` has: (PORTS, PORTS, cells, cases).

    `factors` is (cells, terms, cases). Its real and imaginary parts take one real product.
    """
    cells, count, cases = factors.shape
    terms = statics.terms[:, :, :count].reshape(cells, -1, count, PORTS**2).swapaxes(2, 3)
    total = np.empty((PORTS**2, cells, cases), dtype=complex)
    pairs, into = np.ascontiguousarray(factors).view(float), total.view(float).swapaxes(0, 1)
    for run, (start, end) in enumerate(pairwise([*2 * statics.starts, 2 * cases])):
        np.matmul(terms[:, run], pairs[..., start:end], out=into[..., start:end])
    return total.reshape(PORTS, PORTS, cells, cases)
