"""Band diagrams from MPB's output, or from a long or wide table of parameter, k and frequency."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._kinds.bands.kind import Diagram
from gradedmeta._kinds.bands.table import read_table
from gradedmeta._kinds.swept import DataFile, value_of
from gradedmeta._kinds.swept_table import in_order

FEWEST_POINTS = 6  # of k, since a fit through five is checked against one through six
_SAME_PHASE = 1e-3  # rad: what rounding k to four digits can do
_MPB_LINE = re.compile(r"(?m)^\s*(\w*)freqs:\s*,\s*(\d.*)$")


def read_diagrams(
    files: Sequence[DataFile], name: str, period: float, run: str | None, remarks: list[str]
) -> list[Diagram]:
    """In order of the parameter `name`. `run` is the polarisation to take from MPB's output."""

    def read(file: DataFile, name: str, remarks: list[str]) -> Iterator[Diagram]:
        if not isinstance(file.contents, str):
            raise InputError("this is a network and no band diagram. Give it under 'scattering'.")
        if lines := _MPB_LINE.findall(file.contents):
            value = value_of(file, name)
            yield _half_zone(Diagram(file.file, *value, *_from_mpb(lines, period, run, remarks)))
        else:
            yield from map(_half_zone, read_table(file, name, period, remarks))

    diagrams: list[Diagram] = in_order(files, name, read, remarks)
    if len(diagrams) < 2:
        raise InputError(
            f"bands: there is only one value of {name}, which cannot show how the edges move. "
            "Compute the bands at two more, one on each side of it."
        )
    if diagrams[0].value <= 0:
        raise InputError(f"{diagrams[0].label}: a grading multiplies {name}, so keep it above 0.")
    if diagrams[0].omega.shape[1] == 1:
        remarks.append("there is only one band, so we take it that no other lies near its top.")
    return diagrams


def _from_mpb(
    lines: list[tuple[str, str]], period: float, run: str | None, remarks: list[str]
) -> tuple[Array, Array]:
    """kd and ω from the lines `freqs:, index, k1, k2, k3, |k|/2π, band 1, …`.

    k1 to k3 are shares of the reciprocal lattice's vectors. |k| is in 1/a and the frequencies are
    in c/a, where a is MPB's unit of length.
    """
    runs = [*dict.fromkeys(prefix for prefix, _ in lines)]
    if (chosen := run.lower() if run else runs[0]) not in runs or (runs[1:] and not run):
        names = " and ".join(repr(f"{each}freqs") for each in runs)
        remedy = f"Choose one, as in 'polarisation: {runs[0]}'." if runs[0] else "Keep one sort."
        raise InputError(f"it has the lines {names}, and one polarisation is needed. {remedy}")
    try:
        rows = np.array([row.split(",") for prefix, row in lines if prefix == chosen], dtype=float)
        assert rows.shape[1] > 5
        assert np.isfinite(rows).all()
    except (ValueError, AssertionError):
        raise InputError("a line of freqs is cut short, or is not all numbers. Mend it.") from None
    if (np.diff(rows[:, 0]) <= 0).any():
        raise InputError("it holds several runs. Give each value of the parameter its own file.")
    k = rows[:, 1:4]
    axis = np.flatnonzero(k[np.count_nonzero(k, axis=1) == 1].ravel())[:1] % 3
    if not axis.size:
        raise InputError("k runs along no axis. Let it run from (0, 0, 0) to (0.5, 0, 0).")
    along = rows[~np.delete(k, axis, axis=1).any(axis=1)]
    if len(along) < len(rows):
        remarks.append(f"only the points along k{axis[0] + 1} are read, so the wave runs that way.")
    share = along[:, 1 + axis[0]]
    periods_per_a = along[:, 4].max() / np.abs(share).max()
    if abs(periods_per_a - 1) > 1e-4:
        remarks.append(f"'period' is taken to be {1 / periods_per_a:.5g} of MPB's unit of length.")
    return 2 * np.pi * share, 2 * np.pi * SPEED_OF_LIGHT * along[:, 5:] / (periods_per_a * period)


def _half_zone(diagram: Diagram) -> Diagram:
    """The bands from kd = 0 to π. The rest of the zone must be their mirror image."""
    phase, omega = diagram.phase, np.sort(diagram.omega, axis=1)
    phase = phase if phase.max() >= -phase.min() - _SAME_PHASE else -phase
    folded = np.arccos(np.cos(phase))
    folded[folded < _SAME_PHASE], folded[folded > np.pi - _SAME_PHASE] = 0, np.pi
    (inside,) = np.nonzero(np.abs(phase - folded) <= _SAME_PHASE)
    kept = inside[np.unique(folded[inside], return_index=True)[1]]
    half = diagram._replace(phase=folded[kept], omega=omega[kept])
    where = f"where the parameter is {diagram.value:.6g}"
    if kept.size < FEWEST_POINTS:
        raise InputError(
            f"{where}, only {kept.size} values of k lie from 0 to π/period. Give {FEWEST_POINTS} "
            "or more (21 is usual), or correct 'period' or the unit of k."
        )
    if max(half.phase[0], np.pi - half.phase[-1]) > 0.6 * np.diff(half.phase).max():
        raise InputError(
            f"{where}, k runs from {half.phase[0] / np.pi:.3g} to {half.phase[-1] / np.pi:.3g} of "
            "π/period, so an edge may lie outside. Cover 0 to 1, or correct 'period' or k's unit."
        )
    mirrored = np.transpose([np.interp(folded, half.phase, band) for band in half.omega.T])
    if (np.abs(mirrored - omega) > np.abs(np.diff(half.omega, axis=0)).max(axis=0) / 2).any():
        raise InputError(
            f"{where}, the bands outside 0 to π/period are not the mirror image of those inside. "
            "Keep only that range of k, along the wave, or correct 'period' or the unit of k."
        )
    return half
