"""R and T of a stack by Airy's recursion, with no division and no field kept: the fast path."""

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.chain import Chain
from gradedmeta._cells.matrices import phasor

_BLOCK = 16  # layers between rescalings: too few to overflow, and they stay in the cache


def reflect_and_transmit(chain: Chain) -> tuple[Array, Array]:
    """For a chain whose junctions are plain faces, the same in every cell but for the two ends."""
    wavenumbers = chain.wavenumbers[:, 0]
    per_cell, cases = wavenumbers.shape
    faces = [face for face in chain.junctions if face is not None]
    lengths = chain.lengths.reshape(len(faces) - 1, -1)
    doubled = 2 * (wavenumbers if wavenumbers.imag.any() else wavenumbers.real)
    layer = np.arange(len(lengths)) % per_cell
    # The reflection is returned / sent, and log_size makes up for every rescaling of the two.
    returned, sent = faces[-1].front[0, 0].copy(), np.ones(cases, dtype=complex)
    log_size, crossed = np.zeros(cases), np.empty(cases, dtype=complex)
    for end in range(len(lengths), 0, -_BLOCK):
        block = slice(max(end - _BLOCK, 0), end)
        round_trips = phasor(doubled[layer[block]] * lengths[block])
        for round_trip, face in zip(round_trips[::-1], faces[block][::-1], strict=True):
            reflection = face.front[0, 0]
            np.multiply(round_trip, returned, crossed)
            np.multiply(reflection, sent, returned)
            returned += crossed
            crossed *= reflection
            sent += crossed
        size = np.abs(sent)
        log_size += np.log(size)
        returned *= (shrink := 1 / size)
        sent *= shrink
    with np.errstate(divide="ignore"):  # a wall lets nothing through
        first, *inner, last = (
            np.log(np.abs(face.through[0, 0])) for face in [*faces[: per_cell + 1], faces[-1]]
        )
    through = first + chain.cells * np.sum(inner, axis=0) - inner[-1] + last
    decay = (wavenumbers.imag * chain.lengths.sum(axis=0)).sum(axis=0)
    return np.abs(returned) ** 2, np.exp(2 * (through - decay - log_size)) * chain.exit_power
