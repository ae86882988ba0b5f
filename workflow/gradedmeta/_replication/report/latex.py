"""Tables and numbers for LaTeX manuscripts. Tables need booktabs, and a long one longtable.

Manuscripts load nothing else for them, so a table cannot be scaled. It is fitted here instead:
by wrapping its text, then by smaller type, and at last by stacking its columns in parts.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from gradedmeta._replication.report.latex_text import escape, guarded, width
from gradedmeta._replication.report.layouts import LAYOUTS, TableColumn

_LINE = 345.0  # points: the text width of a default article
_LONGEST_WORD, _LONGEST_NAME, _LEAST_PROSE = 6.0, 9.5, 8.5  # ems; anything longer may be broken


class _Type(NamedTuple):
    size: int | None  # points; None is the manuscript's own
    em: float  # points: small type is wide for its size
    gap: float  # points between columns


# A 12 pt article has fewer ems to the line than a 10 pt one, and the first entry allows for that.
_TYPES = [_Type(None, 10.7, 12), _Type(9, 9.3, 8), _Type(8, 8.55, 6), _Type(7, 8.05, 5)]


@dataclass(frozen=True)
class _Filled:
    """A column with its entries. Widths are in ems."""

    column: TableColumn
    entries: Sequence[str]

    @cached_property
    def unwrapped(self) -> float:
        """The width with only the header wrapped."""
        return max(map(width, [*self.column.header.split(" "), *self.entries]))

    @cached_property
    def least(self) -> float:
        if not self.column.is_text:
            return self.unwrapped
        if self.column.share:
            return min(self.unwrapped, _LEAST_PROSE)
        words = (min(width(word), _LONGEST_WORD) for word in " ".join(self.entries).split(" "))
        return max(*map(width, self.column.header.split(" ")), *words)

    @property
    def comfortable(self) -> float:
        """The width below which smaller type reads better than more wrapping."""
        return max(self.least, min(self.unwrapped, _LONGEST_NAME * (2 if self.column.share else 1)))


def latex_table(name: str, rows: Sequence[Mapping[str, Any]]) -> str:
    layout = LAYOUTS[name]
    entries = layout.entries(rows)
    columns = [_Filled(c, [row[k] for row in entries]) for k, c in enumerate(layout.columns)]
    comfortable = sum(each.comfortable for each in columns)
    font = next((each for each in _TYPES[:2] if comfortable <= _room(columns, each)), _TYPES[2])
    if not _fits(columns, font) and _fits(columns, _TYPES[3]):
        font = _TYPES[3]
    parts = [_part(each, font, layout.is_long) for each in _split(columns, font)]
    if len(parts) > 1 and not layout.is_long:
        stacked = "\\\\\\noalign{\\medskip}\n".join(parts)
        parts = ["\\begin{tabular}{@{}l@{}}\n" + stacked + "\\end{tabular}%\n"]
    settings = rf"\setlength{{\tabcolsep}}{{{font.gap / 2:g}pt}}"
    if font.size:
        settings += rf"\fontsize{{{font.size}}}{{{font.size + 2}}}\selectfont"
    return guarded(f"\\begingroup{settings}%\n{''.join(parts)}\\endgroup\n")


def latex_macros(numbers: Mapping[str, str]) -> str:
    r"""A macro for each number: `best_well_loc` becomes \gmBestWellLoc."""
    texts = {key.title().replace("_", ""): escape(text) for key, text in numbers.items()}
    lines = (rf"\newcommand{{\gm{name}}}{{{text}}}" + "\n" for name, text in texts.items())
    return guarded("".join(lines))


def _room(columns: Sequence[_Filled], font: _Type) -> float:
    return (_LINE - font.gap * (len(columns) - 1)) / font.em


def _fits(columns: Sequence[_Filled], font: _Type) -> bool:
    return sum(each.least for each in columns) <= _room(columns, font)


def _split(columns: list[_Filled], font: _Type) -> list[list[_Filled]]:
    """The fewest even runs of columns that fit, each led by the first column."""
    first, *others = columns
    for count in range(1, len(others) + 1):
        ends = [len(others) * k // count for k in range(count + 1)]
        parts = [[first, *others[start:end]] for start, end in pairwise(ends)]
        if all(_fits(part, font) for part in parts):
            break
    return parts


def _widths(columns: Sequence[_Filled], font: _Type) -> list[float]:
    """Spare room goes first to names, then to all text by its share, and then to headers."""
    widths = [each.least for each in columns]
    for wanted in (
        [c.least if c.column.share else c.comfortable for c in columns],
        [c.unwrapped for c in columns],
        [max(c.unwrapped, width(c.column.header)) for c in columns],
    ):
        wishes = [want - has for want, has in zip(wanted, widths, strict=True)]
        spare = max(_room(columns, font) - sum(widths), 0)
        if sum(wishes) > spare:
            shares = [spare * (c.column.share or 1) for c in columns]
            wishes = list(map(min, wishes, shares))
            scale = spare / sum(wishes) if spare else 0
            return [has + scale * wish for has, wish in zip(widths, wishes, strict=True)]
        widths = wanted
    return widths


def _part(columns: Sequence[_Filled], font: _Type, is_long: bool) -> str:
    kinds, texts = [], []
    for each, room in zip(columns, _widths(columns, font), strict=True):
        side = "l" if each.column.is_text else "r"
        header = _header(each.column.header, room, side)
        # In a long table, stated widths line up the head at the first run of LaTeX.
        if room >= each.unwrapped and not (is_long and each.column.is_text):
            kinds.append(side)
            texts.append([header, *map(escape, each.entries)])
            continue
        share = int(1000 * room * font.em / _LINE) / 1000
        # Prose gains from a wider page, and a name must keep its room on a narrower one.
        kinds.append(
            rf"p{{{share}\linewidth}}" if each.column.share else f"p{{{room + 0.01:.2f}em}}"
        )
        texts.append([header, *(_wrapped(entry, room) for entry in each.entries)])
    head, *body = (" & ".join(row) + r" \tabularnewline" for row in zip(*texts, strict=True))
    kind = "longtable" if is_long else "tabular"
    lines = [rf"\begin{{{kind}}}{{@{{}}{''.join(kinds)}@{{}}}}", r"\toprule", head, r"\midrule"]
    if is_long:
        body = [r"\endhead", "\n\\addlinespace[2pt]\n".join(body)]
    return "\n".join([*lines, *body, r"\bottomrule", rf"\end{{{kind}}}%", ""])


def _header(text: str, room: float, side: str) -> str:
    first, *words = text.split(" ")
    lines = [first]
    for word in words:
        joined = f"{lines[-1]} {word}"
        lines[-1:] = [joined] if width(joined) <= room else [lines[-1], word]
    if len(lines) == 1:
        return escape(text)
    stacked = r"\\".join(map(escape, lines))
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{stacked}\end{{tabular}}"


def _wrapped(text: str, room: float) -> str:
    """A word wider than its column may break anywhere, with no hyphen that is not its own."""
    words = [
        escape(word) if width(word) <= room else r"\allowbreak{}".join(map(escape, word))
        for word in re.split(r"[ \n\t]", unicodedata.normalize("NFC", text))
    ]
    return r"\raggedright " + " ".join(words)
