"""The lines of a table split into entries, whatever separates them."""

import csv
import re
from collections.abc import Mapping
from typing import NamedTuple

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import CURLY_QUOTES, plain_minus, without_debris
from gradedmeta._files.tables.entries import Line, count_numerals

MAX_ROWS = 100_000
MAX_TITLE_ROWS = 1_000
MAX_ROW_LENGTH = 10_000
MAX_LONG_ROWS = 3  # for a table that runs along its rows
TOO_MANY_ROWS = f"the table has more than {MAX_ROWS:,} rows. Thin it out or average it."

# The comma is last, since beside any other separator it is a decimal mark.
SEPARATORS = (";", "\t", "|", " ", ",")
ALIGNED = "  "  # stands for two spaces or more, as between the columns that we print
# A spreadsheet's #N/A or #DIV/0! is a faulty value, and must not vanish as a comment.
COMMENT = re.compile(r"\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?]|#{3,}[,;\t]\s*[-\d])|%|//)")
_END_COMMENT = re.compile(r"(?<=[\d,;])\s+#(?:\s[^\"]*|[^,;\t\"]*)$")
# Between spaces, quotes hold an entry together and a unit in brackets stays with its name.
_SPACED_ENTRY = re.compile(r'"[^"]*"|\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]|/\s+\S+))?')
# A quoted entry, which a spreadsheet may have wrapped over a few lines.
_QUOTED = re.compile(
    r'(?m)(?:^|(?<=[,;\t|])) *"(?:[^"\n]|"")*(?:\n(?:[^"\n]|"")*){0,5}"(?=[,;\t|]|$)'
)
_WRAP = "\v"  # marks such a line break; `read_text` leaves none of its own
_INCH_MARK = re.compile(r"""[^"'].*[\d¼-¾⅐-⅞] ?["']{1,2}|[\d¼-¾⅐-⅞] ?["']{1,2}""")
_RULER = re.compile(r"(?=[-=─:|+\s]+$).*(?:---|===|───).*")  # under the headings


class SplitText(NamedTuple):
    """A file's rows and comments, and by row number the text that each row was split from."""

    rows: list[Line]
    comments: list[tuple[int, str]]
    separator: str
    texts: Mapping[int, str] = {}

    def text_of(self, row: Line) -> str:
        """The row as it stands in the file."""
        return self.texts.get(row[0]) or self.separator.join(row[1])

    def split_at(self, separator: str) -> "SplitText":
        """The same lines, cut at this separator."""
        rows = [(number, split_row(line, separator)) for number, line in self.texts.items()]
        # A lone "" is how a table of one column writes an empty entry.
        rows = [row for row in rows if row[1] or self.texts[row[0]] == '""']
        return self._replace(rows=rows, separator=separator)


def split_table(text: str) -> SplitText:
    """The rows that hold anything, and apart from them the comments."""
    text = plain_minus(without_debris(text))
    if not text.isascii():
        text = re.sub(f"[{CURLY_QUOTES}]", '"', text)
    # The generous factor leaves room for blank rows; the exact count comes later.
    if text.count("\n") > 10 * MAX_ROWS:
        raise InputError(TOO_MANY_ROWS)
    if '"' in text:  # A wrapped entry is made one line again, with the number of its first.
        text = _QUOTED.sub(lambda entry: entry[0].replace("\n", _WRAP), text)
    lines, comments = {}, []
    long_rows = last = 0
    for wrapped in text.split("\n"):
        number, line = last + 1, wrapped.replace(_WRAP, " ")
        last = number + wrapped.count(_WRAP)
        long_rows += len(line) > MAX_ROW_LENGTH
        if long_rows > MAX_LONG_ROWS or len(line) > 30 * MAX_ROWS:
            raise InputError(f"row {number} is too long. Put each point on a row of its own.")
        if comment := COMMENT.match(line):
            comments.append((number, line[comment.end() :]))
        elif (line.strip(' \t,;|"') or line == '""') and not _RULER.fullmatch(line):
            lines[number] = _END_COMMENT.sub("", line) if "#" in line else line
            if len(lines) > MAX_ROWS + MAX_TITLE_ROWS:
                raise InputError(TOO_MANY_ROWS)
    sample = list(lines.values())[:: len(lines) // 50 + 1]
    separator = max(SEPARATORS, key=lambda candidate: _rows_explained(sample, candidate))
    if not _rows_explained(sample, separator):  # Still split it, to name the entry at fault.
        unspaced = re.sub(r"(?<=\d) (?=[%A-Za-z])", "", "".join(sample))  # before a unit
        separator = max(SEPARATORS, key=unspaced.count)
    split = SplitText([], comments, separator, lines).split_at(separator)
    return split._replace(rows=[row for row in split.rows if row[1]])


def split_row(line: str, separator: str) -> list[str]:
    """The entries without quotes or padding, up to the last one that holds anything."""
    if separator == ALIGNED:
        entries = re.split(r"\s{2,}", line.strip())
    elif separator == " ":
        entries = _SPACED_ENTRY.findall(line) if re.search(r'["(\[/]', line) else line.split()
    elif '"' in line and len(line) < csv.field_size_limit():
        # One line at a time, so that an unclosed quote cannot swallow the rows below.
        entries = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        entries = line.split(separator)
    entries = [entry.strip(" \t") for entry in entries]
    if '"' in line or "'" in line:
        entries = [_unquoted(entry) for entry in entries]
    while entries and not entries[-1]:
        entries.pop()
    return entries


def _unquoted(entry: str) -> str:
    """The entry less its quotes. A mark behind a number, or one that stands alone, is a unit."""
    return entry if entry == '"' or _INCH_MARK.fullmatch(entry) else entry.strip(" \t\"'")


def _rows_explained(lines: list[str], separator: str) -> int:
    """How many lines the separator splits into two numbers or more."""
    return sum(count_numerals(split_row(line, separator)) >= 2 for line in lines)
