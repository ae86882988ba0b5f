"""The base of every schema, and the check of a user's file against one."""

import re
from collections.abc import Mapping
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from gradedmeta._base.errors import InputError
from gradedmeta._files.schemas.annotations import spellings, types_within
from gradedmeta._files.schemas.messages import explain

Model = TypeVar("Model", bound=BaseModel)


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
        raise InputError(f"{source}: {explain(model, error.errors())}") from None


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
    if word in known:
        return word
    return next((other for other in known if folded(other) == folded(word)), word)


def folded(word: str) -> str:
    return re.sub(r"[-_ ]+", "_", word.strip().casefold())
