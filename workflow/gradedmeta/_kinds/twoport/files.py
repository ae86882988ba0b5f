"""A sweep of S-parameters from Touchstone files, scikit-rf's networks or a long table."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Complex
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import ANGLE, Quantity
from gradedmeta._files.spectra.table import hertz_per_unit, is_axis
from gradedmeta._files.tables.headings import FILLER, Glossary
from gradedmeta._kinds.swept import DataFile, value_of
from gradedmeta._kinds.swept_table import SweptTable, in_order
from gradedmeta._kinds.twoport.smatrix import NOISE

FEWEST_VALUES, MOST_VALUES = 3, 200
FEWEST_FREQUENCIES, MOST_FREQUENCIES = 5, 10_001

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


class SimulatedSweep(NamedTuple):
    """In our sign convention, between equal and real ports."""

    values: Array  # of the parameter, rising and in SI
    quantity: Quantity
    hertz: Array
    s: Complex  # S11, S21 and S22: (frequencies, 3, values)
    remarks: list[str]


def read_sweep(
    files: Sequence[DataFile], name: str, ports: float | None, time: str
) -> SimulatedSweep:
    """`ports` is the impedance before and behind a device. By default it is that of the files."""
    remarks: list[str] = []
    cells: list[Simulated] = in_order(files, name, _cells_in, remarks)
    for cell in cells:
        _check(cell)
    if not FEWEST_VALUES <= len(cells) <= MOST_VALUES:
        raise InputError(
            f"scattering: there are {len(cells)} values of {name}. Simulate at least "
            f"{FEWEST_VALUES}, so that one can be left out as a test, and at most {MOST_VALUES}."
        )
    cells = _renormalised(cells, ports, remarks)
    hertz = _common_frequencies(cells)
    s = np.stack([CubicSpline(cell.hertz, cell.s)(hertz) for cell in cells], axis=-1)
    s = np.stack([s[:, 0, 0], (s[:, 0, 1] + s[:, 1, 0]) / 2, s[:, 1, 1]], axis=1)
    values = np.array([cell.value for cell in cells])
    s = s.conj() if time == "+jwt" else s
    return SimulatedSweep(values, cells[0].quantity, hertz, s, remarks)


def _cells_in(file: DataFile, name: str, remarks: list[str]) -> Iterable[Simulated]:
    """One cell for a Touchstone file or a network, and any number for a table."""
    data = file.contents
    if isinstance(data, str) and not re.search(r"(?i)\.(?:[syzgh]\d+p|ts)$", file.file):
        return _long_table(file, name, remarks)
    if isinstance(data, str):
        data = _touchstone(data, file.file)
    if data.s.shape[1:] != (2, 2):
        raise InputError(
            f"it has {data.s.shape[1]} ports, and a cell has two: one on each face, with one mode. "
            "Export those alone."
        )
    waves = data.s_def or "power"
    return [Simulated(file.file, *value_of(file, name), data.f, data.s, data.z0, waves)]


def _touchstone(text: str, name: str) -> Any:
    """By scikit-rf. Its `Network` would first try the file as a pickle, which can run code."""
    from skrf.io.touchstone import Touchstone

    stream = io.StringIO(text)
    stream.name = name
    try:
        with warnings.catch_warnings(action="ignore"):
            found = Touchstone(stream)
            assert len(found.f), "it has no rows"
    except Exception as error:
        raise InputError(f"this cannot be read as Touchstone ({error}). Export it again.") from None
    if found.noise is not None:  # which is what rows become once the frequency falls
        raise InputError("its frequencies do not rise throughout, or it has noise data. Sort them.")
    return found


def _long_table(file: DataFile, name: str, remarks: list[str]) -> Iterator[Simulated]:
    """The cell at each value of `name`, from a table with a row for each value and frequency."""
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


def _check(cell: Simulated) -> None:
    """Refuse too few frequencies, and a cell that is no numbers, not reciprocal or not passive."""
    hertz, s = cell.hertz, cell.s
    if not FEWEST_FREQUENCIES <= hertz.size <= MOST_FREQUENCIES:
        raise InputError(
            f"{cell.label}: it has {hertz.size:,} frequencies. Give {FEWEST_FREQUENCIES} to "
            f"{MOST_FREQUENCIES:,}."
        )
    is_number = np.isfinite(s.sum(axis=(1, 2)))
    s = np.where(is_number[:, None, None], s, 0)
    # With unequal or complex ports, power waves still keep both rules.
    if cell.z0 is not None and cell.waves != "power":
        s = _converted(cell._replace(s=s), cell.z0)
    is_one_way = np.abs(s[:, 0, 1] - s[:, 1, 0]) > NOISE
    faults = {
        "the frequency is given twice, or out of order. If another parameter varies too, keep one "
        "of its values": ~(np.diff(hertz, prepend=-1e-300) > 0),
        "S is not a number. Simulate it again, or remove that row": ~is_number,
        "S12 and S21 differ by more than noise. Only a reciprocal cell can be solved": is_one_way,
        "the cell gives out more power than it takes in, beyond noise. Only a passive cell can be "
        "solved, so check the mesh and the ports": np.linalg.norm(s, 2, axis=(1, 2)) > 1 + NOISE,
    }
    for fault, is_there in faults.items():
        if is_there.any():
            raise InputError(f"{cell.label}: at {hertz[is_there][0]:.9g} Hz {fault}.")


def _converted(cell: Simulated, z0: Any) -> Complex:
    """S for power waves on ports of this impedance."""
    from skrf.network import renormalize_s

    return np.asarray(renormalize_s(cell.s, cell.z0, z0, "power", cell.waves))


def _renormalised(
    cells: list[Simulated], ports: float | None, remarks: list[str]
) -> list[Simulated]:
    """The cells between equal ports: as given, or else as most of the files have on their left.

    That impedance may change with the frequency, as a waveguide's does.
    """
    known = [(cell.hertz, cell.z0) for cell in cells if cell.z0 is not None]
    if not known:
        return cells
    firsts = [f"{z0[-1, 0].real:.4g}" for _, z0 in known]
    hertz, z0 = known[firsts.index(Counter(firsts).most_common(1)[0][0])]
    if ports is None and len({f"{z.real:.4g}" for _, each in known for z in each[-1]}) > 1:
        remarks.append(
            f"the ports' impedances differ, so all are changed to {z0[-1, 0].real:.4g} ohm, which "
            "then lies before and behind a device. Give 'ports' to choose."
        )
    for k, cell in enumerate(cells):
        usual = np.interp(cell.hertz, hertz, z0[:, 0].real)[:, None]
        target = np.full((cell.hertz.size, 2), usual if ports is None else ports, float)
        if cell.z0 is None or np.array_equal(cell.z0, target):
            continue
        if not np.all((cell.z0.real > 0) & (target > 0)):
            raise InputError(
                f"{cell.label}: at {cell.hertz[cell.z0.real.min(axis=1).argmin()]:.9g} Hz a port "
                "carries no power. Keep only frequencies above its cutoff."
            )
        cells[k] = cell._replace(s=_converted(cell, target))
    return cells


def _common_frequencies(cells: list[Simulated]) -> Array:
    """Those of the cell that has the most, as far as all the cells cover them."""
    low, high = max(cell.hertz[0] for cell in cells), min(cell.hertz[-1] for cell in cells)
    inside = [c.hertz[(c.hertz > low * (1 + 1e-9)) & (c.hertz < high * (1 - 1e-9))] for c in cells]
    hertz = np.r_[low, max(inside, key=len), high]
    if hertz.size < FEWEST_FREQUENCIES:
        raise InputError(
            "scattering: the files share too few frequencies. Give all the same range."
        )
    return hertz
