"""Band diagrams from MPB's output, or from a long or wide table of parameter, k and frequency."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import ANGLE, FREQUENCY, SPEED_OF_LIGHT, Quantity
from gradedmeta._kinds.bands.kind import Diagram
from gradedmeta._kinds.swept import DataFile, value_of
from gradedmeta._kinds.swept_table import SweptTable, in_order

FEWEST_POINTS = 6  # of k, since a fit through five is checked against one through six
_SAME_PHASE = 1e-3  # rad: what rounding k to four digits can do
_MPB_LINE = re.compile(r"(?m)^\s*(\w*)freqs:\s*,\s*(\d.*)$")
_PER_LENGTH = Quantity({"rad/m": 1, "1/m": 1}, 0, 0)
_K = re.compile(
    r"(?i)(?:(?:normali[sz]ed|reduced|bloch|floquet)[ _]*)?"
    r"(?:wave[ _]?(?:number|vector)(?:,? ?k)?|kappa|beta|phase|[kqκβ](?:_?[xyzfb])?(?![^\W_adl]))"
    r"(?P<unit>.*)"
)
_FREQUENCY = re.compile(
    r"(?i)(?:re(?:al)?\()?(?:\w+\.)?(?:(?:eig(?:en)?|natural|angular|normali[sz]ed)[ _-]?)*"
    r"(?:(?P<angular>omega|ω|w(?=_?\d))|freq(?:uency)?|f|(?:band|mode|branch)(?=[ _#]*\d))[ "
    r"_#]*\d*\)?(?:[ _]*[(\[ _/](?P<unit>[^)\]]+)[)\]]?)?"
)
_COUNTER = re.compile(r"(?i)(?:band|mode|branch|index)(?:[ _]?(?:index|number|no\.?))?")
_MOST_LOSS = 0.05  # Im ω / Re ω, as a median, up to which the lossless model is not doubted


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
            yield from map(_half_zone, _from_table(file, name, period, remarks))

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


def _from_table(file: DataFile, name: str, period: float, remarks: list[str]) -> Iterator[Diagram]:
    """The bands at each value of `name`, from a row for each mode or a column for each band."""
    table = SweptTable(file, name, lambda x: _FREQUENCY.fullmatch(x) or _K.match(x), remarks)
    wavenumbers: dict[str, Array] = {}
    frequencies: list[Array] = []
    for place, typed in table.names.items():
        if heading := _FREQUENCY.fullmatch(typed):
            omega = table.numbers(place) * _radians_per_second(heading, period, remarks)
            # COMSOL lists the eigenfrequency once as the solution's label and once as its result.
            if not any(np.allclose(omega.real, each.real, 1e-4, 0) for each in frequencies):
                frequencies.append(omega)
        elif _K.fullmatch(typed) and np.ptp(k := table.numbers(place).real):
            wavenumbers[typed] = k
        elif not _COUNTER.fullmatch(typed):
            table.pass_over(place)
    if not frequencies:
        raise InputError(
            "no column holds frequencies. Head each 'frequency (Hz)' or 'band 1 (Hz)'."
        )
    phase, omega = _phase(wavenumbers, period), np.transpose(frequencies)
    if not np.isfinite(omega.sum() + phase.sum()):
        raise InputError("an entry is not a finite number. Remove its row, or compute it again.")
    if (loss := np.median(np.abs(omega.imag) / np.abs(omega).clip(1e-300))) > _MOST_LOSS:
        remarks.append(f"imaginary parts of {loss:.0%} are dropped, as the model has no loss.")
    for label, value, rows in table.groups():
        if (points := np.unique(phase[rows])).size < rows.size and len(frequencies) > 1:
            raise InputError(
                f"two rows have the same k where {name} is {value:.6g}. With a column for each "
                "band, keep one row for each k, and one value of any other parameter."
            )
        modes = [np.sort(np.abs(omega[rows[phase[rows] == at]].real), None) for at in points]
        if (fewest := min(map(len, modes))) < max(map(len, modes)):
            remarks.append(
                f"some k have only {fewest} frequencies, so the lowest are taken of all."
            )
        yield Diagram(label, value, table.quantity, points, np.array([m[:fewest] for m in modes]))


def _radians_per_second(heading: re.Match[str], period: float, remarks: list[str]) -> float:
    """The size of a frequency column's unit."""
    is_angular = heading["angular"] or "angular" in heading[0].lower()
    if not (unit := heading["unit"]) and "normali" not in heading[0].lower():
        unit = "rad/s" if is_angular else "Hz"
        remarks.append(f"{quoted(heading[0])} has no unit, and is read in {unit}. Add the unit.")
    if unit in ("c/a", "c/d") and not is_angular:
        return 2 * np.pi * SPEED_OF_LIGHT / period
    if not unit or (is_angular and unit == "1/s") or not (hertz := FREQUENCY.size_of(unit)):
        raise InputError(
            f"the unit of {quoted(heading[0])} is unclear. Head the column 'frequency (Hz)', "
            "'omega (rad/s)' or, for light, 'frequency (c/a)'."
        )
    return 2 * np.pi * hertz


def _phase(columns: dict[str, Array], period: float) -> Array:
    """kd in each row, from the columns of k that vary, by their headings."""
    if not columns:
        raise InputError("no column holds a k that varies. Head one 'k (rad/m)' or 'k (pi/a)'.")
    sizes = {typed: _phase_per_unit(typed, k, period) for typed, k in columns.items()}
    if not (found := [size * columns[typed] for typed, size in sizes.items() if size]):
        raise InputError(
            f"the unit of {quoted(next(iter(columns)))} is unclear. Head the column 'k (rad/m)', "
            "'k (pi/a)' if the zone ends at 1, or 'k (2pi/a)' if it ends at 0.5."
        )
    if np.ptp(found, axis=0).max() > 1e-3:
        raise InputError(
            f"{' and '.join(map(quoted, columns))} all vary. Keep only the rows in which k runs "
            "along the wave, and one column of it."
        )
    return found[0]


def _phase_per_unit(typed: str, k: Array, period: float) -> float | None:
    """kd for one unit of a column. The letters a, d and L stand for the period."""
    unit = _K.sub(r"\g<unit>", typed).replace("π", "pi").removesuffix("(1)")
    letters = re.sub(r"units of|[\s_*·,()\[\]]", "", unit.lower()).replace("period", "a")
    if share := re.fullmatch(r"(?:/|in)?(2?)pi/[adl]|[adl]/(2?)pi", letters):
        return np.pi * (2 if any(share.groups()) else 1)
    if angle := re.fullmatch(r"[adl]|[adl]?(rad|deg)", letters):
        return ANGLE.size_of(angle[1] or "rad")
    unit = re.sub(r"_(?:per_)?", "/", unit.strip(" _,()[]"))
    size = _PER_LENGTH.size_of(unit) if letters else 1.0
    # With no unit, only a k that ends with the zone shows itself to be in rad/m.
    reach = np.abs(k).max() * period / np.pi
    is_shown = np.isclose(reach, [1, 2], 1e-3).any() and np.abs(k).max() not in (0.5, 1, 2)
    return size * period if size and (letters or is_shown) else None
