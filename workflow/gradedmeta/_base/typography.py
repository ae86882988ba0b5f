"""What word processors and web pages put in place of plain characters."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060]")
_DASH = re.compile("[\u2010\u2011\u2012\u2013\u2014\u2212\uff0d]")
CURLY_QUOTES = "“”„‘’‚«»"

# A number with a decimal point, as a pattern to build on.
NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


def without_debris(text: str) -> str:
    """The text without the odd spaces and code fences that come with copying and pasting."""
    if "```" in text:
        text = re.sub(r"(?m)^```\w* *$", "", text)
    return text if text.isascii() else _INVISIBLE.sub("", _ODD_SPACE.sub(" ", text))


def plain_minus(text: str) -> str:
    return text if text.isascii() else _DASH.sub("-", text)


def may_be_thousands(text: str) -> bool:
    """Whether the mark in a number such as 1,234 or 1.234 could be a thousands separator."""
    return re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}", text) is not None


def quoted(text: str) -> str:
    """The user's text for a message: on one line, and cut short."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def misspelling_of(typed: str, known: Iterable[str]) -> str | None:
    """The known name that `typed` is a slip for, or a short form of.

    Each word must be close to its partner. "depth" shares most letters with "width", but a hint
    to use that would lead to a wrong result.
    """

    def likeness(name: str) -> float:
        ours, theirs = (re.findall(r"[^\W_]+", text.lower()) for text in (name, typed))
        if len(ours) != len(theirs):
            ratio = SequenceMatcher(None, "".join(ours), "".join(theirs)).ratio()
            return ratio if ratio >= 0.9 else 0
        ratios = [
            0.8
            if len(b) > 2 and a.startswith(b) and a != b
            else SequenceMatcher(None, a, b).ratio()
            for a, b in zip(ours, theirs, strict=True)
        ]
        return min(ratios, default=0)

    best = max(known, key=likeness, default=None)
    return best if best and likeness(best) >= 0.74 else None
