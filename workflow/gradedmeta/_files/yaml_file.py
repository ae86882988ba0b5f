"""A YAML file as a dictionary. PyYAML parses it; the values are read here, without its traps."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.typography import CURLY_QUOTES, NUMBER, plain_minus, quoted, without_debris
from gradedmeta._files.text import read_text

MAX_BYTES = 250_000
MAX_DEPTH = 30
MAX_VALUES = 20_000

_TOO_DEEP = f"this is nested more than {MAX_DEPTH} levels deep, or contains itself. Flatten it."
_TOO_MANY = f"the file holds more than {MAX_VALUES:,} values, counting aliases. Use fewer."
_UNTAGGED = "?"
_NUMBER_TAGS = ("tag:yaml.org,2002:int", "tag:yaml.org,2002:float")
_TEXT_TAG = "tag:yaml.org,2002:str"
_NOTHING = ("", "~", "null")
_TRUTH = {"true": True, "false": False}


def read_yaml(path: str | Path) -> dict[str, Any]:
    """The file's keys and values. An empty file has none."""
    text = without_debris(read_text(path, MAX_BYTES, labels_matter=True))
    text = re.sub(r"(?m)^[ \t]*\S(?=[ \t])", lambda bullet: plain_minus(bullet[0]), text)
    with naming(path, InputError):
        if not (documents := _documents(text)):
            return {}
        first, *others = documents
        if others:
            raise _fault(others[0], "a second document starts here. Remove the --- above it.")
        if not isinstance(first, yaml.MappingNode):
            raise _fault(first, "expected lines of 'key: value', with a space after the ':'.")
        return _Builder().value(first, depth=0)


def _fault(where: yaml.Node | int, message: str) -> InputError:
    """A refusal that names a line, or the line on which a node starts."""
    line = where if isinstance(where, int) else where.start_mark.line + 1
    return InputError(f"line {line}: {message}")


def _documents(text: str) -> list[yaml.Node]:
    """Those that hold anything. Tabs count as spaces, unless their width would matter."""
    tab = re.search(r"(?m)^ *\t[ \t]*[^\s#]", text)
    if tab and re.search(r"(?m)^ [ \t]*[^\s#]", text):
        line = text.count("\n", 0, tab.start()) + 1
        raise _fault(line, "tabs and spaces are mixed in the indentation. Use spaces only.")
    try:
        composer, documents = _Composer(text.expandtabs(2)), []
        while composer.check_node():
            documents.append(composer.get_node())
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        raise _syntax_fault(error, text) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise _fault(line, f"remove the unprintable character U+{error.character:04X}.") from None
    except (ValueError, OverflowError):
        # PyYAML lets this through for an escape such as "\UFFFFFFFF".
        raise _fault(composer.line + 1, "this is not valid YAML. Retype it.") from None
    return [node for node in documents if node and node.value != ""]


class _Composer(yaml.BaseLoader):
    """Parses to nodes, and stops early on a file that is too deep or too long."""

    depth = 0
    count = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        self.count += 1
        if self.depth > MAX_DEPTH or self.count > 2 * MAX_VALUES:
            line = self.peek_event().start_mark.line + 1
            raise _fault(line, _TOO_DEEP if self.depth > MAX_DEPTH else _TOO_MANY)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        return _UNTAGGED


class _Builder:
    """Turns nodes into values. Aliases are expanded here, so the limits apply again."""

    count = 0

    def value(self, node: yaml.Node, depth: int) -> Any:
        self.count += 1
        if depth > MAX_DEPTH or self.count > MAX_VALUES:
            raise _fault(node, _TOO_DEEP if depth > MAX_DEPTH else _TOO_MANY)
        if isinstance(node, yaml.ScalarNode):
            return _scalar_value(node)
        if node.tag not in (_UNTAGGED, "tag:yaml.org,2002:seq", "tag:yaml.org,2002:map"):
            raise _fault(node, f"the tag {quoted(node.tag)} is not supported. Remove it.")
        _check_inline_commas(node)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, depth + 1) for item in node.value]
        return self._mapping(node, depth + 1)

    def _mapping(self, node: yaml.Node, depth: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                raise _fault(key_node, "a key must be a word. Remove the brackets around it.")
            key = _scalar_text(key_node)
            if key in lines:
                raise _fault(
                    key_node,
                    f"the key {quoted(key)} is already given on line {lines[key]}. "
                    "Keep one, or start a new list item with '- '.",
                )
            lines[key] = key_node.start_mark.line + 1
            if key.lower() == "name" and isinstance(value_node, yaml.ScalarNode):
                # A name such as 007 or 1.10 is a label, and would not survive as a number.
                values[key] = _scalar_value(value_node, as_text=True)
            else:
                values[key] = self.value(value_node, depth)
        merged = values.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise _fault(lines["<<"], "'<<' takes keys and values, as in '<<: *defaults'.")
            values = defaults | values
        return values


def _syntax_fault(error: yaml.MarkedYAMLError, text: str) -> InputError:
    context = error.context or ""
    # An unclosed quote or bracket, or a missing colon, is noticed only on a later line.
    starts_earlier = any(word in context for word in ("quoted", "flow", "simple key"))
    mark = error.context_mark if starts_earlier else error.problem_mark
    lines = text.rstrip().split("\n")
    line = min(mark.line if mark else 0, len(lines) - 1)
    if "double-quoted" in context:
        advice = "Use single quotes around text with a backslash."
    elif "quoted" in context or "flow" in context:
        advice = "Close each quote and bracket, and put commas between the items."
    else:
        advice = (
            "Check the indentation and the space after each ':' here and on the line above, "
            "and quote text that holds ': ' or starts with a symbol."
        )
    shown = quoted(lines[line].strip())
    problem = f"{context}, {error.problem}" if "anchor" in context else error.problem
    return _fault(line + 1, f"{shown} is not valid YAML ({problem}). {advice}")


def _scalar_text(node: yaml.ScalarNode) -> str:
    """The text as typed, less the curly quotes that YAML does not know as quotes."""
    text: str = node.value
    if node.style or not text.startswith(tuple(CURLY_QUOTES)):
        return text
    if not any(quote in text[1:] for quote in CURLY_QUOTES):
        raise _fault(node, f"the curly quote in {quoted(text)} is not closed. Use ' instead.")
    return text[1:-1] if text[-1] in CURLY_QUOTES else text


def _scalar_value(node: yaml.ScalarNode, as_text: bool = False) -> Any:
    """None, true, false, a decimal number, or else the text as typed."""
    if node.tag not in (_UNTAGGED, _TEXT_TAG, *_NUMBER_TAGS):
        raise _fault(node, f"the tag {quoted(node.tag)} is not supported. Remove it.")
    text = _scalar_text(node)
    if node.tag == _TEXT_TAG or (node.style and node.tag == _UNTAGGED) or text != node.value:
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
        raise _fault(
            node,
            f"the comma in {quoted(text)} could mark decimals, thousands or a list. "
            "Write numbers as 2.5 or 2500, and a list as [2, 5].",
        )
    return text


def _check_inline_commas(node: yaml.Node) -> None:
    """Refuse [0,5, 1,5] and {a: 0,5}, where YAML would cut a number in two at its comma."""
    if not isinstance(node, yaml.CollectionNode) or not node.flow_style:
        return
    is_list = isinstance(node, yaml.SequenceNode)
    items = node.value if is_list else [part for pair in node.value for part in pair]
    unspaced = [(a, b) for a, b in pairwise(items) if b.start_mark.index == a.end_mark.index + 1]
    for left, right in unspaced:
        if not all(isinstance(item, yaml.ScalarNode) and not item.style for item in (left, right)):
            continue
        joined = plain_minus(f"{left.value},{right.value}")
        if not re.fullmatch(r"[-+]?[0-9]+,[0-9][^.]*", joined):
            continue
        # [1,2,3] is an ordinary list, so it takes a second sign of a decimal comma.
        if (
            not is_list
            or len(unspaced) < len(items) - 1
            or re.search(r",0[0-9]|,[0-9]+[^0-9]", joined)
            or (re.match(r"[-+]?0,", joined) and len(items) % 2 == 0)
        ):
            raise _fault(
                left,
                f"{quoted(joined)} could be one number or two. Write decimals with a point, "
                "and put a space after each comma between items.",
            )
