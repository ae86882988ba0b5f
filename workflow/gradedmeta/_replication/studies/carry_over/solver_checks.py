"""A kind's solver against independent methods, on the small specimens that its schema lists."""

from collections.abc import Iterator

import numpy as np

from gradedmeta._base.gate import Check
from gradedmeta._base.types import Array
from gradedmeta._devices.adjoint import derivatives, jacobians
from gradedmeta._devices.averages import TOLERANCE, Averager
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES, offered
from gradedmeta._devices.measures.measure import Observed
from gradedmeta._devices.solving import solve_incident, spectrum
from gradedmeta._devices.source import gauss_rule
from gradedmeta._kinds.schema import Specimen
from gradedmeta._materials.material import KINDS, read_material
from gradedmeta._waves.capabilities import HasSecondMethod
from gradedmeta._waves.kind import Kind

_STEP, _SLOPE_TOLERANCE = 1e-5, 1e-5
_FREQUENCIES = 3  # across the band, at which the two methods are compared


def kind_checks(name: str, tolerance: float) -> list[Check]:
    schema = next(schema for schema in KINDS.values() if schema.kind_name == name)
    kinds, checks = [read_material(each.keys).kind() for each in schema.specimens], list[Check]()
    for kind, specimen in zip(kinds, schema.specimens, strict=True):
        factors = 0.85 + 0.3 * np.linspace(0, 1, specimen.cells) ** 2  # graded by a parabola
        checks += _wave_checks(kind, specimen, factors, tolerance)
        checks += _average_checks(kind, specimen, factors)
    if isinstance(kind := kinds[0], HasSecondMethod):
        checks += kind.closed_forms()
    return checks


def _wave_checks(kind: Kind, specimen: Specimen, factors: Array, least: float) -> Iterator[Check]:
    """R, T and the mean squares against the kind's second method, and the power balance.

    1 is added to R and T, which are good to so many decimals however small they are. `least` is
    the tolerance, unless the second method is less accurate.
    """
    parts, hertz = kind.graded_parts(factors[:, None]), np.linspace(*specimen.band, _FREQUENCIES)
    omega, alone = 2 * np.pi * hertz, spectrum(kind, parts, hertz)
    waves = solve_incident(kind, omega, parts)
    total = Observed(kind, omega, parts, waves).absorbed.sum(axis=0)
    total += waves.reflectance + waves.transmittance
    second = kind.second_opinion(parts, hertz) if isinstance(kind, HasSecondMethod) else None
    for case, frequency in enumerate(hertz.tolist()):
        where = f"{specimen.name} at {frequency:.4g} Hz"
        yield Check("R + T + the absorbed power", where, float(total[case]), 1.0, least)
        if second is None:
            continue
        allowed, chain = max(least, second.accuracy), waves.chain
        for way, found in {"spectrum": alone, "field": waves}.items():
            for letter, share in {"R": "reflectance", "T": "transmittance"}.items():
                ours, theirs = (float(getattr(each, share)[case]) for each in (found, second))
                label = f"1 + {letter} of the {way}, against {second.method}"
                yield Check(label, where, 1 + ours, 1 + theirs, allowed)
        if second.field:
            lengths = chain.each_segment(chain.lengths)[:, 0]
            x, weights = gauss_rule(chain.start + np.append(0, np.cumsum(lengths)))
            squares = (weights * np.abs(second.field(case, x)) ** 2).reshape(lengths.size, -1)
            integrals = chain.sum_over_cells(squares.sum(axis=1, keepdims=True))
            theirs = float((integrals / chain.cell_lengths).max())
            label = f"largest mean square, against {second.method}"
            yield Check(label, where, float(waves.mean_squares[:, case].max()), theirs, allowed)


def _average_checks(kind: Kind, specimen: Specimen, factors: Array) -> Iterator[Check]:
    """Each measure against a fixed Gauss rule, and its derivative against a difference."""
    parts, name = kind.graded_parts(factors[:, None]), specimen.name
    measures = [MEASURES[each] for each in offered(kind.traits(parts))]
    averager = Averager(kind, Band(*(2 * np.pi * np.array(specimen.band))), measures)
    (averages,) = averager(parts)
    hertz, weights = gauss_rule(np.linspace(*specimen.band, 4 * specimen.cells + 1))
    omega, weights = 2 * np.pi * hertz, weights / weights.sum()

    def by_gauss(changed: Array) -> dict[str, float]:
        """The measures of a grading, by a rule that does not adapt."""
        own = kind.graded_parts(changed[:, None])
        observed = Observed(kind, omega, own, solve_incident(kind, omega, own))
        return {m.name: float(m.value(m.integrands(observed) @ weights)) for m in measures}

    direction = np.cos(np.arange(specimen.cells))
    below, plain, above = (by_gauss(factors + step * direction) for step in (-_STEP, 0, _STEP))
    by_factor = jacobians(kind.graded_parts, factors)
    for measure in measures:
        key, ours = measure.name, averages.values.get(measure.name, 0.0)
        yield Check(f"{key}, against a second rule", name, ours, plain[key], TOLERANCE)
        if ours:
            by_value = derivatives(averager, measure, parts, [averages], list(by_factor))
            slope = sum(by_value[each][:, 0] @ by_factor[each] @ direction for each in by_factor)
            difference = (above[key] - below[key]) / (2 * _STEP)
            label = f"derivative of {key}, against a difference"
            yield Check(label, name, float(slope), difference, _SLOPE_TOLERANCE)
