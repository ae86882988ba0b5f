"""A table of optical constants: a user's own, or an export from refractiveindex.info."""

import json
import re
from collections.abc import Iterator, Sequence

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import without_debris
from gradedmeta._files.tables.entries import Line, is_data, shown
from gradedmeta._files.tables.headings import UndeclaredError
from gradedmeta._files.tables.lines import SplitText
from gradedmeta._files.tables.notation import in_any_notation
from gradedmeta._files.tables.numerals import read_columns, thousands_doubt
from gradedmeta._files.tables.reader import Table, find_tables
from gradedmeta._kinds.layers.optical.columns import LOSSES, OPTICAL, PAIRS, Columns, columns_of
from gradedmeta._kinds.layers.optical.curves import Curve, Dispersion, tabulated
from gradedmeta._kinds.schema import INDEX_SIGN, PERMITTIVITY_SIGN, gain

# A loss below 0 is noise if it is this small; the larger bound is for a column with real loss too.
_ROUNDING, _NOISE = 1e-4, 1e-2
_STARRED_ROW = re.compile(r"(?m)^\w+\*(?:[^*\s]+\*)* *$")  # DATA1*1*400*2.25*0.002*


def read_index_table(text: str, source: str, stated: Sequence[str] | None = None) -> Dispersion:
    """The index in the text of the file `source`, with a remark for each guess.

    `stated` names the columns in place of the file's own header.
    """
    text = _STARRED_ROW.sub(lambda row: row[0].replace("*", "\t"), without_debris(text))
    return in_any_notation(text, lambda split: _read_blocks(_blocks(split), source, stated or ()))


def _blocks(split: SplitText) -> list[Table]:
    """The file's tables: several, since the database exports n and k one after the other."""
    tables = find_tables(split, OPTICAL)
    if not tables[0].rows or not any(is_data(entries) for _, entries in split.rows):
        raise InputError("there are no rows of numbers. Give columns headed 'wavelength (nm),n,k'.")
    for table in tables:
        for row in table.rows or [(table.header_row, table.names)]:
            if not is_data(row[1]):
                raise InputError(
                    f"row {row[0]}: {shown(row)} is neither numbers nor a header such as "
                    "'wavelength (nm),n,k'. Correct it, or start the row with # to leave it out."
                )
    return tables


def _read_blocks(blocks: list[Table], source: str, stated: Sequence[str]) -> Dispersion:
    """The n and k of all the blocks. `stated` is about the first, and its unit holds for all."""
    curves: dict[str, Curve] = {}
    remarks: list[str] = []
    first, credit = None, ""
    for block in blocks:
        try:
            is_stated = stated and not first
            columns = columns_of(block, stated if is_stated else ())
            first = first or columns
            values = _values(block, columns)
            axis = values.pop("axis")
            unit = (stated and first.axis.unit) or columns.unit(block, axis.min(), axis.max())
        except UndeclaredError as error:
            example = ["skip"] * (block.width - 3) + ["nm", "n", "k"][: block.width]
            raise InputError(f"{error} {_remedy(source, example)}") from None
        names = columns.as_stated(unit)
        remarks += block.remarks
        if columns.guesses and (columns is first or not first.guesses):
            remedy = _remedy(source, first.as_stated(unit))
            remarks.append(
                f"the file does not clearly say {' or '.join(dict.fromkeys(columns.guesses))}, so "
                f"it is a guess that the columns are {', '.join(names)}. {remedy}"
            )
        wavelengths = unit.size * axis**unit.power
        for name, column in _n_and_k(values, block.rows, source, names, remarks).items():
            if name in curves:
                raise InputError(
                    f"row {block.header_row}: {name} is given a second time. Keep one."
                )
            curves[name] = tabulated(wavelengths, column)
            remarks += _repeats(wavelengths, column, block.rows)
        if block.names in (["wl", "n"], ["wl", "k"]) and not is_stated:
            credit = "refractiveindex.info"
    return Dispersion(curves.get("n"), curves.get("k"), credit, remarks)


def _remedy(source: str, names: list[str]) -> str:
    """How the material can state these columns."""
    file = source if re.fullmatch(r"\w[\w./-]*", source) else json.dumps(source, ensure_ascii=False)
    return (
        "State in the material what the columns hold, as in "
        f"'index: {{file: {file}, columns: [{', '.join(names)}]}}'."
    )


def _values(block: Table, columns: Columns) -> dict[str, Array]:
    """The numbers of each quantity, one for each row, with any loss in our sign."""
    rows, remarks = block.rows, block.remarks
    places = {each.quantity: place for place, each in enumerate(columns.headings) if each}
    signs = {each.quantity: each.sign for each in columns.headings if each}
    pairs = [(real, loss) for real, loss in PAIRS if real in places]
    whole = dict(pairs[:1] if len(places) == 2 else [])  # One column may hold both parts.
    for _, loss in pairs:
        if loss in places and not any(block.column(places[loss])):
            remarks.append(f"the column of {loss} is empty, so these data are read as lossless.")
            del places[loss]
    called = {"wavelength" if name == "axis" else name: place for name, place in places.items()}
    values = dict(zip(places, map(np.array, read_columns(block, called, whole)), strict=True))
    remarks += thousands_doubt(block, places["axis"])
    for real, loss in whole.items():
        if np.iscomplexobj(both := values[real]):
            values[real], values[loss], signs[loss] = both.real, both.imag, signs[real]
    for loss in values.keys() & LOSSES:
        values[loss] = signs[loss] * values[loss] + 0.0  # Adding 0 turns −0 into 0.
    if values["axis"].min() <= 0:
        raise InputError(f"row {rows[values['axis'].argmin()][0]}: the wavelength must be above 0.")
    return values


def _n_and_k(
    values: dict[str, Array], rows: list[Line], source: str, names: list[str], remarks: list[str]
) -> dict[str, Array]:
    """n and k, as far as given, from n + ik = √(ε₁ + iε₂) = √(ε₁(1 + i tan δ)) = 1 − δ + iβ."""
    for loss in values.keys() & LOSSES:
        column = values[loss]
        least, row = column.min(), rows[column.argmin()][0]
        if column.max() < 0 or least < -(_NOISE if column.max() > 0 else _ROUNDING):
            sign = PERMITTIVITY_SIGN if "eps1" in values else INDEX_SIGN
            fault = gain(f"{loss} = {least:g}", sign)
            complex_names = {"n": "n-ik", "eps1": "eps1-ieps2"}
            flipped = {loss: f"-{loss}"} if loss in names else complex_names
            remedy = _remedy(source, [flipped.get(name, name) for name in names])
            raise InputError(
                f"row {row}: {fault} Or does the file write all loss below 0? {remedy}"
            )
        if below := np.sum(column < 0):
            remarks.append(
                f"{loss} is below 0 in {below} of {len(rows)} rows, down to {least:g} in row "
                f"{row}. That is taken for noise, and read as 0."
            )
            values[loss] = np.maximum(column, 0)
    if "eps1" in values:
        imaginary = values.get("eps2", values["eps1"] * values.get("loss_tangent", 0))
        if imaginary.min() < 0:
            raise InputError(f"row {rows[imaginary.argmin()][0]}: a loss_tangent needs eps1 > 0.")
        index = np.sqrt(values["eps1"] + 1j * imaginary)
        values = {"n": index.real, "k": index.imag}
    elif "delta" in values:
        values = {"n": 1 - values["delta"], "k": values.get("beta", np.zeros(len(rows)))}
    if "n" in values and (lowest := values["n"].min()) <= 0:
        row = rows[values["n"].argmin()][0]
        raise InputError(
            f"row {row}: n is {lowest:g}, but must be above 0. Correct the row. Or does the file "
            f"hold something else than {', '.join(names)}? "
            + _remedy(source, [{"n": "eps1", "k": "eps2"}.get(name, name) for name in names])
        )
    return values


def _repeats(wavelengths: Array, values: Array, rows: list[Line]) -> Iterator[str]:
    """A remark on the first wavelength that has two values."""
    order = np.argsort(wavelengths, kind="stable")
    steps = np.flatnonzero((np.diff(wavelengths[order]) == 0) & (np.diff(values[order]) != 0))
    if steps.size:
        first, second = (rows[order[steps[0] + offset]][0] for offset in (0, 1))
        yield (
            f"row {second} repeats the wavelength of row {first} with another value, so the index "
            "is read as jumping there. Remove one of the two if it does not."
        )
