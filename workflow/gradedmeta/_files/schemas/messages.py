"""Pydantic's errors as one sentence that names the key and says what to do."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from gradedmeta._base.typography import misspelling_of, quoted
from gradedmeta._files.schemas.annotations import limits, sections_within, spellings, types_within

_LIMIT_WORDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_EXPECTED = {
    "float": "a number, such as 0.5 or 1e-3",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text (put it in quotes)",
    "path": "the path of a file",
    **dict.fromkeys(("list", "tuple", "set", "frozen"), "a list, such as [a, b]"),
    **dict.fromkeys(("model", "dict"), "indented lines of 'key: value'"),
}
_WRONG_TYPE = re.compile(r".*_(type|parsing)|int_from_float|finite_number")


class _Fault(NamedTuple):
    error: Mapping[str, Any]
    path: tuple[str | int, ...]
    field: FieldInfo | None
    sibling_keys: list[str]


def explain(model: type[BaseModel], errors: list[Any]) -> str:
    """The first fault, as `key.path[2].x: what is wrong`."""
    first = _locate(model, errors[0])
    faults = [first, *(_locate(model, error) for error in errors[1:200])]
    # Each branch of a union reports. The one that got furthest is the one the user meant.
    branches = [fault for fault in faults if fault.path[: len(first.path)] == first.path]
    fault = max(branches, key=_progress)
    if fault.error["type"] == "missing":
        # A misspelt key is also a missing one, and the spelling is the better clue.
        unknown = (f for f in faults if f.error["type"] == "extra_forbidden")
        fault = next((f for f in unknown if f.path[:-1] == fault.path[:-1]), fault)
    where = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault.path)
    return f"{where.removeprefix('.')}: {_describe(fault)}" if where else _describe(fault)


def _progress(fault: _Fault) -> tuple[int, bool, bool]:
    kind = fault.error["type"]
    return len(fault.path), not _WRONG_TYPE.fullmatch(kind), kind != "literal_error"


def _locate(model: type[BaseModel], error: Mapping[str, Any]) -> _Fault:
    """Follow the error's location through the schema, leaving out the labels of unions."""
    annotation: Any = model
    path, field, keys = [], None, []
    for position, part in enumerate(error["loc"], 1):
        sections, label = sections_within(annotation), re.findall(r"\w+", str(part))
        is_dict = any(get_origin(kind) in (dict, Mapping) for kind in types_within(annotation))
        fields = {key: info for section in sections for key, info in spellings(section).items()}
        if error["type"] == "extra_forbidden" and position == len(error["loc"]):
            keys = list(fields)
        elif part in fields:
            field = fields[part]
            annotation = field.annotation
        elif labelled := [section for section in sections if section.__name__ in label]:
            annotation = labelled[0]
            continue
        elif isinstance(part, str) and ("[" in part or not is_dict):
            continue
        path.append(part)
    return _Fault(error, tuple(path), field, keys)


def _describe(fault: _Fault) -> str:
    kind, value, context = fault.error["type"], fault.error["input"], fault.error.get("ctx", {})
    if kind in ("value_error", "assertion_error"):
        return str(context["error"])
    if kind == "extra_forbidden":
        hint = _suggestion(str(fault.path[-1]), fault.sibling_keys)
        return f"unknown key.{hint} The valid keys are {', '.join(fault.sibling_keys)}."
    if kind == "missing":
        return "this is required. Add it."
    if kind.startswith(("greater_than", "less_than")):
        bounds = limits(fault.field, context)
        allowed = [
            f"{words} {_shown(bounds[name])}"
            for name, words in _LIMIT_WORDS.items()
            if name in bounds
        ]
        return f"{_shown(value)} is out of range. It must be {' and '.join(allowed)}."
    if kind in ("literal_error", "enum"):
        hint = _suggestion(str(value), re.findall(r"'([^']*)'", context["expected"]))
        return f"{_shown(value)} is not a choice.{hint} Use {context['expected']}."
    if kind == "too_short":
        return f"give at least {context['min_length']}; the list has {context['actual_length']}."
    if kind == "too_long":
        length = context["actual_length"] or "more"
        return f"give at most {context['max_length']}; the list has {length}."
    if _WRONG_TYPE.fullmatch(kind) and (expected := _EXPECTED.get(kind.split("_")[0])):
        return f"expected {expected}, but found {_shown(value)}."
    message = fault.error["msg"]
    return f"{_shown(value)} is not valid: {message[:1].lower()}{message[1:]}."


def _suggestion(word: str, known: list[str]) -> str:
    close = misspelling_of(word, known)
    return f" Did you mean {close!r}?" if close else ""


def _shown(value: Any) -> str:
    if value is None:
        return "an empty value"
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "keys and values"
    if isinstance(value, list | tuple):
        return "a list"
    return str(value).removesuffix(".0")
