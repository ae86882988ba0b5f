"""What a schema's type annotations say: its keys, nested sections and limits."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import AliasChoices, BaseModel
from pydantic.fields import FieldInfo

from gradedmeta._base.units import Quantity


def types_within(annotation: Any) -> Iterator[Any]:
    """The type and all that it is built from, stopping at sections."""
    yield annotation
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is not Literal:
        for argument in arguments[:1] if origin is Annotated else arguments:
            yield from types_within(argument)


def sections_within(annotation: Any) -> list[type[BaseModel]]:
    classes = (kind for kind in types_within(annotation) if isinstance(kind, type))
    return [kind for kind in classes if issubclass(kind, BaseModel)]


def spellings(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """Each key that the model accepts, with its field. The main spelling comes first."""
    fields = {}
    for name, field in model.model_fields.items():
        alias = field.validation_alias or name
        for key in alias.choices if isinstance(alias, AliasChoices) else [alias]:
            fields[str(key)] = field
    return fields


def quantity_of(field: FieldInfo) -> Quantity | None:
    """The quantity that this key is annotated with, or whose `in_si` reads it, if any."""
    annotated = [kind for kind in types_within(field.annotation) if get_origin(kind) is Annotated]
    for item in [*field.metadata, *(each for kind in annotated for each in get_args(kind)[1:])]:
        owner = getattr(getattr(item, "func", None), "__self__", item)
        if isinstance(owner, Quantity):
            return owner
    return None


def limits(field: FieldInfo | None, broken: dict[str, Any]) -> dict[str, Any]:
    """The limit that was broken, such as {"le": 1}, and those declared along with it."""
    if field is None:
        return broken
    outer = _declared(field.metadata)
    for kind in types_within(field.annotation):
        if get_origin(kind) is Annotated:
            declared = outer | _declared(get_args(kind)[1:])
            if broken.items() <= declared.items():
                return declared
    return outer | broken


def _declared(metadata: Iterable[Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for item in metadata:
        if isinstance(item, FieldInfo):
            found |= _declared(item.metadata)
        for name in ("gt", "ge", "lt", "le"):
            if getattr(item, name, None) is not None:
                found[name] = getattr(item, name)
    return found
