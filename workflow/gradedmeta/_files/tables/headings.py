"""The one way to read a heading or a title: each word is a known term, a unit, or unknown.

A table's `Glossary` says which terms and units it knows. Whoever reads a column must then account
for every word, so that `Re(ε)` is no index although it holds `Re`, and `30% infill` is no unit.
"""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import plain_minus, quoted

UNIT, FILLER = "unit", ""  # the meanings that every glossary has
# What makes a column go with another one, whatever the table is about.
UNCERTAINTY = r"err\w* std\w* st_dev\w* standard_dev\w* dev\w* sd sigma σ unc\w* ci ±"

MAX_TITLES = 50  # that are read, of those nearest to the numbers
_TOKEN = re.compile(r"[^\W_]+|'+|′+|[%\"°±√]")
_AMOUNT = re.compile(r"\b\d+ ?$")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})kHz|(?<=[A-Za-z])dB|(?<=[a-z]{4})[A-Z]")  # freqkHz
_LONGEST_UNIT = 8  # tokens
_OPENS_AN_ASIDE = re.compile(r"[^\W\d]\s*[(\[]")  # as in "S (m2/Hz)", which is not one unit
_LEADS_TO_UNIT = {"unit", "units", "vs", "versus"}
_SPELLINGS = {
    r"(?<![^\W_])in[ _]+(?=[\w(\[%])": " ",  # Elsewhere it is the inch.
    r"(?<=[\w)\]]) ?[(\[](?:1|-|a\.? ?u\.?|arb\.?(?: ?units?)?)[)\]]": "",
}


class UndeclaredError(InputError):
    """The file does not say clearly what it holds. Whoever knows a remedy adds it."""


class Word(NamedTuple):
    """A term of one or more words, a whole unit, or a word whose `meaning` is None."""

    text: str
    meaning: str | None


class Heading(NamedTuple):
    """All that a heading or a title says."""

    text: str
    words: list[Word]

    @property
    def meanings(self) -> set[str]:
        """Those of its terms. One term may have several, as "psd" is a power and a density."""
        known = (word.meaning.split() for word in self.words if word.meaning)
        return {meaning for meanings in known for meaning in meanings} - {UNIT}

    @property
    def units(self) -> list[str]:
        return [word.text for word in self.words if word.meaning == UNIT]

    @property
    def unknown(self) -> list[str]:
        return [word.text for word in self.words if word.meaning is None]

    def doubt(self, reading: str, plain: str) -> list[str]:
        """A remark if any word is unknown, with the `reading` and a `plain` heading for it."""
        if not self.unknown:
            return []
        return [
            f"in the heading {quoted(self.text)}, {quoted(' '.join(self.unknown))} is not "
            f"understood. The column is read as {reading}. If that is right, head it {plain!r}."
        ]


def _compiled(term: str) -> re.Pattern[str]:
    """A term's pattern, which never ends inside a word."""
    pattern = term.replace("_", r"[\s_.-]*") + r"(?:(?<!\w)|(?!\w))"
    return re.compile(pattern.replace(r"\w", r"[^\W_]"), re.IGNORECASE)


class Glossary:
    """The terms and the units of one sort of table."""

    def __init__(
        self, terms: dict[str, str], size_of: Callable[[str], Any], respell: Mapping[str, str] = {}
    ) -> None:
        """`terms` gives each meaning its patterns, parted by spaces and in any letter case.

        A `_` in a pattern joins two words in any way. The longest term wins, and then the first.
        Patterns to `respell` are rewritten beforehand, in order. `size_of` is false but for units.
        """
        self._terms = [
            (meaning, _compiled(term)) for meaning, each in terms.items() for term in each.split()
        ]
        self.size_of, self._spellings = size_of, {**respell, **_SPELLINGS}
        self._known: dict[str, Heading] = {}

    def read(self, typed: str) -> Heading:
        """The name comes first. After it, a unit wins unless a term is longer."""
        if typed in self._known:  # The search for a header tries each name many times.
            return self._known[typed]
        text = plain_minus(unicodedata.normalize("NFKC", typed[:500]))
        text = _CAMEL_CASE.sub(r" \g<0>", text)
        for pattern, spelling in self._spellings.items():
            text = re.sub(pattern, spelling, text, flags=re.IGNORECASE)
        tokens, words, done = list(_TOKEN.finditer(text)), list[Word](), 0
        ends = {token.end() for token in tokens}
        for index, token in enumerate(tokens):
            if token.start() < done:
                continue
            found = [(term.match(text, token.start()), meaning) for meaning, term in self._terms]
            terms = [(hit.end(), meaning) for hit, meaning in found if hit and hit.end() in ends]
            done, meaning = max(terms, key=lambda term: term[0], default=(token.end(), None))
            word = Word(text[token.start() : done], meaning)
            # After a number, a unit is that of the sample's thickness or the like.
            follows_unknown = words and words[-1].meaning is None
            is_amount = follows_unknown and _AMOUNT.search(text, 0, token.start())
            if not is_amount and (meaning is None or any(each.meaning for each in words)):
                unit, end = self._unit(text, tokens[index : index + _LONGEST_UNIT])
                if end >= done:
                    word, done = Word(unit, UNIT), end
            words.append(word)
        return self._known.setdefault(typed, Heading(typed, words))

    def _unit(self, text: str, tokens: list[re.Match[str]]) -> tuple[str, int]:
        """The longest unit that starts with the first token, and where it ends."""
        for last in reversed(tokens):
            unit = text[tokens[0].start() : last.end()]
            if _OPENS_AN_ASIDE.search(unit):
                continue
            # Tokens leave out the brackets at both ends, as in (m/s)^(1/2).
            unit = unit.translate(str.maketrans("[]{}", "()()"))
            depths = [unit[:k].count("(") - unit[:k].count(")") for k in range(len(unit) + 1)]
            unit = "(" * -min(depths) + unit + ")" * (depths[-1] - min(depths))
            if self.size_of(unit):
                return unit, last.end()
        return "", 0

    def unit_in_titles(self, titles: Sequence[str], subjects: Sequence[str]) -> tuple[Any, bool]:
        """The size of the one unit that titles give a column, and whether they clearly mean it.

        They do where the unit follows a term for the column, whose meaning is among `subjects`, as
        in "lengths in mm", or stands on a line with nothing but such terms and fillers.
        """
        declared, mentioned = {}, {}
        for _, words in map(self.read, titles[-MAX_TITLES:]):
            is_about_units = all(word.meaning in (*subjects, UNIT, FILLER) for word in words)
            for before, (text, meaning) in zip([Word("", None), *words], words, strict=False):
                if meaning != UNIT or not (size := self.size_of(text)):
                    continue
                # One letter is a unit only alone or after its name, and not in "Sample A".
                is_clear = is_about_units and (len(text) > 1 or len(words) == 1)
                if is_clear or before.meaning in subjects or before.text.lower() in _LEADS_TO_UNIT:
                    declared[size] = text
                elif len(text) > 1:
                    mentioned[size] = text
        if len(declared) > 1:
            units = " and ".join(declared.values())
            raise UndeclaredError(f"the titles give different units: {units}.")
        sizes = list(declared or mentioned)
        return sizes[0] if len(sizes) == 1 else None, bool(declared)
