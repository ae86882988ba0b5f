"""A table of parameter, k and eigenfrequency: long, with a row for each mode, or wide."""

import re
from collections.abc import Iterator

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import ANGLE, FREQUENCY, SPEED_OF_LIGHT, Quantity
from gradedmeta._kinds.bands.kind import Diagram
from gradedmeta._kinds.swept import DataFile
from gradedmeta._kinds.swept_table import SweptTable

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


def read_table(file: DataFile, name: str, period: float, remarks: list[str]) -> Iterator[Diagram]:
    """The bands at each value of the parameter `name`, with k wherever the table has it."""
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
