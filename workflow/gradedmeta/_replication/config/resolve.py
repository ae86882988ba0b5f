"""A checked config as plain data for the rules. Whatever can be refused early is refused here."""

import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gradedmeta._api.request import as_band
from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.paths import located
from gradedmeta._base.terms import CONVENTIONS, FAMILIES, Family
from gradedmeta._design.goal import Goal
from gradedmeta._devices.plan import Plan
from gradedmeta._envelope.solver import solve
from gradedmeta._files.results import checksum
from gradedmeta._gradients.builtin import BUILTIN, GEOMETRIC, TIE, geometric
from gradedmeta._gradients.sources import builtin_name, is_table, profiles_of
from gradedmeta._kinds.layers.edges import band_edges
from gradedmeta._kinds.layers.two_phase import two_phase_cell
from gradedmeta._materials.columns import read_bounds
from gradedmeta._materials.material import Material, read_material
from gradedmeta._replication.config.devices import device_question
from gradedmeta._replication.config.entries import GradientEntry
from gradedmeta._replication.config.load import Config
from gradedmeta._waves.capabilities import HasLaw, HasSolid
from gradedmeta._waves.edges import require_open

Plain = dict[str, Any]
_Check = Callable[[Plain, Material], None]


def slug(name: str) -> str:
    """A file name for any name. Different names give different ones, on any file system."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_]*", name):
        return name
    readable = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:30] or "named"
    return f"{readable}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def resolve(config: Config) -> Plain:
    """The settings, with each gradient and material read, tried and spelt out."""
    return _Resolver(config).resolved()


class _Resolver:
    def __init__(self, config: Config) -> None:
        self.config, self.settings = config, config.settings
        self.convention = config.settings.monotonic.convention
        self.gradients: dict[str, Plain] = {}
        self.read_material = cache(read_material)  # several entries often name one file

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Name the file and the key in any error."""
        try:
            yield
        except (InputError, ConvergenceError) as error:
            file = self.config.files[re.split(r"[.\[]", key)[0]]
            raise InputError(f"{file}: {key}: {error}") from None

    def resolved(self) -> Plain:
        settings, plain = self.settings, self.settings.model_dump()
        plain["gradients"] = self._gradients()
        with self.at("approximations.gradient"):
            self._spell_out(plain["approximations"], "gradient", "approximations", "monotonic")
        for family in FAMILIES:
            with self.at(f"geometries.{family}"):
                self._spell_out(plain["geometries"], family, "geometries", family)
        with self.at("slope_fit.gradients"):
            names = [builtin_name(name) or name for name in settings.slope_fit.gradients]
            if unknown := [name for name in names if name not in {*self.gradients, *BUILTIN}]:
                raise InputError(f"{unknown[0]!r} is not one of the gradients; correct or drop it")
            plain["slope_fit"]["gradients"] = names
        if formula := settings.readings.trigonometric:
            with self.at("readings.trigonometric"):
                source = {"name": formula, "formula": formula, "families": ["monotonic"]}
                for convention in CONVENTIONS:
                    solve(profiles_of([source], convention)[0], 2 * settings.paper_range.t_max)
        self._bands("defect.band", [settings.defect.band])
        self._bands("full_wave.bands", settings.full_wave.bands)
        with self.at("design_check.contrast"):
            require_open(band_edges(two_phase_cell(settings.design_check.contrast), 1)[0])
        for index, design in enumerate(settings.designs):
            with self.at(f"designs[{index}]"):
                Goal(design.family, design.t_over_alpha, design.max_slope, *design.band)
        self._require_distinct("designs", plain["designs"])
        self._require_distinct("cells_2d", plain["cells_2d"])
        self._made_of_materials("devices", plain["devices"], self._device)
        self._made_of_materials("trust_maps", plain["trust_maps"], _check_trust_map)
        self._made_of_materials("panels", plain["panels"], _check_panel)
        self._made_of_materials("law.materials", plain["law"]["materials"], _check_law)
        return plain

    def _made_of_materials(self, key: str, entries: list[Plain], check: _Check) -> None:
        """Read the material of each entry of a list, and check the entry with it."""
        for index, entry in enumerate(entries):
            with self.at(f"{key}[{index}]"):
                path = located(entry["material"], self.config.folder(key.partition(".")[0]))
                check(entry, material := self.read_material(path))
                entry["material"] = material.portable()
        self._require_distinct(key, entries)

    def _require_distinct(self, key: str, entries: list[Plain]) -> None:
        names = [entry["name"] for entry in entries]
        with self.at(key):
            if twice := [name for name in names if names.count(name) > 1]:
                raise InputError(f"the name {twice[0]!r} is used twice; rename one")

    def _bands(self, key: str, bands: list[int]) -> None:
        contrast, files = self.settings.two_phase.contrast, self.config.files
        # Of the two keys that clash, name the one that the user set.
        is_default = files[key.partition(".")[0]] == self.config.defaults
        for band in bands:
            if band_edges(two_phase_cell(contrast), band - 1)[-1].side == "closed":
                with self.at("two_phase.contrast" if is_default else key):
                    raise InputError(
                        f"at contrast {contrast:g} the gap below band {band} is closed, so it "
                        f"traps no mode; change two_phase.contrast or {key}"
                    )

    def _gradients(self) -> list[Plain]:
        for index, entry in enumerate(self.settings.gradients):
            with self.at(f"gradients[{index}]"):
                source = self._source(entry, self.config.folder("gradients"))
                if source["name"] in self.gradients:
                    raise InputError(f"the name {source['name']!r} is used twice; rename one")
                self.gradients[source["name"]] = source
        for family in FAMILIES:
            with self.at("gradients"):
                if sum(family in each["families"] for each in self.gradients.values()) < 2:
                    raise InputError(f"the {family} family needs at least two gradients; add one")
        return list(self.gradients.values())

    def _source(self, entry: GradientEntry, folder: Path) -> Plain:
        text = entry.gradient or entry.formula or entry.table or entry.name or ""
        known = None if entry.table else builtin_name(text)
        name = entry.name or known or " ".join(text.split())
        if (reserved := builtin_name(name)) and reserved != known:
            raise InputError(f"{name!r} is the name of a built-in gradient; choose another")
        if name == TIE:
            raise InputError(f"the name {TIE!r} marks a tie in the results; choose another")
        source: Plain = {"name": reserved or name, "families": sorted(set(entry.families))}
        if known:
            return source | {"formula": BUILTIN[known]}
        if entry.table or (not entry.formula and is_table(text, folder)):
            source |= {"table": str(located(text, folder)), "typed": text}
            source["name"] = entry.name or Path(text).name
        else:
            source["formula"] = text
        # A mode that is trapped at the largest T/alpha is trapped at every smaller one.
        largest = max(self.settings.sweep.t_max, *self.settings.modes.t_over_alpha)
        for profile in profiles_of([source], self.convention):
            solve(profile, largest)
        return source | ({"sha256": checksum(source["table"])} if "table" in source else {})

    def _spell_out(self, section: Plain, field: str, key: str, family: Family) -> None:
        """Replace the name of a gradient outside the list: one of the list, or any other."""
        text = section[field]
        if text in self.gradients and family in self.gradients[text]["families"]:
            section[field] = self.gradients[text] | {"families": [family]}
        else:
            entry = GradientEntry(gradient=text, families=[family])
            section[field] = self._source(entry, self.config.folder(key))

    def _device(self, device: Plain, material: Material) -> None:
        """Try a device with its gradients, and add what the rules must know of it."""
        question, family = device_question(device | {"material": material}), device["family"]
        kind = question.plan.kind
        device |= {"lossy": kind.lossy, "errs": bool(question.part_error)}
        device |= {"sinks": sorted(question.traits - kind.knows), "knows": sorted(kind.knows)}
        formula = geometric(question.plan.ratio(family), family, self.convention)
        own = formula and {"name": GEOMETRIC, "formula": formula, "families": [family]}
        device["geometric"] = own if device["ends"] else None
        if own and device["gradient"] == GEOMETRIC and GEOMETRIC not in self.gradients:
            device["gradient"] = own
        elif device["gradient"]:
            self._spell_out(device, "gradient", "devices", family)
        sources = [*self.gradients.values(), *filter(None, [device["gradient"]])]
        sources = [each | {"families": [family]} for each in sources if family in each["families"]]
        question.check(profiles_of(sources, self.convention))
        if material.gaps_can_close:
            question.plan.edge  # noqa: B018


def _check_trust_map(entry: Plain, material: Material) -> None:
    cells, depth = entry["cells"][-1], entry["depths"][-1]
    plan = Plan(material.kind(), cells, depth, entry["gap"], entry["side"])
    plan.factors(plan.centres(), "linear")


def _check_law(entry: Plain, material: Material) -> None:
    if not isinstance(kind := material.kind(), HasLaw) or not kind.lossy:
        raise InputError("its material is no row of lossy resonators; use a duct or a beam")
    plan = Plan(kind, 4, entry["depth"], side="lower")
    plan.require_fit(kind.graded_parts(plan.factors(np.array([[-1.0], [1.0]]), "linear")))


def _check_panel(entry: Plain, material: Material) -> None:
    if not isinstance(kind := material.kind(), HasSolid):
        raise InputError("its material is no slit panel; use one like examples/slit_panel.yaml")
    as_band(entry["band"], kind)
    read_bounds(kind, entry["vary"])
