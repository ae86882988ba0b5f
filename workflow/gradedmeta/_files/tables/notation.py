"""What programs print in place of a plain table: their own numerals, and lists in brackets."""

import re
from collections.abc import Callable
from typing import TypeVar

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import NUMBER, plain_minus, quoted, without_debris
from gradedmeta._files.tables.entries import Line
from gradedmeta._files.tables.lines import COMMENT, SplitText, split_table

Result = TypeVar("Result")

_UNSIGNED = NUMBER.removeprefix("[-+]?")
_ZERO = r"0[.0]*(?:[eE][-+]?0+)?"
# In order: each pattern and what it becomes. None of them adds or removes a line.
_REWRITES = {
    rf"\b(?:np\.|numpy\.)?(?:float\d*|int\d*|Float|HFloat|Integer|mpf|S)\('?({NUMBER})'?\)": r"\1",
    r"\b(?:Rational|Fraction)[(\[](-?\d+), *(\d+)[)\]]": r"\1/\2",
    r"(?<=[\d.])`+[\d.]*": "",  # Mathematica's mark of precision
    r"(?<=[\d.])\*\^": "e",
    r"(?<=[\d.]) ?[*×·x] ?10(?:\^|\*\*)(?:[({]([-+]?\d+)[)}]|([-+]?\d+))": r"e\1\2",
    rf"\(({NUMBER})[-+]{_ZERO}j\)": r"\1",  # real numbers in a complex array
    rf"(?<=[\d.]) ?[-+] ?{_ZERO}(?:im|[ij])\b": "",
    r"(?m)^ *\[\d+,\]": "",  # R's labels of a matrix
    r"\[,(\d+)\]": r"V\1",
    r"(?m)^ *(?:\[\d+ rows x \d+ columns\]|(?:Name: .*)?dtype: \w+|[&)]|\\[a-z]+(?:{.*})?) *$": "",
    r"(?m)(?<=\S) *\\\\(?: *\\hline)? *$": "",  # LaTeX
    r"(?<=\S) ?& ?": "\t",
    r'(?<=") ?, +': ",",  # so that the space is not taken for the separator
    r"(?<=\S) +, +": ", ",
}
_FRACTION = re.compile(rf"(?<![\w./^])({_UNSIGNED}) ?//? ?({_UNSIGNED})(?![\w./^])")
_COMMA_PAIR = re.compile(r"(?m)^ *(-?\d+(?:,\d+(?:[eE][-+]?\d+)?)?), +(-?\d[\d,eE+-]*) *$")

_INNERMOST = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LABEL = re.compile(r"([^\W\d]\w*)[\"']? *(?::=|=|<-|:) *(?:[\w.]*[(\[]? *)$")
# Around the lists stand names, and sizes or options such as Matrix(5, 2, ...) and Out[3]=.
_DECORATION = re.compile(r"\(\*.*?\*\)|\b(?:In|Out) ?\[\d+\]|(?<=Matrix\()\d+, *\d+,|\(%[io]\d+\)")


def in_any_notation(text: str, read: Callable[[SplitText], Result]) -> Result:
    """What `read` makes of the plain table, or failing that, of a program's own notation."""
    try:
        return read(split_table(text))
    except InputError:
        return read(_split_notation(text))


def _split_notation(text: str) -> SplitText:
    text = plain_minus(without_debris(text))
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text)
    text = _FRACTION.sub(_decimal, text)
    # Digitisers in many countries write 0,25, 0,5.
    if any("," in x + g for x, g in _COMMA_PAIR.findall(text)):
        text = _COMMA_PAIR.sub(r"\1;\2", text)
    rows = _bracketed(text)
    return SplitText(rows, [], " ") if rows else split_table(text)


def _decimal(fraction: re.Match[str]) -> str:
    above, below = float(fraction[1]), float(fraction[2])
    return f"{above / below:.17e}" if below else fraction[0]


def _bracketed(text: str) -> list[Line]:
    """A row for each innermost list, if the text is nothing but lists and their names."""
    text = "\n".join("" if COMMENT.match(line) else line for line in text.split("\n"))
    text = _DECORATION.sub("", text)
    lists = list(_INNERMOST.finditer(text))
    if not any(re.match(rf"\s*{NUMBER}[\s,;]+[-+.\d]", each[1]) for each in lists):
        return []
    rows, number, end = [], 1, 0
    for each in lists:
        before = text[end : each.start()]
        _refuse_numbers_in(before, number)
        number, end = number + before.count("\n"), each.end()
        label = _LABEL.search(before[-100:]) if 1 < len(lists) < 4 else None
        # One list alone is a MATLAB matrix. Among several, a line break only wraps a long one.
        for part in re.split(r"(?<=[;\n])", each[1]) if len(lists) == 1 else [each[1]]:
            entries = [entry.strip("\"'") for entry in re.findall(r"[^\s,;]+", part)]
            if entries:
                rows.append((number, [label[1], *entries] if label else entries))
            number += part.count("\n")
    _refuse_numbers_in(text[end:], number)
    return rows


def _refuse_numbers_in(between: str, first_line: int) -> None:
    """Nothing that stands between the lists may be dropped if it could be data."""
    if found := re.search(r"(?<![\w.])\.?\d|\.\.\.|<<", between):
        offset = between.count("\n", 0, found.start())
        raise InputError(
            f"row {first_line + offset}: {quoted(between.splitlines()[offset].strip())} is not a "
            "list of numbers. Write out every point in decimals, as N[...] or evalf(...) does."
        )
