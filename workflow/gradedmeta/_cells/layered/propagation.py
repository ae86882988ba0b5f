"""Carry a state through a long stack, with its size kept apart so that nothing overflows."""

from math import frexp, ldexp

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array
from gradedmeta._cells.layered.layers import apply, multiply


def mirrored(states: NDArray) -> NDArray:
    """The same states, seen with x reversed."""
    return np.array([states[0], -states[1]])


def scan(matrices: Array, start: NDArray, *, everywhere: bool = True) -> tuple[NDArray, NDArray]:
    """States and binary exponents at every face, or at the last alone: true = state × 2^exponent.

    Neighbouring matrices are multiplied in pairs, then the pairs in pairs: linear work in a
    logarithmic number of array operations.
    """
    exponents = np.zeros(matrices.shape[2:], dtype=np.int32)
    levels = []
    while count := matrices.shape[-1]:
        levels.append((matrices, exponents))
        left, right = np.s_[..., : count - 1 : 2], np.s_[..., 1::2]
        matrices, gained = _rescaled(multiply(matrices[right], matrices[left]), axis=(0, 1))
        exponents = exponents[left] + exponents[right] + gained

    states = start[..., None]
    powers = np.zeros(states.shape[1:], dtype=np.int32)
    for matrices, exponents in reversed(levels):
        count = matrices.shape[-1]
        if everywhere:
            known = np.s_[..., : (count + 1) // 2]
            between, gained = _rescaled(apply(matrices[..., ::2], states[known]), axis=0)
            states = _interleaved(states, between)
            powers = _interleaved(powers, powers[known] + exponents[..., ::2] + gained)
        elif count % 2:
            states, gained = _rescaled(apply(matrices[..., -1:], states), axis=0)
            powers = powers + exponents[..., -1:] + gained
    return states, powers


def march(matrices: Array, start: Array) -> tuple[Array, NDArray]:
    """`scan` at one frequency, a layer at a time.

    Slower, but neighbouring states agree even at a resonance, where a product that spans the
    resonator cancels to rounding noise.
    """
    (u, v), power = start.tolist(), 0
    rows = [(u, v, power)]
    for a, b, c, d in zip(*matrices.reshape(4, -1).tolist(), strict=True):
        u, v = a * u + b * v, c * u + d * v
        gained = frexp(abs(u) + abs(v))[1]
        u, v, power = ldexp(u, -gained), ldexp(v, -gained), power + gained
        rows.append((u, v, power))
    columns = np.array(rows).T
    return columns[:2], columns[2].astype(np.int32)


def _rescaled(values: NDArray, axis: int | tuple[int, int]) -> tuple[NDArray, NDArray]:
    """Powers of two, since they scale without rounding."""
    exponent = np.frexp(np.abs(values).max(axis=axis))[1]
    return values * np.ldexp(1.0, -exponent), exponent


def _interleaved(even: NDArray, odd: NDArray) -> NDArray:
    both = np.empty((*odd.shape[:-1], even.shape[-1] + odd.shape[-1]), dtype=odd.dtype)
    both[..., ::2], both[..., 1::2] = even, odd
    return both
