"""The keys of a user's own cell: parameters with any unit, and files over one parameter."""

import glob
import keyword
import math
import os
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, PlainSerializer, PlainValidator, ValidationInfo

from gradedmeta._base import units
from gradedmeta._base.dimensions import read_unit
from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import NUMBER, plain_minus, quoted
from gradedmeta._base.units import PLAIN, Quantity
from gradedmeta._files.text import read_text

MAX_FILES, MAX_BYTES = 200, 32_000_000  # in all
_TAKEN = "cell", "turned", "s", "pi"  # by the table of parts, and by formulas
_QUANTITIES = [
    *(units.LENGTH, units.AREA, units.VOLUME, units.MASS, units.FREQUENCY, units.SPEED),
    *(units.DENSITY, units.MODULUS, units.STIFFNESS, units.DAMPING),
    *(Quantity({name: 1}, 0, 0) for name in ("H", "F", "ohm", "S", "s", "N", "V", "A", "rad")),
]


@lru_cache
def quantity_in(unit: str) -> Quantity:
    """The quantity that has this unit, whatever it is."""
    if not unit or unit == "%":
        return PLAIN
    if (found := read_unit(unit)) is None:
        # Only the usual units have a free letter case.
        if usual := [each for each in _QUANTITIES if each.size_of(unit)]:
            return usual[0]
        raise ValueError(f"{quoted(unit)} is not understood as a unit. Use SI symbols, or none.")
    if named := [q for q in _QUANTITIES if (si := read_unit(q.unit)) and si.powers == found.powers]:
        return named[0]
    base = zip(("m", "kg", "s", "A", "rad"), found.powers, strict=True)
    si_unit = " ".join(name if power == 1 else f"{name}{power:g}" for name, power in base if power)
    return Quantity({si_unit: 1}, 0, 0)


def read_value(typed: Any) -> tuple[float, Quantity]:
    """A number in SI, and the quantity that its unit shows."""
    if not isinstance(typed := units.text_or_float(typed), str):
        return typed, PLAIN
    unit = re.sub(rf"^\s*{NUMBER}\s*", "", plain_minus(typed).replace(",", ".")).strip()
    if unit == typed.strip():
        raise ValueError(f"cannot read {quoted(typed)}. Give a number, and perhaps a unit.")
    quantity = quantity_in(unit)
    return quantity.parse(typed), quantity


def _finite_value(typed: Any) -> Any:
    """It is kept as typed, so that a stored material keeps its unit."""
    if not math.isfinite(read_value(typed)[0]):
        raise ValueError("give a finite number.")
    return typed


def _parameter_name(name: str) -> str:
    if not name.isidentifier() or keyword.iskeyword(name) or name in _TAKEN or len(name) > 40:
        raise ValueError(
            f"{quoted(name)} cannot name a parameter. Use letters, digits and _, starting with a "
            f"letter, and none of {', '.join(_TAKEN)} or Python's keywords."
        )
    return name


Value = Annotated[Any, AfterValidator(_finite_value)]
ParameterName = Annotated[str, AfterValidator(_parameter_name)]


class DataFile(NamedTuple):
    """One file of a sweep."""

    file: str
    value: Any  # of the parameter, as typed beside it; None if the file itself must say
    contents: Any  # its text, or one of scikit-rf's networks


def _data_files(typed: Any, info: ValidationInfo) -> list[DataFile]:
    """From a path, a pattern such as cell_*.s2p, a list, or a dict by the parameter's value."""
    folder, typed = info.context or Path(), getattr(typed, "ntwk_set", typed)
    items = typed if isinstance(typed, list) else [typed]
    pairs = typed.items() if isinstance(typed, Mapping) else [(None, each) for each in items]
    found: list[DataFile] = []
    for value, item in pairs:
        if value is not None:
            _finite_value(value)
        if isinstance(item, Mapping) and {"file", "contents"} <= item.keys():  # a stored material's
            found.append(DataFile(str(item["file"]), item.get("value"), str(item["contents"])))
        elif hasattr(item, "z0"):
            found.append(DataFile(item.name or f"network {len(found) + 1}", value, item))
        elif not isinstance(item, str):
            raise ValueError("give a file, a pattern such as cell_*.s2p, or {value: file, ...}.")
        else:
            for name in _matches(os.path.expanduser(item), folder):  # noqa: PTH111
                found.append(DataFile(name, value, read_text(folder / name, MAX_BYTES)))
                size = sum(len(each.contents) for each in found if isinstance(each.contents, str))
                if len(found) > MAX_FILES or size > MAX_BYTES:
                    raise ValueError(
                        f"the limits are {MAX_FILES} files and {MAX_BYTES // 10**6} MB. Keep fewer."
                    )
    if not found:
        raise ValueError("give at least one file.")
    return found


def _matches(pattern: str, folder: Path) -> list[str]:
    """The file of this name, or those that it matches as a pattern."""
    if os.path.exists(folder / pattern) or not re.search(r"[*?[]", pattern):  # noqa: PTH110
        return [pattern]
    if not (names := sorted(glob.glob(pattern, root_dir=folder))):  # noqa: PTH207
        raise ValueError(f"no file matches {quoted(pattern)}, seen from the material's folder.")
    return names


def _stored(files: list[DataFile]) -> list[dict[str, Any]]:
    return [each._asdict() | {"file": Path(each.file).name} for each in files]


DataFiles = Annotated[Any, PlainValidator(_data_files), PlainSerializer(_stored)]


def value_of(file: DataFile, name: str) -> tuple[float, Quantity]:
    """The parameter: beside the file, in a network's `params`, or in HFSS's or CST's comments."""
    if file.value is not None:
        return read_value(file.value)
    if name in (stated := getattr(file.contents, "params", None) or {}):
        return read_value(stated[name])
    text = file.contents if isinstance(file.contents, str) else file.contents.comments or ""
    pattern = rf"(?<![\w.]){re.escape(name)}\s*=\s*['\"]?({NUMBER}(?: ?[^\W\d][\w/^]*+(?! *=))?)"
    if not (found := re.search(pattern, text) or re.search(pattern, text, re.IGNORECASE)):
        raise InputError(
            f"no comment gives the value of {name}, as '! {name} = 20mm' would. Add one, or give "
            "each file's value beside it, as in '{20 mm: first file, 27 mm: second file}'."
        )
    return read_value(found[1])


def own_value(name: str, parameters: Mapping[str, Any], values: Any, quantity: Quantity) -> float:
    """The material's own value of a swept parameter: as given, or else the middle of the sweep."""
    if others := [each for each in parameters if each != name]:
        raise InputError(f"parameters: the data vary only {name}, so remove {others[0]}.")
    if name not in parameters:
        return float(values[0] + values[-1]) / 2
    own, unit = read_value(parameters[name])
    if unit.unit not in ("", quantity.unit) or not values[0] <= own <= values[-1]:
        span = f"from {values[0]:g} to {values[-1]:g} {quantity.unit}".rstrip()
        fault = f"{parameters[name]} is outside the data, {span}"
        raise InputError(f"parameters.{name}: {fault}. They are never extrapolated.")
    return own
