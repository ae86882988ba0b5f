"""The one path from a table of parts to its results, for the commands, the calls and the workflow.

graded()        in `gradings`      ─┐
from_table()    here               ─┼─▶  Outcome  ─▶  .sampled()  ─▶  printed, returned or saved
best_parts()    in `free_design`   ─┤
law_design()    in `designs`       ─┘
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._api.request import Request
from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import one_of
from gradedmeta._base.types import Row
from gradedmeta._design.starts import Searches
from gradedmeta._devices.assembly import Assembly, turned_round
from gradedmeta._devices.averages import Averages
from gradedmeta._devices.band import Band, range_warnings, warned
from gradedmeta._devices.law import LawValue
from gradedmeta._devices.measures.listed import MEASURES, listed, offered, require_offered
from gradedmeta._devices.monte_carlo import MonteCarlo, monte_carlo
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.picture import even_hertz
from gradedmeta._devices.ranking import SIDE_WORK, DeviceRanking
from gradedmeta._devices.solving import Spectrum, element_spectrum
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.profile import Points
from gradedmeta._materials.parts import read_parts
from gradedmeta._waves.capabilities import HasSolid, require

BY_ELEMENTS = "absorption", "worst"  # the measures that a spectrum by finite elements gives


class Work(NamedTuple):
    """How a request is worked on. A command is watched, and spends less on what it only shows."""

    progress: Progress = no_progress
    # Sees a device like those that will be solved, before any long work, and may refuse it.
    vet: Callable[[Assembly], None] = lambda device: None
    side_work: float = SIDE_WORK  # the limit for a band average that cannot decide the choice
    skips_costly: bool = False  # whether gradients that are no candidates are solved only if cheap
    contenders_only: bool = False  # whether a design is ranked only with those that may be best
    checks: bool = False  # whether finite elements judge if a design reaches its target


class Aim(NamedTuple):
    """A target for the metric, and how the search for the fewest cells went."""

    target: float
    least_thickness: float | None = None  # that causality allows, in m
    is_met: bool = False
    tries: Sequence["Outcome"] = ()  # each size that was designed, from the smallest


@dataclass(frozen=True, eq=False)
class Outcome:
    """The device that was chosen, and all that is known of it."""

    device: Assembly
    metrics: list[str]  # those that are sampled. The first leads, and is what was ranked or raised.
    averages: Averages
    part_error: PartError
    out_of_range: list[str]  # the limits of the kind's model that the band goes beyond
    ranking: DeviceRanking | None = None  # of the gradients that it was chosen from
    searches: Searches | None = None  # if a search designed it
    profile: Points | None = None  # of a designed grading
    bounds: dict[str, tuple[float, float]] = field(default_factory=dict)  # of any free columns
    samples: MonteCarlo | None = None
    is_design: bool = False
    aim: Aim | None = None
    law: LawValue | None = None  # if the law designed it
    elements: Spectrum | None = None  # by finite elements, if it was checked

    @property
    def metric(self) -> str:
        """The leading measure."""
        return self.metrics[0]

    @property
    def label(self) -> str:
        """The device's name among its rivals."""
        return self.ranking.chosen.profile.name if self.ranking else "parts"

    @property
    def nominal(self) -> dict[str, float | None]:
        """The metric of the device and of its rivals, without errors, by their labels."""
        if self.ranking is None:
            return {self.label: self.averages.values.get(self.metric)}
        return {score.profile.name: score.value(self.metric) for score in self.ranking.scores}

    @property
    def values(self) -> dict[str, float]:
        """The same, or the mean over any samples. 0 is no value."""
        if self.samples:
            return {label: each.mean or 0.0 for label, each in self.samples.spreads.items()}
        return {label: value or 0.0 for label, value in self.nominal.items()}

    @property
    def value(self) -> float:
        """The device's own among those."""
        return self.values[self.label]

    @property
    def judged(self) -> float:
        """The value that a target is held against: that by finite elements, if there is one."""
        if (by_elements := self.by_elements(self.metric)) is None:
            return self.value
        # They see no errors in the parts, so the cost of those is taken off.
        return by_elements - ((self.nominal[self.label] or 0) - self.value)

    def by_elements(self, name: str) -> float | None:
        """A measure by finite elements, if they were solved and give it."""
        if self.elements is None or name not in BY_ELEMENTS:
            return None
        if name == "worst":
            return float(self.elements.absorptance.min())
        return mean_absorptance(self.elements, self.device.band)

    def gain(self) -> tuple[str, float]:
        """The best rival, and the device's relative gain over it."""
        values = self.values
        own = values.pop(self.label)
        rival = max(values, key=values.__getitem__)
        return rival, own / (values[rival] or float("inf")) - 1

    def sampled(self, progress: Progress = no_progress) -> "Outcome":
        """The same with Monte Carlo samples of the device and its rivals, if the parts err."""
        if not self.part_error or self.samples:
            return self
        devices = {self.label: self.device}
        if self.ranking:
            question, profiles = self.ranking.question, [s.profile for s in self.ranking.scores]
            devices = {each.name: Assembly.of(question, each) for each in profiles}
        return replace(self, samples=monte_carlo(devices, self.metrics, self.part_error, progress))

    def checked(self, progress: Progress = no_progress) -> "Outcome":
        """The same with the device's spectrum by finite elements, which is solved only once."""
        if self.elements:
            return self
        panel, hertz = require(self.device.kind, HasSolid, "--check"), even_hertz(self.device.band)
        return replace(self, elements=element_spectrum(panel, self.device.parts, hertz, progress))

    @property
    def miss(self) -> str | None:
        """A sentence, if the design falls short of its target."""
        if not self.aim or self.aim.is_met:
            return None
        return (
            f"no design reaches {self.metric} {self.aim.target:g}. The best has "
            f"{self.device.cells} cells and {self.judged:.4f}. Allow more cells or wider bounds, "
            "or aim lower"
        )

    def reversed(self, progress: Progress = no_progress) -> "Outcome":
        """The chosen device by itself, met from its other end."""
        device = self.device
        turned = Assembly(device.kind, turned_round(device.kind, device.parts), device.band)
        metrics = [name for name in self.metrics if name in MEASURES] or offered(device.traits)
        averages = turned.measured(listed(device.traits, metrics[0]), progress)
        return Outcome(turned, metrics, averages, self.part_error, self.out_of_range)

    def sample_rows(self) -> list[Row]:
        """The metric of every sample, as a table for the plot."""
        rows, error = list[Row](), self.part_error
        for label, values in self.samples.values.items() if self.samples else ():
            columns: Row = {"gradient": label, "metric": self.metric, "part_error": error.size}
            columns["nominal"] = self.nominal[label]
            columns["value"] = [each or None for each in values.tolist()]
            rows += as_rows(columns | {"error_text": str(error)})
        return rows


def mean_absorptance(found: Spectrum, band: Band) -> float:
    """The band average of a spectrum at even steps, joined by straight lines."""
    if band.source is None:
        return float(np.trapezoid(found.absorptance) / (found.absorptance.size - 1))
    hertz, widths, power = band.fine_rule()
    absorptance = np.interp(hertz, found.frequency_hz, found.absorptance)
    return float(np.average(absorptance, weights=widths * power))


def measured(
    device: Assembly,
    metric: str | None,
    error: PartError,
    progress: Progress = no_progress,
    is_design: bool = False,
) -> Outcome:
    """One device by itself. With no metric, every measure that it is offered is sampled."""
    require_offered(metric, device.traits)
    error.check(device.kind, device.parts)
    out_of_range = warned(range_warnings(device.kind, device.parts, device.band))
    averages = device.measured(listed(device.traits, metric), progress)
    if is_design and metric not in averages.values:
        raise ConvergenceError(f"the design has no value of {metric}: {averages.reason}")
    metrics = [metric] if metric else offered(device.traits)
    return Outcome(device, metrics, averages, error, out_of_range, is_design=is_design)


def from_table(request: Request, table: Any, work: Work) -> Outcome:
    """A user's own table of parts: a path or a DataFrame."""
    metric = request.metric and one_of("the metric", request.metric, list(MEASURES))
    error, parts = request.error(), read_parts(request.kind, table)
    work.vet(device := Assembly(request.kind, parts, request.weighted_band()))
    return measured(device, metric, error, work.progress)
