"""Every band average, by name. Rankings, designs, the config and the commands read this."""

from collections.abc import Iterable, Set

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import one_of
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.measures.power import Absorption, Blocking, Focus, Harvest, Worst
from gradedmeta._devices.measures.response import Enhancement, Resolution
from gradedmeta._waves.capabilities import lacking
from gradedmeta._waves.kind import HEAT, LOAD

_ALL = Absorption, Enhancement, Focus, Resolution, Harvest, Blocking, Worst
MEASURES: dict[str, Measure] = {measure.name: measure() for measure in _ALL}
# The paper's own measure is a width at one frequency. It needs a grading, and `widths` finds it.
METRICS = ("loc", *MEASURES)


def listed(traits: Set[str], asked: str | None = None) -> list[str]:
    """The measures that a table gives for a device with these traits, and any that is asked."""
    return [
        name
        for name, each in MEASURES.items()
        if name == asked
        or (each.is_listed == "always" and each.requires <= traits)
        or (each.is_listed == "if offered" and each.is_offered(traits))
    ]


def offered(traits: Set[str], asked: str | None = None) -> list[str]:
    """Those of them that are not 0 for want of a sink."""
    return [name for name in listed(traits, asked) if MEASURES[name].is_offered(traits)]


def lossless_metric(traits: Set[str]) -> str:
    """The measure that stands in for the absorption by default."""
    return "enhancement" if MEASURES["enhancement"].is_offered(traits) else "resolution"


def require_offered(metric: str | None, traits: Set[str]) -> None:
    """Refuse a measure that has no value, or is 0 whatever the parts are."""
    if metric not in MEASURES or MEASURES[metric].is_offered(traits):
        return
    others, needs = " or ".join(offered(traits)), MEASURES[metric].needs
    if why := lacking(metric, traits, MEASURES[metric].requires):
        raise InputError(f"{why}; use {others}" if others else why)
    sink = "loss" if HEAT in needs else "load" if LOAD in needs else "way out behind them"
    aside = " (what enters a substrate is transmitted)" * (HEAT in needs)
    raise InputError(
        f"the cells have no {sink}, so their {metric} is 0 whatever they are{aside}; use "
        f"{others}, or give them a {sink}"
    )


def as_metric(metric: str | None) -> str | None:
    """One of the metrics, typed in any letter case, or None."""
    return None if metric is None else one_of("the metric", metric, METRICS)


def as_measures(metrics: Iterable[str] | str | None, traits: set[str]) -> list[str]:
    """The measures that are asked for by name, or else those that a table lists unasked."""
    if metrics is None:
        return listed(traits)
    given = [metrics] if isinstance(metrics, str) or not np.iterable(metrics) else list(metrics)
    if not (names := [*dict.fromkeys(one_of("a metric", each, [*MEASURES]) for each in given)]):
        raise InputError(f"metrics is empty; give any of {', '.join(MEASURES)}")
    for name in set(names) - set(listed(traits)):
        require_offered(name, traits)
    return names


def design_metric(metric: str | None, traits: Set[str]) -> str:
    """The band average that a design is made for: by default the absorption, if there is loss."""
    if (metric := as_metric(metric)) == "loc":
        raise InputError(
            f"the full-wave optimiser needs the metric {' or '.join(MEASURES)}; for the narrowest "
            "peak, use design"
        )
    absorbs = MEASURES["absorption"].is_offered(traits)
    return metric or ("absorption" if absorbs else lossless_metric(traits))
