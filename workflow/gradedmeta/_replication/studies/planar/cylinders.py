"""The first gap of the paper's lattice of cylinders, and the two graded arrays of figure 1."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.gate import Check
from gradedmeta._base.types import Array, Row
from gradedmeta._kinds.crystal.multipole import POLE_MARGIN, TOLERANCE, Lattice, band_extreme


@dataclass(frozen=True)
class Gap:
    """The top of band 1 and the bottom of band 2, each with its Bloch phase κ × separation."""

    bottom: float
    top: float
    bottom_phase: float
    top_phase: float
    error: float  # relative, of either edge


def first_gap(radius: float, separation: float) -> Gap:
    """The edges between bands 1 and 2, checked with more multipoles and another Ewald split.

    The sizes must have passed `check_cylinders`, as those of a config have.
    """
    lattice = Lattice(radius, separation)
    finer = Lattice(radius, separation, finer=True)
    rough_bottom, bottom_phase = band_extreme(lattice, 1, highest=True)
    rough_top, top_phase = band_extreme(lattice, 2, highest=False)
    bottom = finer.frequency(1, bottom_phase, rough_bottom)
    top = finer.frequency(2, top_phase, rough_top)
    error = max(abs(rough_bottom / bottom - 1), abs(rough_top / top - 1), POLE_MARGIN)
    if not error <= TOLERANCE:
        raise ConvergenceError(f"The gap of {lattice.name} is only good to {error:.1e}.")
    return Gap(bottom, top, bottom_phase, top_phase, error)


def lattice_checks(radius: float, separations: Iterable[float]) -> list[Check]:
    """Two checks for each separation: the top of band 1 and the bottom of band 2."""
    from gradedmeta._replication.planar.crosschecks import lattice_bands  # slow to load

    name, checks = "multipoles against finite elements", []
    for separation in separations:
        gap = first_gap(radius, separation)
        # Both ends and the middle of the zone as well, in case an edge was placed wrongly.
        phases = np.unique([0, np.pi / 2, np.pi, gap.bottom_phase, gap.top_phase])
        first, second = lattice_bands(radius, separation, phases).T
        edges = {"bottom": (gap.bottom, first.max()), "top": (gap.top, second.min())}
        for side, (value, reference) in edges.items():
            case = f"gap {side}, separation {separation:g}"
            checks.append(Check(name, case, value, float(reference), TOLERANCE))
    return checks


def separations_by_step(narrowest: float, widest: float, step: float) -> Array:
    """From the narrowest in steps, ending on the widest."""
    return np.union1d(np.arange(narrowest, widest - 1e-9, step).round(12), [widest])


def gap_table(radius: float, separations: Iterable[float]) -> list[Row]:
    """The first gap at each separation. Its edges are empty where bands 1 and 2 overlap."""
    rows: list[Row] = []
    for separation in map(float, separations):
        gap = first_gap(radius, separation)
        is_open = gap.top - gap.bottom > 2 * gap.error * gap.top
        bottom, top = (gap.bottom, gap.top) if is_open else (None, None)
        edges = {"gap_bottom": bottom, "gap_top": top, "error": gap.error}
        rows.append({"separation": separation} | edges)
    return rows


def array_table(
    radius: float, narrowest: float, widest: float, frequency: float = 4.0, steps: int = 7
) -> list[Row]:
    """One row for each pair of neighbours in the monotonic and in the symmetric array.

    The separation changes linearly from pair to pair, in `steps` steps on each side of the middle.
    `travels` says whether `frequency` lies in a band of the lattice with that separation.
    """

    def pairs(start: float, end: float, count: int) -> list[Row]:
        separations = start + (end - start) * (np.arange(count) + 0.5) / count
        rows = gap_table(radius, separations)
        for row in rows:
            lattice = Lattice(radius, row["separation"], frequency)
            row |= {"frequency": frequency, "travels": lattice.travels(frequency)}
        return rows

    widening = pairs(narrowest, widest, steps)
    arrays = {
        "monotonic": pairs(widest, narrowest, 2 * steps),
        "symmetric": widening + widening[::-1],
    }
    rows = []
    for family, array in arrays.items():
        centres = np.cumsum([0, *(row["separation"] for row in array)]).tolist()
        for left, right, row in zip(centres[:-1], centres[1:], array, strict=True):
            rows.append({"family": family, "left": left, "right": right, "radius": radius} | row)
    return rows
