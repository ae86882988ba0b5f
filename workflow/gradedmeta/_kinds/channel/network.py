"""Cells of an air channel as a chain of S-matrices, with their heat and their derivatives.

    mouth | half a cell | its junction | half a cell | face | half a cell | … | mouth or wall

Channel 0 is the plane wave. The half cells carry it without loss, and a face is a plain change of
area. All else is in the junction, which is the whole cell with those two half cells taken out.
Any other channel is a velocity profile on the faces, and passes the half cells unchanged.

Each port has a reference impedance R, and waves a in and b out: p = √R (a + b), q = (a − b)/√R.
With p = −ik Z q, the flows follow from (Z + iR/k) q = (2i/k) √R a, and then b = a − √R q.
The plane wave has R = 1/area. Any R would do for the others, and k is near their own impedance.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.section import Cells, CrossSection, Host, SideBranch
from gradedmeta._waves.chain import Chain, Readout, SMatrix, Waves, wall
from gradedmeta._waves.matrices import phasor, times, transposed
from gradedmeta._waves.sensitivity import Sensitivity

CELLS, FACES = slice(1, None, 2), slice(2, -1, 2)  # among the junctions
_STEP = 2e-7  # of a dimension, relative, for a derivative
_LAST: dict[tuple, "Network"] = {}  # the one that `network` made last, by its arguments


class Network:
    """A row of cells at some frequencies. `sizes` are (cells, cases or 1), and `omega` (cases,)."""

    def __init__(
        self, section: CrossSection, sizes: Dimensions, rigid: bool, omega: NDArray
    ) -> None:
        self.section, self.rigid, self.omega = section, rigid, omega
        self.k, self.channels = omega / section.air.speed, section.channels
        self._open_ends = [0] if rigid else [0, -1]
        width = sizes.channel
        outside = np.full_like(width[:1], section.outside)
        after = np.vstack([width[1:], 0 * outside if rigid else outside])
        self.cells = Cells(sizes, np.vstack([outside, width[:-1]]), after)
        self.area, self.open_area = section.area(width), section.area(outside[0, :1])
        # What undoes half a cell's crossing, on each port of both faces: (ports, 1, cases).
        self.undone = np.ones((2 * self.channels, 1, omega.size), dtype=complex)
        self.undone[:: self.channels] = phasor(-self.k * section.period / 2)

    def _roots(self, width: Array) -> Complex:
        """√R on one face: (channels, cells, cases)."""
        plane, other = self.section.area(width) ** -0.5, np.sqrt(self.k)
        return np.array(np.broadcast_arrays(plane, *[other] * self.channels)[:-1])

    def _loaded(self, cells: Cells, wind: bool = False) -> tuple[Host, SideBranch]:
        """Closed cells, whose impedance is the module's Z + iR/k: (ports, ports, cells, cases)."""
        host, resonator = self.section.closed(self.omega, cells, wind)
        plane = 1j / self.k / self.section.area(cells.sizes.channel)
        for port in range(2 * self.channels):
            host.impedance[port, port] += 1j if port % self.channels else plane
        return host, resonator

    @cached_property
    def _own(self) -> tuple[Host, SideBranch]:
        return self._loaded(self.cells, wind=True)

    @cached_property
    def _inverse(self) -> tuple[Complex, Complex]:
        """The inverse of their matrix, and its pivots."""
        return _inverted(self._own[0].impedance.copy())

    @cached_property
    def _leaving(self) -> Complex:
        """√R on each port of both faces, with half a cell undone: (ports, cells, cases)."""
        return np.tile(self._roots(self.cells.sizes.channel), (2, 1, 1)) * self.undone

    @cached_property
    def _ends(self) -> Complex:
        """The impedance that each open end adds: (ends, channels, channels, cases)."""
        return self.section.mouth(self.omega, self.cells.sizes.channel[self._open_ends])

    def powers(self) -> tuple[Array, Array]:
        """R and T alone, in half the time, by carrying an impedance from the far end.

        A cell before a load Z_b shows Z_LL − Z_LR (Z_RR + Z_b)⁻¹ Z_RL.
        """
        n, ends = self.channels, self.cells.sizes.channel[[0, -1]]
        host, _ = self.section.closed(self.omega, self.cells)
        cells, neck = host.impedance[:-1, :-1], host.impedance[-1]
        cells -= neck[:-1, None] * (neck[:-1] / neck[-1])
        admittance, mouths = self._outside(ends), self.section.mouth(self.omega, ends)
        mouths[:, 0, 0] += 1j / (self.k * admittance)
        cells = np.moveaxis(cells, 2, 0)
        load = cells[-1, :n, :n] if self.rigid else mouths[1]
        leaving = np.eye(1, n)[..., None] * (not self.rigid)  # the flow out, from those here
        for cell in cells[-2::-1] if self.rigid else cells[::-1]:
            onward = times(_inverted(cell[n:, n:] + load)[0], cell[n:, :n])
            load, leaving = cell[:n, :n] - times(cell[:n, n:], onward), times(leaving, onward)
        blocked = 2 * self.open_area / admittance[0]  # the pressure if no air entered
        flows = _inverted(mouths[0] + load)[0][:, :1] * (1j / self.k * blocked)
        reflected = blocked - flows[0, 0] / admittance[0] - 1
        return np.abs(reflected) ** 2, np.abs(times(leaving, flows)[0, 0] / admittance[1]) ** 2

    @cached_property
    def chain(self) -> Chain:
        """The chain of the module's diagram."""
        n, count = self.channels, len(self.area)
        (host, resonator), (inverse, pivots), leaving = self._own, self._inverse, self._leaving
        flows = inverse[:, :-1] * (2j / self.k * leaving)  # for a unit wave into each port
        scattering = flows[:-1] * -leaving[:, None]
        scattering[range(2 * n), range(2 * n)] += self.undone**2
        scattering = np.moveaxis(scattering, 2, 0)

        junctions: list[SMatrix | None] = [None] * (2 * count + 1)
        junctions[CELLS] = [SMatrix(s[:n, :n], s[n:, :n], s[n:, n:]) for s in scattering]
        junctions[FACES] = self._faces()
        mouths = self._mouths(self.cells.sizes.channel[self._open_ends], self._ends)
        junctions[0] = mouths[0]
        junctions[-1] = wall(n, self.k.size) if self.rigid else _mirrored(mouths[1])
        rows = (flows[-1] * (-np.sqrt(self.open_area) * resonator.back)).swapaxes(0, 1)
        # Each factor is passive, so none circles the origin. The windings cancel their poles.
        factors = [*pivots[:-1] * -1j, pivots[-1] / (resonator.impedance + resonator.matched)]
        own_phase = np.angle(factors).sum(axis=0) + host.winding + resonator.winding
        return Chain(
            wavenumbers=(np.eye(n, 1, dtype=complex) * self.k)[None],
            weights=np.repeat(np.sqrt(self.open_area / self.area + 0j), 2, axis=0)[:, None],
            lengths=np.full((1, 1), self.section.period / 2),
            junctions=junctions,
            cell_starts=np.arange(0, 2 * count, 2),
            readout=Readout(CELLS, rows[:, :n], rows[:, n:]),
            own_phase=own_phase.sum(axis=0),
        )

    def _steps(self) -> tuple[Array, Array]:
        """The reflection and the transmission at each face between cells: (faces, cases or 1)."""
        before, after = self.area[:-1], self.area[1:]
        return (before - after) / (before + after), 2 * np.sqrt(before * after) / (before + after)

    def _faces(self) -> list[SMatrix | None]:
        """A change of area for the plane wave, which lets the other channels pass."""
        (reflection, transmission), n = self._steps(), self.channels
        blocks = np.zeros((len(reflection), 3, n, n, reflection.shape[1]), dtype=complex)
        blocks[:, 1] = np.eye(n)[..., None]
        blocks[:, :, 0, 0] = np.stack([reflection, transmission, -reflection], axis=1)
        blocks = np.broadcast_to(blocks, (*blocks.shape[:-1], self.k.size))
        return [SMatrix(*b) if r.any() else None for b, r in zip(blocks, reflection, strict=True)]

    def _outside(self, width: Array) -> Complex:
        """The admittance of the plane wave outside, and of a panel's face, which conducts heat."""
        area, shift = self.section.area(width), self.section.shift(width, self.section.outside)
        bare = (self.open_area - area) * (1 + shift) / 2
        return self.open_area - 1j * self.k * self.section.air.thermal_length(self.omega) * bare

    def _mouths(self, width: Array, added: Complex) -> list[SMatrix]:
        """An entrance for each row of `width`. Outside it, p = (2 √area a + q)/admittance."""
        n = self.channels
        roots, admittance = self._roots(width), self._outside(width)
        matrix = -1j * self.k * np.moveaxis(added, 0, 2)
        matrix[range(n), range(n)] += roots**2
        matrix[0, 0] += 1 / admittance
        inverse, _ = _inverted(matrix)
        inner = np.eye(n)[..., None, None] - 2 * roots[:, None] * inverse * roots
        outer, through = np.zeros((2, *inner.shape), dtype=complex)
        through[:, 0] = 2 * np.sqrt(self.open_area) / admittance * roots * inverse[:, 0]
        outer[0, 0] = 2 * self.open_area / admittance * (1 - inverse[0, 0] / admittance) - 1
        return [SMatrix(*blocks) for blocks in np.moveaxis(np.array([outer, through, inner]), 3, 0)]

    def _arriving(self, waves: Waves) -> Complex:
        """What meets each cell's junction: (ports of both faces, cells, cases)."""
        return np.hstack([waves.from_left[CELLS], waves.from_right[CELLS]]).swapaxes(0, 1)

    def absorbed(self, waves: Waves) -> Array:
        """The heat k qᴴ Im Z q of each cell, from its flows. An end's goes to its cell."""
        n, width = self.channels, self.cells.sizes.channel
        host, resonator = self._own
        roots = np.tile(self._roots(width), (2, 1, 1))
        leaving = np.hstack([waves.to_left[CELLS], waves.to_right[CELLS]]).swapaxes(0, 1)
        faces = (self._arriving(waves) * self.undone - leaving / self.undone) / roots
        neck = -waves.resonator_amplitudes / (resonator.back * np.sqrt(self.open_area))
        flows = np.vstack([faces, neck[None]])
        heat = self.k * _loss(host.impedance, flows)
        heat -= (np.abs(faces * roots) ** 2).sum(axis=0)  # the references' share
        ends = [(0, waves.from_right, waves.to_right, waves.from_left + waves.to_left)]
        if not self.rigid:
            ends.append((-1, waves.from_left, waves.to_left, waves.from_right + waves.to_right))
        for end, inward, outward, outside in ends:
            flows = (inward[end] - outward[end]) / roots[:n, end]
            heat[end] += self.k * _loss(self._ends[end], flows)
            face = self._outside(width[end]).real / self.open_area - 1
            heat[end] += face * np.abs(outside[end, 0]) ** 2
        return heat

    def derivatives(self, sensitivity: Sensitivity, names: Sequence[str]) -> dict[str, Array]:
        """A measure's derivative in the named fields of `Dimensions`: (cells, cases), in 1/m.

        With A = Z + iR/k, flows q and their adjoint v, a change adds Re(v · dA · q). A is smooth
        even where the response is sharp, so a small step in each dimension gives dA.
        """
        sizes, before, after = self.cells
        table = dict(zip(Dimensions._fields, sizes, strict=True), before=before, after=after)
        moved = [*names, "before", "after"] if "channel" in names else list(names)
        # A neck steps down, so that a groove's stays inside its cavity.
        steps = {name: (-_STEP if name == "neck" else _STEP) * table[name] for name in moved}
        variants = [table | {name: table[name] + steps[name]} for name in moved]
        *stacked, befores, afters = (np.vstack([each[key] for each in variants]) for key in table)
        hosts, resonators = self._loaded(Cells(Dimensions(*stacked), befores, afters))
        matrices = hosts.impedance.reshape(*hosts.impedance.shape[:2], len(moved), -1, self.k.size)
        backs = resonators.back.reshape(matrices.shape[2:])

        (host, resonator), (inverse, _), leaving = self._own, self._inverse, self._leaving
        driven = 2j / self.k * leaving * self._arriving(sensitivity.waves)
        sent = leaving * self._arriving(sensitivity.adjoint)
        flows = (inverse[:, :-1] * driven).sum(axis=1)
        adjoint = (inverse[:, :-1] * sent).sum(axis=1)
        by_log_back = sensitivity.by_log_resonator
        adjoint -= inverse[:, -1] * (by_log_back / np.where(flows[-1] == 0, 1, flows[-1]))
        matrices -= host.impedance[:, :, None]
        forms = np.einsum("ijvnc,ijnc->vnc", matrices, adjoint[:, None] * flows)
        changes = (forms + by_log_back * (backs / resonator.back - 1)).real
        found = {
            name: change / np.where(steps[name] == 0, 1, steps[name])
            for name, change in zip(moved, changes, strict=True)
        }
        if "channel" in names:
            # Large terms in 1/area nearly cancel, so the step is measured in that, which is exact.
            wider = self.section.area(sizes.channel + steps["channel"])
            found["channel"] *= np.sqrt(wider / self.area) * (1 + _STEP) ** 0.5
            by_root = -(sent * flows[:-1] + adjoint[:-1] * driven)[:: self.channels].sum(axis=0)
            found["channel"] += self._by_width(sensitivity, by_root.real)
            found["channel"][:-1] += found.pop("before")[1:]
            found["channel"][1:] += found.pop("after")[:-1]
        return found

    def _by_width(self, sensitivity: Sensitivity, by_log_root: Array) -> Array:
        """What a channel's width changes outside its cell's matrix: √R, faces, weights and ends."""
        width, (reflection, transmission) = self.cells.sizes.channel, self._steps()
        by_weights = (sensitivity.by_weights * sensitivity.waves.chain.weights)[:, 0].real
        by_log_area = -(by_log_root + by_weights[0::2] + by_weights[1::2]) / 2
        s11, s21, s22 = (block[:, 0, 0].real for block in sensitivity.by_junctions(FACES))
        by_log_ratio = transmission * (transmission * (s11 - s22) - reflection * s21) / 2
        by_log_area[:-1] += by_log_ratio
        by_log_area[1:] -= by_log_ratio
        found = by_log_area * self.section.perimeter(width) / (2 * self.area)

        moved = np.array([(1 + s) * width[end] for end in self._open_ends for s in (-_STEP, _STEP)])
        mouths = self._mouths(moved, self.section.mouth(self.omega, moved))
        mouths[2:] = map(_mirrored, mouths[2:])
        by_ends = sensitivity.by_junctions(slice(None, None, 2 * len(width)))
        for end, narrower, wider in zip(self._open_ends, mouths[::2], mouths[1::2], strict=True):
            for by_block, low, high in zip(by_ends, narrower, wider, strict=True):
                change = (by_block[end] * (high - low)).real.sum(axis=(0, 1))
                found[end] += change / (2 * _STEP * width[end])
        return found


def network(section: CrossSection, sizes: Dimensions, rigid: bool, omega: NDArray) -> Network:
    """A `Network`, which is kept a while: its waves, heat and derivatives are asked for in turn."""
    table, omega = np.array(sizes, dtype=float), np.array(omega, np.result_type(omega, float))
    key = section, rigid, table.shape, table.tobytes(), omega.dtype, omega.tobytes()
    if (found := _LAST.get(key)) is None:
        _LAST.clear()
        found = _LAST[key] = Network(section, Dimensions(*table), rigid, omega)
    return found


def _mirrored(junction: SMatrix) -> SMatrix:
    """The same junction, met from its other side."""
    return SMatrix(junction.s22, transposed(junction.s21), junction.s11)


def _loss(impedance: Complex, flows: Complex) -> Array:
    """qᴴ Im Z q, case by case. The first two axes of Z are the row and the column."""
    return (flows.conj() * (impedance.imag * flows).sum(axis=1)).sum(axis=0).real


def _inverted(matrix: Complex) -> tuple[Complex, Complex]:
    """The inverse of a symmetric matrix, in its place, and the pivots: Gauss–Jordan on one half.

    There is no search for a pivot, since none of a passive impedance's can vanish.
    """
    size, pivots = len(matrix), np.empty_like(matrix[0])
    for k in range(size):
        pivots[k] = matrix[k, k]
        reciprocal = 1 / pivots[k]
        column = np.concatenate([matrix[:k, k], matrix[k, k:]])
        scaled = column * reciprocal
        for i in range(size):
            if i != k:
                matrix[i, i:] -= scaled[i] * column[i:]
        matrix[:k, k], matrix[k, k:] = scaled[:k], scaled[k:]
        matrix[k, k] = -reciprocal
    for i in range(size):
        matrix[i:, i] = matrix[i, i:] = -matrix[i, i:]
    return matrix, pivots
