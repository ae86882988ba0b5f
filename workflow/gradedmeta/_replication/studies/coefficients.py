"""The paper's two-phase cell as tables: its bands, edges and coefficients, and its defect mode."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.gate import Check
from gradedmeta._base.types import Columns, Row
from gradedmeta._files.results import TableLike
from gradedmeta._kinds.layers.edges import band_edges, band_edges_of_each
from gradedmeta._kinds.layers.two_phase import two_phase_cell
from gradedmeta._replication.exact.closed_forms import sech_squared
from gradedmeta._replication.exact.layers import bloch_bands, cell_problem_T, closed_form_T
from gradedmeta._replication.studies.staircase import defect_mode


def band_tables(contrast: float, gaps: int) -> dict[str, TableLike]:
    """The edges of the first gaps, and the bands on both sides of them."""
    cell, bands = two_phase_cell(contrast), np.arange(1, gaps + 2)
    kappa = np.linspace(0, np.pi / cell.length, 101)
    points = {"band": np.repeat(bands, kappa.size), "kappa": np.tile(kappa, bands.size)}
    return {
        "edges": [{"contrast": contrast} | asdict(edge) for edge in band_edges(cell, gaps)],
        "bands": points | {"omega": bloch_bands(cell, kappa, bands.size).ravel()},
    }


def contrast_scan(lowest: float, highest: float, points: int) -> list[Row]:
    """T at the bottoms of bands 2 to 4, with the relative width of the gap beneath.

    Gap n closes at r = 1, and wherever both layers hold whole half waves, n in all: r = (n − m)/m.
    """
    special = [each for each in (0.5, 1.0, 2.0) if lowest <= each <= highest]
    contrasts = np.union1d(np.geomspace(lowest, highest, points).round(12), special)
    rows = []
    all_edges = band_edges_of_each([two_phase_cell(r) for r in contrasts], 3)
    for contrast, edges in zip(contrasts, all_edges, strict=True):
        for gap in (1, 2, 3):
            sides = [edge for edge in edges if edge.gap == gap]
            bottom, top = sides[0], sides[-1]
            row = {"contrast": contrast, "band": gap + 1, "omega0": top.omega0, "T": top.T}
            rows.append(row | {"gap_width": 1 - bottom.omega0 / top.omega0})
    return rows


def three_way_checks(contrast: float, gaps: int, tolerance: float) -> list[Check]:
    """T by the closed form and by the cell problem, against the band's curvature."""
    cell = two_phase_cell(contrast)
    edges = band_edges(cell, gaps)
    rows = []
    for edge in edges:
        width = np.ptp([other.omega0 for other in edges if other.gap == edge.gap]) / edge.omega0
        others = {
            "T by closed form": closed_form_T(contrast, edge),
            "T by cell problem": cell_problem_T(cell, edge),
        }
        for name, value in others.items():
            if value is not None and edge.T is not None:
                # Both take omega0 in double precision, and T is sensitive to it as 1 / width.
                allowed = max(tolerance, 1e-14 / width)
                case = f"r = {contrast:g}, gap {edge.gap}, {edge.side} edge"
                rows.append(Check(name, case, value, edge.T, allowed))
    return rows


def defect_tables(contrast: float, band: int, epsilon: float) -> tuple[Row, Columns]:
    """The mode below a band, in full and homogenised: a row of figures, and samples to draw."""
    edge = band_edges(two_phase_cell(contrast), band - 1)[-1]
    mode = defect_mode(contrast, edge, epsilon)
    if mode is None or edge.T is None or edge.alpha is None:
        raise InputError(
            f"defect: at contrast {contrast:g}, epsilon {epsilon:g} pushes the mode of band {band} "
            "right across the gap. Use a smaller epsilon or a wider gap."
        )
    t = edge.T / edge.alpha
    e = sech_squared(t).eigenvalue
    envelope = np.cosh(epsilon * mode.xi) ** (-e / t)
    homogenised = edge.omega0**2 + epsilon**2 * edge.alpha * e

    # The crest that repeats the tallest one, cell after cell, should follow the envelope.
    tallest = mode.crest_xi[mode.crest_height.argmax()]
    cells_out = np.arange(int(min(mode.crest_xi[-1] - tallest, tallest - mode.crest_xi[0]) / 2))
    places = tallest + 2 * np.concatenate([-cells_out, cells_out])
    repeats = np.interp(places, mode.crest_xi, np.arange(mode.crest_xi.size)).round().astype(int)
    expected = (np.cosh(epsilon * mode.crest_xi[repeats]) / np.cosh(epsilon * tallest)) ** (-e / t)
    row = {
        "band": band,
        "omega0": edge.omega0,
        "epsilon": epsilon,
        "omega_squared_full_wave": mode.omega_squared,
        "omega_squared_homogenised": homogenised,
        "difference": mode.omega_squared - homogenised,
        "error": mode.error,
        "envelope_misfit": np.abs(mode.crest_height[repeats] - expected).max(),
    }
    key, seen = {"contrast": contrast, "band": band, "epsilon": epsilon}, envelope > 5e-3
    return row, key | {"xi": mode.xi[seen], "u": mode.u[seen], "envelope": envelope[seen]}


def full_wave_rows(contrast: float, bands: Sequence[int], epsilons: Sequence[float]) -> list[Row]:
    """Each case, with the order in epsilon that its difference shows against the one before."""
    rows: list[Row] = []
    for band in bands:
        previous: Row = {}
        for epsilon in sorted(set(epsilons), reverse=True):
            row: Row = defect_tables(contrast, band, epsilon)[0] | {"order": None}
            if previous:
                fall = abs(previous["difference"] / row["difference"])
                row["order"] = np.log(fall) / np.log(previous["epsilon"] / epsilon)
            rows.append(previous := row)
    return rows
