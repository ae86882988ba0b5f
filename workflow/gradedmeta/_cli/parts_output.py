"""What the commands print of one table of parts. The answer comes first."""

import math
from functools import partial
from pathlib import Path

import numpy as np

from gradedmeta._api.outcome import Outcome, mean_absorptance
from gradedmeta._base.prefixes import takes_prefix, with_unit
from gradedmeta._base.types import Row
from gradedmeta._cli import ranking_output
from gradedmeta._cli.ranking_output import SPREAD, frequency_text
from gradedmeta._cli.terminal import Shown, print_table
from gradedmeta._design.starts import Searches
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.law import ceiling
from gradedmeta._devices.measures.listed import MEASURES, listed, offered
from gradedmeta._devices.monte_carlo import SAMPLES, Spread
from gradedmeta._devices.picture import even_hertz
from gradedmeta._devices.solving import spectrum
from gradedmeta._files.results import as_dict, as_rows
from gradedmeta._waves.capabilities import HasSolid
from gradedmeta._waves.parts import Column

_FEW_PARTS, _PARTS_SHOWN = 12, 4  # a short table is printed whole, and of a long one the start


def _band_text(device: Assembly, is_weighted: bool = True) -> str:
    """The band, with enough digits to tell its ends apart."""
    digits = max(4, 3 - int(math.log10(1 - device.band.low / device.band.high)))
    low, high = (frequency_text(each, device.kind.is_optical, digits) for each in device.band.hertz)
    source = device.band.source if is_weighted else None
    return f"from {low} to {high}" + (f", weighted by {source.name}" if source else "")


def _size_text(device: Assembly) -> str:
    """The number of cells, and the length."""
    return f"{device.cells} cell{'s' * (device.cells > 1)}, {with_unit(device.length, 'm')} long"


def _spreads(found: Outcome) -> dict[str, Spread]:
    """How each measure of the device scatters over its samples, if it has any."""
    measures = found.samples.measures[found.label] if found.samples else {}
    return {name: Spread.of(values) for name, values in measures.items()}


def measures_table(found: Outcome) -> list[Row]:
    """What `solve --csv` prints."""
    names = listed(found.device.traits, found.metric)
    row: Row = {name: found.averages.values.get(name) for name in names}
    row["average_error"] = found.averages.error
    if found.elements:
        row["absorption_elements"] = found.by_elements("absorption")
    for name, spread in _spreads(found).items():
        row |= {f"{name}_{key}": value for key, value in as_dict(spread).items()}
    return [row | ({"worst_elements": found.by_elements("worst")} if found.elements else {})]


def print_outcome(name: str, found: Outcome, output: Path | None) -> None:
    """The answer, the measures or the ranking, any searches and samples, and the parts."""
    device, ranking = found.device, found.ranking
    if answer := ranking_output.answer(found, ranking) if ranking else _answer(found):
        print(answer + _beside(found))
    _print_aim(found)
    _print_check(found)
    _print_limits(found)
    print(f"{name}: {_size_text(device)}{ranking_output.setting(ranking) if ranking else ''}")
    print(f"The band runs {_band_text(device)}.\n" if ranking else "")
    if ranking:
        ranking_output.print_ranking(found, ranking)
    else:
        _print_measures(found)
    if found.searches:
        _print_starts(found.searches, found.metric, bool(found.part_error))
    if ranking:
        ranking_output.print_samples(found)
        ranking_output.print_peak(found, ranking)
    if ranking or found.is_design:
        chosen = [ranking.question.plan.column.name] if ranking else [*found.bounds]
        _print_parts(device, output, chosen)
    for credit in device.kind.credits:
        print(f"Data: {credit}")


def _answer(found: Outcome) -> str | None:
    """The leading measure of a device that has no rivals."""
    device, subject = found.device, "The design has" if found.is_design else "These parts have"
    band = _band_text(device, is_weighted=found.metric != "worst")
    if (value := found.by_elements(found.metric)) is not None:
        return f"{subject} {found.metric} {value:.4f} {band}, by finite elements."
    if found.metric not in found.averages.values:
        return None
    return f"{subject} {found.metric} {found.averages.values[found.metric]:#.6g} {band}."


def _beside(found: Outcome) -> str:
    """A panel's worst beside its mean, and any device's mean beside its worst."""
    device, is_mean = found.device, found.metric == "absorption"
    if not (found.metric == "worst" or (is_mean and isinstance(device.kind, HasSolid))):
        return ""
    other = "worst" if is_mean else "absorption"
    value = None if found.ranking else found.by_elements(other)
    value = value or found.averages.values.get(other) or device.measured([other]).values.get(other)
    where = "At its worst frequency" if is_mean else "On average"
    return "" if value is None else f" {where} it absorbs {value:.4f}."


def _print_aim(found: Outcome, where: str = "") -> None:
    """The thickness that a target took, beside the least that causality allows, and each try."""
    if not (aim := found.aim):
        return
    size, least = _size_text(found.device), aim.least_thickness
    text = f"None reaches {aim.target:g}{where}. The best"
    if aim.is_met:
        text = f"The fewest cells that reach {aim.target:g}{where}"
    is_at_the_start = aim.is_met and aim.tries[0].device.cells == found.device.cells > 1
    print(f"{text}: {size}." + " Fewer were not tried, as --cells starts there." * is_at_the_start)
    if least:
        times, limit = found.device.length / least, with_unit(least, "m", 3)
        print(f"Causality allows no less than {limit}, and this is {times:.1f} times that.")
    mean = "mean " * bool(found.part_error)
    shown: Shown = {
        "cells": ("cells", "d"),
        "length": ("thickness", partial(with_unit, unit="m", digits=4)),
        "value": (mean + found.metric, ".4f"),
    }
    rows = [
        {"cells": each.device.cells, "length": each.device.length, "value": each.value}
        | {"judged": each.elements and each.judged}
        for each in aim.tries
    ]
    if any(row["judged"] for row in rows):
        shown["judged"] = f"{mean}by finite elements", ".4f"
    print()
    print_table(rows, shown, "The sizes that were designed")


def _print_limits(found: Outcome) -> None:
    """What the law promised a design of its own, and how near the absorption is to the ceiling."""
    device, value = found.device, found.averages.values.get("absorption")
    if found.law and value:
        print(f"The law promised an absorption of {found.law.absorption:.4f}, against {value:.4f}.")
    most = ceiling(device.kind, device.parts, device.band) if found.metric == "absorption" else None
    if value and most:
        print(
            f"Causality sets a ceiling of {most:.4f} for any device with as much air, and this one "
            f"reaches {value / most:.1%} of it."
        )


def print_reversal(usual: Outcome, turned: Outcome) -> None:
    """Each measure from both ends, and then any target, which was sought at the usual one."""
    ours, theirs = turned.averages.values, usual.averages.values
    names = [name for name in offered(turned.device.traits, turned.metric) if name in ours]
    rows = [{"name": name, "usual": theirs.get(name), "turned": ours[name]} for name in names]
    shown: Shown = {"name": ("measure", ""), "usual": ("usual end", "#.6g")}
    shown["turned"] = "other end", "#.6g"
    built = f"the gradient {usual.label}" if usual.ranking and not usual.is_design else "the parts"
    print_table(rows, shown, f"All above is with {built} reversed")
    if usual.is_design or usual.ranking:
        print("The parts were chosen for the usual end, and only then reversed.")
    _print_aim(usual, " from the usual end")


def _print_check(found: Outcome) -> None:
    """The finite elements beside the quick model, if they were asked for."""
    device, elements = found.device, found.elements
    if elements is None:
        return
    quick = spectrum(device.kind, device.parts, even_hertz(device.band))
    apart = np.abs(quick.absorptance - elements.absorptance)
    theirs, ours = (mean_absorptance(each, device.band) for each in (elements, quick))
    print(
        f"Absorption by finite elements {theirs:.4f}, and by the quick model {ours:.4f}. Their "
        f"spectra are {apart.mean():.4f} apart on average, and {apart.max():.4f} at most."
    )


def _print_measures(found: Outcome) -> None:
    """A row for each measure that has a meaning here, and its scatter over any samples."""
    values, asked = found.averages.values, offered(found.device.traits, found.metric)
    names = [name for name in asked if name in values]
    rows = [{"name": name, "value": values[name], "help": MEASURES[name].help} for name in names]
    if rows:
        print_table(rows, {"name": ("measure", ""), "value": ("value", "#.6g"), "help": ("", "")})
    if rows and (missing := [name for name in asked if name not in values]):
        print(f"No {' or '.join(missing)}: {found.averages.reason}.", end="\n\n")
    if remark := found.averages.remark(found.metric):
        print(remark, end="\n\n")
    if rows := [{"name": name} | as_dict(spread) for name, spread in _spreads(found).items()]:
        title = f"Over {SAMPLES} samples, with errors of {found.part_error}"
        print_table(rows, {"name": ("measure", ""), **SPREAD}, title)


def _print_starts(ends: Searches, metric: str, has_errors: bool) -> None:
    """Where each of the optimiser's searches ended."""
    header = f"mean {metric} in training" if has_errors else metric
    shown: Shown = {"start": ("start", ""), "value": (header, "#.6g"), "ending": ("search", "")}
    print_table(as_rows(ends.starts), shown, "The optimiser's starts")
    if len(ends.starts) > 1:
        optima = f", and end on {ends.optima} different optima" if ends.optima > 1 else ""
        print(f"The starts disagree by a relative {ends.spread:.1e}{optima}.\n")


def _print_parts(device: Assembly, output: Path | None, also: list[str]) -> None:
    """The columns that the kind deems worth a glance, and `also` those of these names."""
    kind, rows = device.kind, as_rows(device.table)
    columns = [each for each in kind.columns if each.title or each.name in (kind.graded, *also)]
    shown: Shown = {
        each.heading: (each.words, _style(each)) for each in columns if each.heading in rows[0]
    }
    part, count = kind.columns[0].name, len(rows)
    if count <= _FEW_PARTS:
        print_table(rows, shown, f"The {part}s")
    else:
        print_table(rows[:_PARTS_SHOWN], shown, f"The first of {count} {part}s")
    print(f"Wrote every {part} to {output}." if output else f"--output FILE writes every {part}.")


def _style(column: Column) -> "str | partial[str]":
    """How a column's entries are printed."""
    if column.is_text:
        return ""
    if takes_prefix(column.unit):
        return partial(with_unit, unit=column.unit)
    return partial(f"{{:.6g}} {column.unit}".rstrip().format)
