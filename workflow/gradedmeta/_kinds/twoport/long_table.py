"""S-parameters in a table with a row for each value and frequency, as simulators export a sweep."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import ANGLE, Quantity
from gradedmeta._files.spectra.table import hertz_per_unit, is_axis
from gradedmeta._files.tables.headings import FILLER, Glossary
from gradedmeta._kinds.swept import DataFile
from gradedmeta._kinds.swept_table import SweptTable
from gradedmeta._waves.matrices import Complex

_ENTRIES = "11", "21", "12", "22"
_GLOSSARY = Glossary(
    {entry: f"s{entry}" for entry in _ENTRIES}
    | {
        "real": "re real",
        "imag": "im imag(?:inary)?",
        "modulus": "abs mag magnitude amplitude",
        "modulus dB": "db db20",
        "phase": "arg c?ang angle phase",
        FILLER: "part in linear",
    },
    ANGLE.size_of,
    {
        r"\b(?:[a-z]\w*\.)+(?=s\d\d)": "",  # COMSOL puts the name of its physics first.
        r"(s\d\d)(?=[a-z])": r"\1 ",
        r"\|(.+)\|": r"abs \1",
        r"(?:^|(?<=\())-(?=\w)": "minus ",  # It is unknown, so that no sign is dropped.
    },
)
# The commas in "S-parameter, 21 component", S(2,1), S(Port2,Port1) or S2,1 would part columns.
_COMPONENT = re.compile(r"(?i)s-parameter,? *(?:(db),?)? *(\d\d) component")
_PORT = r"(?:[a-z]*port_?)?(\d)(?::1|\(1\))?"
_PAIR = re.compile(rf"(?i)\bst?(\()?{_PORT},{_PORT}(?(1)\)|(?![\d.]))")


class Simulated(NamedTuple):
    """The cell at one value of the parameter."""

    label: str
    value: float
    quantity: Quantity
    hertz: Array
    s: Complex  # (frequencies, 2, 2)
    z0: Complex | None = None  # (frequencies, 2); a table has none
    waves: str = "power"  # scikit-rf's name for how a complex z0 defines the waves


def read_long_table(file: DataFile, name: str, remarks: list[str]) -> Iterator[Simulated]:
    """The cell at each value of the parameter `name`."""
    text = _PAIR.sub(r"S\2\3", _COMPONENT.sub(r"S\2\1", file.contents))
    table = SweptTable(file._replace(contents=text), name, is_axis, remarks)
    if (axis := next(filter(lambda k: is_axis(table.names[k]), table.names), None)) is None:
        raise InputError("no column holds frequencies. Head one 'freq (Hz)'.")
    parts: dict[str, dict[str, int]] = {entry: {} for entry in _ENTRIES}
    for place, typed in table.names.items():
        heading = _GLOSSARY.read(typed)
        if re.search(r"(?i)\bs(?:[3-9]\d|\d[3-9])\b", typed):
            raise InputError(
                f"{quoted(typed)} is of a third port, and a cell has two. Export those."
            )
        entries, sorts = heading.meanings & {*_ENTRIES}, heading.meanings - {*_ENTRIES, "dB"}
        if entries and (heading.unknown or len(entries) > 1 or len(sorts) > 1):
            raise InputError(
                f"the heading {quoted(typed)} is not understood. Write it as 'S21', 're(S21)', "
                "'im(S21)', 'abs(S21)', 'dB(S21)' or 'phase(S21) [deg]'."
            )
        if entries:
            unnamed = "phase" if heading.units else "whole"  # Its only units are angles.
            parts[entries.pop()].setdefault(min(sorts, default=unnamed), place)
        elif place != axis:
            table.pass_over(place)
    if not (parts["11"] and (parts["21"] or parts["12"])):
        raise InputError(
            "it needs columns of S11 and S21, and for a cell that is not symmetric S22. Head them "
            "so, with port 1 on the face that the wave meets."
        )
    s = {entry: _entry(table, entry, places) for entry, places in parts.items() if places}
    s21 = s["21"] if "21" in s else s["12"]
    matrices = np.array([[s["11"], s21], [s.get("12", s21), s.get("22", s["11"])]]).T
    hertz = table.numbers(axis).real * hertz_per_unit(table.names[axis], [], remarks)
    for label, value, rows in table.groups():
        rows = rows[np.argsort(hertz[rows], kind="stable")]
        yield Simulated(label, value, table.quantity, hertz[rows], matrices[rows])


def _entry(table: SweptTable, entry: str, places: dict[str, int]) -> Complex:
    """One entry of S in every row: complex, from its two parts, or from its size and phase."""
    if {"real", "imag"} <= places.keys():
        return table.numbers(places["real"]) + 1j * table.numbers(places["imag"])
    if "whole" in places and np.iscomplexobj(whole := table.numbers(places["whole"])):
        return whole
    if not {"modulus", "phase"} <= places.keys():
        raise InputError(
            f"S{entry} lacks its phase. Export it as complex numbers, as real and imaginary parts, "
            "or as a magnitude and a phase."
        )
    size, phase = (_GLOSSARY.read(table.names[places[each]]) for each in ("modulus", "phase"))
    modulus = table.numbers(places["modulus"]).real
    if "dB" in size.meanings:
        modulus = 10 ** (modulus.clip(max=100) / 20)
    if not phase.units:
        raise InputError(f"{quoted(phase.text)} has no unit. Add '[deg]' or '[rad]' to it.")
    radians = (ANGLE.size_of(phase.units[0]) or 1.0) * table.numbers(places["phase"]).real
    return modulus * np.exp(1j * radians)
