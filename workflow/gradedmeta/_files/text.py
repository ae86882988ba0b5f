"""A file as people save it, decoded to plain text."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from gradedmeta._base.errors import InputError
from gradedmeta._base.paths import located

MAX_BYTES = 32_000_000

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SIGNATURES = {
    b"PK\x03\x04": "a spreadsheet, document or zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"\x1f\x8b": "a compressed file",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\u2028\u2029]")
_UNDECODED = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
# Western words have no long runs of accents, nor the lead bytes of Japanese.
_NOT_WESTERN = re.compile("[^\x00-\x7f]{3}|[\udc81-\udc83\udc88\udc89\udc8d\udc8f\udc90]")
_SAVE_AGAIN = "Save it as plain text in UTF-8 (from a spreadsheet, as CSV)."
_CHECKSUMS: ContextVar[dict[Path, str] | None] = ContextVar("checksums", default=None)


@contextmanager
def files_read() -> Iterator[dict[Path, str]]:
    """Collects each file that is read meanwhile, with the checksum of its first reading."""
    checksums: dict[Path, str] = {}
    token = _CHECKSUMS.set(checksums)
    try:
        yield checksums
    finally:
        _CHECKSUMS.reset(token)


def read_text(path: str | Path, max_bytes: int = MAX_BYTES, labels_matter: bool = False) -> str:
    """The file's text, with no byte-order mark and every line ending in a line feed.

    Bytes that are not Unicode are read as Windows-1252. Code pages agree on digits and keys, so
    a wrong guess can only garble a label; with `labels_matter`, a likely one is refused.
    """
    data = _read_bytes(path, max_bytes)
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{path}: this is {kind}, not plain text. {_SAVE_AGAIN}")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        raise InputError(f"{path}: this is not text, or it is damaged. {_SAVE_AGAIN}") from None
    # Joined files have marks in the middle, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n")
    text = _LINE_END.sub("\n", text)
    if control := _CONTROL_CHARACTER.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{path}: line {line} holds binary data, not text. {_SAVE_AGAIN}")
    if text.isascii() or not _UNDECODED.search(text):
        return text
    for line, content in enumerate(text.split("\n") if labels_matter else [], 1):
        label = content.partition("#")[0]
        if _UNDECODED.search(label) and _NOT_WESTERN.search(label):
            raise InputError(f"{path}: line {line}: unknown code page. {_SAVE_AGAIN}")
    return text.translate(_WINDOWS_1252)


def _read_bytes(path: str | Path, max_bytes: int) -> bytes:
    try:
        with (file := located(path)).open("rb") as stream:
            data = stream.read(max_bytes + 1)
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder. Give the path of a file in it.") from None
    except FileNotFoundError:
        place = "" if Path(path).is_absolute() else f", which starts from {Path.cwd()}"
        raise InputError(f"{path}: there is no such file. Check the path{place}.") from None
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}). Check the path.") from None
    if len(data) > max_bytes:
        raise InputError(
            f"{path}: the file is larger than the limit of {max_bytes / 1e6:g} MB. "
            "Check that it is the right file, or shorten it."
        )
    if (checksums := _CHECKSUMS.get()) is not None:
        checksums.setdefault(file.absolute(), hashlib.sha256(data).hexdigest())
    return data


def _decode(data: bytes) -> str:
    for encoding in _WIDE_ENCODINGS:
        if data.startswith("\ufeff".encode(encoding)):
            return data.decode(encoding)
    head = data[:4096]
    if head.count(0) > len(head) // 16:
        return data.decode(max(_WIDE_ENCODINGS, key=lambda name: _ascii_count(head, name)))
    # Byte by byte, so that one stray byte does not garble the rest of a UTF-8 file.
    return data.decode("utf-8", errors="surrogateescape")


def _ascii_count(data: bytes, encoding: str) -> int:
    """How many bytes of `data` the encoding explains as printable ASCII."""
    text = data.decode(encoding, errors="ignore")
    return len("".join(re.findall(r"[ -~\t\r\n]+", text)).encode(encoding))
