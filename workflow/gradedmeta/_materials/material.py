"""A user's material, from a file or a dict, as the schema of its kind."""

import difflib
import numbers
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Protocol

from gradedmeta._base.errors import InputError, warn_of
from gradedmeta._base.paths import located
from gradedmeta._base.units import is_plain
from gradedmeta._files.schemas.annotations import spellings
from gradedmeta._files.schemas.checking import as_typed, checked, folded
from gradedmeta._files.yaml_file import MAX_DEPTH, read_yaml
from gradedmeta._kinds.bands.material import BandsMaterial
from gradedmeta._kinds.barriers.material import BarriersMaterial
from gradedmeta._kinds.beam.material import BeamMaterial
from gradedmeta._kinds.channel.material import ChannelMaterial
from gradedmeta._kinds.crystal.material import CrystalMaterial
from gradedmeta._kinds.duct.material import DuctMaterial
from gradedmeta._kinds.harvester.material import HarvesterMaterial
from gradedmeta._kinds.layers.material import LayeredMaterial
from gradedmeta._kinds.schema import Material
from gradedmeta._kinds.twoport.material import CircuitMaterial, ScatteringMaterial


class HoldsMaterial(Protocol):
    """A `gradedmeta.Cell`."""

    _material: Material


MaterialLike = str | os.PathLike[str] | Mapping[str, Any] | Material | HoldsMaterial

# Each kind, by the key that marks a file as one of that kind.
KINDS: dict[str, type[Material]] = {
    schema.mark: schema
    for schema in (
        LayeredMaterial,
        DuctMaterial,
        BeamMaterial,
        CrystalMaterial,
        ChannelMaterial,
        HarvesterMaterial,
        BarriersMaterial,
        CircuitMaterial,
        ScatteringMaterial,
        BandsMaterial,
    )
}


def read_material(source: MaterialLike) -> Material:
    """Data files are found from the file's folder, or for a dict from the working directory."""
    if isinstance(source := getattr(source, "_material", source), Material):  # or a Cell's
        return source
    if isinstance(source, Mapping):
        label, folder, data = "material", Path(), plain_values(source, "material", MAX_DEPTH)
    elif isinstance(source, str | os.PathLike):
        label = os.fsdecode(source)
        data, folder = read_yaml(label), located(label).parent
    else:
        raise InputError(
            "material: expected the path of a file, a dict with its keys or a Cell, but found "
            f"{type(source).__name__}."
        )
    return material_of(schema_of(data, label), data, label, folder)


def material_of(schema: type[Material], data: Any, label: str, folder: Path = Path()) -> Material:
    """The checked material, with a warning for each of its remarks."""
    material = checked(schema, data, label, context=folder)
    material._source = label
    warn_of(label, dict.fromkeys([*_absurdities(material, data), *material.remarks()]))
    return material


def plain_values(value: Any, key: str, depth: int) -> Any:
    """Python's and NumPy's values as those that a file could hold."""
    if depth < 0:
        raise InputError("material: the dict is nested too deeply, or contains itself.")
    if isinstance(value, Mapping):
        return {k: plain_values(item, f"{key}.{k}", depth - 1) for k, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_values(item, f"{key}[{k}]", depth - 1) for k, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    is_network = hasattr(value, "z0") or hasattr(value, "ntwk_set")  # of scikit-rf
    if is_network or value is None or isinstance(value, str | int | complex):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    raise InputError(
        f"{key.replace('.', ': ', 1)}: expected a number, text, a path, a list or a dict, but "
        f"found {type(value).__name__}."
    )


def schema_of(data: Mapping[str, Any], label: str = "material") -> type[Material]:
    """The schema of the kind that a material's keys mark it as."""
    keys = [folded(str(key)) for key in data]
    marks = [mark for mark in KINDS if mark in keys]
    # A misspelt mark leads to its schema, which then points the slip out.
    unknown = [key for key in keys if not any(key in spellings(kind) for kind in KINDS.values())]
    marks += [
        mark
        for mark, kind in KINDS.items()
        if set(marks) <= spellings(kind).keys() - {mark}
        and difflib.get_close_matches(mark, unknown, cutoff=0.75)
    ]
    # One kind's mark may be a plain key of another, as a harvester has a beam.
    marks = [m for m in marks if not any(m in spellings(KINDS[o]) for o in marks if o != m)]
    if len(marks) > 1 and set(marks) <= set(keys):
        raise InputError(
            f"{label}: {marks[0]!r} and {marks[1]!r} are different kinds of material, which "
            "cannot be mixed. Keep one."
        )
    if not marks:
        first, *others = KINDS
        raise InputError(
            f"{label}: {first}: this is required, or else one of {', '.join(others)}. Add it."
        )
    for key in keys:
        owners = [mark for mark, kind in KINDS.items() if key in spellings(kind)]
        if owners and marks[0] not in owners:
            raise InputError(
                f"{label}: {key}: this goes with {' or '.join(map(repr, owners))}, not with "
                f"{marks[0]!r}, and kinds of material cannot be mixed. Remove it."
            )
    return KINDS[marks[0]]


def _absurdities(material: Material, data: Mapping[str, Any]) -> Iterator[str]:
    """One remark for all the plain numbers that look as if their unit was forgotten."""
    found = []
    for key, quantity, low, high in material.usual():
        value, typed = as_typed(material, data, key)
        if is_plain(typed) and not low <= value <= high:
            size = "small" if value < low else "large"
            read = f"{value:g} {quantity.unit}" if quantity.unit else f"{100 * value:g}%"
            found.append((key, f"{value:g} has no unit, so it is read as {read}", size))
    if found:
        (key, reading, size), others = found[0], [key for key, *_ in found[1:]]
        listed = ", ".join(others[:4]) + (f" and {len(others) - 4} more" if others[4:] else "")
        also = f" Check {listed} too." if others else ""
        yield f"{key}: {reading}, which is unusually {size}. Add the unit that you mean.{also}"
