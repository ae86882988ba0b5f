"""The resonant law against the full wave: its record, a map of winners, and its designs.

Every device here has tunings that fall along the wave, and its band is their whole range. Each
gradient's spectrum is solved once, and then weighted by every source.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from operator import itemgetter
from typing import Any

import numpy as np

from gradedmeta._api.incident import with_source
from gradedmeta._base.types import Array, Row
from gradedmeta._design.grading import best_grading
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band
from gradedmeta._devices.law import MOST_NEGLECTED, absorptances, ceiling, filled_factors
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._devices.solving import observe, spectrum
from gradedmeta._devices.source import gauss_rule
from gradedmeta._devices.trust import Prediction, predictions
from gradedmeta._files.results import Rows, as_rows
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._materials.material import read_material
from gradedmeta._waves.capabilities import HasLaw, require
from gradedmeta._waves.kind import LOAD
from gradedmeta._waves.parts import Parts

Entry = Mapping[str, Any]
MAP_STRENGTHS, MAP_EXPONENTS = np.geomspace(0.03, 3, 9), np.linspace(-6, 6, 13)
_PEAK_POINTS = 801  # across the band; a peak is then good to about 1e-4
_COUNTS = "values", "bad", "missed", "false_alarms"


@dataclass(frozen=True, eq=False)
class ResonantCase:
    """One material at one strength γ/κ and one size, under each of some gradients."""

    entry: Entry
    strength: float
    cells: int
    profiles: Sequence[Profile]

    @cached_property
    def kind(self) -> HasLaw:
        """The material, on the host that gives it this strength."""
        kind = require(read_material(self.entry["material"]).kind(), HasLaw, "the law")
        own = kind.lorentzians(kind.cell)
        return kind.widened((own.gamma / own.kappa).item() / self.strength)

    @cached_property
    def question(self) -> Question:
        """Its band runs between the tunings at g = 1 and at g = −1."""
        plan = Plan(self.kind, self.cells, self.entry["depth"], side="lower")
        ends = self.kind.graded_parts(plan.factors(np.array([[1.0], [-1.0]]), "linear"))
        low, high = 2 * np.pi * self.kind.lorentzians(ends).tuning[:, 0]
        return Question(plan, "monotonic", "absorption", Band(low, high))

    @cached_property
    def devices(self) -> list[Parts]:
        return [self.question.parts(each) for each in self.profiles]

    def averages(self, exponents: Array) -> Array:
        """The full wave's absorption, the law's, and what the law neglects, for sources fᵖ.

        They are (3, gradients, exponents). The Gauss rule's pieces are 4 of the least κ wide,
        which integrates any resonance to about 1e-6.
        """
        kind, (low, high) = self.kind, self.question.band.hertz
        own = [kind.lorentzians(parts) for parts in self.devices]
        pieces = int((high - low) / (4 * min(each.kappa.min() for each in own))) + 1
        hertz, widths = gauss_rule(np.linspace(low, high, pieces + 1))
        weights = widths[:, None] * (hertz[:, None] / low) ** exponents
        spectra = [
            [spectrum(kind, parts, hertz).absorptance, *absorptances(kind, parts, each, hertz)]
            for parts, each in zip(self.devices, own, strict=True)
        ]
        return np.swapaxes(spectra, 0, 1) @ (weights / weights.sum(axis=0))


def law_tables(entry: Entry, grid: Entry, profiles: Sequence[Profile]) -> dict[str, Rows]:
    """One material's rows of the record, of the map, and of the peaks if it harvests on a beam."""
    strengths, cells = grid["strengths"], grid["shown_cells"]
    recorded = [ResonantCase(entry, *size, profiles) for size in product(strengths, grid["cells"])]
    predicted = [predictions([case.question for case in recorded], each) for each in profiles]
    cases, points, peaks = list[Row](), list[Row](), list[Row]()
    for case, *own in zip(recorded, *predicted, strict=True):
        cases += _record(case, own, grid["exponents"])
    for strength in MAP_STRENGTHS.tolist():
        full, law, _ = ResonantCase(entry, strength, cells, profiles).averages(MAP_EXPONENTS)
        where = {"name": entry["name"], "strength": strength, "exponent": MAP_EXPONENTS}
        for profile, ours, theirs in zip(profiles, full, law, strict=True):
            points += as_rows(where | {"gradient": profile.name, "full_wave": ours, "law": theirs})
    # One of the two studies that the paper quotes found the square root best.
    (root,) = as_profiles({"square root": "sqrt(x)"}, "monotonic")
    rivals = list({each.name: each for each in [root, *profiles]}.values())
    for strength in sorted({min(strengths), max(strengths)}):
        peaks += _peaks(ResonantCase(entry, strength, cells, rivals))
    return {"cases": cases, "points": points, "peaks": peaks}


def _record(
    case: ResonantCase, predicted: Sequence[Prediction | None], exponents: Sequence[float]
) -> list[Row]:
    """For each source: the winner, and what the law, the model and "always linear" give up."""
    names, rows = [each.name for each in case.profiles], []
    narrowest = int(np.argmax([each.loc if each else 0 for each in predicted]))
    choices = {
        "model": narrowest if any(predicted) else None,
        "linear": names.index("linear") if "linear" in names else None,
    }
    by_exponent = np.moveaxis(case.averages(np.array(exponents)), 2, 0)
    for exponent, (full, law, neglected) in zip(exponents, by_exponent, strict=True):
        row: Row = {"name": case.entry["name"], "strength": case.strength, "cells": case.cells}
        row |= {"exponent": exponent, "winner": names[full.argmax()], "absorption": full.max()}
        for judge, k in (choices | {"law": int(law.argmax())}).items():
            row[f"{judge}_winner"] = None if k is None else names[k]
            row[f"{judge}_shortfall"] = None if k is None else 1 - full[k] / full.max()
        row["law_error"] = (law - full)[np.abs(law - full).argmax()]
        is_warned, is_bad = neglected > MOST_NEGLECTED, np.abs(law - full) > MOST_NEGLECTED
        counts = {"values": len(names), "bad": is_bad.sum(), "missed": (is_bad & ~is_warned).sum()}
        rows.append(row | counts | {"false_alarms": (is_warned & ~is_bad).sum()})
    return rows


def _peaks(case: ResonantCase) -> Iterator[Row]:
    """The mean and the highest peak of the harvested power, for a source with a mean of 1."""
    kind, band = case.kind, case.question.band
    if not kind.motions() or LOAD not in kind.sinks(kind.cell):
        return
    omega = np.linspace(band.low, band.high, _PEAK_POINTS)
    for profile, parts in zip(case.profiles, case.devices, strict=True):
        harvested = np.hstack([each.power(LOAD) for each in observe(kind, parts, omega)])
        for motion, power_of in kind.motions().items():
            source = power_of(omega / (2 * np.pi))
            power = source / np.trapezoid(source) * (omega.size - 1) * harvested
            mean = np.trapezoid(power) / (omega.size - 1)
            where = {"name": case.entry["name"], "strength": case.strength, "source": motion}
            yield where | {"gradient": profile.name, "mean": mean, "peak": max(power)}


def law_design_tables(entry: Entry, grid: Entry, profiles: Sequence[Profile]) -> dict[str, Rows]:
    """The designs of the shown case, and of the grid's shortest row of its strongest resonators.

    That row reflects most, so it shows how far below the ceiling a design can stay.
    """
    shown = ResonantCase(entry, grid["shown_strength"], grid["shown_cells"], profiles)
    short = replace(shown, strength=max(grid["strengths"]), cells=min(grid["cells"]))
    values, tunings = _designs(shown, grid["exponents"])
    short_values, _ = _designs(short, grid["exponents"])
    return {"absorptions": values, "tunings": tunings, "short": short_values}


def _designs(case: ResonantCase, exponents: Sequence[float]) -> tuple[Rows, Rows]:
    """For each source: what the gradients, two designs and any ceiling absorb; and the tunings."""
    kind, question, values, tunings = case.kind, case.question, [], []
    names = [each.name for each in case.profiles]
    for exponent, named in zip(exponents, case.averages(np.array(exponents))[0].T, strict=True):
        band = with_source(question.band, f"f^{exponent}", kind)
        searched = best_grading(replace(question, given_band=band, optimise=True), case.profiles)
        designs = {
            "water-filled": filled_factors(kind, case.cells, band),
            "searched": question.plan.factors(searched.points.g[1:-1], "searched"),
        }
        row: Row = {"exponent": exponent, "design": "named", "gradient": None}
        values += as_rows(row | {"gradient": names, "absorption": named})
        for design, factors in designs.items():
            device = Assembly(kind, kind.graded_parts(factors[:, None]), band)
            absorption = device.measured(["absorption"]).values["absorption"]
            values.append(row | {"design": design, "absorption": absorption})
            hertz = kind.lorentzians(device.parts).tuning[:, 0]
            tunings += as_rows({"exponent": exponent, "design": design, "frequency_hz": hertz})
        if (most := ceiling(kind, device.parts, band)) is not None:
            values.append(row | {"design": "ceiling", "absorption": most})
    return values, tunings


def record_rows(cases: Rows) -> list[Row]:
    """A row for each strength, and a last one for all. A shortfall is a share of the best."""
    rows = []
    for strength in [*sorted({case["strength"] for case in cases}), None]:
        own = [case for case in cases if strength in (case["strength"], None)]
        row: Row = {"strength": strength, "cases": len(own)}
        for judge in ("law", "model", "linear"):
            losses = [case[f"{judge}_shortfall"] for case in own if case[f"{judge}_winner"]]
            row |= {f"{judge}_cases": len(losses), f"{judge}_right": losses.count(0)}
            row[f"{judge}_mean_shortfall"] = sum(losses) / len(losses) if losses else None
            row[f"{judge}_worst_shortfall"] = max(losses, default=None)
            if judge == "model":  # the released columns keep their places
                row["law_worst_error"] = max((case["law_error"] for case in own), key=abs)
                row |= {key: sum(case[key] for case in own) for key in _COUNTS}
        rows.append(row)
    return rows


def harvester_rows(peaks: Rows) -> list[Row]:
    """For each harvester and source: the winner by mean and by peak, and its margin."""
    rows, key = [], itemgetter("name", "strength", "source")
    for name, strength, source in dict.fromkeys(map(key, peaks)):
        own = [each for each in peaks if key(each) == (name, strength, source)]
        row = {"name": name, "strength": strength, "source": source}
        for measure in ("mean", "peak"):
            first, second, *_ = sorted(own, key=itemgetter(measure), reverse=True)
            row[f"{measure}_winner"] = first["gradient"]
            row[f"{measure}_margin"] = first[measure] / second[measure] - 1
        rows.append(row)
    return rows
