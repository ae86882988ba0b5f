"""A source's table as the power for each hertz."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._files.spectra.bands import Bands, band_edges
from gradedmeta._files.spectra.source_heading import GLOSSARY, SourceColumn, rank, source_column
from gradedmeta._files.spectra.table import Rows, SpectrumTable, vocabulary_of
from gradedmeta._files.tables.headings import Heading
from gradedmeta._files.tables.reader import opened_table

Power = Callable[[Array], Array]  # of the frequency in hertz
_DIFFERENT = 0.05  # between straight lines and power laws, above which the user is told


class TabulatedSource(NamedTuple):
    """`power` is smooth between any two of the `corners`, in Hz, and known only among them."""

    corners: Array
    power: Power
    reading: str  # a sentence that says what was taken from the file


def read_source(
    source: Any, motions: Mapping[str, Power], low: float, high: float
) -> TabulatedSource:
    """A file or a DataFrame, for a band in Hz. `motions` turn a squared motion into power."""
    with opened_table(source, vocabulary_of(GLOSSARY), "source") as table:
        return _source_in(SpectrumTable(table, GLOSSARY), motions, low, high)


def _source_in(
    table: SpectrumTable, motions: Mapping[str, Power], low: float, high: float
) -> TabulatedSource:
    """The best column, turned into power step by step."""
    heading = table.headings[place := table.best(rank)]
    rows, name, remarks = table.rows([place]), quoted(heading.text), table.remarks
    column = source_column(heading, table, motions)
    is_stated, bands = (True, None) if column.is_density else table.bands(heading, rows.hertz)
    if column.form is None or np.iscomplexobj(rows.values):
        raise InputError(_ambiguous(heading, column, motions, bands is not None))
    if bands and not is_stated:
        doubt = (
            f"the frequencies are those of standard bands, so {name} is ambiguous. Head it "
            f"{heading.text + ' per band'!r} or {heading.text + ' per Hz'!r}."
        )
        if bands.per_octave in (1, 3) and bands.steps[-1] < bands.steps.size:  # with no gaps
            raise InputError(doubt)
        remarks.append(f"{doubt} It is read as the second.")
        bands = None
    meaning = f"the {column.form} of the {column.motion or 'wave'}"
    remarks += heading.doubt(meaning, column.heading(bands is not None))
    if motions and not (column.motion or column.is_flux):
        options = [column._replace(is_flux=True), *(column._replace(motion=m) for m in motions)]
        right, *others = (repr(each.heading(bands is not None)) for each in options)
        remarks.append(
            f"{name} does not say of what, so it is read as the wave's power. If that is right, "
            f"head it {right}; if not, {' or '.join(others)}."
        )
    corners, values = rows.hertz, _squared_amplitudes(rows, column, bands, remarks)
    factor = motions[column.motion] if column.motion else np.ones_like
    if bands:
        corners, values = _spread(bands, values, low, high, remarks)
    elif not column.join:
        remarks += _doubt_of_lines(heading, corners, values, factor, low, high)
    is_log = column.join == "log-log" and not bands
    join: Callable[..., Array] = _along_power_laws if is_log else np.interp
    meaning += f", less its {column.weighting}-weighting" * bool(column.weighting)
    how = bands.name if bands else f"points joined by straight lines{' on log-log axes' * is_log}"
    reading = f"column {name} as {meaning}, in {rows.hertz.size} {how}"
    return TabulatedSource(corners, lambda at: join(at, corners, values) * factor(at), reading)


def _ambiguous(
    heading: Heading, column: SourceColumn, motions: Mapping[str, Power], may_be_bands: bool
) -> str:
    """The refusal of a column that could be several things, with a heading for each."""
    name = quoted(heading.text) if heading.text else "with no header, the second column"
    subjects = [column.motion] if column.motion else [None, *motions]
    options = [
        column._replace(form=form, motion=motion, is_flux=bool(motions))
        for motion in subjects
        for form in ("power spectrum", "level", "amplitude")
        if motion or not motions or form != "amplitude"
    ]
    names = [repr(each.heading(is_band)) for is_band in {False, may_be_bands} for each in options]
    return (
        f"{name} is ambiguous: it must be a real power, level or amplitude. Head it "
        f"{' or '.join(names)}."
    )


def _squared_amplitudes(
    rows: Rows, column: SourceColumn, bands: Bands | None, remarks: list[str]
) -> Array:
    """The column's values up to a factor, and with no weighting: (rows,)."""
    (values,) = rows.values
    if column.form == "level":
        values = 10 ** ((values - values.max()) / 10)
    elif values.min() < 0:
        name = "amplitude" if column.form == "amplitude" else "power"
        level = column._replace(form="level").heading(bands is not None)
        raise InputError(
            f"row {rows.numbers[values.argmin()]}: the {name} is negative. Correct it, or if "
            f"these are levels, head them {level!r}."
        )
    elif column.form == "amplitude":
        values = values**2
    if column.weighting:
        hertz = bands.centres if bands else rows.hertz
        values = values * (hertz > 0) / _weighting(np.maximum(hertz, 1e-9), column.weighting)
        remarks.append(
            f"the {column.weighting}-weighting is taken out, since a source is a power. To weigh "
            f"by what is heard, do not name the weighting in the file."
        )
    return values


def _weighting(hertz: Array, name: str) -> Array:
    """The A or C weighting of IEC 61672-1, as a factor on the power and up to a constant."""
    f2 = hertz**2
    c = (f2 / ((f2 + 20.6**2) * (f2 + 12194.0**2))) ** 2
    return c if name == "C" else c * f2**2 / ((f2 + 107.7**2) * (f2 + 737.9**2))


def _spread(
    bands: Bands, values: Array, low: float, high: float, remarks: list[str]
) -> tuple[Array, Array]:
    """The corners of a staircase, in Hz, and its heights: each band's power over its width.

    A missing band takes the level that lies on a straight line between its neighbours'.
    """
    every = bands._replace(steps=np.arange(bands.steps[-1] + 1))
    edges, is_missing = band_edges(every.centres, bands.ratio), ~np.isin(every.steps, bands.steps)
    if (is_used := is_missing & (edges[:, 1] > low) & (edges[:, 0] < high)).any():
        remarks.append(
            f"the band at {every.centres[is_used][0]:.3g} Hz is missing, and takes its level from "
            "its neighbours. Give it a row."
        )
    heights = _along_power_laws(every.centres, bands.centres, values) / edges[:, 0]
    return (edges * [1 + 1e-12, 1 - 1e-12]).ravel(), np.repeat(heights, 2)


def _along_power_laws(at: Array, xp: Array, fp: Array) -> Array:
    """As `np.interp`, but on log-log axes. Next to a 0, which they lack, the line is straight."""
    right = np.searchsorted(xp, at).clip(1, xp.size - 1)
    (x0, x1), (y0, y1) = xp[[right - 1, right]], fp[[right - 1, right]]
    with np.errstate(all="ignore"):
        law = y0 * (y1 / y0) ** (np.log(at / x0) / np.log(x1 / x0))
    return np.where((x0 > 0) & (y0 > 0) & (y1 > 0), law, np.interp(at, xp, fp))


def _doubt_of_lines(
    heading: Heading, hertz: Array, values: Array, factor: Power, low: float, high: float
) -> list[str]:
    """A remark if power laws would change the band's power, or that between two distant rows."""
    stops = np.union1d([low, high], hertz[(hertz > low) & (hertz < high)])
    at = (stops[:-1, None] + np.diff(stops)[:, None] * (np.arange(8) + 0.5) / 8).ravel()
    straight, curved = np.interp(at, hertz, values), _along_power_laws(at, hertz, values)
    widths, apart = np.repeat(np.diff(stops), 8), np.abs(straight - curved)
    weights = widths * factor(at)
    is_far = (apart > _DIFFERENT * curved) & (widths > (high - low) / 10)
    if not is_far.any() and apart @ weights <= _DIFFERENT * (curved @ weights):
        return []
    return [
        "the rows are joined by straight lines, and on log-log axes the source would differ by "
        f"over {100 * _DIFFERENT:g} %. Head the column {heading.text + ' log-log'!r} or "
        f"{heading.text + ' lin-lin'!r}."
    ]
