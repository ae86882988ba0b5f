"""Pages of the refractiveindex.info database, by name or as saved in YAML.

The `refractiveindex` package gives the offline catalogue and the dispersion formulas. Its public
class reads neither a saved page nor a page's reference and rows, and it extrapolates formulas, so
two of its private functions are used. It loads SciPy, so it is imported only when needed.
"""

import difflib
import html
import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

import numpy as np
import yaml

from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Mask
from gradedmeta._base.typography import plain_minus, quoted, without_debris
from gradedmeta._kinds.layers.optical.curves import Curve, Dispersion, tabulated

_PER_METRE = 1e6  # pages are in micrometres
_LONGEST_CREDIT = 300
_SAVE_AGAIN = "Save the full database record again, or choose other data."


def database_page(typed: str) -> tuple[str, Dispersion]:
    """The page's proper name and its data, from shelf/book/page or its address on the site."""
    name = typed
    if "shelf=" in typed:
        query = parse_qs(urlsplit(typed).query)
        name = "/".join(query.get(part, [""])[0] for part in ("shelf", "book", "page"))
    name = re.sub(r"\s*[/\\]\s*", "/", name).strip("/").replace(" ", "_")
    pages = _catalogue()
    # Letter case tells Co from CO, so it is ignored only where one page is left.
    found = [name] if name in pages else [page for page in pages if page.lower() == name.lower()]
    if len(found) != 1:
        nearest = _nearest(name)
        hint = f" The nearest names are {', '.join(nearest)}." if nearest else ""
        raise InputError(
            f"{quoted(typed)} is neither a file nor a page of the refractiveindex.info database."
            f"{hint} Give a number, a file, or a page as shelf/book/page."
        )
    with naming(found[0], InputError):
        return found[0], read_page(pages[found[0]].read_text(encoding="utf-8"))


@cache
def _catalogue() -> dict[str, Path]:
    """The file of each page, by its name."""
    from refractiveindex.refractiveindex import _DEFAULT_DB_PATH, _load_catalog

    entries = _load_catalog(_DEFAULT_DB_PATH).items()
    return {"/".join(key).replace(" ", "_"): entry.path for key, entry in entries}


def _nearest(name: str) -> list[str]:
    """Pages of the book that the name holds, else of its page's name, else by words or spelling."""
    from refractiveindex import search

    pages, parts = list(_catalogue()), name[:100].lower().split("/")
    near = [page for page in pages if page.lower().split("/")[1] in parts[-2:]]
    if not near and len(parts) > 1:  # A page keeps its name when the site moves it to another book.
        near = [page for page in pages if page.lower().split("/")[2] == parts[-1]]
    if not near and len(parts) == 1 and name and (matches := search(name.replace("_", " "))):
        return [f"{m.shelf}/{m.book}/{m.page}".replace(" ", "_") for m in matches[:5]]
    lowered = {page.lower(): page for page in near or pages}
    close = difflib.get_close_matches("/".join(parts), lowered, 5, cutoff=0 if near else 0.5)
    return [lowered[page] for page in close]


def is_page(text: str) -> bool:
    """Whether the text is a database record, and not a table."""
    return re.search(r"(?mi)^\W*DATA\W*:", text) is not None and "type" in text.lower()


def read_page(text: str) -> Dispersion:
    """The index in a database record, with a remark on each of its flaws."""
    curves: dict[str, Curve] = {}
    remarks: list[str] = []
    try:
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        page = _lowered(yaml.load(without_debris(text).expandtabs(2), loader))
        for block in map(_lowered, page["data"]):
            form, _, detail = block["type"].lower().strip().partition(" ")
            if form == "formula":
                curves["n"] = _formula(int(detail), block, remarks)
            elif form == "tabulated" and detail in ("n", "k", "nk"):
                curves |= _table(detail, block["data"], remarks)
            else:
                raise InputError(
                    f"the type {quoted(block['type'])} is neither a formula nor tabulated n, k or "
                    "nk. Correct it, or choose other data."
                )
        credit = _credit(page.get("references", ""))
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"line {line} is not valid YAML. {_SAVE_AGAIN}") from None
    except (yaml.YAMLError, LookupError, ValueError, TypeError, AttributeError, ArithmeticError):
        raise InputError(f"its DATA are incomplete or damaged. {_SAVE_AGAIN}") from None
    return Dispersion(curves.get("n"), curves.get("k"), credit, remarks)


def _lowered(mapping: dict[str, Any]) -> dict[str, Any]:
    """The mapping with its keys in lower case."""
    return {key.lower(): value for key, value in mapping.items()}


def _numbers(text: str) -> Array:
    """The finite numbers in a row."""
    try:
        values = np.array(plain_minus(text).split(), float)
    except ValueError:
        values = np.array([np.nan])
    if not np.isfinite(values).all():
        raise InputError(f"{quoted(text.strip())} is not a row of numbers. Correct it.")
    return values


def _table(names: str, text: str, remarks: list[str]) -> dict[str, Curve]:
    """The curves in rows of a wavelength in µm and then the `names`: n, k or nk."""
    rows = [_numbers(line) for line in text.split("\n") if line.strip()]
    for row in rows:
        if row.size <= len(names) or row[0] <= 0:
            raise InputError(
                f"the row at {row[0]:g} µm needs a wavelength above 0, then {' and '.join(names)}. "
                "Correct it, or choose other data."
            )
    table = np.array([row[: 1 + len(names)] for row in rows])
    wavelengths, columns = table[:, 0] / _PER_METRE, dict(zip(names, table.T[1:], strict=True))
    if "k" in columns and (k := columns["k"]).min() < 0:
        remarks.append(
            f"k is below 0 in {np.sum(k < 0)} of {k.size} rows, down to {k.min():g} at "
            f"{with_unit(wavelengths[k.argmin()], 'm', 4)}. That would be gain, so it is read as 0."
        )
        columns["k"] = np.maximum(k, 0)
    curves = {name: tabulated(wavelengths, values) for name, values in columns.items()}
    if "n" in curves:
        curves["n"] = _where_positive(curves["n"], curves["n"].rows, remarks)
    return curves


def _formula(number: int, block: dict[str, str], remarks: list[str]) -> Curve:
    """n from one of the nine formulas in the database's "Dispersion formulas.pdf"."""
    from refractiveindex.refractiveindex import _compute_formula

    coefficients = list(_numbers(block["coefficients"]))
    shortest, longest = np.sort(_numbers(block.get("wavelength_range") or block["range"]))
    if shortest <= 0 or not coefficients:
        raise ValueError
    coefficients = _padded(number, coefficients, remarks)

    def n(wavelength: Array) -> Array:
        with np.errstate(all="ignore"):
            values = _compute_formula(number, coefficients, wavelength * _PER_METRE)
        return np.broadcast_to(values, np.shape(wavelength))

    def checked_n(wavelength: Array) -> Array:
        values = n(wavelength)
        if (bad := np.asarray(wavelength)[~_is_index(values)]).size:
            raise InputError(
                f"a formula for the index has a pole near {with_unit(bad[0], 'm', 5)}. Keep away "
                "from that wavelength, or choose other data."
            )
        return values

    curve = Curve(n, shortest / _PER_METRE, longest / _PER_METRE)
    samples = np.geomspace(curve.shortest, curve.longest, 20_001)
    return _where_positive(curve, samples, remarks)._replace(at=checked_n)


def _padded(number: int, coefficients: list[float], remarks: list[str]) -> list[float]:
    """The coefficients with a last term that is cut short filled with zeros.

    The database's own tool does so. After the constant, each term of formulas 1 to 6 has two
    coefficients, but the first two terms of formula 4 have four.
    """
    given = len(coefficients)
    per_term = 4 if number == 4 and given < 9 else 2
    missing = -(given - 1) % per_term if number <= 6 else 0
    if missing and coefficients[given + missing - per_term]:  # The term's factor is not 0.
        remarks.append(
            f"the last term of formula {number} lacks {missing} of its {per_term} coefficients. "
            "As in the database's own tool, zeros stand in, which can make n far off. Check n "
            "against other data."
        )
    padded = coefficients + [0.0] * missing
    if number == 4:
        # An unused term of four zeros is 0/(λ² − 0⁰), which has no value at exactly 1 µm.
        for start in (1, 5):
            if padded[start : start + 1] == [0]:
                padded[start : start + 4] = [0, 0, 0, 1]
    return padded


def _is_index(values: Array) -> Mask:
    """Where the values could be an n."""
    return np.isfinite(values) & (values > 0)


def _where_positive(n: Curve, samples: Array, remarks: list[str]) -> Curve:
    """The curve over its longest stretch with n > 0. Some formulas have a pole in their range."""
    good = _is_index(n.at(samples))
    if good.all():
        return n
    if not good.any():
        raise InputError("n is nowhere a number above 0. Choose other data.")
    starts, stops = np.flatnonzero(np.diff(np.r_[False, good, False])).reshape(-1, 2).T
    best = np.argmax(samples[stops - 1] / samples[starts])
    shortest, longest = samples[starts[best]], samples[stops[best] - 1]
    remarks.append(
        f"n is not a number above 0 at {with_unit(samples[~good][0], 'm', 4)}, so only the data "
        f"from {with_unit(shortest, 'm', 4)} to {with_unit(longest, 'm', 4)} are used."
    )
    return n._replace(shortest=shortest, longest=longest)


def _credit(references: str) -> str:
    """The first reference as plain text."""
    first = re.split(r"<br\s*/?>", references)[0]
    text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", first)).split()).removeprefix("1) ")
    if len(text) > _LONGEST_CREDIT:
        text = text[:_LONGEST_CREDIT].rpartition(" ")[0] + " ..."
    return f"{text.rstrip(',')}, via refractiveindex.info" if text else "refractiveindex.info"
