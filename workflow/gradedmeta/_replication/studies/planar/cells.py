"""Everything that is reported about one grating or comb."""

from collections.abc import Sequence

import numpy as np

from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.gate import Check
from gradedmeta._base.types import Columns, Row
from gradedmeta._files.results import TableLike
from gradedmeta._kinds.crystal.geometry import Ellipse, Shape
from gradedmeta._replication.planar import crosschecks
from gradedmeta._replication.planar.homogenise import TOLERANCE, HomogenisedCell, band, homogenise
from gradedmeta._replication.studies.planar.outlines import outline
from gradedmeta._replication.studies.planar.trapped import trapped_modes

_SAMPLE_SPACING = 0.03
_BAND_SAMPLES = 15


def cell_tables(name: str, shape: Shape, epsilons: Sequence[float] = ()) -> dict[str, TableLike]:
    """Solve one cell, check it, and grade it at each of the `epsilons`. Errors name the cell.

    Each table but `checks` starts with the column `cell`, so those of many cells stack.
    """
    named: Row = {"cell": name}
    with naming(f"Cell '{name}'", InputError):
        cell = homogenise(shape)
        summary, dispersion = named | _summary(cell), named | _band(cell)
    trapped, trapped_field = trapped_modes(name, cell, summary["alpha_printed"], epsilons)
    compared = [
        ("T against band curvature", summary["T"], summary["T_curvature"]),
        ("α against a real stretch", summary["alpha"], summary["alpha_stretch"]),
    ]
    return {
        "summary": summary,
        "field": named | _field(cell),
        "outline": named | dict(zip("xy", outline(shape), strict=True)),
        "band": dispersion,
        "checks": [Check(what, name, ours, other, TOLERANCE) for what, ours, other in compared],
        "trapped": trapped,
        "trapped_field": trapped_field,
    }


def _summary(cell: HomogenisedCell) -> Row:
    omega0, curvature, alpha = cell.finest.coefficients.tolist()
    return {
        "omega0": omega0,
        "T": curvature,
        "alpha": alpha,
        "t_over_alpha": curvature / alpha,
        "error": cell.error,
        "order": cell.order,
        "T_curvature": crosschecks.band_curvature(cell),
        "alpha_stretch": crosschecks.stretch_response(cell),
        "alpha_printed": crosschecks.printed_alpha(cell),
        "decay_length": 1 / cell.decay_rate,
        "nodes": len(cell.finest.mode),
    }


def _field(cell: HomogenisedCell) -> Columns:
    """U₀ at a thinned set of nodes, mirrored to fill one period near the scatterer."""
    x, y = cell.finest.quarter.nodes
    is_grating = isinstance(cell.shape, Ellipse)
    reach = cell.shape.top + 0.6
    # The view ends on a row of nodes, and is about as tall for a comb as for a grating.
    lid = y[y >= max(reach, 0.95 if is_grating else 1.8)].min()
    shown = np.flatnonzero(y <= lid + 1e-12)
    # Of the nodes in each small square, keep one, and prefer those that frame the view.
    frame_count = np.sum([cell.finest.quarter.on_side, y < 1e-12, y > lid - 1e-12], axis=0)
    shown = shown[np.argsort(-frame_count[shown], kind="stable")]
    tallness = max(1, lid if is_grating else lid / 2)
    squares = np.round(np.array([x[shown], y[shown] / tallness]) / _SAMPLE_SPACING)
    kept = shown[np.unique(squares, axis=1, return_index=True)[1]]
    samples = np.array([x[kept], y[kept], cell.finest.mode[kept]]).T.round(5)
    samples = np.vstack([samples, samples * [-1, 1, -1]])
    if is_grating:
        samples = np.vstack([samples, samples * [1, -1, 1]])
    return dict(zip(("x", "y", "u0"), np.unique(samples + 0.0, axis=0).T, strict=True))


def _band(cell: HomogenisedCell) -> Columns:
    """The upper half of the zone, sampled most closely where the band turns over."""
    offsets = np.pi / 2 * np.linspace(0, 1, _BAND_SAMPLES) ** 2
    kappa, parabola = np.pi - offsets, cell.finest.eigenvalue + cell.finest.T * offsets**2
    return {"kappa": kappa, "omega_squared": band(cell, kappa) ** 2, "parabola": parabola}
