"""What a word or a number in a YAML file means."""

import re
from itertools import pairwise
from typing import Any

import yaml

from gradedmeta._base.typography import CURLY_QUOTES, NUMBER, plain_minus, quoted

UNTAGGED = "?"

_NUMBER_TAGS = ("tag:yaml.org,2002:int", "tag:yaml.org,2002:float")
_TEXT_TAG = "tag:yaml.org,2002:str"
_NOTHING = ("", "~", "null")
_TRUTH = {"true": True, "false": False}


class LineError(ValueError):
    """A fault on a line. The caller adds the name of the file."""

    def __init__(self, where: yaml.Node | int, message: str) -> None:
        super().__init__(message)
        self.line = where if isinstance(where, int) else where.start_mark.line + 1


def scalar_text(node: yaml.ScalarNode) -> str:
    """The text as typed, less the curly quotes that YAML does not know as quotes."""
    text: str = node.value
    if node.style or not text.startswith(tuple(CURLY_QUOTES)):
        return text
    if not any(quote in text[1:] for quote in CURLY_QUOTES):
        raise LineError(node, f"the curly quote in {quoted(text)} is not closed. Use ' instead.")
    return text[1:-1] if text[-1] in CURLY_QUOTES else text


def scalar_value(node: yaml.ScalarNode, as_text: bool = False) -> Any:
    """None, true, false, a decimal number, or else the text as typed."""
    if node.tag not in (UNTAGGED, _TEXT_TAG, *_NUMBER_TAGS):
        raise LineError(node, f"the tag {quoted(node.tag)} is not supported. Remove it.")
    text = scalar_text(node)
    if node.tag == _TEXT_TAG or (node.style and node.tag == UNTAGGED) or text != node.value:
        return text
    word = plain_minus(text).lower()
    if word in _NOTHING:
        return None
    if as_text:
        return text
    if word in _TRUTH:
        return _TRUTH[word]
    if re.fullmatch(r"[-+]?[0-9]{1,30}", word):
        return int(word)
    if re.fullmatch(NUMBER, word):
        return float(word)
    if re.fullmatch(r"[-+]?\.(inf|nan)", word):
        return float(word.replace(".", ""))
    # Neither thousands nor a list are written like 0,5 or 2,5e-3.
    if re.fullmatch(r"[-+]?(0,[0-9]+|[0-9]+,[0-9]+e[-+]?[0-9]+)", word):
        return float(word.replace(",", "."))
    if "," in word and re.fullmatch(r"[-+]?[0-9][0-9.,]*[0-9]", word):
        raise LineError(
            node,
            f"the comma in {quoted(text)} could mark decimals, thousands or a list. "
            "Write numbers as 2.5 or 2500, and a list as [2, 5].",
        )
    return text


def check_inline_commas(node: yaml.Node) -> None:
    """Refuse [0,5, 1,5] and {a: 0,5}, where YAML would cut a number in two at its comma."""
    if not isinstance(node, yaml.CollectionNode) or not node.flow_style:
        return
    is_list = isinstance(node, yaml.SequenceNode)
    items = node.value if is_list else [part for pair in node.value for part in pair]
    neighbours = list(pairwise(items))
    unspaced = [(a, b) for a, b in neighbours if b.start_mark.index == a.end_mark.index + 1]
    for left, right in unspaced:
        if not all(isinstance(item, yaml.ScalarNode) and not item.style for item in (left, right)):
            continue
        joined = plain_minus(f"{left.value},{right.value}")
        if not re.fullmatch(r"[-+]?[0-9]+,[0-9][^.]*", joined):
            continue
        # [1,2,3] is an ordinary list, so it takes a second sign of a decimal comma.
        if (
            not is_list
            or len(unspaced) < len(neighbours)
            or re.search(r",0[0-9]|,[0-9]+[^0-9]", joined)
            or (re.match(r"[-+]?0,", joined) and len(items) % 2 == 0)
        ):
            raise LineError(
                left,
                f"{quoted(joined)} could be one number or two. Write decimals with a point, "
                "and put a space after each comma between items.",
            )
