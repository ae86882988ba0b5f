"""The base of every schema, and the check of a user's file against one."""

import re
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic.fields import FieldInfo

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import misspelling_of, quoted
from gradedmeta._files.schemas.annotations import limits, sections_within, spellings, types_within

Model = TypeVar("Model", bound=BaseModel)

_LIMITS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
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


class Section(BaseModel):
    """Keys and values that a user typed: lenient about spelling, strict about meaning."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        # The validator defined last runs first, so a subclass's own ones see tidy keys.
        tidy: Any = classmethod(_tidy_section)
        setattr(cls, f"tidy_{cls.__name__}", model_validator(mode="before")(tidy))


def checked(model: type[Model], data: Any, source: str, context: Any = None) -> Model:
    """`data` as a `model`, or one InputError that names `source` and the key at fault."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        raise InputError(f"{source}: {_explain(model, error.errors())}") from None


def as_typed(section: BaseModel, data: Any, key: str) -> tuple[Any, Any]:
    """The value at a key such as `layers[1].speed`, and what `data` held there, if anything."""
    value: Any = section
    for part in re.findall(r"\w+", key):
        if part.isdigit():
            value, data = value[int(part)], data[int(part)]
        else:
            value, data = getattr(value, part), _tidy_section(type(value), data).get(part)
    return value, data


def _tidy_section(model: type[BaseModel], data: Any) -> Any:
    if data is None:  # A heading whose keys are all commented out.
        return {}
    if not isinstance(data, Mapping):
        return data
    fields = spellings(model)
    tidy: dict[str, Any] = {}
    typed_as: dict[str, Any] = {}
    for typed, value in data.items():
        key = _respelled(str(typed), list(fields))
        if key in fields:
            value = _tidy_value(value, list(types_within(fields[key].annotation)))
            key = next(first for first, field in fields.items() if field is fields[key])
        if key in tidy:
            raise ValueError(f"{typed_as[key]!r} and {typed!r} are the same key. Keep one.")
        tidy[key], typed_as[key] = value, typed
    return tidy


def _tidy_value(value: Any, types: list[Any]) -> Any:
    if isinstance(value, list | tuple):
        items = [_tidy_value(item, types) for item in value]
        return items if isinstance(value, list) else tuple(items)
    if isinstance(value, dict) and any(get_origin(kind) in (dict, Mapping) for kind in types):
        return {key: _tidy_value(item, types) for key, item in value.items()}
    choices = [choice for kind in types if get_origin(kind) is Literal for choice in get_args(kind)]
    if isinstance(value, bool) and not any(k in (bool, Any) for k in [*types, *map(type, choices)]):
        # Pydantic would take True for 1. As a word, it is refused wherever a number belongs.
        value = str(value).lower()
    if isinstance(value, str):
        return _respelled(value, [choice for choice in choices if isinstance(choice, str)])
    return value


def _respelled(word: str, known: list[str]) -> str:
    """The known word that differs only in case or in what joins its parts, else `word`."""
    alike = (other for other in known if folded(other) == folded(word))
    return word if word in known else next(alike, word)


def folded(word: str) -> str:
    return re.sub(r"[-_ ]+", "_", word.strip().casefold())


class _Fault(NamedTuple):
    error: Mapping[str, Any]
    path: tuple[str | int, ...]
    field: FieldInfo | None
    sibling_keys: list[str]


def _explain(model: type[BaseModel], errors: list[Any]) -> str:
    """The first fault, as `key.path[2].x: what is wrong`."""
    first, *_ = faults = [_locate(model, error) for error in errors[:200]]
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
        allowed = [f"{words} {_shown(bounds[k])}" for k, words in _LIMITS.items() if k in bounds]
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
