"""The full-wave solver against the tmm package, and its growth with the layers."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
import tmm

from benchmarks.timing import Result, best_times
from gradedmeta._base.types import Array
from gradedmeta._cells.layered.layers import Layers
from gradedmeta._cells.layered.scattering import scatter

_WAVELENGTHS = np.linspace(450, 900, 500)
_TMM_EVERY = 10  # it solves one frequency at a time, so a sample gives its rate


def _mirror(count: int) -> Layers:
    index = np.tile([2.4, 1.46], count // 2)
    return Layers(150 / index * np.linspace(0.97, 1.03, count), 1 / index, index)


def _ours(layers: Layers) -> Array:
    return scatter(layers, 2 * np.pi / _WAVELENGTHS, 1.0, 1.0).reflectance


def against_tmm() -> Iterator[Result]:
    layers = _mirror(2000)
    stack = [1, *layers.impedance, 1], [np.inf, *layers.thickness, np.inf]

    def rival() -> list[float]:
        return [tmm.coh_tmm("s", *stack, 0, each)["R"] for each in _WAVELENGTHS[::_TMM_EVERY]]

    ours, theirs = best_times(partial(_ours, layers), rival, repeats=2)
    ratio = _TMM_EVERY * theirs / ours
    difference = np.abs(_ours(layers)[::_TMM_EVERY] - rival()).max()
    measured = f"{ratio:.0f}x faster than tmm ({1e3 * ours:.0f} ms, apart by {difference:.0e})"
    yield Result("2,000 layers x 500 frequencies", measured, "50x", ratio >= 50)

    stacks = _mirror(10_000), _mirror(100_000)
    times = best_times(*(partial(_ours, each) for each in stacks), repeats=2)
    peaks = []
    for each in stacks:
        tracemalloc.start()
        _ours(each)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    measured = "{:.2f} to {:.2f} s, {:.0f} to {:.0f} MB".format(*times, *peaks)
    yield Result("10,000 to 100,000 layers", measured, "", None)
