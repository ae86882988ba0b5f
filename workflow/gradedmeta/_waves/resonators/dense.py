"""Point scatterers on a line as one dense system, with no S-matrices: the check on the chain."""

import numpy as np

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.capabilities import SecondOpinion


def dense_system(
    x: Array, strengths: Complex, k: Array, near: float, wall: float | None = None
) -> SecondOpinion:
    """Foldy's equations, u(x) = exp(ikx) + Σ G(x − xⱼ) strengthⱼ u(xⱼ), perhaps before a `wall`.

    The host's Green's function is G(x) = i exp(ik|x|) + near exp(−k|x|). The positions `x` are
    (scatterers,), the `strengths` (scatterers, cases), and `k` (cases,).
    """
    echo = 0j * k
    if wall is not None:  # it acts as a mirror
        x, strengths = np.append(x, 2 * wall - x), np.vstack([strengths, strengths])
        echo = np.exp(2j * k * wall)

    def scattered(case: int, at: Array) -> Complex:
        phase = k[case] * np.abs(at[:, None] - x)
        return (1j * np.exp(1j * phase) + near * np.exp(-phase)) * strengths[:, case]

    def incident(case: int, at: Array) -> Complex:
        return np.exp(1j * k[case] * at) + echo[case] * np.exp(-1j * k[case] * at)

    def field(case: int, at: Array) -> Complex:
        return incident(case, at) + scattered(case, at) @ local[:, case]

    local = np.empty(strengths.shape, dtype=complex)  # u(xⱼ)
    for case in range(k.size):
        local[:, case] = np.linalg.solve(np.eye(x.size) - scattered(case, x), incident(case, x))
    sources, phases = 1j * strengths * local, np.exp(1j * np.outer(x, k))
    reflected = echo + (sources * phases).sum(axis=0)
    transmitted = (1 + (sources / phases).sum(axis=0)) * (wall is None)
    reflectance, transmittance = np.abs([reflected, transmitted]) ** 2
    return SecondOpinion("one dense system", 1e-9, reflectance, transmittance, field)
