"""Every band average, by name. Rankings, designs, the config and the commands read this."""

from collections.abc import Set

from gradedmeta._base.errors import InputError
from gradedmeta._devices.measures.enhancement import Enhancement
from gradedmeta._devices.measures.focus import Focus
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.measures.resolution import Resolution
from gradedmeta._devices.measures.sinks import Absorption, Blocking, Harvest
from gradedmeta._devices.measures.worst import Worst
from gradedmeta._waves.capabilities import no_waves
from gradedmeta._waves.kind import COMPLEX, HEAT, LOAD, WAVES

_ALL = Absorption, Enhancement, Focus, Resolution, Harvest, Blocking, Worst
MEASURES: dict[str, Measure] = {measure.name: measure() for measure in _ALL}
# The paper's own measure is a width at one frequency. It needs a grading, and `widths` finds it.
METRICS = ("loc", *MEASURES)
LOC_REQUIRES = {"monotonic": {WAVES}, "symmetric": {WAVES, COMPLEX}}  # A well's mode is a pole.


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


def lacking(wanted: str, required: Set[str], traits: Set[str]) -> str | None:
    """A sentence, if the kind does not know all that is required for what is wanted."""
    if WAVES not in traits:
        return no_waves(wanted)
    if missing := sorted(required - traits):
        return f"{wanted} needs {missing[0]}, which this material does not give"
    return None


def require_offered(metric: str | None, traits: Set[str]) -> None:
    """Refuse a measure that has no value, or is 0 whatever the parts are."""
    if metric in MEASURES and (why := lacking(metric, MEASURES[metric].requires, traits)):
        raise InputError("; use ".join(filter(None, [why, " or ".join(offered(traits))])))
    if metric in MEASURES and not MEASURES[metric].is_offered(traits):
        needs = MEASURES[metric].needs
        sink = "loss" if HEAT in needs else "load" if LOAD in needs else "way out behind them"
        aside = " (what enters a substrate is transmitted)" * (HEAT in needs)
        raise InputError(
            f"the cells have no {sink}, so their {metric} is 0 whatever they are{aside}; use "
            f"{' or '.join(offered(traits))}, or give them a {sink}"
        )
