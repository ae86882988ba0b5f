"""A refractive index as typed: a number, a complex number, a database page or a file."""

import cmath
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from gradedmeta._base.errors import naming
from gradedmeta._base.typography import NUMBER, plain_minus, quoted
from gradedmeta._base.units import EXTINCTION, INDEX, PERMITTIVITY, is_plain
from gradedmeta._files.schemas.checking import folded
from gradedmeta._files.text import read_text
from gradedmeta._kinds.schema import INDEX_SIGN, PERMITTIVITY_SIGN, gain

if TYPE_CHECKING:
    from gradedmeta._kinds.layers.optical.curves import Dispersion

MAX_BYTES = 8_000_000

_SIZE = r"[0-9.,]+(?:e[-+]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?([-+]?{_SIZE})\+?([-+])(?:({_SIZE})\*?(?:[ij]|im)|[ij]\*?({_SIZE}))\)?")
_FILE_ENDING = re.compile(r"\.(?:ya?ml|[ct]sv|txt|dat|nk|mat|xlsx?)$", re.IGNORECASE)


class OpticalConstants:
    """An index against wavelength, where it came from, and what a stored material keeps of it."""

    def __init__(self, source: str, dispersion: "Dispersion", stored: str | dict[str, Any]) -> None:
        self.source, self.dispersion, self.stored = source, dispersion, stored


def _read(typed: Any, info: ValidationInfo) -> Any:
    """An index in any of its forms. The context is the folder from which paths start."""
    folder = info.context or Path()
    if typed is None or isinstance(typed, OpticalConstants):
        return typed
    if isinstance(typed, dict):
        return _from_file({folded(str(key)): value for key, value in typed.items()}, folder)
    if isinstance(typed, complex):
        return _complex(typed, typed.real, typed.imag)
    if isinstance(typed, int | float):
        return float(INDEX.in_si(typed))
    if not isinstance(typed, str):
        raise ValueError("expected a number, the name of a database page, or the path of a file.")
    text = typed.strip()
    if (index := _parse_complex(text)) is not None:
        return _complex(text, index.real, index.imag)
    path = folder / os.path.expanduser(text)  # noqa: PTH111
    if _FILE_ENDING.search(text) or os.path.isfile(path):  # noqa: PTH113
        return _from_file({"file": text}, folder)
    if re.match(NUMBER, plain_minus(text)) and not re.search(r"/\D", text):
        if re.search(r"[ij]", text):
            raise ValueError(f"cannot read {quoted(text)}. Write a complex index as 2.1+0.01j.")
        return float(INDEX.in_si(text))
    from gradedmeta._kinds.layers.optical.pages import database_page

    name, dispersion = database_page(text)
    return OpticalConstants(name, dispersion, name)


def _parse_complex(text: str) -> complex | None:
    """The number in text such as 2.1+0.01j or 2.1 + i0.01, or None if it is not of that form."""
    parts = _COMPLEX.fullmatch(plain_minus(text).lower().replace(" ", ""))
    if not parts:
        return None
    return complex(INDEX.parse(parts[1]), INDEX.parse(parts[2] + (parts[3] or parts[4])))


def _read_permittivity(typed: Any) -> complex | None:
    """A relative permittivity, typed as a real or a complex number."""
    if typed is None:
        return None
    value = _parse_complex(typed) if isinstance(typed, str) else typed
    if value is None and is_plain(typed):
        value = PERMITTIVITY.parse(typed)
    if not isinstance(value, int | float | complex):
        raise ValueError(
            "expected a number, such as 4.4 or -10+1.2j. A table of permittivities goes under "
            "'index', as in 'index: {file: film.csv, columns: [nm, eps1, eps2]}'."
        )
    if value.imag < 0:
        raise ValueError(gain(typed, PERMITTIVITY_SIGN))
    if 0 < abs(value) < INDEX.smallest**2:
        raise ValueError(f"{typed} looks like F/m. Give the permittivity relative to vacuum's.")
    return complex(PERMITTIVITY.in_si(value.real), abs(value.imag))


def index_of(permittivity: complex, loss_tangent: float) -> complex | float:
    """n + ik = √(ε(1 + i tan δ)), for a medium that is not magnetic."""
    if loss_tangent and permittivity.imag:
        raise ValueError("the permittivity is complex, so the loss is given twice. Keep one.")
    if loss_tangent and permittivity.real < 0:
        raise ValueError(
            "a loss_tangent needs a permittivity above 0. Write a metal's as in -10+1.2j."
        )
    index = cmath.sqrt(permittivity + 1j * loss_tangent * permittivity.real)
    if index.real < INDEX.smallest:
        raise ValueError(
            f"this permittivity gives n = {index.real:.3g}, but n must be at least "
            f"{INDEX.smallest:g}. Give its imaginary part too, as in -10+1.2j."
        )
    return _complex(permittivity, index.real, index.imag)


def _complex(typed: Any, n: float, k: float) -> complex | float:
    """n + ik within its range, and a float if k is 0."""
    if k < 0:
        raise ValueError(gain(typed, INDEX_SIGN))
    return complex(INDEX.in_si(n), EXTINCTION.in_si(k)) if k else float(INDEX.in_si(n))


def _from_file(keys: dict[str, Any], folder: Path) -> OpticalConstants:
    """A saved page, or a table with perhaps `columns`. A stored material holds its `contents`."""
    # The readers load NumPy, so they are imported only here.
    from gradedmeta._kinds.layers.optical.pages import is_page, read_page
    from gradedmeta._kinds.layers.optical.tables import read_index_table

    source, columns = keys.get("file"), keys.get("columns")
    if isinstance(columns, str):
        columns = columns.split(",") if "," in columns else columns.split()
    is_list = isinstance(columns, list) and columns and all(isinstance(c, str) for c in columns)
    has_other_keys = not keys.keys() <= {"file", "columns", "contents"}
    if has_other_keys or not isinstance(source, str) or not (columns is None or is_list):
        raise ValueError(
            "give a file and a name for each of its columns, as in "
            "'{file: film.csv, columns: [nm, n, k]}'."
        )
    if "contents" in keys:
        contents = str(keys["contents"])
    else:
        contents = read_text(folder / os.path.expanduser(source), MAX_BYTES)  # noqa: PTH111
    columns = columns and [name.strip() for name in columns]
    with naming(source):
        if not is_page(contents):
            dispersion = read_index_table(contents, source, columns)
        elif columns:
            raise ValueError("this is a database page, which says what it holds. Remove 'columns'.")
        else:
            dispersion = read_page(contents)
    stored = {"file": Path(source).name, "contents": contents}
    return OpticalConstants(source, dispersion, stored | ({"columns": columns} if columns else {}))


def _portable(index: Any) -> Any:
    """The index as JSON data that `_read` takes back."""
    if isinstance(index, complex):
        return f"{index.real!r}+{index.imag!r}j"
    return index.stored if isinstance(index, OpticalConstants) else index


Permittivity = Annotated[complex | None, PlainValidator(_read_permittivity)]
Index = Annotated[
    float | complex | OpticalConstants | None, PlainValidator(_read), PlainSerializer(_portable)
]
