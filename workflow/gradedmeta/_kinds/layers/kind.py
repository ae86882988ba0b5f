"""Uniform layers, perhaps lossy and dispersive, and for light perhaps met at an angle.

    (Z c u′)′ + ω² (Z/c) u = 0,

where u is the electric field or the displacement. A layer is one segment with k = ω/c, and its
amplitudes are √Z u. `airy` has Fresnel's coefficients of the faces between them.

At an angle, u is the electric field along the layers, and `Surroundings.light` gives c and Z.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._kinds.layers.airy import LayerWaves, airy_powers, layer_waves
from gradedmeta._kinds.layers.cell_problem import edge_amplitudes
from gradedmeta._kinds.layers.edges import band_edges, dispersive_edges
from gradedmeta._kinds.layers.layers import Layers, layer_matrices, running_products
from gradedmeta._kinds.layers.media import SpeedAndImpedance, sound_wave
from gradedmeta._kinds.layers.table import LayerTable
from gradedmeta._kinds.layers.transfer_check import by_transfer_matrices
from gradedmeta._waves.capabilities import (
    HasDerivatives,
    HasMirror,
    HasSecondMethod,
    HasTwins,
    SecondOpinion,
)
from gradedmeta._waves.chain import Chain, SMatrix, Waves
from gradedmeta._waves.edges import Edge
from gradedmeta._waves.kind import BATCH_ENTRIES, EXACT, HEAT, KNOWS_ALL, ChainSize, Layout, Outline
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.sensitivity import Sensitivity

MAX_LAYERS = 100_000


@dataclass(frozen=True, eq=False)
class Layered(LayerTable, HasTwins, HasDerivatives, HasMirror, HasSecondMethod):
    """The surroundings' loss is ignored. A substrate keeps its own, even in the lossless twin."""

    knows = KNOWS_ALL
    graded, rises = "thickness", False

    def __post_init__(self) -> None:
        """Work out what a kind must state."""
        front, data = self.surroundings, [(m.source, m.data) for m in self._all_media if m.data]
        lows, highs = zip(*(medium.span for medium in self._all_media), strict=True)
        vars(self).update(
            period=float(np.sum(self.thicknesses)),
            parts_per_cell=len(self.media),
            most_cells=min(self.most_cells, MAX_LAYERS // len(self.media)),
            span=(max(lows), min(highs)),
            kinks=np.unique(np.concatenate([medium.kinks for medium in self._all_media])),
            counts_modes=not self._disperses
            and not (self.keeps_loss and any(medium.lossy for medium in self.media)),
            edges_sought="within the range of its optical data (a cell with a metal has no edges"
            + (", and none is sought past a layer's critical angle)" if front.angle else ")"),
            rigid=self.substrate is None,
            is_optical=self.media[0].speed is None,
            impedance=(front.density or 0) * (front.speed or 0) or None,
            is_sound=self.media[0].density is not None,
            credits=tuple(dict.fromkeys(f"{source}: {d.credit}" for source, d in data if d.credit)),
        )

    @property
    def _disperses(self) -> bool:
        """Whether the cell has optical data. At an angle, those of the surroundings count too."""
        media = [*self.media, self.surroundings] if self.surroundings.angle else self.media
        return any(each.data for each in media)

    def layout(self, parts: Parts) -> Layout:
        """A cell is a run of layers with one cell number."""
        lengths = np.add.reduceat(parts["thickness"], _cell_starts(parts))
        return Layout(np.cumsum(lengths, axis=0) - lengths / 2, lengths, 0.0)

    def mirrored(self, parts: Parts) -> Parts:
        """The cells are numbered afresh."""
        numbers = parts["cell_number"]
        return parts.flipped().replaced({"cell_number": numbers[-1] + 1 - numbers[::-1]})

    def outlines(self, parts: Parts) -> list[Outline]:
        """A box for each layer, labelled by its medium."""
        thickness, medium = parts["thickness"][:, 0], parts["medium"][:, 0]
        middle = np.cumsum(thickness) - thickness / 2
        height = thickness.sum() / 14  # layers have no edges, so any height is true
        return [
            Outline(name, "box", middle[medium == place], 0.0, thickness[medium == place], height)
            for place, name in enumerate(self._names)
            if place in medium
        ]

    def sinks(self, parts: Parts) -> set[str]:
        """Heat, if any layer has a loss of its own, or optical data with one."""
        absorbing = (k for k, medium in enumerate(self._all_media) if medium.data and medium.lossy)
        is_typed = (parts["extinction"] > 0).any() or (parts["loss_factor"] > 0).any()
        has_loss = is_typed or any(place in parts["medium"] for place in absorbing)
        return {HEAT} if self.keeps_loss and has_loss else set()

    def check(self, omega: Array) -> None:
        """Refuse frequencies outside any medium's data."""
        for medium in self._all_media:
            medium.check(omega)

    def _substances(self, omega: NDArray, parts: Parts, rows: Indices) -> SpeedAndImpedance:
        """The complex speed and the impedance of the layers in these rows: (rows, cases)."""
        blank = np.zeros((rows.size, omega.size))
        if not self.is_optical:
            density = parts["density"][rows] if self.media[0].density else None
            loss_factor = parts["loss_factor"][rows] * self.keeps_loss
            return sound_wave(parts["speed"][rows] + blank, density, loss_factor)
        index = parts["index"][rows] + 1j * parts["extinction"][rows] * self.keeps_loss + blank
        for place, medium in enumerate(self._all_media):
            if medium.data and (is_of_it := parts["medium"][rows, 0] == place).any():
                index[is_of_it] = (medium if self.keeps_loss else medium.lossless()).index_at(omega)
        return self.surroundings.light(index, omega, is_layer=True)

    def _outside(self, omega: NDArray) -> tuple[Complex, Complex | None]:
        """The impedances before and behind the stack, (cases,). A wall has None."""
        front = self.surroundings.wave(self.surroundings.lossless(), omega)[1]
        return front, self.surroundings.wave(self.substrate, omega)[1] if self.substrate else None

    def _layer_waves(self, omega: NDArray, parts: Parts) -> LayerWaves:
        """Layers of one substance are worked out once."""
        substance = parts["substance"][:, 0]
        _, rows, substance_of = np.unique(substance, return_index=True, return_inverse=True)
        speeds, impedances = self._substances(omega, parts, rows)
        return layer_waves(omega / speeds, impedances, substance_of, *self._outside(omega))

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """One segment a layer, with one channel."""
        return ChainSize(len(parts), 1)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """Layers that are alike share their S-matrices."""
        stack = self._layer_waves(omega, parts)
        r, t = stack.reflections[:, None, None], stack.transmissions[:, None, None]
        faces = list(map(SMatrix, r, t, -r))
        weights = np.sqrt(stack.incident_impedance) / np.sqrt(stack.impedances)
        return Chain(
            wavenumbers=stack.wavenumbers[stack.substance_of, None],
            weights=weights[stack.substance_of, None],
            lengths=parts["thickness"],
            junctions=[faces[face] for face in stack.face_of.tolist()],
            cell_starts=_cell_starts(parts),
            exit_power=stack.exit_power,
            own_phase=self._critical_phase(omega, stack),
        )

    def _critical_phase(self, omega: NDArray, stack: LayerWaves) -> Array | float:
        """What cancels the step in the chain's phase where a layer passes its critical angle.

        A band average would take that step for a resonance. The determinant shares it with the
        product of the faces' t, whose further factor √q of the substrate is taken out again.
        """
        if not (self.surroundings.angle and self.substrate):
            return 0.0
        of_faces = np.bincount(stack.face_of) @ np.angle(stack.transmissions)
        return -of_faces - np.angle(self.surroundings.wave(self.substrate, omega)[0]) / 2

    def batch(self, omega: Array, parts: Parts) -> int:
        """Airy's recursion keeps only a number for each distinct substance."""
        return BATCH_ENTRIES // np.unique(parts["substance"]).size

    def batch_powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        return airy_powers(self._layer_waves(omega, parts), parts["thickness"])

    def coefficients(self, omega: Array, parts: Parts, waves: Waves) -> tuple[Complex, Complex]:
        """An amplitude is √Z u. The pressure is ±Zu, with the sign of the wave's direction."""
        r, t = super().coefficients(omega, parts, waves)
        behind = self.surroundings.wave(self.substrate, omega)[1] if self.substrate else 1
        turn = np.exp(0.5j * np.angle(behind))
        return (-r, t * turn) if self.is_sound else (r, t / turn)

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        """∫ ω Im(Z/c) |u|² − Im(Zc) |u′|²/ω over each cell, divided by the incident power.

        For p light, the second term is the loss of the electric field along the normal.
        """
        if not self.sinks(parts):
            return {}
        stack = self._layer_waves(omega, parts)
        impedances = stack.impedances / stack.incident_impedance.real
        inertial = (impedances * stack.wavenumbers).imag
        elastic = (impedances * stack.wavenumbers.conj()).imag
        # ∫|u|² is the sum of the two terms, and ∫|u′/k|² their difference.
        alone, interference = waves.field.integral_terms
        by_layer = (inertial - elastic)[stack.substance_of] * alone
        by_layer += (inertial + elastic)[stack.substance_of] * interference
        return {HEAT: waves.chain.sum_over_cells(by_layer)}

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A constant changes the layer's speed and impedance, and so its k, weight and faces."""
        found = {"thickness": sensitivity.by_lengths}
        if set(names) == {"thickness"}:
            return found
        chain, stack = sensitivity.waves.chain, self._layer_waves(omega, parts)
        # With δ the change in ln(Z₁/Z₂), dr = t² δ/2 and dt = −r t δ/2.
        r, t = stack.reflections[stack.face_of], stack.transmissions[stack.face_of]
        s11, s21, s22 = (block[:, 0, 0] for block in sensitivity.by_junctions(slice(None)))
        by_contrast = ((s11 - s22) * t - s21 * r) * t / 2
        by_weight = (sensitivity.by_weights * chain.weights)[:, 0]
        by_log_impedance = by_contrast[1:] - by_contrast[:-1] - by_weight / 2
        by_log_speed = -(sensitivity.by_wavenumbers * chain.wavenumbers)[:, 0]
        by_log_speed += by_log_impedance if self.media[0].density else -by_log_impedance
        if self.is_optical:
            index = parts["index"] + 1j * parts["extinction"]
            by_log_index = -by_log_speed
            if self.surroundings.angle:
                # d ln q / d ln n = n²/q². Z goes as q for s, and as n²/q for p.
                rate = (index * omega / (SPEED_OF_LIGHT * chain.wavenumbers[:, 0])) ** 2
                by_log_index *= rate
                if self.surroundings.polarisation == "p":
                    by_log_index += 2 * (1 - rate) * by_log_impedance
            by_index = by_log_index / index
            return found | {"index": by_index.real, "extinction": (1j * by_index).real}
        return found | {
            "speed": by_log_speed.real / parts["speed"],
            "density": by_log_impedance.real / parts["density"],
            "loss_factor": (by_log_speed * -0.5j / (1 - 1j * parts["loss_factor"])).real,
        }

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """By a transfer matrix for each layer."""
        omega = 2 * np.pi * hertz
        speeds, impedances = self._substances(omega, parts, np.arange(len(parts)))
        layers = parts["thickness"][:, 0], omega / speeds, impedances
        return by_transfer_matrices(*layers, *self._outside(omega))

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        return self.surroundings.too_opaque(low, high)

    def gap_scale(self, parts: Parts) -> Array:
        """Bragg's condition: half a wave fits a cell. Optical data count as an index of 2."""
        slowness = 1 / parts["speed"]
        if self.is_optical:
            index = np.nan_to_num(parts["index"], nan=2)
            # For so rough a scale, the surroundings' index at any one frequency will do.
            speed, _ = self.surroundings.light(index, np.array([self.span[0]]), is_layer=True)
            slowness = 1 / np.abs(speed)
        return np.pi / np.add.reduceat(parts["thickness"] * slowness, _cell_starts(parts))

    def _cell_waves(self, omega: Array) -> Complex:
        """Speeds and impedances without loss: (2, *omega.shape, layers). Real unless one decays."""
        at, wave = np.asarray(omega, float), self.surroundings.wave
        waves = np.array([wave(each.lossless(), at, is_layer=True) for each in self.media])
        return np.moveaxis(waves if waves.imag.any() else waves.real, 0, -1)

    def frozen(self, omega: Array) -> Layers:
        """For each frequency, the lossless cell with the constants that its media have there.

        A layer past its critical angle gets |q|. That only lets a search for edges pass through.
        """
        speed, impedance = np.abs(self._cell_waves(omega))
        return Layers(np.broadcast_to(self.thicknesses, speed.shape), speed, impedance)

    def scaled(self, factor: float) -> Self:
        return replace(self, thicknesses=[factor * each for each in self.thicknesses])

    def edges(self, gaps: int) -> list[Edge]:
        """Those inside the optical data, at which no layer is a metal or evanescent."""
        if self._disperses:
            edges = dispersive_edges(self.frozen, gaps, self.span)
        elif np.iscomplexobj(self._cell_waves(np.array(1.0))):
            return []
        else:
            edges = band_edges(self._fixed_cell, gaps)
        return [
            edge
            for edge in edges
            if self.span[0] <= edge.omega0 <= self.span[1]
            and not any(medium.is_metal(edge.omega0) for medium in self.media)
            and np.isrealobj(self._cell_waves(np.array(edge.omega0)))
        ]

    def bloch_cosine(self, omega: Array) -> Array:
        """Half the trace of the cell's transfer matrix."""
        speed, impedance = self._cell_waves(omega)
        matrices = layer_matrices(omega[..., None] * self.thicknesses / speed, impedance)
        return np.trace(running_products(matrices)[..., -1]).real / 2

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The projection on U₀, stretched to fit the cell, under the weight Z/c."""
        cell = self.frozen(np.array(edge.omega0))
        field, first = waves.field, waves.chain.cell_starts
        a, b = field.a[first, 0], field.b[first, 0] * field.propagators[first, 0]
        states = np.array([a + b, 1j * cell.impedance[0] * (a - b)])
        local_omega = omega.real * waves.chain.cell_lengths / self.period
        return edge_amplitudes(cell, edge, states, local_omega)

    @cached_property
    def _fixed_cell(self) -> Layers:
        """The cell without dispersion. It is kept, so that its gap is found once for all wells."""
        return self.frozen(np.array(1.0))

    def trapped_mode(self, edge: Edge, factors: Array) -> tuple[float, Array] | None:
        """By an exact count of the modes, for lossless layers without dispersion."""
        # Imported here, since it needs SciPy's root finder and a spectrum does not.
        from gradedmeta._kinds.layers.trapped import trapped_mode

        return trapped_mode(self._fixed_cell, factors, edge)


def _cell_starts(parts: Parts) -> Indices:
    """The first layer of each cell."""
    return np.flatnonzero(np.diff(parts["cell_number"][:, 0], prepend=0))
