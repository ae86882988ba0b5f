"""A YAML file as a dictionary. PyYAML parses it; the values are read here, without its traps."""

import re
from pathlib import Path
from typing import Any

import yaml

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import DASHES, quoted, without_debris
from gradedmeta._files.text import read_text
from gradedmeta._files.yaml_values import (
    UNTAGGED,
    LineError,
    check_inline_commas,
    scalar_text,
    scalar_value,
)

MAX_BYTES = 250_000
MAX_DEPTH = 30
MAX_VALUES = 20_000

_TOO_DEEP = f"this is nested more than {MAX_DEPTH} levels deep, or contains itself. Flatten it."
_TOO_MANY = f"the file holds more than {MAX_VALUES:,} values, counting aliases. Use fewer."


def read_yaml(path: str | Path) -> dict[str, Any]:
    """The file's keys and values. An empty file has none."""
    text = without_debris(read_text(path, MAX_BYTES, labels_matter=True))
    text = re.sub(f"(?m)^([ \t]*)[{DASHES}](?=[ \t])", r"\1-", text)
    try:
        return _load(_without_tabs(text))
    except LineError as error:
        raise InputError(f"{path}: line {error.line}: {error}") from None
    except yaml.MarkedYAMLError as error:
        raise InputError(f"{path}: {_syntax_message(error, text)}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise InputError(
            f"{path}: line {line}: remove the unprintable character U+{error.character:04X}."
        ) from None


def _without_tabs(text: str) -> str:
    """Tabs as spaces, unless the nesting would depend on how wide a tab is."""
    tab = re.search(r"(?m)^ *\t[ \t]*[^\s#]", text)
    if tab and re.search(r"(?m)^ [ \t]*[^\s#]", text):
        line = text.count("\n", 0, tab.start()) + 1
        raise LineError(line, "tabs and spaces are mixed in the indentation. Use spaces only.")
    return text.expandtabs(2)


def _load(text: str) -> dict[str, Any]:
    composer = _Composer(text)
    documents = []
    while composer.check_node():
        try:
            node = composer.get_node()
        except (ValueError, OverflowError) as error:
            if isinstance(error, LineError):
                raise
            # PyYAML lets this through for an escape such as "\UFFFFFFFF".
            raise LineError(composer.line + 1, "this is not valid YAML. Retype it.") from None
        if node and node.value != "":
            documents.append(node)
    if not documents:
        return {}
    if len(documents) > 1:
        raise LineError(documents[1], "a second document starts here. Remove the --- above it.")
    if not isinstance(documents[0], yaml.MappingNode):
        raise LineError(documents[0], "expected lines of 'key: value', with a space after the ':'.")
    return _Builder().value(documents[0], depth=0)


class _Composer(yaml.BaseLoader):
    """Parses to nodes, and stops early on a file that is too deep or too long."""

    depth = 0
    count = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        self.count += 1
        if self.depth > MAX_DEPTH or self.count > 2 * MAX_VALUES:
            line = self.peek_event().start_mark.line + 1
            raise LineError(line, _TOO_DEEP if self.depth > MAX_DEPTH else _TOO_MANY)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        return UNTAGGED


class _Builder:
    """Turns nodes into values. Aliases are expanded here, so the limits apply again."""

    count = 0

    def value(self, node: yaml.Node, depth: int) -> Any:
        self.count += 1
        if depth > MAX_DEPTH or self.count > MAX_VALUES:
            raise LineError(node, _TOO_DEEP if depth > MAX_DEPTH else _TOO_MANY)
        if isinstance(node, yaml.ScalarNode):
            return scalar_value(node)
        if node.tag not in (UNTAGGED, "tag:yaml.org,2002:seq", "tag:yaml.org,2002:map"):
            raise LineError(node, f"the tag {quoted(node.tag)} is not supported. Remove it.")
        check_inline_commas(node)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, depth + 1) for item in node.value]
        return self._mapping(node, depth + 1)

    def _mapping(self, node: yaml.Node, depth: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                raise LineError(key_node, "a key must be a word. Remove the brackets around it.")
            key = scalar_text(key_node)
            if key in lines:
                raise LineError(
                    key_node,
                    f"the key {quoted(key)} is already given on line {lines[key]}. "
                    "Keep one, or start a new list item with '- '.",
                )
            lines[key] = key_node.start_mark.line + 1
            if key.lower() == "name" and isinstance(value_node, yaml.ScalarNode):
                # A name such as 007 or 1.10 is a label, and would not survive as a number.
                values[key] = scalar_value(value_node, as_text=True)
            else:
                values[key] = self.value(value_node, depth)
        merged = values.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise LineError(lines["<<"], "'<<' takes keys and values, as in '<<: *defaults'.")
            values = defaults | values
        return values


def _syntax_message(error: yaml.MarkedYAMLError, text: str) -> str:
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
    problem = f"{context}, {error.problem}" if "anchor" in context else error.problem
    return f"line {line + 1}: {quoted(lines[line].strip())} is not valid YAML ({problem}). {advice}"
