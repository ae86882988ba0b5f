"""Writing result tables and reading them back."""

import csv
import errno
import hashlib
import io
import math
import numbers
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Protocol, TypeGuard, Union, cast

from gradedmeta._base.errors import ConvergenceError, InputError

# A spreadsheet would run text that starts like this, so it is written behind an apostrophe.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
# These hold names, which stay text even when they look like numbers.
TEXT_COLUMNS = frozenset({
    "gradient", "winner", "symmetric_winner", "monotonic_winner", "best_named", "best_feasible",
    "name", "cell", "material", "shape", "case", "section", "rival", "label", "index_data",
    "runner_up", "ends_winner", "ends_runner_up", "law_winner", "model_winner", "mean_winner",
    "peak_winner",
})  # fmt: skip


class _Dataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


# Not from _base.types, which would make the lightest jobs import NumPy.
Rows = list[dict[str, Any]]
Record = Union[Mapping[str, Any], NamedTuple, _Dataclass]
TableLike = Sequence[Record] | Record  # rows, or columns


def as_dict(record: Record) -> dict[str, Any]:
    """A record's fields by name, in order."""
    if is_dataclass(record):
        return {field.name: getattr(record, field.name) for field in fields(record)}
    return dict(record) if isinstance(record, Mapping) else cast(NamedTuple, record)._asdict()


def _columns(table: TableLike) -> dict[str, list[Any]]:
    """Lists by name, from rows or from columns. A column that is a single value is repeated."""
    if _is_rows(table):
        rows = as_rows(table)
        header = dict.fromkeys(key for row in rows for key in row)
        return {key: [row.get(key) for row in rows] for key in header}
    given = as_dict(cast(Record, table))
    columns = {key: v.tolist() if hasattr(v, "tolist") else v for key, v in given.items()}
    length = max((len(v) for v in columns.values() if isinstance(v, list)), default=1)
    return {key: v if isinstance(v, list) else [v] * length for key, v in columns.items()}


def _is_rows(table: TableLike) -> TypeGuard[Sequence[Record]]:
    return isinstance(table, Sequence) and not hasattr(table, "_fields")


def as_rows(table: TableLike) -> Rows:
    """Rows, from rows or from columns. A column that is a single value is repeated."""
    if _is_rows(table):
        return [as_dict(row) for row in table]
    columns = _columns(table)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def csv_text(table: TableLike) -> str:
    columns = _columns(table)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns if any(columns.values()) else [])  # no rows, so no header
    writer.writerows(zip(*map(_entries, columns, columns.values()), strict=True))
    return text.getvalue()


def _entries(column: str, values: list[Any]) -> list[Any]:
    """A column for the CSV writer. Long ones are plain floats, which it writes as `_entry` does."""
    if set(map(type, values)) == {float} and not any(map(math.isnan, values)):
        # A grid repeats its coordinates, and digits are slow to find. A set would merge 0 and −0.
        distinct = set(values) - {0.0}
        texts = {each: repr(each) for each in distinct} if 2 * len(distinct) < len(values) else {}
        return list(map(texts.get, values, values))
    return [_entry(column, value) for value in values]


def _entry(column: str, value: Any) -> str:
    if isinstance(value, float):
        if math.isnan(value):
            raise ConvergenceError(f"the result {column!r} is not a number")
        return repr(float(value))
    if value is None:
        return ""
    if isinstance(value, str):
        return "'" + value if value.startswith(_FORMULA_STARTS) else value
    return str(value) if isinstance(value, numbers.Number) else str(bool(value))


def read_rows(path: str | Path) -> Rows:
    """A result table, with numbers and truth values restored and None for an empty entry."""
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{key: _value(key, text) for key, text in row.items()} for row in rows]


def _value(column: str, text: str | None) -> Any:
    if not text:
        return None
    if column not in TEXT_COLUMNS:
        try:
            return int(text) if text.lstrip("-").isdecimal() else float(text)
        except ValueError:
            if text in ("True", "False"):
                return text == "True"
    return text.removeprefix("'")


def write_file(path: str | Path, content: str | bytes) -> None:
    """Write all of a file or none of it. A link is written through, and stays a link."""
    data = content.encode() if isinstance(content, str) else content
    with _one_error(path):
        target = Path(os.path.realpath(path))
        if _is_written_in_place(Path(path)):
            Path(path).write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".gradedmeta-{os.getpid()}.partial")
        try:
            partial.write_bytes(data)
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def require_writable(path: str | Path) -> None:
    """Refuse, before any work, a path at which `write_file` would fail. Nothing is changed."""
    with _one_error(path):
        if _is_written_in_place(Path(path)):
            return
        folder = next(each for each in Path(os.path.realpath(path)).parents if _exists(each))
        # Permissions do not tell of a read-only disk or a name that is too long, but a trial does.
        with tempfile.TemporaryDirectory(prefix=".gradedmeta-", dir=folder) as trial:
            Path(trial, Path(os.path.realpath(path)).relative_to(folder)).mkdir(parents=True)


def _exists(path: Path) -> bool:
    """Unlike `Path.exists`, this raises for a loop of links and for a file used as a folder."""
    with suppress(FileNotFoundError):
        path.stat()
        return True
    return False


def _is_written_in_place(path: Path) -> bool:
    """Whether the path is one that cannot be replaced: a pipe, a device, or in a locked folder."""
    if not _exists(path):
        return False
    if path.is_dir() or not os.access(path, os.W_OK):
        code = errno.EISDIR if path.is_dir() else errno.EACCES
        raise OSError(code, os.strerror(code))
    return not (path.is_file() and os.access(path.resolve().parent, os.W_OK))


@contextmanager
def _one_error(path: str | Path) -> Iterator[None]:
    """Turn the system's refusal to write into a message that names the path."""
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be written ({reason}). Choose another.") from None


def checksum(path: str | Path) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()
