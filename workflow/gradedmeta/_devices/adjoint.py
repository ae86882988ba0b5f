"""The derivative of a measure in the values of every part.

It is found by the adjoint method of `_waves.sensitivity` where the kind and the measure both allow
that, and otherwise by central differences.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.progress import no_progress
from gradedmeta._base.types import Array
from gradedmeta._devices.averages import Averager, Averages
from gradedmeta._devices.integrals import NodeSolver, by_nodes
from gradedmeta._devices.intervals import NODES, Intervals
from gradedmeta._devices.measures.measure import TINY, Measure, Observed, SumOfSinks
from gradedmeta._waves.capabilities import HasDerivatives
from gradedmeta._waves.cauchy import STEP
from gradedmeta._waves.kind import EXACT, REFLECTED, TRANSMITTED
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.scattering import Scatterer
from gradedmeta._waves.sensitivity import AdjointSource, Sensitivity


def derivatives(
    averager: Averager,
    measure: Measure,
    parts: Parts,
    averages: Sequence[Averages],
    names: Sequence[str],
) -> dict[str, Array]:
    """∂measure/∂value for each named value of `parts`, as arrays (parts, cases).

    The derivative of the integrand is averaged on the intervals that resolved the `averages`.
    """
    band = averager.band
    intervals = Intervals.joined([each.intervals for each in averages if each.intervals])
    means = np.array([each.means[measure.name] for each in averages]).T
    totals = {name: np.zeros((len(parts), len(averages))) for name in names}
    for own, solved in averager.solver(parts, intervals):
        device = own.device.repeat(NODES)
        found = by_adjoint(*solved, measure, means[:, device], names)
        if found is None:
            return {
                name: _by_differences(averager, measure, parts, intervals, name) for name in names
            }
        # Each node's weight, in the column of its own device.
        weights = (own.width[:, None] * band.weights(own)).ravel() / (band.high - band.low)
        to_devices = weights[:, None] * (device[:, None] == np.arange(len(averages)))
        for name in names:
            totals[name] += found[name] @ to_devices
    return totals


def by_adjoint(
    scatterer: Scatterer, observed: Observed, measure: Measure, means: Array, names: Sequence[str]
) -> dict[str, Array] | None:
    """The integrand's derivative in each named value, (parts, cases); None if there is no adjoint.

    A sum of sinks is R and T, if it counts them, and Σ sⱼ aⱼ, where sⱼ is the share of a cell's
    absorbed power aⱼ that it counts. The waves carry the change in aⱼ, and sⱼ follows its part.
    """
    kind, direct = observed.kind, dict.fromkeys(names, np.zeros(1))
    if not isinstance(kind, HasDerivatives):
        return None
    if isinstance(measure, SumOfSinks):
        counted, present = set(measure.sinks), kind.sinks(observed.parts)
        shares: Array | float = 1.0 if counted & present else 0.0
        if counted & present and not counted >= present:
            if not kind.has_fixed_shares:
                return None
            shares = _shares(observed, counted, observed.parts)
            for name in names:
                above, below, step = observed.parts.nudged(name)
                rise = _shares(observed, counted, above) - _shares(observed, counted, below)
                direct[name] = observed.absorbed * rise / (2 * step)
        by_r, by_t = REFLECTED in counted, TRANSMITTED in counted
        source: AdjointSource | None = AdjointSource(shares, reflected=by_r, transmitted=by_t)
    else:
        source = measure.adjoint_source(observed, means)
    if source is None:
        return None
    sensitivity = Sensitivity(scatterer, observed.waves, source)
    found = kind.derivatives(observed.omega, observed.parts, sensitivity, names)
    return {name: found[name] + direct[name] for name in names}


def _shares(observed: Observed, counted: set[str], parts: Parts) -> Array:
    """The share of each cell's power that these sinks would take in these parts: (cells, cases)."""
    by_sink = observed.kind.absorbed(observed.omega, parts, observed.waves)
    wanted = np.sum([power for sink, power in by_sink.items() if sink in counted], axis=0)
    return wanted / np.maximum(np.sum(list(by_sink.values()), axis=0), TINY)


def _by_differences(
    averager: Averager, measure: Measure, parts: Parts, intervals: Intervals, name: str
) -> Array:
    """The derivative in one value, (parts, cases), from two solves for each part."""
    band, step = averager.band, parts.nudged(name)[2].max()
    found = np.empty((len(parts), parts.cases))
    moves = step * np.hstack([np.eye(len(parts)), -np.eye(len(parts))])
    for case in range(parts.cases):
        own, nodes = parts.of_cases([case]), intervals.only(intervals.device == case)
        each = Intervals.joined([nodes] * moves.shape[1])
        solves = NodeSolver(averager.kind, EXACT)(own.replaced({name: own[name] + moves}), each)
        integrals = by_nodes(solves, [measure], band, no_progress)
        (means,), _ = integrals.judged([measure], each.device, band.high - band.low)
        above, below = measure.value(means).reshape(2, -1)
        found[:, case] = (above - below) / (2 * step)
    return found


def jacobians(parts_of: Callable[[NDArray], Parts], point: Array) -> dict[str, Array]:
    """How the parts' values change with each entry of a vector: arrays (parts, entries).

    `parts_of` turns vectors, one in each column, into the cases of a table. It is differentiated
    by the complex step. A value that does not depend on the vector is left out.
    """
    nudged = parts_of(point[:, None] + 1j * STEP * np.eye(point.size))
    return {name: value.imag / STEP for name, value in nudged.values.items() if value.imag.any()}
