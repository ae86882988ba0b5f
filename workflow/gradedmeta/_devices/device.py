"""A device: a number of cells of a material, graded to some depth, and what the model predicts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import CELLS_RANGE, DEPTH_RANGE, T_RANGE, t_over_alpha
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._cells.layered.edges import Edge, band_edges, gap_limits, require_open
from gradedmeta._cells.layered.layers import Layers
from gradedmeta._cells.layered.stack import Stack
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.profile import Profile
from gradedmeta._materials.material import Material

MAX_LAYERS = 100_000


def cell_of(material: Material) -> Layers:
    return Layers(*np.array([[m.thickness, m.wave_speed, m.impedance] for m in material.layers]).T)


def material_edges(material: Material, gaps: int) -> list[Row]:
    """Band edges in SI: omega0 in rad/s, T in m^2/s^2, alpha in 1/s^2."""
    return [
        {"gap": edge.gap, "side": edge.side, "frequency_hz": edge.omega0 / (2 * np.pi)}
        | asdict(edge)
        for edge in band_edges(cell_of(material), gaps)
    ]


def open_edge(cell: Layers, gap: int, side: str) -> Edge:
    sides = [edge for edge in band_edges(cell, gap) if edge.gap == gap]
    require_open(sides[0])
    return sides[side == "upper"]


def edge_ratio(edge: Edge) -> float:
    """|T| / alpha, a length squared."""
    assert edge.T is not None and edge.alpha is not None
    return t_over_alpha(edge.T, edge.alpha)


@dataclass(frozen=True)
class Device:
    """X runs from -1 to 1 over the cells, and each is scaled by 1 - sign depth g(X)."""

    cell: Layers
    edge: Edge
    cells: int
    depth: float

    def __post_init__(self) -> None:
        for name, (low, high) in {"cells": CELLS_RANGE, "depth": DEPTH_RANGE}.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise InputError(f"{name} must be from {low:g} to {high:g}, not {value:g}")
        if self.cells * len(self.cell) > MAX_LAYERS:
            raise InputError(
                f"{self.cells} cells make {self.cells * len(self.cell):,} layers, and the limit "
                f"is {MAX_LAYERS:,}; use fewer cells"
            )
        if not T_RANGE[0] <= self.t <= T_RANGE[1]:
            raise InputError(
                f"this device has T/alpha = {self.t:.3g}, outside {T_RANGE[0]:g} to "
                f"{T_RANGE[1]:g}; T/alpha falls with more cells or more depth"
            )

    @property
    def half_length(self) -> float:
        return self.cells * self.cell.length / 2

    @property
    def t(self) -> float:
        return edge_ratio(self.edge) / (self.depth * self.half_length**2)

    @property
    def sign(self) -> int:
        """Below a gap T is negative, and the grading is reversed to match."""
        return 1 if self.edge.side == "upper" else -1

    @cached_property
    def gap_width(self) -> float:
        """Relative to the edge's frequency."""
        return float(np.ptp(gap_limits(self.cell, self.edge))) / self.edge.omega0

    def omega(self, e: ArrayLike) -> Array:
        """The frequency that the model gives for an eigenvalue or a detuning."""
        squared = 1 + 2 * self.sign * self.depth * np.asarray(e)
        if np.any(squared <= 0):
            raise InputError(
                f"at depth {self.depth:g} the model gives no real frequency; "
                "use less depth or more cells"
            )
        return self.edge.omega0 * np.sqrt(squared)

    def centres(self, margin: int = 0) -> Array:
        """X at the middle of each cell, with `margin` more cells at each end."""
        return (2 * np.arange(-margin, self.cells + margin) + 1) / self.cells - 1

    def stack(self, profile: Profile, margin: int = 0) -> Stack:
        scales = 1 - self.sign * self.depth * profile(self.centres(margin))
        if scales.min() <= 0:
            raise InputError(
                f"gradient {profile.name!r} at depth {self.depth:g} leaves a cell with no "
                "thickness; use less depth"
            )
        return Stack(self.cell, scales)

    def ranking(self, profiles: Sequence[Profile], detuning: float) -> list[Row]:
        """The gradients, narrowest first, in the cell's own units."""
        rows = []
        for profile in profiles:
            found = solve(profile, self.t, detuning)
            rows.append(
                {"gradient": profile.name, "t_over_alpha": self.t}
                | {key: getattr(found, key)[0] for key in ("eigenvalue", "loc", "error")}
                | {"fwhm_m": found.fwhm[0] * self.half_length}
                | {"frequency_hz": float(self.omega(found.eigenvalue[0])) / (2 * np.pi)}
            )
        return sorted(rows, key=lambda row: -row["loc"])


def device_of(material: Material, gap: int, side: str, cells: int, depth: float) -> Device:
    cell = cell_of(material)
    return Device(cell, open_edge(cell, gap, side), cells, depth)


def layer_table(material: Material, stack: Stack) -> Columns:
    """What to build, from the face that the wave enters."""
    layers, cells, each = stack.layers, stack.scales.size, material.layers
    table: Columns = {
        "layer": np.arange(1, len(layers) + 1),
        "cell_number": np.repeat(np.arange(1, cells + 1), len(each)),
        "material": [m.name or f"layer {k}" for k, m in enumerate(each, 1)] * cells,
        "start_m": layers.interfaces[:-1],
        "thickness_m": layers.thickness,
    }
    for column, key in {"index": "index", "speed_m_s": "speed", "density_kg_m3": "density"}.items():
        if getattr(each[0], key) is not None:
            table[column] = [getattr(m, key) for m in each] * cells
    return table
