"""Two results folders, compared by numerical tolerance."""

import csv
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gradedmeta._base.errors import InputError
from gradedmeta._files.results import checksum, read_rows
from gradedmeta._workflow.manifest import FORMAT_VERSION

# These hold relative errors. Their own digits are rounding noise, so they compare absolutely.
_ERROR_COLUMNS = frozenset(["error", "worst_error", "difference", "spread", "lead", "tolerance"])
_NEAR_ZERO = 1e-13  # of the column's largest value
_ROWS_SHOWN = 3
_MANIFEST = "manifest.json"


def compare(first: Path, second: Path, tolerance: float, subset: bool = False) -> Iterator[str]:
    """A line for each difference. With `subset`, only what the first folder holds is compared."""
    ours, theirs = _files(first), _files(second)
    for name in sorted(ours if subset else ours | theirs):
        if name not in ours or name not in theirs:
            yield f"{name}: missing from {second if name in ours else first}"
        elif name.endswith(".csv"):
            for line in _tables(_read(first / name), _read(second / name), tolerance, subset):
                yield f"{name}: {line}"
    for folder in (first, second):
        yield from _altered(folder)


def _files(folder: Path) -> set[str]:
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder. Give two folders of results.")
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    names = {path.as_posix() for path in paths if not any(p.startswith(".") for p in path.parts)}
    if not any(name.endswith(".csv") for name in names):
        raise InputError(f"{folder}: holds no CSV file. Give two folders of results.")
    return names - {"README.md"}


def _read(path: Path) -> list[dict[str, Any]]:
    try:
        return read_rows(path)
    except (OSError, ValueError, TypeError, AttributeError, csv.Error):
        raise InputError(f"{path}: is not a readable result table. Build it again.") from None


def _tables(ours: list[Any], theirs: list[Any], tolerance: float, subset: bool) -> Iterator[str]:
    if len(ours) != len(theirs):
        yield f"{len(ours)} rows against {len(theirs)}"
    if not (ours and theirs):
        return
    for column in ours[0] if subset else ours[0] | theirs[0]:
        if column not in ours[0] or column not in theirs[0]:
            yield f"column {column} is missing from {'B' if column in ours[0] else 'A'}"
            continue
        pairs = [(a[column], b[column]) for a, b in zip(ours, theirs, strict=False)]
        largest = max((abs(a) for a, _ in pairs if _is_number(a) and math.isfinite(a)), default=0)
        floor = tolerance if column in _ERROR_COLUMNS else min(_NEAR_ZERO, tolerance) * largest
        rows = [k for k, pair in enumerate(pairs) if not _same(*pair, tolerance, floor)]
        for k in rows[:_ROWS_SHOWN]:
            a, b = pairs[k]
            yield f"column {column}, row {k + 1} (line {k + 2}): {a} against {b}"
        if len(rows) > _ROWS_SHOWN:
            yield f"column {column}: {len(rows) - _ROWS_SHOWN} more rows differ"


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float)


def _same(a: Any, b: Any, tolerance: float, floor: float) -> bool:
    if _is_number(a) and _is_number(b):
        return math.isclose(a, b, rel_tol=tolerance, abs_tol=floor)
    return bool(a == b)


def _altered(folder: Path) -> Iterator[str]:
    """Figures and documents follow from the tables, so each need only match its own manifest."""
    path = folder / _MANIFEST
    if not path.exists():
        return
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        is_newer = record["format_version"] > FORMAT_VERSION
        sums = {} if is_newer else {n: each["sha256"] for n, each in record["outputs"].items()}
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{path}: is not a readable manifest. Build it again.") from None
    if is_newer:
        raise InputError(f"{path}: was written by a newer gradedmeta. Upgrade to compare it.")
    for name, expected in sums.items():
        file = folder / name
        if not name.endswith(".csv") and file.is_file() and checksum(file) != expected:
            yield f"{name}: in {folder} it no longer matches the manifest's checksum"
