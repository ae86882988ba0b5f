"""R and T of a stack by Airy's recursion, with no division and no field kept: the fast path."""

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.chain import Chain
from gradedmeta._cells.matrices import phasor

_BLOCK = 24  # layers between rescalings: too few to overflow, and they stay in the cache


def reflect_and_transmit(chain: Chain) -> tuple[Array, Array]:
    """For a chain whose junctions are plain faces, the same in every cell but for the two ends."""
    wavenumbers = chain.wavenumbers[:, 0]
    per_cell, cases = wavenumbers.shape
    faces = [face for face in chain.junctions if face is not None]
    lengths = chain.lengths.reshape(chain.cells, per_cell, -1)
    doubled = 2 * (wavenumbers if wavenumbers.imag.any() else wavenumbers.real)
    reflections = [face.front[0, 0] for face in faces[1 : per_cell + 1]] * chain.cells
    reflections = [faces[0].front[0, 0], *reflections[:-1]]
    # The reflection is returned / sent, and log_size makes up for every rescaling of the two.
    returned, sent = faces[-1].front[0, 0].copy(), np.ones(cases, dtype=complex)
    log_size, crossed = np.zeros(cases), np.empty(cases, dtype=complex)
    cells = max(_BLOCK // per_cell, 1)
    for end in range(chain.cells, 0, -cells):
        round_trips = phasor(doubled * lengths[max(end - cells, 0) : end]).reshape(-1, cases)
        for round_trip in round_trips[::-1]:
            reflection = reflections.pop()
            np.multiply(round_trip, returned, crossed)
            np.multiply(reflection, sent, returned)
            returned += crossed
            crossed *= reflection
            sent += crossed
            if len(reflections) % _BLOCK == 0:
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
