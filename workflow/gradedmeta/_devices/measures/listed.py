"""Every band average, by name. Rankings, designs, the config and the commands read this."""

from collections.abc import Set

from gradedmeta._base.errors import InputError
from gradedmeta._cells.kind import HEAT, LOAD
from gradedmeta._devices.measures.absorption import Absorption
from gradedmeta._devices.measures.blocking import Blocking
from gradedmeta._devices.measures.enhancement import Enhancement
from gradedmeta._devices.measures.focus import Focus
from gradedmeta._devices.measures.harvest import Harvest
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.measures.resolution import Resolution
from gradedmeta._devices.measures.worst import Worst

MEASURES: dict[str, Measure] = {
    measure.name: measure
    for measure in (
        Absorption(),
        Enhancement(),
        Focus(),
        Resolution(),
        Harvest(),
        Blocking(),
        Worst(),
    )
}
# The paper's own measure is a width at one frequency. It needs a grading, and `widths` finds it.
METRICS = ("loc", *MEASURES)


def listed(sinks: Set[str], asked: str | None = None) -> list[str]:
    """The measures that a table gives for a device with these sinks, and any that was asked for."""
    return [
        name
        for name, each in MEASURES.items()
        if name == asked
        or each.is_listed == "always"
        or (each.is_listed == "if offered" and each.is_offered(sinks))
    ]


def offered(sinks: Set[str], asked: str | None = None) -> list[str]:
    """Those of them that are not 0 for want of a sink."""
    return [name for name in listed(sinks, asked) if MEASURES[name].is_offered(sinks)]


def require_offered(metric: str | None, sinks: Set[str]) -> None:
    """Refuse a measure that is 0 whatever the parts are."""
    if metric in MEASURES and not MEASURES[metric].is_offered(sinks):
        needs = MEASURES[metric].needs
        lacking = "loss" if HEAT in needs else "load" if LOAD in needs else "way out behind them"
        aside = " (what enters a substrate is transmitted)" * (HEAT in needs)
        raise InputError(
            f"the cells have no {lacking}, so their {metric} is 0 whatever they are{aside}; use "
            f"{' or '.join(offered(sinks))}, or give them a {lacking}"
        )
