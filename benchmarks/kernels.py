"""The hand-written speed-ups, each against the library call that it stands in for."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Result, best_times
from gradedmeta._base.types import Complex
from gradedmeta._waves.matrices import multiple_reflections, phasor, times

_CASES = 500  # about as many as a block holds
_CALLS = 20
_WORTH_IT = 1.2  # a smaller gain is lost in the noise, and does not pay for its code


def _against(
    work: str, ours: Callable[[], object], name: str, rival: Callable[[], object]
) -> Result:
    def repeated(call: Callable[[], object]) -> None:
        for _ in range(_CALLS):
            call()

    own, theirs = best_times(partial(repeated, ours), partial(repeated, rival), repeats=25)
    measured = f"{theirs / own:.1f}x {name} ({1e6 * own / _CALLS:.1f} us)"
    return Result(work, measured, f"{_WORTH_IT}x", theirs >= _WORTH_IT * own)


def _by_lapack(matrices: Complex) -> tuple[Complex, Complex]:
    difference = np.eye(matrices.shape[-1]) - matrices
    return np.linalg.inv(difference), np.linalg.det(difference)


def against_libraries() -> Iterator[Result]:
    random = np.random.default_rng(0)
    real = random.uniform(0, 6, (24, _CASES))
    for label, phase in [("real", real), ("complex", real + 0.01j)]:
        exponential = partial(lambda phase: np.exp(1j * phase), phase)
        yield _against(f"phasor, {label}", partial(phasor, phase), "exp", exponential)
    for size in (2, 3, 5, 8, 14):
        left, right = random.random((2, size, size, _CASES)) * (1 + 1j) / (2 * size)
        stacks = left.transpose(2, 0, 1), right.transpose(2, 0, 1)
        ours, lapack = partial(multiple_reflections, left), partial(_by_lapack, stacks[0])
        yield _against(f"multiple_reflections, {size} x {size}", ours, "inv and det", lapack)
        if size <= 5:
            product, blas = partial(times, left, right), partial(np.matmul, *stacks)
            yield _against(f"times, {size} x {size}", product, "matmul", blas)
