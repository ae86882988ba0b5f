"""A stack's table of parts: a row for each layer, which names one of the material's media.

The values of its `Parts` are the thickness, the constants of `CONSTANTS`, and three of whole
numbers: `medium`, the place in the list of media; `substance`, equal in layers that are of the very
same stuff; and `cell_number`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Columns, Indices
from gradedmeta._base.units import DENSITY, LENGTH, PLAIN, SPEED
from gradedmeta._kinds.layers.media import CONSTANTS, Medium, Surroundings
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column, EntryError, Given, Parts, given_or


def _loosely(name: str) -> str:
    """A name without its letter case, or the quotes, dashes and spaces that a file may change."""
    plain = re.sub("[\"'“”„‘’‚«»]", "", re.sub("[\u2010-\u2014\u2212]", "-", name))
    return " ".join(plain.casefold().split())


@dataclass(frozen=True, eq=False)
class LayerTable(Kind):
    """Turns tables into `Parts` and back. With no `substrate`, the stack ends in a rigid wall."""

    thicknesses: Sequence[float]  # of the cell's layers
    media: Sequence[Medium]
    surroundings: Surroundings
    substrate: Medium | None

    columns = (
        Column("layer", role="counter", title="layer"),
        Column("cell_number", role="label"),
        Column("material", role="label", is_text=True, title="material"),
        Column("start", LENGTH, role="derived"),
        Column("thickness", LENGTH, 1e-12, 1e5, title="thickness"),
        Column("index", PLAIN, 1e-4, 1e4, may_be_empty=True),
        Column("extinction", PLAIN, 0, 1e5, may_be_empty=True),
        Column("index_data", role="label", is_text=True, may_be_empty=True),
        Column("speed", SPEED, 1e-6, 3e8, may_be_empty=True),
        Column("density", DENSITY, 1e-3, 1e5, may_be_empty=True),
        Column("loss_factor", PLAIN, 0, 100, may_be_empty=True),
    )

    @cached_property
    def _all_media(self) -> list[Medium]:
        """The cell's media, the surroundings, and any substrate."""
        return [*self.media, self.surroundings, *filter(None, [self.substrate])]

    @cached_property
    def _names(self) -> list[str]:
        """A medium with no name is called by its place in the material."""
        places = [f"layer {k + 1}" for k in range(len(self.media))] + ["surroundings", "substrate"]
        return [each.name or place for each, place in zip(self._all_media, places, strict=False)]

    @cached_property
    def _constants(self) -> dict[str, Array]:
        """Each constant of each medium, or NaN where the medium has no such thing."""
        return {name: np.array([m.constant(name) for m in self._all_media]) for name in CONSTANTS}

    def parts(self, count: int, given: Given) -> Parts:
        """With no names, the layers repeat the cell's. With no cell numbers, so do the cells."""
        per_cell, rows = len(self.thicknesses), np.arange(count)[:, None]
        medium = self._named(given)[:, None] if "material" in given else rows % per_cell
        if "thickness" not in given and (medium >= per_cell).any():
            part = int(np.argmax(medium >= per_cell))
            raise EntryError(part, "thickness", "this medium has none of its own; add the column")
        own_thickness = np.take(self.thicknesses, medium, mode="clip")
        values = {"thickness": given_or(given, "thickness", own_thickness, count)}
        is_changed = np.zeros((count, 1), dtype=bool)
        for name, by_medium in self._constants.items():
            own = values[name] = by_medium[medium]
            if name in given:
                self._require_constant(name, own, given[name], medium)
                values[name] = given_or(given, name, own, count)
                is_changed |= (np.abs(values[name] - own) > 0).any(axis=1, keepdims=True)
        values["medium"] = medium
        values["substance"] = np.where(is_changed, len(self._all_media) + rows, medium)
        values["cell_number"] = rows // per_cell + 1
        if "cell_number" in given:  # a new cell starts wherever the number changes
            is_new = np.diff(given["cell_number"], axis=0, prepend=np.nan) != 0
            values["cell_number"] = np.cumsum(is_new, axis=0)
        return Parts(values)

    def _named(self, given: Given) -> Indices:
        """The medium that each row names."""
        places: dict[str, list[int]] = {}
        for place, name in enumerate(self._names):
            places.setdefault(name, []).append(place)
        for name in self._names:  # letter case is free, unless it tells two media apart
            places.setdefault(_loosely(name), places[name])
        found = []
        for row, typed in enumerate(given["material"][:, 0].tolist()):
            candidates = places.get(typed) or places.get(_loosely(typed))
            if not candidates:
                known = ", ".join(map(repr, dict.fromkeys(self._names)))
                problem = f"{typed!r} is not one of the material's media; use one of {known}"
                raise EntryError(row, "material", problem)
            found.append(self._meant(row, candidates, given))
        return np.array(found)

    def _meant(self, row: int, candidates: list[int], given: Given) -> int:
        """Of the media with a row's name, the one that its other entries point to."""
        in_turn = row % len(self.thicknesses)
        candidates = sorted(candidates, key=lambda place: place != in_turn)
        source = given["index_data"][row, 0] if "index_data" in given else ""
        stated = {name: given[name][row, 0] for name in CONSTANTS if name in given}
        stated = {name: value for name, value in stated.items() if not np.isnan(value)}

        def agrees(place: int) -> bool:
            return source in ("", self._all_media[place].source) and all(
                value == self._constants[name][place] for name, value in stated.items()
            )

        if matching := [place for place in candidates if agrees(place)]:
            return matching[0]
        name = self._names[candidates[0]]
        if source not in ("", self._all_media[candidates[0]].source):
            problem = f"{source!r} is not the data of {name!r}; correct it, or remove the column"
            raise EntryError(row, "index_data", problem)
        # A layer may have constants of its own. But those of another medium, to the last digit,
        # are what is left over when the name alone is edited.
        defining = next((each for each in ("index", "speed") if each in stated), None)
        if defining and (others := list(filter(agrees, range(len(self.thicknesses))))):
            problem = (
                f"the constants are those of {self._names[others[0]]!r}, but the row names "
                f"{name!r}; make them agree, or remove the columns of constants"
            )
            raise EntryError(row, defining, problem)
        return candidates[0]

    def _require_constant(self, name: str, own: Array, stated: NDArray, medium: Indices) -> None:
        """Refuse a constant for a medium that has no such thing, as a speed beside an index."""
        if (is_foreign := (np.isnan(own) & ~np.isnan(stated)).any(axis=1)).any():
            row = int(is_foreign.argmax())
            place = int(medium[row, 0])
            what = "is given by optical data" if self._all_media[place].data else f"has no {name}"
            problem = (
                f"{self._names[place]!r} {what} in the material; leave this out, or change that"
            )
            raise EntryError(row, name, problem)

    def _own_media(self, parts: Parts) -> Indices:
        """Each layer's medium. One that has come to equal another of the cell's is that one."""
        medium = parts["medium"][:, 0].copy()
        is_changed = parts["substance"][:, 0] != medium
        stated = np.transpose([parts[name][:, 0] for name in CONSTANTS])  # (layers, constants)
        for place in reversed(range(len(self.thicknesses))):
            own = [self._constants[name][place] for name in CONSTANTS]
            is_equal = np.isclose(stated, own, rtol=0, atol=0, equal_nan=True).all(axis=1)
            medium[is_changed & is_equal] = place
        return medium

    def table(self, parts: Parts) -> Columns:
        """A constant is listed if any layer has it, and is empty in those that do not."""
        thickness, medium = parts["thickness"][:, 0], self._own_media(parts).tolist()
        table: Columns = {
            "layer": np.arange(1, len(parts) + 1),
            "cell_number": parts["cell_number"][:, 0],
            "material": [self._names[place] for place in medium],
            "start_m": np.append(0.0, np.cumsum(thickness)[:-1]),
            "thickness_m": thickness,
        }
        constants = {"index_data": [self._all_media[place].source for place in medium]}
        listed = {"index_data": np.array([bool(source) for source in constants["index_data"]])}
        for name in CONSTANTS:
            constants[name] = parts[name][:, 0].tolist()
            # A loss of 0 is written out only where an empty entry would bring back the medium's.
            listed[name] = (parts[name][:, 0] > 0) | (self._constants[name][medium] > 0)
        # The columns stand in the order in which the layers bring them up.
        used = [name for name in constants if listed[name].any()]
        for name in sorted(used, key=lambda name: listed[name].argmax()):
            entries = zip(constants[name], listed[name].tolist(), strict=True)
            table[self.column(name).heading] = [each if shown else None for each, shown in entries]
        return table
